module Data.Kind (Type, Constraint) where

-- A kind signature knows these two by their names.
data Type
data Constraint
