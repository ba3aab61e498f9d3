-- The functions of Data.Map, at keys of the type Int.
module Data.IntMap (IntMap, Key, updateLookupWithKey, module Data.Map) where

import Base (Int, Maybe)
import qualified Data.Map
import Data.IntSet (Key)
import Data.Map hiding (Map, drop, elemAt, findIndex, splitAt, take, updateLookupWithKey)

type IntMap = Data.Map.Map Int

-- Unlike that of Data.Map, it always gives the old value.
updateLookupWithKey :: (Key -> a -> Maybe a) -> Key -> IntMap a -> (Maybe a, IntMap a)
updateLookupWithKey f !key !m = let !new = updateWithKey f key m in (lookup key m, new)
