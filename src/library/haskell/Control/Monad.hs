module Control.Monad
  ( Functor (..), Monad (..), MonadFail (..), MonadPlus (..), (<$!>)
  , mapM, mapM_, forM, forM_, sequence, sequence_, (=<<), (>=>), (<=<), forever, void
  , join, msum, mfilter, filterM, mapAndUnzipM, zipWithM, zipWithM_, foldM, foldM_, replicateM, replicateM_
  , guard, when, unless, liftM, liftM2, liftM3, liftM4, liftM5, ap
  ) where

import Base
import Control.Applicative (Alternative (..))
import Data.Functor (void)
import Data.Traversable (forM)

infixl 4 <$!>
infixr 1 >=>, <=<

class (Alternative m, Monad m) => MonadPlus m where
  mzero :: m a
  mplus :: m a -> m a -> m a
  mzero = empty
  mplus m n = m <|> n

instance MonadPlus []

instance MonadPlus Maybe

instance MonadPlus IO

msum :: (Foldable t, MonadPlus m) => t (m a) -> m a
msum t = foldr (<|>) empty t

mfilter :: MonadPlus m => (a -> Bool) -> m a -> m a
mfilter p m = m >>= \x -> if p x then return x else mzero

{-# TEXTBOOK #-}
guard :: Alternative f => Bool -> f ()
guard True = pure ()
guard False = empty

{-# TEXTBOOK #-}
when :: Applicative f => Bool -> f () -> f ()
when True m = m
when False _ = pure ()

{-# TEXTBOOK #-}
unless :: Applicative f => Bool -> f () -> f ()
unless True _ = pure ()
unless False m = m

join :: Monad m => m (m a) -> m a
join m = m >>= id

{-# OPEN #-}
(>=>) :: Monad m => (a -> m b) -> (b -> m c) -> a -> m c
(f >=> g) x = f x >>= g

{-# OPEN #-}
(<=<) :: Monad m => (b -> m c) -> (a -> m b) -> a -> m c
(g <=< f) x = f x >>= g

(<$!>) :: Monad m => (a -> b) -> m a -> m b
f <$!> m = m >>= \x -> return $! f x

{-# OPEN #-}
forM_ :: (Foldable t, Monad m) => t a -> (a -> m b) -> m ()
forM_ t f = mapM_ f t

filterM :: Applicative m => (a -> m Bool) -> [a] -> m [a]
filterM _ [] = pure []
filterM p (x:xs) = liftA2 (\keep ys -> if keep then x : ys else ys) (p x) (filterM p xs)

mapAndUnzipM :: Applicative m => (a -> m (b, c)) -> [a] -> m ([b], [c])
mapAndUnzipM f xs = unzip <$> traverse f xs

zipWithM :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m [c]
zipWithM f xs ys = sequenceA (zipWith f xs ys)

zipWithM_ :: Applicative m => (a -> b -> m c) -> [a] -> [b] -> m ()
zipWithM_ f (x:xs) (y:ys) = f x y *> zipWithM_ f xs ys
zipWithM_ _ _ _ = pure ()

{-# ON_LISTS foldMList #-}
{-# OPEN #-}
foldM :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m b
foldM f z t = foldM f z (toList t)

foldMList :: Monad m => (b -> a -> m b) -> b -> [a] -> m b
foldMList _ z [] = return z
foldMList f z (x:xs) = f z x >>= \y -> foldM f y xs

foldM_ :: (Foldable t, Monad m) => (b -> a -> m b) -> b -> t a -> m ()
foldM_ f z t = foldM f z t >> return ()

replicateM :: Applicative m => Int -> m a -> m [a]
replicateM !n m
  | n <= 0 = pure []
  | otherwise = (:) <$> m <*> replicateM (n - 1) m

replicateM_ :: Applicative m => Int -> m a -> m ()
replicateM_ !n m
  | n <= 0 = pure ()
  | otherwise = m *> replicateM_ (n - 1) m

-- Written with >>= alone, as instances define fmap and <*> by them.
{-# OPEN #-}
liftM :: Monad m => (a1 -> r) -> m a1 -> m r
liftM f m = m >>= \x -> return (f x)

{-# OPEN #-}
ap :: Monad m => m (a -> b) -> m a -> m b
ap m n = m >>= \f -> liftM f n

{-# OPEN #-}
liftM2 :: Monad m => (a1 -> a2 -> r) -> m a1 -> m a2 -> m r
liftM2 f m1 m2 = m1 >>= \x -> liftM (f x) m2

liftM3 :: Monad m => (a1 -> a2 -> a3 -> r) -> m a1 -> m a2 -> m a3 -> m r
liftM3 f m1 m2 m3 = m1 >>= \x -> liftM2 (f x) m2 m3

liftM4 :: Monad m => (a1 -> a2 -> a3 -> a4 -> r) -> m a1 -> m a2 -> m a3 -> m a4 -> m r
liftM4 f m1 m2 m3 m4 = m1 >>= \x -> liftM3 (f x) m2 m3 m4

liftM5 :: Monad m => (a1 -> a2 -> a3 -> a4 -> a5 -> r) -> m a1 -> m a2 -> m a3 -> m a4 -> m a5 -> m r
liftM5 f m1 m2 m3 m4 m5 = m1 >>= \x -> liftM4 (f x) m2 m3 m4 m5
