module Control.Monad.Trans.Reader
  ( Reader, reader, runReader, mapReader, withReader
  , ReaderT (ReaderT, runReaderT), mapReaderT, withReaderT, ask, local, asks
  ) where

import Base
import Control.Monad.Trans.Internal
import qualified Control.Monad.Trans.Internal as Class

type Reader r = ReaderT r Identity

-- In Reader an action is data, as in State.
{-# OPEN #-}
{-# VIEW primRunReaderT #-}
data ReaderT r m a where
  ReaderT :: {runReaderT :: r -> m a} -> ReaderT r m a
  PrimReturn :: a -> Reader r a
  PrimBind :: Reader r x -> (x -> Reader r a) -> Reader r a
  PrimAsk :: Reader r r
  PrimAsks :: (r -> a) -> Reader r a
  PrimLocal :: (r -> r) -> Reader r a -> Reader r a

{-# OPEN #-}
runReader :: Reader r a -> r -> a
runReader (m `PrimBind` k) r = runReader (k (runReader m r)) r
runReader (PrimReturn x) _ = x
runReader PrimAsk r = r
runReader (PrimAsks f) r = f r
runReader (PrimLocal f m) r = runReader m (f r)
runReader (ReaderT f) r = runIdentity (f r)

primRunReaderT :: Reader r a -> r -> Identity a
primRunReaderT (ReaderT f) r = f r
primRunReaderT m r = Identity (runReader m r)

mapReader :: (a -> b) -> Reader r a -> Reader r b
mapReader = fmap

withReader :: (r' -> r) -> Reader r a -> Reader r' a
withReader = withReaderT

mapReaderT :: (m a -> n b) -> ReaderT r m a -> ReaderT r n b
mapReaderT f m = ReaderT (\r -> f (runReaderT m r))

withReaderT :: (r' -> r) -> ReaderT r m a -> ReaderT r' m a
withReaderT f m = ReaderT (\r -> runReaderT m (f r))

reader :: Monad m => (r -> a) -> ReaderT r m a
reader = Class.reader

ask :: Monad m => ReaderT r m r
ask = Class.ask

local :: (r -> r) -> ReaderT r m a -> ReaderT r m a
local f m = ReaderT (\r -> runReaderT m (f r))

asks :: Monad m => (r -> a) -> ReaderT r m a
asks = Class.reader

instance {-# SPECIAL #-} Functor (Reader r) where
  fmap f m = do { x <- m; return (f x) }

instance {-# SPECIAL #-} Applicative (Reader r) where
  pure = PrimReturn
  m <*> n = do { f <- m; x <- n; return (f x) }
  liftA2 f m n = do { x <- m; y <- n; return (f x y) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance {-# SPECIAL #-} Monad (Reader r) where
  (>>=) = PrimBind
  return = PrimReturn

instance {-# SPECIAL #-} MonadReader r (Reader r) where
  ask = PrimAsk
  local = PrimLocal
  reader = PrimAsks

instance Functor m => Functor (ReaderT r m) where
  fmap f m = ReaderT (\r -> fmap f (runReaderT m r))

instance Applicative m => Applicative (ReaderT r m) where
  pure x = ReaderT (\_ -> pure x)
  m <*> n = ReaderT (\r -> runReaderT m r <*> runReaderT n r)
  m *> n = ReaderT (\r -> runReaderT m r *> runReaderT n r)
  forever m = ReaderT (\r -> forever (runReaderT m r))

instance Monad m => Monad (ReaderT r m) where
  m >>= k = ReaderT (\r -> do { x <- runReaderT m r; runReaderT (k x) r })

instance Alternative m => Alternative (ReaderT r m) where
  empty = ReaderT (\_ -> empty)
  m <|> n = ReaderT (\r -> runReaderT m r <|> runReaderT n r)

instance MonadPlus m => MonadPlus (ReaderT r m)

instance MonadFix m => MonadFix (ReaderT r m) where
  mfix f = ReaderT (\r -> mfix (\x -> runReaderT (f x) r))

instance MonadTrans (ReaderT r) where
  lift m = ReaderT (\_ -> m)

instance MonadFail m => MonadFail (ReaderT r m) where
  fail text = lift (fail text)

instance MonadIO m => MonadIO (ReaderT r m) where
  liftIO m = lift (liftIO m)

instance MonadState s m => MonadState s (ReaderT r m) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)

instance Monad m => MonadReader r (ReaderT r m) where
  ask = ReaderT return
  local = local
  reader f = ReaderT (\r -> return (f r))

instance MonadWriter w m => MonadWriter w (ReaderT r m) where
  tell w = lift (tell w)
  listen m = mapReaderT listen m
  pass m = mapReaderT pass m

instance MonadError e m => MonadError e (ReaderT r m) where
  throwError e = lift (throwError e)
  catchError m handler = ReaderT (\r -> catchError (runReaderT m r) (\e -> runReaderT (handler e) r))

instance MonadCont m => MonadCont (ReaderT r m) where
  callCC f = ReaderT (\r -> callCC (\exit -> runReaderT (f (\x -> ReaderT (\_ -> exit x))) r))
