-- The class of exceptions, with the method that only the library needs.
module Control.Exception.Internal (SomeException (..), Exception (..), throw, throwIO) where

import Base

foreign import prim "Throw" primThrow :: IO a -> b

data SomeException = forall e. Exception e => SomeException e

class (Typeable e, Show e) => Exception e where
  toException :: e -> SomeException
  toException e = SomeException e
  fromException :: SomeException -> Maybe e
  fromException (SomeException e) = cast e
  displayException :: e -> String
  displayException e = show e
  -- What an action that throws it comes to, if nothing catches it.
  whenUncaught :: e -> IO ()
  whenUncaught e = uncaught e

instance Show SomeException where
  showsPrec d (SomeException e) = showsPrec d e

instance Exception SomeException where
  toException e = e
  fromException e = Just e
  displayException (SomeException e) = displayException e
  whenUncaught (SomeException e) = whenUncaught e

instance Exception IOException

{-# EFFECT #-}
throw :: Exception e => e -> a
throw e = primThrow (primThrown e uncaught (Just (toException, asIOError)))

{-# EFFECT #-}
throwIO :: Exception e => e -> IO a
throwIO e = primCoerce (primThrown e whenUncaught (Just (toException, asIOError)))

asIOError :: Exception e => e -> Maybe IOError
asIOError e = fromException (toException e)

{-# EFFECT throw #-}
uncaught :: Show e => e -> a
uncaught e =
  error (show e)
