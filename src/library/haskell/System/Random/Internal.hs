-- The classes of System.Random, and how bits become values in a range. Each way gives the numbers of random 1.2.1.
module System.Random.Internal (module System.Random.Internal) where

import Base
import Data.Bits
import Data.Int
import Data.Word

foreign import prim "Generator" primGenerator :: Integer -> IO Integer

-- A positive number becomes the state of the global generator, 0 asks for that, and -1 for a number from the seed.
askMachine :: Integer -> IO Integer
askMachine n = primCall primGenerator n

freshSeed :: IO Int
freshSeed = fromInteger <$> askMachine (-1)

class RandomGen g where
  next :: g -> (Int, g)
  genWord8 :: g -> (Word8, g)
  genWord16 :: g -> (Word16, g)
  genWord32 :: g -> (Word32, g)
  genWord64 :: g -> (Word64, g)
  genWord32R :: Word32 -> g -> (Word32, g)
  genWord64R :: Word64 -> g -> (Word64, g)
  genRange :: g -> (Int, Int)
  split :: g -> (g, g)
  -- A number from 0 to a limit of at most 64 bits.
  primUpTo :: Integer -> g -> (Integer, g)
  next g = uniformR (genRange g) g
  genWord8 = ofWord32
  genWord16 = ofWord32
  genWord32 g = digitsOfNext 1 0 g
  genWord64 g | (low, h) <- ofWord32 g = drawn (\high -> shiftL high 32 .|. low) (ofWord32 h)
  genWord32R limit g = uniformR (0, limit) g
  genWord64R limit g = uniformR (0, limit) g
  genRange _ = (minBound, maxBound)
  primUpTo limit g = masked (filled limit) limit g

class Uniform a where
  primUniform :: RandomGen g => g -> (a, g)

class UniformRange a where
  primUniformR :: RandomGen g => (a, a) -> g -> (a, g)

{-# STREAM randomRs randoms #-}
class Random a where
  randomR :: RandomGen g => (a, a) -> g -> (a, g)
  random :: RandomGen g => g -> (a, g)
  randomRs :: RandomGen g => (a, a) -> g -> [a]
  randoms :: RandomGen g => g -> [a]
  randomRs range g = case randomR range g of (x, h) -> x : randomRs range h
  randoms g = case random g of (x, h) -> x : randoms h

uniform :: (RandomGen g, Uniform a) => g -> (a, g)
uniform g = primUniform g

uniformR :: (RandomGen g, UniformRange a) => (a, a) -> g -> (a, g)
uniformR range g = primUniformR range g

drawn :: (a -> b) -> (a, g) -> (b, g)
drawn f (x, !g) = let !y = f x in (y, g)

ofWord32 :: (RandomGen g, Num a) => g -> (a, g)
ofWord32 g = drawn fromIntegral (genWord32 g)

ofWord64 :: (RandomGen g, Num a) => g -> (a, g)
ofWord64 g = drawn fromIntegral (genWord64 g)

-- Takes the numbers of next as digits, until they span a thousand times as much as is needed.
digitsOfNext :: RandomGen g => Integer -> Integer -> g -> (Word32, g)
digitsOfNext !reach !n g
  | reach >= 1000 * bit 32 || base < 2 = (fromInteger n, g)
  | (digit, h) <- next g = digitsOfNext (reach * base) (n * base + toInteger digit - toInteger low) h
  where
    (low, high) = genRange g
    base = toInteger high - toInteger low + 1

-- With all bits set below its highest.
filled :: Integer -> Integer
filled !n
  | n > 255 = 256 * filled (n `quot` 256) + 255
  | n > 15 = 16 * filled (n `quot` 16) + 15
  | otherwise = if n > 7 then 15 else if n > 3 then 7 else if n > 1 then 3 else n

masked :: RandomGen g => Integer -> Integer -> g -> (Integer, g)
masked !mask !limit g
  | (n, h) <- drawn (.&. mask) (ofWord64 g) = if n <= limit then (n, h) else masked mask limit h

-- Lemire's way: the high part of a product, unless its low part is among the few that would be unfair.
scaledUpTo :: Int -> (g -> (Integer, g)) -> Integer -> g -> (Integer, g)
scaledUpTo !bits draw !limit g
  | (n, h) <- drawn (* (limit + 1)) (draw g) =
      if n `mod` bit bits < bit bits `mod` (limit + 1) then scaledUpTo bits draw limit h else (shiftR n bits, h)

scaledUpTo32 :: RandomGen g => Integer -> g -> (Integer, g)
scaledUpTo32 limit g = scaledUpTo 32 ofWord32 limit g

upTo :: RandomGen g => Integer -> g -> (Integer, g)
upTo !limit g
  | limit == 0 = (0, g)
  | limit < 18446744073709551616 = primUpTo limit g
  | otherwise = scaledUpTo (64 * count) (joined count 0) limit g
  where
    count = until (\words -> shiftR (limit + 1) (64 * words) == 0) (+ 1) 1
    joined 0 n h = (n, h)
    joined words !n h | (low, i) <- ofWord64 h = joined (words - 1 :: Int) (shiftL n 64 + low) i

between :: Integral a => (Integer -> g -> (Integer, g)) -> (a, a) -> g -> (a, g)
between draw (!a, !b) g = drawn (\n -> fromInteger (toInteger (min a b) + n)) (draw (abs (toInteger b - toInteger a)) g)

-- From 0 to 1, both included.
unitDouble :: RandomGen g => g -> (Double, g)
unitDouble g = drawn (/ 18446744073709551615) (ofWord64 g)

unitFloat :: RandomGen g => g -> (Float, g)
unitFloat g = drawn (/ 4294967295) (ofWord32 g)

blended :: RealFloat a => (g -> (a, g)) -> (a, a) -> g -> (a, g)
blended draw (!a, !b) g
  | a == b = (a, g)
  | isInfinite a || isInfinite b = (a + b, g)
  | otherwise = drawn (\x -> x * a + (1 - x) * b) (draw g)

instance Uniform Bool where primUniform g = drawn odd (genWord32 g)
instance Uniform Char where primUniform g = uniformR (minBound, maxBound) g
instance (Uniform a, Uniform b) => Uniform (a, b) where primUniform = paired uniform uniform
instance (Uniform a, Uniform b, Uniform c) => Uniform (a, b, c) where primUniform = tripled uniform uniform uniform

instance UniformRange Bool where primUniformR (a, b) g = if a == b then (a, g) else uniform g
instance UniformRange Char where primUniformR (a, b) g = drawn chr (between scaledUpTo32 (ord a, ord b) g)
instance UniformRange Double where primUniformR = blended unitDouble
instance UniformRange Float where primUniformR = blended unitFloat

instance Random Integer where randomR r g = uniformR r g; random g = drawn (toInteger :: Int -> Integer) (uniform g)
instance Random Double where randomR r g = uniformR r g; random g = drawn (1 -) (unitDouble g)
instance Random Float where randomR r g = uniformR r g; random g = drawn (1 -) (unitFloat g)

instance (Random a, Random b) => Random (a, b) where
  randomR ((a, b), (x, y)) = paired (randomR (a, x)) (randomR (b, y))
  random = paired random random

instance (Random a, Random b, Random c) => Random (a, b, c) where
  randomR ((a, b, c), (x, y, z)) = tripled (randomR (a, x)) (randomR (b, y)) (randomR (c, z))
  random = tripled random random random

paired :: (g -> (a, g)) -> (g -> (b, g)) -> g -> ((a, b), g)
paired first second g | (x, h) <- first g = drawn (\y -> (x, y)) (second h)

tripled :: (g -> (a, g)) -> (g -> (b, g)) -> (g -> (c, g)) -> g -> ((a, b, c), g)
tripled first second third g = drawn (\((x, y), z) -> (x, y, z)) (paired (paired first second) third g)

instance Uniform Int where primUniform = ofWord64
instance Uniform Word where primUniform = ofWord64
instance Uniform Int8 where primUniform = ofWord32
instance Uniform Int16 where primUniform = ofWord32
instance Uniform Int32 where primUniform = ofWord32
instance Uniform Int64 where primUniform = ofWord64
instance Uniform Word8 where primUniform = ofWord32
instance Uniform Word16 where primUniform = ofWord32
instance Uniform Word32 where primUniform = ofWord32
instance Uniform Word64 where primUniform = ofWord64

instance UniformRange Integer where primUniformR = between upTo
instance UniformRange Int where primUniformR = between upTo
instance UniformRange Word where primUniformR = between upTo
instance UniformRange Int8 where primUniformR = between upTo
instance UniformRange Int16 where primUniformR = between upTo
instance UniformRange Int32 where primUniformR = between upTo
instance UniformRange Int64 where primUniformR = between upTo
instance UniformRange Word8 where primUniformR = between scaledUpTo32
instance UniformRange Word16 where primUniformR = between scaledUpTo32
instance UniformRange Word32 where primUniformR = between scaledUpTo32
instance UniformRange Word64 where primUniformR = between upTo

instance Random Bool where randomR r g = uniformR r g; random g = uniform g
instance Random Char where randomR r g = uniformR r g; random g = uniform g
instance Random Int where randomR r g = uniformR r g; random g = uniform g
instance Random Word where randomR r g = uniformR r g; random g = uniform g
instance Random Int8 where randomR r g = uniformR r g; random g = uniform g
instance Random Int16 where randomR r g = uniformR r g; random g = uniform g
instance Random Int32 where randomR r g = uniformR r g; random g = uniform g
instance Random Int64 where randomR r g = uniformR r g; random g = uniform g
instance Random Word8 where randomR r g = uniformR r g; random g = uniform g
instance Random Word16 where randomR r g = uniformR r g; random g = uniform g
instance Random Word32 where randomR r g = uniformR r g; random g = uniform g
instance Random Word64 where randomR r g = uniformR r g; random g = uniform g
