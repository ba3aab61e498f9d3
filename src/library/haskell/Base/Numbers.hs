-- The classes of numbers, and whole numbers.

infixr 8 ^, ^^
infixl 7 *, /, `quot`, `rem`, `div`, `mod`
infixl 6 +, -

foreign import prim "Add" primAdd :: a -> a -> a
foreign import prim "Subtract" primSubtract :: a -> a -> a
foreign import prim "Multiply" primMultiply :: a -> a -> a
foreign import prim "Negate" primNegate :: a -> a
foreign import prim "Abs" primAbs :: a -> a
foreign import prim "IntAdd" primIntAdd :: Int -> Int -> Int
foreign import prim "IntSubtract" primIntSubtract :: Int -> Int -> Int
foreign import prim "IntMultiply" primIntMultiply :: Int -> Int -> Int
foreign import prim "IntNegate" primIntNegate :: Int -> Int
foreign import prim "IntDiv" primIntDiv :: Int -> Int -> Int
foreign import prim "IntQuot" primIntQuot :: Int -> Int -> Int
foreign import prim "Div" primDiv :: a -> a -> a
foreign import prim "Mod" primMod :: a -> a -> a
foreign import prim "Quot" primQuot :: a -> a -> a
foreign import prim "Rem" primRem :: a -> a -> a
foreign import prim "ToInteger" primToInteger :: Int -> Integer
foreign import prim "ToInt" primToInt :: Integer -> Int

class Num a where
  (+), (-), (*) :: a -> a -> a
  negate, abs, signum :: a -> a
  fromInteger :: Integer -> a
  x - y = x + negate y
  negate x = 0 - x

class (Num a, Ord a) => Real a where
  toRational :: a -> Rational

class (Real a, Enum a) => Integral a where
  quot, rem, div, mod :: a -> a -> a
  quotRem, divMod :: a -> a -> (a, a)
  toInteger :: a -> Integer
  quot n d = fst (quotRem n d)
  rem n d = snd (quotRem n d)
  div n d = fst (divMod n d)
  mod n d = snd (divMod n d)
  divMod n d
    | signum r == negate (signum d) = (q - 1, r + d)
    | otherwise = (q, r)
    where (q, r) = quotRem n d

class Num a => Fractional a where
  (/) :: a -> a -> a
  recip :: a -> a
  fromRational :: Rational -> a
  x / y = x * recip y
  recip x = 1 / x

class (Real a, Fractional a) => RealFrac a where
  properFraction :: Integral b => a -> (b, a)
  truncate, round, ceiling, floor :: Integral b => a -> b
  truncate x = fst (properFraction x)
  round !x
    | abs r < 0.5 || abs r == 0.5 && even n = n
    | r < 0 = n - 1
    | otherwise = n + 1
    where (n, r) = properFraction x
  ceiling !x
    | r > 0 = n + 1
    | otherwise = n
    where (n, r) = properFraction x
  floor !x
    | r < 0 = n - 1
    | otherwise = n
    where (n, r) = properFraction x

instance Num Int where
  (+) = primIntAdd
  (-) = primIntSubtract
  (*) = primIntMultiply
  negate = primIntNegate
  abs !n
    | n < 0 = negate n
    | otherwise = n
  signum = signOf
  fromInteger = primToInt

instance Real Int where
  toRational n = fromIntegral n

-- With a divisor of 0, quotRem and divMod fail before they give a pair, and in the same way as quot and div.
instance Integral Int where
  quot = primIntQuot
  rem = primRem
  div = primIntDiv
  mod = primMod
  quotRem n 0 = primCoerce (n `quot` 0)
  quotRem !n d = (n `quot` d, n `rem` d)
  divMod n 0 = primCoerce (n `div` 0)
  divMod !n d = (n `div` d, n `mod` d)
  toInteger = primToInteger

instance Num Integer where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  negate = primNegate
  abs = primAbs
  signum = signOf
  fromInteger n = n

instance Real Integer where
  toRational n = fromInteger n

instance Integral Integer where
  quot = primQuot
  rem = primRem
  div = primDiv
  mod = primMod
  quotRem n 0 = primCoerce (n `quot` 0)
  quotRem !n d = (n `quot` d, n `rem` d)
  divMod n 0 = primCoerce (n `div` 0)
  divMod !n d = (n `div` d, n `mod` d)
  toInteger n = n

signOf :: (Ord a, Num a) => a -> a
signOf !x
  | x > 0 = 1
  | x < 0 = -1
  | otherwise = x

subtract :: Num a => a -> a -> a
subtract x y = y - x

even :: Integral a => a -> Bool
even n = n `rem` 2 == 0

odd :: Integral a => a -> Bool
odd n = n `rem` 2 /= 0

gcd :: Integral a => a -> a -> a
gcd m 0 = abs m
gcd !m n = gcd n (m `rem` n)

lcm :: Integral a => a -> a -> a
lcm _ 0 = 0
lcm 0 _ = 0
lcm m n = abs (m `quot` gcd m n * n)

-- By repeated squaring. The order of the products decides the last digit of a Double.
(^) :: (Num a, Integral b) => a -> b -> a
x ^ 2 = x * x
x ^ 1 = x
_ ^ 0 = 1
x ^ n
  | n < 0 = error "Negative exponent"
  | even n = (x * x) ^ (n `quot` 2)
  | otherwise = powerTimes (x * x) (n `quot` 2) x

-- x ^ n * y
powerTimes :: (Num a, Integral b) => a -> b -> a -> a
powerTimes x 1 y = x * y
powerTimes x n y
  | even n = powerTimes (x * x) (n `quot` 2) y
  | otherwise = powerTimes (x * x) (n `quot` 2) (x * y)

(^^) :: (Fractional a, Integral b) => a -> b -> a
(^^) x !n
  | n >= 0 = x ^ n
  | otherwise = recip (x ^ negate n)

{-# CONVERSION #-}
fromIntegral :: (Integral a, Num b) => a -> b
fromIntegral n = fromInteger (toInteger n)

realToFrac :: (Real a, Fractional b) => a -> b
realToFrac x = fromRational (toRational x)
