module Data.String (String, IsString (fromString), lines, unlines, words, unwords) where

import Base
