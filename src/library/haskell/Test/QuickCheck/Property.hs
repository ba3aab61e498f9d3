module Test.QuickCheck.Property
  ( Property, Testable (property), Discard (Discard), Confidence (Confidence, certainty, tolerance), stdConfidence
  , forAll, forAllShrink, forAllShow, forAllShrinkShow, forAllBlind, forAllShrinkBlind, shrinking, propertyForAllShrinkShow
  , (==>), (===), (=/=), (.&.), (.&&.), (.||.), conjoin, disjoin, total, ioProperty, idempotentIOProperty
  , counterexample, printTestCase, whenFail, whenFail', expectFailure, verbose, verboseShrinking
  , noShrinking, withMaxSuccess, once, again, within, mapSize
  , label, collect, classify, tabulate, cover, coverTable, checkCoverage, checkCoverageWith
  ) where

import Base
import Control.DeepSeq
import Test.Internal.Trials
import Test.QuickCheck.Arbitrary
import Test.QuickCheck.Gen

infixr 0 ==>
infixr 1 .&., .&&., .||.
infix 4 ===, =/=

class Testable prop where
  property :: prop -> Property
  -- For a function that takes all these arguments before it gives a prop. They are shrunk together.
  primOver :: [Argument] -> (PrimAny -> prop) -> Property
  primOver arguments f = quantified arguments f

data Discard = Discard

instance Testable Property where property p = p
instance Testable Bool where property = PrimProperty
instance Testable () where property !_ = PrimProperty True
instance Testable Discard where property _ = PrimDiscard
instance Testable prop => Testable (Maybe prop) where property m = maybe PrimDiscard property m
instance Testable prop => Testable (Gen prop) where property g = Generated (fmap property g)

instance (Arbitrary a, Show a, Testable prop) => Testable (a -> prop) where
  property f = overOneMore [] f
  primOver arguments f = overOneMore arguments (asResult f)

-- Forgets the earlier arguments in the type, since `ForAll` passes them untyped.
asResult :: (PrimAny -> a) -> a
asResult f = primCoerce f

overOneMore :: (Arbitrary a, Show a, Testable prop) => [Argument] -> (a -> prop) -> Property
overOneMore arguments f = primOver (arguments ++ [argumentOf f arbitrary shrink (\x -> [show x])]) (untyped f)

argumentOf :: (a -> prop) -> Gen a -> (a -> [a]) -> (a -> [String]) -> Argument
argumentOf _ g less shown = Argument (primCoerce g) (primCoerce less) (primCoerce shown)

untyped :: (a -> prop) -> PrimAny -> prop
untyped f = primCoerce f

quantified :: Testable prop => [Argument] -> (PrimAny -> prop) -> Property
quantified arguments f = judgedBy judged arguments f

judgedBy :: (prop -> Property) -> [Argument] -> (PrimAny -> prop) -> Property
judgedBy judge arguments f = ForAll arguments (primCoerce f) (primCoerce judge)

-- A definition of its own, so that its copy tells the machine the type.
judged :: Testable prop => prop -> Property
judged p = property p

propertyForAllShrinkShow :: Testable prop => Gen a -> (a -> [a]) -> (a -> [String]) -> (a -> prop) -> Property
propertyForAllShrinkShow g less shown f = primOver [argumentOf f g less shown] (untyped f)

forAllShrinkShow :: Testable prop => Gen a -> (a -> [a]) -> (a -> String) -> (a -> prop) -> Property
forAllShrinkShow g less shown f = propertyForAllShrinkShow g less (\x -> [shown x]) f

forAllShrink :: (Show a, Testable prop) => Gen a -> (a -> [a]) -> (a -> prop) -> Property
forAllShrink g less f = forAllShrinkShow g less show f

forAllShrinkBlind :: Testable prop => Gen a -> (a -> [a]) -> (a -> prop) -> Property
forAllShrinkBlind g less f = propertyForAllShrinkShow g less (\_ -> []) f

forAll :: (Show a, Testable prop) => Gen a -> (a -> prop) -> Property
forAll g f = forAllShrink g shrinkNothing f

forAllShow :: Testable prop => Gen a -> (a -> String) -> (a -> prop) -> Property
forAllShow g shown f = forAllShrinkShow g shrinkNothing shown f

forAllBlind :: Testable prop => Gen a -> (a -> prop) -> Property
forAllBlind g f = forAllShrinkBlind g shrinkNothing f

shrinking :: Testable prop => (a -> [a]) -> a -> (a -> prop) -> Property
shrinking less x f = forAllShrinkBlind (return x) less f

(==>) :: Testable prop => Bool -> prop -> Property
True ==> p = property p
False ==> _ = PrimDiscard

(===) :: (Eq a, Show a) => a -> a -> Property
x === y = if x == y then compared x " == " y True else compared x " /= " y False

(=/=) :: (Eq a, Show a) => a -> a -> Property
x =/= y = if x /= y then compared x " /= " y True else compared x " == " y False

compared :: Show a => a -> String -> a -> Bool -> Property
compared x sign y holds = PrimCounterexample (show x ++ sign ++ show y) (PrimProperty holds)

total :: NFData a => a -> Property
total x = property (rnf x)

(.&.) :: (Testable prop1, Testable prop2) => prop1 -> prop2 -> Property
p .&. q = Generated (elements [counterexample "LHS" p, counterexample "RHS" q])

(.&&.) :: (Testable prop1, Testable prop2) => prop1 -> prop2 -> Property
p .&&. q = PrimConjoin [property p, property q]

(.||.) :: (Testable prop1, Testable prop2) => prop1 -> prop2 -> Property
p .||. q = PrimDisjoin [property p, property q]

conjoin :: Testable prop => [prop] -> Property
conjoin ps = PrimConjoin (map property ps)

disjoin :: Testable prop => [prop] -> Property
disjoin ps = PrimDisjoin (map property ps)

ioProperty :: Testable prop => IO prop -> Property
ioProperty action = PrimIoProperty (fmap noShrinking action)

idempotentIOProperty :: Testable prop => IO prop -> Property
idempotentIOProperty action = PrimIoProperty (fmap property action)

counterexample :: Testable prop => String -> prop -> Property
counterexample text p = PrimCounterexample text (property p)

printTestCase :: Testable prop => String -> prop -> Property
printTestCase = counterexample

whenFail :: Testable prop => IO () -> prop -> Property
whenFail action p = Noted (AtLastFailure action) (property p)

whenFail' :: Testable prop => IO () -> prop -> Property
whenFail' action p = Noted (AtEachFailure action) (property p)

expectFailure :: Testable prop => prop -> Property
expectFailure p = Noted ExpectedFailure (property p)

verbose :: Testable prop => prop -> Property
verbose p = PrimVerbose (property p)

verboseShrinking :: Testable prop => prop -> Property
verboseShrinking = verbose

noShrinking :: Testable prop => prop -> Property
noShrinking p = PrimNoShrinking (property p)

withMaxSuccess :: Testable prop => Int -> prop -> Property
withMaxSuccess count p = Noted (MostTests count) (property p)

once :: Testable prop => prop -> Property
once p = Noted (Repeats False) (property p)

again :: Testable prop => prop -> Property
again p = Noted (Repeats True) (property p)

-- A run has no clock. Its limit on steps ends a test that takes too long.
within :: Testable prop => Int -> prop -> Property
within _ p = property p

mapSize :: Testable prop => (Int -> Int) -> prop -> Property
mapSize f p = PrimMapSize f (property p)

label :: Testable prop => String -> prop -> Property
label text p = PrimLabel text (property p)

collect :: (Show a, Testable prop) => a -> prop -> Property
collect x p = label (show x) p

classify :: Testable prop => Bool -> String -> prop -> Property
classify applies text p = PrimClassify applies text (property p)

tabulate :: Testable prop => String -> [String] -> prop -> Property
tabulate table values p = Noted (Tabulated table values) (property p)

cover :: Testable prop => Double -> Bool -> String -> prop -> Property
cover percent applies text p = Noted (Required Nothing text percent) (classify applies text p)

coverTable :: Testable prop => String -> [(String, Double)] -> prop -> Property
coverTable table wanted p = foldr (\(value, percent) -> Noted (Required (Just table) value percent)) (property p) wanted

checkCoverage :: Testable prop => prop -> Property
checkCoverage p = checkCoverageWith stdConfidence p

checkCoverageWith :: Testable prop => Confidence -> prop -> Property
checkCoverageWith confidence p = Noted (Checked confidence) (property p)

stdConfidence :: Confidence
stdConfidence = Confidence 1000000000 0.9
