module Text.Read
  ( Read (..), ReadS, reads, read, readParen, lex, readMaybe, readEither
  , ReadPrec, Prec, minPrec, prec, step, reset, get, look, (+++), (<++), pfail, choice, parens
  , Lexeme (..), lexP, readPrec_to_S, readS_to_Prec, readListDefault, readListPrecDefault
  ) where

import Base
import Control.Applicative (Alternative (..))
import Control.Monad (MonadPlus, ap, liftM)

readMaybe :: Read a => String -> Maybe a
readMaybe s = either (const Nothing) Just (readEither s)

type Prec = Int

instance Functor ReadPrec where
  fmap f p = liftM f p

instance Applicative ReadPrec where
  pure x = ReadPrec (\_ s -> [(x, s)])
  p <*> q = ap p q

instance Monad ReadPrec where
  ReadPrec p >>= f = ReadPrec (\d s -> [result | (x, t) <- p d s, result <- readPrec_to_S (f x) d t])

instance MonadFail ReadPrec where
  fail _ = pfail

instance Alternative ReadPrec where
  empty = pfail
  p <|> q = p +++ q

instance MonadPlus ReadPrec

readS_to_Prec :: (Int -> ReadS a) -> ReadPrec a
readS_to_Prec reader = ReadPrec reader

minPrec :: Prec
minPrec = 0

prec :: Prec -> ReadPrec a -> ReadPrec a
prec level (ReadPrec p) = ReadPrec (\d s -> if d <= level then p level s else [])

step :: ReadPrec a -> ReadPrec a
step (ReadPrec p) = ReadPrec (\d -> p (d + 1))

reset :: ReadPrec a -> ReadPrec a
reset (ReadPrec p) = ReadPrec (\_ -> p minPrec)

get :: ReadPrec Char
get = ReadPrec (\_ s -> [(c, cs) | c : cs <- [s]])

look :: ReadPrec String
look = ReadPrec (\_ s -> [(s, s)])

pfail :: ReadPrec a
pfail = ReadPrec (\_ _ -> [])

(+++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
ReadPrec p +++ ReadPrec q = ReadPrec (\d s -> p d s ++ q d s)

(<++) :: ReadPrec a -> ReadPrec a -> ReadPrec a
ReadPrec p <++ ReadPrec q = ReadPrec (\d s -> case p d s of
  [] -> q d s
  results -> results)

choice :: [ReadPrec a] -> ReadPrec a
choice ps = foldr (+++) pfail ps

parens :: ReadPrec a -> ReadPrec a
parens (ReadPrec p) = ReadPrec (readsBracketed p)

readListDefault :: Read a => ReadS [a]
readListDefault s = readPrec_to_S readListPrec minPrec s

readListPrecDefault :: Read a => ReadPrec [a]
readListPrecDefault = ReadPrec (\_ -> readParen False readsElements)

data Lexeme = Char Char | String String | Punc String | Ident String | Symbol String | Number Rational | EOF
  deriving (Eq, Show)

lexP :: ReadPrec Lexeme
lexP = ReadPrec (\_ s -> [(lexeme token, t) | (token, t) <- lex s])

lexeme :: String -> Lexeme
lexeme [] = EOF
lexeme token@(c:_)
  | c == '\'' = Char (read token)
  | c == '"' = String (read token)
  | [n] <- rationalValue token = Number n
  | isNameChar c = Ident token
  | isOperatorChar c, token `notElem` words ".. :: = \\ | <- -> @ ~ =>" = Symbol token
  | otherwise = Punc token
