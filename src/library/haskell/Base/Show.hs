-- Values as text.

foreign import prim "Show" primShow :: a -> String

type ShowS = String -> String

class Show a where
  showsPrec :: Int -> a -> ShowS
  show :: a -> String
  showList :: [a] -> ShowS
  showsPrec _ x s = show x ++ s
  show x = showsPrec 0 x ""
  showList xs s = showListWith (showsPrec 0) xs s

shows :: Show a => a -> ShowS
shows x s = showsPrec 0 x s

showChar :: Char -> ShowS
showChar c s = c : s

showString :: String -> ShowS
showString text s = text ++ s

showParen :: Bool -> ShowS -> ShowS
showParen True inner s = '(' : inner (')' : s)
showParen False inner s = inner s

showListWith :: (a -> ShowS) -> [a] -> ShowS
showListWith _ [] s = '[' : ']' : s
showListWith f (x:xs) s = '[' : f x (showListRest f xs s)

showListRest :: (a -> ShowS) -> [a] -> ShowS
showListRest _ [] s = ']' : s
showListRest f (x:xs) s = ',' : f x (showListRest f xs s)

instance Show a => Show [a] where
  showsPrec _ xs s = showList xs s

instance Show Int where
  show = primShow
  showsPrec d !x s
    | x < 0, d > 6 = '(' : show x ++ ')' : s
    | otherwise = show x ++ s

instance Show Integer where
  show = primShow
  showsPrec d !x s
    | x < 0, d > 6 = '(' : show x ++ ')' : s
    | otherwise = show x ++ s

instance Show Double where
  show = primShow
  showsPrec d !x s
    | hasMinus x, d > 6 = '(' : show x ++ ')' : s
    | otherwise = show x ++ s

instance Show Float where
  show = primShow
  showsPrec d !x s
    | hasMinus x, d > 6 = '(' : show x ++ ')' : s
    | otherwise = show x ++ s

instance Show Char where
  showsPrec _ '\'' s = "'\\''" ++ s
  showsPrec _ c s = '\'' : showLitChar c ('\'' : s)
  showList cs s = '"' : showLitString cs ('"' : s)

showLitString :: String -> ShowS
showLitString [] s = s
showLitString ('"':cs) s = '\\' : '"' : showLitString cs s
showLitString (c:cs) s = showLitChar c (showLitString cs s)

showLitChar :: Char -> ShowS
showLitChar '\\' s = '\\' : '\\' : s
showLitChar c s
  | c >= ' ', c <= '~' = c : s
  | c > '\DEL' = '\\' : show (ord c) ++ endEscape isDigit s
  | c == '\DEL' = "\\DEL" ++ s
  | c >= '\a', c <= '\r' = '\\' : "abtnvfr" !! (ord c - 7) : s
  | c == '\SO' = "\\SO" ++ endEscape (== 'H') s
  | otherwise = '\\' : controlNames !! ord c ++ s

-- Puts the empty escape before a character that would read as part of the escape before it.
endEscape :: (Char -> Bool) -> ShowS
endEscape continues (c:cs) | continues c = '\\' : '&' : c : cs
endEscape _ s = s

-- A constructor with one argument, for the records that are not shown as records.
showsApplied :: Show a => String -> Int -> a -> ShowS
showsApplied name d x = showParen (d > 10) (showString name . showChar ' ' . showsPrec 11 x)
