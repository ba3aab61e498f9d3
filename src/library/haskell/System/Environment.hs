module System.Environment
  ( getArgs, getProgName, withArgs, withProgName, getExecutablePath
  , getEnv, lookupEnv, getEnvironment, setEnv, unsetEnv
  ) where

import Base

getArgs :: IO [String]
getArgs = PrimGetArgs

getProgName :: IO String
getProgName = return "<interactive>"

foreign import prim "SetArgs" primSetArgs :: [String] -> IO ()

{-# EFFECT #-}
setArgs :: [String] -> IO ()
setArgs args = primCall primSetArgs args

withArgs :: [String] -> IO a -> IO a
withArgs args m = do { old <- getArgs; setArgs args; finally m (setArgs old) }

withProgName :: String -> IO a -> IO a
withProgName _ _ = unsupported "withProgName"

getExecutablePath :: IO FilePath
getExecutablePath = unsupported "getExecutablePath"

-- The environment is empty, so that a run is the same on every machine.
getEnvironment :: IO [(String, String)]
getEnvironment = return []

lookupEnv :: String -> IO (Maybe String)
lookupEnv _ = return Nothing

getEnv :: String -> IO String
getEnv name = ioError (IOFailure name "getEnv" "does not exist" "no environment variable")

setEnv :: String -> String -> IO ()
setEnv _ _ = unsupported "setEnv"

unsetEnv :: String -> IO ()
unsetEnv _ = unsupported "unsetEnv"
