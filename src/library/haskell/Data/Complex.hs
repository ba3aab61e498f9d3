module Data.Complex (Complex ((:+)), realPart, imagPart, mkPolar, cis, polar, magnitude, phase, conjugate) where

import Base

infix 6 :+

data Complex a = !a :+ !a deriving (Eq, Show, Read, Functor, Foldable, Traversable)

instance Applicative Complex where
  pure x = x :+ x
  (f :+ g) <*> (x :+ y) = f x :+ g y

instance Monad Complex where
  (x :+ y) >>= f = realPart (f x) :+ imagPart (f y)

realPart :: Complex a -> a
realPart (x :+ _) = x

imagPart :: Complex a -> a
imagPart (_ :+ y) = y

conjugate :: Num a => Complex a -> Complex a
conjugate (x :+ y) = x :+ negate y

mkPolar :: Floating a => a -> a -> Complex a
mkPolar r angle = r * cos angle :+ r * sin angle

cis :: Floating a => a -> Complex a
cis angle = cos angle :+ sin angle

polar :: RealFloat a => Complex a -> (a, a)
polar z = (magnitude z, phase z)

-- Both parts near 1, so that their squares cannot overflow, and the power of 2 that this has taken out.
normalised :: RealFloat a => Complex a -> (Complex a, Int)
normalised z@(x :+ y) = (fmap (scaleFloat (negate power)) z, power)
  where power = max (exponent x) (exponent y)

magnitude :: RealFloat a => Complex a -> a
magnitude z | (x :+ y, power) <- normalised z = scaleFloat power (sqrt (x * x + y * y))

phase :: RealFloat a => Complex a -> a
phase (x :+ y) = if x == 0 && y == 0 then 0 else atan2 y x

instance RealFloat a => Num (Complex a) where
  (a :+ b) + (c :+ d) = (a + c) :+ (b + d)
  (a :+ b) - (c :+ d) = (a - c) :+ (b - d)
  (a :+ b) * (c :+ d) = (a * c - b * d) :+ (a * d + b * c)
  negate z = fmap negate z
  abs z = magnitude z :+ 0
  signum z = if z == 0 then 0 else fmap (/ magnitude z) z
  fromInteger n = fromInteger n :+ 0

instance RealFloat a => Fractional (Complex a) where
  z / w@(c :+ d) | (near@(e :+ f), _) <- normalised w = fmap (/ (c * e + d * f)) (z * conjugate near)
  fromRational r = fromRational r :+ 0

instance RealFloat a => Floating (Complex a) where
  pi = pi :+ 0
  exp (x :+ y) = mkPolar (exp x) y
  log z = log (magnitude z) :+ phase z
  sqrt z@(x :+ y)
    | z == 0 = 0
    | x < 0 = small :+ signed large
    | otherwise = large :+ signed small
    where
      large = sqrt ((magnitude z + abs x) / 2)
      small = abs y / (large * 2)
      signed part = if y < 0 then negate part else part
  z ** w@(power :+ _)
    | w == 0 = 1
    | z /= 0 && not (any isInfinite z) = exp (log z * w)
    | power == 0 = (0 / 0) :+ (0 / 0)
    | (z == 0) == (power > 0) = 0
    | otherwise = (1 / 0) :+ 0
  sin (x :+ y) = sin x * cosh y :+ cos x * sinh y
  cos (x :+ y) = cos x * cosh y :+ negate (sin x * sinh y)
  tan z = sin z / cos z
  sinh (x :+ y) = cos y * sinh x :+ sin y * cosh x
  cosh (x :+ y) = cos y * cosh x :+ sin y * sinh x
  tanh z = sinh z / cosh z
  asin z = turnedRight (log (turnedLeft z + sqrt (1 - z * z)))
  acos z = turnedRight (log (z + turnedLeft (sqrt (1 - z * z))))
  atan z@(x :+ y) = turnedRight (log (((1 - y) :+ x) / sqrt (1 + z * z)))
  asinh z = log (z + sqrt (z * z + 1))
  acosh z = log (z + sqrt (z + 1) * sqrt (z - 1))
  atanh z = 0.5 * log ((1 + z) / (1 - z))

turnedLeft :: Num a => Complex a -> Complex a
turnedLeft (x :+ y) = negate y :+ x

turnedRight :: Num a => Complex a -> Complex a
turnedRight (x :+ y) = y :+ negate x
