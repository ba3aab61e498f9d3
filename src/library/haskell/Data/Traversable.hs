module Data.Traversable (Traversable (..), for, forM, mapAccumL, mapAccumR, fmapDefault, foldMapDefault) where

import Base

for :: (Traversable t, Applicative f) => t a -> (a -> f b) -> f (t b)
for t f = traverse f t

forM :: (Traversable t, Monad m) => t a -> (a -> m b) -> m (t b)
forM t f = mapM f t

{-# ON_LISTS mapAccumLList #-}
mapAccumL :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumL f s t = fromTheLeft (traverse (\x -> FromTheLeft (\state -> f state x)) t) s

mapAccumLList :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumLList _ s [] = (s, [])
mapAccumLList f s (x:xs) = (end, y : ys)
  where (next, y) = f s x
        (end, ys) = mapAccumL f next xs

{-# ON_LISTS mapAccumRList #-}
mapAccumR :: Traversable t => (s -> a -> (s, b)) -> s -> t a -> (s, t b)
mapAccumR f s t = fromTheRight (traverse (\x -> FromTheRight (\state -> f state x)) t) s

mapAccumRList :: (s -> a -> (s, b)) -> s -> [a] -> (s, [b])
mapAccumRList _ s [] = (s, [])
mapAccumRList f s (x:xs) = (end, y : ys)
  where (next, ys) = mapAccumR f s xs
        (end, y) = f next x

fmapDefault :: Traversable t => (a -> b) -> t a -> t b
fmapDefault f t = snd (mapAccumL (\s x -> (s, f x)) () t)

foldMapDefault :: (Traversable t, Monoid m) => (a -> m) -> t a -> m
foldMapDefault f t = fst (mapAccumR (\rest x -> (f x <> rest, ())) mempty t)

-- Actions that pass a state along, in either direction.
newtype FromTheLeft s a = FromTheLeft {fromTheLeft :: s -> (s, a)}
newtype FromTheRight s a = FromTheRight {fromTheRight :: s -> (s, a)}

inTurn :: (a -> b -> c) -> (s -> (s, a)) -> (s -> (s, b)) -> s -> (s, c)
inTurn combine one other s = (end, combine x y)
  where (next, x) = one s
        (end, y) = other next

instance Functor (FromTheLeft s) where
  fmap f m = pure f <*> m

instance Applicative (FromTheLeft s) where
  pure x = FromTheLeft (\s -> (s, x))
  FromTheLeft f <*> FromTheLeft x = FromTheLeft (inTurn ($) f x)

instance Functor (FromTheRight s) where
  fmap f m = pure f <*> m

instance Applicative (FromTheRight s) where
  pure x = FromTheRight (\s -> (s, x))
  FromTheRight f <*> FromTheRight x = FromTheRight (inTurn (flip ($)) x f)
