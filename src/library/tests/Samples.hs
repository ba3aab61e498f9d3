-- What the queries of these tests can name: every module, and types with each shape of derived instance.
{-# LANGUAGE DeriveTraversable #-}
module Samples where

import qualified Control.Applicative as A
import qualified Control.Arrow as Ar
import qualified Control.Category as Ca
import qualified Control.Monad as CM
import qualified Control.Monad.Fail as MF
import qualified Data.Bifunctor as Bi
import qualified Data.Bool as B
import qualified Data.Char as C
import qualified Data.Either as E
import qualified Data.Foldable as F
import qualified Data.Function as Fn
import qualified Data.Functor as Fu
import qualified Data.Functor.Const as K
import qualified Data.Functor.Identity as I
import qualified Data.List as L
import qualified Data.List.NonEmpty as NE
import qualified Data.Map as M
import qualified Data.Map.Lazy as ML
import qualified Data.Map.Strict as MS
import qualified Data.Maybe as Mb
import qualified Data.Monoid as Mo
import qualified Data.Ord as O
import qualified Data.Ratio as R
import qualified Data.Semigroup as Sg
import qualified Data.Set as S
import qualified Data.Traversable as T
import qualified Data.Tuple as Tu
import qualified Numeric as N
import qualified System.Environment as Env
import qualified System.Exit as Ex
import qualified System.IO as IO
import qualified System.IO.Error as IE
import qualified Text.Read as Rd
import qualified Text.Show as Sh

infixl 6 :+
infixr 5 `Then`

data Colour = Red | Green | Blue deriving (Eq, Ord, Show, Read, Enum, Bounded)
data Only = Only deriving (Eq, Ord, Show, Read, Enum, Bounded)
data Pair a b = Pair a b deriving (Eq, Ord, Show, Read, Bounded, Functor, Foldable, Traversable)
data Tree a = Leaf | Node (Tree a) a (Tree a) deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)
data Term = Lit Int | Term :+ Term | Term `Then` Term | (:*) Int Int | Rec {(%%) :: Int, b' :: Maybe Int} | (:-) {c_ :: Double} | Nil deriving (Eq, Ord, Show, Read)
data Nest a = Nest Int [Maybe a] (a, Int, [(a, a)]) | Rose a [Nest a] | Bare Char deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)
data Reader a = Reader (Int -> [a]) (Int -> Int -> (a, Int)) deriving (Functor)
newtype Bag a = Bag [a] deriving (Show)

instance Foldable Bag where
  foldMap f (Bag xs) = foldMap f xs
