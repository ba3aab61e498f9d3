module Data.Array.IArray
  ( IArray, Ix (range, index, inRange, rangeSize), Array, array, listArray, accumArray
  , (!), bounds, indices, elems, assocs, (//), accum, amap, ixmap
  ) where

import Base
import Data.Array.Internal (Array)
import qualified Data.Array.Internal as A
import Data.Array.Internal.Unboxed
import Data.Ix

infixl 9 !, //

array :: (IArray a e, Ix i) => (i, i) -> [(i, e)] -> a i e
array b pairs = fromBoxed (A.array b pairs)

listArray :: (IArray a e, Ix i) => (i, i) -> [e] -> a i e
listArray b xs = fromBoxed (A.listArray b xs)

accumArray :: (IArray a e, Ix i) => (e -> e' -> e) -> e -> (i, i) -> [(i, e')] -> a i e
accumArray f z b pairs = fromBoxed (A.accumArray f z b pairs)

(!) :: (IArray a e, Ix i) => a i e -> i -> e
a ! i = boxed a A.! i

bounds :: (IArray a e, Ix i) => a i e -> (i, i)
bounds a = A.bounds (boxed a)

indices :: (IArray a e, Ix i) => a i e -> [i]
indices a = A.indices (boxed a)

elems :: (IArray a e, Ix i) => a i e -> [e]
elems a = A.elems (boxed a)

assocs :: (IArray a e, Ix i) => a i e -> [(i, e)]
assocs a = A.assocs (boxed a)

(//) :: (IArray a e, Ix i) => a i e -> [(i, e)] -> a i e
a // pairs = fromBoxed (boxed a A.// pairs)

accum :: (IArray a e, Ix i) => (e -> e' -> e) -> a i e -> [(i, e')] -> a i e
accum f a pairs = fromBoxed (A.accum f (boxed a) pairs)

amap :: (IArray a e', IArray a e, Ix i) => (e' -> e) -> a i e' -> a i e
amap f a = fromBoxed (fmap f (boxed a))

ixmap :: (IArray a e, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> a i e
ixmap b f a = fromBoxed (A.ixmap b f (boxed a))
