-- Input and output. An action is data, and only primPerform has effects.

foreign import prim "PutStr" primWrite :: String -> IO a
foreign import prim "PutError" primWriteError :: String -> IO a
foreign import prim "GetLine" primReadLine :: () -> IO a
foreign import prim "GetChar" primReadChar :: () -> IO a
foreign import prim "IsEOF" primAtEnd :: () -> IO a
foreign import prim "GetContents" primReadRest :: () -> IO a
foreign import prim "GetArgs" primArguments :: () -> IO a
foreign import prim "ReadFile" primReadFile :: FilePath -> IO String
foreign import prim "WriteFile" primWriteFile :: FilePath -> String -> IO ()
foreign import prim "AppendFile" primAppendFile :: FilePath -> String -> IO ()

type FilePath = String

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
primPerform (PrimCall f x) = f x
primPerform (PrimCatch f m handler) = f (primPerform m) handler
primPerform m@(PrimFault _ _ _) = primThrowIO m
primPerform m@(PrimThrown _ _ _) = primThrowIO m
primPerform (PrimUnsupported name) =
  error (name ++ ": not available here, where a program has only its input, its output, its arguments and files")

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

-- An action that is a call, which gives a `return` once it has had its effect.
primCall :: (b -> IO a) -> b -> IO a
primCall = primCoerce PrimCall

-- `primCall (primInside f name) x` performs `f x`. It reads as `name x`, and is one line of a derivation.
primInside :: (b -> IO a) -> (b -> IO a) -> b -> IO a
primInside = beginHidden

{-# EFFECT #-}
{-# HIDES #-}
beginHidden :: (b -> IO a) -> (b -> IO a) -> b -> IO a
beginHidden f name x = endHidden (primPerform (f x)) name x

{-# EFFECT #-}
{-# HIDES #-}
endHidden :: IO a -> (b -> IO a) -> b -> IO a
endHidden (PrimReturn result) _ _ = PrimReturn result

-- Performs the action that a function makes of that action's own result.
performFixed :: (a -> IO a) -> IO a
performFixed f = done where done = primPerform (f (case done of PrimReturn x -> x))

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

{-# EFFECT #-}
readFile :: FilePath -> IO String
readFile path = primCall primReadFile path

{-# EFFECT #-}
writeFile :: FilePath -> String -> IO ()
writeFile path s = primCall (primWriteFile path) s

{-# EFFECT #-}
appendFile :: FilePath -> String -> IO ()
appendFile path s = primCall (primAppendFile path) s
