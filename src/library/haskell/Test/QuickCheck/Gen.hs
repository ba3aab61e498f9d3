module Test.QuickCheck.Gen
  ( Gen (MkGen, unGen), variant, sized, getSize, resize, scale, generate, sample, sample'
  , choose, chooseAny, chooseInt, chooseInteger, chooseBoundedIntegral, chooseEnum
  , suchThat, suchThatMap, suchThatMaybe, oneof, frequency, elements, growingElements, sublistOf, shuffle
  , listOf, listOf1, vectorOf, infiniteListOf
  ) where

import Base
import Data.List (sortOn)
import System.Random.Internal
import Test.Internal.Seeds

newtype Gen a = MkGen {unGen :: QCGen -> Int -> a}

instance Functor Gen where
  fmap f g = MkGen (\r n -> f (unGen g r n))

instance Applicative Gen where
  pure x = MkGen (\_ _ -> x)
  f <*> g = MkGen (\r n -> unGen f (branch r 0) n (unGen g (branch r 1) n))

instance Monad Gen where
  g >>= k = MkGen (\r n -> unGen (k (unGen g (branch r 0) n)) (branch r 1) n)

variant :: Integral n => n -> Gen a -> Gen a
variant k g = MkGen (\r n -> unGen g (branch (branch r 2) (fromIntegral k)) n)

sized :: (Int -> Gen a) -> Gen a
sized f = MkGen (\r n -> unGen (f n) r n)

getSize :: Gen Int
getSize = MkGen (\_ n -> n)

resize :: Int -> Gen a -> Gen a
resize n g
  | n < 0 = error "Test.QuickCheck.resize: negative size"
  | otherwise = MkGen (\r _ -> unGen g r n)

scale :: (Int -> Int) -> Gen a -> Gen a
scale f g = sized (\n -> resize (f n) g)

{-# EFFECT #-}
generate :: Gen a -> IO a
generate g = primCall (primInside (\h -> newQCGen >>= \r -> return (unGen h r 30)) generate) g

sample' :: Gen a -> IO [a]
sample' g = generate (mapM (`resize` g) [0, 2 .. 20])

sample :: Show a => Gen a -> IO ()
sample g = sample' g >>= mapM_ print

choose :: Random a => (a, a) -> Gen a
choose range = MkGen (\r _ -> fst (randomR range r))

chooseAny :: Random a => Gen a
chooseAny = MkGen (\r _ -> fst (random r))

chooseInt :: (Int, Int) -> Gen Int
chooseInt (low, high)
  | low <= high, count > 0, count < 1099511627776 = MkGen (\r _ -> low + bitsOf r `mod` count)
  | otherwise = choose (low, high)
  where count = high - low + 1

chooseInteger :: (Integer, Integer) -> Gen Integer
chooseInteger range = choose range

chooseBoundedIntegral :: (Bounded a, Integral a) => (a, a) -> Gen a
chooseBoundedIntegral (low, high) = fromInteger <$> choose (toInteger low, toInteger high)

chooseEnum :: Enum a => (a, a) -> Gen a
chooseEnum (low, high) = toEnum <$> chooseInt (fromEnum low, fromEnum high)

suchThat :: Gen a -> (a -> Bool) -> Gen a
suchThat g p = suchThatMaybe g p >>= \found -> case found of
  Just x -> return x
  Nothing -> scale (+ 1) (suchThat g p)

suchThatMap :: Gen a -> (a -> Maybe b) -> Gen b
suchThatMap g f = (\(Just y) -> y) <$> suchThat (f <$> g) (not . null)

-- It tries each size from the given one to twice that.
suchThatMaybe :: Gen a -> (a -> Bool) -> Gen (Maybe a)
suchThatMaybe g p = MkGen (\r n -> from r n (2 * n))
  where
    from r !n limit
      | n > limit = Nothing
      | x <- unGen g (branch r n) n = if p x then Just x else from r (n + 1) limit

oneof :: [Gen a] -> Gen a
oneof [] = error "QuickCheck.oneof used with empty list"
oneof gs = elements gs >>= id

frequency :: [(Int, Gen a)] -> Gen a
frequency weighted
  | null weighted = error "QuickCheck.frequency used with empty list"
  | any (\(weight, _) -> weight < 0) weighted = error "QuickCheck.frequency: negative weight"
  | whole == 0 = error "QuickCheck.frequency: all weights were zero"
  | otherwise = MkGen (\r n -> unGen (at (bitsOf r `mod` whole) weighted) (branch r 0) n)
  where
    whole = sum (map fst weighted)
    at !k ((weight, g) : more) = if k < weight then g else at (k - weight) more

elements :: [a] -> Gen a
elements [] = error "QuickCheck.elements used with empty list"
elements xs = let count = length xs in MkGen (\r _ -> xs !! (bitsOf r `mod` count))

growingElements :: [a] -> Gen a
growingElements [] = error "QuickCheck.growingElements used with empty list"
growingElements xs = sized (\n -> elements (take (max 1 (logarithm n * length xs `div` logarithm 100)) xs))
  where logarithm n = round (log (fromIntegral (max 1 n :: Int) :: Double)) + 1

sublistOf :: [a] -> Gen [a]
sublistOf xs = MkGen (\r _ -> [x | (i, x) <- zip [0 ..] xs, odd (bitsOf (branch r i))])

shuffle :: [a] -> Gen [a]
shuffle xs = MkGen (\r _ -> map snd (sortOn fst [(bitsOf (branch r i), x) | (i, x) <- zip [0 ..] xs]))

listOf :: Gen a -> Gen [a]
listOf g = MkGen (\r n -> drawnFrom g r n (bitsOf r `mod` (n + 1)))

listOf1 :: Gen a -> Gen [a]
listOf1 g = MkGen (\r n -> drawnFrom g r n (1 + bitsOf r `mod` max 1 n))

vectorOf :: Int -> Gen a -> Gen [a]
vectorOf count g = MkGen (\r n -> drawnFrom g r n count)

infiniteListOf :: Gen a -> Gen [a]
infiniteListOf g = vectorOf maxBound g

drawnFrom :: Gen a -> QCGen -> Int -> Int -> [a]
drawnFrom g !r !n !count
  | count > 0 = unGen g (branch r count) n : drawnFrom g r n (count - 1)
  | otherwise = []
