module Control.Monad.Trans.Class (MonadTrans (lift)) where

import Base

{-# OPEN lift #-}
class MonadTrans t where
  lift :: Monad m => m a -> t m a
