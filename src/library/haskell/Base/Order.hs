-- Equality and order.

infix 4 ==, /=, <, <=, >, >=

foreign import prim "Equal" primEqual :: a -> a -> Bool
foreign import prim "NotEqual" primNotEqual :: a -> a -> Bool
foreign import prim "Less" primLess :: a -> a -> Bool
foreign import prim "LessOrEqual" primLessOrEqual :: a -> a -> Bool
foreign import prim "Greater" primGreater :: a -> a -> Bool
foreign import prim "GreaterOrEqual" primGreaterOrEqual :: a -> a -> Bool
foreign import prim "Compare" primCompare :: a -> a -> Ordering
foreign import prim "Tag" primTag :: a -> Int

class Eq a where
  (==), (/=) :: a -> a -> Bool
  x == y = not (x /= y)
  x /= y = not (x == y)

class Eq a => Ord a where
  compare :: a -> a -> Ordering
  (<), (<=), (>), (>=) :: a -> a -> Bool
  max, min :: a -> a -> a
  compare x y
    | x == y = EQ
    | x <= y = LT
    | otherwise = GT
  x < y = compare x y == LT
  x <= y = compare x y /= GT
  x > y = compare x y == GT
  x >= y = compare x y /= LT
  max x y
    | x <= y = y
    | otherwise = x
  min x y
    | x <= y = x
    | otherwise = y

instance Eq a => Eq [a] where
  [] == [] = True
  (x:xs) == (y:ys) = x == y && xs == ys
  [] == (_:_) = False
  (_:_) == [] = False

instance Ord a => Ord [a] where
  compare [] [] = EQ
  compare [] (_:_) = LT
  compare (_:_) [] = GT
  compare (x:xs) (y:ys) = case compare x y of
    EQ -> compare xs ys
    unequal -> unequal

instance Eq Char where
  (==) = primEqual
  (/=) = primNotEqual

instance Ord Char where
  compare = primCompare
  (<) = primLess
  (<=) = primLessOrEqual
  (>) = primGreater
  (>=) = primGreaterOrEqual

instance Eq Int where
  (==) = primEqual
  (/=) = primNotEqual

instance Ord Int where
  compare = primCompare
  (<) = primLess
  (<=) = primLessOrEqual
  (>) = primGreater
  (>=) = primGreaterOrEqual
  {-# NUMBERS #-}
  max !x !y
    | x <= y = y
    | otherwise = x
  {-# NUMBERS #-}
  min !x !y
    | x <= y = x
    | otherwise = y

instance Eq Integer where
  (==) = primEqual
  (/=) = primNotEqual

instance Ord Integer where
  compare = primCompare
  (<) = primLess
  (<=) = primLessOrEqual
  (>) = primGreater
  (>=) = primGreaterOrEqual
  {-# NUMBERS #-}
  max !x !y
    | x <= y = y
    | otherwise = x
  {-# NUMBERS #-}
  min !x !y
    | x <= y = x
    | otherwise = y

instance Eq Double where
  (==) = primEqual
  (/=) = primNotEqual

instance Ord Double where
  compare = primCompare
  (<) = primLess
  (<=) = primLessOrEqual
  (>) = primGreater
  (>=) = primGreaterOrEqual

instance Eq Float where
  (==) = primEqual
  (/=) = primNotEqual

instance Ord Float where
  compare = primCompare
  (<) = primLess
  (<=) = primLessOrEqual
  (>) = primGreater
  (>=) = primGreaterOrEqual
