-- Input and output. An action is data, and only primPerform has effects.

foreign import prim "PutStr" primWrite :: String -> IO a
foreign import prim "PutError" primWriteError :: String -> IO a
foreign import prim "GetLine" primReadLine :: () -> IO a
foreign import prim "GetChar" primReadChar :: () -> IO a
foreign import prim "IsEOF" primAtEnd :: () -> IO a
foreign import prim "GetContents" primReadRest :: () -> IO a
foreign import prim "GetArgs" primArguments :: () -> IO a
foreign import prim "Exit" primExit :: Int -> IO a

type FilePath = String
type IOError = IOException

-- Where it happened, its kind, and what else is known. The first and the last may be empty.
data IOException = IOFailure String String String deriving (Eq)

instance Show IOException where
  show (IOFailure place kind "") = concat [place ++ ": " | place /= ""] ++ kind
  show (IOFailure place kind text) = show (IOFailure place kind "") ++ " (" ++ text ++ ")"

{-# PERFORM #-}
primPerform :: IO a -> IO a
primPerform (PrimReturn x) = PrimReturn x
primPerform (PrimBind m k) = primProceed (primPerform m) k
primPerform (PrimPutStr s) = primWrite s
primPerform (PrimPutError s) = primWriteError s
primPerform PrimGetLine = primReadLine ()
primPerform PrimGetChar = primReadChar ()
primPerform PrimIsEOF = primAtEnd ()
primPerform PrimGetContents = primReadRest ()
primPerform PrimGetArgs = primArguments ()
primPerform (PrimIoError e) = error (show e)
primPerform (PrimExitWithStatus status) = primExit status
primPerform (PrimUnsupported name) =
  error (name ++ ": not available here, where a program has only standard input, standard output and its arguments")

{-# PROCEED #-}
primProceed :: IO PrimAny -> (PrimAny -> IO a) -> IO a
primProceed (PrimReturn x) k = primPerform (k x)

primBind :: IO a -> (a -> IO b) -> IO b
primBind = primCoerce PrimBind

instance Functor IO where
  fmap f m = m >>= \x -> return (f x)

instance Applicative IO where
  pure = PrimReturn
  m <*> n = m >>= \f -> fmap f n
  m *> n = m >>= \_ -> n
  forever m = m >>= \_ -> forever m

instance Monad IO where
  (>>=) = primBind
  return = PrimReturn

instance MonadFail IO where
  fail text = ioError (userError text)

userError :: String -> IOError
userError text = IOFailure "" "user error" text

ioError :: IOError -> IO a
ioError = PrimIoError

-- An action raises an error only by being one, so catching is a walk along its binds.
tryIOError :: IO a -> IO (Either IOError a)
tryIOError (PrimIoError e) = return (Left e)
tryIOError (PrimBind m k) = tryIOError m >>= either (\e -> return (Left e)) (\x -> tryIOError (k x))
tryIOError PrimGetLine = tryReading "hGetLine" PrimGetLine
tryIOError PrimGetChar = tryReading "hGetChar" PrimGetChar
tryIOError m = fmap Right m

tryReading :: String -> IO a -> IO (Either IOError a)
tryReading name m = isEOF >>= \end ->
  if end then return (Left (IOFailure ("<stdin>: " ++ name) "end of file" "")) else fmap Right m

catchIOError :: IO a -> (IOError -> IO a) -> IO a
catchIOError m handler = tryIOError m >>= either handler return

-- An action that has its type, so that programs load, and is an error to perform.
unsupported :: String -> IO a
unsupported = PrimUnsupported

putStr :: String -> IO ()
putStr = PrimPutStr

putChar :: Char -> IO ()
putChar c = putStr [c]

putStrLn :: String -> IO ()
putStrLn s = putStr (s ++ "\n")

print :: Show a => a -> IO ()
print x = putStrLn (show x)

getChar :: IO Char
getChar = PrimGetChar

getLine :: IO String
getLine = PrimGetLine

getContents :: IO String
getContents = PrimGetContents

isEOF :: IO Bool
isEOF = PrimIsEOF

interact :: (String -> String) -> IO ()
interact f = getContents >>= \s -> putStr (f s)

readLn :: Read a => IO a
readLn = getLine >>= readIO

readIO :: Read a => String -> IO a
readIO s = case [x | (x, rest) <- reads s, all isSpace rest] of
  [x] -> return x
  [] -> fail "Prelude.readIO: no parse"
  _ -> fail "Prelude.readIO: ambiguous parse"

readFile :: FilePath -> IO String
readFile _ = unsupported "readFile"

writeFile :: FilePath -> String -> IO ()
writeFile _ _ = unsupported "writeFile"

appendFile :: FilePath -> String -> IO ()
appendFile _ _ = unsupported "appendFile"
