module Test.HUnit.Text
  (PutText (PutText), putTextToHandle, putTextToShowS, runTestText, showPath, showCounts, runTestTT, runTestTTAndExit) where

import Base
import Control.Monad (when)
import Data.List (intercalate)
import System.Exit
import System.IO
import Test.HUnit.Base

-- It is told whether a line is to stay, or only shows progress.
data PutText st = PutText (String -> Bool -> st -> IO st) st

-- Progress is left out: a run's output is also shown in the stepper and saved in sessions, where nothing is overwritten.
putTextToHandle :: Handle -> Bool -> PutText Int
putTextToHandle h _ = PutText (\line stays st -> st <$ when stays (hPutStrLn h line)) 0

putTextToShowS :: PutText ShowS
putTextToShowS = PutText (\line stays before -> return (if stays then before . showString line . showChar '\n' else before)) id

runTestText :: PutText st -> Test -> IO (Counts, st)
runTestText (PutText put start) t = do
  (final, st) <- performTest (\state -> put (showCounts (counts state)) False) (problem "Error:" "Error in:   ") (problem "Failure:" "Failure in: ") start t
  (,) final <$> put (showCounts final) True st
  where
    problem alone placed _ text state =
      put ("### " ++ (if null (path state) then alone else placed ++ showPath (path state)) ++ "\n" ++ text) True

showCounts :: Counts -> String
showCounts (Counts whole done broken failed) =
  "Cases: " ++ show whole ++ "  Tried: " ++ show done ++ "  Errors: " ++ show broken ++ "  Failures: " ++ show failed

showPath :: Path -> String
showPath nodes = intercalate ":" (map shown (reverse nodes))
  where
    shown (ListItem i) = show i
    shown (Label name) = if ':' `elem` name || show name /= "\"" ++ name ++ "\"" then show name else name

{-# EFFECT #-}
runTestTT :: Test -> IO Counts
runTestTT t = primCall (primInside (\u -> runTestText (putTextToHandle stderr True) u >>= \(final, _) -> return final) runTestTT) t

runTestTTAndExit :: Test -> IO ()
runTestTTAndExit t = runTestTT t >>= \final -> if errors final + failures final == 0 then exitSuccess else exitFailure
