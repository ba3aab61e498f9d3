module Control.Monad.RWS
  ( RWS, rws, runRWS, evalRWS, execRWS, mapRWS, withRWS, RWST (RWST, runRWST), evalRWST, execRWST, mapRWST, withRWST
  , module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans, module Control.Monad.RWS.Class
  , module Data.Monoid
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.RWS.Class
import Control.Monad.Trans
import Data.Monoid
import Control.Monad.Trans.RWS.Lazy
