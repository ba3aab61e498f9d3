-- The class of immutable arrays, and the arrays whose elements are all evaluated.
module Data.Array.Internal.Unboxed (IArray (..), UArray, Unboxed (..), settled) where

import Base
import Data.Array.Internal
import Data.Int
import Data.Ix
import Data.Word

class IArray a e where
  boxed :: a i e -> Array i e
  fromBoxed :: Array i e -> a i e

instance IArray Array e where
  boxed a = a
  fromBoxed a = a

-- Its values are Arrays.
data UArray i e

instance Unboxed e => IArray UArray e where
  boxed a = primCoerce a
  fromBoxed a = primCoerce (settled a)

instance (Ix i, Eq e, IArray UArray e) => Eq (UArray i e) where
  a == b = boxed a == boxed b

instance (Ix i, Ord e, IArray UArray e) => Ord (UArray i e) where
  compare a b = compare (boxed a) (boxed b)

instance (Ix i, Show i, Show e, IArray UArray e) => Show (UArray i e) where
  showsPrec d a = showsPrec d (boxed a)

instance (Ix i, Read i, Read e, IArray UArray e) => Read (UArray i e) where
  readsPrec d s = [(fromBoxed a, rest) | (a, rest) <- readsPrec d s]

-- With each element evaluated, and a zero where there is none.
settled :: Unboxed e => Array i e -> Array i e
settled (Array b es) = Array b $! go es (elementCount es - 1)
  where
    go !old (-1) = old
    go old !k = case elementAt old k of
      [!x] -> go (replaceAt old k x) (k - 1)
      _ -> go (replaceAt old k $! zero) (k - 1)

class Unboxed e where
  zero :: e

instance Unboxed Bool where
  zero = False

instance Unboxed Char where
  zero = '\0'

instance Unboxed Int where
  zero = 0

instance Unboxed Word where
  zero = 0

instance Unboxed Double where
  zero = 0

instance Unboxed Float where
  zero = 0

instance Unboxed Int8 where
  zero = 0

instance Unboxed Int16 where
  zero = 0

instance Unboxed Int32 where
  zero = 0

instance Unboxed Int64 where
  zero = 0

instance Unboxed Word8 where
  zero = 0

instance Unboxed Word16 where
  zero = 0

instance Unboxed Word32 where
  zero = 0

instance Unboxed Word64 where
  zero = 0
