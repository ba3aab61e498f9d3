-- Haskell's tokens, as lex and the Read instances see them.

lex :: ReadS String
lex [] = [("", "")]
lex (c:cs)
  | isDigit c = [lexNumber (c : cs)]
  | isSpace c = lex cs
  | isAlpha c || c == '_' = [span isNameChar (c : cs)]
  | c `elem` ",()[]{};`" = [([c], cs)]
  | c == '"' = [(consumed (c : cs) rest, rest) | (_, rest) <- readsStringRest cs]
  | c == '\'' = [splitAt (size + 2) (c : cs) | take 1 cs /= "'", (_, size) <- literalChar cs, '\'' : _ <- [drop size cs]]
  | isOperatorChar c = [span isOperatorChar (c : cs)]
  | otherwise = []

-- The part of a text that comes before its rest.
consumed :: String -> String -> String
consumed s rest = take (length s - length rest) s

isNameChar :: Char -> Bool
isNameChar !c = isAlphaNum c || c == '_' || c == '\''

isOperatorChar :: Char -> Bool
isOperatorChar !c = c `notElem` ",;`_'\"" && category c `elem` [11, 12, 17, 18, 19, 20, 21]

lexNumber :: String -> (String, String)
lexNumber ('0':base:c:cs)
  | base == 'x' || base == 'X', isHexDigit c = prefixed ['0', base] (span isHexDigit (c : cs))
  | base == 'o' || base == 'O', isOctDigit c = prefixed ['0', base] (span isOctDigit (c : cs))
lexNumber s = digitsThen lexFraction s

lexFraction :: String -> (String, String)
lexFraction ('.':c:cs) | isDigit c = prefixed "." (digitsThen lexExponent (c : cs))
lexFraction s = lexExponent s

lexExponent :: String -> (String, String)
lexExponent (e:s)
  | e == 'e' || e == 'E', c : _ <- s, isDigit c = prefixed [e] (span isDigit s)
  | e == 'e' || e == 'E', sign : c : cs <- s, sign `elem` "+-", isDigit c = prefixed [e, sign] (span isDigit (c : cs))
lexExponent s = ("", s)

digitsThen :: (String -> (String, String)) -> String -> (String, String)
digitsThen next s = case span isDigit s of
  (digits, rest) -> prefixed digits (next rest)

prefixed :: String -> (String, String) -> (String, String)
prefixed start (token, rest) = (start ++ token, rest)

lexLitChar :: ReadS String
lexLitChar s = [(take size s, skipEmptyEscapes (drop size s)) | (_, size) <- literalChar s]

readLitChar :: ReadS Char
readLitChar s = [(c, skipEmptyEscapes (drop size s)) | (c, size) <- literalChar s]

skipEmptyEscapes :: String -> String
skipEmptyEscapes ('\\':'&':s) = skipEmptyEscapes s
skipEmptyEscapes s = s

-- The character that a text starts with, and the length of its spelling.
literalChar :: String -> [(Char, Int)]
literalChar [] = []
literalChar ('\\':s) = [(c, size + 1) | (c, size) <- escapedChar s]
literalChar (c:_) = [(c, 1)]

escapedChar :: String -> [(Char, Int)]
escapedChar [] = []
escapedChar ('^':c:_) = [(chr (ord c - 64), 2) | c >= '@', c <= '_']
escapedChar s@(c:cs)
  | Just meaning <- lookup c (zip "abtnvfr\\\"'" "\a\b\t\n\v\f\r\\\"'") = [(meaning, 1)]
  | isDigit c = numbered 10 0 (takeWhile isDigit s)
  | c == 'x' || c == 'X' = numbered 16 1 (takeWhile isHexDigit cs)
  | c == 'o' || c == 'O' = numbered 8 1 (takeWhile isOctDigit cs)
  | otherwise = take 1 [(meaning, length name) | (name, meaning) <- names, take (length name) s == name]
  where names = ("DEL", '\DEL') : zip controlNames ['\NUL' .. ' ']

numbered :: Integer -> Int -> String -> [(Char, Int)]
numbered _ _ [] = []
numbered base marks digits = [(chr (fromInteger n), marks + length digits) | let n = digitsValue base digits, n <= 1114111]

-- A string literal after its opening quote.
readsStringRest :: ReadS String
readsStringRest ('"':s) = [("", s)]
readsStringRest ('\\':'&':s) = readsStringRest s
readsStringRest ('\\':c:s) | isSpace c = [result | '\\' : t <- [dropWhile isSpace s], result <- readsStringRest t]
readsStringRest s = [(c : cs, t) | (c, size) <- literalChar s, (cs, t) <- readsStringRest (drop size s)]
