-- A mutable array is a reference to an Array. It is the only user of that, so an element is replaced in constant time.
module Data.Array.Internal.Mutable
  ( STArray, STUArray, IOArray, IOUArray, runSTArray, runSTUArray
  , MArray (..), Ix (range, index, inRange, rangeSize)
  , newListArray, readArray, mapArray, mapIndices, getElems, getAssocs, freeze, thaw
  ) where

import Base
import Control.Monad.ST
import Data.Array.Internal
import Data.Array.Internal.Unboxed
import Data.IORef
import Data.Ix
import Data.STRef

foreign import prim "ReadSTRef" primRead :: a i e -> IO (Array i e)
foreign import prim "WriteSTRef" primStore :: r -> a -> IO ()
foreign import prim "Equal" primSame :: r -> r -> Bool

data STArray s i e

data STUArray s i e

data IOArray i e

data IOUArray i e

class Monad m => MArray a e m where
  getBounds :: Ix i => a i e -> m (i, i)
  getBounds = boundsOf
  newArray :: Ix i => (i, i) -> e -> m (a i e)
  newArray b x = holding (listArray b (replicate (rangeSize b) x))
  newArray_ :: Ix i => (i, i) -> m (a i e)
  newArray_ b = holding (listArray b [])
  holding :: Array i e -> m (a i e)
  writeArray :: Ix i => a i e -> i -> e -> m ()

instance MArray (STArray s) e (ST s) where
  holding a = primCoerce (newSTRef $! a)
  writeArray = writeLazily

instance Unboxed e => MArray (STUArray s) e (ST s) where
  holding a = primCoerce (newSTRef $! settled a)
  writeArray = writeEvaluated

instance MArray IOArray e IO where
  holding a = primCoerce (newIORef $! a)
  writeArray = writeLazily

instance Unboxed e => MArray IOUArray e IO where
  holding a = primCoerce (newIORef $! settled a)
  writeArray = writeEvaluated

instance Eq (STArray s i e) where
  (==) = primSame

instance Eq (STUArray s i e) where
  (==) = primSame

instance Eq (IOArray i e) where
  (==) = primSame

instance Eq (IOUArray i e) where
  (==) = primSame

-- The actions of both monads are those of IO.

call :: (b -> m c) -> b -> m c
call = primCoerce PrimCall

inside :: (b -> IO c) -> (b -> m c) -> b -> m c
inside = primCoerce primInside

-- Reading

inspecting :: (Array i e -> b) -> a i e -> IO b
inspecting f r = case primRead r of PrimReturn a -> return $! f a

{-# EFFECT getBounds #-}
boundsOf :: a i e -> m (i, i)
boundsOf r = call (inside (inspecting bounds) boundsOf) r

{-# EFFECT #-}
readArray :: (MArray a e m, Ix i) => a i e -> i -> m e
readArray r i = call (inside (fetch r) (readArray r)) i

fetch :: Ix i => a i e -> i -> IO e
fetch r !i = case primRead r of PrimReturn (Array b es) -> found (elementAt es (index b i))

found :: [e] -> IO e
found [x] = return x
found _ = return (error "MArray: undefined array element")

{-# EFFECT #-}
getElems :: (MArray a e m, Ix i) => a i e -> m [e]
getElems r = call (inside (inspecting elems) getElems) r

{-# EFFECT #-}
getAssocs :: (MArray a e m, Ix i) => a i e -> m [(i, e)]
getAssocs r = call (inside (inspecting assocs) getAssocs) r

{-# EFFECT #-}
freeze :: (Ix i, MArray a e m, IArray b e) => a i e -> m (b i e)
freeze r = call (inside (inspecting fromBoxed) freeze) r

-- The same for an array that needs no conversion.
{-# EFFECT freeze #-}
frozen :: a i e -> m (b i e)
frozen r = call (inside (inspecting (\a -> primCoerce a)) frozen) r

{-# EFFECT #-}
runSTArray :: (forall s. ST s (STArray s i e)) -> Array i e
runSTArray m = runST (m >>= frozen) -- runSTArray m = runST (m >>= freeze)

{-# EFFECT #-}
runSTUArray :: (forall s. ST s (STUArray s i e)) -> UArray i e
runSTUArray m = runST (m >>= frozen) -- runSTUArray m = runST (m >>= freeze)

-- Writing

{-# EFFECT writeArray #-}
writeLazily :: Ix i => a i e -> i -> e -> m ()
writeLazily r i x = call (inside (store r i) (writeLazily r i)) x

{-# EFFECT writeArray #-}
writeEvaluated :: Ix i => a i e -> i -> e -> m ()
writeEvaluated r i x = call (inside (store r i $!) (writeEvaluated r i)) x

store :: Ix i => a i e -> i -> e -> IO ()
store r !i x = case primRead r of PrimReturn (Array b es) -> replace r b es (index b i) x

-- The reference lets go of the elements first.
replace :: a i e -> (i, i) -> Elements e -> Int -> e -> IO ()
replace r b es !k x = case primStore r () of PrimReturn _ -> restore r b (replaceAt es k x)

restore :: a i e -> (i, i) -> Elements e -> IO ()
restore r b !es = primStore r (Array b es)

-- Making

newListArray :: (MArray a e m, Ix i) => (i, i) -> [e] -> m (a i e)
newListArray b xs = holding (listArray b xs)

thaw :: (Ix i, IArray a e, MArray b e m) => a i e -> m (b i e)
thaw a = holding (boxed a)

{-# OPEN #-}
mapArray :: (MArray a e' m, MArray a e m, Ix i) => (e' -> e) -> a i e' -> m (a i e)
mapArray f r = do { b <- getBounds r; xs <- getElems r; newListArray b (map f xs) }

{-# OPEN #-}
mapIndices :: (MArray a e m, Ix i, Ix j) => (i, i) -> (i -> j) -> a j e -> m (a i e)
mapIndices b f r = do { xs <- mapM (\i -> readArray r (f i)) (range b); newListArray b xs }
