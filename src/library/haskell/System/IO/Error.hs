module System.IO.Error
  ( IOError, ioError, userError, catchIOError, tryIOError, modifyIOError, ioeGetErrorString, ioeGetFileName
  , isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError
  , isEOFError, isIllegalOperation, isPermissionError, isUserError
  ) where

import Base

modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError f m = catchIOError m (\e -> ioError (f e))

ioeGetErrorString :: IOError -> String
ioeGetErrorString (IOFailure _ "user error" text) = text
ioeGetErrorString (IOFailure _ kind _) = kind

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName (IOFailure place _ _)
  | (name, ':' : _) <- break (== ':') place = Just name
  | otherwise = Nothing

isAlreadyExistsError :: IOError -> Bool
isAlreadyExistsError (IOFailure _ kind _) = kind == "already exists"

isDoesNotExistError :: IOError -> Bool
isDoesNotExistError (IOFailure _ kind _) = kind == "does not exist"

isAlreadyInUseError :: IOError -> Bool
isAlreadyInUseError (IOFailure _ kind _) = kind == "resource busy"

isFullError :: IOError -> Bool
isFullError (IOFailure _ kind _) = kind == "resource exhausted"

isEOFError :: IOError -> Bool
isEOFError (IOFailure _ kind _) = kind == "end of file"

isIllegalOperation :: IOError -> Bool
isIllegalOperation (IOFailure _ kind _) = kind == "illegal operation"

isPermissionError :: IOError -> Bool
isPermissionError (IOFailure _ kind _) = kind == "permission denied"

isUserError :: IOError -> Bool
isUserError (IOFailure _ kind _) = kind == "user error"
