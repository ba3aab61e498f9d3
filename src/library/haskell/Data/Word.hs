module Data.Word
  ( Word, Word8, Word16, Word32, Word64
  , byteSwap16, byteSwap32, byteSwap64, bitReverse8, bitReverse16, bitReverse32, bitReverse64
  ) where

import Base
import Data.Ix

{-# MADE_BY fromInteger #-}
data Word8 = PrimWord8 !Integer deriving (Eq, Ord)

instance Bounded Word8 where minBound = PrimWord8 0; maxBound = PrimWord8 255
instance Num Word8 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimWord8 (n `mod` 256)
instance Real Word8 where toRational = fromIntegral
instance Integral Word8 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimWord8 n) = n
instance Enum Word8 where
  succ n = sizedSucc "Word8" n; pred n = sizedPred "Word8" n
  toEnum n = sizedToEnum "Word8" n; fromEnum n = sizedFromEnum "Word8" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Word8 where showsPrec m n = sizedShowsPrec m n
instance Read Word8 where readsPrec m n = sizedReadsPrec m n
instance Ix Word8 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n

{-# MADE_BY fromInteger #-}
data Word16 = PrimWord16 !Integer deriving (Eq, Ord)

instance Bounded Word16 where minBound = PrimWord16 0; maxBound = PrimWord16 65535
instance Num Word16 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimWord16 (n `mod` 65536)
instance Real Word16 where toRational = fromIntegral
instance Integral Word16 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimWord16 n) = n
instance Enum Word16 where
  succ n = sizedSucc "Word16" n; pred n = sizedPred "Word16" n
  toEnum n = sizedToEnum "Word16" n; fromEnum n = sizedFromEnum "Word16" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Word16 where showsPrec m n = sizedShowsPrec m n
instance Read Word16 where readsPrec m n = sizedReadsPrec m n
instance Ix Word16 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n

{-# MADE_BY fromInteger #-}
data Word32 = PrimWord32 !Integer deriving (Eq, Ord)

instance Bounded Word32 where minBound = PrimWord32 0; maxBound = PrimWord32 4294967295
instance Num Word32 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimWord32 (n `mod` 4294967296)
instance Real Word32 where toRational = fromIntegral
instance Integral Word32 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimWord32 n) = n
instance Enum Word32 where
  succ n = sizedSucc "Word32" n; pred n = sizedPred "Word32" n
  toEnum n = sizedToEnum "Word32" n; fromEnum n = sizedFromEnum "Word32" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Word32 where showsPrec m n = sizedShowsPrec m n
instance Read Word32 where readsPrec m n = sizedReadsPrec m n
instance Ix Word32 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n

{-# MADE_BY fromInteger #-}
data Word64 = PrimWord64 !Integer deriving (Eq, Ord)

instance Bounded Word64 where minBound = PrimWord64 0; maxBound = PrimWord64 18446744073709551615
instance Num Word64 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimWord64 (n `mod` 18446744073709551616)
instance Real Word64 where toRational = fromIntegral
instance Integral Word64 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimWord64 n) = n
instance Enum Word64 where
  succ n = sizedSucc "Word64" n; pred n = sizedPred "Word64" n
  toEnum n = sizedToEnum "Word64" n; fromEnum n = sizedFromEnum "Word64" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Word64 where showsPrec m n = sizedShowsPrec m n
instance Read Word64 where readsPrec m n = sizedReadsPrec m n
instance Ix Word64 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n

-- With its digits in this base in the opposite order.
mirrored :: Integral a => Integer -> Int -> a -> a
mirrored base count w = fromInteger (foldl (\n d -> n * base + d `mod` base) 0 digits)
  where digits = scanl div (toInteger w) (replicate (count - 1) base)

byteSwap16 :: Word16 -> Word16
byteSwap16 w = mirrored 256 2 w

byteSwap32 :: Word32 -> Word32
byteSwap32 w = mirrored 256 4 w

byteSwap64 :: Word64 -> Word64
byteSwap64 w = mirrored 256 8 w

bitReverse8 :: Word8 -> Word8
bitReverse8 w = mirrored 2 8 w

bitReverse16 :: Word16 -> Word16
bitReverse16 w = mirrored 2 16 w

bitReverse32 :: Word32 -> Word32
bitReverse32 w = mirrored 2 32 w

bitReverse64 :: Word64 -> Word64
bitReverse64 w = mirrored 2 64 w
