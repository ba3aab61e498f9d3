module Data.Ix (Ix (range, index, inRange, rangeSize)) where

import Base

class Ord a => Ix a where
  range :: (a, a) -> [a]
  index :: (a, a) -> a -> Int
  index bounds !i = if inRange bounds i then unsafeIndex bounds i else error "Error in array index"
  -- The same for an index that is known to be in range.
  unsafeIndex :: (a, a) -> a -> Int
  unsafeIndex bounds i = index bounds i
  -- The index in a table that has one row of this range for each number, given the row.
  indexInRow :: Int -> (a, a) -> a -> Int
  indexInRow !row bounds !i
    | inRange bounds i = row * rangeSize bounds + unsafeIndex bounds i
    | otherwise = error "Error in array index"
  inRange :: (a, a) -> a -> Bool
  rangeSize :: (a, a) -> Int
  rangeSize (l, u) = if inRange (l, u) u then unsafeIndex (l, u) u + 1 else 0

outOfRange :: Show a => String -> (a, a) -> a -> Int
outOfRange name bounds i =
  error ("Ix{" ++ name ++ "}.index: Index (" ++ show i ++ ") out of range (" ++ show bounds ++ ")")

instance Ix Int where
  range (l, u) = [l .. u]
  unsafeIndex (l, _) i = i - l
  {-# NUMBERS #-}
  inRange (!l, !u) !i
    | l <= i, i <= u = True
    | otherwise = False
  {-# NUMBERS #-}
  index (!l, !u) !i
    | l <= i, i <= u = i - l
    | otherwise = outOfRange "Int" (l, u) i
  {-# NUMBERS #-}
  indexInRow !row (!l, !u) !i
    | l <= i, i <= u = row * (u - l + 1) + (i - l)
    | otherwise = error "Error in array index"
  rangeSize (l, u) = if l <= u then u - l + 1 else 0

instance Ix Integer where
  range (l, u) = [l .. u]
  unsafeIndex (l, _) i = fromInteger (i - l)
  inRange (l, u) !i = l <= i && i <= u
  index (l, u) !i = if l <= i && i <= u then fromInteger (i - l) else outOfRange "Integer" (l, u) i

instance Ix Word where
  range (l, u) = [l .. u]
  unsafeIndex (l, _) i = fromIntegral (i - l)
  inRange (l, u) !i = l <= i && i <= u

instance Ix Char where
  range (l, u) = [l .. u]
  unsafeIndex (l, _) i = fromEnum i - fromEnum l
  inRange (l, u) !i = l <= i && i <= u
  index (l, u) !i = if l <= i && i <= u then fromEnum i - fromEnum l else outOfRange "Char" (l, u) i

instance Ix Bool where
  range (l, u) = [l .. u]
  unsafeIndex (l, _) i = fromEnum i - fromEnum l
  inRange (l, u) !i = l <= i && i <= u
  index (l, u) !i = if l <= i && i <= u then fromEnum i - fromEnum l else outOfRange "Bool" (l, u) i

instance Ix Ordering where
  range (l, u) = [l .. u]
  unsafeIndex (l, _) i = fromEnum i - fromEnum l
  inRange (l, u) !i = l <= i && i <= u
  index (l, u) !i = if l <= i && i <= u then fromEnum i - fromEnum l else outOfRange "Ordering" (l, u) i

instance Ix () where
  range ((), ()) = [()]
  unsafeIndex ((), ()) () = 0
  inRange ((), ()) () = True

instance (Ix a, Ix b) => Ix (a, b) where
  range ((l1, l2), (u1, u2)) = [(i1, i2) | i1 <- range (l1, u1), i2 <- range (l2, u2)]
  unsafeIndex ((l1, l2), (u1, u2)) (i1, i2) = unsafeIndex (l1, u1) i1 * rangeSize (l2, u2) + unsafeIndex (l2, u2) i2
  inRange ((l1, l2), (u1, u2)) (i1, i2) = inRange (l1, u1) i1 && inRange (l2, u2) i2
  index ((l1, l2), (u1, u2)) (i1, i2) = indexInRow (indexInRow 0 (l1, u1) i1) (l2, u2) i2

instance (Ix a, Ix b, Ix c) => Ix (a, b, c) where
  range ((l1, l2, l3), (u1, u2, u3)) =
    [(i1, i2, i3) | ((i1, i2), i3) <- range (((l1, l2), l3), ((u1, u2), u3))]
  unsafeIndex ((l1, l2, l3), (u1, u2, u3)) (i1, i2, i3) =
    unsafeIndex (((l1, l2), l3), ((u1, u2), u3)) ((i1, i2), i3)
  inRange ((l1, l2, l3), (u1, u2, u3)) (i1, i2, i3) =
    inRange (((l1, l2), l3), ((u1, u2), u3)) ((i1, i2), i3)

instance (Ix a, Ix b, Ix c, Ix d) => Ix (a, b, c, d) where
  range ((l1, l2, l3, l4), (u1, u2, u3, u4)) =
    [(i1, i2, i3, i4) | ((i1, i2, i3), i4) <- range (((l1, l2, l3), l4), ((u1, u2, u3), u4))]
  unsafeIndex ((l1, l2, l3, l4), (u1, u2, u3, u4)) (i1, i2, i3, i4) =
    unsafeIndex (((l1, l2, l3), l4), ((u1, u2, u3), u4)) ((i1, i2, i3), i4)
  inRange ((l1, l2, l3, l4), (u1, u2, u3, u4)) (i1, i2, i3, i4) =
    inRange (((l1, l2, l3), l4), ((u1, u2, u3), u4)) ((i1, i2, i3), i4)

instance (Ix a, Ix b, Ix c, Ix d, Ix e) => Ix (a, b, c, d, e) where
  range ((l1, l2, l3, l4, l5), (u1, u2, u3, u4, u5)) =
    [(i1, i2, i3, i4, i5) | ((i1, i2, i3, i4), i5) <- range (((l1, l2, l3, l4), l5), ((u1, u2, u3, u4), u5))]
  unsafeIndex ((l1, l2, l3, l4, l5), (u1, u2, u3, u4, u5)) (i1, i2, i3, i4, i5) =
    unsafeIndex (((l1, l2, l3, l4), l5), ((u1, u2, u3, u4), u5)) ((i1, i2, i3, i4), i5)
  inRange ((l1, l2, l3, l4, l5), (u1, u2, u3, u4, u5)) (i1, i2, i3, i4, i5) =
    inRange (((l1, l2, l3, l4), l5), ((u1, u2, u3, u4), u5)) ((i1, i2, i3, i4), i5)
