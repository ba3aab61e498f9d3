module Data.IORef
  ( IORef, newIORef, readIORef, writeIORef, modifyIORef, modifyIORef'
  , atomicModifyIORef, atomicModifyIORef', atomicWriteIORef
  ) where

import Base

foreign import prim "NewIORef" primNew :: a -> IO b
foreign import prim "ReadIORef" primRead :: IORef a -> IO a
foreign import prim "WriteIORef" primStore :: IORef a -> a -> IO ()
foreign import prim "Equal" primSame :: IORef a -> IORef a -> Bool

data IORef a

instance Eq (IORef a) where
  (==) = primSame

{-# EFFECT #-}
newIORef :: a -> IO (IORef a)
newIORef x = primCall primNew x

{-# EFFECT #-}
readIORef :: IORef a -> IO a
readIORef r = primCall primRead r

{-# EFFECT #-}
writeIORef :: IORef a -> a -> IO ()
writeIORef r x = primCall (primStore r) x

{-# OPEN #-}
modifyIORef :: IORef a -> (a -> a) -> IO ()
modifyIORef r f = do { x <- readIORef r; writeIORef r (f x) }

{-# OPEN #-}
modifyIORef' :: IORef a -> (a -> a) -> IO ()
modifyIORef' r f = do { x <- readIORef r; writeIORef r $! f x }

{-# OPEN #-}
atomicModifyIORef :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef r f = do { x <- readIORef r; case f x of (y, z) -> do { writeIORef r y; return z } }

{-# OPEN #-}
atomicModifyIORef' :: IORef a -> (a -> (a, b)) -> IO b
atomicModifyIORef' r f = do { x <- readIORef r; case f x of (y, z) -> do { writeIORef r $! y; return $! z } }

atomicWriteIORef :: IORef a -> a -> IO ()
atomicWriteIORef = writeIORef
