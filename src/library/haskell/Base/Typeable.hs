-- What the checker and the specialiser know of types.

-- A type that is passed at run time: a head with its number and name, or a type with one more argument.
data PrimType = PrimFormer Int String | PrimApplied PrimType PrimType deriving (Eq, Ord)

-- Every type is in this class, and the method gives that type.
class Typeable a where
  primType :: PrimType

-- The value, if its type is the one that is asked for.
cast :: forall a b. (Typeable a, Typeable b) => a -> Maybe b
cast x = if primType @a == primType @b then Just (primCoerce x) else Nothing

-- It holds where the two types are equal.
class a ~ b
infix 4 ~

class IsString a where
  fromString :: String -> a

instance a ~ Char => IsString [a] where
  fromString text = text
