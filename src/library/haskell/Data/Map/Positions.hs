-- The functions of Data.Map that find an entry by its place in the order of the keys.
module Data.Map.Positions where

import Base hiding (drop, splitAt, take)
import Data.Map.Internal

-- Entries by position

lookupIndex :: Ord k => k -> Map k a -> Maybe Int
lookupIndex !key m = case splitLookup key m of
  (below, found, _) -> size below <$ found

findIndex :: Ord k => k -> Map k a -> Int
findIndex key m
  | Just i <- lookupIndex key m = i
  | otherwise = error "Map.findIndex: element is not in the map"

elemAt :: Int -> Map k a -> (k, a)
elemAt _ Tip = error "Map.elemAt: index out of range"
elemAt !i (Bin _ k x l r) = case compare i (size l) of
  LT -> elemAt i l
  GT -> elemAt (i - size l - 1) r
  EQ -> (k, x)

updateAt :: (k -> a -> Maybe a) -> Int -> Map k a -> Map k a
updateAt _ _ Tip = error "Map.updateAt: index out of range"
updateAt f !i (Bin _ k x l r) = case compare i (size l) of
  LT -> balance k x (updateAt f i l) r
  GT -> balance k x l (updateAt f (i - size l - 1) r)
  EQ -> linkMaybe k (f k x) l r

deleteAt :: Int -> Map k a -> Map k a
deleteAt !i !m
  | i >= 0, i < size m = updateAt (\_ _ -> Nothing) i m
  | otherwise = error "Map.deleteAt: index out of range"

take :: Int -> Map k a -> Map k a
take !_ Tip = Tip
take !n (Bin _ k x l r)
  | n <= size l = take n l
  | otherwise = link k x l (take (n - size l - 1) r)

drop :: Int -> Map k a -> Map k a
drop !_ Tip = Tip
drop !n (Bin _ k x l r)
  | n <= size l = link k x (drop n l) r
  | otherwise = drop (n - size l - 1) r

splitAt :: Int -> Map k a -> (Map k a, Map k a)
splitAt !n !m = bothMaps (take n m) (drop n m)

-- The least and the greatest key

lookupMin :: Map k a -> Maybe (k, a)
lookupMin Tip = Nothing
lookupMin m = Just (leastEntry m)

findMin :: Map k a -> (k, a)
findMin Tip = error "Map.findMin: empty map has no minimal element"
findMin m = leastEntry m

deleteFindMin :: Map k a -> ((k, a), Map k a)
deleteFindMin Tip = (error "Map.deleteFindMin: can not return the minimal element of an empty map", Tip)
deleteFindMin m = (findMin m, deleteMin m)

updateMin :: (a -> Maybe a) -> Map k a -> Map k a
updateMin f m = updateMinWithKey (const f) m

updateMinWithKey :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMinWithKey _ Tip = Tip
updateMinWithKey f m = updateAt f 0 m

minView :: Map k a -> Maybe (a, Map k a)
minView Tip = Nothing
minView m = Just (snd (leastEntry m), deleteMin m)

minViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
minViewWithKey Tip = Nothing
minViewWithKey m = Just (deleteFindMin m)

lookupMax :: Map k a -> Maybe (k, a)
lookupMax Tip = Nothing
lookupMax m = Just (greatestEntry m)

findMax :: Map k a -> (k, a)
findMax Tip = error "Map.findMax: empty map has no maximal element"
findMax m = greatestEntry m

deleteFindMax :: Map k a -> ((k, a), Map k a)
deleteFindMax Tip = (error "Map.deleteFindMax: can not return the maximal element of an empty map", Tip)
deleteFindMax m = (findMax m, deleteMax m)

updateMax :: (a -> Maybe a) -> Map k a -> Map k a
updateMax f m = updateMaxWithKey (const f) m

updateMaxWithKey :: (k -> a -> Maybe a) -> Map k a -> Map k a
updateMaxWithKey _ Tip = Tip
updateMaxWithKey f m = updateAt f (size m - 1) m

maxView :: Map k a -> Maybe (a, Map k a)
maxView Tip = Nothing
maxView m = Just (snd (greatestEntry m), deleteMax m)

maxViewWithKey :: Map k a -> Maybe ((k, a), Map k a)
maxViewWithKey Tip = Nothing
maxViewWithKey m = Just (deleteFindMax m)
