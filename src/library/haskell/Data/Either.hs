module Data.Either
  ( Either (Left, Right), either, lefts, rights, partitionEithers, isLeft, isRight, fromLeft, fromRight
  ) where

import Base

lefts :: [Either a b] -> [a]
lefts es = [x | Left x <- es]

rights :: [Either a b] -> [b]
rights es = [y | Right y <- es]

partitionEithers :: [Either a b] -> ([a], [b])
partitionEithers [] = ([], [])
partitionEithers (e:es) = case e of
    Left x -> (x : xs, ys)
    Right y -> (xs, y : ys)
  where (xs, ys) = partitionEithers es

isLeft :: Either a b -> Bool
isLeft (Left _) = True
isLeft (Right _) = False

isRight :: Either a b -> Bool
isRight (Left _) = False
isRight (Right _) = True

fromLeft :: a -> Either a b -> a
fromLeft _ (Left x) = x
fromLeft z (Right _) = z

fromRight :: b -> Either a b -> b
fromRight z (Left _) = z
fromRight _ (Right y) = y
