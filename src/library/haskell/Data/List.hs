module Data.List
  ( (++), head, last, tail, init, uncons, singleton, null, length
  , map, reverse, intersperse, intercalate, transpose, subsequences, permutations
  , foldl, foldl', foldl1, foldl1', foldr, foldr1
  , concat, concatMap, and, or, any, all, sum, product, maximum, minimum
  , scanl, scanl', scanl1, scanr, scanr1, mapAccumL, mapAccumR
  , iterate, iterate', repeat, replicate, cycle, unfoldr
  , take, drop, splitAt, takeWhile, dropWhile, dropWhileEnd, span, break, stripPrefix, group, inits, tails
  , isPrefixOf, isSuffixOf, isInfixOf, isSubsequenceOf, elem, notElem, lookup, find, filter, partition
  , (!!), elemIndex, elemIndices, findIndex, findIndices
  , zip, zip3, zip4, zip5, zip6, zip7, zipWith, zipWith3, zipWith4, zipWith5, zipWith6, zipWith7
  , unzip, unzip3, unzip4, unzip5, unzip6, unzip7, lines, words, unlines, unwords
  , nub, delete, (\\), union, intersect, sort, sortOn, insert
  , nubBy, deleteBy, deleteFirstsBy, unionBy, intersectBy, groupBy, sortBy, insertBy, maximumBy, minimumBy
  , genericLength, genericTake, genericDrop, genericSplitAt, genericIndex, genericReplicate
  ) where

import Base
import Data.Maybe (listToMaybe)
import Data.Traversable (mapAccumL, mapAccumR)

infix 5 \\

-- Taking apart and building

uncons :: [a] -> Maybe (a, [a])
uncons [] = Nothing
uncons (x:xs) = Just (x, xs)

singleton :: a -> [a]
singleton x = [x]

intersperse :: a -> [a] -> [a]
intersperse _ [] = []
intersperse gap (x:xs) = x : beforeEach gap xs

{-# LAW beforeEach gap xs = concatMap (\x -> [gap, x]) xs #-}
beforeEach :: a -> [a] -> [a]
beforeEach _ [] = []
beforeEach gap (x:xs) = gap : x : beforeEach gap xs

intercalate :: [a] -> [[a]] -> [a]
intercalate gap xss = concat (intersperse gap xss)

transpose :: [[a]] -> [[a]]
transpose [] = []
transpose ([] : rows) = transpose rows
transpose ((x:xs) : rows) = (x : [y | y : _ <- rows]) : transpose (xs : [ys | _ : ys <- rows])

subsequences :: [a] -> [[a]]
subsequences xs = [] : selections xs

-- The subsequences that have an element.
{-# LAW selections xs = tail (subsequences xs) #-}
selections :: [a] -> [[a]]
selections [] = []
selections (x:xs) = [x] : [zs | ys <- selections xs, zs <- [ys, x : ys]]

-- All orders of the first n elements come before the next one moves, so the list may be infinite.
permutations :: [a] -> [[a]]
permutations xs = xs : permutationsAfter [] xs

permutationsAfter :: [a] -> [a] -> [[a]]
permutationsAfter _ [] = []
permutationsAfter seen (x:xs) =
  [zs ++ xs | ys <- permutations seen, zs <- insertions x ys] ++ permutationsAfter (x : seen) xs

-- The ways to put x before an element.
insertions :: a -> [a] -> [[a]]
insertions _ [] = []
insertions x (y:ys) = (x : y : ys) : map (y :) (insertions x ys)

{-# OPEN #-}
scanl' :: (b -> a -> b) -> b -> [a] -> [b]
scanl' f !z xs = z : case xs of
  [] -> []
  y:ys -> scanl' f (f z y) ys

{-# OPEN #-}
iterate' :: (a -> a) -> a -> [a]
iterate' f x = let !y = f x in x : iterate' f y

{-# OPEN #-}
unfoldr :: (b -> Maybe (a, b)) -> b -> [a]
unfoldr f seed
  | Just (x, next) <- f seed = x : unfoldr f next
  | otherwise = []

-- Sublists

dropWhileEnd :: (a -> Bool) -> [a] -> [a]
dropWhileEnd _ [] = []
dropWhileEnd p (x:xs)
  | p x = case dropWhileEnd p xs of
      [] -> []
      ys -> x : ys
  | otherwise = x : dropWhileEnd p xs

stripPrefix :: Eq a => [a] -> [a] -> Maybe [a]
stripPrefix [] ys = Just ys
stripPrefix (x:xs) (y:ys) | x == y = stripPrefix xs ys
stripPrefix _ _ = Nothing

group :: Eq a => [a] -> [[a]]
group [] = []
group (x:xs) = (x : same) : group rest
  where (same, rest) = span (x ==) xs

groupBy :: (a -> a -> Bool) -> [a] -> [[a]]
groupBy _ [] = []
groupBy eq (x:xs) = (x : same) : groupBy eq rest
  where (same, rest) = span (eq x) xs

inits :: [a] -> [[a]]
inits xs = [] : case xs of
  [] -> []
  y:ys -> map (y :) (inits ys)

tails :: [a] -> [[a]]
tails xs = xs : case xs of
  [] -> []
  _:ys -> tails ys

isPrefixOf :: Eq a => [a] -> [a] -> Bool
isPrefixOf [] _ = True
isPrefixOf _ [] = False
isPrefixOf (x:xs) (y:ys) = x == y && isPrefixOf xs ys

isSuffixOf :: Eq a => [a] -> [a] -> Bool
isSuffixOf xs ys
  | Just extra <- dropAsMany xs ys, Just end <- dropAsMany extra ys = xs == end
  | otherwise = False

-- Drops an element of the second list for each of the first, if there are enough.
dropAsMany :: [a] -> [b] -> Maybe [b]
dropAsMany [] ys = Just ys
dropAsMany _ [] = Nothing
dropAsMany (_:xs) (_:ys) = dropAsMany xs ys

isInfixOf :: Eq a => [a] -> [a] -> Bool
isInfixOf xs ys | isPrefixOf xs ys = True
isInfixOf _ [] = False
isInfixOf xs (_:ys) = isInfixOf xs ys

isSubsequenceOf :: Eq a => [a] -> [a] -> Bool
isSubsequenceOf [] _ = True
isSubsequenceOf _ [] = False
isSubsequenceOf (x:xs) (y:ys)
  | x == y = isSubsequenceOf xs ys
  | otherwise = isSubsequenceOf (x : xs) ys

-- Searching

{-# ON_LISTS findList #-}
find :: Foldable t => (a -> Bool) -> t a -> Maybe a
find p t = find p (toList t)

findList :: (a -> Bool) -> [a] -> Maybe a
findList _ [] = Nothing
findList p (x:xs)
  | p x = Just x
  | otherwise = find p xs

partition :: (a -> Bool) -> [a] -> ([a], [a])
partition _ [] = ([], [])
partition p (x:xs)
  | p x = (x : ys, zs)
  | otherwise = (ys, x : zs)
  where (ys, zs) = partition p xs

elemIndex :: Eq a => a -> [a] -> Maybe Int
elemIndex x xs = findIndex (x ==) xs

elemIndices :: Eq a => a -> [a] -> [Int]
elemIndices x xs = findIndices (x ==) xs

findIndex :: (a -> Bool) -> [a] -> Maybe Int
findIndex p xs = listToMaybe (findIndices p xs)

findIndices :: (a -> Bool) -> [a] -> [Int]
findIndices p xs = indicesFrom 0 p xs

{-# LAW indicesFrom i p xs = map (+ i) (findIndices p xs) #-}
indicesFrom :: Int -> (a -> Bool) -> [a] -> [Int]
indicesFrom !_ _ [] = []
indicesFrom !i p (x:xs)
  | p x = i : indicesFrom (i + 1) p xs
  | otherwise = indicesFrom (i + 1) p xs

maximumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
maximumBy cmp t = foldl1 (\x y -> if cmp x y == GT then x else y) (elementsFor "maximumBy" t)

minimumBy :: Foldable t => (a -> a -> Ordering) -> t a -> a
minimumBy cmp t = foldl1 (\x y -> if cmp x y == GT then y else x) (elementsFor "minimumBy" t)

-- Lists as sets

nub :: Eq a => [a] -> [a]
nub [] = []
nub (x:xs) = x : nub (filter (x /=) xs)

nubBy :: (a -> a -> Bool) -> [a] -> [a]
nubBy _ [] = []
nubBy eq (x:xs) = x : nubBy eq [y | y <- xs, not (eq x y)]

delete :: Eq a => a -> [a] -> [a]
delete _ [] = []
delete x (y:ys)
  | x == y = ys
  | otherwise = y : delete x ys

deleteBy :: (a -> a -> Bool) -> a -> [a] -> [a]
deleteBy _ _ [] = []
deleteBy eq x (y:ys)
  | eq x y = ys
  | otherwise = y : deleteBy eq x ys

(\\) :: Eq a => [a] -> [a] -> [a]
xs \\ [] = xs
xs \\ (y:ys) = delete y xs \\ ys

deleteFirstsBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
deleteFirstsBy _ xs [] = xs
deleteFirstsBy eq xs (y:ys) = deleteFirstsBy eq (deleteBy eq y xs) ys

union :: Eq a => [a] -> [a] -> [a]
union xs ys = xs ++ (nub ys \\ xs)

unionBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
unionBy eq xs ys = xs ++ deleteFirstsBy eq (nubBy eq ys) xs

intersect :: Eq a => [a] -> [a] -> [a]
intersect xs ys = intersectBy (==) xs ys

intersectBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
intersectBy _ [] _ = []
intersectBy _ _ [] = []
intersectBy eq xs ys = filter (\x -> any (eq x) ys) xs

-- Ordered lists

insert :: Ord a => a -> [a] -> [a]
insert x [] = [x]
insert x (y:ys)
  | x <= y = x : y : ys
  | otherwise = y : insert x ys

insertBy :: (a -> a -> Ordering) -> a -> [a] -> [a]
insertBy _ x [] = [x]
insertBy cmp x (y:ys)
  | cmp x y == GT = y : insertBy cmp x ys
  | otherwise = x : y : ys

sort :: Ord a => [a] -> [a]
sort xs = mergeSort (<=) xs

sortBy :: (a -> a -> Ordering) -> [a] -> [a]
sortBy cmp xs = mergeSort (\x y -> cmp x y /= GT) xs

-- Each key is computed once.
sortOn :: Ord b => (a -> b) -> [a] -> [a]
sortOn f xs = map snd (mergeSort (\(j, _) (k, _) -> j <= k) (map (keyed f) xs))

keyed :: (a -> b) -> a -> (b, a)
keyed f x = let !key = f x in (key, x)

-- Neighbours are merged, so elements that rank the same keep their order.
mergeSort :: (a -> a -> Bool) -> [a] -> [a]
mergeSort before xs = mergeRounds before (map singleton xs)

mergeRounds :: (a -> a -> Bool) -> [[a]] -> [a]
mergeRounds _ [] = []
mergeRounds _ [xs] = xs
mergeRounds before xss = mergeRounds before (mergeNeighbours before xss)

mergeNeighbours :: (a -> a -> Bool) -> [[a]] -> [[a]]
mergeNeighbours before (xs:ys:rest) = mergeBy before xs ys : mergeNeighbours before rest
mergeNeighbours _ rest = rest

mergeBy :: (a -> a -> Bool) -> [a] -> [a] -> [a]
mergeBy _ [] ys = ys
mergeBy _ xs [] = xs
mergeBy before (x:xs) (y:ys)
  | before x y = x : mergeBy before xs (y : ys)
  | otherwise = y : mergeBy before (x : xs) ys

-- Counting with any type of number

genericLength :: Num i => [a] -> i
genericLength [] = 0
genericLength (_:xs) = 1 + genericLength xs

genericTake :: Integral i => i -> [a] -> [a]
genericTake !n _ | n <= 0 = []
genericTake _ [] = []
genericTake n (x:xs) = x : genericTake (n - 1) xs

genericDrop :: Integral i => i -> [a] -> [a]
genericDrop !n xs | n <= 0 = xs
genericDrop _ [] = []
genericDrop n (_:xs) = genericDrop (n - 1) xs

genericSplitAt :: Integral i => i -> [a] -> ([a], [a])
genericSplitAt !n xs | n <= 0 = ([], xs)
genericSplitAt _ [] = ([], [])
genericSplitAt n xs = (genericTake n xs, genericDrop n xs)

genericIndex :: Integral i => [a] -> i -> a
genericIndex [] _ = error "List.genericIndex: index too large."
genericIndex (x:_) 0 = x
genericIndex (_:xs) n
  | n > 0 = genericIndex xs (n - 1)
  | otherwise = error "List.genericIndex: negative argument."

genericReplicate :: Integral i => i -> a -> [a]
genericReplicate !n x
  | n <= 0 = []
  | otherwise = x : genericReplicate (n - 1) x

-- Four to seven lists side by side

zip4 :: [a] -> [b] -> [c] -> [d] -> [(a, b, c, d)]
zip4 as bs cs ds = zipWith4 (,,,) as bs cs ds

zipWith4 :: (a -> b -> c -> d -> e) -> [a] -> [b] -> [c] -> [d] -> [e]
zipWith4 z (a:as) (b:bs) (c:cs) (d:ds) = z a b c d : zipWith4 z as bs cs ds
zipWith4 _ _ _ _ _ = []

unzip4 :: [(a, b, c, d)] -> ([a], [b], [c], [d])
unzip4 [] = ([], [], [], [])
unzip4 ((a, b, c, d) : rest) = (a : as, b : bs, c : cs, d : ds)
  where (as, bs, cs, ds) = unzip4 rest

zip5 :: [a] -> [b] -> [c] -> [d] -> [e] -> [(a, b, c, d, e)]
zip5 as bs cs ds es = zipWith5 (,,,,) as bs cs ds es

zipWith5 :: (a -> b -> c -> d -> e -> f) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f]
zipWith5 z (a:as) (b:bs) (c:cs) (d:ds) (e:es) = z a b c d e : zipWith5 z as bs cs ds es
zipWith5 _ _ _ _ _ _ = []

unzip5 :: [(a, b, c, d, e)] -> ([a], [b], [c], [d], [e])
unzip5 [] = ([], [], [], [], [])
unzip5 ((a, b, c, d, e) : rest) = (a : as, b : bs, c : cs, d : ds, e : es)
  where (as, bs, cs, ds, es) = unzip5 rest

zip6 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [(a, b, c, d, e, f)]
zip6 as bs cs ds es fs = zipWith6 (,,,,,) as bs cs ds es fs

zipWith6 :: (a -> b -> c -> d -> e -> f -> g) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g]
zipWith6 z (a:as) (b:bs) (c:cs) (d:ds) (e:es) (f:fs) = z a b c d e f : zipWith6 z as bs cs ds es fs
zipWith6 _ _ _ _ _ _ _ = []

unzip6 :: [(a, b, c, d, e, f)] -> ([a], [b], [c], [d], [e], [f])
unzip6 [] = ([], [], [], [], [], [])
unzip6 ((a, b, c, d, e, f) : rest) = (a : as, b : bs, c : cs, d : ds, e : es, f : fs)
  where (as, bs, cs, ds, es, fs) = unzip6 rest

zip7 :: [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [(a, b, c, d, e, f, g)]
zip7 as bs cs ds es fs gs = zipWith7 (,,,,,,) as bs cs ds es fs gs

zipWith7 :: (a -> b -> c -> d -> e -> f -> g -> h) -> [a] -> [b] -> [c] -> [d] -> [e] -> [f] -> [g] -> [h]
zipWith7 z (a:as) (b:bs) (c:cs) (d:ds) (e:es) (f:fs) (g:gs) = z a b c d e f g : zipWith7 z as bs cs ds es fs gs
zipWith7 _ _ _ _ _ _ _ _ = []

unzip7 :: [(a, b, c, d, e, f, g)] -> ([a], [b], [c], [d], [e], [f], [g])
unzip7 [] = ([], [], [], [], [], [], [])
unzip7 ((a, b, c, d, e, f, g) : rest) = (a : as, b : bs, c : cs, d : ds, e : es, f : fs, g : gs)
  where (as, bs, cs, ds, es, fs, gs) = unzip7 rest
