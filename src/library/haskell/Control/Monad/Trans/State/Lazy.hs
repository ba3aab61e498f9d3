module Control.Monad.Trans.State.Lazy
  ( State, runState, evalState, execState, mapState, withState
  , StateT (StateT, runStateT), evalStateT, execStateT, mapStateT, withStateT
  , state, get, put, modify, modify', gets
  ) where

import Base
import Control.Monad.Trans.Internal
import qualified Control.Monad.Trans.Internal as Class

type State s = StateT s Identity

-- In State an action is data, so that a derivation can keep its do and go by the laws of runState.
{-# OPEN #-}
{-# VIEW primRunStateT #-}
data StateT s m a where
  StateT :: {runStateT :: s -> m (a, s)} -> StateT s m a
  PrimReturn :: a -> State s a
  PrimBind :: State s x -> (x -> State s a) -> State s a
  PrimGet :: State s s
  PrimPut :: s -> State s ()
  PrimState :: (s -> (a, s)) -> State s a
  PrimModify :: (s -> s) -> State s ()
  PrimGets :: (s -> a) -> State s a

{-# OPEN #-}
runState :: State s a -> s -> (a, s)
runState (m `PrimBind` k) s = let (x, s') = runState m s in runState (k x) s'
runState (PrimReturn x) s = (x, s)
runState PrimGet s = (s, s)
runState (PrimPut s) _ = ((), s)
runState (PrimState f) s = f s
runState (PrimModify f) s = ((), f s)
runState (PrimGets f) s = (f s, s)
runState (StateT f) s = runIdentity (f s)

-- The first equation serves every monad, and the second is reached only in State.
primRunStateT :: State s a -> s -> Identity (a, s)
primRunStateT (StateT f) s = f s
primRunStateT m s = Identity (runState m s)

{-# OPEN #-}
evalState :: State s a -> s -> a
evalState m s = fst (runState m s)

{-# OPEN #-}
execState :: State s a -> s -> s
execState m s = snd (runState m s)

mapState :: ((a, s) -> (b, s)) -> State s a -> State s b
mapState f m = state (\s -> f (runState m s))

withState :: (s -> s) -> State s a -> State s a
withState f m = state (\s -> runState m (f s))

{-# OPEN #-}
evalStateT :: Monad m => StateT s m a -> s -> m a
evalStateT m s = do { ~(x, _) <- runStateT m s; return x }

{-# OPEN #-}
execStateT :: Monad m => StateT s m a -> s -> m s
execStateT m s = do { ~(_, s') <- runStateT m s; return s' }

mapStateT :: (m (a, s) -> n (b, s)) -> StateT s m a -> StateT s n b
mapStateT f m = StateT (\s -> f (runStateT m s))

withStateT :: (s -> s) -> StateT s m a -> StateT s m a
withStateT f m = StateT (\s -> runStateT m (f s))

state :: Monad m => (s -> (a, s)) -> StateT s m a
state = Class.state

get :: Monad m => StateT s m s
get = Class.get

put :: Monad m => s -> StateT s m ()
put = Class.put

modify :: Monad m => (s -> s) -> StateT s m ()
modify = Class.modify

modify' :: Monad m => (s -> s) -> StateT s m ()
modify' = Class.modify'

gets :: Monad m => (s -> a) -> StateT s m a
gets = Class.gets

instance {-# SPECIAL #-} Functor (State s) where
  fmap f m = do { x <- m; return (f x) }

instance {-# SPECIAL #-} Applicative (State s) where
  pure = PrimReturn
  m <*> n = do { f <- m; x <- n; return (f x) }
  liftA2 f m n = do { x <- m; y <- n; return (f x y) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance {-# SPECIAL #-} Monad (State s) where
  (>>=) = PrimBind
  return = PrimReturn

instance {-# SPECIAL #-} MonadState s (State s) where
  get = PrimGet
  put = PrimPut
  state = PrimState
  modify = PrimModify
  gets = PrimGets

instance Functor m => Functor (StateT s m) where
  fmap f m = StateT (\s -> fmap (\ ~(x, s') -> (f x, s')) (runStateT m s))

instance Monad m => Applicative (StateT s m) where
  pure = return
  m <*> n = do { f <- m; x <- n; return (f x) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance Monad m => Monad (StateT s m) where
  return x = StateT (\s -> return (x, s))
  m >>= k = StateT (\s -> do { ~(x, s') <- runStateT m s; runStateT (k x) s' })

instance MonadPlus m => Alternative (StateT s m) where
  empty = StateT (\_ -> mzero)
  m <|> n = StateT (\s -> runStateT m s `mplus` runStateT n s)

instance MonadPlus m => MonadPlus (StateT s m)

instance MonadFix m => MonadFix (StateT s m) where
  mfix f = StateT (\s -> mfix (\result -> runStateT (f (fst result)) s))

instance MonadTrans (StateT s) where
  lift m = StateT (\s -> do { x <- m; return (x, s) })

instance MonadFail m => MonadFail (StateT s m) where
  fail text = lift (fail text)

instance MonadIO m => MonadIO (StateT s m) where
  liftIO m = lift (liftIO m)

instance Monad m => MonadState s (StateT s m) where
  get = StateT (\s -> return (s, s))
  put s = StateT (\_ -> return ((), s))
  state f = StateT (\s -> return (f s))

instance MonadReader r m => MonadReader r (StateT s m) where
  ask = lift ask
  local f m = mapStateT (local f) m

instance MonadWriter w m => MonadWriter w (StateT s m) where
  tell w = lift (tell w)
  listen m = StateT (\s -> do { ~((x, s'), w) <- listen (runStateT m s); return ((x, w), s') })
  pass m = StateT (\s -> pass (do { ~((x, f), s') <- runStateT m s; return ((x, s'), f) }))

instance MonadError e m => MonadError e (StateT s m) where
  throwError e = lift (throwError e)
  catchError m handler = StateT (\s -> catchError (runStateT m s) (\e -> runStateT (handler e) s))

instance MonadCont m => MonadCont (StateT s m) where
  callCC f = StateT (\s -> callCC (\exit -> runStateT (f (\x -> StateT (\s' -> exit (x, s')))) s))
