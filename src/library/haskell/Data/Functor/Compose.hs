module Data.Functor.Compose (Compose (Compose, getCompose)) where

import Base
import Control.Applicative (Alternative (empty, (<|>)))

infixr 9 `Compose`

newtype Compose f g a = Compose {getCompose :: f (g a)}

instance Eq (f (g a)) => Eq (Compose f g a) where Compose x == Compose y = x == y
instance Ord (f (g a)) => Ord (Compose f g a) where compare (Compose x) (Compose y) = compare x y
instance Show (f (g a)) => Show (Compose f g a) where showsPrec d (Compose x) = showsApplied "Compose" d x

instance (Functor f, Functor g) => Functor (Compose f g) where
  fmap f (Compose x) = Compose (fmap (fmap f) x)

instance (Foldable f, Foldable g) => Foldable (Compose f g) where
  foldr f z (Compose x) = foldr (flip (foldr f)) z x

instance (Traversable f, Traversable g) => Traversable (Compose f g) where
  traverse f (Compose x) = Compose <$> traverse (traverse f) x

instance (Applicative f, Applicative g) => Applicative (Compose f g) where
  pure x = Compose (pure (pure x))
  Compose f <*> Compose x = Compose (liftA2 (<*>) f x)

instance (Alternative f, Applicative g) => Alternative (Compose f g) where
  empty = Compose empty
  Compose x <|> Compose y = Compose (x <|> y)
