-- The tree behind Data.Map and Data.Set: how it is built, kept in balance, cut and joined.
module Data.Map.Internal
  ( Map (Tip, Bin), Set (Set), size, singleton, bin, balance, link, linkMaybe, append, splitLookup
  , leastEntry, greatestEntry, deleteMin, deleteMax, fromDistinctAscList, mergeWithKey, isBalanced, bothMaps
  ) where

import Base

-- A node holds its size, an evaluated key, a value, and the evaluated trees of the smaller and larger keys.
{-# FROM_LIST Data.Map #-}
data Map k a = Tip | Bin Int k a (Map k a) (Map k a)

{-# FROM_LIST Data.Set #-}
data Set a = Set !(Map a ())

size :: Map k a -> Int
size Tip = 0
size (Bin n _ _ _ _) = n

singleton :: k -> a -> Map k a
singleton !k x = Bin 1 k x Tip Tip

bin :: k -> a -> Map k a -> Map k a -> Map k a
bin !k x !l !r = let !n = size l + size r + 1 in Bin n k x l r

-- A tree's weight is its size plus 1. No tree weighs more than three times its sibling.
outweighs :: Int -> Int -> Bool
outweighs m n = m > 3 * n + 2

isBalanced :: Map k a -> Bool
isBalanced Tip = True
isBalanced (Bin n _ _ l r) =
  n == size l + size r + 1 && not (size l `outweighs` size r || size r `outweighs` size l) && isBalanced l && isBalanced r

-- A node whose sides were in balance until one of them gained or lost an entry.
balance :: k -> a -> Map k a -> Map k a -> Map k a
balance !k x l@(Bin !m _ _ _ _) r@(Bin !n _ _ _ _) = weighed (n - 3 * m) (m - 3 * n) (Bin (m + n + 1) k x l r)
balance k x l@(Bin !m _ _ _ _) Tip = weighed 0 m (Bin (m + 1) k x l Tip)
balance k x Tip r@(Bin !n _ _ _ _) = weighed n 0 (Bin (n + 1) k x Tip r)
balance k x Tip Tip = Bin 1 k x Tip Tip

-- Turns a node if it must, given how far the size of its right and of its left side exceeds three times the other's.
weighed :: Int -> Int -> Map k a -> Map k a
weighed !right !left node | right <= 2, left <= 2 = node
weighed !right _ (Bin _ k x l r)
  | right > 2 = turnLeft k x l r
  | otherwise = turnRight k x l r

turnLeft :: k -> a -> Map k a -> Map k a -> Map k a
turnLeft k x l (Bin _ j y inner outer)
  | Bin n i z a b <- inner, n > 2 * size outer = bin i z (bin k x l a) (bin j y b outer)
  | otherwise = bin j y (bin k x l inner) outer

turnRight :: k -> a -> Map k a -> Map k a -> Map k a
turnRight k x (Bin _ j y outer inner) r
  | Bin n i z a b <- inner, n > 2 * size outer = bin i z (bin j y outer a) (bin k x b r)
  | otherwise = bin j y outer (bin k x inner r)

-- A tree of an entry between two trees of any sizes.
link :: k -> a -> Map k a -> Map k a -> Map k a
link !k x !l !r
  | Bin n j y a b <- r, n `outweighs` size l = balance j y (link k x l a) b
  | Bin n j y a b <- l, n `outweighs` size r = balance j y a (link k x b r)
  | otherwise = bin k x l r

linkMaybe :: k -> Maybe a -> Map k a -> Map k a -> Map k a
linkMaybe k (Just x) l r = link k x l r
linkMaybe _ Nothing l r = append l r

-- Two trees as one, where the first has the smaller keys.
append :: Map k a -> Map k a -> Map k a
append l Tip = l
append l r = case leastEntry r of
  (k, x) -> link k x l (deleteMin r)

leastEntry :: Map k a -> (k, a)
leastEntry (Bin _ k x Tip _) = (k, x)
leastEntry (Bin _ _ _ l _) = leastEntry l

greatestEntry :: Map k a -> (k, a)
greatestEntry (Bin _ k x _ Tip) = (k, x)
greatestEntry (Bin _ _ _ _ r) = greatestEntry r

deleteMin :: Map k a -> Map k a
deleteMin Tip = Tip
deleteMin (Bin _ _ _ Tip r) = r
deleteMin (Bin _ k x l r) = balance k x (deleteMin l) r

deleteMax :: Map k a -> Map k a
deleteMax Tip = Tip
deleteMax (Bin _ _ _ l Tip) = l
deleteMax (Bin _ k x l r) = balance k x l (deleteMax r)

bothMaps :: Map k a -> Map k b -> (Map k a, Map k b)
bothMaps !m !n = (m, n)

splitLookup :: Ord k => k -> Map k a -> (Map k a, Maybe a, Map k a)
splitLookup !_ Tip = (Tip, Nothing, Tip)
splitLookup !key (Bin _ k x l r) = case compare key k of
  EQ -> (l, Just x, r)
  LT | (below, found, between) <- splitLookup key l, !above <- link k x between r -> (below, found, above)
  GT | (between, found, above) <- splitLookup key r, !below <- link k x l between -> (below, found, above)

fromDistinctAscList :: [(k, a)] -> Map k a
fromDistinctAscList !entries = fst (buildTree (length entries) entries)

-- A tree of the first n entries, and the other entries.
buildTree :: Int -> [(k, a)] -> (Map k a, [(k, a)])
buildTree 0 entries = (Tip, entries)
buildTree n entries
  | (l, (!k, x) : middle) <- buildTree (n `div` 2) entries
  , (r, rest) <- buildTree ((n - 1) `div` 2) middle = (Bin n k x l r, rest)

-- Combines two maps, given what becomes of a key in both, and of the parts that only one has.
mergeWithKey :: Ord k => (k -> a -> b -> Maybe c) -> (Map k a -> Map k c) -> (Map k b -> Map k c) -> Map k a -> Map k b -> Map k c
mergeWithKey _ _ right Tip n = right n
mergeWithKey _ left _ m Tip = left m
mergeWithKey both left right (Bin _ k x l r) n = case splitLookup k n of
  (below, found, above) ->
    linkMaybe k (maybe (onlyValue (left (singleton k x))) (both k x) found)
      (mergeWithKey both left right l below)
      (mergeWithKey both left right r above)

onlyValue :: Map k a -> Maybe a
onlyValue Tip = Nothing
onlyValue (Bin _ _ x _ _) = Just x
