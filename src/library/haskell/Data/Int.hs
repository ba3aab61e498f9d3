module Data.Int (Int, Int8, Int16, Int32, Int64) where

import Base
import Data.Ix

{-# MADE_BY fromInteger #-}
data Int8 = PrimInt8 !Integer deriving (Eq, Ord)

instance Bounded Int8 where minBound = PrimInt8 (-128); maxBound = PrimInt8 127
instance Num Int8 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimInt8 ((n + 128) `mod` 256 - 128)
instance Real Int8 where toRational = fromIntegral
instance Integral Int8 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimInt8 n) = n
instance Enum Int8 where
  succ n = sizedSucc "Int8" n; pred n = sizedPred "Int8" n
  toEnum n = sizedToEnum "Int8" n; fromEnum n = sizedFromEnum "Int8" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Int8 where showsPrec m n = sizedShowsPrec m n
instance Read Int8 where readsPrec m n = sizedReadsPrec m n
instance Ix Int8 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n

{-# MADE_BY fromInteger #-}
data Int16 = PrimInt16 !Integer deriving (Eq, Ord)

instance Bounded Int16 where minBound = PrimInt16 (-32768); maxBound = PrimInt16 32767
instance Num Int16 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimInt16 ((n + 32768) `mod` 65536 - 32768)
instance Real Int16 where toRational = fromIntegral
instance Integral Int16 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimInt16 n) = n
instance Enum Int16 where
  succ n = sizedSucc "Int16" n; pred n = sizedPred "Int16" n
  toEnum n = sizedToEnum "Int16" n; fromEnum n = sizedFromEnum "Int16" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Int16 where showsPrec m n = sizedShowsPrec m n
instance Read Int16 where readsPrec m n = sizedReadsPrec m n
instance Ix Int16 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n

{-# MADE_BY fromInteger #-}
data Int32 = PrimInt32 !Integer deriving (Eq, Ord)

instance Bounded Int32 where minBound = PrimInt32 (-2147483648); maxBound = PrimInt32 2147483647
instance Num Int32 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimInt32 ((n + 2147483648) `mod` 4294967296 - 2147483648)
instance Real Int32 where toRational = fromIntegral
instance Integral Int32 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimInt32 n) = n
instance Enum Int32 where
  succ n = sizedSucc "Int32" n; pred n = sizedPred "Int32" n
  toEnum n = sizedToEnum "Int32" n; fromEnum n = sizedFromEnum "Int32" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Int32 where showsPrec m n = sizedShowsPrec m n
instance Read Int32 where readsPrec m n = sizedReadsPrec m n
instance Ix Int32 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n

{-# MADE_BY fromInteger #-}
data Int64 = PrimInt64 !Integer deriving (Eq, Ord)

instance Bounded Int64 where minBound = PrimInt64 (-9223372036854775808); maxBound = PrimInt64 9223372036854775807
instance Num Int64 where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimInt64 ((n + 9223372036854775808) `mod` 18446744073709551616 - 9223372036854775808)
instance Real Int64 where toRational = fromIntegral
instance Integral Int64 where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimInt64 n) = n
instance Enum Int64 where
  succ n = sizedSucc "Int64" n; pred n = sizedPred "Int64" n
  toEnum n = sizedToEnum "Int64" n; fromEnum n = sizedFromEnum "Int64" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n
instance Show Int64 where showsPrec m n = sizedShowsPrec m n
instance Read Int64 where readsPrec m n = sizedReadsPrec m n
instance Ix Int64 where range n = sizedRange n; index m n = sizedIndex m n; inRange m n = sizedInRange m n
