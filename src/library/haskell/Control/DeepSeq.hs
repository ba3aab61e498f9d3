module Control.DeepSeq (NFData (rnf), deepseq, force, ($!!), (<$!!>), rwhnf) where

import Base
import Data.Complex
import Data.Int
import Data.Map (Map, foldrWithKey)
import Data.Set (Set)
import Data.Tree
import Data.Word

infixr 0 $!!, `deepseq`
infixl 4 <$!!>

class NFData a where
  rnf :: a -> ()

rwhnf :: a -> ()
rwhnf !_ = ()

deepseq :: NFData a => a -> b -> b
deepseq x y = rnf x `seq` y

force :: NFData a => a -> a
force x = x `deepseq` x

($!!) :: NFData a => (a -> b) -> a -> b
f $!! x = x `deepseq` f x

(<$!!>) :: (Monad m, NFData b) => (a -> b) -> m a -> m b
f <$!!> m = m >>= \x -> return $!! f x

rnfEach :: (Foldable t, NFData a) => t a -> ()
rnfEach xs = foldr deepseq () xs

instance NFData Bool where rnf = rwhnf
instance NFData Char where rnf = rwhnf
instance NFData Ordering where rnf = rwhnf
instance NFData () where rnf = rwhnf
instance NFData Int where rnf = rwhnf
instance NFData Integer where rnf = rwhnf
instance NFData Word where rnf = rwhnf
instance NFData Double where rnf = rwhnf
instance NFData Float where rnf = rwhnf
instance NFData Int8 where rnf = rwhnf
instance NFData Int16 where rnf = rwhnf
instance NFData Int32 where rnf = rwhnf
instance NFData Int64 where rnf = rwhnf
instance NFData Word8 where rnf = rwhnf
instance NFData Word16 where rnf = rwhnf
instance NFData Word32 where rnf = rwhnf
instance NFData Word64 where rnf = rwhnf
instance NFData (a -> b) where rnf = rwhnf

instance NFData a => NFData [a] where rnf = rnfEach
instance NFData a => NFData (Maybe a) where rnf = rnfEach
instance NFData a => NFData (Complex a) where rnf = rnfEach
instance NFData a => NFData (Set a) where rnf = rnfEach
instance NFData a => NFData (Tree a) where rnf = rnfEach
instance NFData a => NFData (NonEmpty a) where rnf (x :| xs) = rnf (x : xs)
instance NFData a => NFData (Ratio a) where rnf (n :% d) = rnf (n, d)
instance (NFData k, NFData a) => NFData (Map k a) where rnf m = foldrWithKey (curry deepseq) () m
instance (NFData a, NFData b) => NFData (Either a b) where rnf = either rnf rnf
instance (NFData a, NFData b) => NFData (a, b) where rnf (a, b) = a `deepseq` rnf b
instance (NFData a, NFData b, NFData c) => NFData (a, b, c) where rnf (a, b, c) = rnf (a, (b, c))
instance (NFData a, NFData b, NFData c, NFData d) => NFData (a, b, c, d) where rnf (a, b, c, d) = rnf (a, (b, c, d))
