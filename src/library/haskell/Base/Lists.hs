-- The Prelude's functions on lists and lines of text.

infixl 9 !!
infixr 5 ++

{-# OPEN #-}
map :: (a -> b) -> [a] -> [b]
map _ [] = []
map f (x:xs) = f x : map f xs

{-# TEXTBOOK #-}
(++) :: [a] -> [a] -> [a]
[] ++ ys = ys
(x:xs) ++ ys = x : (xs ++ ys)

{-# OPEN #-}
filter :: (a -> Bool) -> [a] -> [a]
filter _ [] = []
filter p (x:xs)
  | p x = x : filter p xs
  | otherwise = filter p xs

{-# TEXTBOOK #-}
head :: [a] -> a
head (x:_) = x
head [] = error "Prelude.head: empty list"

{-# TEXTBOOK #-}
tail :: [a] -> [a]
tail (_:xs) = xs
tail [] = error "Prelude.tail: empty list"

{-# TEXTBOOK #-}
last :: [a] -> a
last [x] = x
last (_:xs) = last xs
last [] = error "Prelude.last: empty list"

{-# TEXTBOOK #-}
init :: [a] -> [a]
init [_] = []
init (x:xs) = x : init xs
init [] = error "Prelude.init: empty list"

{-# TEXTBOOK #-}
(!!) :: [a] -> Int -> a
(!!) _ !n | n < 0 = error "Prelude.!!: negative index"
(x:_) !! 0 = x
(_:xs) !! n = xs !! (n - 1)
[] !! _ = error "Prelude.!!: index too large"

reverse :: [a] -> [a]
reverse xs = reverseOnto [] xs

{-# LAW reverseOnto done xs = reverse xs ++ done #-}
reverseOnto :: [a] -> [a] -> [a]
reverseOnto done [] = done
reverseOnto done (x:xs) = reverseOnto (x : done) xs

{-# OPEN #-}
scanl :: (b -> a -> b) -> b -> [a] -> [b]
scanl f z xs = z : scanlAfter f z xs

{-# LAW scanlAfter f z xs = tail (scanl f z xs) #-}
scanlAfter :: (b -> a -> b) -> b -> [a] -> [b]
scanlAfter _ _ [] = []
scanlAfter f z (x:xs) = scanl f (f z x) xs

{-# OPEN #-}
scanl1 :: (a -> a -> a) -> [a] -> [a]
scanl1 _ [] = []
scanl1 f (x:xs) = scanl f x xs

{-# OPEN #-}
scanr :: (a -> b -> b) -> b -> [a] -> [b]
scanr _ z [] = [z]
scanr f z (x:xs) = f x (head ys) : ys
  where ys = scanr f z xs

{-# OPEN #-}
scanr1 :: (a -> a -> a) -> [a] -> [a]
scanr1 _ [] = []
scanr1 _ [x] = [x]
scanr1 f (x:xs) = f x (head ys) : ys
  where ys = scanr1 f xs

{-# OPEN #-}
iterate :: (a -> a) -> a -> [a]
iterate f x = x : iterate f (f x)

{-# OPEN #-}
repeat :: a -> [a]
repeat x = x : repeat x

{-# TEXTBOOK #-}
replicate :: Int -> a -> [a]
replicate !n x
  | n <= 0 = []
  | otherwise = x : replicate (n - 1) x

{-# OPEN #-}
cycle :: [a] -> [a]
cycle [] = error "Prelude.cycle: empty list"
cycle xs = xs ++ cycle xs

{-# TEXTBOOK #-}
take :: Int -> [a] -> [a]
take !n _ | n <= 0 = []
take _ [] = []
take n (x:xs) = x : take (n - 1) xs

{-# TEXTBOOK #-}
drop :: Int -> [a] -> [a]
drop !n xs | n <= 0 = xs
drop _ [] = []
drop n (_:xs) = drop (n - 1) xs

{-# TEXTBOOK #-}
splitAt :: Int -> [a] -> ([a], [a])
splitAt !n xs | n <= 0 = ([], xs)
splitAt _ [] = ([], [])
splitAt n xs = (take n xs, drop n xs)

{-# OPEN #-}
takeWhile :: (a -> Bool) -> [a] -> [a]
takeWhile _ [] = []
takeWhile p (x:xs)
  | p x = x : takeWhile p xs
  | otherwise = []

{-# OPEN #-}
dropWhile :: (a -> Bool) -> [a] -> [a]
dropWhile _ [] = []
dropWhile p (x:xs)
  | p x = dropWhile p xs
  | otherwise = x : xs

{-# TEXTBOOK #-}
span :: (a -> Bool) -> [a] -> ([a], [a])
span _ [] = ([], [])
span p (x:xs)
  | p x = (x : ys, zs)
  | otherwise = ([], x : xs)
  where (ys, zs) = span p xs

{-# TEXTBOOK #-}
break :: (a -> Bool) -> [a] -> ([a], [a])
break _ [] = ([], [])
break p (x:xs)
  | p x = ([], x : xs)
  | otherwise = (x : ys, zs)
  where (ys, zs) = break p xs

{-# TEXTBOOK #-}
lookup :: Eq a => a -> [(a, b)] -> Maybe b
lookup _ [] = Nothing
lookup key ((k, v) : rest)
  | key == k = Just v
  | otherwise = lookup key rest

{-# TEXTBOOK #-}
zip :: [a] -> [b] -> [(a, b)]
zip (x:xs) (y:ys) = (x, y) : zip xs ys
zip _ _ = []

{-# TEXTBOOK #-}
zip3 :: [a] -> [b] -> [c] -> [(a, b, c)]
zip3 (x:xs) (y:ys) (z:zs) = (x, y, z) : zip3 xs ys zs
zip3 _ _ _ = []

{-# OPEN #-}
zipWith :: (a -> b -> c) -> [a] -> [b] -> [c]
zipWith f (x:xs) (y:ys) = f x y : zipWith f xs ys
zipWith _ _ _ = []

{-# OPEN #-}
zipWith3 :: (a -> b -> c -> d) -> [a] -> [b] -> [c] -> [d]
zipWith3 f (x:xs) (y:ys) (z:zs) = f x y z : zipWith3 f xs ys zs
zipWith3 _ _ _ _ = []

{-# TEXTBOOK #-}
unzip :: [(a, b)] -> ([a], [b])
unzip [] = ([], [])
unzip ((x, y) : rest) = (x : xs, y : ys)
  where (xs, ys) = unzip rest

{-# TEXTBOOK #-}
unzip3 :: [(a, b, c)] -> ([a], [b], [c])
unzip3 [] = ([], [], [])
unzip3 ((x, y, z) : rest) = (x : xs, y : ys, z : zs)
  where (xs, ys, zs) = unzip3 rest

lines :: String -> [String]
lines [] = []
lines s = line : lines (drop 1 rest)
  where (line, rest) = break (== '\n') s

unlines :: [String] -> String
unlines [] = ""
unlines (line:rest) = line ++ '\n' : unlines rest

words :: String -> [String]
words [] = []
words (c:cs)
  | isSpace c = words cs
  | otherwise = (c : word) : words rest
  where (word, rest) = break isSpace cs

unwords :: [String] -> String
unwords [] = ""
unwords (word:rest) = word ++ concatMap (' ' :) rest
