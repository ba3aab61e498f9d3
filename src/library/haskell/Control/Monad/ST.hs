module Control.Monad.ST (ST, runST, fixST, RealWorld, stToIO) where

import Base
import Control.Monad.Fix

-- Its values are actions, just like those of IO.
data ST s a

data RealWorld

instance Functor (ST s) where
  fmap f m = m >>= \x -> return (f x)

instance Applicative (ST s) where
  pure = primCoerce PrimReturn
  m <*> n = m >>= \f -> fmap f n
  m *> n = m >>= \_ -> n
  forever m = m >>= \_ -> forever m

instance Monad (ST s) where
  (>>=) = primCoerce PrimBind
  return = primCoerce PrimReturn

instance MonadFail (ST s) where
  fail text = error text

instance MonadFix (ST s) where
  mfix = fixST

instance Semigroup a => Semigroup (ST s a) where
  m <> n = m >>= \x -> fmap (x <>) n

instance Monoid a => Monoid (ST s a) where
  mempty = return mempty

instance Show (ST s a) where
  show _ = "<<ST action>>"

{-# EFFECT #-}
runST :: (forall s. ST s a) -> a
runST m = resultOf (primPerform (primCoerce m))

{-# EFFECT runST #-}
resultOf :: IO a -> a
resultOf (PrimReturn x) = x -- runST (return x) = x

{-# EFFECT #-}
fixST :: (a -> ST s a) -> ST s a
fixST f = primCoerce (primCall (primInside performFixed (primCoerce fixST)) (primCoerce f))

stToIO :: ST RealWorld a -> IO a
stToIO m = primCoerce m
