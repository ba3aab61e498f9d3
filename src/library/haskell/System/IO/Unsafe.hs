module System.IO.Unsafe (unsafePerformIO, unsafeDupablePerformIO, unsafeInterleaveIO, unsafeFixIO) where

import Base
import System.IO (fixIO)

{-# EFFECT #-}
unsafePerformIO :: IO a -> a
unsafePerformIO m = resultOf (primPerform m)

{-# EFFECT unsafePerformIO #-}
resultOf :: IO a -> a
resultOf (PrimReturn x) = x -- unsafePerformIO (return x) = x

unsafeDupablePerformIO :: IO a -> a
unsafeDupablePerformIO = unsafePerformIO

-- The bind gives each performance its own result.
{-# OPEN #-}
unsafeInterleaveIO :: IO a -> IO a
unsafeInterleaveIO m = do { return (); return (unsafePerformIO m) }

unsafeFixIO :: (a -> IO a) -> IO a
unsafeFixIO = fixIO
