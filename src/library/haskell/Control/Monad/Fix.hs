module Control.Monad.Fix (MonadFix (mfix), fix) where

import Base
import Data.Function (fix)
import Data.Functor.Identity

class Monad m => MonadFix m where
  mfix :: (a -> m a) -> m a

instance MonadFix Identity where
  mfix f = Identity (fix (runIdentity . f))

instance MonadFix IO where
  mfix f = primCall (primInside performFixed mfix) f

instance MonadFix Maybe where
  mfix f = fix (f . maybe (error "mfix Maybe: Nothing") id)

instance MonadFix (Either e) where
  mfix f = fix (f . either (const (error "mfix Either: Left")) id)

instance MonadFix [] where
  mfix f = case fix (f . head) of { [] -> []; x : _ -> x : mfix (tail . f) }

instance MonadFix ((->) r) where
  mfix f r = fix (\x -> f x r)
