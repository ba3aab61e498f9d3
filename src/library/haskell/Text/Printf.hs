module Text.Printf
  ( printf, hPrintf, PrintfType, HPrintfType, PrintfArg (formatArg), IsChar (toChar, fromChar)
  , FieldFormatter, FieldFormat (..), FormatAdjustment (..), FormatSign (..), vFmt
  , formatString, formatChar, formatInt, formatInteger, formatRealFloat
  , errorBadFormat, errorShortFormat, errorMissingArgument, errorBadArgument, perror
  ) where

import Base
import Data.Char (intToDigit, isDigit, toLower, toUpper)
import Data.Int
import Data.Word
import Numeric
import System.IO (Handle, hPutStr)

data FieldFormat = FieldFormat
  { fmtWidth :: Maybe Int, fmtPrecision :: Maybe Int, fmtAdjust :: Maybe FormatAdjustment, fmtSign :: Maybe FormatSign
  , fmtAlternate :: Bool, fmtModifiers :: String, fmtChar :: Char }

data FormatAdjustment = LeftAdjust | ZeroPad
data FormatSign = SignPlus | SignSpace
type FieldFormatter = FieldFormat -> ShowS

-- Each takes the format and the arguments so far, the last one first.
class PrintfType r where
  primPrintf :: String -> [FieldFormatter] -> r

class HPrintfType r where
  primHPrintf :: Handle -> String -> [FieldFormatter] -> r

instance IsChar c => PrintfType [c] where
  primPrintf format given = map fromChar (formatted format (reverse given))

instance a ~ () => PrintfType (IO a) where
  primPrintf format given = putStr (formatted format (reverse given))

instance (PrintfArg a, PrintfType r) => PrintfType (a -> r) where
  primPrintf format given x = primPrintf format (formatArg x : given)

instance a ~ () => HPrintfType (IO a) where
  primHPrintf h format given = hPutStr h (formatted format (reverse given))

instance (PrintfArg a, HPrintfType r) => HPrintfType (a -> r) where
  primHPrintf h format given x = primHPrintf h format (formatArg x : given)

printf :: PrintfType r => String -> r
printf format = primPrintf format []

hPrintf :: HPrintfType r => Handle -> String -> r
hPrintf h format = primHPrintf h format []

class IsChar c where
  toChar :: c -> Char
  fromChar :: Char -> c

instance IsChar Char where toChar = id; fromChar = id

class PrintfArg a where
  formatArg :: a -> FieldFormatter

instance PrintfArg Char where formatArg = formatChar
instance IsChar c => PrintfArg [c] where formatArg = formatString
instance PrintfArg Integer where formatArg = formatInteger
instance PrintfArg Double where formatArg = formatRealFloat
instance PrintfArg Float where formatArg = formatRealFloat
instance PrintfArg Int where formatArg = formatInt
instance PrintfArg Word where formatArg = formatInt
instance PrintfArg Int8 where formatArg = formatInt
instance PrintfArg Int16 where formatArg = formatInt
instance PrintfArg Int32 where formatArg = formatInt
instance PrintfArg Int64 where formatArg = formatInt
instance PrintfArg Word8 where formatArg = formatInt
instance PrintfArg Word16 where formatArg = formatInt
instance PrintfArg Word32 where formatArg = formatInt
instance PrintfArg Word64 where formatArg = formatInt

-- Reading the format

plainField :: FieldFormat
plainField = FieldFormat Nothing Nothing Nothing Nothing False "" 'v'

formatted :: String -> [FieldFormatter] -> String
formatted "" [] = ""
formatted "" _ = errorShortFormat
formatted ('%' : '%' : more) given = '%' : formatted more given
formatted ('%' : _) [] = errorMissingArgument
formatted ('%' : more) given = withFlags plainField more given
formatted (c : more) given = c : formatted more given

withFlags :: FieldFormat -> String -> [FieldFormatter] -> String
withFlags f ('-' : more) = withFlags f {fmtAdjust = Just LeftAdjust} more
withFlags f ('0' : more) = withFlags f {fmtAdjust = Just (maybe ZeroPad id (fmtAdjust f))} more
withFlags f ('+' : more) = withFlags f {fmtSign = Just SignPlus} more
withFlags f (' ' : more) = withFlags f {fmtSign = Just (maybe SignSpace id (fmtSign f))} more
withFlags f ('#' : more) = withFlags f {fmtAlternate = True} more
withFlags f text = withNumber text (\width -> withPrecision (widened width))
  where
    widened (Just n) | n < 0 = f {fmtWidth = Just (negate n), fmtAdjust = Just LeftAdjust}
    widened width = f {fmtWidth = width}

withPrecision :: FieldFormat -> String -> [FieldFormatter] -> String
withPrecision f ('.' : more) = withNumber more (\n -> withLetter f {fmtPrecision = Just (maybe 0 id n)})
withPrecision f text = withLetter f text

-- A star takes the number from the arguments.
withNumber :: String -> (Maybe Int -> String -> [FieldFormatter] -> String) -> [FieldFormatter] -> String
withNumber ('*' : more) k (n : given) = k (Just (read (n plainField {fmtChar = 'd'} ""))) more given
withNumber text k given = case span isDigit text of
  ("", _) -> k Nothing text given
  (digits, more) -> k (Just (digitsValue 10 digits)) more given

withLetter :: FieldFormat -> String -> [FieldFormatter] -> String
withLetter _ _ [] = errorMissingArgument
withLetter f text (x : given) = case span (`elem` "hlL") text of
  (modifiers, c : more) -> x f {fmtModifiers = modifiers, fmtChar = c} (formatted more given)
  _ -> errorShortFormat

-- Writing a field

vFmt :: Char -> FieldFormat -> FieldFormat
vFmt c f = if fmtChar f == 'v' then f {fmtChar = c} else f

padded :: FieldFormat -> String -> String -> ShowS
padded f prefix text = showString $ case fmtAdjust f of
  Just LeftAdjust -> prefix ++ text ++ filling ' '
  Just ZeroPad -> prefix ++ filling '0' ++ text
  Nothing -> filling ' ' ++ prefix ++ text
  where filling = replicate (maybe 0 (subtract (length prefix + length text)) (fmtWidth f))

signFor :: FieldFormat -> Bool -> String
signFor _ True = "-"
signFor f _ = case fmtSign f of
  Just SignPlus -> "+"
  Just SignSpace -> " "
  Nothing -> ""

formatString :: IsChar c => [c] -> FieldFormatter
formatString s f
  | fmtChar f `elem` "sv" = padded f "" (map toChar (maybe s (`take` s) (fmtPrecision f)))
  | otherwise = errorBadFormat (fmtChar f)

formatChar :: Char -> FieldFormatter
formatChar c f = formatWhole (Just 0) (toInteger (ord c)) (vFmt 'c' f)

formatInt :: (Integral a, Bounded a) => a -> FieldFormatter
formatInt n f = formatWhole (Just (toInteger (minBound `asTypeOf` n))) (toInteger n) f

formatInteger :: Integer -> FieldFormatter
formatInteger n f = formatWhole Nothing n f

-- The least number of its type tells what a negative one is without a sign.
formatWhole :: Maybe Integer -> Integer -> FieldFormatter
formatWhole least !n f = case fmtChar f of
  c | c `elem` "div" -> field (signFor f (n < 0)) (show (abs n))
  'u' -> unsigned 10 "" id
  'x' -> unsigned 16 "0x" id
  'X' -> unsigned 16 "0X" toUpper
  'o' -> unsigned 8 "0" id
  'b' -> unsigned 2 "0b" id
  'c' | n < 0 || n > 1114111 -> perror "illegal char conversion"
      | Nothing <- fmtPrecision f -> padded f "" [chr (fromInteger n)]
  c -> errorBadFormat c
  where
    unsigned base prefix letter =
      field (if fmtAlternate f && n /= 0 then prefix else "") (map letter (showIntAtBase base intToDigit (positive n) ""))
    positive m
      | m >= 0 = m
      | Just bits <- lookup (fmtModifiers f) [("hh", 8), ("h", 16), ("l", 32), ("ll", 64), ("L", 64 :: Int)] = m + 2 ^ bits
      | Just low <- least = m - 2 * low
      | otherwise = errorBadArgument
    field prefix digits = case (fmtPrecision f, fmtAdjust f) of
      (Nothing, _) -> padded f prefix digits
      (Just count, Just LeftAdjust) -> padded f prefix (atLeast count digits)
      (Just count, _) -> padded f {fmtAdjust = Nothing} prefix (atLeast count digits)
    atLeast 0 "0" = ""
    atLeast count digits = replicate (count - length digits) '0' ++ digits

formatRealFloat :: RealFloat a => a -> FieldFormatter
formatRealFloat !x f = padded f (signFor f (x < 0 || isNegativeZero x)) (if c `elem` "EFG" then map toUpper text else text)
  where
    c = fmtChar (vFmt 'g' f)
    text = case toLower c of
      'e' -> showEFloat (fmtPrecision f) (abs x) ""
      'f' -> (if fmtAlternate f then showFFloatAlt else showFFloat) (fmtPrecision f) (abs x) ""
      'g' -> (if fmtAlternate f then showGFloatAlt else showGFloat) (fmtPrecision f) (abs x) ""
      _ -> errorBadFormat c

perror :: String -> a
perror text = error ("printf: " ++ text)

errorBadFormat :: Char -> a
errorBadFormat c = perror ("bad formatting char " ++ show c)

errorShortFormat :: a
errorShortFormat = perror "formatting string ended prematurely"

errorMissingArgument :: a
errorMissingArgument = perror "argument list ended prematurely"

errorBadArgument :: a
errorBadArgument = perror "bad argument"
