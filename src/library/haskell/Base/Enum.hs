-- Enumerations, ranges and bounds.

class Bounded a where
  minBound, maxBound :: a

{-# RANGE enumFrom enumFromThen #-}
{-# RANGE_TO enumFromTo enumFromThenTo #-}
class Enum a where
  succ, pred :: a -> a
  toEnum :: Int -> a
  fromEnum :: a -> Int
  enumFrom :: a -> [a]
  enumFromThen, enumFromTo :: a -> a -> [a]
  enumFromThenTo :: a -> a -> a -> [a]
  succ x = toEnum (fromEnum x + 1)
  pred x = toEnum (fromEnum x - 1)
  enumFrom x = map toEnum [fromEnum x ..]
  enumFromThen x y = map toEnum [fromEnum x, fromEnum y ..]
  enumFromTo x z = map toEnum [fromEnum x .. fromEnum z]
  enumFromThenTo x y z = map toEnum [fromEnum x, fromEnum y .. fromEnum z]

instance Bounded Int where
  minBound = -9223372036854775808
  maxBound = 9223372036854775807

-- No range goes past its last element, where the next one might wrap around.
instance Enum Int where
  succ 9223372036854775807 = error "Prelude.Enum.succ{Int}: tried to take `succ' of maxBound"
  succ n = n + 1
  pred (-9223372036854775808) = error "Prelude.Enum.pred{Int}: tried to take `pred' of minBound"
  pred n = n - 1
  toEnum n = n
  fromEnum n = n
  enumFrom 9223372036854775807 = [9223372036854775807]
  enumFrom n = n : [n + 1 ..]
  enumFromThen !m !n
    | m <= n = [m, n .. 9223372036854775807]
    | otherwise = [m, n .. -9223372036854775808]
  {-# NUMBERS #-}
  enumFromTo !m !n
    | m < n = m : [m + 1 .. n]
    | m == n = [m]
    | otherwise = []
  enumFromThenTo !m !n !end
    | m <= n, m <= end, n <= n + (n - m) = m : [n, n + (n - m) .. end]
    | m > n, m >= end, n > n + (n - m) = m : [n, n + (n - m) .. end]
    | m <= n = takeWhile (<= end) [m, n]
    | otherwise = takeWhile (>= end) [m, n]

instance Enum Integer where
  succ !n = n + 1
  pred !n = n - 1
  toEnum = primToInteger
  fromEnum = primToInt
  enumFrom !n = n : [n + 1 ..]
  enumFromThen !m !n = m : [n, n + (n - m) ..]
  {-# NUMBERS #-}
  enumFromTo !m !n
    | m <= n = m : [m + 1 .. n]
    | otherwise = []
  {-# NUMBERS #-}
  enumFromThenTo !m !n !end
    | m <= n, m <= end = m : [n, n + (n - m) .. end]
    | m > n, m >= end = m : [n, n + (n - m) .. end]
    | otherwise = []

instance Bounded Char where
  minBound = '\0'
  maxBound = '\1114111'

instance Enum Char where
  succ '\1114111' = error "Prelude.Enum.Char.succ: bad argument"
  succ c = chr (ord c + 1)
  pred '\0' = error "Prelude.Enum.Char.pred: bad argument"
  pred c = chr (ord c - 1)
  toEnum = primChr
  fromEnum = primOrd
  enumFrom '\1114111' = "\1114111"
  enumFrom c = c : [chr (ord c + 1) ..]
  enumFromThen = enumFromThenBounded

enumFromThenBounded :: (Ord a, Enum a, Bounded a) => a -> a -> [a]
enumFromThenBounded !x !y
  | x <= y = [x, y .. maxBound]
  | otherwise = [x, y .. minBound]

instance Enum Double where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = stepsFrom x 1 0
  enumFromThen !x y = stepsFrom x (y - x) 0
  enumFromTo x z = stepsUntil (z + 1 / 2) x 1 0
  enumFromThenTo !x !y z = stepsUntil (z + (y - x) / 2) x (y - x) 0

instance Enum Float where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = stepsFrom x 1 0
  enumFromThen !x y = stepsFrom x (y - x) 0
  enumFromTo x z = stepsUntil (z + 1 / 2) x 1 0
  enumFromThenTo !x !y z = stepsUntil (z + (y - x) / 2) x (y - x) 0

instance Integral a => Enum (Ratio a) where
  succ x = x + 1
  pred x = x - 1
  toEnum n = fromIntegral n
  fromEnum x = truncate x
  enumFrom x = stepsFrom x 1 0
  enumFromThen !x y = stepsFrom x (y - x) 0
  enumFromTo x z = stepsUntil (z + 1 / 2) x 1 0
  enumFromThenTo !x !y z = stepsUntil (z + (y - x) / 2) x (y - x) 0

-- Each element is start + k * step, so that rounding errors do not add up.
{-# LAW stepsFrom start step k = map (\j -> start + j * step) (iterate (+ 1) k) #-}
stepsFrom :: Num a => a -> a -> a -> [a]
stepsFrom !start !step !k = start + k * step : stepsFrom start step (k + 1)

{-# LAW stepsUntil z a d k = takeWhile (if d >= 0 then (<= z) else (>= z)) (map (\j -> a + j * d) (iterate (+ 1) k)) #-}
stepsUntil :: (Ord a, Num a) => a -> a -> a -> a -> [a]
stepsUntil !limit !start !step !k
  | step >= 0, x <= limit = x : stepsUntil limit start step (k + 1)
  | step < 0, x >= limit = x : stepsUntil limit start step (k + 1)
  | otherwise = []
  where x = start + k * step
