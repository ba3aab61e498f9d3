module Control.Monad.State.Class (MonadState (get, put, state), modify, modify', gets) where

import Base

-- The last two are methods so that in State they can be actions of their own.
class Monad m => MonadState s m | m -> s where
  get :: m s
  put :: s -> m ()
  state :: (s -> (a, s)) -> m a
  modify :: (s -> s) -> m ()
  gets :: (s -> a) -> m a
  get = state (\s -> (s, s))
  put s = state (\_ -> ((), s))
  state f = do { s <- get; let { (x, s') = f s }; put s'; return x }
  modify f = state (\s -> ((), f s))
  gets f = do { s <- get; return (f s) }

{-# OPEN #-}
modify' :: MonadState s m => (s -> s) -> m ()
modify' f = do { s <- get; put $! f s }
