-- QuickCheck splits its generator at every bind. So a seed is one small number, and a split is one step.
module Test.Internal.Seeds (QCGen, mkQCGen, newQCGen, branch, bitsOf) where

import Base
import System.Random.Internal

-- A number of 60 bits, all of them random.
data QCGen

foreign import prim "Branch" primBranch :: a -> Int -> QCGen
foreign import prim "ToInt" primBitsOf :: QCGen -> Int

branch :: QCGen -> Int -> QCGen
branch = primBranch

bitsOf :: QCGen -> Int
bitsOf = primBitsOf

mkQCGen :: Int -> QCGen
mkQCGen n = primBranch n 0

newQCGen :: IO QCGen
newQCGen = freshSeed >>= \n -> return $! mkQCGen n

instance Show QCGen where
  showsPrec d r = showsApplied "QCGen" d (bitsOf r)

instance Read QCGen where
  readsPrec = readsBracketed (readsApplied "QCGen" (\n -> primCoerce (n `mod` 1152921504606846976 :: Int)))

instance RandomGen QCGen where
  split r = (branch r 0, branch r 1)
  genWord32 r = (fromIntegral (bitsOf r), branch r 0)
  genWord64 r = (fromIntegral (bitsOf r * 16 + bitsOf (branch r 1) `mod` 16), branch r 0)
  primUpTo limit r
    | limit < 1099511627776 = (toInteger (bitsOf r) `mod` (limit + 1), branch r 0)
    | otherwise = masked (filled limit) limit r
