module Control.Monad.Writer
  ( Writer, runWriter, execWriter, mapWriter, WriterT (WriterT, runWriterT), execWriterT, mapWriterT
  , MonadWriter (writer, tell, listen, pass), listens, censor
  , module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans, module Data.Monoid
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Data.Monoid
import Control.Monad.Trans.Writer.Lazy hiding (censor, listen, listens, pass, tell, writer)
import Control.Monad.Writer.Class
