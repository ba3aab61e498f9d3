module System.IO
  ( IO, FilePath, Handle, stdin, stdout, stderr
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

-- Handles

data Handle = PrimStdin | PrimStdout | PrimStderr deriving (Eq)

instance Show Handle where
  show h = "{handle: " ++ handleName h ++ "}"

handleName :: Handle -> String
handleName PrimStdin = "<stdin>"
handleName PrimStdout = "<stdout>"
handleName PrimStderr = "<stderr>"

stdin :: Handle
stdin = PrimStdin

stdout :: Handle
stdout = PrimStdout

stderr :: Handle
stderr = PrimStderr

hIsOpen :: Handle -> IO Bool
hIsOpen _ = return True

hIsClosed :: Handle -> IO Bool
hIsClosed _ = return False

hIsReadable :: Handle -> IO Bool
hIsReadable h = return (h == stdin)

hIsWritable :: Handle -> IO Bool
hIsWritable h = return (h /= stdin)

hIsSeekable :: Handle -> IO Bool
hIsSeekable _ = return False

hIsTerminalDevice :: Handle -> IO Bool
hIsTerminalDevice _ = return False

hShow :: Handle -> IO String
hShow h = return (show h)

-- Writing

putError :: String -> IO ()
putError = PrimPutError

hPutStr :: Handle -> String -> IO ()
hPutStr PrimStdout s = putStr s
hPutStr PrimStderr s = putError s
hPutStr PrimStdin _ = ioError (IOFailure "<stdin>: hPutStr" "illegal operation" "handle is not open for writing")

hPutChar :: Handle -> Char -> IO ()
hPutChar h c = hPutStr h [c]

hPutStrLn :: Handle -> String -> IO ()
hPutStrLn h s = hPutStr h (s ++ "\n")

hPrint :: Show a => Handle -> a -> IO ()
hPrint h x = hPutStrLn h (show x)

-- Reading

getContents' :: IO String
getContents' = getContents >>= \s -> length s `seq` return s

readingFrom :: Handle -> IO a -> IO a
readingFrom PrimStdin m = m
readingFrom h _ = ioError (IOFailure (handleName h) "illegal operation" "handle is not open for reading")

hGetChar :: Handle -> IO Char
hGetChar h = readingFrom h getChar

hGetLine :: Handle -> IO String
hGetLine h = readingFrom h getLine

hGetContents :: Handle -> IO String
hGetContents h = readingFrom h getContents

hGetContents' :: Handle -> IO String
hGetContents' h = readingFrom h getContents'

hIsEOF :: Handle -> IO Bool
hIsEOF h = readingFrom h isEOF

hReady :: Handle -> IO Bool
hReady h = fmap not (hIsEOF h)

hWaitForInput :: Handle -> Int -> IO Bool
hWaitForInput h _ = hReady h

hLookAhead :: Handle -> IO Char
hLookAhead _ = unsupported "hLookAhead"

-- Settings. They change nothing: output appears at once, input comes by lines, and both are UTF-8.

data BufferMode = NoBuffering | LineBuffering | BlockBuffering (Maybe Int) deriving (Eq, Ord, Show, Read)

hSetBuffering :: Handle -> BufferMode -> IO ()
hSetBuffering _ _ = return ()

hGetBuffering :: Handle -> IO BufferMode
hGetBuffering PrimStdin = return LineBuffering
hGetBuffering _ = return NoBuffering

hFlush :: Handle -> IO ()
hFlush _ = return ()

hClose :: Handle -> IO ()
hClose _ = return ()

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
readFile' _ = unsupported "readFile'"

openFile :: FilePath -> IOMode -> IO Handle
openFile _ _ = unsupported "openFile"

openBinaryFile :: FilePath -> IOMode -> IO Handle
openBinaryFile _ _ = unsupported "openBinaryFile"

withFile :: FilePath -> IOMode -> (Handle -> IO r) -> IO r
withFile _ _ _ = unsupported "withFile"

withBinaryFile :: FilePath -> IOMode -> (Handle -> IO r) -> IO r
withBinaryFile _ _ _ = unsupported "withBinaryFile"

openTempFile :: FilePath -> String -> IO (FilePath, Handle)
openTempFile _ _ = unsupported "openTempFile"

hSeek :: Handle -> SeekMode -> Integer -> IO ()
hSeek _ _ _ = unsupported "hSeek"

hTell :: Handle -> IO Integer
hTell _ = unsupported "hTell"

hFileSize :: Handle -> IO Integer
hFileSize _ = unsupported "hFileSize"

hSetFileSize :: Handle -> Integer -> IO ()
hSetFileSize _ _ = unsupported "hSetFileSize"
