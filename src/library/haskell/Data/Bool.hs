module Data.Bool (Bool (False, True), (&&), (||), not, otherwise, bool) where

import Base

bool :: a -> a -> Bool -> a
bool x _ False = x
bool _ y True = y
