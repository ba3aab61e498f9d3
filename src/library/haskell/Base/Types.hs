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
  -- An error of the machine: its exception as words, and its place and message.
  | PrimFault [String] Int String
  -- An exception and its report. Unless it is an IOError, also the ways to make it a SomeException and an IOError.
  | PrimThrown PrimAny (PrimAny -> IO a) (Maybe (PrimAny -> PrimAny, PrimAny -> Maybe IOError))
  | PrimCall (PrimAny -> IO a) PrimAny
  -- The function gets the action while that is performed, and the handler.
  | PrimCatch (IO a -> PrimAny -> IO a) (IO a) PrimAny
  | PrimBind (IO PrimAny) (PrimAny -> IO a)
  | PrimPutStr String
  | PrimPutError String
  | PrimGetLine
  | PrimGetChar
  | PrimIsEOF
  | PrimGetContents
  | PrimGetArgs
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
