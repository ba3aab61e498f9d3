module System.IO.Error
  ( IOError, ioError, userError, mkIOError, annotateIOError, catchIOError, tryIOError, modifyIOError
  , isAlreadyExistsError, isDoesNotExistError, isAlreadyInUseError, isFullError
  , isEOFError, isIllegalOperation, isPermissionError, isUserError, isResourceVanishedError
  , ioeGetErrorType, ioeGetLocation, ioeGetErrorString, ioeGetHandle, ioeGetFileName
  , ioeSetErrorType, ioeSetLocation, ioeSetErrorString, ioeSetHandle, ioeSetFileName
  , IOErrorType, alreadyExistsErrorType, doesNotExistErrorType, alreadyInUseErrorType, fullErrorType
  , eofErrorType, illegalOperationErrorType, permissionErrorType, userErrorType, resourceVanishedErrorType
  , isAlreadyExistsErrorType, isDoesNotExistErrorType, isAlreadyInUseErrorType, isFullErrorType
  , isEOFErrorType, isIllegalOperationErrorType, isPermissionErrorType, isUserErrorType, isResourceVanishedErrorType
  ) where

import Base
import System.IO (Handle, stdin)

mkIOError :: IOErrorType -> String -> Maybe Handle -> Maybe FilePath -> IOError
mkIOError (IOErrorType kind) place h file = annotateIOError (IOFailure "" "" kind "") place h file

annotateIOError :: IOError -> String -> Maybe Handle -> Maybe FilePath -> IOError
annotateIOError e place h file = given ioeSetHandle h (given ioeSetFileName file (ioeSetLocation e place))
  where given set part old = maybe old (set old) part

modifyIOError :: (IOError -> IOError) -> IO a -> IO a
modifyIOError f m = catchIOError m (\e -> ioError (f e))

-- The parts of an error

ioeGetErrorType :: IOError -> IOErrorType
ioeGetErrorType e = case partsOfError e of (_, _, kind, _) -> IOErrorType kind

ioeGetLocation :: IOError -> String
ioeGetLocation e = case partsOfError e of (_, place, _, _) -> place

ioeGetErrorString :: IOError -> String
ioeGetErrorString e = case partsOfError e of (_, _, kind, text) -> if isUserError e then text else kind

ioeGetHandle :: IOError -> Maybe Handle
ioeGetHandle (PrimWithHandle _ h _) = Just (primCoerce h)
ioeGetHandle e = if ioeGetFileName e == Just "<stdin>" then Just stdin else Nothing

ioeGetFileName :: IOError -> Maybe FilePath
ioeGetFileName e = case partsOfError e of (file, _, _, _) -> if null file then Nothing else Just file

changed :: IOError -> (FilePath -> String -> String -> String -> IOError) -> IOError
changed (PrimWithHandle name h e) f = PrimWithHandle name h (changed e f)
changed e f = case partsOfError e of (file, place, kind, text) -> f file place kind text

ioeSetErrorType :: IOError -> IOErrorType -> IOError
ioeSetErrorType e (IOErrorType kind) = changed e (\file place _ -> IOFailure file place kind)

ioeSetLocation :: IOError -> String -> IOError
ioeSetLocation e place = changed e (\file _ -> IOFailure file place)

ioeSetErrorString :: IOError -> String -> IOError
ioeSetErrorString e text = changed e (\file place kind _ -> IOFailure file place kind text)

ioeSetHandle :: IOError -> Handle -> IOError
ioeSetHandle (PrimWithHandle _ _ e) h = ioeSetHandle e h
ioeSetHandle e h = PrimWithHandle (show h) (primCoerce h) e

ioeSetFileName :: IOError -> FilePath -> IOError
ioeSetFileName e file = changed e (\_ -> IOFailure file)

-- The kinds of error

newtype IOErrorType = IOErrorType String deriving (Eq)

instance Show IOErrorType where
  show (IOErrorType kind) = kind

alreadyExistsErrorType :: IOErrorType
alreadyExistsErrorType = IOErrorType "already exists"

isAlreadyExistsErrorType :: IOErrorType -> Bool
isAlreadyExistsErrorType kind = kind == alreadyExistsErrorType

isAlreadyExistsError :: IOError -> Bool
isAlreadyExistsError e = isAlreadyExistsErrorType (ioeGetErrorType e)

doesNotExistErrorType :: IOErrorType
doesNotExistErrorType = IOErrorType "does not exist"

isDoesNotExistErrorType :: IOErrorType -> Bool
isDoesNotExistErrorType kind = kind == doesNotExistErrorType

isDoesNotExistError :: IOError -> Bool
isDoesNotExistError e = isDoesNotExistErrorType (ioeGetErrorType e)

alreadyInUseErrorType :: IOErrorType
alreadyInUseErrorType = IOErrorType "resource busy"

isAlreadyInUseErrorType :: IOErrorType -> Bool
isAlreadyInUseErrorType kind = kind == alreadyInUseErrorType

isAlreadyInUseError :: IOError -> Bool
isAlreadyInUseError e = isAlreadyInUseErrorType (ioeGetErrorType e)

fullErrorType :: IOErrorType
fullErrorType = IOErrorType "resource exhausted"

isFullErrorType :: IOErrorType -> Bool
isFullErrorType kind = kind == fullErrorType

isFullError :: IOError -> Bool
isFullError e = isFullErrorType (ioeGetErrorType e)

eofErrorType :: IOErrorType
eofErrorType = IOErrorType "end of file"

isEOFErrorType :: IOErrorType -> Bool
isEOFErrorType kind = kind == eofErrorType

isEOFError :: IOError -> Bool
isEOFError e = isEOFErrorType (ioeGetErrorType e)

illegalOperationErrorType :: IOErrorType
illegalOperationErrorType = IOErrorType "illegal operation"

isIllegalOperationErrorType :: IOErrorType -> Bool
isIllegalOperationErrorType kind = kind == illegalOperationErrorType

isIllegalOperation :: IOError -> Bool
isIllegalOperation e = isIllegalOperationErrorType (ioeGetErrorType e)

permissionErrorType :: IOErrorType
permissionErrorType = IOErrorType "permission denied"

isPermissionErrorType :: IOErrorType -> Bool
isPermissionErrorType kind = kind == permissionErrorType

isPermissionError :: IOError -> Bool
isPermissionError e = isPermissionErrorType (ioeGetErrorType e)

userErrorType :: IOErrorType
userErrorType = IOErrorType "user error"

isUserErrorType :: IOErrorType -> Bool
isUserErrorType kind = kind == userErrorType

isUserError :: IOError -> Bool
isUserError e = isUserErrorType (ioeGetErrorType e)

resourceVanishedErrorType :: IOErrorType
resourceVanishedErrorType = IOErrorType "resource vanished"

isResourceVanishedErrorType :: IOErrorType -> Bool
isResourceVanishedErrorType kind = kind == resourceVanishedErrorType

isResourceVanishedError :: IOError -> Bool
isResourceVanishedError e = isResourceVanishedErrorType (ioeGetErrorType e)
