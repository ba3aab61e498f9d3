-- Floating-point numbers.

infixr 8 **

foreign import prim "Divide" primDivide :: a -> a -> a
foreign import prim "Power" primPower :: a -> a -> a
foreign import prim "ToDouble" primToDouble :: Integer -> Double
foreign import prim "ToFloat" primToFloat :: Integer -> Float
foreign import prim "RatioToDouble" primRatioToDouble :: Integer -> Integer -> Double
foreign import prim "RatioToFloat" primRatioToFloat :: Integer -> Integer -> Float
foreign import prim "EncodeDouble" primEncodeDouble :: Integer -> Int -> Double
foreign import prim "EncodeFloat" primEncodeFloat :: Integer -> Int -> Float
foreign import prim "Mantissa" primMantissa :: a -> Integer
foreign import prim "Exponent" primExponent :: a -> Int
foreign import prim "Truncate" primTruncate :: a -> Integer
foreign import prim "Round" primRound :: a -> Integer
foreign import prim "Floor" primFloor :: a -> Integer
foreign import prim "Ceiling" primCeiling :: a -> Integer
foreign import prim "Exp" primExp :: a -> a
foreign import prim "Log" primLog :: a -> a
foreign import prim "Log1p" primLog1p :: a -> a
foreign import prim "Expm1" primExpm1 :: a -> a
foreign import prim "Sqrt" primSqrt :: a -> a
foreign import prim "Sin" primSin :: a -> a
foreign import prim "Cos" primCos :: a -> a
foreign import prim "Tan" primTan :: a -> a
foreign import prim "Asin" primAsin :: a -> a
foreign import prim "Acos" primAcos :: a -> a
foreign import prim "Atan" primAtan :: a -> a
foreign import prim "Sinh" primSinh :: a -> a
foreign import prim "Cosh" primCosh :: a -> a
foreign import prim "Tanh" primTanh :: a -> a
foreign import prim "Asinh" primAsinh :: a -> a
foreign import prim "Acosh" primAcosh :: a -> a
foreign import prim "Atanh" primAtanh :: a -> a

class Fractional a => Floating a where
  pi :: a
  exp, log, sqrt :: a -> a
  (**), logBase :: a -> a -> a
  sin, cos, tan, asin, acos, atan :: a -> a
  sinh, cosh, tanh, asinh, acosh, atanh :: a -> a
  log1p, expm1, log1pexp, log1mexp :: a -> a
  sqrt x = x ** 0.5
  x ** y = exp (log x * y)
  logBase b x = log x / log b
  tan x = sin x / cos x
  tanh x = sinh x / cosh x
  log1p x = log (1 + x)
  expm1 x = exp x - 1
  log1pexp x = log1p (exp x)
  log1mexp x = log1p (negate (exp x))

class (RealFrac a, Floating a) => RealFloat a where
  floatRadix :: a -> Integer
  floatDigits :: a -> Int
  floatRange :: a -> (Int, Int)
  decodeFloat :: a -> (Integer, Int)
  encodeFloat :: Integer -> Int -> a
  exponent :: a -> Int
  significand :: a -> a
  scaleFloat :: Int -> a -> a
  isNaN, isInfinite, isDenormalized, isNegativeZero, isIEEE :: a -> Bool
  atan2 :: a -> a -> a
  exponent !x
    | x == 0 = 0
    | otherwise = snd (decodeFloat x) + floatDigits x
  significand !x = encodeFloat (fst (decodeFloat x)) (negate (floatDigits x))
  scaleFloat !k !x
    | k == 0 || x == 0 || isNaN x || isInfinite x = x
    | otherwise = encodeFloat m (e + max (-100000) (min 100000 k))
    where (m, e) = decodeFloat x
  atan2 !y !x
    | isNaN x || isNaN y = x + y
    | x > 0 = atan (y / x)
    | hasMinus y = negate (atan2 (negate y) x)
    | x < 0 && y > 0 = pi + atan (y / x)
    | y > 0 = pi / 2
    | hasMinus x = pi
    | otherwise = 0

hasMinus :: RealFloat a => a -> Bool
hasMinus !x = x < 0 || isNegativeZero x

-- The value of m * 2 ^ e.
binaryFraction :: Integer -> Int -> Rational
binaryFraction !m !e
  | e >= 0 = fromInteger (m * 2 ^ e)
  | otherwise = m % 2 ^ negate e

-- The names under which states show some built-in rules.
mantissa :: RealFloat a => a -> Integer
mantissa x = fst (decodeFloat x)

binaryExponent :: RealFloat a => a -> Int
binaryExponent x = snd (decodeFloat x)

ratioToDouble :: Integer -> Integer -> Double
ratioToDouble = primRatioToDouble

ratioToFloat :: Integer -> Integer -> Float
ratioToFloat = primRatioToFloat

instance Num Double where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  negate = primNegate
  abs = primAbs
  signum = signOf
  fromInteger = primToDouble

instance Real Double where
  toRational !x = binaryFraction (primMantissa x) (primExponent x)

instance Fractional Double where
  (/) = primDivide
  fromRational (n :% d) = primRatioToDouble n d

instance RealFrac Double where
  properFraction !x = (truncate x, x - fromInteger (truncate x))
  truncate x = fromInteger (primTruncate x)
  round x = fromInteger (primRound x)
  ceiling x = fromInteger (primCeiling x)
  floor x = fromInteger (primFloor x)

instance Floating Double where
  pi = 3.141592653589793
  (**) = primPower
  exp = primExp
  log = primLog
  sqrt = primSqrt
  sin = primSin
  cos = primCos
  tan = primTan
  asin = primAsin
  acos = primAcos
  atan = primAtan
  sinh = primSinh
  cosh = primCosh
  tanh = primTanh
  asinh = primAsinh
  acosh = primAcosh
  atanh = primAtanh
  log1p = primLog1p
  expm1 = primExpm1
  log1pexp !x
    | x > 18 = x + exp (negate x)
    | otherwise = log1p (exp x)
  log1mexp !x
    | x > negate (log 2) = log (negate (expm1 x))
    | otherwise = log1p (negate (exp x))

instance RealFloat Double where
  floatRadix _ = 2
  floatDigits _ = 53
  floatRange _ = (-1021, 1024)
  decodeFloat !x = (primMantissa x, primExponent x)
  encodeFloat = primEncodeDouble
  isNaN !x = x /= x
  isInfinite x = abs x == 1 / 0
  isDenormalized !x = x /= 0 && abs x < 2.2250738585072014e-308
  isNegativeZero !x = x == 0 && 1 / x < 0
  isIEEE _ = True

instance Num Float where
  (+) = primAdd
  (-) = primSubtract
  (*) = primMultiply
  negate = primNegate
  abs = primAbs
  signum = signOf
  fromInteger = primToFloat

instance Real Float where
  toRational !x = binaryFraction (primMantissa x) (primExponent x)

instance Fractional Float where
  (/) = primDivide
  fromRational (n :% d) = primRatioToFloat n d

instance RealFrac Float where
  properFraction !x = (truncate x, x - fromInteger (truncate x))
  truncate x = fromInteger (primTruncate x)
  round x = fromInteger (primRound x)
  ceiling x = fromInteger (primCeiling x)
  floor x = fromInteger (primFloor x)

instance Floating Float where
  pi = 3.1415927
  (**) = primPower
  exp = primExp
  log = primLog
  sqrt = primSqrt
  sin = primSin
  cos = primCos
  tan = primTan
  asin = primAsin
  acos = primAcos
  atan = primAtan
  sinh = primSinh
  cosh = primCosh
  tanh = primTanh
  asinh = primAsinh
  acosh = primAcosh
  atanh = primAtanh
  log1p = primLog1p
  expm1 = primExpm1
  log1pexp !x
    | x > 18 = x + exp (negate x)
    | otherwise = log1p (exp x)
  log1mexp !x
    | x > negate (log 2) = log (negate (expm1 x))
    | otherwise = log1p (negate (exp x))

instance RealFloat Float where
  floatRadix _ = 2
  floatDigits _ = 24
  floatRange _ = (-125, 128)
  decodeFloat !x = (primMantissa x, primExponent x)
  encodeFloat = primEncodeFloat
  isNaN !x = x /= x
  isInfinite x = abs x == 1 / 0
  isDenormalized !x = x /= 0 && abs x < 1.17549435e-38
  isNegativeZero !x = x == 0 && 1 / x < 0
  isIEEE _ = True
