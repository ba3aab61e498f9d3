-- Programs of the kinds that textbooks derive by hand. Each line `-- > query` is one derivation.
import Data.Char
import Data.List
import Data.Maybe
import qualified Data.Map as M
import qualified Data.Set as S

data Tree a = Leaf a | Node (Tree a) (Tree a) deriving (Show, Eq)
data Expr = Val Int | Add Expr Expr | Div Expr Expr deriving Show
data Nat = Z | Su Nat deriving (Show, Eq)
data Colour = Red | Green | Blue deriving (Show, Eq, Ord, Enum, Bounded)
data Pet = Pet { name :: String, age :: Int } deriving Show

double x = x + x
plus Z n = n
plus (Su m) n = Su (plus m n)
isort [] = []
isort (x:xs) = ins x (isort xs)
ins x [] = [x]
ins x (y:ys) | x <= y = x : y : ys
             | otherwise = y : ins x ys
merge [] ys = ys
merge xs [] = xs
merge (x:xs) (y:ys) | x <= y = x : merge xs (y:ys)
                    | otherwise = y : merge (x:xs) ys
msort [] = []
msort [x] = [x]
msort xs = merge (msort ls) (msort rs)
  where (ls, rs) = splitAt (length xs `div` 2) xs
qsort [] = []
qsort (x:xs) = qsort smaller ++ [x] ++ qsort larger
  where smaller = [a | a <- xs, a <= x]
        larger = [b | b <- xs, b > x]
rev [] = []
rev (x:xs) = rev xs ++ [x]
fastRev xs = go xs []
  where go [] acc = acc
        go (y:ys) acc = go ys (y:acc)
factors n = [x | x <- [1..n], n `mod` x == 0]
prime n = factors n == [1,n]
sieve (p:xs) = p : sieve [x | x <- xs, x `mod` p /= 0]
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
capitalise (c:cs) = toUpper c : cs
title s = unwords (map capitalise (words s))
safediv _ 0 = Nothing
safediv m n = Just (m `div` n)
eval (Val n) = Just n
eval (Add a b) = do x <- eval a
                    y <- eval b
                    return (x + y)
eval (Div a b) = do x <- eval a
                    y <- eval b
                    safediv x y
pairs xs ys = do { x <- xs; y <- ys; return (x, y) }

newtype State s a = S (s -> (a, s))
run (S f) s = f s
instance Functor (State s) where fmap f m = m >>= \x -> return (f x)
instance Applicative (State s) where
  pure x = S (\s -> (x, s))
  mf <*> m = mf >>= \f -> fmap f m
instance Monad (State s) where
  m >>= f = S (\s -> let (x, s') = run m s in run (f x) s')
fresh :: State Int Int
fresh = S (\n -> (n, n + 1))
two = do { a <- fresh; b <- fresh; return (a + b) }

newtype Parser a = P (String -> [(a, String)])
parse (P p) inp = p inp
item = P (\inp -> case inp of
                    [] -> []
                    (c:cs) -> [(c, cs)])
instance Functor Parser where fmap g p = P (\inp -> [(g v, out) | (v, out) <- parse p inp])
instance Applicative Parser where
  pure v = P (\inp -> [(v, inp)])
  pg <*> px = pg >>= \g -> fmap g px
instance Monad Parser where
  p >>= f = P (\inp -> case parse p inp of
                         [] -> []
                         [(v, out)] -> parse (f v) out)
both = do { x <- item; y <- item; return (x, y) }

repmin t = t'
  where (t', m) = walk t m
walk (Leaf n) m = (Leaf m, n)
walk (Node l r) m = (Node l' r', min ml mr)
  where (l', ml) = walk l m
        (r', mr) = walk r m
count xs = foldr (\x m -> M.insertWith (+) x 1 m) M.empty xs
fac n = if n == 0 then 1 else n * fac (n - 1)
greet who = do putStrLn ("Hello, " ++ who)
               print (fac 1)
flatten (Leaf x) = [x]
flatten (Node l r) = flatten l ++ flatten r
gcd' a b | b == 0 = a
         | otherwise = gcd' b (a `mod` b)
shift n c | isLower c = chr (ord 'a' + (ord c - ord 'a' + n) `mod` 26)
          | otherwise = c
byLength a b = compare (length a) (length b)
bin2int :: [Int] -> Int
bin2int = foldr (\x y -> x + 2 * y) 0
twice f = f . f
palindrome xs = reverse xs == xs
describe n = case n of
  0 -> "none"
  _ -> "some"
older p = p { age = age p + 1 }
data Suit = Hearts | Spades
instance Show Suit where
  show Hearts = "H"
  show Spades = "S"

-- > double (double 2)
-- > plus (Su (Su Z)) (Su Z)
-- > foldr (+) 0 [1,2,3]
-- > foldl (-) 10 [1,2]
-- > foldl' (*) 1 [2,3]
-- > bin2int [1,1]
-- > isort [2,1]
-- > msort [2,1]
-- > qsort [2,1]
-- > rev [1,2,3]
-- > fastRev "ab"
-- > prime 4
-- > take 2 (sieve [2..])
-- > take 5 fibs
-- > title "a bc"
-- > [double x | x <- [1,2,3], odd x]
-- > [(x,y) | x <- [1,2], y <- "ab"]
-- > sum (map double [1,2])
-- > eval (Add (Val 1) (Val 2))
-- > eval (Div (Val 1) (Val 0))
-- > pairs [1,2] "a"
-- > run two 0
-- > parse both "abc"
-- > show (Node (Leaf 1) (Leaf (double 2)))
-- > count "ab"
-- > repmin (Node (Leaf 2) (Leaf 1))
-- > greet "Ada"
-- > mapM_ print [1,2]
-- > flatten (Node (Leaf 1) (Leaf 2))
-- > gcd' 6 4
-- > map (shift 1) "a!"
-- > sortBy byLength ["ab","c"]
-- > twice double 1
-- > palindrome "aba"
-- > describe (1 - 1)
-- > older (Pet "Rex" 3)
-- > takeWhile (< 3) (iterate double 1)
-- > zip [1..] "ab"
-- > S.toList (S.map double (S.fromList [1,2]))
-- > print [Hearts]
