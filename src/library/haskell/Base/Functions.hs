-- Functions on functions, truth values, pairs, Maybe and Either.

infixr 9 .
infixr 3 &&
infixr 2 ||
infixr 0 $, $!, `seq`

foreign import prim "And" primAnd :: Bool -> Bool -> Bool
foreign import prim "Or" primOr :: Bool -> Bool -> Bool
foreign import prim "Seq" primSeq :: a -> b -> b
foreign import prim "Undefined" primUndefined :: a
foreign import prim "Error" primError :: [Char] -> a
foreign import prim "Coerce" primCoerce :: a -> b

{-# TEXTBOOK #-}
id :: a -> a
id x = x

{-# TEXTBOOK #-}
const :: a -> b -> a
const x _ = x

{-# OPEN #-}
(.) :: (b -> c) -> (a -> b) -> a -> c
(f . g) x = f (g x)

{-# OPEN #-}
flip :: (a -> b -> c) -> b -> a -> c
flip f x y = f y x

{-# OPEN #-}
{-# APPLY #-}
($) :: (a -> b) -> a -> b
f $ x = f x

{-# OPEN #-}
($!) :: (a -> b) -> a -> b
($!) f !x = f x

seq :: a -> b -> b
seq = primSeq

{-# OPEN #-}
until :: (a -> Bool) -> (a -> a) -> a -> a
until p f x
  | p x = x
  | otherwise = until p f (f x)

asTypeOf :: a -> a -> a
asTypeOf x _ = x

undefined :: a
undefined = primUndefined

error :: [Char] -> a
error = primError

errorWithoutStackTrace :: [Char] -> a
errorWithoutStackTrace = primError

(&&) :: Bool -> Bool -> Bool
(&&) = primAnd

(||) :: Bool -> Bool -> Bool
(||) = primOr

{-# TEXTBOOK #-}
not :: Bool -> Bool
not True = False
not False = True

otherwise :: Bool
otherwise = True

{-# TEXTBOOK #-}
fst :: (a, b) -> a
fst (x, _) = x

{-# TEXTBOOK #-}
snd :: (a, b) -> b
snd (_, y) = y

{-# OPEN #-}
curry :: ((a, b) -> c) -> a -> b -> c
curry f x y = f (x, y)

{-# OPEN #-}
uncurry :: (a -> b -> c) -> (a, b) -> c
uncurry f pair = f (fst pair) (snd pair)

{-# OPEN #-}
maybe :: b -> (a -> b) -> Maybe a -> b
maybe z _ Nothing = z
maybe _ f (Just x) = f x

{-# OPEN #-}
either :: (a -> c) -> (b -> c) -> Either a b -> c
either f _ (Left x) = f x
either _ g (Right y) = g y
