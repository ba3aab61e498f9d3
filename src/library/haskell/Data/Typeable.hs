module Data.Typeable (Typeable, TypeRep, typeOf, typeRep, showsTypeRep, cast, gcast, eqT, (:~:) (Refl), Proxy (Proxy)) where

import Base
import Data.Proxy
import Data.Type.Equality

-- The number and the name of a head, and its arguments.
data TypeRep = TypeRep Int String [TypeRep] deriving (Eq, Ord)

instance Show TypeRep where
  showsPrec _ (TypeRep _ "[]" [element]) = showChar '[' . shows element . showChar ']'
  showsPrec d (TypeRep _ "(->)" [from, to]) = showParen (d > 8) (showsPrec 9 from . showString " -> " . showsPrec 8 to)
  showsPrec _ (TypeRep _ ('(' : commas) (first : others))
    | length commas == 1 + length others && head commas == ',' =
        showChar '(' . showsPrec 10 first . foldr (\other rest -> showChar ',' . showsPrec 10 other . rest) (showChar ')') others
  showsPrec d (TypeRep _ name arguments) =
    showParen (d > 9 && not (null arguments)) (showString name . foldr (\own rest -> showChar ' ' . showsPrec 10 own . rest) id arguments)

described :: PrimType -> [TypeRep] -> TypeRep
described (PrimFormer number name) arguments = TypeRep number name arguments
described (PrimApplied function argument) arguments = described function (described argument [] : arguments)

typeOf :: forall a. Typeable a => a -> TypeRep
typeOf _ = described (primType @a) []

typeRep :: forall proxy a. Typeable a => proxy a -> TypeRep
typeRep _ = described (primType @a) []

showsTypeRep :: TypeRep -> ShowS
showsTypeRep = shows

eqT :: forall a b. (Typeable a, Typeable b) => Maybe (a :~: b)
eqT = if primType @a == primType @b then Just (primCoerce (Refl :: a :~: a)) else Nothing

gcast :: forall a b c. (Typeable a, Typeable b) => c a -> Maybe (c b)
gcast x = if primType @a == primType @b then Just (primCoerce x) else Nothing
