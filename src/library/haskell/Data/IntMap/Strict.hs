-- The functions of Data.Map.Strict, at keys of the type Int.
module Data.IntMap.Strict (IntMap, Key, updateLookupWithKey, module Data.Map.Strict) where

import Base (Maybe)
import Data.IntMap (IntMap, Key)
import Data.Map.Strict hiding (Map, drop, elemAt, findIndex, splitAt, take, updateLookupWithKey)

-- Unlike that of Data.Map, it always gives the old value.
updateLookupWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> (Maybe a, IntMap a)
updateLookupWithKey f !key !m = let !new = updateWithKey f key m in (lookup key m, new)
