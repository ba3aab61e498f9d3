module Data.Ratio (Ratio, Rational, (%), numerator, denominator, approxRational) where

import Base

numerator :: Ratio a -> a
numerator (n :% _) = n

denominator :: Ratio a -> a
denominator (_ :% d) = d

approxRational :: RealFrac a => a -> a -> Rational
approxRational x eps = simplestBetween (toRational x - abs (toRational eps)) (toRational x + abs (toRational eps))

-- Follows the continued fractions of both ends until a whole number lies between them.
simplestBetween :: Rational -> Rational -> Rational
simplestBetween !low !high
  | high < 0 = negate (simplestBetween (negate high) (negate low))
  | low <= 0 = 0
  | whole <= high = whole
  | otherwise = below + recip (simplestBetween (recip (high - below)) (recip (low - below)))
  where whole = fromInteger (ceiling low)
        below = whole - 1
