module System.Exit (ExitCode (ExitSuccess, ExitFailure), exitWith, exitFailure, exitSuccess, die) where

import Base
import Control.Exception.Internal
import System.IO (hPutStrLn, stderr)

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)

foreign import prim "Exit" primExit :: Int -> IO a

instance Exception ExitCode where
  whenUncaught = exit

{-# EFFECT exitWith #-}
exit :: ExitCode -> IO ()
exit ExitSuccess = primExit 0
exit (ExitFailure status) = primExit status

exitWith :: ExitCode -> IO a
exitWith (ExitFailure 0) = ioError (IOFailure "" "exitWith" "invalid argument" "ExitFailure 0")
exitWith code = throwIO code

exitSuccess :: IO a
exitSuccess = exitWith ExitSuccess

exitFailure :: IO a
exitFailure = exitWith (ExitFailure 1)

die :: String -> IO a
die message = hPutStrLn stderr message >> exitFailure
