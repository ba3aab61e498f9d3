module Data.Array.Unboxed
  ( UArray, IArray, Ix (range, index, inRange, rangeSize), Array, array, listArray, accumArray
  , (!), bounds, indices, elems, assocs, (//), accum, amap, ixmap
  ) where

import Data.Array.IArray
import Data.Array.Internal.Unboxed
