-- The algorithms of workloads.ccfl. The benchmark appends a `main`.

fibonacci :: Integer -> Integer
fibonacci n = case n of { 0 -> 0; 1 -> 1; _ -> fibonacci (n - 1) + fibonacci (n - 2) }

takeuchi :: Integer -> Integer -> Integer -> Integer
takeuchi a b c =
  if b < a then takeuchi (takeuchi (a - 1) b c) (takeuchi (b - 1) c a) (takeuchi (c - 1) a b) else c

range :: Integer -> Integer -> [Integer]
range low high = if low > high then [] else low : range (low + 1) high

select :: (a -> Bool) -> [a] -> [a]
select _ [] = []
select wanted (x:xs) = if wanted x then x : select wanted xs else select wanted xs

sumBy :: (a -> Integer) -> [a] -> Integer
sumBy _ [] = 0
sumBy measure (x:xs) = measure x + sumBy measure xs

unattacked :: Integer -> Integer -> [Integer] -> Bool
unattacked _ _ [] = True
unattacked column distance (other:rest) =
  column /= other && column /= other + distance && column /= other - distance
    && unattacked column (distance + 1) rest

placements :: Integer -> Integer -> [Integer] -> Integer
placements size left board =
  if left == 0 then 1
  else sumBy (\column -> placements size (left - 1) (column : board))
             (select (\column -> unattacked column 1 board) (range 1 size))

strike :: [Integer] -> [Integer]
strike [] = []
strike (prime:rest) = prime : strike (select (\n -> mod n prime /= 0) rest)

sumOfPrimes :: Integer -> Integer
sumOfPrimes limit = sumBy (\prime -> prime) (strike (range 2 limit))

data Search = Tip | Fork Search Integer Search

put :: Integer -> Search -> Search
put key Tip = Fork Tip key Tip
put key (Fork left here right) =
  if key < here then Fork (put key left) here right else Fork left here (put key right)

plant :: Integer -> Integer -> Search
plant count key = if count == 0 then Tip else put key (plant (count - 1) (mod (key * 4801 + 7) 999983))

pathLength :: Integer -> Search -> Integer
pathLength _ Tip = 0
pathLength depth (Fork left key right) = pathLength (depth + 1) left + depth * key + pathLength (depth + 1) right
