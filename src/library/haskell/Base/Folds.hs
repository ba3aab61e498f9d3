-- Foldable and Traversable.

infix 4 `elem`, `notElem`

{-# OPEN foldMap foldr foldl foldl' foldr1 foldl1 #-}
{-# TEXTBOOK null elem toList #-}
class Foldable t where
  fold :: Monoid m => t m -> m
  foldMap, foldMap' :: Monoid m => (a -> m) -> t a -> m
  foldr, foldr' :: (a -> b -> b) -> b -> t a -> b
  foldl, foldl' :: (b -> a -> b) -> b -> t a -> b
  foldr1, foldl1 :: (a -> a -> a) -> t a -> a
  toList :: t a -> [a]
  null :: t a -> Bool
  length :: t a -> Int
  elem :: Eq a => a -> t a -> Bool
  maximum, minimum :: Ord a => t a -> a
  sum, product :: Num a => t a -> a
  fold t = foldMap id t
  foldMap f t = foldr (\x rest -> f x <> rest) mempty t
  foldMap' f t = foldl' (\done x -> done <> f x) mempty t
  foldr f z t = appEndo (foldMap (\x -> Endo (f x)) t) z
  foldr' f z t = case reverse (toList t) of
    [] -> z
    x:xs -> foldl' (flip f) (f x z) xs
  foldl f z t = foldl f z (toList t)
  foldl' f z t = foldl' f z (toList t)
  foldr1 f t = foldr1 f (elementsFor "foldr1" t)
  foldl1 f t = foldl1 f (elementsFor "foldl1" t)
  toList t = foldr (:) [] t
  null t = null (toList t)
  length t = length (toList t)
  elem x t = elem x (toList t)
  maximum t = foldl1' (\x y -> if x >= y then x else y) (elementsFor "maximum" t)
  minimum t = foldl1' (\x y -> if x <= y then x else y) (elementsFor "minimum" t)
  sum t = sum (toList t)
  product t = product (toList t)

-- The elements, for the named function that needs at least one.
elementsFor :: Foldable t => String -> t a -> [a]
elementsFor name t = case toList t of
  [] -> error (name ++ ": empty structure")
  xs -> xs

instance Foldable [] where
  foldMap _ [] = mempty
  foldMap f (x:xs) = f x <> foldMap f xs
  foldr _ z [] = z
  foldr f z (x:xs) = f x (foldr f z xs)
  foldl _ z [] = z
  foldl f z (x:xs) = foldl f (f z x) xs
  foldl' _ !z [] = z
  foldl' f !z (x:xs) = foldl' f (f z x) xs
  foldr1 _ [x] = x
  foldr1 f (x:xs) = f x (foldr1 f xs)
  foldr1 _ [] = error "Prelude.foldr1: empty list"
  foldl1 f (x:xs) = foldl f x xs
  foldl1 _ [] = error "Prelude.foldl1: empty list"
  toList xs = xs
  null [] = True
  null (_:_) = False
  length xs = lengthFrom 0 xs
  elem _ [] = False
  elem x (y:ys) = x == y || elem x ys
  maximum (x:xs) = foldl' max x xs
  maximum [] = error "Prelude.maximum: empty list"
  minimum (x:xs) = foldl' min x xs
  minimum [] = error "Prelude.minimum: empty list"
  sum xs = sumFrom 0 xs
  product xs = productFrom 1 xs

-- These three need no room for a long list, and add up Doubles from the left as GHC does.
{-# LAW lengthFrom n xs = n + length xs #-}
lengthFrom :: Int -> [a] -> Int
lengthFrom !n [] = n
lengthFrom !n (_:xs) = lengthFrom (n + 1) xs

{-# LAW sumFrom total xs = total + sum xs #-}
sumFrom :: Num a => a -> [a] -> a
sumFrom !total [] = total
sumFrom !total (x:xs) = sumFrom (total + x) xs

{-# LAW productFrom total xs = total * product xs #-}
productFrom :: Num a => a -> [a] -> a
productFrom !total [] = total
productFrom !total (x:xs) = productFrom (total * x) xs

foldl1' :: (a -> a -> a) -> [a] -> a
foldl1' f (x:xs) = foldl' f x xs
foldl1' _ [] = error "Prelude.foldl1': empty list"

instance Foldable Maybe where
  foldMap _ Nothing = mempty
  foldMap f (Just x) = f x
  foldr _ z Nothing = z
  foldr f z (Just x) = f x z

instance Foldable (Either e) where
  foldMap _ (Left _) = mempty
  foldMap f (Right x) = f x
  foldr _ z (Left _) = z
  foldr f z (Right x) = f x z

instance Foldable ((,) a) where
  foldMap f (_, y) = f y
  foldr f z (_, y) = f y z
  null _ = False
  length _ = 1

{-# ON_LISTS concatList #-}
{-# TEXTBOOK #-}
concat :: Foldable t => t [a] -> [a]
concat t = concat (toList t)

concatList :: [[a]] -> [a]
concatList [] = []
concatList (xs:xss) = xs ++ concat xss

{-# ON_LISTS concatMapList #-}
{-# OPEN #-}
concatMap :: Foldable t => (a -> [b]) -> t a -> [b]
concatMap f t = concatMap f (toList t)

concatMapList :: (a -> [b]) -> [a] -> [b]
concatMapList _ [] = []
concatMapList f (x:xs) = f x ++ concatMap f xs

{-# ON_LISTS andList #-}
{-# TEXTBOOK #-}
and :: Foldable t => t Bool -> Bool
and t = and (toList t)

andList :: [Bool] -> Bool
andList [] = True
andList (x:xs) = x && and xs

{-# ON_LISTS orList #-}
{-# TEXTBOOK #-}
or :: Foldable t => t Bool -> Bool
or t = or (toList t)

orList :: [Bool] -> Bool
orList [] = False
orList (x:xs) = x || or xs

{-# ON_LISTS anyList #-}
{-# OPEN #-}
any :: Foldable t => (a -> Bool) -> t a -> Bool
any p t = any p (toList t)

anyList :: (a -> Bool) -> [a] -> Bool
anyList _ [] = False
anyList p (x:xs) = p x || any p xs

{-# ON_LISTS allList #-}
{-# OPEN #-}
all :: Foldable t => (a -> Bool) -> t a -> Bool
all p t = all p (toList t)

allList :: (a -> Bool) -> [a] -> Bool
allList _ [] = True
allList p (x:xs) = p x && all p xs

{-# TEXTBOOK #-}
notElem :: (Foldable t, Eq a) => a -> t a -> Bool
notElem x t = not (elem x t)

{-# ON_LISTS mapM_List #-}
{-# OPEN #-}
mapM_ :: (Foldable t, Monad m) => (a -> m b) -> t a -> m ()
mapM_ f t = mapM_ f (toList t)

mapM_List :: Monad m => (a -> m b) -> [a] -> m ()
mapM_List _ [] = return ()
mapM_List f (x:xs) = f x >> mapM_ f xs

{-# ON_LISTS sequence_List #-}
{-# OPEN #-}
sequence_ :: (Foldable t, Monad m) => t (m a) -> m ()
sequence_ t = sequence_ (toList t)

sequence_List :: Monad m => [m a] -> m ()
sequence_List [] = return ()
sequence_List (m:ms) = m >> sequence_ ms

{-# OPEN traverse sequenceA mapM sequence #-}
class (Functor t, Foldable t) => Traversable t where
  traverse :: Applicative f => (a -> f b) -> t a -> f (t b)
  sequenceA :: Applicative f => t (f a) -> f (t a)
  mapM :: Monad m => (a -> m b) -> t a -> m (t b)
  sequence :: Monad m => t (m a) -> m (t a)
  traverse f t = sequenceA (fmap f t)
  sequenceA t = traverse id t
  mapM f t = traverse f t
  sequence t = sequenceA t

instance Traversable [] where
  traverse _ [] = pure []
  traverse f (x:xs) = (:) <$> f x <*> traverse f xs
  sequenceA [] = pure []
  sequenceA (m:ms) = (:) <$> m <*> sequenceA ms
  mapM _ [] = pure []
  mapM f (x:xs) = (:) <$> f x <*> mapM f xs
  sequence [] = pure []
  sequence (m:ms) = (:) <$> m <*> sequence ms

instance Traversable Maybe where
  traverse _ Nothing = pure Nothing
  traverse f (Just x) = Just <$> f x

instance Traversable (Either e) where
  traverse _ (Left e) = pure (Left e)
  traverse f (Right x) = Right <$> f x

instance Traversable ((,) a) where
  traverse f (x, y) = (,) x <$> f y
