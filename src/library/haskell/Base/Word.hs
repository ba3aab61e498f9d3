-- Whole numbers of 64 bits without a sign. In a state, the constructor reads as fromInteger.

data Word = PrimFromInteger !Integer deriving (Eq, Ord)

instance Bounded Word where minBound = 0; maxBound = 18446744073709551615
instance Num Word where
  m + n = sizedPlus m n; m - n = sizedMinus m n; m * n = sizedTimes m n
  abs n = sizedAbs n; signum n = signOf n
  fromInteger n = PrimFromInteger (n `mod` 18446744073709551616)
instance Real Word where toRational = fromIntegral
instance Integral Word where
  quotRem m n = sizedQuotRem m n; divMod m n = sizedDivMod m n; mod m n = sizedMod m n; rem m n = sizedRem m n
  toInteger (PrimFromInteger n) = n
instance Show Word where showsPrec m n = sizedShowsPrec m n
instance Read Word where readsPrec m n = sizedReadsPrec m n

instance Enum Word where
  succ n
    | n == maxBound = error "Prelude.Enum.succ{Word}: tried to take `succ' of maxBound"
    | otherwise = n + 1
  pred 0 = error "Prelude.Enum.pred{Word}: tried to take `pred' of minBound"
  pred n = n - 1
  toEnum !n
    | n < 0 = error ("Enum.toEnum{Word}: tag (" ++ show n ++ ") is outside of bounds")
    | otherwise = fromIntegral n
  fromEnum n = sizedFromEnum "Word" n
  enumFrom n = sizedFrom n; enumFromThen m n = enumFromThenBounded m n
  enumFromTo m n = sizedFromTo m n; enumFromThenTo l m n = sizedFromThenTo l m n

-- Any whole number of a fixed size computes as an Integer, which its fromInteger wraps around.

sizedPlus :: Integral a => a -> a -> a
sizedPlus m n = fromInteger (toInteger m + toInteger n)

sizedMinus :: Integral a => a -> a -> a
sizedMinus m n = fromInteger (toInteger m - toInteger n)

sizedTimes :: Integral a => a -> a -> a
sizedTimes m n = fromInteger (toInteger m * toInteger n)

sizedAbs :: Integral a => a -> a
sizedAbs n = fromInteger (abs (toInteger n))

sizedMod :: Integral a => a -> a -> a
sizedMod m n = fromInteger (toInteger m `mod` toInteger n)

sizedRem :: Integral a => a -> a -> a
sizedRem m n = fromInteger (toInteger m `rem` toInteger n)

sizedQuotRem :: Integral a => a -> a -> (a, a)
sizedQuotRem m n = sizedParts (quotRem (toInteger m) (toInteger n))

sizedDivMod :: Integral a => a -> a -> (a, a)
sizedDivMod m n = sizedParts (divMod (toInteger m) (toInteger n))

sizedParts :: Integral a => (Integer, Integer) -> (a, a)
sizedParts (!q, r) = (if toInteger fitted == q then fitted else error "arithmetic overflow", fromInteger r)
  where fitted = fromInteger q

sizedSucc :: (Integral a, Bounded a) => String -> a -> a
sizedSucc name !n
  | n == maxBound = error ("Enum.succ{" ++ name ++ "}: tried to take `succ' of maxBound")
  | otherwise = n + 1

sizedPred :: (Integral a, Bounded a) => String -> a -> a
sizedPred name !n
  | n == minBound = error ("Enum.pred{" ++ name ++ "}: tried to take `pred' of minBound")
  | otherwise = n - 1

sizedToEnum :: (Integral a, Bounded a, Show a) => String -> Int -> a
sizedToEnum name !i
  | toInteger n == toInteger i = n
  | otherwise = error ("Enum.toEnum{" ++ name ++ "}: tag (" ++ show i ++ ") is outside of bounds " ++ show bounds)
  where
    n = fromIntegral i
    bounds = (minBound `asTypeOf` n, maxBound `asTypeOf` n)

sizedFromEnum :: (Integral a, Show a) => String -> a -> Int
sizedFromEnum name !n
  | toInteger n > 9223372036854775807 =
      error ("Enum.fromEnum{" ++ name ++ "}: value (" ++ show n ++ ") is outside of Int's bounds")
  | otherwise = fromIntegral n

sizedFrom :: (Integral a, Bounded a) => a -> [a]
sizedFrom m = [m .. maxBound]

sizedFromTo :: Integral a => a -> a -> [a]
sizedFromTo m end = map fromInteger [toInteger m .. toInteger end]

sizedFromThenTo :: Integral a => a -> a -> a -> [a]
sizedFromThenTo m n end = map fromInteger [toInteger m, toInteger n .. toInteger end]

sizedShowsPrec :: Integral a => Int -> a -> ShowS
sizedShowsPrec d n = showsPrec d (toInteger n)

sizedReadsPrec :: Num a => Int -> ReadS a
sizedReadsPrec d s = [(fromInteger n, rest) | (n, rest) <- readsPrec d s]

sizedRange :: Enum a => (a, a) -> [a]
sizedRange (low, high) = [low .. high]

sizedInRange :: Ord a => (a, a) -> a -> Bool
sizedInRange (low, high) !n = low <= n && n <= high

sizedIndex :: Integral a => (a, a) -> a -> Int
sizedIndex bounds !n
  | sizedInRange bounds n = fromIntegral n - fromIntegral (fst bounds)
  | otherwise = error "Error in array index"
