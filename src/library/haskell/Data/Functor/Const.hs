module Data.Functor.Const (Const (Const, getConst)) where

import Base

newtype Const a b = Const {getConst :: a}
  deriving ( Eq, Ord, Bounded, Enum, Num, Real, Integral, Fractional, Floating, RealFrac, RealFloat
           , Semigroup, Monoid, Functor, Foldable, Traversable )

instance Show a => Show (Const a b) where
  showsPrec d (Const x) = showsApplied "Const" d x

instance Read a => Read (Const a b) where
  readsPrec = readsBracketed (readsApplied "Const" Const)

instance Monoid m => Applicative (Const m) where
  pure _ = Const mempty
  Const x <*> Const y = Const (x <> y)
