module Text.Show.Functions () where

import Base

instance Show (a -> b) where
  showsPrec _ _ = showString "<function>"
