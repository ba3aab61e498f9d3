module System.Random
  ( RandomGen (next, genWord8, genWord16, genWord32, genWord64, genWord32R, genWord64R, genRange, split)
  , Random (randomR, random, randomRs, randoms), Uniform, UniformRange, uniform, uniformR
  , StdGen, mkStdGen, initStdGen, getStdGen, setStdGen, newStdGen, getStdRandom, randomIO, randomRIO
  ) where

import Base
import Control.Monad.IO.Class
import Data.Bits
import Data.Word
import System.Random.Internal

foreign import prim "Mix" primMix :: Int -> Int

-- SplitMix, of Steele, Lea and Flood: a counter, and the odd step by which it grows.
data StdGen = StdGen !Int !Int deriving (Eq)

instance Show StdGen where
  showsPrec d (StdGen count step) = showParen (d > 10) $
    showString "StdGen {unStdGen = SMGen " . shows (unsigned count) . showChar ' ' . shows (unsigned step) . showChar '}'

instance RandomGen StdGen where
  next (StdGen count step) = let !more = count + step; !n = primMix more in (n, StdGen more step)
  genWord32 g = drawn fromIntegral (next g)
  genWord64 g = drawn unsigned (next g)
  primUpTo limit g = drawnBelow (filled limit) limit g
  split (StdGen count step) = (left, right)
    where
      !twice = count + step + step
      !left = StdGen twice step
      !right = StdGen (primMix (count + step)) (stepFrom twice)

-- What the default does, in fewer steps.
drawnBelow :: Integer -> Integer -> StdGen -> (Integer, StdGen)
drawnBelow !mask !limit (StdGen count step)
  | !more <- count + step, !n <- toInteger (primMix more) .&. mask =
      if n <= limit then (n, StdGen more step) else drawnBelow mask limit (StdGen more step)

unsigned :: Int -> Word64
unsigned n = fromIntegral n

-- A step whose neighbouring bits seldom differ would give poor numbers.
stepFrom :: Int -> Int
stepFrom n = fromIntegral (if popCount (folded 1 step) >= 24 then step else step `xor` 0xaaaaaaaaaaaaaaaa)
  where
    folded by !w = w `xor` shiftR w by
    !step = folded 31 (folded 27 (folded 30 (unsigned n) * 0xbf58476d1ce4e5b9) * 0x94d049bb133111eb) .|. 1

mkStdGen :: Int -> StdGen
mkStdGen !n = StdGen (primMix n) (stepFrom (n + 0x9e3779b97f4a7c15))

-- The global generator. Each use of it is one line of a derivation.

initStdGen :: MonadIO m => m StdGen
initStdGen = liftIO (freshSeed >>= \n -> return $! mkStdGen n)

getStdGen :: MonadIO m => m StdGen
getStdGen = getStdRandom (\g -> (g, g))

newStdGen :: MonadIO m => m StdGen
newStdGen = getStdRandom (\g -> case split g of (kept, given) -> (given, kept))

randomIO :: (Random a, MonadIO m) => m a
randomIO = getStdRandom random

{-# EFFECT #-}
randomRIO :: (Random a, MonadIO m) => (a, a) -> m a
randomRIO range = lifted (liftIO (primCall (primInside (\r -> advance (randomR r)) randomRIO) range))

{-# EFFECT #-}
getStdRandom :: MonadIO m => (StdGen -> (a, StdGen)) -> m a
getStdRandom f = lifted (liftIO (primCall (primInside advance getStdRandom) f))

{-# EFFECT #-}
setStdGen :: MonadIO m => StdGen -> m ()
setStdGen g = lifted (liftIO (primCall (primInside store setStdGen) g))

-- As an argument, the call of liftIO is out of view.
{-# EFFECT #-}
lifted :: m a -> m a
lifted !action = action

store :: StdGen -> IO ()
store (StdGen count step) = askMachine (shiftL (toInteger (unsigned count)) 64 + toInteger (unsigned step)) >> return ()

advance :: (StdGen -> (a, StdGen)) -> IO a
advance f = do
  state <- askMachine 0
  !g <- if state == 0 then initStdGen else return (StdGen (fromInteger (shiftR state 64)) (fromInteger state))
  case f g of (x, h) -> store h >> return x
