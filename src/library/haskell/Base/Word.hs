-- Whole numbers of 64 bits without a sign. In a state, the constructor reads as fromInteger.

data Word = PrimFromInteger !Integer deriving (Eq, Ord)

instance Num Word where
  m + n = fromInteger (toInteger m + toInteger n)
  m - n = fromInteger (toInteger m - toInteger n)
  m * n = fromInteger (toInteger m * toInteger n)
  abs n = n
  signum n = min n 1
  fromInteger n = PrimFromInteger (n `mod` 18446744073709551616)

instance Real Word where
  toRational n = fromIntegral n

instance Integral Word where
  quotRem m n = case quotRem (toInteger m) (toInteger n) of
    (q, r) -> (fromInteger q, fromInteger r)
  divMod m n = quotRem m n
  toInteger (PrimFromInteger n) = n

instance Bounded Word where
  minBound = 0
  maxBound = 18446744073709551615

instance Enum Word where
  succ n
    | n == maxBound = error "Prelude.Enum.succ{Word}: tried to take `succ' of maxBound"
    | otherwise = n + 1
  pred 0 = error "Prelude.Enum.pred{Word}: tried to take `pred' of minBound"
  pred n = n - 1
  toEnum !n
    | n < 0 = error ("Enum.toEnum{Word}: tag (" ++ show n ++ ") is outside of bounds")
    | otherwise = fromIntegral n
  fromEnum !n
    | n > 9223372036854775807 = error ("Enum.fromEnum{Word}: value (" ++ show n ++ ") is outside of Int's bounds")
    | otherwise = fromIntegral n
  enumFrom m = [m .. maxBound]
  enumFromThen = enumFromThenBounded
  enumFromTo m end = map fromInteger [toInteger m .. toInteger end]
  enumFromThenTo m n end = map fromInteger [toInteger m, toInteger n .. toInteger end]

instance Show Word where
  showsPrec _ n = shows (toInteger n)

instance Read Word where
  readsPrec _ s = readParen False readsWhole s
