-- What each transformer needs.
module Control.Monad.Trans.Internal
  ( module Control.Applicative, module Control.Monad, module Control.Monad.Trans, module Data.Functor.Identity
  , module Control.Monad.Cont.Class, module Control.Monad.Error.Class, module Control.Monad.Fix
  , module Control.Monad.Reader.Class, module Control.Monad.State.Class, module Control.Monad.Writer.Class
  ) where

import Control.Applicative
import Control.Monad
import Control.Monad.Cont.Class
import Control.Monad.Error.Class
import Control.Monad.Fix
import Control.Monad.Reader.Class
import Control.Monad.State.Class
import Control.Monad.Trans
import Control.Monad.Writer.Class
import Data.Functor.Identity
