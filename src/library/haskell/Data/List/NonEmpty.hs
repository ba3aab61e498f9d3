module Data.List.NonEmpty
  ( NonEmpty ((:|)), nonEmpty, fromList, toList, singleton, (<|), cons, uncons, unfoldr, unfold, some1
  , head, tail, last, init, length, (!!), map, reverse, intersperse, transpose, inits, tails, xor
  , scanl, scanr, scanl1, scanr1, iterate, repeat, cycle, insert, sort, sortBy, sortWith, nub, nubBy
  , take, drop, splitAt, takeWhile, dropWhile, span, break, filter, partition, isPrefixOf
  , group, groupBy, groupWith, groupAllWith, group1, groupBy1, groupWith1, groupAllWith1, zip, zipWith, unzip
  ) where

import Base hiding
  ( break, cycle, drop, dropWhile, filter, head, init, iterate, last, length, map, repeat, reverse
  , scanl, scanl1, scanr, scanr1, span, splitAt, tail, take, takeWhile, toList, unzip, zip, zipWith, (!!) )
import qualified Base
import Control.Applicative (Alternative (..))
import qualified Data.List as List

infixl 9 !!
infixr 5 <|

instance Eq a => Eq (NonEmpty a) where
  (x :| xs) == (y :| ys) = x == y && xs == ys

instance Ord a => Ord (NonEmpty a) where
  compare (x :| xs) (y :| ys) = compare (x : xs) (y : ys)

instance Show a => Show (NonEmpty a) where
  showsPrec d (x :| xs) = showParen (d > 5) (showsPrec 6 x . showString " :| " . showsPrec 6 xs)

instance Read a => Read (NonEmpty a) where
  readsPrec = readsBracketed (\d s ->
    [(x :| xs, v) | d <= 5, (x, t) <- readsPrec 6 s, (":|", u) <- lex t, (xs, v) <- readsPrec 6 u])

instance Semigroup (NonEmpty a) where
  (x :| xs) <> (y :| ys) = x :| (xs ++ y : ys)

instance Functor NonEmpty where
  fmap f xs = map f xs

instance Applicative NonEmpty where
  pure x = x :| []
  fs <*> xs = fs >>= \f -> map f xs

instance Monad NonEmpty where
  ~(x :| xs) >>= f = y :| (ys ++ concatMap (\z -> toList (f z)) xs)
    where y :| ys = f x

instance Foldable NonEmpty where
  foldr f z xs = foldr f z (toList xs)
  foldMap f xs = foldMap f (toList xs)
  toList ~(x :| xs) = x : xs

instance Traversable NonEmpty where
  traverse f ~(x :| xs) = (:|) <$> f x <*> traverse f xs

nonEmpty :: [a] -> Maybe (NonEmpty a)
nonEmpty [] = Nothing
nonEmpty (x:xs) = Just (x :| xs)

fromList :: [a] -> NonEmpty a
fromList (x:xs) = x :| xs
fromList [] = error "NonEmpty.fromList: empty list"

toList :: NonEmpty a -> [a]
toList ~(x :| xs) = x : xs

singleton :: a -> NonEmpty a
singleton x = x :| []

(<|) :: a -> NonEmpty a -> NonEmpty a
x <| xs = x :| toList xs

cons :: a -> NonEmpty a -> NonEmpty a
cons x xs = x <| xs

uncons :: NonEmpty a -> (a, Maybe (NonEmpty a))
uncons ~(x :| xs) = (x, nonEmpty xs)

unfoldr :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfoldr f seed = case f seed of
  (x, next) -> x :| maybe [] (\y -> toList (unfoldr f y)) next

unfold :: (a -> (b, Maybe a)) -> a -> NonEmpty b
unfold f seed = case f seed of
  (x, Nothing) -> x :| []
  (x, Just next) -> x <| unfold f next

some1 :: Alternative f => f a -> f (NonEmpty a)
some1 m = (:|) <$> m <*> many m

head :: NonEmpty a -> a
head (x :| _) = x

tail :: NonEmpty a -> [a]
tail (_ :| xs) = xs

(!!) :: NonEmpty a -> Int -> a
xs !! n = toList xs List.!! n

map :: (a -> b) -> NonEmpty a -> NonEmpty b
map f ~(x :| xs) = f x :| List.map f xs

intersperse :: a -> NonEmpty a -> NonEmpty a
intersperse gap ~(x :| xs) = x :| concatMap (\y -> [gap, y]) xs

transpose :: NonEmpty (NonEmpty a) -> NonEmpty (NonEmpty a)
transpose rows = map fromList (fromList (List.transpose (toList (map toList rows))))

xor :: NonEmpty Bool -> Bool
xor xs = foldr1 (/=) xs

iterate :: (a -> a) -> a -> NonEmpty a
iterate f x = x :| List.iterate f (f x)

repeat :: a -> NonEmpty a
repeat x = x :| List.repeat x

sortWith :: Ord o => (a -> o) -> NonEmpty a -> NonEmpty a
sortWith f xs = sortBy (\x y -> compare (f x) (f y)) xs

nub :: Eq a => NonEmpty a -> NonEmpty a
nub xs = nubBy (==) xs

nubBy :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty a
nubBy eq (x :| xs) = fromList (List.nubBy eq (x : xs))

group :: (Foldable f, Eq a) => f a -> [NonEmpty a]
group xs = groupBy (==) xs

groupBy :: Foldable f => (a -> a -> Bool) -> f a -> [NonEmpty a]
groupBy eq xs = List.map fromList (List.groupBy eq (Base.toList xs))

groupWith :: (Foldable f, Eq b) => (a -> b) -> f a -> [NonEmpty a]
groupWith f xs = groupBy (\x y -> f x == f y) xs

groupAllWith :: Ord b => (a -> b) -> [a] -> [NonEmpty a]
groupAllWith f xs = groupWith f (List.sortBy (\x y -> compare (f x) (f y)) xs)

group1 :: Eq a => NonEmpty a -> NonEmpty (NonEmpty a)
group1 xs = groupBy1 (==) xs

groupBy1 :: (a -> a -> Bool) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupBy1 eq (x :| xs) = fromList (groupBy eq (x : xs))

groupWith1 :: Eq b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupWith1 f xs = groupBy1 (\x y -> f x == f y) xs

groupAllWith1 :: Ord b => (a -> b) -> NonEmpty a -> NonEmpty (NonEmpty a)
groupAllWith1 f xs = groupWith1 f (sortWith f xs)

zip :: NonEmpty a -> NonEmpty b -> NonEmpty (a, b)
zip xs ys = zipWith (,) xs ys

zipWith :: (a -> b -> c) -> NonEmpty a -> NonEmpty b -> NonEmpty c
zipWith f ~(x :| xs) ~(y :| ys) = f x y :| List.zipWith f xs ys

unzip :: Functor f => f (a, b) -> (f a, f b)
unzip pairs = (fmap fst pairs, fmap snd pairs)

length :: NonEmpty a -> Int
length (_ :| xs) = 1 + List.length xs

-- The functions that are those of Data.List

last :: NonEmpty a -> a
last xs = List.last (toList xs)

init :: NonEmpty a -> [a]
init xs = List.init (toList xs)

take :: Int -> NonEmpty a -> [a]
take n xs = List.take n (toList xs)

drop :: Int -> NonEmpty a -> [a]
drop n xs = List.drop n (toList xs)

splitAt :: Int -> NonEmpty a -> ([a], [a])
splitAt n xs = List.splitAt n (toList xs)

takeWhile :: (a -> Bool) -> NonEmpty a -> [a]
takeWhile p xs = List.takeWhile p (toList xs)

dropWhile :: (a -> Bool) -> NonEmpty a -> [a]
dropWhile p xs = List.dropWhile p (toList xs)

filter :: (a -> Bool) -> NonEmpty a -> [a]
filter p xs = List.filter p (toList xs)

span :: (a -> Bool) -> NonEmpty a -> ([a], [a])
span p xs = List.span p (toList xs)

break :: (a -> Bool) -> NonEmpty a -> ([a], [a])
break p xs = List.break p (toList xs)

partition :: (a -> Bool) -> NonEmpty a -> ([a], [a])
partition p xs = List.partition p (toList xs)

isPrefixOf :: Eq a => [a] -> NonEmpty a -> Bool
isPrefixOf start xs = List.isPrefixOf start (toList xs)

reverse :: NonEmpty a -> NonEmpty a
reverse xs = fromList (List.reverse (toList xs))

cycle :: NonEmpty a -> NonEmpty a
cycle xs = fromList (List.cycle (toList xs))

sort :: Ord a => NonEmpty a -> NonEmpty a
sort xs = fromList (List.sort (toList xs))

sortBy :: (a -> a -> Ordering) -> NonEmpty a -> NonEmpty a
sortBy cmp xs = fromList (List.sortBy cmp (toList xs))

scanl1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanl1 f xs = fromList (List.scanl1 f (toList xs))

scanr1 :: (a -> a -> a) -> NonEmpty a -> NonEmpty a
scanr1 f xs = fromList (List.scanr1 f (toList xs))

inits :: Foldable f => f a -> NonEmpty [a]
inits xs = fromList (List.inits (Base.toList xs))

tails :: Foldable f => f a -> NonEmpty [a]
tails xs = fromList (List.tails (Base.toList xs))

insert :: (Foldable f, Ord a) => a -> f a -> NonEmpty a
insert x xs = fromList (List.insert x (Base.toList xs))

scanl :: Foldable f => (b -> a -> b) -> b -> f a -> NonEmpty b
scanl f z xs = fromList (List.scanl f z (Base.toList xs))

scanr :: Foldable f => (a -> b -> b) -> b -> f a -> NonEmpty b
scanr f z xs = fromList (List.scanr f z (Base.toList xs))
