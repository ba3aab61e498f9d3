module Control.Monad.Trans.Except
  ( Except, except, runExcept, mapExcept, withExcept
  , ExceptT (ExceptT), runExceptT, mapExceptT, withExceptT, throwE, catchE, handleE, tryE, finallyE
  ) where

import Base
import Control.Monad.Trans.Internal

type Except e = ExceptT e Identity

newtype ExceptT e m a = ExceptT (m (Either e a))

except :: Monad m => Either e a -> ExceptT e m a
except result = ExceptT (return result)

{-# OPEN #-}
runExcept :: Except e a -> Either e a
runExcept m = runIdentity (runExceptT m)

mapExcept :: (Either e a -> Either e' b) -> Except e a -> Except e' b
mapExcept f m = except (f (runExcept m))

withExcept :: (e -> e') -> Except e a -> Except e' a
withExcept = withExceptT

{-# OPEN #-}
runExceptT :: ExceptT e m a -> m (Either e a)
runExceptT (ExceptT m) = m

mapExceptT :: (m (Either e a) -> n (Either e' b)) -> ExceptT e m a -> ExceptT e' n b
mapExceptT f m = ExceptT (f (runExceptT m))

withExceptT :: Functor m => (e -> e') -> ExceptT e m a -> ExceptT e' m a
withExceptT f m = mapExceptT (fmap (either (Left . f) Right)) m

throwE :: Monad m => e -> ExceptT e m a
throwE e = ExceptT (return (Left e))

catchE :: Monad m => ExceptT e m a -> (e -> ExceptT e' m a) -> ExceptT e' m a
catchE m handler = ExceptT (runExceptT m >>= either (\e -> runExceptT (handler e)) (\x -> return (Right x)))

handleE :: Monad m => (e -> ExceptT e' m a) -> ExceptT e m a -> ExceptT e' m a
handleE handler m = catchE m handler

tryE :: Monad m => ExceptT e m a -> ExceptT e m (Either e a)
tryE m = catchE (fmap Right m) (\e -> return (Left e))

finallyE :: Monad m => ExceptT e m a -> ExceptT e m () -> ExceptT e m a
finallyE m after = do { result <- tryE m; after; except result }

instance Show (m (Either e a)) => Show (ExceptT e m a) where
  showsPrec d (ExceptT m) = showsApplied "ExceptT" d m

deriving instance Eq (m (Either e a)) => Eq (ExceptT e m a)
deriving instance Ord (m (Either e a)) => Ord (ExceptT e m a)

instance Functor m => Functor (ExceptT e m) where
  fmap f m = ExceptT (fmap (fmap f) (runExceptT m))

instance Foldable m => Foldable (ExceptT e m) where
  foldMap f m = foldMap (foldMap f) (runExceptT m)

instance Traversable m => Traversable (ExceptT e m) where
  traverse f m = fmap ExceptT (traverse (traverse f) (runExceptT m))

instance Monad m => Applicative (ExceptT e m) where
  pure = return
  m <*> n = do { f <- m; x <- n; return (f x) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance Monad m => Monad (ExceptT e m) where
  return x = ExceptT (return (Right x))
  m >>= k = ExceptT (do { result <- runExceptT m; case result of { Left e -> return (Left e); Right x -> runExceptT (k x) } })

instance (Monoid e, Monad m) => Alternative (ExceptT e m) where
  empty = throwE mempty
  m <|> n = catchE m (\e -> withExceptT (e <>) n)

instance (Monoid e, Monad m) => MonadPlus (ExceptT e m)

instance MonadTrans (ExceptT e) where
  lift m = ExceptT (liftM Right m)

instance MonadFail m => MonadFail (ExceptT e m) where
  fail text = lift (fail text)

instance MonadIO m => MonadIO (ExceptT e m) where
  liftIO m = lift (liftIO m)

instance MonadState s m => MonadState s (ExceptT e m) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)

instance MonadReader r m => MonadReader r (ExceptT e m) where
  ask = lift ask
  local f m = mapExceptT (local f) m

instance MonadWriter w m => MonadWriter w (ExceptT e m) where
  tell w = lift (tell w)
  listen m = ExceptT (do { (result, w) <- listen (runExceptT m); return (fmap (\x -> (x, w)) result) })
  pass m = ExceptT (pass (do { result <- runExceptT m; return (fmap fst result, either (const id) snd result) }))

instance Monad m => MonadError e (ExceptT e m) where
  throwError = throwE
  catchError = catchE

instance MonadCont m => MonadCont (ExceptT e m) where
  callCC f = ExceptT (callCC (\exit -> runExceptT (f (\x -> ExceptT (exit (Right x))))))
