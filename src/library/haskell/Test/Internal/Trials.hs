-- What a property is, and one trial of it.
module Test.Internal.Trials (module Test.Internal.Trials) where

import Base
import Control.Exception
import Test.Internal.Seeds
import Test.Internal.Suspects
import Test.QuickCheck.Gen

-- A property is data, so that a derivation ends in one that can be read: `counterexample "1 /= 2" (property False)`.
data Property
  = PrimProperty Bool
  | PrimDiscard
  | PrimCounterexample String Property
  | PrimLabel String Property
  | PrimClassify Bool String Property
  | PrimConjoin [Property]
  | PrimDisjoin [Property]
  | PrimIoProperty (IO Property)
  | PrimNoShrinking Property
  | PrimMapSize (Int -> Int) Property
  | PrimVerbose Property
  | Noted Note Property
  | Refuted String
  | Generated (Gen Property)
  -- A function of the user's, its arguments, and what makes a property of its result.
  | ForAll [Argument] PrimAny (PrimAny -> Property)

-- How a value is drawn, shrunk and shown.
data Argument = Argument (Gen PrimAny) (PrimAny -> [PrimAny]) (PrimAny -> [String])

data Confidence = Confidence {certainty :: Integer, tolerance :: Double} deriving (Show)

-- What a trial has met on its way. The outermost comes first.
data Note
  = Line String
  | Label String
  | Class String
  | Tabulated String [String]
  | Required (Maybe String) String Double
  | Checked Confidence
  | MostTests Int
  | Repeats Bool
  | ExpectedFailure
  | AtLastFailure (IO ())
  | AtEachFailure (IO ())
  -- The call that has failed. Stepping it would not show what an action or a generator inside it has found.
  | Witness (Maybe (IO ()))

data Verdict = Passed | Discarded | Failed String (Maybe SomeException)

data Trial = Trial {verdict :: Verdict, notes :: [Note], smaller :: () -> [IO Trial]}

data DiscardedTest = DiscardedTest deriving (Show)

instance Exception DiscardedTest

discard :: a
discard = throw DiscardedTest

ended :: Verdict -> Trial
ended v = Trial v [] (\_ -> [])

hasFailed :: Trial -> Bool
hasFailed t = case verdict t of
  Failed _ _ -> True
  _ -> False

-- Changes a trial and all that it shrinks to.
throughout :: (Trial -> IO Trial) -> IO Trial -> IO Trial
throughout f action = action >>= f >>= \(Trial v ns less) -> return (Trial v ns (\_ -> map (throughout f) (less ())))

noting :: [Note] -> IO Trial -> IO Trial
noting more action = throughout (\t -> return t {notes = more ++ notes t}) action

-- The property comes as a function, so that an error in it is caught by value too.
attempt :: QCGen -> Int -> (() -> Property) -> IO Trial
attempt !r !size p = guarded (\_ -> examine r size (p ()))

guarded :: (() -> IO Trial) -> IO Trial
guarded action = later action `catch` \e -> return (ended (thrown e))
  where thrown e = maybe (Failed "Exception" (Just e)) (\DiscardedTest -> Discarded) (fromException e)

examine :: QCGen -> Int -> Property -> IO Trial
examine r size whole = case whole of
  PrimProperty holds -> return $! ended $! if holds then Passed else Failed "Falsified" Nothing
  PrimDiscard -> return (ended Discarded)
  Refuted why -> return (ended (Failed why Nothing))
  PrimCounterexample text p -> noting [Line text] (inner p)
  PrimLabel !text p -> noting [Label text] (inner p)
  PrimClassify applies text p -> if applies then noting [Class text] (inner p) else inner p
  Noted note p -> noting [note] (inner p)
  PrimConjoin ps -> noting [Repeats True] (allOf r size ps)
  PrimDisjoin ps -> noting [Repeats True] (anyOf r size ps)
  PrimIoProperty action -> noting [Witness Nothing] (guarded (\_ -> action >>= inner))
  Generated g -> noting [Repeats True, Witness Nothing] (attempt (branch r 1) size (\_ -> unGen g (branch r 0) size))
  PrimNoShrinking p -> (\t -> t {smaller = \_ -> []}) <$> inner p
  PrimMapSize f p -> attempt r (f size) (\_ -> p)
  PrimVerbose p -> throughout (\t -> t <$ putStr (unlines (heading (verdict t) : linesOf t ++ [""]))) (inner p)
  ForAll arguments f judge ->
    let at values = do
          t <- noting (notesAt values) (attempt (branch r 0) size (\_ -> prepared values (judge (foldl primCoerce f values))))
          return t {smaller = \_ -> map (\less -> later (\_ -> at less)) (shrunk arguments values) ++ smaller t ()}
        notesAt values = Repeats True : Witness (Just (accuse judge f values)) : map Line (texts values)
        texts values = [text | (Argument _ _ shown, x) <- zip arguments values, text <- shown x]
        -- What an expectation is about should hold the values, and not the work of their generators.
        prepared values p@(PrimIoProperty _) = length (concat (texts values)) `seq` p
        prepared _ p = p
    in at [unGen g (branch r i) size | (i, Argument g _ _) <- zip [1 .. length arguments] arguments]
  where
    inner p = attempt r size (\_ -> p)
    heading Passed = "Passed:"
    heading Discarded = "Skipped (precondition false):"
    heading _ = "Failed:"

shrunk :: [Argument] -> [PrimAny] -> [[PrimAny]]
shrunk (Argument _ less _ : arguments) (x : xs) = map (: xs) (less x) ++ map (x :) (shrunk arguments xs)
shrunk _ _ = []

linesOf :: Trial -> [String]
linesOf t = [text | Line text <- notes t]

-- Of a part that has passed, only what it counts is kept. A failure weighs more than a discard.
allOf :: QCGen -> Int -> [Property] -> IO Trial
allOf _ _ [] = return (ended Passed)
allOf r size (p : ps) = attempt (branch r 0) size (\_ -> p) >>= \t -> case verdict t of
  Passed -> noting (filter isCounted (notes t)) rest
  Discarded -> (\u -> if hasFailed u then u else t) <$> rest
  _ -> return t
  where
    rest = later (\_ -> allOf (branch r 1) size ps)
    isCounted note = case note of { Line _ -> False; Witness _ -> False; AtLastFailure _ -> False; AtEachFailure _ -> False; _ -> True }

anyOf :: QCGen -> Int -> [Property] -> IO Trial
anyOf _ _ [] = return (ended (Failed "Falsified" Nothing))
anyOf r size [p] = attempt r size (\_ -> p)
anyOf r size (p : ps) = attempt (branch r 0) size (\_ -> p) >>= \t -> case verdict t of
  Passed -> return t
  _ -> throughout (return . joined t) (anyOf (branch r 1) size ps)
  where
    joined t u = case (verdict t, verdict u) of
      (_, Passed) -> u
      (Failed a e, Failed b f) -> u {verdict = Failed (a ++ ", " ++ b) (maybe f Just e), notes = notes t ++ notes u}
      _ -> ended Discarded
