-- The functions of Data.Map, at keys of the type Int.
module Data.IntMap (IntMap, Key, module Data.Map) where

import Base (Int)
import qualified Data.Map
import Data.IntSet (Key)
import Data.Map hiding (Map, drop, elemAt, findIndex, splitAt, take)

type IntMap = Data.Map.Map Int
