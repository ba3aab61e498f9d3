module Data.Tree
  ( Tree (Node, rootLabel, subForest), Forest, unfoldTree, unfoldForest, unfoldTreeM, unfoldForestM
  , unfoldTreeM_BF, unfoldForestM_BF, foldTree, flatten, levels, drawTree, drawForest
  ) where

import Base
import Data.Traversable (mapAccumL)

data Tree a = Node {rootLabel :: a, subForest :: [Tree a]} deriving (Eq, Ord, Show, Read, Functor, Foldable, Traversable)

type Forest a = [Tree a]

instance Applicative Tree where
  pure x = Node x []
  fs <*> xs = fs >>= \f -> fmap f xs

instance Monad Tree where
  Node x ts >>= f | Node y us <- f x = Node y (us ++ map (>>= f) ts)

unfoldTree :: (b -> (a, [b])) -> b -> Tree a
unfoldTree f seed = Node x (unfoldForest f seeds)
  where (x, seeds) = f seed

unfoldForest :: (b -> (a, [b])) -> [b] -> [Tree a]
unfoldForest f seeds = map (unfoldTree f) seeds

unfoldTreeM :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM f seed = f seed >>= \(x, seeds) -> Node x <$> unfoldForestM f seeds

unfoldForestM :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM f seeds = mapM (unfoldTreeM f) seeds

unfoldTreeM_BF :: Monad m => (b -> m (a, [b])) -> b -> m (Tree a)
unfoldTreeM_BF f seed = head <$> unfoldForestM_BF f [seed]

unfoldForestM_BF :: Monad m => (b -> m (a, [b])) -> [b] -> m [Tree a]
unfoldForestM_BF _ [] = return []
unfoldForestM_BF f seeds = do
  level <- mapM f seeds
  below <- unfoldForestM_BF f (concatMap snd level)
  return (snd (mapAccumL adopt below level))
  where adopt trees (x, own) = (drop (length own) trees, Node x (take (length own) trees))

{-# OPEN #-}
foldTree :: (a -> [b] -> b) -> Tree a -> b
foldTree f (Node x ts) = f x (map (foldTree f) ts)

flatten :: Tree a -> [a]
flatten t = toList t

levels :: Tree a -> [[a]]
levels t = forestLevels [t]

forestLevels :: [Tree a] -> [[a]]
forestLevels [] = []
forestLevels ts = map rootLabel ts : forestLevels (concatMap subForest ts)

drawTree :: Tree String -> String
drawTree t = unlines (drawing t)

drawForest :: [Tree String] -> String
drawForest ts = unlines (map drawTree ts)

drawing :: Tree String -> [String]
drawing (Node x ts) = lines x ++ branches ts
  where
    branches [] = []
    branches [t] = branch "`- " "   " (drawing t)
    branches (t : more) = branch "+- " "|  " (drawing t) ++ branches more
    branch first others rows = "|" : map (first ++) (take 1 rows) ++ map (others ++) (drop 1 rows)
