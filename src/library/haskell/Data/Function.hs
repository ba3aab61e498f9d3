module Data.Function (id, const, (.), flip, ($), (&), on, fix) where

import Base

infixl 1 &
infixl 0 `on`

{-# OPEN #-}
(&) :: a -> (a -> b) -> b
x & f = f x

{-# OPEN #-}
on :: (b -> b -> c) -> (a -> b) -> a -> a -> c
on op f x y = op (f x) (f y)

{-# OPEN #-}
fix :: (a -> a) -> a
fix f = x
  where x = f x
