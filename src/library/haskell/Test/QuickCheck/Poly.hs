-- Types to stand for the variables of a polymorphic property.
module Test.QuickCheck.Poly (A (..), B (..), C (..), OrdA (..), OrdB (..), OrdC (..)) where

import Base
import Test.QuickCheck.Arbitrary
import Test.QuickCheck.Function
import Test.QuickCheck.Gen
import Test.QuickCheck.Modifiers

positive :: Gen Integer
positive = getPositive <$> arbitrary

lesser :: Integer -> [Integer]
lesser n = filter (> 0) (shrink n)

newtype A = A {unA :: Integer} deriving (Eq, CoArbitrary)

instance Show A where showsPrec d = showsPrec d . unA
instance Arbitrary A where arbitrary = A <$> positive; shrink = shrinkMapBy A unA lesser
instance Function A where function = functionMap unA A

newtype B = B {unB :: Integer} deriving (Eq, CoArbitrary)

instance Show B where showsPrec d = showsPrec d . unB
instance Arbitrary B where arbitrary = B <$> positive; shrink = shrinkMapBy B unB lesser
instance Function B where function = functionMap unB B

newtype C = C {unC :: Integer} deriving (Eq, CoArbitrary)

instance Show C where showsPrec d = showsPrec d . unC
instance Arbitrary C where arbitrary = C <$> positive; shrink = shrinkMapBy C unC lesser
instance Function C where function = functionMap unC C

newtype OrdA = OrdA {unOrdA :: Integer} deriving (Eq, Ord, Num, CoArbitrary)

instance Show OrdA where showsPrec d = showsPrec d . unOrdA
instance Arbitrary OrdA where arbitrary = OrdA <$> positive; shrink = shrinkMapBy OrdA unOrdA lesser
instance Function OrdA where function = functionMap unOrdA OrdA

newtype OrdB = OrdB {unOrdB :: Integer} deriving (Eq, Ord, Num, CoArbitrary)

instance Show OrdB where showsPrec d = showsPrec d . unOrdB
instance Arbitrary OrdB where arbitrary = OrdB <$> positive; shrink = shrinkMapBy OrdB unOrdB lesser
instance Function OrdB where function = functionMap unOrdB OrdB

newtype OrdC = OrdC {unOrdC :: Integer} deriving (Eq, Ord, Num, CoArbitrary)

instance Show OrdC where showsPrec d = showsPrec d . unOrdC
instance Arbitrary OrdC where arbitrary = OrdC <$> positive; shrink = shrinkMapBy OrdC unOrdC lesser
instance Function OrdC where function = functionMap unOrdC OrdC
