-- What the actions of effects.txt can name.
module Effects where

import Control.Monad
import Control.Monad.ST
import Data.Array
import Data.IORef
import Data.STRef
import Debug.Trace
import System.Environment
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
