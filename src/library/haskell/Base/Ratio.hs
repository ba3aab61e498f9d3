-- Fractions, always in lowest terms, with a positive denominator and both parts evaluated.

infixl 7 %, :%

type Rational = Ratio Integer

(%) :: Integral a => a -> a -> Ratio a
_ % 0 = error "Ratio has zero denominator"
(%) !n d = cancel (signum d * gcd n d) n d

cancel :: Integral a => a -> a -> a -> Ratio a
cancel !factor n d = fraction (n `quot` factor) (d `quot` factor)

fraction :: a -> a -> Ratio a
fraction !n !d = n :% d

instance Eq a => Eq (Ratio a) where
  (a :% b) == (c :% d) = a == c && b == d

instance Integral a => Ord (Ratio a) where
  compare (a :% b) (c :% d) = compare (a * d) (c * b)
  (a :% b) < (c :% d) = a * d < c * b
  (a :% b) <= (c :% d) = a * d <= c * b

instance Integral a => Num (Ratio a) where
  (a :% b) + (c :% d) = (a * d + c * b) % (b * d)
  (a :% b) - (c :% d) = (a * d - c * b) % (b * d)
  (a :% b) * (c :% d) = (a * c) % (b * d)
  negate (a :% b) = fraction (negate a) b
  abs (a :% b) = fraction (abs a) b
  signum (a :% _) = fraction (signum a) 1
  fromInteger n = fraction (fromInteger n) 1

instance Integral a => Real (Ratio a) where
  toRational (a :% b) = fraction (toInteger a) (toInteger b)

instance Integral a => Fractional (Ratio a) where
  (a :% b) / (c :% d) = (a * d) % (b * c)
  recip (a :% b) = b % a
  fromRational (a :% b) = fromInteger a % fromInteger b

instance Integral a => RealFrac (Ratio a) where
  properFraction (a :% b) = (fromIntegral (a `quot` b), fraction (a `rem` b) b)

instance Show a => Show (Ratio a) where
  showsPrec d (a :% b) = showParen (d > 7) (showsPrec 8 a . showString " % " . showsPrec 8 b)

instance (Integral a, Read a) => Read (Ratio a) where
  readsPrec = readsBracketed readsFraction

readsFraction :: (Integral a, Read a) => Int -> ReadS (Ratio a)
readsFraction d s =
  [(a % b, v) | d <= 7, (a, t) <- readsPrec 8 s, ("%", u) <- lex t, (b, v) <- readsPrec 8 u]
