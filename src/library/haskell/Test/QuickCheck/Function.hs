-- A function that can be shown: it is an endless lazy table, which shrinking prunes to the entries that matter.
module Test.QuickCheck.Function
  ( Fun (Fun), applyFun, applyFun2, applyFun3, apply, (:->), Function (function)
  , functionMap, functionShow, functionIntegral, functionRealFrac, functionBoundedEnum
  ) where

import Base
import Data.Int
import Data.List (intercalate)
import qualified Data.Map as Map
import Data.Ratio
import qualified Data.Set as Set
import Data.Word
import Test.QuickCheck.Arbitrary

-- A table: how to look into it, its entries, and the smaller tables, given the smaller results.
data a :-> c = Nowhere | Table (a -> Maybe c) [(a, c)] ((c -> [c]) -> [a :-> c])

entryFor :: (a :-> c) -> a -> Maybe c
entryFor Nowhere _ = Nothing
entryFor (Table find _ _) x = find x

entries :: (a :-> c) -> [(a, c)]
entries Nowhere = []
entries (Table _ known _) = known

pruned :: (c -> [c]) -> (a :-> c) -> [a :-> c]
pruned _ Nowhere = []
pruned smaller (Table _ _ less) = less smaller

single :: c -> (() :-> c)
single c = Table (\_ -> Just c) [((), c)] (\smaller -> Nowhere : map single (smaller c))

nested :: (a :-> (b :-> c)) -> ((a, b) :-> c)
nested Nowhere = Nowhere
nested t =
  Table (\(a, b) -> entryFor t a >>= (`entryFor` b)) [((a, b), c) | (a, inner) <- entries t, (b, c) <- entries inner]
    (\smaller -> map nested (pruned (pruned smaller) t))

beside :: (a :-> c) -> (b :-> c) -> (Either a b :-> c)
beside Nowhere Nowhere = Nowhere
beside l r = Table (either (entryFor l) (entryFor r)) ([(Left a, c) | (a, c) <- entries l] ++ [(Right b, c) | (b, c) <- entries r]) less
  where
    less smaller = [beside l Nowhere | Table {} <- [r]] ++ [beside Nowhere r | Table {} <- [l]]
      ++ map (beside l) (pruned smaller r) ++ map (`beside` r) (pruned smaller l)

through :: (a -> b) -> (b -> a) -> (b :-> c) -> (a :-> c)
through _ _ Nowhere = Nowhere
through to from t = Table (entryFor t . to) [(from b, c) | (b, c) <- entries t] (\smaller -> map (through to from) (pruned smaller t))

listed :: Eq a => [(a, c)] -> (a :-> c)
listed [] = Nowhere
listed known = Table (`lookup` known) known (\smaller -> map listed (shrinkList (\(a, c) -> map ((,) a) (smaller c)) known))

class Function a where
  function :: (a -> b) -> (a :-> b)

functionMap :: Function b => (a -> b) -> (b -> a) -> (a -> c) -> (a :-> c)
functionMap to from f = through to from (function (f . from))

functionShow :: (Show a, Read a) => (a -> c) -> (a :-> c)
functionShow f = functionMap show read f

functionIntegral :: Integral a => (a -> b) -> (a :-> b)
functionIntegral f = functionMap toInteger fromInteger f

functionRealFrac :: RealFrac a => (a -> b) -> (a :-> b)
functionRealFrac f = functionMap (\x -> let r = toRational x in (numerator r, denominator r - 1)) (\(n, d) -> fromRational (n % (abs d + 1))) f

functionBoundedEnum :: (Eq a, Bounded a, Enum a) => (a -> b) -> (a :-> b)
functionBoundedEnum f = listed [(x, f x) | x <- [minBound .. maxBound]]

instance Function () where function f = single (f ())
instance Function Bool where function = functionBoundedEnum
instance Function Ordering where function = functionBoundedEnum
instance Function Char where function = functionMap ord (chr . (`mod` 1114112))
instance Function Double where function = functionRealFrac
instance Function Float where function = functionRealFrac
instance Integral a => Function (Ratio a) where function = functionRealFrac
instance Function Int where function = functionIntegral
instance Function Word where function = functionIntegral
instance Function Int8 where function = functionIntegral
instance Function Int16 where function = functionIntegral
instance Function Int32 where function = functionIntegral
instance Function Int64 where function = functionIntegral
instance Function Word8 where function = functionIntegral
instance Function Word16 where function = functionIntegral
instance Function Word32 where function = functionIntegral
instance Function Word64 where function = functionIntegral

-- A number is its sign and its digits in base 16.
instance Function Integer where
  function = functionMap (\n -> if n < 0 then Left (digits (-1 - n)) else Right (digits n)) (either ((-1 -) . value) value)
    where
      digits n = if n == 0 then [] else Digit (n `mod` 16) : digits (n `div` 16)
      value ds = foldr (\(Digit d) n -> d + 16 * n) 0 ds

data Digit = Digit Integer deriving (Eq)

instance Function Digit where function f = listed [(d, f d) | d <- map Digit [0 .. 15]]

instance (Function a, Function b) => Function (a, b) where
  function f = nested (function (\a -> function (\b -> f (a, b))))

instance (Function a, Function b) => Function (Either a b) where
  function f = beside (function (f . Left)) (function (f . Right))

instance Function a => Function (Maybe a) where
  function = functionMap (maybe (Left ()) Right) (either (\_ -> Nothing) Just)

instance Function a => Function [a] where
  function = functionMap (\list -> case list of { [] -> Nothing; x : xs -> Just (x, xs) }) (maybe [] (uncurry (:)))

instance (Function a, Function b, Function c) => Function (a, b, c) where
  function = functionMap (\(a, b, c) -> (a, (b, c))) (\(a, (b, c)) -> (a, b, c))

instance (Ord a, Function a) => Function (Set.Set a) where function = functionMap Set.toList Set.fromList
instance (Ord k, Function k, Function a) => Function (Map.Map k a) where function = functionMap Map.toList Map.fromList

data Fun a b = Fun (Graph a b) (a -> b)

-- A table, and the result for what it lacks. Once shrinking has ended, it is finite.
data Graph a b = Endless (a :-> b) b | PrimGraph [(a, b)] b

funOf :: (a :-> b) -> b -> Fun a b
funOf t other = Fun (Endless t other) (\x -> maybe other id (entryFor t x))

-- A function that a derivation can show. The machine compares any two values as it does those of Int, by their constructors.
finite :: [(a, b)] -> b -> Fun a b
finite known other = Fun (PrimGraph known other) (\x -> maybe other id (lookup (primCoerce x :: Int) (primCoerce known)))

instance (Show a, Show b) => Show (Fun a b) where
  show (Fun (Endless _ _) _) = "<fun>"
  show (Fun (PrimGraph known other) _) =
    "{" ++ intercalate ", " ([show a ++ "->" ++ show b | (a, b) <- known] ++ ["_->" ++ show other]) ++ "}"

instance (Function a, CoArbitrary a, Arbitrary b) => Arbitrary (Fun a b) where
  arbitrary = funOf <$> (function <$> arbitrary) <*> arbitrary
  shrink (Fun (PrimGraph _ _) _) = []
  shrink (Fun (Endless t other) f) = map (`funOf` other) (pruned shrink t) ++ map (funOf t) (shrink other)
    ++ [finite (entries t) other, Fun (PrimGraph (entries t) other) f]

applyFun :: Fun a b -> a -> b
applyFun (Fun _ f) = f

apply :: Fun a b -> a -> b
apply = applyFun

applyFun2 :: Fun (a, b) c -> a -> b -> c
applyFun2 (Fun _ f) a b = f (a, b)

applyFun3 :: Fun (a, b, c) d -> a -> b -> c -> d
applyFun3 (Fun _ f) a b c = f (a, b, c)
