module Data.Void (Void, absurd, vacuous) where

import Base

data Void

instance Eq Void where _ == _ = True
instance Ord Void where compare _ _ = EQ
instance Show Void where showsPrec _ v = absurd v
instance Read Void where readsPrec _ _ = []
instance Semigroup Void where v <> _ = v

absurd :: Void -> a
absurd !_ = undefined

vacuous :: Functor f => f Void -> f a
vacuous x = fmap absurd x
