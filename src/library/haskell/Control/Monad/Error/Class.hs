module Control.Monad.Error.Class (MonadError (throwError, catchError), liftEither, tryError, withError, handleError) where

import Base

class Monad m => MonadError e m | m -> e where
  throwError :: e -> m a
  catchError :: m a -> (e -> m a) -> m a

liftEither :: MonadError e m => Either e a -> m a
liftEither = either throwError return

tryError :: MonadError e m => m a -> m (Either e a)
tryError m = catchError (fmap Right m) (\e -> return (Left e))

withError :: MonadError e m => (e -> e) -> m a -> m a
withError f m = catchError m (\e -> throwError (f e))

handleError :: MonadError e m => (e -> m a) -> m a -> m a
handleError handler m = catchError m handler

instance MonadError e (Either e) where
  throwError = Left
  catchError (Left e) handler = handler e
  catchError (Right x) _ = Right x

instance MonadError () Maybe where
  throwError () = Nothing
  catchError Nothing handler = handler ()
  catchError (Just x) _ = Just x

instance MonadError IOError IO where
  throwError = ioError
  catchError = catchIOError
