module Text.ParserCombinators.ReadP
  ( ReadP, ReadS, get, look, (+++), (<++), gather, pfail, eof, satisfy, char, string, munch, munch1, skipSpaces, choice
  , count, between, option, optional, many, many1, skipMany, skipMany1, sepBy, sepBy1, endBy, endBy1
  , chainr, chainl, chainl1, chainr1, manyTill, readP_to_S, readS_to_P
  ) where

import Base
import Control.Applicative (Alternative (empty, (<|>)))
import Control.Monad (MonadPlus, ap, replicateM)

infixr 5 +++, <++

-- It gives its results by how much they have read, the shortest first: each with that length and the rest of the input.
newtype ReadP a = ReadP (String -> [(Int, a, String)])

parses :: ReadP a -> String -> [(Int, a, String)]
parses (ReadP p) s = p s

merged :: [(Int, a, String)] -> [(Int, a, String)] -> [(Int, a, String)]
merged xs@(x@(m, _, _) : moreXs) ys@(y@(n, _, _) : moreYs) = if m <= n then x : merged moreXs ys else y : merged xs moreYs
merged xs ys = xs ++ ys

instance Functor ReadP where
  fmap f p = ReadP (\s -> [(n, f x, rest) | (n, x, rest) <- parses p s])

instance Applicative ReadP where
  pure x = ReadP (\s -> [(0, x, s)])
  (<*>) = ap

instance Monad ReadP where
  p >>= f = ReadP (\s -> foldr merged [] [[(m + n, y, end) | (n, y, end) <- parses (f x) rest] | (m, x, rest) <- parses p s])

instance MonadFail ReadP where fail _ = pfail
instance Alternative ReadP where empty = pfail; (<|>) = (+++)
instance MonadPlus ReadP

readP_to_S :: ReadP a -> ReadS a
readP_to_S p s = [(x, rest) | (_, x, rest) <- parses p s]

readS_to_P :: ReadS a -> ReadP a
readS_to_P p = ReadP (\s -> foldr merged [] [[(length s - length rest, x, rest)] | (x, rest) <- p s])

get :: ReadP Char
get = satisfy (const True)

look :: ReadP String
look = ReadP (\s -> [(0, s, s)])

pfail :: ReadP a
pfail = ReadP (const [])

(+++) :: ReadP a -> ReadP a -> ReadP a
p +++ q = ReadP (\s -> merged (parses p s) (parses q s))

(<++) :: ReadP a -> ReadP a -> ReadP a
p <++ q = ReadP (\s -> case parses p s of { [] -> parses q s; found -> found })

gather :: ReadP a -> ReadP (String, a)
gather p = ReadP (\s -> [(n, (take n s, x), rest) | (n, x, rest) <- parses p s])

eof :: ReadP ()
eof = ReadP (\s -> [(0, (), s) | null s])

satisfy :: (Char -> Bool) -> ReadP Char
satisfy p = ReadP (\s -> [(1, c, rest) | c : rest <- [s], p c])

char :: Char -> ReadP Char
char c = satisfy (== c)

string :: String -> ReadP String
string text = mapM char text

munch :: (Char -> Bool) -> ReadP String
munch p = ReadP (\s -> [(length text, text, rest) | (text, rest) <- [span p s]])

munch1 :: (Char -> Bool) -> ReadP String
munch1 p = liftA2 (:) (satisfy p) (munch p)

skipSpaces :: ReadP ()
skipSpaces = () <$ munch isSpace

choice :: [ReadP a] -> ReadP a
choice ps = foldr (+++) pfail ps

count :: Int -> ReadP a -> ReadP [a]
count n p = replicateM n p

between :: ReadP open -> ReadP close -> ReadP a -> ReadP a
between open close p = open *> p <* close

option :: a -> ReadP a -> ReadP a
option x p = p +++ return x

optional :: ReadP a -> ReadP ()
optional p = option () (() <$ p)

many :: ReadP a -> ReadP [a]
many p = return [] +++ many1 p

many1 :: ReadP a -> ReadP [a]
many1 p = p >>= \x -> (x :) <$> many p

skipMany :: ReadP a -> ReadP ()
skipMany p = () <$ many p

skipMany1 :: ReadP a -> ReadP ()
skipMany1 p = () <$ many1 p

sepBy :: ReadP a -> ReadP sep -> ReadP [a]
sepBy p sep = option [] (sepBy1 p sep)

sepBy1 :: ReadP a -> ReadP sep -> ReadP [a]
sepBy1 p sep = liftA2 (:) p (many (sep *> p))

endBy :: ReadP a -> ReadP sep -> ReadP [a]
endBy p sep = many (p <* sep)

endBy1 :: ReadP a -> ReadP sep -> ReadP [a]
endBy1 p sep = many1 (p <* sep)

chainr :: ReadP a -> ReadP (a -> a -> a) -> a -> ReadP a
chainr p op x = option x (chainr1 p op)

chainl :: ReadP a -> ReadP (a -> a -> a) -> a -> ReadP a
chainl p op x = option x (chainl1 p op)

chainr1 :: ReadP a -> ReadP (a -> a -> a) -> ReadP a
chainr1 p op = p >>= \x -> option x (op >>= \f -> f x <$> chainr1 p op)

chainl1 :: ReadP a -> ReadP (a -> a -> a) -> ReadP a
chainl1 p op = p >>= more
  where more x = option x (op >>= \f -> p >>= \y -> more (f x y))

manyTill :: ReadP a -> ReadP end -> ReadP [a]
manyTill p end = ([] <$ end) <++ (p >>= \x -> (x :) <$> manyTill p end)
