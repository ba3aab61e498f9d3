module Data.Proxy (Proxy (Proxy), asProxyTypeOf) where

import Base

data Proxy t = Proxy deriving (Eq, Ord, Show, Read, Enum, Bounded, Functor, Foldable, Traversable)

instance Semigroup (Proxy t) where
  _ <> _ = Proxy

instance Monoid (Proxy t) where
  mempty = Proxy

instance Applicative Proxy where
  pure _ = Proxy
  _ <*> _ = Proxy

instance Monad Proxy where
  _ >>= _ = Proxy

asProxyTypeOf :: a -> proxy a -> a
asProxyTypeOf x _ = x
