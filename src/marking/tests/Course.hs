import qualified Data.Map as M

data Pet = Pet { name :: String, age :: Int } deriving Show

square :: Int -> Int
square n = n * n
double x = x + x
fac 0 = 1
fac n = n * fac (n - 1)
fact n = if n == 0 then 1 else n * fact (n - 1)
fib n | n < 2 = n
      | otherwise = fib (n - 1) + fib (n - 2)
mean xs = sum xs `div` length xs
rev [] = []
rev (x:xs) = rev xs ++ [x]
fastRev xs = go xs []
  where go [] acc = acc
        go (y:ys) acc = go ys (y:acc)
place a [] = [a]
place a (b:bs) | a <= b = a : b : bs
               | otherwise = b : place a bs
qsort [] = []
qsort (x:xs) = qsort smaller ++ [x] ++ qsort larger
  where smaller = [a | a <- xs, a <= x]
        larger = [b | b <- xs, b > x]
area r = side * side where side = r + r
ones = 1 : ones
from n = n : from (n + 1)
inf = 1 + inf
spin n = spin n
count n = count (n + 1)
twice f x = f (f x)
half n = if even n then Just (n `div` 2) else Nothing
quarter n = do
  h <- half n
  half h
halves [] = ([], [])
halves (x:xs) = (x : zs, ys) where (ys, zs) = halves xs
older p = p { age = age p + 1 }
tally s = foldr (\c -> M.insertWith (+) c 1) M.empty s
average x y = (x + y) / 2
greet who = putStrLn ("Hi " ++ who)
