module Control.Monad.Cont.Class (MonadCont (callCC)) where

import Base

class Monad m => MonadCont m where
  callCC :: ((a -> m b) -> m a) -> m a
