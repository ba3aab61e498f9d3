-- The Prelude's plain types.

data Bool = False | True deriving (Eq, Ord, Show, Read, Enum, Bounded)
data PrimList a = PrimNil | PrimCons a (PrimList a)
data PrimConstraint = PrimSuccess
data Ordering = LT | EQ | GT deriving (Eq, Ord, Show, Read, Enum, Bounded)
data Int
data Double
data Float
data IO a
  = PrimReturn a
  | PrimBind (IO PrimAny) (PrimAny -> IO a)
  | PrimPutStr String
  | PrimPutError String
  | PrimGetLine
  | PrimGetChar
  | PrimIsEOF
  | PrimGetContents
  | PrimGetArgs
  | PrimIoError IOError
  | PrimExitWithStatus Int
  | PrimUnsupported String
{-# MADE_BY % #-}
data Ratio a = a :% a

-- Stands for the result of the first action in a bind, whatever its type.
data PrimAny

data Maybe a = Nothing | Just a deriving (Eq, Ord, Show, Read)
data Either a b = Left a | Right b deriving (Eq, Ord, Show, Read)

-- Its instances are in Data.List.NonEmpty. It is here for the type of sconcat.
infixr 5 :|
data NonEmpty a = a :| [a]

type String = [Char]
