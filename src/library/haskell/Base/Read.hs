-- Values from text. A reader gives each value that a text can start with, and the rest of the text.

type ReadS a = String -> [(a, String)]

-- Its instances and combinators are in Text.Read.
newtype ReadPrec a = ReadPrec (Int -> ReadS a)

class Read a where
  readsPrec :: Int -> ReadS a
  readList :: ReadS [a]
  readPrec :: ReadPrec a
  readListPrec :: ReadPrec [a]
  readsPrec d s = readPrec_to_S readPrec d s
  readList s = readParen False readsElements s
  readPrec = ReadPrec readsPrec
  readListPrec = ReadPrec (\_ -> readList)

readPrec_to_S :: ReadPrec a -> Int -> ReadS a
readPrec_to_S (ReadPrec reader) = reader

reads :: Read a => ReadS a
reads s = readsPrec 0 s

read :: Read a => String -> a
read s = either error id (readEither s)

readEither :: Read a => String -> Either String a
readEither s = case [x | (x, rest) <- reads s, all isSpace rest] of
  [x] -> Right x
  [] -> Left "Prelude.read: no parse"
  _ -> Left "Prelude.read: ambiguous parse"

readParen :: Bool -> ReadS a -> ReadS a
readParen False reader s = reader s ++ readParen True reader s
readParen True reader s =
  [(x, v) | '(' : t <- [dropWhile isSpace s], (x, u) <- readParen False reader t, ')' : v <- [dropWhile isSpace u]]

-- Reads at a precedence, or at precedence 0 inside any number of parentheses.
readsBracketed :: (Int -> ReadS a) -> Int -> ReadS a
readsBracketed reader d s = reader d s ++ readParen True (reader 0) s

-- Reads what showsApplied shows.
readsApplied :: Read a => String -> (a -> b) -> Int -> ReadS b
readsApplied name build d s = [(build x, u) | d <= 10, (token, t) <- lex s, token == name, (x, u) <- readsPrec 11 t]

instance Read a => Read [a] where
  readsPrec _ s = readList s

readsElements :: Read a => ReadS [a]
readsElements s = [result | ("[", t) <- lex s, result <- [([], u) | ("]", u) <- lex t] ++ readsMoreElements t]

readsMoreElements :: Read a => ReadS [a]
readsMoreElements s = [(x : xs, v) | (x, t) <- reads s, (token, u) <- lex t, (xs, v) <- after token u]
  where after "," u = readsMoreElements u
        after "]" u = [([], u)]
        after _ _ = []

instance Read Char where
  readsPrec _ s = readParen False readsChar s
  readList s = readParen False (\t -> readsString t ++ readsElements t) s

readsChar :: ReadS Char
readsChar s = [(c, t) | ('\'' : literal, t) <- lex s, (c, _) <- readLitChar literal]

readsString :: ReadS String
readsString s = [result | '"' : t <- [dropWhile isSpace s], result <- readsStringRest t]

instance Read Int where
  readsPrec _ s = readParen False readsWhole s

instance Read Integer where
  readsPrec _ s = readParen False readsWhole s

instance Read Double where
  readsPrec _ s = readParen False (readsNumber floatingValue) s

instance Read Float where
  readsPrec _ s = readParen False (readsNumber floatingValue) s

readsWhole :: Num a => ReadS a
readsWhole s = readsNumber (\token -> map fromInteger (wholeValue token)) s

-- A token that has a value, perhaps after a minus sign. As in GHC, that needs no parentheses.
readsNumber :: Num a => (String -> [a]) -> ReadS a
readsNumber value s = case lex s of
  [("-", t)] -> [(negate x, u) | (token, u) <- lex t, x <- value token]
  tokens -> [(x, t) | (token, t) <- tokens, x <- value token]

wholeValue :: String -> [Integer]
wholeValue ('0':base:digits)
  | base == 'x' || base == 'X' = [digitsValue 16 digits]
  | base == 'o' || base == 'O' = [digitsValue 8 digits]
wholeValue [] = []
wholeValue digits = [digitsValue 10 digits | all isDigit digits]

digitsValue :: Num a => a -> String -> a
digitsValue base digits = foldl' (\n c -> n * base + fromIntegral (digitToInt c)) 0 digits

floatingValue :: Fractional a => String -> [a]
floatingValue "NaN" = [0 / 0]
floatingValue "Infinity" = [1 / 0]
floatingValue token = map fromRational (rationalValue token)

rationalValue :: String -> [Rational]
rationalValue token
  | [n] <- wholeValue token = [fromInteger n]
  | (whole@(_:_), rest) <- span isDigit token = [decimalValue whole rest]
  | otherwise = []

-- The value of some digits with the fraction and exponent after them. An exponent far beyond
-- any Double's is cut down, since its power would fill the memory.
decimalValue :: String -> String -> Rational
decimalValue whole ('.':rest) = scaled (whole ++ decimals) (toInteger (length decimals)) power
  where (decimals, power) = span isDigit rest
decimalValue whole power = scaled whole 0 power

scaled :: String -> Integer -> String -> Rational
scaled !digits decimals power = fromInteger (digitsValue 10 digits) * 10 ^^ max (negate limit) (min limit e)
  where limit = toInteger (length digits) + 400
        e = signed (drop 1 power) - decimals
        signed ('-':ds) = negate (digitsValue 10 ds)
        signed ds = digitsValue 10 (dropWhile (== '+') ds)
