module Data.Char
  ( Char, isControl, isSpace, isLower, isUpper, isAlpha, isLetter, isAlphaNum, isPrint
  , isDigit, isOctDigit, isHexDigit, isMark, isNumber, isPunctuation, isSymbol, isSeparator
  , isAscii, isLatin1, isAsciiUpper, isAsciiLower, GeneralCategory (..), generalCategory
  , toUpper, toLower, toTitle, digitToInt, intToDigit, ord, chr, showLitChar, lexLitChar, readLitChar
  ) where

import Base

foreign import prim "ToUpper" primToUpper :: Char -> Char
foreign import prim "ToLower" primToLower :: Char -> Char

data GeneralCategory
  = UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
  | NonSpacingMark | SpacingCombiningMark | EnclosingMark
  | DecimalNumber | LetterNumber | OtherNumber
  | ConnectorPunctuation | DashPunctuation | OpenPunctuation | ClosePunctuation
  | InitialQuote | FinalQuote | OtherPunctuation
  | MathSymbol | CurrencySymbol | ModifierSymbol | OtherSymbol
  | Space | LineSeparator | ParagraphSeparator
  | Control | Format | Surrogate | PrivateUse | NotAssigned
  deriving (Eq, Ord, Show, Read, Enum, Bounded)

generalCategory :: Char -> GeneralCategory
generalCategory c = toEnum (category c)

isBetween :: GeneralCategory -> GeneralCategory -> Char -> Bool
isBetween low high c = low <= found && found <= high
  where found = generalCategory c

isUpper :: Char -> Bool
isUpper !c
  | c <= '\DEL' = c >= 'A' && c <= 'Z'
  | otherwise = generalCategory c `elem` [UppercaseLetter, TitlecaseLetter]

isLower :: Char -> Bool
isLower !c
  | c <= '\DEL' = c >= 'a' && c <= 'z'
  | otherwise = generalCategory c == LowercaseLetter

isLetter :: Char -> Bool
isLetter c = isAlpha c

isControl :: Char -> Bool
isControl c = generalCategory c == Control

isPrint :: Char -> Bool
isPrint c = generalCategory c <= Space

isMark :: Char -> Bool
isMark c = isBetween NonSpacingMark EnclosingMark c

isNumber :: Char -> Bool
isNumber c = isBetween DecimalNumber OtherNumber c

isPunctuation :: Char -> Bool
isPunctuation c = isBetween ConnectorPunctuation OtherPunctuation c

isSymbol :: Char -> Bool
isSymbol c = isBetween MathSymbol OtherSymbol c

isSeparator :: Char -> Bool
isSeparator c = isBetween Space ParagraphSeparator c

isAscii :: Char -> Bool
isAscii c = c <= '\DEL'

isLatin1 :: Char -> Bool
isLatin1 c = c <= '\255'

isAsciiUpper :: Char -> Bool
isAsciiUpper !c = c >= 'A' && c <= 'Z'

isAsciiLower :: Char -> Bool
isAsciiLower !c = c >= 'a' && c <= 'z'

toUpper :: Char -> Char
toUpper = primToUpper

toLower :: Char -> Char
toLower = primToLower

-- It differs from toUpper in four Latin letters that are written as two, and in Georgian.
toTitle :: Char -> Char
toTitle !c
  | c >= '\452', c <= '\460' = chr (453 + (ord c - 452) `div` 3 * 3)
  | c >= '\497', c <= '\499' = '\498'
  | c >= '\4304', c <= '\4351' = c
  | otherwise = toUpper c

intToDigit :: Int -> Char
intToDigit !n
  | n >= 0, n <= 9 = chr (n + 48)
  | n >= 10, n <= 15 = chr (n + 87)
  | otherwise = error ("Char.intToDigit: not a digit " ++ show n)
