module Test.QuickCheck.Arbitrary
  ( Arbitrary (arbitrary, shrink), CoArbitrary (coarbitrary)
  , Arbitrary1 (liftArbitrary, liftShrink), Arbitrary2 (liftArbitrary2, liftShrink2), arbitrary1, shrink1, arbitrary2, shrink2
  , applyArbitrary2, applyArbitrary3, applyArbitrary4, vector, orderedList, infiniteList
  , arbitrarySizedIntegral, arbitrarySizedNatural, arbitrarySizedFractional, arbitrarySizedBoundedIntegral
  , arbitraryBoundedIntegral, arbitraryBoundedRandom, arbitraryBoundedEnum
  , arbitraryUnicodeChar, arbitraryASCIIChar, arbitraryPrintableChar
  , shrinkNothing, shrinkList, shrinkMap, shrinkMapBy, shrinkIntegral, shrinkRealFrac, shrinkDecimal
  , coarbitraryIntegral, coarbitraryReal, coarbitraryShow, coarbitraryEnum, (><)
  ) where

import Base
import Control.Applicative (ZipList (..))
import Data.Char (isDigit, isLower, isPrint, isUpper, toLower)
import Data.Complex
import Data.Functor.Const
import Data.Functor.Identity
import Data.Int
import Data.List (nub, sort)
import qualified Data.Map as Map
import Data.Monoid
import Data.Ratio
import qualified Data.Set as Set
import Data.Tree (Tree (Node))
import Data.Word
import System.Random.Internal (Random)
import Test.Internal.Seeds
import Test.QuickCheck.Gen

class Arbitrary a where
  arbitrary :: Gen a
  shrink :: a -> [a]
  shrink _ = []

class Arbitrary1 f where
  liftArbitrary :: Gen a -> Gen (f a)
  liftShrink :: (a -> [a]) -> f a -> [f a]
  liftShrink _ _ = []

class Arbitrary2 f where
  liftArbitrary2 :: Gen a -> Gen b -> Gen (f a b)
  liftShrink2 :: (a -> [a]) -> (b -> [b]) -> f a b -> [f a b]
  liftShrink2 _ _ _ = []

-- Generators

arbitrary1 :: (Arbitrary1 f, Arbitrary a) => Gen (f a)
arbitrary1 = liftArbitrary arbitrary

arbitrary2 :: (Arbitrary2 f, Arbitrary a, Arbitrary b) => Gen (f a b)
arbitrary2 = liftArbitrary2 arbitrary arbitrary

applyArbitrary2 :: (Arbitrary a, Arbitrary b) => (a -> b -> r) -> Gen r
applyArbitrary2 f = f <$> arbitrary <*> arbitrary

applyArbitrary3 :: (Arbitrary a, Arbitrary b, Arbitrary c) => (a -> b -> c -> r) -> Gen r
applyArbitrary3 f = applyArbitrary2 f <*> arbitrary

applyArbitrary4 :: (Arbitrary a, Arbitrary b, Arbitrary c, Arbitrary d) => (a -> b -> c -> d -> r) -> Gen r
applyArbitrary4 f = applyArbitrary3 f <*> arbitrary

vector :: Arbitrary a => Int -> Gen [a]
vector count = vectorOf count arbitrary

orderedList :: (Ord a, Arbitrary a) => Gen [a]
orderedList = sort <$> arbitrary

infiniteList :: Arbitrary a => Gen [a]
infiniteList = infiniteListOf arbitrary

arbitrarySizedIntegral :: Integral a => Gen a
arbitrarySizedIntegral = MkGen (\r n -> fromIntegral (bitsOf r `mod` (n + n + 1) - n))

arbitrarySizedNatural :: Integral a => Gen a
arbitrarySizedNatural = MkGen (\r n -> fromIntegral (bitsOf r `mod` (n + 1)))

arbitrarySizedFractional :: Fractional a => Gen a
arbitrarySizedFractional = sized $ \n -> do
  below <- chooseInteger (1, 9999999999999)
  above <- chooseInteger (negate (toInteger n) * below, toInteger n * below)
  return (fromInteger above / fromInteger below)

-- The number of its bits grows with the size, and reaches that of the type at 80.
arbitrarySizedBoundedIntegral :: (Bounded a, Integral a) => Gen a
arbitrarySizedBoundedIntegral = sized (within minBound maxBound)
  where
    within !low !high !n =
      let !bits = until (\k -> 2 ^ k > toInteger high) (+ 8) 40
          !reach = 2 ^ (min 80 n * bits `div` 80)
      in (`asTypeOf` high) . fromInteger <$> choose (max (toInteger (low `asTypeOf` high)) (negate reach), min (toInteger high) reach)

arbitraryBoundedIntegral :: (Bounded a, Integral a) => Gen a
arbitraryBoundedIntegral = chooseBoundedIntegral (minBound, maxBound)

arbitraryBoundedRandom :: (Bounded a, Random a) => Gen a
arbitraryBoundedRandom = choose (minBound, maxBound)

arbitraryBoundedEnum :: (Bounded a, Enum a) => Gen a
arbitraryBoundedEnum = chooseEnum (minBound, maxBound)

arbitraryASCIIChar :: Gen Char
arbitraryASCIIChar = MkGen (\r _ -> chr (bitsOf r `mod` 128))

-- From the planes that are in use, and no surrogate.
arbitraryUnicodeChar :: Gen Char
arbitraryUnicodeChar = chr <$> oneof [chooseInt (0, 0xd7ff), chooseInt (0x10000, 0x2a6d6), chooseInt (0xf0000, 0x10fffd)]

arbitraryPrintableChar :: Gen Char
arbitraryPrintableChar = arbitrary `suchThat` isPrint

-- Shrinking

shrinkNothing :: a -> [a]
shrinkNothing _ = []

shrink1 :: (Arbitrary1 f, Arbitrary a) => f a -> [f a]
shrink1 x = liftShrink shrink x

shrink2 :: (Arbitrary2 f, Arbitrary a, Arbitrary b) => f a b -> [f a b]
shrink2 x = liftShrink2 shrink shrink x

shrinkMap :: Arbitrary a => (a -> b) -> (b -> a) -> b -> [b]
shrinkMap to from y = shrinkMapBy to from shrink y

shrinkMapBy :: (a -> b) -> (b -> a) -> (a -> [a]) -> b -> [b]
shrinkMapBy to from smaller y = map to (smaller (from y))

-- Without all of it, without a half, a quarter and so on, and then with one element shrunk.
shrinkList :: (a -> [a]) -> [a] -> [[a]]
shrinkList smaller xs = [take i xs ++ drop (i + k) xs | k <- halvings count, i <- [0, k .. count - k]] ++ inside xs
  where
    count = length xs
    inside [] = []
    inside (y : ys) = map (: ys) (smaller y) ++ map (y :) (inside ys)

halvings :: Integral a => a -> [a]
halvings !n = if n == 0 then [] else n : halvings (n `quot` 2)

shrinkIntegral :: Integral a => a -> [a]
shrinkIntegral !x = [negate x | x < 0, negate x > x] ++ map (x -) (halvings x)

shrinkRealFrac :: RealFrac a => a -> [a]
shrinkRealFrac !x
  | x /= x || x /= 0 && x + x == x = map fromInteger (0 : take 10 (scanl (*) 1 (replicate 10 2)))
  | x < 0 = negate x : map negate (shrinkRealFrac (negate x))
  | otherwise = nub (filter (\y -> y >= 0 && y < x) (map fromRational (wholes ++ map (% below) (shrink above))))
  where
    (above, below) = (numerator (toRational x), denominator (toRational x))
    wholes = map fromInteger (shrink (truncate x) ++ [truncate x])

-- With no decimal place, then with one, and so on up to five.
shrinkDecimal :: RealFrac a => a -> [a]
shrinkDecimal !x
  | x /= x || x /= 0 && x + x == x = shrinkRealFrac x
  | x < 0 = negate x : map negate (shrinkDecimal (negate x))
  | otherwise = [y | unit <- units, n <- near (round (toRational x * fromInteger unit)), let y = fromRational (n % unit), y < x]
  where
    units = 1 : [10 * unit | unit <- [1, 10, 100, 1000, 10000], denominator (toRational x * fromInteger unit) > 1]
    near n = n : shrink n

-- Instances

instance Arbitrary () where arbitrary = return ()
instance Arbitrary Bool where arbitrary = MkGen (\r _ -> odd (bitsOf r)); shrink b = [False | b]
instance Arbitrary Int where arbitrary = arbitrarySizedIntegral; shrink = shrinkIntegral
instance Arbitrary Integer where arbitrary = arbitrarySizedIntegral; shrink = shrinkIntegral
instance Arbitrary Double where arbitrary = arbitrarySizedFractional; shrink = shrinkDecimal
instance Arbitrary Float where arbitrary = arbitrarySizedFractional; shrink = shrinkDecimal
instance Arbitrary Word where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Int8 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Int16 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Int32 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Int64 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Word8 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Word16 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Word32 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral
instance Arbitrary Word64 where arbitrary = arbitrarySizedBoundedIntegral; shrink = shrinkIntegral

instance Arbitrary Ordering where
  arbitrary = arbitraryBoundedEnum
  shrink order = takeWhile (/= order) [EQ, LT, GT]

instance Arbitrary Char where
  arbitrary = MkGen (\r n -> unGen (if bitsOf r `mod` 4 == 0 then arbitraryUnicodeChar else arbitraryASCIIChar) (branch r 0) n)
  shrink c = filter (\d -> rank d < rank c) (nub ("abc" ++ [toLower c | isUpper c] ++ "ABC123 \n"))
    where rank d = (map (\is -> not (is d)) [isLower, isUpper, isDigit, (== ' '), isSpace], d)

instance Integral a => Arbitrary (Ratio a) where arbitrary = arbitrarySizedFractional; shrink = shrinkRealFrac

instance Arbitrary a => Arbitrary (Complex a) where
  arbitrary = applyArbitrary2 (:+)
  shrink (x :+ y) = map (uncurry (:+)) (shrink (x, y))

instance Arbitrary1 [] where liftArbitrary = listOf; liftShrink = shrinkList

instance Arbitrary1 Maybe where
  liftArbitrary g = frequency [(1, return Nothing), (3, Just <$> g)]
  liftShrink smaller m = concat [Nothing : map Just (smaller x) | Just x <- [m]]

instance Arbitrary2 Either where
  liftArbitrary2 left right = oneof [Left <$> left, Right <$> right]
  liftShrink2 left right e = either (map Left . left) (map Right . right) e

instance Arbitrary2 (,) where
  liftArbitrary2 first second = (,) <$> first <*> second
  liftShrink2 first second (x, y) = [(a, y) | a <- first x] ++ [(x, b) | b <- second y]

instance Arbitrary a => Arbitrary [a] where arbitrary = arbitrary1; shrink = shrink1
instance Arbitrary a => Arbitrary (Maybe a) where arbitrary = arbitrary1; shrink = shrink1
instance (Arbitrary a, Arbitrary b) => Arbitrary (Either a b) where arbitrary = arbitrary2; shrink = shrink2
instance (Arbitrary a, Arbitrary b) => Arbitrary (a, b) where arbitrary = arbitrary2; shrink = shrink2

instance (Arbitrary a, Arbitrary b, Arbitrary c) => Arbitrary (a, b, c) where
  arbitrary = (\(a, (b, c)) -> (a, b, c)) <$> arbitrary
  shrink (a, b, c) = map (\(a, (b, c)) -> (a, b, c)) (shrink (a, (b, c)))

instance (Arbitrary a, Arbitrary b, Arbitrary c, Arbitrary d) => Arbitrary (a, b, c, d) where
  arbitrary = (\(a, (b, c, d)) -> (a, b, c, d)) <$> arbitrary
  shrink (a, b, c, d) = map (\(a, (b, c, d)) -> (a, b, c, d)) (shrink (a, (b, c, d)))

instance (Arbitrary a, Arbitrary b, Arbitrary c, Arbitrary d, Arbitrary e) => Arbitrary (a, b, c, d, e) where
  arbitrary = (\(a, (b, c, d, e)) -> (a, b, c, d, e)) <$> arbitrary
  shrink (a, b, c, d, e) = map (\(a, (b, c, d, e)) -> (a, b, c, d, e)) (shrink (a, (b, c, d, e)))

instance (Arbitrary a, Arbitrary b, Arbitrary c, Arbitrary d, Arbitrary e, Arbitrary f) => Arbitrary (a, b, c, d, e, f) where
  arbitrary = (\(a, (b, c, d, e, f)) -> (a, b, c, d, e, f)) <$> arbitrary
  shrink (a, b, c, d, e, f) = map (\(a, (b, c, d, e, f)) -> (a, b, c, d, e, f)) (shrink (a, (b, c, d, e, f)))

instance (Arbitrary a, Arbitrary b, Arbitrary c, Arbitrary d, Arbitrary e, Arbitrary f, Arbitrary g) => Arbitrary (a, b, c, d, e, f, g) where
  arbitrary = (\(a, (b, c, d, e, f, g)) -> (a, b, c, d, e, f, g)) <$> arbitrary
  shrink (a, b, c, d, e, f, g) = map (\(a, (b, c, d, e, f, g)) -> (a, b, c, d, e, f, g)) (shrink (a, (b, c, d, e, f, g)))

instance (Ord a, Arbitrary a) => Arbitrary (Set.Set a) where
  arbitrary = Set.fromList <$> arbitrary
  shrink = shrinkMap Set.fromList Set.toList

instance (Ord k, Arbitrary k, Arbitrary a) => Arbitrary (Map.Map k a) where
  arbitrary = Map.fromList <$> arbitrary
  shrink = shrinkMap Map.fromList Map.toList

instance Arbitrary a => Arbitrary (Tree a) where
  arbitrary = arbitrarySizedNatural >>= tree
    where
      tree below = Node <$> arbitrary <*> forest below
      forest 0 = return []
      forest count = chooseInt (1, count) >>= \first -> (:) <$> tree (first - 1) <*> forest (count - first)
  shrink (Node x ts) = ts ++ map (uncurry Node) (shrink (x, ts))

instance Arbitrary a => Arbitrary (Identity a) where arbitrary = Identity <$> arbitrary; shrink = shrinkMap Identity runIdentity
instance Arbitrary a => Arbitrary (Sum a) where arbitrary = Sum <$> arbitrary; shrink = shrinkMap Sum getSum
instance Arbitrary a => Arbitrary (Product a) where arbitrary = Product <$> arbitrary; shrink = shrinkMap Product getProduct
instance Arbitrary a => Arbitrary (Dual a) where arbitrary = Dual <$> arbitrary; shrink = shrinkMap Dual getDual
instance Arbitrary a => Arbitrary (First a) where arbitrary = First <$> arbitrary; shrink = shrinkMap First getFirst
instance Arbitrary a => Arbitrary (Last a) where arbitrary = Last <$> arbitrary; shrink = shrinkMap Last getLast
instance Arbitrary a => Arbitrary (ZipList a) where arbitrary = ZipList <$> arbitrary; shrink = shrinkMap ZipList getZipList
instance Arbitrary a => Arbitrary (Const a b) where arbitrary = Const <$> arbitrary; shrink = shrinkMap Const getConst
instance Arbitrary All where arbitrary = All <$> arbitrary; shrink = shrinkMap All getAll
instance Arbitrary Any where arbitrary = Any <$> arbitrary; shrink = shrinkMap Any getAny

-- Functions: an argument changes the seed from which the result is drawn.

class CoArbitrary a where
  coarbitrary :: a -> Gen b -> Gen b

instance (CoArbitrary a, Arbitrary b) => Arbitrary (a -> b) where
  arbitrary = MkGen (\r n x -> unGen (coarbitrary x arbitrary) r n)

instance (CoArbitrary a, Arbitrary a) => Arbitrary (Endo a) where arbitrary = Endo <$> arbitrary

coarbitraryIntegral :: Integral a => a -> Gen b -> Gen b
coarbitraryIntegral n = variant n

coarbitraryEnum :: Enum a => a -> Gen b -> Gen b
coarbitraryEnum x = variant (fromEnum x)

coarbitraryShow :: Show a => a -> Gen b -> Gen b
coarbitraryShow x = coarbitrary (show x)

coarbitraryReal :: Real a => a -> Gen b -> Gen b
coarbitraryReal x = coarbitrary (toRational x)

(><) :: (Gen a -> Gen a) -> (Gen a -> Gen a) -> Gen a -> Gen a
(><) f g = f . g

instance CoArbitrary () where coarbitrary _ = id
instance CoArbitrary Bool where coarbitrary = coarbitraryEnum
instance CoArbitrary Ordering where coarbitrary = coarbitraryEnum
instance CoArbitrary Char where coarbitrary = coarbitraryEnum
instance CoArbitrary Int where coarbitrary = coarbitraryIntegral
instance CoArbitrary Integer where coarbitrary = coarbitraryIntegral
instance CoArbitrary Word where coarbitrary = coarbitraryIntegral
instance CoArbitrary Int8 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Int16 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Int32 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Int64 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Word8 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Word16 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Word32 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Word64 where coarbitrary = coarbitraryIntegral
instance CoArbitrary Double where coarbitrary = coarbitraryReal
instance CoArbitrary Float where coarbitrary = coarbitraryReal
instance Integral a => CoArbitrary (Ratio a) where coarbitrary r = variant (numerator r) . variant (denominator r)
instance CoArbitrary a => CoArbitrary (Maybe a) where coarbitrary m = coarbitrary (toList m)
instance CoArbitrary a => CoArbitrary (Set.Set a) where coarbitrary s = coarbitrary (toList s)
instance (CoArbitrary k, CoArbitrary a) => CoArbitrary (Map.Map k a) where coarbitrary m = coarbitrary (Map.toList m)
instance (CoArbitrary a, CoArbitrary b) => CoArbitrary (a, b) where coarbitrary (a, b) = coarbitrary a . coarbitrary b

instance CoArbitrary a => CoArbitrary [a] where
  coarbitrary xs g = foldr (\x -> coarbitrary (True, x)) (coarbitrary False g) xs

instance (CoArbitrary a, CoArbitrary b) => CoArbitrary (Either a b) where
  coarbitrary e = either (\a -> coarbitrary (False, a)) (\b -> coarbitrary (True, b)) e

instance (CoArbitrary a, CoArbitrary b, CoArbitrary c) => CoArbitrary (a, b, c) where
  coarbitrary (a, b, c) = coarbitrary (a, (b, c))

instance (CoArbitrary a, CoArbitrary b, CoArbitrary c, CoArbitrary d) => CoArbitrary (a, b, c, d) where
  coarbitrary (a, b, c, d) = coarbitrary (a, (b, c, d))

instance (Arbitrary a, CoArbitrary b) => CoArbitrary (a -> b) where
  coarbitrary f g = arbitrary >>= \xs -> coarbitrary (map f xs) g
