-- The functions of Data.Map.Strict, at keys of the type Int.
module Data.IntMap.Strict (IntMap, Key, module Data.Map.Strict) where

import Data.IntMap (IntMap, Key)
import Data.Map.Strict hiding (Map, drop, elemAt, findIndex, splitAt, take)
