-- What showing and reading need of characters. Data.Char has the rest.

foreign import prim "Ord" primOrd :: Char -> Int
foreign import prim "Chr" primChr :: Int -> Char
foreign import prim "Category" primCategory :: Char -> Int

ord :: Char -> Int
ord = primOrd

chr :: Int -> Char
chr = primChr

-- The position of the character's GeneralCategory.
category :: Char -> Int
category = primCategory

-- An equation for each of Unicode's spaces, so that the test is one step. The first spares most text the others.
isSpace :: Char -> Bool
isSpace !c | c > ' ', c < '\160' = False
isSpace ' ' = True
isSpace '\t' = True
isSpace '\n' = True
isSpace '\v' = True
isSpace '\f' = True
isSpace '\r' = True
isSpace '\160' = True
isSpace '\5760' = True
isSpace '\8192' = True
isSpace '\8193' = True
isSpace '\8194' = True
isSpace '\8195' = True
isSpace '\8196' = True
isSpace '\8197' = True
isSpace '\8198' = True
isSpace '\8199' = True
isSpace '\8200' = True
isSpace '\8201' = True
isSpace '\8202' = True
isSpace '\8239' = True
isSpace '\8287' = True
isSpace '\12288' = True
isSpace _ = False

isAlpha :: Char -> Bool
isAlpha c = category c <= 4

isAlphaNum :: Char -> Bool
isAlphaNum !c = isAlpha c || category c `elem` [8, 9, 10]

isDigit :: Char -> Bool
isDigit !c
  | c >= '0', c <= '9' = True
  | otherwise = False

isOctDigit :: Char -> Bool
isOctDigit !c = c >= '0' && c <= '7'

isHexDigit :: Char -> Bool
isHexDigit !c = isDigit c || c >= 'a' && c <= 'f' || c >= 'A' && c <= 'F'

digitToInt :: Char -> Int
digitToInt !c
  | c >= '0', c <= '9' = ord c - 48
  | c >= 'a', c <= 'f' = ord c - 87
  | c >= 'A', c <= 'F' = ord c - 55
  | otherwise = error ("Char.digitToInt: not a digit " ++ show c)

-- The escapes of the characters from 0 to 32, by name.
controlNames :: [String]
controlNames =
  [ "NUL", "SOH", "STX", "ETX", "EOT", "ENQ", "ACK", "BEL", "BS", "HT", "LF", "VT", "FF", "CR", "SO", "SI"
  , "DLE", "DC1", "DC2", "DC3", "DC4", "NAK", "SYN", "ETB", "CAN", "EM", "SUB", "ESC", "FS", "GS", "RS", "US"
  , "SP" ]
