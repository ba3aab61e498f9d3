module Data.STRef (STRef, newSTRef, readSTRef, writeSTRef, modifySTRef, modifySTRef') where

import Base
import Control.Monad.ST

foreign import prim "NewSTRef" primNew :: a -> IO b
foreign import prim "ReadSTRef" primRead :: STRef s a -> IO a
foreign import prim "WriteSTRef" primStore :: STRef s a -> a -> IO ()
foreign import prim "Equal" primSame :: STRef s a -> STRef s a -> Bool

data STRef s a

instance Eq (STRef s a) where
  (==) = primSame

{-# EFFECT #-}
newSTRef :: a -> ST s (STRef s a)
newSTRef x = primCoerce (primCall primNew x)

{-# EFFECT #-}
readSTRef :: STRef s a -> ST s a
readSTRef r = primCoerce (primCall primRead r)

{-# EFFECT #-}
writeSTRef :: STRef s a -> a -> ST s ()
writeSTRef r x = primCoerce (primCall (primStore r) x)

{-# OPEN #-}
modifySTRef :: STRef s a -> (a -> a) -> ST s ()
modifySTRef r f = do { x <- readSTRef r; writeSTRef r (f x) }

{-# OPEN #-}
modifySTRef' :: STRef s a -> (a -> a) -> ST s ()
modifySTRef' r f = do { x <- readSTRef r; writeSTRef r $! f x }
