module Control.Monad.State
  ( State, runState, evalState, execState, mapState, withState
  , StateT (StateT, runStateT), evalStateT, execStateT, mapStateT, withStateT
  , MonadState (get, put, state), modify, modify', gets
  , module Control.Monad, module Control.Monad.Fix, module Control.Monad.Trans
  ) where

import Control.Monad
import Control.Monad.Fix
import Control.Monad.Trans
import Control.Monad.State.Class
import Control.Monad.Trans.State.Lazy hiding (get, gets, modify, modify', put, state)
