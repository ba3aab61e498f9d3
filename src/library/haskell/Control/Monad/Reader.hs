module Control.Monad.Reader
  ( Reader, runReader, mapReader, withReader, ReaderT (ReaderT, runReaderT), mapReaderT, withReaderT
  , MonadReader (ask, local, reader), asks
  , module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Reader.Class
import Control.Monad.Trans.Reader hiding (ask, asks, local, reader)
