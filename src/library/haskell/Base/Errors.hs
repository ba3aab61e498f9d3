-- Errors in actions, and what can be done about an exception without knowing its type.

foreign import prim "ThrowIO" primThrowIO :: IO a -> IO a

type IOError = IOException

data IOException
  -- The file, where it happened, its kind, and what else is known. All but the kind may be empty.
  = IOFailure FilePath String String String
  | PrimUserError String
  -- An error with a handle, and how that is shown.
  | PrimWithHandle String PrimAny IOException

partsOfError :: IOError -> (FilePath, String, String, String)
partsOfError (IOFailure file place kind text) = (file, place, kind, text)
partsOfError (PrimUserError text) = ("", "", "user error", text)
partsOfError (PrimWithHandle _ _ e) = partsOfError e

instance Eq IOException where
  d == e = partsOfError d == partsOfError e

instance Show IOException where
  show (PrimWithHandle name _ e) | ("", _, _, _) <- partsOfError e = name ++ ": " ++ show e
  show e = case partsOfError e of
    (file, place, kind, text) ->
      concat ([part ++ ": " | part <- [file, place], part /= ""] ++ kind : [" (" ++ text ++ ")" | text /= ""])

userError :: String -> IOError
userError = PrimUserError

{-# EFFECT #-}
ioError :: IOError -> IO a
ioError e = primThrown e primReport Nothing

{-# EFFECT ioError #-}
primReport :: IOError -> a
primReport e =
  error (show e)

primThrown :: e -> (e -> IO a) -> Maybe (e -> some, e -> Maybe IOError) -> IO a
primThrown = primCoerce PrimThrown

primCatch :: (IO a -> handler -> IO a) -> IO a -> handler -> IO a
primCatch = primCoerce PrimCatch

-- The error of an action that has failed, if it is an IOError.
ioErrorOf :: IO a -> Maybe IOError
ioErrorOf (PrimFault ["IOFailure", file, place, kind, text] _ _) = Just (IOFailure file place kind text)
ioErrorOf (PrimThrown e _ Nothing) = Just (primCoerce e)
ioErrorOf (PrimThrown e _ (Just (_, asIOError))) = asIOError e
ioErrorOf _ = Nothing

{-# EFFECT #-}
catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError m handler = primCatch primCatchingIOError m handler

{-# EFFECT catchIOError #-}
{-# CATCH 0 #-}
primCatchingIOError :: IO a -> (IOError -> IO a) -> IO a
primCatchingIOError (PrimReturn x) _ = PrimReturn x -- catchIOError (return x) h = return x
primCatchingIOError failed handler
  | Just e <- ioErrorOf failed = primPerform (handler e) -- catchIOError (ioError e) h = h e
  | otherwise = primPerform failed -- the exception is no IOError, so it is passed on

{-# OPEN #-}
tryIOError :: IO a -> IO (Either IOError a)
tryIOError m = catchIOError (m >>= \x -> return (Right x)) (\e -> return (Left e))

{-# EFFECT #-}
{-# CATCH 0 #-}
onException :: IO a -> IO b -> IO a
onException m after = primCatch primOnException m after

{-# EFFECT onException #-}
{-# CATCH 0 #-}
primOnException :: IO a -> IO b -> IO a
primOnException (PrimReturn x) _ = PrimReturn x -- onException (return x) after = return x
primOnException failed after = primPerform (do { after; failed }) -- the action has failed, so the second one comes first

{-# OPEN #-}
{-# CATCH 0 #-}
finally :: IO a -> IO b -> IO a
finally m after = do { x <- onException m after; after; return x }

{-# OPEN #-}
bracket :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracket before after use = do { x <- before; finally (use x) (after x) }
