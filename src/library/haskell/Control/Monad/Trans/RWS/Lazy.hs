module Control.Monad.Trans.RWS.Lazy
  ( RWS, rws, runRWS, evalRWS, execRWS, mapRWS, withRWS
  , RWST (RWST, runRWST), evalRWST, execRWST, mapRWST, withRWST
  , reader, ask, local, asks, writer, tell, listen, listens, pass, censor, state, get, put, modify, gets
  ) where

-- The operations are those of the classes, which also serve at RWST.
import Base
import Control.Monad.Trans.Internal

type RWS r w s = RWST r w s Identity

{-# OPEN #-}
newtype RWST r w s m a = RWST {runRWST :: r -> s -> m (a, s, w)}

rws :: Monoid w => (r -> s -> (a, s, w)) -> RWS r w s a
rws f = RWST (\r s -> Identity (f r s))

{-# OPEN #-}
runRWS :: RWS r w s a -> r -> s -> (a, s, w)
runRWS m r s = runIdentity (runRWST m r s)

{-# OPEN #-}
evalRWS :: RWS r w s a -> r -> s -> (a, w)
evalRWS m r s = runIdentity (evalRWST m r s)

{-# OPEN #-}
execRWS :: RWS r w s a -> r -> s -> (s, w)
execRWS m r s = runIdentity (execRWST m r s)

mapRWS :: (Monoid w, Monoid w') => ((a, s, w) -> (b, s, w')) -> RWS r w s a -> RWS r w' s b
mapRWS f m = mapRWST (fmap f) m

withRWS :: (r' -> s -> (r, s)) -> RWS r w s a -> RWS r' w s a
withRWS = withRWST

{-# OPEN #-}
evalRWST :: Monad m => RWST r w s m a -> r -> s -> m (a, w)
evalRWST m r s = do { ~(x, _, w) <- runRWST m r s; return (x, w) }

{-# OPEN #-}
execRWST :: Monad m => RWST r w s m a -> r -> s -> m (s, w)
execRWST m r s = do { ~(_, s', w) <- runRWST m r s; return (s', w) }

mapRWST :: (m (a, s, w) -> n (b, s, w')) -> RWST r w s m a -> RWST r w' s n b
mapRWST f m = RWST (\r s -> f (runRWST m r s))

withRWST :: (r' -> s -> (r, s)) -> RWST r w s m a -> RWST r' w s m a
withRWST f m = RWST (\r s -> uncurry (runRWST m) (f r s))

instance Functor m => Functor (RWST r w s m) where
  fmap f m = mapRWST (fmap (\ ~(x, s, w) -> (f x, s, w))) m

instance (Monoid w, Monad m) => Applicative (RWST r w s m) where
  pure = return
  m <*> n = do { f <- m; x <- n; return (f x) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance (Monoid w, Monad m) => Monad (RWST r w s m) where
  return x = RWST (\_ s -> return (x, s, mempty))
  m >>= k = RWST (\r s -> do { ~(x, s', v) <- runRWST m r s; ~(y, s'', w) <- runRWST (k x) r s'; return (y, s'', v <> w) })

instance (Monoid w, MonadPlus m) => Alternative (RWST r w s m) where
  empty = RWST (\_ _ -> mzero)
  m <|> n = RWST (\r s -> runRWST m r s `mplus` runRWST n r s)

instance (Monoid w, MonadPlus m) => MonadPlus (RWST r w s m)

instance Monoid w => MonadTrans (RWST r w s) where
  lift m = RWST (\_ s -> do { x <- m; return (x, s, mempty) })

instance (Monoid w, MonadFail m) => MonadFail (RWST r w s m) where
  fail text = lift (fail text)

instance (Monoid w, MonadIO m) => MonadIO (RWST r w s m) where
  liftIO m = lift (liftIO m)

instance (Monoid w, Monad m) => MonadState s (RWST r w s m) where
  state f = RWST (\_ s -> let (x, s') = f s in return (x, s', mempty))

instance (Monoid w, Monad m) => MonadReader r (RWST r w s m) where
  reader f = RWST (\r s -> return (f r, s, mempty))
  local f m = RWST (\r s -> runRWST m (f r) s)

instance (Monoid w, Monad m) => MonadWriter w (RWST r w s m) where
  tell w = RWST (\_ s -> return ((), s, w))
  listen m = mapRWST (liftM (\ ~(x, s, w) -> ((x, w), s, w))) m
  pass m = mapRWST (liftM (\ ~((x, f), s, w) -> (x, s, f w))) m

instance (Monoid w, MonadError e m) => MonadError e (RWST r w s m) where
  throwError e = lift (throwError e)
  catchError m handler = RWST (\r s -> catchError (runRWST m r s) (\e -> runRWST (handler e) r s))

instance (Monoid w, MonadCont m) => MonadCont (RWST r w s m) where
  callCC f = RWST (\r s -> callCC (\exit -> runRWST (f (\x -> RWST (\_ s' -> exit (x, s', mempty)))) r s))
