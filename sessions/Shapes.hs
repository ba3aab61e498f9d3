-- A class with two instances, and a division that can fail.
data Square = Square Double
data Rectangle = Rectangle Double Double

class Shape s where
  area :: s -> Double

instance Shape Square where
  area (Square a) = a * a

instance Shape Rectangle where
  area (Rectangle a b) = a * b

positive :: Double -> Maybe Double
positive x
  | x > 0     = Just x
  | otherwise = Nothing

ratio :: (Shape s, Shape t) => s -> t -> Maybe Double
ratio s t = do
  a <- positive (area s)
  b <- positive (area t)
  return (a / b)
