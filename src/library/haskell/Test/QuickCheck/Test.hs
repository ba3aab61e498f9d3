module Test.QuickCheck.Test
  ( Args (..), Result (..), stdArgs, isSuccess, quickCheck, quickCheckWith, quickCheckResult, quickCheckWithResult
  , verboseCheck, verboseCheckWith, verboseCheckResult, verboseCheckWithResult
  ) where

import Base
import Control.Exception
import Control.Monad (unless, when)
import Data.Map (Map)
import qualified Data.Set as Set
import Test.Internal.Seeds
import Test.Internal.Statistics
import Test.Internal.Trials
import Test.QuickCheck.Property

data Args = Args
  {replay :: Maybe (QCGen, Int), maxSuccess :: Int, maxDiscardRatio :: Int, maxSize :: Int, chatty :: Bool, maxShrinks :: Int}
  deriving (Show, Read)

data Result
  = Success
      { numTests :: Int, numDiscarded :: Int, labels :: Map [String] Int, classes :: Map String Int
      , tables :: Map String (Map String Int), output :: String }
  | GaveUp
      { numTests :: Int, numDiscarded :: Int, labels :: Map [String] Int, classes :: Map String Int
      , tables :: Map String (Map String Int), output :: String }
  | Failure
      { numTests :: Int, numDiscarded :: Int, numShrinks :: Int, numShrinkTries :: Int, numShrinkFinal :: Int
      , usedSeed :: QCGen, usedSize :: Int, reason :: String, theException :: Maybe SomeException, output :: String
      , failingTestCase :: [String], failingLabels :: [String], failingClasses :: Set.Set String }
  | NoExpectedFailure
      { numTests :: Int, numDiscarded :: Int, labels :: Map [String] Int, classes :: Map String Int
      , tables :: Map String (Map String Int), output :: String }
  deriving (Show)

stdArgs :: Args
stdArgs = Args Nothing 100 10 100 True maxBound

isSuccess :: Result -> Bool
isSuccess Success {} = True
isSuccess _ = False

{-# EFFECT #-}
quickCheck :: Testable prop => prop -> IO ()
quickCheck p = primCall (primInside (\q -> quickCheckWith stdArgs q) quickCheck) p

quickCheckWith :: Testable prop => Args -> prop -> IO ()
quickCheckWith args p = () <$ quickCheckWithResult args p

quickCheckResult :: Testable prop => prop -> IO Result
quickCheckResult p = quickCheckWithResult stdArgs p

{-# EFFECT #-}
quickCheckWithResult :: Testable prop => Args -> prop -> IO Result
quickCheckWithResult args p = primCall (primInside (tested args) (quickCheckWithResult args)) p

tested :: Testable prop => Args -> prop -> IO Result
tested args p
  | maxSuccess args <= 0 = Success 0 0 mempty mempty mempty none <$ when (chatty args) (putStr none)
  | otherwise = maybe newQCGen (return . fst) (replay args) >>= \r -> search args (\_ -> property p) r noTests 0 0
  where none = "+++ OK, passed 0 tests.\n"

verboseCheck :: Testable prop => prop -> IO ()
verboseCheck p = quickCheck (verbose p)

verboseCheckWith :: Testable prop => Args -> prop -> IO ()
verboseCheckWith args p = quickCheckWith args (verbose p)

verboseCheckResult :: Testable prop => prop -> IO Result
verboseCheckResult p = quickCheckResult (verbose p)

verboseCheckWithResult :: Testable prop => Args -> prop -> IO Result
verboseCheckWithResult args p = quickCheckWithResult args (verbose p)

-- Sizes climb from 0 to the largest, again and again, and in the last round more steeply. Discards raise them.
sizeFor :: Args -> Int -> Int -> Int
sizeFor args n recent
  | Just (_, size) <- replay args, n == 0, recent == 0 = size
  | top <= 0 = 0
  | n < maxSuccess args, n >= maxSuccess args - rest = min top (n `mod` top * top `div` rest + recent `div` 10)
  | otherwise = min top (n `mod` top + recent `div` 10)
  where
    top = maxSize args
    rest = maxSuccess args `mod` top

-- It takes the number of discards, and of those since the last test that passed.
search :: Args -> (() -> Property) -> QCGen -> Tally -> Int -> Int -> IO Result
search args p !r !tally !discards !recent = attempt (branch r 0) size p >>= \t ->
  let ns = notes t
      wanted = head ([n | MostTests n <- ns] ++ [maxSuccess args])
      repeats = head ([more | Repeats more <- ns] ++ [False])
      isExpected = not (null [() | ExpectedFailure <- ns])
      succeed done
        | isExpected = summary NoExpectedFailure ("*** Failed! Passed " ++ amount done discards "" ++ " (expected failure)") done discards
        | otherwise = summary Success ("+++ OK, passed " ++ amount done discards "") done discards
  in case verdict t of
    Passed
      | !done <- counting ns tally -> case [sure | Checked sure <- ns] of
          sure : _ | repeats -> case if isDue (passed done) then coverageVerdict sure done else Nothing of
            Just True -> succeed done
            Just False -> report (uncovered done) isExpected tally 0 0 0
            Nothing -> onward done discards 0
          _ -> if repeats && passed done < wanted then onward done discards 0 else succeed done
    Discarded
      | repeats && discards + 1 < maxDiscardRatio args * max (passed tally) wanted -> onward tally (discards + 1) (recent + 1)
      | otherwise -> summary GaveUp ("*** Gave up! Passed only " ++ amount tally (discards + 1) " tests") tally (discards + 1)
    Failed _ _ -> minimal (maxShrinks args) t (\least -> report least isExpected tally)
  where
    size = sizeFor args (passed tally) recent
    onward = search args p (branch r 1)
    say text = when (chatty args) (putStr text)
    isDue n = n `elem` [100 * 2 ^ k | n `mod` 100 == 0, k <- [0 .. 40 :: Int]]
    uncovered done = Trial (Failed "Insufficient coverage" Nothing) (map Line (dropWhile null (shares done ++ details done))) (\_ -> [])
    details done = let rows = tableLines done in ["" | not (null rows)] ++ rows
    amount done count noun = counted (passed done) "test" ++ concat ["; " ++ show count ++ " discarded" ++ noun | count > 0]
    summary result heading done count = result (passed done) count (labelCounts done) (classCounts done) (tableCounts done) text <$ say text
      where
        text = unlines (headed (shares done) ++ details done)
        headed [] = [heading ++ "."]
        headed [only] = [heading ++ " (" ++ dropWhile isSpace only ++ ")."]
        headed rows = (heading ++ ":") : rows
    report t isExpected done shrinks tries final = do
      let Failed why thrown = verdict t
          (count, cause) = (passed done + 1, maybe why exceptionReason thrown)
          after = afterTests count shrinks ++ ":"
          start = if isExpected then "+++ OK, failed as expected. " else "*** Failed! "
          heading = if '\n' `elem` cause then (start ++ after) : lines cause else [start ++ cause ++ " " ++ after]
          text = unlines (heading ++ linesOf t)
      say text
      sequence_ [action | AtLastFailure action <- notes t]
      unless isExpected (sequence_ (last (Nothing : [call | Witness call <- notes t])))
      return $ if isExpected then Success count discards (labelCounts done) (classCounts done) (tableCounts done) text else
        Failure count discards shrinks tries final r size cause thrown text (linesOf t) [l | Label l <- notes t]
          (Set.fromList [c | Class c <- notes t])

-- Goes on with the least trial that fails, and how many shrinks succeeded, failed before the last success, and after it.
minimal :: Int -> Trial -> (Trial -> Int -> Int -> Int -> IO a) -> IO a
minimal most first k = from first 0 0
  where
    from t !shrinks !tries = sequence_ [action | AtEachFailure action <- notes t] >>= \_ -> among (smaller t ()) 0
      where
        among (next : others) !final | shrinks + tries + final < most =
          next >>= \u -> if hasFailed u then from u (shrinks + 1) (tries + final) else among others (final + 1)
        among _ final = k t shrinks tries final

exceptionReason :: SomeException -> String
exceptionReason e = case lines (displayException e) of
  [only] -> "Exception: '" ++ only ++ "'"
  rows -> "Exception:\n" ++ unlines (map ("  " ++) rows)
