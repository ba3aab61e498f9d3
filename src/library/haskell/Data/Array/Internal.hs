-- Arrays, with the inside that the mutable and the unboxed ones need.
module Data.Array.Internal
  ( Array (..), array, listArray, accumArray, (!), bounds, indices, elems, assocs, (//), accum, ixmap
  , Elements, elementAt, replaceAt, elementCount
  ) where

import Base
import Data.Ix

infixl 9 !, //

foreign import prim "Blank" blank :: Int -> Elements e
foreign import prim "ElementCount" elementCount :: Elements e -> Int
foreign import prim "ElementAt" elementAt :: Elements e -> Int -> [e]
foreign import prim "ReplaceAt" replaceAt :: Elements e -> Int -> e -> Elements e

-- They are counted from 0. Replacing one takes constant time if nothing else uses them, so each loop here passes
-- them on evaluated, and keeps no work that mentions them.
data Elements e

{-# MADE_BY listArray #-}
data Array i e = Array (i, i) (Elements e)

arrayOf :: (i, i) -> Elements e -> Array i e
arrayOf (!l, !u) !es = Array (l, u) es

element :: [e] -> e
element (x : _) = x
element [] = error "(Array.!): undefined array element"

-- Making

array :: Ix i => (i, i) -> [(i, e)] -> Array i e
array (!l, !u) pairs = assigned (l, u) (blank (rangeSize (l, u))) pairs

assigned :: Ix i => (i, i) -> Elements e -> [(i, e)] -> Array i e
assigned b !es [] = arrayOf b es
assigned b !es ((i, x) : pairs) = assigned b (replaceAt es (index b i) x) pairs

listArray :: Ix i => (i, i) -> [e] -> Array i e
listArray (!l, !u) xs = listed (l, u) (rangeSize (l, u)) xs

listed :: (i, i) -> Int -> [e] -> Array i e
listed b !n xs = arrayOf b (filled (blank n) 0 n xs)

filled :: Elements e -> Int -> Int -> [e] -> Elements e
filled !es _ 0 _ = es
filled !es _ _ [] = es
filled !es !k !n (x : xs) = filled (replaceAt es k x) (k + 1) (n - 1) xs

accumArray :: Ix i => (e -> a -> e) -> e -> (i, i) -> [(i, a)] -> Array i e
accumArray f z b pairs = accum f (listArray b (replicate (rangeSize b) z)) pairs

(//) :: Ix i => Array i e -> [(i, e)] -> Array i e
Array b es // pairs = assigned b es pairs

accum :: Ix i => (e -> a -> e) -> Array i e -> [(i, a)] -> Array i e
accum f (Array b es) pairs = accumulated f b es pairs

accumulated :: Ix i => (e -> a -> e) -> (i, i) -> Elements e -> [(i, a)] -> Array i e
accumulated _ b !es [] = arrayOf b es
accumulated f b !es ((i, x) : pairs) = accumulated f b (combined f es (index b i) x) pairs

combined :: (e -> a -> e) -> Elements e -> Int -> a -> Elements e
combined f es !k x = case elementAt es k of
  [old] -> replaceAt es k $! f old x
  _ -> replaceAt es k $! f (element []) x

ixmap :: (Ix i, Ix j) => (i, i) -> (i -> j) -> Array j e -> Array i e
ixmap b f a = listArray b [a ! f i | i <- range b]

-- Reading

(!) :: Ix i => Array i e -> i -> e
Array b es ! i = element (elementAt es (index b i))

bounds :: Array i e -> (i, i)
bounds (Array b _) = b

indices :: Ix i => Array i e -> [i]
indices (Array b _) = range b

elems :: Array i e -> [e]
elems (Array _ es) = elementsFrom es 0 (elementCount es)

-- An element of the list is that of the array, and not work that would look it up.
elementsFrom :: Elements e -> Int -> Int -> [e]
elementsFrom _ _ 0 = []
elementsFrom es !k !n = case elementAt es k of
  [x] -> x : elementsFrom es (k + 1) (n - 1)
  _ -> element [] : elementsFrom es (k + 1) (n - 1)

assocs :: Ix i => Array i e -> [(i, e)]
assocs (Array b es) = zip (range b) (elems (Array b es))

instance (Ix i, Eq e) => Eq (Array i e) where
  a == b = if null a then null b else bounds a == bounds b && elems a == elems b

instance (Ix i, Ord e) => Ord (Array i e) where
  compare a b = compare (assocs a) (assocs b)

instance (Ix i, Show i, Show e) => Show (Array i e) where
  showsPrec d a = showParen (d > 10) (showString "array " . showsPrec 11 (bounds a) . showChar ' ' . showsPrec 11 (assocs a))

instance (Ix i, Read i, Read e) => Read (Array i e) where
  readsPrec d = readParen (d > 10) (\s -> [(array b pairs, v) | ("array", t) <- lex s, (b, u) <- readsPrec 11 t, (pairs, v) <- readsPrec 11 u])

instance Functor (Array i) where
  fmap f a@(Array b _) = listed b (length a) (map f (elems a))

instance Foldable (Array i) where
  foldr f z a = foldr f z (elems a)
  foldr1 f a = if null a then error "foldr1: empty Array" else foldr1 f (elems a)
  foldl1 f a = if null a then error "foldl1: empty Array" else foldl1 f (elems a)
  toList a = elems a
  length (Array _ es) = elementCount es
  null a = length a == 0

instance Ix i => Traversable (Array i) where
  traverse f a@(Array b _) = fmap (listArray b) (traverse f (elems a))
