module Control.Monad.Trans.Cont
  ( Cont, cont, runCont, evalCont, mapCont, withCont, reset, shift
  , ContT (ContT, runContT), evalContT, mapContT, withContT, callCC, resetT, shiftT
  ) where

import Base
import Control.Monad.Trans.Internal

type Cont r = ContT r Identity

{-# OPEN #-}
newtype ContT r m a = ContT {runContT :: (a -> m r) -> m r}

cont :: ((a -> r) -> r) -> Cont r a
cont f = ContT (\next -> Identity (f (\x -> runIdentity (next x))))

{-# OPEN #-}
runCont :: Cont r a -> (a -> r) -> r
runCont m next = runIdentity (runContT m (\x -> Identity (next x)))

{-# OPEN #-}
evalCont :: Cont r r -> r
evalCont m = runIdentity (evalContT m)

mapCont :: (r -> r) -> Cont r a -> Cont r a
mapCont f m = mapContT (fmap f) m

withCont :: ((b -> r) -> a -> r) -> Cont r a -> Cont r b
withCont f m = cont (\next -> runCont m (f next))

reset :: Cont r r -> Cont r' r
reset = resetT

shift :: ((a -> r) -> Cont r r) -> Cont r a
shift f = cont (\next -> evalCont (f next))

{-# OPEN #-}
evalContT :: Monad m => ContT r m r -> m r
evalContT m = runContT m return

mapContT :: (m r -> m r) -> ContT r m a -> ContT r m a
mapContT f m = ContT (\next -> f (runContT m next))

withContT :: ((b -> m r) -> a -> m r) -> ContT r m a -> ContT r m b
withContT f m = ContT (\next -> runContT m (f next))

{-# OPEN #-}
callCC :: ((a -> ContT r m b) -> ContT r m a) -> ContT r m a
callCC f = ContT (\next -> runContT (f (\x -> ContT (\_ -> next x))) next)

resetT :: Monad m => ContT r m r -> ContT r' m r
resetT m = lift (evalContT m)

shiftT :: Monad m => ((a -> m r) -> ContT r m r) -> ContT r m a
shiftT f = ContT (\next -> evalContT (f next))

instance Functor (ContT r m) where
  fmap f m = ContT (\next -> runContT m (\x -> next (f x)))

instance Applicative (ContT r m) where
  pure = return
  m <*> n = do { f <- m; x <- n; return (f x) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance Monad (ContT r m) where
  return x = ContT (\next -> next x)
  m >>= k = ContT (\next -> runContT m (\x -> runContT (k x) next))

instance MonadTrans (ContT r) where
  lift m = ContT (\next -> m >>= next)

instance MonadFail m => MonadFail (ContT r m) where
  fail text = lift (fail text)

instance MonadIO m => MonadIO (ContT r m) where
  liftIO m = lift (liftIO m)

instance MonadState s m => MonadState s (ContT r m) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)

instance MonadReader e m => MonadReader e (ContT r m) where
  ask = lift ask
  local f m = ContT (\next -> do { outer <- ask; local f (runContT m (\x -> local (const outer) (next x))) })

instance MonadCont (ContT r m) where
  callCC = callCC
