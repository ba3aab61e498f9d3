module Test.QuickCheck.Modifiers
  ( Blind (Blind, getBlind), Fixed (Fixed, getFixed), Small (Small, getSmall), Large (Large, getLarge)
  , Positive (Positive, getPositive), Negative (Negative, getNegative), NonZero (NonZero, getNonZero)
  , NonNegative (NonNegative, getNonNegative), NonPositive (NonPositive, getNonPositive)
  , OrderedList (Ordered, getOrdered), SortedList (Sorted, getSorted), NonEmptyList (NonEmpty, getNonEmpty)
  , InfiniteList (InfiniteList, getInfiniteList, infiniteListInternalData), Shrink2 (Shrink2, getShrink2), Smart (Smart)
  , ASCIIString (ASCIIString, getASCIIString), UnicodeString (UnicodeString, getUnicodeString)
  , PrintableString (PrintableString, getPrintableString)
  ) where

import Base
import Data.Char (isAscii, isPrint)
import Data.List (sort)
import Test.Internal.Trials (discard)
import Test.QuickCheck.Arbitrary
import Test.QuickCheck.Gen

newtype Blind a = Blind {getBlind :: a} deriving (Eq, Ord, Num, Integral, Real, Enum, Functor)

instance Show (Blind a) where show _ = "(*)"
instance Arbitrary a => Arbitrary (Blind a) where arbitrary = Blind <$> arbitrary; shrink = shrinkMap Blind getBlind

newtype Fixed a = Fixed {getFixed :: a} deriving (Eq, Ord, Show, Read, Num, Integral, Real, Enum, Functor)

instance Arbitrary a => Arbitrary (Fixed a) where arbitrary = Fixed <$> arbitrary

newtype Small a = Small {getSmall :: a} deriving (Eq, Ord, Show, Read, Num, Integral, Real, Enum, Functor)

instance Integral a => Arbitrary (Small a) where arbitrary = arbitrarySizedIntegral; shrink = shrinkIntegral

newtype Large a = Large {getLarge :: a} deriving (Eq, Ord, Show, Read, Num, Integral, Real, Enum, Functor)

instance (Integral a, Bounded a) => Arbitrary (Large a) where
  arbitrary = Large <$> arbitrarySizedBoundedIntegral
  shrink = shrinkIntegral

newtype Positive a = Positive {getPositive :: a} deriving (Eq, Ord, Show, Read, Enum, Functor)

instance (Num a, Ord a, Arbitrary a) => Arbitrary (Positive a) where
  arbitrary = Positive <$> fmap abs arbitrary `suchThat` (> 0)
  shrink (Positive x) = map Positive (filter (> 0) (shrink x))

newtype Negative a = Negative {getNegative :: a} deriving (Eq, Ord, Show, Read, Enum, Functor)

instance (Num a, Ord a, Arbitrary a) => Arbitrary (Negative a) where
  arbitrary = Negative <$> fmap (negate . abs) arbitrary `suchThat` (< 0)
  shrink (Negative x) = map Negative (filter (< 0) (shrink x))

newtype NonZero a = NonZero {getNonZero :: a} deriving (Eq, Ord, Show, Read, Enum, Functor)

instance (Num a, Eq a, Arbitrary a) => Arbitrary (NonZero a) where
  arbitrary = NonZero <$> arbitrary `suchThat` (/= 0)
  shrink (NonZero x) = map NonZero (filter (/= 0) (shrink x))

newtype NonNegative a = NonNegative {getNonNegative :: a} deriving (Eq, Ord, Show, Read, Enum, Functor)

instance (Num a, Ord a, Arbitrary a) => Arbitrary (NonNegative a) where
  arbitrary = NonNegative <$> fmap abs arbitrary `suchThat` (>= 0)
  shrink (NonNegative x) = map NonNegative (filter (>= 0) (shrink x))

newtype NonPositive a = NonPositive {getNonPositive :: a} deriving (Eq, Ord, Show, Read, Enum, Functor)

instance (Num a, Ord a, Arbitrary a) => Arbitrary (NonPositive a) where
  arbitrary = NonPositive <$> fmap (negate . abs) arbitrary `suchThat` (<= 0)
  shrink (NonPositive x) = map NonPositive (filter (<= 0) (shrink x))

newtype OrderedList a = Ordered {getOrdered :: [a]} deriving (Eq, Ord, Show, Read, Functor)

instance (Ord a, Arbitrary a) => Arbitrary (OrderedList a) where
  arbitrary = Ordered <$> orderedList
  shrink (Ordered xs) = [Ordered ys | ys <- shrink xs, sort ys == ys]

newtype SortedList a = Sorted {getSorted :: [a]} deriving (Eq, Ord, Show, Read, Functor)

instance (Ord a, Arbitrary a) => Arbitrary (SortedList a) where
  arbitrary = Sorted <$> orderedList
  shrink = shrinkMap (Sorted . sort) getSorted

newtype NonEmptyList a = NonEmpty {getNonEmpty :: [a]} deriving (Eq, Ord, Show, Read, Functor)

instance Arbitrary a => Arbitrary (NonEmptyList a) where
  arbitrary = NonEmpty <$> listOf1 arbitrary
  shrink (NonEmpty xs) = [NonEmpty ys | ys@(_ : _) <- shrink xs]

-- Shrinking finds the prefix that the property needs. A test that looks beyond that is discarded.
data InfiniteList a = InfiniteList {getInfiniteList :: [a], infiniteListInternalData :: Maybe [a]}

instance Show a => Show (InfiniteList a) where
  showsPrec d (InfiniteList _ prefix) =
    maybe (showString "<infinite list>") (\xs -> showParen (d > 10) (shows xs . showString " ++ ...")) prefix

instance Arbitrary a => Arbitrary (InfiniteList a) where
  arbitrary = (`InfiniteList` Nothing) <$> infiniteList
  shrink (InfiniteList xs prefix) = map cut (maybe [take (2 ^ n) xs | n <- [0 .. 20 :: Int]] shrink prefix)
    where cut ys = InfiniteList (ys ++ discard) (Just ys)

newtype Shrink2 a = Shrink2 {getShrink2 :: a} deriving (Eq, Ord, Show, Read, Num, Integral, Real, Enum, Functor)

instance Arbitrary a => Arbitrary (Shrink2 a) where
  arbitrary = Shrink2 <$> arbitrary
  shrink (Shrink2 x) = map Shrink2 (shrink x ++ concatMap shrink (shrink x))

-- It remembers where the last shrink was found, and goes on near there.
data Smart a = Smart Int a deriving (Functor)

instance Show a => Show (Smart a) where showsPrec d (Smart _ x) = showsPrec d x

instance Arbitrary a => Arbitrary (Smart a) where
  arbitrary = Smart 0 <$> arbitrary
  shrink (Smart i x) | (tried, others) <- splitAt (i - 2) (zipWith Smart [0 ..] (shrink x)) = others ++ tried

newtype ASCIIString = ASCIIString {getASCIIString :: String} deriving (Eq, Ord, Show, Read)

instance Arbitrary ASCIIString where
  arbitrary = ASCIIString <$> listOf arbitraryASCIIChar
  shrink (ASCIIString s) = [ASCIIString t | t <- shrink s, all isAscii t]

newtype UnicodeString = UnicodeString {getUnicodeString :: String} deriving (Eq, Ord, Show, Read)

instance Arbitrary UnicodeString where
  arbitrary = UnicodeString <$> listOf arbitraryUnicodeChar
  shrink (UnicodeString s) = map UnicodeString (shrink s)

newtype PrintableString = PrintableString {getPrintableString :: String} deriving (Eq, Ord, Show, Read)

instance Arbitrary PrintableString where
  arbitrary = PrintableString <$> listOf arbitraryPrintableChar
  shrink (PrintableString s) = [PrintableString t | t <- shrink s, all isPrint t]
