-- The Haskell workloads of `cargo bench --bench speed`: the kinds of program that a course has. They lean on the
-- library, which GHC's interpreter has in compiled form. The benchmark appends a `main`.

import Data.Char (isSpace, toUpper)
import Data.List (foldl', partition)

-- List comprehensions: the ways to seat guests in a row so that no neighbours have close numbers.
seatings :: Int -> Int
seatings guests = length (rows [1 .. guests])
  where
    rows [] = [[]]
    rows free = [g : row | g <- free, row <- rows (filter (/= g) free), and [abs (g - h) > 1 | h <- take 1 row]]

-- A stream that uses itself, and higher-order functions.
primeSquares :: [(Int, Int)]
primeSquares = (2, 4) : [(n, n * n) | n <- [3 ..], not (any (divides n) (takeWhile ((<= n) . snd) primeSquares))]
  where divides n (p, _) = n `rem` p == 0

-- Sorting, with a class constraint.
quicksort :: Ord a => [a] -> [a]
quicksort [] = []
quicksort (pivot:rest) = quicksort smaller ++ pivot : quicksort larger
  where (smaller, larger) = partition (< pivot) rest

gaps :: Int -> Int
gaps count = foldl' max 0 (zipWith (-) (tail sorted) sorted)
  where sorted = quicksort (take count (iterate (\x -> (x * 16807 + 11) `mod` 99999989) 5))

-- Floating point: a pendulum, step by step.
swing :: Int -> Double -> Double -> Double
swing steps angle speed
  | steps == 0 = angle
  | otherwise = angle' `seq` swing (steps - 1) angle' speed'
  where
    speed' = speed - 0.001 * (angle - angle * angle * angle / 6)
    angle' = angle + 0.001 * speed'

-- A monad of one's own, on text: a state that numbers the words.
newtype State s a = State { runState :: s -> (a, s) }

instance Functor (State s) where
  fmap f m = m >>= \a -> pure (f a)

instance Applicative (State s) where
  pure a = State (\s -> (a, s))
  mf <*> m = mf >>= \f -> fmap f m

instance Monad (State s) where
  m >>= k = State (\s -> case runState m s of (a, t) -> runState (k a) t)

fresh :: State Int Int
fresh = State (\n -> n `seq` (n, n + 1))

numbered :: Int -> Int
numbered count = length (filter (not . isSpace) (unwords (fst (runState (mapM label text) 0))))
  where
    text = take count (cycle (words "the rain in the hills stays mainly on the plain"))
    label word = do
      n <- fresh
      pure (map toUpper word ++ show n)
