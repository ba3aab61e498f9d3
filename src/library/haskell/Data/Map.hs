module Data.Map
  ( Map, empty, singleton, fromSet, fromList, fromListWith, fromListWithKey
  , fromAscList, fromAscListWith, fromAscListWithKey, fromDistinctAscList
  , fromDescList, fromDescListWith, fromDescListWithKey, fromDistinctDescList
  , insert, insertWith, insertWithKey, insertLookupWithKey
  , delete, adjust, adjustWithKey, update, updateWithKey, updateLookupWithKey, alter, alterF
  , lookup, (!?), (!), findWithDefault, member, notMember, lookupLT, lookupGT, lookupLE, lookupGE, null, size
  , union, unionWith, unionWithKey, unions, unionsWith, difference, (\\), differenceWith, differenceWithKey
  , intersection, intersectionWith, intersectionWithKey, disjoint, compose, mergeWithKey
  , map, mapWithKey, traverseWithKey, traverseMaybeWithKey, mapAccum, mapAccumWithKey, mapAccumRWithKey
  , mapKeys, mapKeysWith, mapKeysMonotonic
  , foldr, foldl, foldrWithKey, foldlWithKey, foldMapWithKey, foldr', foldl', foldrWithKey', foldlWithKey'
  , elems, keys, assocs, keysSet, toList, toAscList, toDescList
  , filter, filterWithKey, restrictKeys, withoutKeys, partition, partitionWithKey
  , takeWhileAntitone, dropWhileAntitone, spanAntitone, mapMaybe, mapMaybeWithKey, mapEither, mapEitherWithKey
  , split, splitLookup, splitRoot, isSubmapOf, isSubmapOfBy, isProperSubmapOf, isProperSubmapOfBy
  , lookupIndex, findIndex, elemAt, updateAt, deleteAt, take, drop, splitAt
  , lookupMin, lookupMax, findMin, findMax, deleteMin, deleteMax, deleteFindMin, deleteFindMax
  , updateMin, updateMax, updateMinWithKey, updateMaxWithKey, minView, maxView, minViewWithKey, maxViewWithKey, valid
  ) where

import Base hiding (drop, filter, foldl, foldl', foldr, foldr', lookup, map, null, splitAt, take, toList)
import qualified Base
import Data.Map.Internal
import Data.Map.Positions

infixl 9 !, !?, \\

instance (Eq k, Eq a) => Eq (Map k a) where
  (==) !m !n = size m == size n && toList m == toList n

instance (Ord k, Ord a) => Ord (Map k a) where
  compare m n = compare (toList m) (toList n)

instance (Show k, Show a) => Show (Map k a) where
  showsPrec d m = showsApplied "fromList" d (toList m)

instance (Ord k, Read k, Read a) => Read (Map k a) where
  readsPrec = readsBracketed (readsApplied "fromList" fromList)

instance Ord k => Semigroup (Map k a) where
  m <> n = union m n
  stimes n m = stimesIdempotentMonoid n m

instance Ord k => Monoid (Map k a) where
  mempty = Tip

instance Functor (Map k) where
  fmap f m = map f m

instance Foldable (Map k) where
  foldr f z m = foldr f z m
  foldMap f m = foldMapWithKey (const f) m
  length m = size m
  maximum m = maximum (elementsFor "maximum" m)

instance Traversable (Map k) where
  traverse f m = traverseWithKey (const f) m

-- Building

empty :: Map k a
empty = Tip

fromSet :: (k -> a) -> Set k -> Map k a
fromSet f (Set m) = mapWithKey (\k _ -> f k) m

fromList :: Ord k => [(k, a)] -> Map k a
fromList entries = Base.foldl' (\m (k, x) -> insert k x m) empty entries

fromListWith :: Ord k => (a -> a -> a) -> [(k, a)] -> Map k a
fromListWith f entries = Base.foldl' (\m (k, x) -> insertWith f k x m) empty entries

fromListWithKey :: Ord k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromListWithKey f entries = Base.foldl' (\m (k, x) -> insertWithKey f k x m) empty entries

fromAscList :: Eq k => [(k, a)] -> Map k a
fromAscList entries = fromAscListWith const entries

fromAscListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWith f entries = fromAscListWithKey (const f) entries

fromAscListWithKey :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromAscListWithKey f entries = fromDistinctAscList (combineEqualKeys f entries)

fromDescList :: Eq k => [(k, a)] -> Map k a
fromDescList entries = fromDescListWith const entries

fromDescListWith :: Eq k => (a -> a -> a) -> [(k, a)] -> Map k a
fromDescListWith f entries = fromDescListWithKey (const f) entries

fromDescListWithKey :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> Map k a
fromDescListWithKey f entries = fromDistinctDescList (combineEqualKeys f entries)

fromDistinctDescList :: [(k, a)] -> Map k a
fromDistinctDescList entries = fromDistinctAscList (reverse entries)

combineEqualKeys :: Eq k => (k -> a -> a -> a) -> [(k, a)] -> [(k, a)]
combineEqualKeys _ [] = []
combineEqualKeys f ((j, x) : (k, y) : rest) | j == k = combineEqualKeys f ((k, f k y x) : rest)
combineEqualKeys f (entry : rest) = entry : combineEqualKeys f rest

-- Changing one entry

insert :: Ord k => k -> a -> Map k a -> Map k a
insert !key new Tip = Bin 1 key new Tip Tip
insert !key new (Bin n k x l r) = case compare key k of
  LT -> balance k x (insert key new l) r
  GT -> balance k x l (insert key new r)
  EQ -> Bin n key new l r

insertWith :: Ord k => (a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWith _ !key new Tip = Bin 1 key new Tip Tip
insertWith f !key new (Bin n k x l r) = case compare key k of
  LT -> balance k x (insertWith f key new l) r
  GT -> balance k x l (insertWith f key new r)
  EQ -> Bin n key (f new x) l r

insertWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> Map k a
insertWithKey f !key new m = insertWith (f key) key new m

insertLookupWithKey :: Ord k => (k -> a -> a -> a) -> k -> a -> Map k a -> (Maybe a, Map k a)
insertLookupWithKey f !key new !m = (lookup key m, insertWithKey f key new m)

delete :: Ord k => k -> Map k a -> Map k a
delete key m = alter (const Nothing) key m

adjust :: Ord k => (a -> a) -> k -> Map k a -> Map k a
adjust f key m = alter (fmap f) key m

adjustWithKey :: Ord k => (k -> a -> a) -> k -> Map k a -> Map k a
adjustWithKey f key m = updateWithKey (\k x -> Just (f k x)) key m

update :: Ord k => (a -> Maybe a) -> k -> Map k a -> Map k a
update f key m = alter (>>= f) key m

-- The function gets the key that is in the map, which may differ from an equal one that is asked for.
updateWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> Map k a
updateWithKey _ !_ Tip = Tip
updateWithKey f !key (Bin _ k x l r) = case compare key k of
  LT -> balance k x (updateWithKey f key l) r
  GT -> balance k x l (updateWithKey f key r)
  EQ -> linkMaybe k (f k x) l r

-- Gives the new value, or the old one if the entry is deleted.
updateLookupWithKey :: Ord k => (k -> a -> Maybe a) -> k -> Map k a -> (Maybe a, Map k a)
updateLookupWithKey f !key !m = let !new = updateWithKey f key m in (maybe (lookup key m) Just (lookup key new), new)

alter :: Ord k => (Maybe a -> Maybe a) -> k -> Map k a -> Map k a
alter f !key Tip = linkMaybe key (f Nothing) Tip Tip
alter f !key (Bin _ k x l r) = case compare key k of
  LT -> balance k x (alter f key l) r
  GT -> balance k x l (alter f key r)
  EQ -> linkMaybe k (f (Just x)) l r

alterF :: (Functor f, Ord k) => (Maybe a -> f (Maybe a)) -> k -> Map k a -> f (Map k a)
alterF f !key !m = fmap (\new -> alter (const new) key m) (f $! lookup key m)

-- Looking up

null :: Map k a -> Bool
null m = size m == 0

lookup :: Ord k => k -> Map k a -> Maybe a
lookup !_ Tip = Nothing
lookup !key (Bin _ k x l r) = case compare key k of
  LT -> lookup key l
  GT -> lookup key r
  EQ -> Just x

(!?) :: Ord k => Map k a -> k -> Maybe a
m !? key = lookup key m

(!) :: Ord k => Map k a -> k -> a
(!) m key
  | Just x <- lookup key m = x
  | otherwise = error "Map.!: given key is not an element in the map"

findWithDefault :: Ord k => a -> k -> Map k a -> a
findWithDefault z key m = maybe z id (lookup key m)

member :: Ord k => k -> Map k a -> Bool
member key m
  | Just _ <- lookup key m = True
  | otherwise = False

notMember :: Ord k => k -> Map k a -> Bool
notMember key m = not (member key m)

lookupLT :: Ord k => k -> Map k v -> Maybe (k, v)
lookupLT !key m = lookupMax (takeWhileAntitone (< key) m)

lookupLE :: Ord k => k -> Map k v -> Maybe (k, v)
lookupLE !key m = lookupMax (takeWhileAntitone (<= key) m)

lookupGT :: Ord k => k -> Map k v -> Maybe (k, v)
lookupGT !key m = lookupMin (dropWhileAntitone (<= key) m)

lookupGE :: Ord k => k -> Map k v -> Maybe (k, v)
lookupGE !key m = lookupMin (dropWhileAntitone (< key) m)

-- Two maps

union :: Ord k => Map k a -> Map k a -> Map k a
union m n = mergeWithKey (\_ x _ -> Just x) id id m n

unionWith :: Ord k => (a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWith f m n = unionWithKey (const f) m n

unionWithKey :: Ord k => (k -> a -> a -> a) -> Map k a -> Map k a -> Map k a
unionWithKey f m n = mergeWithKey (\k x y -> Just (f k x y)) id id m n

unions :: (Foldable f, Ord k) => f (Map k a) -> Map k a
unions ms = Base.foldl' union empty ms

unionsWith :: (Foldable f, Ord k) => (a -> a -> a) -> f (Map k a) -> Map k a
unionsWith f ms = Base.foldl' (unionWith f) empty ms

difference :: Ord k => Map k a -> Map k b -> Map k a
difference m n = differenceWith (\_ _ -> Nothing) m n

(\\) :: Ord k => Map k a -> Map k b -> Map k a
m \\ n = difference m n

differenceWith :: Ord k => (a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWith f m n = differenceWithKey (const f) m n

differenceWithKey :: Ord k => (k -> a -> b -> Maybe a) -> Map k a -> Map k b -> Map k a
differenceWithKey f m n = mergeWithKey f id (const empty) m n

intersection :: Ord k => Map k a -> Map k b -> Map k a
intersection m n = mergeWithKey (\_ x _ -> Just x) (const empty) (const empty) m n

intersectionWith :: Ord k => (a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWith f m n = intersectionWithKey (const f) m n

intersectionWithKey :: Ord k => (k -> a -> b -> c) -> Map k a -> Map k b -> Map k c
intersectionWithKey f m n = mergeWithKey (\k x y -> Just (f k x y)) (const empty) (const empty) m n

disjoint :: Ord k => Map k a -> Map k b -> Bool
disjoint m n = null (intersection m n)

compose :: Ord b => Map b c -> Map a b -> Map a c
compose Tip !_ = Tip
compose m n = mapMaybe (m !?) n

restrictKeys :: Ord k => Map k a -> Set k -> Map k a
restrictKeys m ~(Set n) = intersection m n

withoutKeys :: Ord k => Map k a -> Set k -> Map k a
withoutKeys m ~(Set n) = difference m n

isSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isSubmapOf m n = isSubmapOfBy (==) m n

isSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isSubmapOfBy f !m !n = size m <= size n && all (\(k, x) -> any (f x) (lookup k n)) (toList m)

isProperSubmapOf :: (Ord k, Eq a) => Map k a -> Map k a -> Bool
isProperSubmapOf m n = isProperSubmapOfBy (==) m n

isProperSubmapOfBy :: Ord k => (a -> b -> Bool) -> Map k a -> Map k b -> Bool
isProperSubmapOfBy f !m !n = size m < size n && isSubmapOfBy f m n

-- Mapping

map :: (a -> b) -> Map k a -> Map k b
map _ Tip = Tip
map f (Bin _ k x l r) = bin k (f x) (map f l) (map f r)

mapWithKey :: (k -> a -> b) -> Map k a -> Map k b
mapWithKey _ Tip = Tip
mapWithKey f (Bin _ k x l r) = bin k (f k x) (mapWithKey f l) (mapWithKey f r)

traverseWithKey :: Applicative t => (k -> a -> t b) -> Map k a -> t (Map k b)
traverseWithKey _ Tip = pure Tip
traverseWithKey f (Bin _ k x l r) = flip (bin k) <$> traverseWithKey f l <*> f k x <*> traverseWithKey f r

traverseMaybeWithKey :: Applicative f => (k -> a -> f (Maybe b)) -> Map k a -> f (Map k b)
traverseMaybeWithKey f m = mapMaybe id <$> traverseWithKey f m

mapAccum :: (a -> b -> (a, c)) -> a -> Map k b -> (a, Map k c)
mapAccum f s m = mapAccumWithKey (\state _ x -> f state x) s m

mapAccumWithKey :: (a -> k -> b -> (a, c)) -> a -> Map k b -> (a, Map k c)
mapAccumWithKey _ s Tip = (s, Tip)
mapAccumWithKey f s (Bin _ k x l r) = (s3, bin k y l' r')
  where (s1, l') = mapAccumWithKey f s l
        (s2, y) = f s1 k x
        (s3, r') = mapAccumWithKey f s2 r

mapAccumRWithKey :: (a -> k -> b -> (a, c)) -> a -> Map k b -> (a, Map k c)
mapAccumRWithKey _ s Tip = (s, Tip)
mapAccumRWithKey f s (Bin _ k x l r) = (s3, bin k y l' r')
  where (s1, r') = mapAccumRWithKey f s r
        (s2, y) = f s1 k x
        (s3, l') = mapAccumRWithKey f s2 l

mapKeys :: Ord k2 => (k1 -> k2) -> Map k1 a -> Map k2 a
mapKeys f m = fromList [(f k, x) | (k, x) <- toList m]

mapKeysWith :: Ord k2 => (a -> a -> a) -> (k1 -> k2) -> Map k1 a -> Map k2 a
mapKeysWith combine f m = fromListWith combine [(f k, x) | (k, x) <- toList m]

mapKeysMonotonic :: (k1 -> k2) -> Map k1 a -> Map k2 a
mapKeysMonotonic _ Tip = Tip
mapKeysMonotonic f (Bin _ k x l r) = bin (f k) x (mapKeysMonotonic f l) (mapKeysMonotonic f r)

-- Folding

foldr :: (a -> b -> b) -> b -> Map k a -> b
foldr _ z Tip = z
foldr f z (Bin _ _ x l r) = foldr f (f x (foldr f z r)) l

foldl :: (a -> b -> a) -> a -> Map k b -> a
foldl _ z Tip = z
foldl f z (Bin _ _ x l r) = foldl f (f (foldl f z l) x) r

foldrWithKey :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey _ z Tip = z
foldrWithKey f z (Bin _ k x l r) = foldrWithKey f (f k x (foldrWithKey f z r)) l

foldlWithKey :: (a -> k -> b -> a) -> a -> Map k b -> a
foldlWithKey _ z Tip = z
foldlWithKey f z (Bin _ k x l r) = foldlWithKey f (f (foldlWithKey f z l) k x) r

foldMapWithKey :: Monoid m => (k -> a -> m) -> Map k a -> m
foldMapWithKey f m = foldrWithKey (\k x rest -> f k x <> rest) mempty m

foldr' :: (a -> b -> b) -> b -> Map k a -> b
foldr' f z m = foldrWithKey' (const f) z m

foldl' :: (a -> b -> a) -> a -> Map k b -> a
foldl' f z m = Base.foldl' f z (elems m)

foldrWithKey' :: (k -> a -> b -> b) -> b -> Map k a -> b
foldrWithKey' f z m = Base.foldl' (\done (k, x) -> f k x done) z (toDescList m)

foldlWithKey' :: (a -> k -> b -> a) -> a -> Map k b -> a
foldlWithKey' f z m = Base.foldl' (\done (k, x) -> f done k x) z (toList m)

-- Lists

toList :: Map k a -> [(k, a)]
toList m = entriesOnto m []

entriesOnto :: Map k a -> [(k, a)] -> [(k, a)]
entriesOnto Tip rest = rest
entriesOnto (Bin _ k x l r) rest = entriesOnto l ((k, x) : entriesOnto r rest)

toAscList :: Map k a -> [(k, a)]
toAscList m = toList m

assocs :: Map k a -> [(k, a)]
assocs m = toList m

toDescList :: Map k a -> [(k, a)]
toDescList m = foldlWithKey (\rest k x -> (k, x) : rest) [] m

elems :: Map k a -> [a]
elems m = foldr (:) [] m

keys :: Map k a -> [k]
keys m = [k | (k, _) <- toList m]

keysSet :: Map k a -> Set k
keysSet m = Set (map (const ()) m)

-- Parts of a map

filter :: (a -> Bool) -> Map k a -> Map k a
filter p m = filterWithKey (const p) m

filterWithKey :: (k -> a -> Bool) -> Map k a -> Map k a
filterWithKey _ Tip = Tip
filterWithKey p (Bin _ k x l r)
  | p k x = link k x (filterWithKey p l) (filterWithKey p r)
  | otherwise = append (filterWithKey p l) (filterWithKey p r)

partition :: (a -> Bool) -> Map k a -> (Map k a, Map k a)
partition p m = partitionWithKey (const p) m

partitionWithKey :: (k -> a -> Bool) -> Map k a -> (Map k a, Map k a)
partitionWithKey p m = mapEitherWithKey (\k x -> if p k x then Left x else Right x) m

mapMaybe :: (a -> Maybe b) -> Map k a -> Map k b
mapMaybe f m = mapMaybeWithKey (const f) m

mapMaybeWithKey :: (k -> a -> Maybe b) -> Map k a -> Map k b
mapMaybeWithKey _ Tip = Tip
mapMaybeWithKey f (Bin _ k x l r) = linkMaybe k (f k x) (mapMaybeWithKey f l) (mapMaybeWithKey f r)

mapEither :: (a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEither f m = mapEitherWithKey (const f) m

mapEitherWithKey :: (k -> a -> Either b c) -> Map k a -> (Map k b, Map k c)
mapEitherWithKey f m = bothMaps (mapMaybe (either Just (const Nothing)) sides) (mapMaybe (either (const Nothing) Just) sides)
  where sides = mapWithKey f m

takeWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
takeWhileAntitone _ Tip = Tip
takeWhileAntitone p (Bin _ k x l r)
  | p k = link k x l (takeWhileAntitone p r)
  | otherwise = takeWhileAntitone p l

dropWhileAntitone :: (k -> Bool) -> Map k a -> Map k a
dropWhileAntitone _ Tip = Tip
dropWhileAntitone p (Bin _ k x l r)
  | p k = dropWhileAntitone p r
  | otherwise = link k x (dropWhileAntitone p l) r

spanAntitone :: (k -> Bool) -> Map k a -> (Map k a, Map k a)
spanAntitone p !m = bothMaps (takeWhileAntitone p m) (dropWhileAntitone p m)

split :: Ord k => k -> Map k a -> (Map k a, Map k a)
split !key m = case splitLookup key m of
  (below, _, above) -> (below, above)

splitRoot :: Map k b -> [Map k b]
splitRoot Tip = []
splitRoot (Bin _ k x l r) = [l, singleton k x, r]

valid :: Ord k => Map k a -> Bool
valid !m = isBalanced m && and (zipWith (<) (keys m) (Base.drop 1 (keys m)))
