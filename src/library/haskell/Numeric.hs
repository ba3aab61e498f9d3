module Numeric
  ( showSigned, showIntAtBase, showInt, showHex, showOct
  , showEFloat, showFFloat, showGFloat, showFFloatAlt, showGFloatAlt, showFloat, floatToDigits
  , readSigned, readInt, readDec, readOct, readHex, readFloat, lexDigits, fromRat, Floating (..)
  ) where

import Base
import Data.Char (intToDigit)

showSigned :: Real a => (a -> ShowS) -> Int -> a -> ShowS
showSigned showPositive d x
  | x < 0 = showParen (d > 6) (showChar '-' . showPositive (negate x))
  | otherwise = showPositive x

showIntAtBase :: (Integral a, Show a) => a -> (Int -> Char) -> a -> ShowS
showIntAtBase !base digit !n s
  | base <= 1 = error ("Numeric.showIntAtBase: applied to unsupported base " ++ show base)
  | n < 0 = error ("Numeric.showIntAtBase: applied to negative number " ++ show n)
  | n < base = digit (fromIntegral n) : s
  | otherwise = showIntAtBase base digit (n `quot` base) (digit (fromIntegral (n `rem` base)) : s)

showInt :: Integral a => a -> ShowS
showInt !n s
  | n < 0 = error "Numeric.showInt: can't show negative numbers"
  | otherwise = shows (toInteger n) s

showHex :: (Integral a, Show a) => a -> ShowS
showHex n = showIntAtBase 16 intToDigit n

showOct :: (Integral a, Show a) => a -> ShowS
showOct n = showIntAtBase 8 intToDigit n

-- The fewest digits d1, d2, ... that tell x from its neighbours, and e such that x = 0.d1d2... * base ^ e.
floatToDigits :: RealFloat a => Integer -> a -> ([Int], Int)
floatToDigits _ 0 = ([0], 0)
floatToDigits !base x =
  let !value = toRational x
      !least = fst (floatRange x) - floatDigits x
      (mantissa, power) = decodeFloat x
      !above = 2 ^^ (max least power - 1)
      !below = if mantissa == 2 ^ (floatDigits x - 1) && power > least then above / 2 else above
      !guess = floor (fromIntegral (exponent x - 1) / logBase 2 (fromInteger base) - (1 :: Double))
      !e = until (\k -> value + above <= fromInteger base ^^ k) (+ 1) guess
      !unit = fromInteger base ^^ e
      !digits = shortestDigits base (value / unit) (below / unit) (above / unit)
  in (digits, e)

-- The digits of a fraction, until what is left of it is within the margins. All are computed at once,
-- since by name each use of the list would compute them again.
shortestDigits :: Integer -> Rational -> Rational -> Rational -> [Int]
shortestDigits base x below above = nextDigit base (properFraction $! x * scale) (below * scale) (above * scale)
  where scale = fromInteger base

nextDigit :: Integer -> (Int, Rational) -> Rational -> Rational -> [Int]
nextDigit base (!digit, !rest) !below !above
  | rest < below, rest + above <= 1 || rest < 1 / 2 = [digit]
  | rest + above > 1 = [digit + 1]
  | otherwise = (digit :) $! shortestDigits base rest below above

-- Shows the sign and the values that have no digits, and leaves the digits to a layout.
showDigitsBy :: RealFloat a => (String -> Int -> String) -> a -> ShowS
showDigitsBy layout !x s
  | isNaN x = "NaN" ++ s
  | hasMinus x = '-' : showDigitsBy layout (negate x) s
  | isInfinite x = "Infinity" ++ s
  | (digits, e) <- floatToDigits 10 x = layout (map intToDigit digits) e ++ s

-- The number that the first n digits make, rounded by the others. A half goes to the even side.
roundDigits :: Int -> String -> Integer
roundDigits !n digits = round (fromInteger (digitsValue 10 digits) * 10 ^^ (n - length digits) :: Rational)

-- Puts a point before the last n digits.
withPoint :: Int -> String -> String
withPoint !n !digits
  | n <= 0 = digits
  | length digits <= n = withPoint n ('0' : digits)
  | (whole, decimals) <- splitAt (length digits - n) digits = whole ++ '.' : decimals

fixedLayout :: Maybe Int -> String -> Int -> String
fixedLayout Nothing digits e = fixedLayout (Just (max 1 (length digits - e))) digits e
fixedLayout (Just n) digits e = withPoint n (show (roundDigits (e + max 0 n) digits))

pointedLayout :: Maybe Int -> String -> Int -> String
pointedLayout places digits e = fixedLayout places digits e ++ ['.' | Just n <- [places], n <= 0]

exponentLayout :: Maybe Int -> String -> Int -> String
exponentLayout Nothing digits e = exponentLayout (Just (max 1 (length digits - 1))) digits e
exponentLayout (Just n) "0" _ = withPoint n "0" ++ "e0"
exponentLayout (Just n) digits e = withPoint n (take size rounded) ++ 'e' : show (e - 1 + length rounded - size)
  where size = max 0 n + 1
        rounded = show (roundDigits size digits)

showEFloat :: RealFloat a => Maybe Int -> a -> ShowS
showEFloat places x = showDigitsBy (exponentLayout places) x

showFFloat :: RealFloat a => Maybe Int -> a -> ShowS
showFFloat places x = showDigitsBy (fixedLayout places) x

showFFloatAlt :: RealFloat a => Maybe Int -> a -> ShowS
showFFloatAlt places x = showDigitsBy (pointedLayout places) x

showGFloat :: RealFloat a => Maybe Int -> a -> ShowS
showGFloat places x = showDigitsBy (generalLayout fixedLayout places) x

showGFloatAlt :: RealFloat a => Maybe Int -> a -> ShowS
showGFloatAlt places x = showDigitsBy (generalLayout pointedLayout places) x

generalLayout :: (Maybe Int -> String -> Int -> String) -> Maybe Int -> String -> Int -> String
generalLayout plain places digits e
  | e >= 0, e <= 7 = plain places digits e
  | otherwise = exponentLayout places digits e

showFloat :: RealFloat a => a -> ShowS
showFloat x = showGFloat Nothing x

readSigned :: Real a => ReadS a -> ReadS a
readSigned readPositive s = readParen False signed s
  where signed t = unsigned t ++ [(negate x, v) | ("-", u) <- lex t, (x, v) <- unsigned u]
        unsigned t = [(x, u) | (token, u) <- lex t, (x, "") <- readPositive token]

readInt :: Num a => a -> (Char -> Bool) -> (Char -> Int) -> ReadS a
readInt base valid value s =
  [(foldl (\n c -> n * base + fromIntegral (value c)) 0 digits, t) | (digits@(_:_), t) <- [span valid s]]

readDec :: (Eq a, Num a) => ReadS a
readDec s = readInt 10 isDigit digitToInt s

readOct :: (Eq a, Num a) => ReadS a
readOct s = readInt 8 isOctDigit digitToInt s

readHex :: (Eq a, Num a) => ReadS a
readHex s = readInt 16 isHexDigit digitToInt s

readFloat :: RealFrac a => ReadS a
readFloat s = [(fromRational x, t) | (token, t) <- lex s, x <- rationalValue token]

lexDigits :: ReadS String
lexDigits s = [(digits, t) | (digits@(_:_), t) <- [span isDigit s]]

fromRat :: RealFloat a => Rational -> a
fromRat x = fromRational x
