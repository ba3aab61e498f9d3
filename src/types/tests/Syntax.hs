{-# LANGUAGE RecordWildCards, NamedFieldPuns, MultiWayIf, ViewPatterns, OverloadedStrings, BlockArguments, UnicodeSyntax, NumDecimals, RankNTypes #-}
import Data.String
import Control.Monad
data P = P { px :: Int, py :: Int, nm :: String } deriving Show
f P{..} = px + py
g P{px, ..} = let py = 7 in P{..}
h n = let px = n; r = P{nm = "a", ..}; py = 2 in r
k p = px * py where P{..} = p
m x y = if | x > 0 -> if | y > 0 -> 1
                         | y < 0 -> 2
           | x < 0, y < 0 -> 3
           | otherwise -> 4
v (reverse -> x : _) | x > 5 = y | x > 2 = y + 1 where y = x * 2
v (length -> 1) = 100
v _ = 0
w f (f -> Just (succ -> n), z) = n + z
w _ _ = 0
lam = map (\(negate -> n) -> n) [1,2]
comp = [n | (words -> [n]) <- ["a", "b c"]]
newtype N = N String deriving (Show, Eq)
instance IsString N where fromString = N
isA :: N -> Bool
isA "a" = True
isA _ = False
isB :: String -> Bool
isB "b" = True
isB _ = False
names = (isA "a", isA "b", isB "b", "x" :: N)
blk = forM [1, 2] \i -> id do
  j <- [i, 0]
  return j
idd ∷ ∀ a. a → a
idd x = x
big = 1e3 :: Int
