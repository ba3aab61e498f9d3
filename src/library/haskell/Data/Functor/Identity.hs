module Data.Functor.Identity (Identity (Identity, runIdentity)) where

import Base

newtype Identity a = Identity {runIdentity :: a}
  deriving ( Eq, Ord, Bounded, Enum, Num, Real, Integral, Fractional, Floating, RealFrac, RealFloat
           , Semigroup, Monoid, Functor, Foldable, Traversable )

instance Show a => Show (Identity a) where
  showsPrec d (Identity x) = showsApplied "Identity" d x

instance Read a => Read (Identity a) where
  readsPrec = readsBracketed (readsApplied "Identity" Identity)

instance Applicative Identity where
  pure = Identity
  Identity f <*> Identity x = Identity (f x)

instance Monad Identity where
  Identity x >>= f = f x
