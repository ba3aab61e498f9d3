module Data.List.Split.Internals
  ( splitOn, splitOneOf, splitWhen, endBy, endByOneOf, wordsBy, linesBy, chunksOf, splitPlaces, splitPlacesBlanks, chop
  , divvy, defaultSplitter, split, oneOf, onSublist, whenElt, dropDelims, keepDelimsL, keepDelimsR, condense
  , dropInitBlank, dropFinalBlank, dropInnerBlanks, dropBlanks, startsWith, startsWithOneOf, endsWith, endsWithOneOf
  , sepBy, sepByOneOf, unintercalate, splitEvery, chunk
  , Splitter (..), Delimiter (..), DelimPolicy (..), CondensePolicy (..), EndPolicy (..), Chunk (..), SplitList
  , matchDelim, breakDelim, splitInternal, postProcess, fromElem, isDelim, isText
  ) where

import Base
import Data.List (genericSplitAt)

data Splitter a = Splitter
  { delimiter :: Delimiter a, delimPolicy :: DelimPolicy, condensePolicy :: CondensePolicy
  , initBlankPolicy :: EndPolicy, finalBlankPolicy :: EndPolicy }

newtype Delimiter a = Delimiter [a -> Bool]
data DelimPolicy = Drop | Keep | KeepLeft | KeepRight deriving (Eq, Show)
data CondensePolicy = Condense | DropBlankFields | KeepBlankFields deriving (Eq, Show)
data EndPolicy = DropBlank | KeepBlank deriving (Eq, Show)
data Chunk a = Delim [a] | Text [a] deriving (Eq, Show)
type SplitList a = [Chunk a]

fromElem :: Chunk a -> [a]
fromElem (Delim xs) = xs
fromElem (Text xs) = xs

isDelim :: Chunk a -> Bool
isDelim (Delim _) = True
isDelim (Text _) = False

isText :: Chunk a -> Bool
isText piece = not (isDelim piece)

-- The delimiter at the start, and what follows it.
matchDelim :: Delimiter a -> [a] -> Maybe ([a], [a])
matchDelim (Delimiter []) xs = Just ([], xs)
matchDelim (Delimiter (p : ps)) (x : xs) | p x, Just (found, rest) <- matchDelim (Delimiter ps) xs = Just (x : found, rest)
matchDelim _ _ = Nothing

breakDelim :: Delimiter a -> [a] -> ([a], Maybe ([a], [a]))
breakDelim d xs | Just found <- matchDelim d xs = ([], Just found)
breakDelim _ [] = ([], Nothing)
breakDelim d (x : xs) = (x : text, found)
  where (text, found) = breakDelim d xs

splitInternal :: Delimiter a -> [a] -> SplitList a
splitInternal _ [] = []
splitInternal (Delimiter []) xs = concat [[Delim [], Text [x]] | x <- xs]
splitInternal d xs = [Text text | not (null text)] ++ maybe [] (\(own, rest) -> Delim own : splitInternal d rest) found
  where (text, found) = breakDelim d xs

postProcess :: Splitter a -> SplitList a -> SplitList a
postProcess (Splitter _ delims runs first final) pieces = trimEnd (trimStart (placed (padded (joined pieces))))
  where
    joined (Delim a : Delim b : more) | runs == Condense = joined (Delim (a ++ b) : more)
    joined (piece : more) = piece : joined more
    joined [] = []
    -- A text stands at each end, and between two delimiters.
    padded (Text a : more) = Text a : afterText more
    padded more = Text [] : afterText more
    afterText (Delim a : more@(Delim _ : _)) | runs == DropBlankFields = Delim a : afterText more
    afterText (piece : more) = piece : padded more
    afterText [] = []
    placed (Delim _ : more) | delims == Drop = placed more
    placed (Delim a : Text b : more) | delims == KeepLeft = Text (a ++ b) : placed more
    placed (Text a : more) | delims == KeepRight = case more of
      Delim b : rest -> Text (a ++ b) : placed rest
      _ -> Text a : placed more
    placed (piece : more) = piece : placed more
    placed [] = []
    trimStart (Text [] : more) | first == DropBlank = more
    trimStart more = more
    trimEnd more | final == KeepBlank = more
    trimEnd [Text []] = []
    trimEnd (piece : more) = piece : trimEnd more
    trimEnd [] = []

split :: Splitter a -> [a] -> [[a]]
split s xs = map fromElem (postProcess s (splitInternal (delimiter s) xs))

defaultSplitter :: Splitter a
defaultSplitter = whenElt (const False)

splitterAt :: [a -> Bool] -> Splitter a
splitterAt tests = Splitter (Delimiter tests) Keep KeepBlankFields KeepBlank KeepBlank

whenElt :: (a -> Bool) -> Splitter a
whenElt p = splitterAt [p]

oneOf :: Eq a => [a] -> Splitter a
oneOf ds = whenElt (`elem` ds)

onSublist :: Eq a => [a] -> Splitter a
onSublist ds = splitterAt (map (==) ds)

dropDelims :: Splitter a -> Splitter a
dropDelims s = s {delimPolicy = Drop}

keepDelimsL :: Splitter a -> Splitter a
keepDelimsL s = s {delimPolicy = KeepLeft}

keepDelimsR :: Splitter a -> Splitter a
keepDelimsR s = s {delimPolicy = KeepRight}

condense :: Splitter a -> Splitter a
condense s = s {condensePolicy = Condense}

dropInitBlank :: Splitter a -> Splitter a
dropInitBlank s = s {initBlankPolicy = DropBlank}

dropFinalBlank :: Splitter a -> Splitter a
dropFinalBlank s = s {finalBlankPolicy = DropBlank}

dropInnerBlanks :: Splitter a -> Splitter a
dropInnerBlanks s = s {condensePolicy = DropBlankFields}

dropBlanks :: Splitter a -> Splitter a
dropBlanks s = dropInitBlank (dropFinalBlank (condense s))

startsWith :: Eq a => [a] -> Splitter a
startsWith ds = dropInitBlank (keepDelimsL (onSublist ds))

startsWithOneOf :: Eq a => [a] -> Splitter a
startsWithOneOf ds = dropInitBlank (keepDelimsL (oneOf ds))

endsWith :: Eq a => [a] -> Splitter a
endsWith ds = dropFinalBlank (keepDelimsR (onSublist ds))

endsWithOneOf :: Eq a => [a] -> Splitter a
endsWithOneOf ds = dropFinalBlank (keepDelimsR (oneOf ds))

splitOn :: Eq a => [a] -> [a] -> [[a]]
splitOn [] xs = [] : map (: []) xs
splitOn ds xs = fields (Delimiter (map (==) ds)) xs

splitWhen :: (a -> Bool) -> [a] -> [[a]]
splitWhen p xs = fields (Delimiter [p]) xs

fields :: Delimiter a -> [a] -> [[a]]
fields d xs = text : maybe [] (fields d . snd) found
  where (text, found) = breakDelim d xs

splitOneOf :: Eq a => [a] -> [a] -> [[a]]
splitOneOf ds xs = splitWhen (`elem` ds) xs

endBy :: Eq a => [a] -> [a] -> [[a]]
endBy ds xs = split (dropFinalBlank (dropDelims (onSublist ds))) xs

endByOneOf :: Eq a => [a] -> [a] -> [[a]]
endByOneOf ds xs = linesBy (`elem` ds) xs

linesBy :: (a -> Bool) -> [a] -> [[a]]
linesBy p xs = split (dropFinalBlank (dropDelims (whenElt p))) xs

wordsBy :: (a -> Bool) -> [a] -> [[a]]
wordsBy p xs = filter (not . null) (splitWhen p xs)

chunksOf :: Int -> [e] -> [[e]]
chunksOf _ [] = []
chunksOf n xs = take n xs : chunksOf n (drop n xs)

splitPlaces :: Integral a => [a] -> [e] -> [[e]]
splitPlaces (n : ns) xs@(_ : _) | (front, back) <- genericSplitAt n xs = front : splitPlaces ns back
splitPlaces _ _ = []

splitPlacesBlanks :: Integral a => [a] -> [e] -> [[e]]
splitPlacesBlanks (n : ns) xs | (front, back) <- genericSplitAt n xs = front : splitPlacesBlanks ns back
splitPlacesBlanks [] _ = []

chop :: ([a] -> (b, [a])) -> [a] -> [b]
chop _ [] = []
chop f xs = y : chop f rest
  where (y, rest) = f xs

divvy :: Int -> Int -> [a] -> [[a]]
divvy n step xs = filter ((== n) . length) (chop (\rest -> (take n rest, drop step rest)) xs)

sepBy :: Eq a => [a] -> [a] -> [[a]]
sepBy = splitOn

unintercalate :: Eq a => [a] -> [a] -> [[a]]
unintercalate = splitOn

sepByOneOf :: Eq a => [a] -> [a] -> [[a]]
sepByOneOf = splitOneOf

splitEvery :: Int -> [e] -> [[e]]
splitEvery = chunksOf

chunk :: Int -> [e] -> [[e]]
chunk = chunksOf
