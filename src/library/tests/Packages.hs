-- What the queries about the modules of packages can name.
module Packages where

import qualified Control.DeepSeq as D
import Data.Bits
import qualified Data.Char as C
import Data.Complex
import qualified Data.Functor.Compose as Co
import Data.Int
import qualified Data.IntMap as IM
import qualified Data.IntMap.Strict as IMS
import qualified Data.IntSet as IS
import qualified Data.List as L
import qualified Data.List.Split as Sp
import qualified Data.Tree as Tr
import qualified Data.Void as V
import Data.Word
import System.Random
import qualified Text.ParserCombinators.ReadP as P
import Text.Printf

-- A generator that has only the old methods.
data Lehmer = Lehmer Int deriving Show

instance RandomGen Lehmer where
  next (Lehmer n) = let m = n * 48271 `mod` 2147483647 in (m, Lehmer m)
  genRange _ = (1, 2147483646)
  split g = (g, g)

draws :: Random a => (a, a) -> [a]
draws range = map fst (take 6 (tail (scanl (\(_, g) _ -> randomR range g) (fst range, mkStdGen 42) [1 .. 6 :: Int])))
