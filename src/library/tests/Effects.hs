-- What the actions of effects.txt can name.
module Effects where

import Control.Exception
import Control.Monad
import Control.Monad.ST
import Data.Array
import Data.Array.IO
import Data.Array.ST
import qualified Data.Array.Unboxed as U
import Data.IORef
import Data.Ratio
import Data.STRef
import Debug.Trace
import System.Environment
import System.Exit
import System.IO
import System.IO.Error
import System.IO.Unsafe

data Colour = Red | Green | Blue deriving (Eq, Ord, Show, Ix)

data Place = Place Int Bool deriving (Eq, Ord, Show, Ix)

total :: [Int] -> Int
total xs = runST $ do
  r <- newSTRef 0
  forM_ xs $ \x -> modifySTRef r (+ x)
  readSTRef r

counter :: IO (IO Int)
counter = do
  r <- newIORef 0
  return (modifyIORef' r (+ 1) >> readIORef r)

fibs :: Array Int Integer
fibs = listArray (0, 12) (0 : 1 : [fibs ! (n - 1) + fibs ! (n - 2) | n <- [2 .. 12]])

attempt :: Show a => IO a -> IO ()
attempt m = tryIOError m >>= either print print

-- Each round leaves a reference that holds itself.
data Knot = Loose | Knot (IORef Knot)

knots :: Int -> IO ()
knots 0 = return ()
knots n = newIORef Loose >>= \r -> writeIORef r (Knot r) >> (knots $! n - 1)

data Empty = Empty | Code Int deriving (Eq, Show)

instance Exception Empty

data Sized = Sized {size :: Int} | Unsized

-- Prints the exception, with the type that it was caught at.
named :: SomeException -> IO ()
named e = throwIO e `catches` [as "arith" Overflow, as "call" (ErrorCall ""), as "io" (userError ""), as "exit" ExitSuccess, Handler other]
  where
    as :: Exception e => String -> e -> Handler ()
    as name like = Handler (\own -> putStrLn (name ++ ": " ++ takeWhile (/= '\n') (show (own `asTypeOf` like))))
    other own = putStrLn ("other: " ++ displayException (own :: SomeException))

-- The type of its exception is known only at run time.
data Guard = forall e. Exception e => Guard (e -> IO ())

guarded :: Guard -> Int -> IO ()
guarded (Guard handler) n = catch (print (1 `div` n)) handler

sieve :: Int -> U.UArray Int Bool
sieve n = runSTUArray $ do
  marks <- newArray (2, n) True
  forM_ [2 .. n] $ \i -> do
    isUnmarked <- readArray marks i
    when isUnmarked $ forM_ [2 * i, 3 * i .. n] $ \j -> writeArray marks j False
  return marks
