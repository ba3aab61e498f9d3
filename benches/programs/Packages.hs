-- Workloads that spend most of their time in packages, which GHC's interpreter has in compiled form. The benchmark
-- appends a `main`.

import Control.Monad.State
import Data.Array
import Data.List (sort)
import qualified Data.Map as Map
import System.IO.Unsafe (unsafePerformIO)
import Test.QuickCheck

-- A loop in the lazy State monad.
tally :: Int -> Int
tally count = execState (mapM_ (\n -> modify' (+ n)) [1 .. count]) 0

-- A table that is defined by its own entries: the edit distance between two texts.
distance :: Int -> Int
distance size = table ! (size, size)
  where
    (from, to) = (letters "intention", letters "execution in the rain")
    letters text = listArray (1, size) (cycle text)
    table = listArray ((0, 0), (size, size)) [entry i j | i <- [0 .. size], j <- [0 .. size]]
    entry i 0 = i
    entry 0 j = j
    entry i j
      | from ! i == to ! j = table ! (i - 1, j - 1)
      | otherwise = 1 + minimum [table ! (i - 1, j), table ! (i, j - 1), table ! (i - 1, j - 1)]

-- How often each word of a made-up text occurs: the number of different words, and the highest count.
frequencies :: Int -> (Int, Int)
frequencies count = (Map.size counts, maximum (Map.elems counts))
  where
    counts = Map.fromListWith (+) [(word, 1) | word <- words (concatMap spell seeds)]
    seeds = take count (iterate (\x -> x * 16807 `mod` 2147483647) 1)
    spell seed = syllable seed ++ syllable (seed `div` 40) ++ " "
    syllable n = ["bdklmnst" !! (n `mod` 8), "aeiou" !! (n `mod` 5)]

-- Random tests of a sort by insertion.
sorts :: Int -> Bool
sorts count = isSuccess (unsafePerformIO (quickCheckWithResult stdArgs {maxSuccess = count, chatty = False} agrees))
  where
    agrees xs = foldr place [] xs == sort (xs :: [Int])
    place x [] = [x]
    place x (y:ys) = if x <= y then x : y : ys else y : place x ys
