module System.Exit (ExitCode (ExitSuccess, ExitFailure), exitWith, exitFailure, exitSuccess, die) where

import Base
import System.IO (hPutStrLn, stderr)

data ExitCode = ExitSuccess | ExitFailure Int deriving (Eq, Ord, Show, Read)

exitWith :: ExitCode -> IO a
exitWith ExitSuccess = exitWithStatus 0
exitWith (ExitFailure 0) = ioError (IOFailure "" "exitWith" "invalid argument" "ExitFailure 0")
exitWith (ExitFailure status) = exitWithStatus status

exitWithStatus :: Int -> IO a
exitWithStatus = PrimExitWithStatus

exitSuccess :: IO a
exitSuccess = exitWith ExitSuccess

exitFailure :: IO a
exitFailure = exitWith (ExitFailure 1)

die :: String -> IO a
die message = hPutStrLn stderr message >> exitFailure
