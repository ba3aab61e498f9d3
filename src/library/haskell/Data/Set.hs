-- A set is a map whose values are all ().
module Data.Set
  ( Set, empty, singleton, fromList, fromAscList, fromDescList, fromDistinctAscList, fromDistinctDescList
  , powerSet, insert, delete, alterF, member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size
  , isSubsetOf, isProperSubsetOf, disjoint, union, difference, intersection, unions, (\\), cartesianProduct
  , disjointUnion, filter, takeWhileAntitone, dropWhileAntitone, spanAntitone, partition, split, splitRoot, splitMember
  , lookupIndex, findIndex, elemAt, deleteAt, take, drop, splitAt, map, mapMonotonic, foldr, foldl, foldr'
  , foldl', fold, lookupMin, findMin, deleteMin, deleteFindMin, minView, lookupMax, findMax, deleteMax
  , deleteFindMax, maxView, toList, elems, toAscList, toDescList, valid
  ) where

import Base hiding (drop, filter, fold, foldl, foldl', foldr, foldr', map, null, splitAt, take, toList)
import qualified Base
import Data.List (group)
import qualified Data.Map as Map
import Data.Map.Internal (Map (Tip), Set (Set))

infixl 9 \\

instance Eq a => Eq (Set a) where
  (==) !s !t = size s == size t && toList s == toList t

instance Ord a => Ord (Set a) where
  compare s t = compare (toList s) (toList t)

instance Show a => Show (Set a) where
  showsPrec d s = showsApplied "fromList" d (toList s)

instance (Ord a, Read a) => Read (Set a) where
  readsPrec = readsBracketed (readsApplied "fromList" fromList)

instance Ord a => Semigroup (Set a) where
  s <> t = union s t
  stimes n s = stimesIdempotentMonoid n s

instance Ord a => Monoid (Set a) where
  mempty = empty

instance Foldable Set where
  foldr f z s = foldr f z s
  length s = size s
  minimum s = findMin s
  maximum s = findMax s

empty :: Set a
empty = Set Map.empty

singleton :: a -> Set a
singleton x = Set (Map.singleton x ())

fromList :: Ord a => [a] -> Set a
fromList xs = Base.foldl' (flip insert) empty xs

fromAscList :: Eq a => [a] -> Set a
fromAscList xs = fromDistinctAscList (Base.map head (group xs))

fromDescList :: Eq a => [a] -> Set a
fromDescList xs = fromDistinctDescList (Base.map head (group xs))

fromDistinctAscList :: [a] -> Set a
fromDistinctAscList xs = Set (Map.fromDistinctAscList [(x, ()) | x <- xs])

fromDistinctDescList :: [a] -> Set a
fromDistinctDescList xs = fromDistinctAscList (reverse xs)

powerSet :: Set a -> Set (Set a)
powerSet s = fromDistinctAscList (Base.map fromDistinctAscList ([] : sublists (toList s)))

-- The sublists that have an element, in the order of a dictionary.
sublists :: [a] -> [[a]]
sublists [] = []
sublists (x:xs) = Base.map (x :) ([] : others) ++ others
  where others = sublists xs

insert :: Ord a => a -> Set a -> Set a
insert x (Set m) = Set (Map.insert x () m)

delete :: Ord a => a -> Set a -> Set a
delete x (Set m) = Set (Map.delete x m)

alterF :: (Ord a, Functor f) => (Bool -> f Bool) -> a -> Set a -> f (Set a)
alterF f x (Set m) = Set <$> Map.alterF (\old -> (\keep -> if keep then Just () else Nothing) <$> f (old == Just ())) x m

member :: Ord a => a -> Set a -> Bool
member x (Set m) = Map.member x m

notMember :: Ord a => a -> Set a -> Bool
notMember x s = not (member x s)

lookupLT :: Ord a => a -> Set a -> Maybe a
lookupLT x (Set m) = fst <$> Map.lookupLT x m

lookupGT :: Ord a => a -> Set a -> Maybe a
lookupGT x (Set m) = fst <$> Map.lookupGT x m

lookupLE :: Ord a => a -> Set a -> Maybe a
lookupLE x (Set m) = fst <$> Map.lookupLE x m

lookupGE :: Ord a => a -> Set a -> Maybe a
lookupGE x (Set m) = fst <$> Map.lookupGE x m

null :: Set a -> Bool
null (Set m) = Map.null m

size :: Set a -> Int
size (Set m) = Map.size m

isSubsetOf :: Ord a => Set a -> Set a -> Bool
isSubsetOf (Set m) (Set n) = Map.isSubmapOf m n

isProperSubsetOf :: Ord a => Set a -> Set a -> Bool
isProperSubsetOf (Set m) (Set n) = Map.isProperSubmapOf m n

disjoint :: Ord a => Set a -> Set a -> Bool
disjoint (Set m) (Set n) = Map.disjoint m n

union :: Ord a => Set a -> Set a -> Set a
union (Set m) (Set n) = Set (Map.union m n)

difference :: Ord a => Set a -> Set a -> Set a
difference (Set m) (Set n) = Set (Map.difference m n)

intersection :: Ord a => Set a -> Set a -> Set a
intersection (Set m) (Set n) = Set (Map.intersection m n)

unions :: (Foldable f, Ord a) => f (Set a) -> Set a
unions sets = Base.foldl' union empty sets

(\\) :: Ord a => Set a -> Set a -> Set a
s \\ t = difference s t

cartesianProduct :: Set a -> Set b -> Set (a, b)
cartesianProduct s !t = fromDistinctAscList [(x, y) | x <- toList s, y <- toList t]

disjointUnion :: Set a -> Set b -> Set (Either a b)
disjointUnion s t = fromDistinctAscList (Base.map Left (toList s) ++ Base.map Right (toList t))

filter :: (a -> Bool) -> Set a -> Set a
filter p (Set m) = Set (Map.filterWithKey (\x _ -> p x) m)

takeWhileAntitone :: (a -> Bool) -> Set a -> Set a
takeWhileAntitone p (Set m) = Set (Map.takeWhileAntitone p m)

dropWhileAntitone :: (a -> Bool) -> Set a -> Set a
dropWhileAntitone p (Set m) = Set (Map.dropWhileAntitone p m)

spanAntitone :: (a -> Bool) -> Set a -> (Set a, Set a)
spanAntitone p (Set m) = bothSets (Map.spanAntitone p m)

partition :: (a -> Bool) -> Set a -> (Set a, Set a)
partition p (Set m) = bothSets (Map.partitionWithKey (\x _ -> p x) m)

split :: Ord a => a -> Set a -> (Set a, Set a)
split x s = case splitMember x s of
  (below, _, above) -> (below, above)

bothSets :: (Map a (), Map a ()) -> (Set a, Set a)
bothSets (m, n) = (Set m, Set n)

splitMember :: Ord a => a -> Set a -> (Set a, Bool, Set a)
splitMember _ (Set Tip) = (empty, False, empty)
splitMember x (Set m) = case Map.splitLookup x m of
  (below, found, above) -> (Set below, found == Just (), Set above)

splitRoot :: Set a -> [Set a]
splitRoot (Set m) = Base.map Set (Map.splitRoot m)

lookupIndex :: Ord a => a -> Set a -> Maybe Int
lookupIndex x (Set m) = Map.lookupIndex x m

findIndex :: Ord a => a -> Set a -> Int
findIndex x s
  | Just i <- lookupIndex x s = i
  | otherwise = error "Set.findIndex: element is not in the set"

elemAt :: Int -> Set a -> a
elemAt !i (Set m)
  | i >= 0, i < Map.size m = fst (Map.elemAt i m)
  | otherwise = error "Set.elemAt: index out of range"

deleteAt :: Int -> Set a -> Set a
deleteAt !i (Set m)
  | i >= 0, i < Map.size m = Set (Map.deleteAt i m)
  | otherwise = error "Set.deleteAt: index out of range"

take :: Int -> Set a -> Set a
take n (Set m) = Set (Map.take n m)

drop :: Int -> Set a -> Set a
drop n (Set m) = Set (Map.drop n m)

splitAt :: Int -> Set a -> (Set a, Set a)
splitAt n (Set m) = bothSets (Map.splitAt n m)

map :: Ord b => (a -> b) -> Set a -> Set b
map f (Set m) = Set (Map.mapKeys f m)

mapMonotonic :: (a -> b) -> Set a -> Set b
mapMonotonic f (Set m) = Set (Map.mapKeysMonotonic f m)

foldr :: (a -> b -> b) -> b -> Set a -> b
foldr f z (Set m) = Map.foldrWithKey (\x _ -> f x) z m

foldl :: (a -> b -> a) -> a -> Set b -> a
foldl f z (Set m) = Map.foldlWithKey (\done x _ -> f done x) z m

foldr' :: (a -> b -> b) -> b -> Set a -> b
foldr' f z s = Base.foldl' (flip f) z (toDescList s)

foldl' :: (a -> b -> a) -> a -> Set b -> a
foldl' f z s = Base.foldl' f z (toList s)

fold :: (a -> b -> b) -> b -> Set a -> b
fold f z s = foldr f z s

lookupMin :: Set a -> Maybe a
lookupMin (Set m) = fst <$> Map.lookupMin m

findMin :: Set a -> a
findMin s
  | Just x <- lookupMin s = x
  | otherwise = error "Set.findMin: empty set has no minimal element"

deleteMin :: Set a -> Set a
deleteMin (Set m) = Set (Map.deleteMin m)

deleteFindMin :: Set a -> (a, Set a)
deleteFindMin (Set Tip) = (error "Set.deleteFindMin: can not return the minimal element of an empty set", empty)
deleteFindMin s = (findMin s, deleteMin s)

minView :: Set a -> Maybe (a, Set a)
minView !s = (\x -> (x, deleteMin s)) <$> lookupMin s

lookupMax :: Set a -> Maybe a
lookupMax (Set m) = fst <$> Map.lookupMax m

findMax :: Set a -> a
findMax s
  | Just x <- lookupMax s = x
  | otherwise = error "Set.findMax: empty set has no maximal element"

deleteMax :: Set a -> Set a
deleteMax (Set m) = Set (Map.deleteMax m)

deleteFindMax :: Set a -> (a, Set a)
deleteFindMax (Set Tip) = (error "Set.deleteFindMax: can not return the maximal element of an empty set", empty)
deleteFindMax s = (findMax s, deleteMax s)

maxView :: Set a -> Maybe (a, Set a)
maxView !s = (\x -> (x, deleteMax s)) <$> lookupMax s

toList :: Set a -> [a]
toList (Set m) = Map.keys m

elems :: Set a -> [a]
elems s = toList s

toAscList :: Set a -> [a]
toAscList s = toList s

toDescList :: Set a -> [a]
toDescList s = foldl (flip (:)) [] s

valid :: Ord a => Set a -> Bool
valid (Set m) = Map.valid m
