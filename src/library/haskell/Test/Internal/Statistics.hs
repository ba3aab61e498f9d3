-- What the labels, classes and tables of the tests that have passed add up to.
module Test.Internal.Statistics (Tally (..), noTests, counting, shares, tableLines, coverageVerdict, counted, afterTests) where

import Base
import Data.List (intercalate, nub, sortOn, transpose)
import Data.Map (Map)
import qualified Data.Map as Map
import Numeric (showFFloat)
import Test.Internal.Trials

data Tally = Tally
  { passed :: !Int, labelCounts :: !(Map [String] Int), classCounts :: !(Map String Int)
  , tableCounts :: !(Map String (Map String Int)), required :: !(Map (Maybe String, String) Double) }

noTests :: Tally
noTests = Tally 0 Map.empty Map.empty Map.empty Map.empty

counting :: [Note] -> Tally -> Tally
counting ns (Tally n labels classes tables wanted) =
  Tally (n + 1) (oneMore labels [text | Label text <- ns]) (foldl oneMore classes (nub [text | Class text <- ns]))
    (foldl (\known (table, values) -> Map.alter (\old -> Just $! foldl oneMore (maybe Map.empty id old) values) table known)
       tables [(table, values) | Tabulated table values <- ns])
    (foldl (\known (key, percent) -> Map.insert key percent known) wanted [((table, text), p) | Required table text p <- ns])

oneMore :: Ord k => Map k Int -> k -> Map k Int
oneMore counts key = Map.alter (\old -> Just $! maybe 1 (+ 1) old) key counts

-- With as many decimal places as tell one test from the next.
percentage :: Int -> Double -> String
percentage whole percent = showFFloat (Just (length (takeWhile (< whole) [10 ^ n | n <- [2 .. 18 :: Int]]))) percent "%"

share :: Int -> Int -> Double
share part whole = 100 * fromIntegral part / fromIntegral (max 1 whole)

ranking :: Int -> Map String Int -> [String]
ranking whole counts =
  [[' ' | share n whole < 10] ++ percentage whole (share n whole) ++ " " ++ text | (text, n) <- sortOn (negate . snd) (Map.toList counts)]

paragraphs :: [[String]] -> [String]
paragraphs parts = intercalate [""] (filter (not . null) parts)

-- The classes, then each test's first label, its second, and so on.
shares :: Tally -> [String]
shares t = paragraphs (map (ranking (passed t)) (classCounts t : map (Map.fromListWith (+)) places))
  where places = transpose [[(text, n) | text <- texts] | (texts, n) <- Map.toList (labelCounts t)]

tableLines :: Tally -> [String]
tableLines t = paragraphs ([heading table counts : ranking (sum counts) counts | (table, counts) <- Map.toList (tableCounts t)] ++ [shortfalls t])
  where heading table counts = table ++ " (" ++ show (sum counts) ++ " in total):"

-- Each demand, with how often it was met, and out of how many.
demands :: Tally -> [(Maybe String, String, Double, Int, Int)]
demands t = [ (table, text, percent, Map.findWithDefault 0 text counts, maybe (passed t) (\_ -> sum counts) table)
            | ((table, text), percent) <- Map.toList (required t)
            , let counts = maybe (classCounts t) (\name -> Map.findWithDefault Map.empty name (tableCounts t)) table ]

shortfalls :: Tally -> [String]
shortfalls t =
  [ maybe "Only " (\name -> "Table '" ++ name ++ "' had only ") table ++ percentage whole (share n whole) ++ " " ++ text
      ++ ", but expected " ++ percentage whole percent
  | (table, text, percent, n, whole) <- demands t, share n whole < percent ]

-- Whether the demands are met, once Wilson's score interval can tell.
coverageVerdict :: Confidence -> Tally -> Maybe Bool
coverageVerdict (Confidence sure leeway) t
  | and [bound (-1) n whole >= leeway * percent | (_, _, percent, n, whole) <- demands t] = Just True
  | or [bound 1 n whole < percent | (_, _, percent, n, whole) <- demands t] = Just False
  | otherwise = Nothing
  where
    -- About the square of the deviations beyond which one normal sample in `sure` lies.
    zz = let twice = 2 * log (2 * fromInteger (max 2 sure)) in max 1 (twice - log (2 * pi * twice))
    bound side part whole =
      let (p, n) = (share part whole / 100, fromIntegral (max 1 whole))
      in 100 * (p + zz / (2 * n) + side * sqrt (zz * (p * (1 - p) / n + zz / (4 * n * n)))) / (1 + zz / n)

counted :: Int -> String -> String
counted n noun = show n ++ " " ++ noun ++ ['s' | n /= 1]

afterTests :: Int -> Int -> String
afterTests tests shrinks = "(after " ++ counted tests "test" ++ concat [" and " ++ counted shrinks "shrink" | shrinks > 0] ++ ")"
