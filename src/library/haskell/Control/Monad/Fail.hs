module Control.Monad.Fail (MonadFail (..)) where

import Base
