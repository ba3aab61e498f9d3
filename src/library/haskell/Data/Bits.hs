module Data.Bits
  ( Bits ( (.&.), (.|.), xor, complement, shift, rotate, zeroBits, bit, setBit, clearBit, complementBit, testBit
         , bitSizeMaybe, bitSize, isSigned, shiftL, unsafeShiftL, shiftR, unsafeShiftR, rotateL, rotateR, popCount )
  , FiniteBits (finiteBitSize, countLeadingZeros, countTrailingZeros)
  , bitDefault, testBitDefault, popCountDefault, toIntegralSized, (.^.), (.<<.), (.>>.), oneBits
  ) where

import Base
import Data.Int
import Data.Word

infixl 8 `shift`, `rotate`, `shiftL`, `shiftR`, `rotateL`, `rotateR`, `unsafeShiftL`, `unsafeShiftR`, .<<., .>>.
infixl 7 .&.
infixl 6 `xor`, .^.
infixl 5 .|.

foreign import prim "BitAnd" primBitAnd :: a -> a -> a
foreign import prim "BitOr" primBitOr :: a -> a -> a
foreign import prim "BitXor" primBitXor :: a -> a -> a
foreign import prim "Shift" primShift :: Integer -> Int -> Integer

class Eq a => Bits a where
  (.&.), (.|.), xor :: a -> a -> a
  complement :: a -> a
  shift, rotate, setBit, clearBit, complementBit :: a -> Int -> a
  shiftL, shiftR, unsafeShiftL, unsafeShiftR, rotateL, rotateR :: a -> Int -> a
  zeroBits :: a
  bit :: Int -> a
  testBit :: a -> Int -> Bool
  bitSizeMaybe :: a -> Maybe Int
  bitSize, popCount :: a -> Int
  isSigned :: a -> Bool
  shift x n = if n < 0 then shiftR x (negate n) else shiftL x n
  shiftL x !n = if n < 0 then error "arithmetic overflow" else shift x n
  shiftR x !n = if n < 0 then error "arithmetic overflow" else shift x (negate n)
  unsafeShiftL x n = shiftL x n
  unsafeShiftR x n = shiftR x n
  rotate x n = if n < 0 then rotateR x (negate n) else rotateL x n
  rotateL x n = rotate x n
  rotateR x n = rotate x (negate n)
  zeroBits = clearBit (bit 0) 0
  setBit x n = x .|. bit n
  clearBit x n = x .&. complement (bit n)
  complementBit x n = x `xor` bit n
  bitSize x = case bitSizeMaybe x of { Just size -> size; Nothing -> error "bitSize is undefined" }

class Bits a => FiniteBits a where
  finiteBitSize, countLeadingZeros, countTrailingZeros :: a -> Int
  countLeadingZeros x = length (takeWhile (not . testBit x) (reverse [0 .. finiteBitSize x - 1]))
  countTrailingZeros x = length (takeWhile (not . testBit x) [0 .. finiteBitSize x - 1])

(.^.) :: Bits a => a -> a -> a
(.^.) = xor

(.<<.) :: Bits a => a -> Int -> a
(.<<.) = shiftL

(.>>.) :: Bits a => a -> Int -> a
(.>>.) = shiftR

oneBits :: FiniteBits a => a
oneBits = complement zeroBits

bitDefault :: (Bits a, Num a) => Int -> a
bitDefault n = shiftL 1 n

testBitDefault :: (Bits a, Num a) => a -> Int -> Bool
testBitDefault x n = x .&. bit n /= 0

popCountDefault :: (Bits a, Num a) => a -> Int
popCountDefault x = countOnes 0 x

{-# LAW countOnes n x = n + popCount x #-}
countOnes :: (Bits a, Num a) => Int -> a -> Int
countOnes !n !x = if x == 0 then n else countOnes (n + 1) (x .&. (x - 1))

toIntegralSized :: (Integral a, Integral b, Bits a, Bits b) => a -> Maybe b
toIntegralSized x = if toInteger y == toInteger x then Just y else Nothing
  where y = fromIntegral x

instance Bits Bool where
  (.&.) = (&&); (.|.) = (||); xor = (/=); complement = not
  shift x n = x && n == 0
  rotate x _ = x
  bit n = n == 0
  testBit x n = x && n == 0
  bitSizeMaybe _ = Just 1
  isSigned _ = False
  popCount = fromEnum
instance FiniteBits Bool where finiteBitSize _ = 1

instance Bits Integer where
  (.&.) = primBitAnd; (.|.) = primBitOr; xor = primBitXor; complement n = flipped n; shift = primShift; rotate = primShift
  bit n = bitDefault n
  testBit x n = odd (shiftR x n)
  bitSizeMaybe _ = Nothing
  isSigned _ = True
  popCount !x = if x < 0 then negate (countOnes 0 (negate x)) else countOnes 0 x

-- A number of a fixed size has the bits of its Integer, as far as they fit.

flipped :: Num a => a -> a
flipped x = -1 - x

sizedAnd :: Integral a => a -> a -> a
sizedAnd x y = fromInteger (toInteger x .&. toInteger y)

sizedOr :: Integral a => a -> a -> a
sizedOr x y = fromInteger (toInteger x .|. toInteger y)

sizedXor :: Integral a => a -> a -> a
sizedXor x y = fromInteger (toInteger x `xor` toInteger y)

sizedShift :: Integral a => a -> Int -> a
sizedShift x n = fromInteger (shift (toInteger x) (min n 64))

sizedRotate :: (Integral a, FiniteBits a) => a -> Int -> a
sizedRotate !x n = fromInteger (shift bits by .|. shift bits (by - finiteBitSize x))
  where
    by = n `mod` finiteBitSize x
    bits = toInteger x `mod` bit (finiteBitSize x)

sizedSize :: FiniteBits a => a -> Maybe Int
sizedSize x = Just (finiteBitSize x)

instance FiniteBits Int where finiteBitSize _ = 64
instance Bits Int where
  (.&.) = primBitAnd; (.|.) = primBitOr; xor = primBitXor; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = True

instance FiniteBits Word where finiteBitSize _ = 64
instance Bits Word where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = False

instance FiniteBits Int8 where finiteBitSize _ = 8
instance Bits Int8 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = True

instance FiniteBits Int16 where finiteBitSize _ = 16
instance Bits Int16 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = True

instance FiniteBits Int32 where finiteBitSize _ = 32
instance Bits Int32 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = True

instance FiniteBits Int64 where finiteBitSize _ = 64
instance Bits Int64 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = True

instance FiniteBits Word8 where finiteBitSize _ = 8
instance Bits Word8 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = False

instance FiniteBits Word16 where finiteBitSize _ = 16
instance Bits Word16 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = False

instance FiniteBits Word32 where finiteBitSize _ = 32
instance Bits Word32 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = False

instance FiniteBits Word64 where finiteBitSize _ = 64
instance Bits Word64 where
  m .&. n = sizedAnd m n; m .|. n = sizedOr m n; xor m n = sizedXor m n; complement n = flipped n
  shift m n = sizedShift m n; rotate m n = sizedRotate m n
  bit n = bitDefault n; testBit m n = testBitDefault m n; popCount n = popCountDefault n
  bitSizeMaybe n = sizedSize n; isSigned _ = False
