-- The functions of Data.Set, at elements of the type Int.
module Data.IntSet (IntSet, Key, module Data.Set) where

import Base (Int)
import qualified Data.Set
import Data.Set hiding (Set, drop, elemAt, findIndex, splitAt, take)

type IntSet = Data.Set.Set Int
type Key = Int
