module Control.Monad.Trans.Maybe (MaybeT (MaybeT, runMaybeT), mapMaybeT, hoistMaybe, maybeToExceptT, exceptToMaybeT) where

import Base
import Control.Monad.Trans.Internal
import Control.Monad.Trans.Except

{-# OPEN #-}
newtype MaybeT m a = MaybeT {runMaybeT :: m (Maybe a)}

mapMaybeT :: (m (Maybe a) -> n (Maybe b)) -> MaybeT m a -> MaybeT n b
mapMaybeT f m = MaybeT (f (runMaybeT m))

hoistMaybe :: Applicative m => Maybe a -> MaybeT m a
hoistMaybe result = MaybeT (pure result)

maybeToExceptT :: Functor m => e -> MaybeT m a -> ExceptT e m a
maybeToExceptT e m = ExceptT (fmap (maybe (Left e) Right) (runMaybeT m))

exceptToMaybeT :: Functor m => ExceptT e m a -> MaybeT m a
exceptToMaybeT m = MaybeT (fmap (either (const Nothing) Just) (runExceptT m))

instance Show (m (Maybe a)) => Show (MaybeT m a) where
  showsPrec d (MaybeT m) = showsApplied "MaybeT" d m

deriving instance Eq (m (Maybe a)) => Eq (MaybeT m a)
deriving instance Ord (m (Maybe a)) => Ord (MaybeT m a)

instance Functor m => Functor (MaybeT m) where
  fmap f m = MaybeT (fmap (fmap f) (runMaybeT m))

instance Foldable m => Foldable (MaybeT m) where
  foldMap f m = foldMap (foldMap f) (runMaybeT m)

instance Traversable m => Traversable (MaybeT m) where
  traverse f m = fmap MaybeT (traverse (traverse f) (runMaybeT m))

instance Monad m => Applicative (MaybeT m) where
  pure = return
  m <*> n = do { f <- m; x <- n; return (f x) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance Monad m => Monad (MaybeT m) where
  return x = MaybeT (return (Just x))
  m >>= k = MaybeT (do { result <- runMaybeT m; case result of { Nothing -> return Nothing; Just x -> runMaybeT (k x) } })

instance Monad m => MonadFail (MaybeT m) where
  fail _ = empty

instance Monad m => Alternative (MaybeT m) where
  empty = MaybeT (return Nothing)
  m <|> n = MaybeT (do { result <- runMaybeT m; case result of { Nothing -> runMaybeT n; Just _ -> return result } })

instance Monad m => MonadPlus (MaybeT m)

instance MonadTrans MaybeT where
  lift m = MaybeT (liftM Just m)

instance MonadIO m => MonadIO (MaybeT m) where
  liftIO m = lift (liftIO m)

instance MonadState s m => MonadState s (MaybeT m) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)

instance MonadReader r m => MonadReader r (MaybeT m) where
  ask = lift ask
  local f m = mapMaybeT (local f) m

instance MonadWriter w m => MonadWriter w (MaybeT m) where
  tell w = lift (tell w)
  listen m = MaybeT (do { (result, w) <- listen (runMaybeT m); return (fmap (\x -> (x, w)) result) })
  pass m = MaybeT (pass (do { result <- runMaybeT m; return (fmap fst result, maybe id snd result) }))

instance MonadError e m => MonadError e (MaybeT m) where
  throwError e = lift (throwError e)
  catchError m handler = MaybeT (catchError (runMaybeT m) (\e -> runMaybeT (handler e)))

instance MonadCont m => MonadCont (MaybeT m) where
  callCC f = MaybeT (callCC (\exit -> runMaybeT (f (\x -> MaybeT (exit (Just x))))))
