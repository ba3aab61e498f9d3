module Control.Monad.Except
  ( Except, runExcept, mapExcept, withExcept, ExceptT (ExceptT), runExceptT, mapExceptT, withExceptT
  , MonadError (throwError, catchError), liftEither, tryError, withError, handleError
  , module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.Error.Class
import Control.Monad.Trans.Except
