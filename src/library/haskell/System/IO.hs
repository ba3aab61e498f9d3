module System.IO
  ( IO, fixIO, FilePath, Handle, stdin, stdout, stderr
  , putChar, putStr, putStrLn, print, getChar, getLine, getContents, getContents', interact, readIO, readLn, isEOF
  , hPutChar, hPutStr, hPutStrLn, hPrint, hGetChar, hGetLine, hGetContents, hGetContents', hIsEOF
  , BufferMode (..), hSetBuffering, hGetBuffering, hFlush, hSetEcho, hGetEcho, hSetBinaryMode, hClose
  , hIsOpen, hIsClosed, hIsReadable, hIsWritable, hIsSeekable, hIsTerminalDevice, hShow
  , hReady, hWaitForInput, hLookAhead
  , TextEncoding, utf8, latin1, char8, localeEncoding, hSetEncoding
  , IOMode (..), readFile, readFile', writeFile, appendFile, openFile, withFile, openBinaryFile, withBinaryFile
  , openTempFile, SeekMode (..), hSeek, hTell, hFileSize, hSetFileSize
  ) where

import Base
import Data.IORef

{-# EFFECT #-}
fixIO :: (a -> IO a) -> IO a
fixIO f = primCall (primInside performFixed fixIO) f

-- Handles

-- A handle of a file refers to the text after its position, or to why it can no longer be used.
data Handle = PrimStdin | PrimStdout | PrimStderr | PrimFileHandle FilePath IOMode (IORef (Either String String)) deriving (Eq)

instance Show Handle where
  show h = "{handle: " ++ handleName h ++ "}"

handleName :: Handle -> String
handleName PrimStdin = "<stdin>"
handleName PrimStdout = "<stdout>"
handleName PrimStderr = "<stderr>"
handleName (PrimFileHandle path _ _) = path

refuse :: Handle -> String -> String -> String -> IO a
refuse h name kind text = ioError (PrimWithHandle (show h) (primCoerce h) (IOFailure (handleName h) name kind text))

-- The text after the position of a handle that is open.
textAhead :: String -> Handle -> IO String
textAhead name h@(PrimFileHandle _ _ r) = readIORef r >>= either (\why -> refuse h name "illegal operation" ("handle is " ++ why)) return
textAhead _ _ = return ""

moveTo :: Handle -> String -> IO ()
moveTo (PrimFileHandle _ _ r) !rest = writeIORef r (Right rest)
moveTo _ _ = return ()

modeOf :: Handle -> IOMode
modeOf (PrimFileHandle _ mode _) = mode
modeOf h = if h == stdin then ReadMode else AppendMode

stdin :: Handle
stdin = PrimStdin

stdout :: Handle
stdout = PrimStdout

stderr :: Handle
stderr = PrimStderr

hIsOpen :: Handle -> IO Bool
hIsOpen (PrimFileHandle _ _ r) = fmap (either (const False) (const True)) (readIORef r)
hIsOpen _ = return True

hIsClosed :: Handle -> IO Bool
hIsClosed (PrimFileHandle _ _ r) = fmap (== Left "closed") (readIORef r)
hIsClosed _ = return False

hIsReadable :: Handle -> IO Bool
hIsReadable h = textAhead "hIsReadable" h >> return (modeOf h `elem` [ReadMode, ReadWriteMode])

hIsWritable :: Handle -> IO Bool
hIsWritable h = textAhead "hIsWritable" h >> return (modeOf h /= ReadMode)

hIsSeekable :: Handle -> IO Bool
hIsSeekable h@(PrimFileHandle _ mode _) = textAhead "hIsSeekable" h >> return (mode /= AppendMode)
hIsSeekable _ = return False

hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice _ = return False

hShow :: Handle -> IO String
hShow h = return (show h)

-- Writing

putError :: String -> IO ()
putError = PrimPutError

{-# EFFECT #-}
hPutStr :: Handle -> String -> IO ()
hPutStr PrimStdout s = putStr s -- hPutStr stdout s = putStr s
hPutStr PrimStderr s = putError s
hPutStr h s = primCall (primInside (writeTo h) (hPutStr h)) s

writeTo :: Handle -> String -> IO ()
writeTo h s = textAhead "hPutStr" h >>= \rest -> case rest of
  _ | modeOf h == ReadMode -> refuse h "hPutStr" "illegal operation" "handle is not open for writing"
  [] -> appendFile (handleName h) s
  _ -> do
    whole <- readFile (handleName h)
    let later = drop (length s) rest
    writeFile (handleName h) (take (length whole - length rest) whole ++ s ++ later)
    moveTo h later

hPutChar :: Handle -> Char -> IO ()
hPutChar h c = hPutStr h [c]

hPutStrLn :: Handle -> String -> IO ()
hPutStrLn h s = hPutStr h (s ++ "\n")

hPrint :: Show a => Handle -> a -> IO ()
hPrint h x = hPutStrLn h (show x)

-- Reading

getContents' :: IO String
getContents' = getContents >>= \s -> length s `seq` return s

textToRead :: String -> Handle -> IO String
textToRead name h = textAhead name h >>= \rest ->
  if modeOf h == ReadMode || modeOf h == ReadWriteMode
    then return rest
    else refuse h name "illegal operation" "handle is not open for reading"

-- The same, where the end of the file is an error.
moreToRead :: String -> Handle -> IO String
moreToRead name h = textToRead name h >>= \rest -> if null rest then refuse h name "end of file" "" else return rest

{-# EFFECT #-}
hGetChar :: Handle -> IO Char
hGetChar PrimStdin = getChar -- hGetChar stdin = getChar
hGetChar h = primCall (primInside charFrom hGetChar) h

charFrom :: Handle -> IO Char
charFrom h = moreToRead "hGetChar" h >>= \(c : rest) -> moveTo h rest >> return c

{-# EFFECT #-}
hGetLine :: Handle -> IO String
hGetLine PrimStdin = getLine -- hGetLine stdin = getLine
hGetLine h = primCall (primInside lineFrom hGetLine) h

lineFrom :: Handle -> IO String
lineFrom h = moreToRead "hGetLine" h >>= go []
  where
    go done (c : rest) | c /= '\n' = go (c : done) rest
    go done rest = moveTo h (drop 1 rest) >> (return $! reverse done)

{-# EFFECT #-}
hGetContents :: Handle -> IO String
hGetContents PrimStdin = getContents -- hGetContents stdin = getContents
hGetContents h = primCall (primInside contentsOf hGetContents) h

contentsOf :: Handle -> IO String
contentsOf h = textToRead "hGetContents" h >>= \rest -> closeAs "semi-closed" h >> return rest

hGetContents' :: Handle -> IO String
hGetContents' PrimStdin = getContents'
hGetContents' h = do { s <- hGetContents h; hClose h; return s }

{-# EFFECT #-}
hIsEOF :: Handle -> IO Bool
hIsEOF PrimStdin = isEOF -- hIsEOF stdin = isEOF
hIsEOF h = primCall (primInside isAtEnd hIsEOF) h

isAtEnd :: Handle -> IO Bool
isAtEnd h = textToRead "hIsEOF" h >>= \rest -> return $! null rest

hReady :: Handle -> IO Bool
hReady PrimStdin = fmap not isEOF
hReady h = moreToRead "hWaitForInput" h >> return True

hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput h _ = hReady h

hLookAhead :: Handle -> IO Char
hLookAhead PrimStdin = unsupported "hLookAhead stdin"
hLookAhead h = fmap head (moreToRead "hLookAhead" h)

-- Settings. They change nothing: output appears at once, input comes by lines, and both are UTF-8.

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering _ _ = return ()

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering PrimStdin = return LineBuffering
hGetBuffering (PrimFileHandle _ _ _) = return (BlockBuffering Nothing)
hGetBuffering _ = return NoBuffering

hFlush :: Handle -> IO ()
hFlush _ = return ()

hSetEcho :: Handle -> Bool -> IO ()
hSetEcho _ _ = return ()

hGetEcho :: Handle -> IO Bool
hGetEcho _ = return False

hSetBinaryMode :: Handle -> Bool -> IO ()
hSetBinaryMode _ _ = return ()

newtype TextEncoding = TextEncoding String

instance Show TextEncoding where
  show (TextEncoding name) = name

utf8 :: TextEncoding
utf8 = TextEncoding "UTF-8"

latin1 :: TextEncoding
latin1 = TextEncoding "ISO-8859-1"

char8 :: TextEncoding
char8 = TextEncoding "char8"

localeEncoding :: TextEncoding
localeEncoding = utf8

hSetEncoding :: Handle -> TextEncoding -> IO ()
hSetEncoding _ _ = return ()

-- Files

data IOMode = ReadMode | WriteMode | AppendMode | ReadWriteMode deriving (Eq, Ord, Show, Read, Enum)

data SeekMode = AbsoluteSeek | RelativeSeek | SeekFromEnd deriving (Eq, Ord, Show, Read, Enum)

readFile' :: FilePath -> IO String
readFile' = readFile

{-# EFFECT #-}
openFile :: FilePath -> IOMode -> IO Handle
openFile path mode = primCall (primInside (open path) (openFile path)) mode

open :: FilePath -> IOMode -> IO Handle
open path !mode = do
  text <- case mode of
    ReadMode -> readFile path
    WriteMode -> writeFile path "" >> return ""
    AppendMode -> appendFile path "" >> return ""
    ReadWriteMode -> appendFile path "" >> readFile path
  r <- newIORef (Right text)
  return (PrimFileHandle path mode r)

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile = openFile

{-# EFFECT #-}
hClose :: Handle -> IO ()
hClose h = primCall (primInside (closeAs "closed") hClose) h

closeAs :: String -> Handle -> IO ()
closeAs state (PrimFileHandle _ _ r) = writeIORef r (Left state)
closeAs _ _ = return ()

{-# OPEN #-}
withFile :: FilePath -> IOMode -> (Handle -> IO r) -> IO r
withFile path mode use = bracket (openFile path mode) hClose use

withBinaryFile :: FilePath -> IOMode -> (Handle -> IO r) -> IO r
withBinaryFile = withFile

-- The first free name with a number before the extension.
openTempFile :: FilePath -> String -> IO (FilePath, Handle)
openTempFile folder template = attempt (0 :: Int)
  where
    (stem, extension) = break (== '.') template
    attempt n = do
      let path = concat [folder ++ "/" | folder /= ""] ++ stem ++ show n ++ extension
      found <- tryIOError (readFile path)
      case fmap partsOfError (either Just (const Nothing) found) of
        Just (_, place, kind, _) | place == "openFile" && kind /= "inappropriate type" -> fmap ((,) path) (openFile path ReadWriteMode)
        _ -> attempt (n + 1)

-- Positions count the bytes of UTF-8.

bytesIn :: String -> Integer
bytesIn s = sum [1 + toInteger (length (takeWhile (<= c) "\x80\x800\x10000")) | c <- s]

-- The characters that lie wholly within the first bytes of a text, and the others.
splitAtByte :: Integer -> String -> (String, String)
splitAtByte n s = splitAt (length (takeWhile (<= n) (scanl1 (+) [bytesIn [c] | c <- s]))) s

-- The text of the file, and the text after the position.
textsOf :: String -> Handle -> IO (String, String)
textsOf name h@(PrimFileHandle path _ _) = textAhead name h >>= \rest -> fmap (\whole -> (whole, rest)) (readFile path)
textsOf name h = refuse h name "illegal operation" "handle is not seekable"

hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek h mode offset = textsOf "hSeek" h >>= \(whole, rest) ->
  case offset + [0, bytesIn whole - bytesIn rest, bytesIn whole] !! fromEnum mode of
    _ | modeOf h == AppendMode -> refuse h "hSeek" "illegal operation" "handle is not seekable"
    position | position < 0 -> refuse h "hSeek" "invalid argument" "Invalid argument"
    position -> moveTo h (snd (splitAtByte position whole))

hTell :: Handle -> IO Integer
hTell h = fmap (\(whole, rest) -> bytesIn whole - bytesIn rest) (textsOf "hGetPosn" h)

hFileSize :: Handle -> IO Integer
hFileSize h = fmap (bytesIn . fst) (textsOf "hFileSize" h)

hSetFileSize :: Handle -> Integer -> IO ()
hSetFileSize h size = textsOf "hSetFileSize" h >>= \(whole, rest) ->
  if size < 0 || modeOf h == ReadMode then refuse h "hSetFileSize" "invalid argument" "Invalid argument" else do
    let new = fst (splitAtByte size whole) ++ replicate (fromInteger (size - bytesIn whole)) '\0'
    writeFile (handleName h) new
    moveTo h (if modeOf h == AppendMode then "" else drop (length whole - length rest) new)
