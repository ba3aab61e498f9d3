import qualified Data.Map as M

data Colour = Red | Green deriving (Show, Enum, Bounded)
data Tree = Leaf Int | Node Tree Tree deriving Show
newtype Box a = Box a deriving Show
instance Functor Box where fmap f (Box x) = Box (f x)
instance Applicative Box where
  pure x = Box x
  Box f <*> Box x = Box (f x)
instance Monad Box where Box x >>= f = f x

fac n | n == 0 = 1
      | otherwise = n * fac (n - 1)
mean xs = sum xs `div` length xs
fastRev xs = go xs []
  where go [] acc = acc
        go (y:ys) acc = go ys (y:acc)
halves [] = ([], [])
halves (x:xs) = (x : zs, ys) where (ys, zs) = halves xs
fibs = 0 : 1 : zipWith (+) fibs (tail fibs)
greet who = do putStr who
               print 1
repmin t = t' where (t', m) = walk t m
walk (Leaf n) m = (Leaf m, n)
green = fromEnum (toEnum 1 :: Colour)
