module Test.HUnit.Base
  ( Test (TestCase, TestList, TestLabel), (~=?), (~?=), (~:), (~?), Testable (test)
  , Assertion, assertFailure, assertBool, assertEqual, assertString, (@=?), (@?=), (@?)
  , Assertable (assert), ListAssertable (listAssert), AssertionPredicate, AssertionPredicable (assertionPredicate)
  , State (State, path, counts), Counts (Counts, cases, tried, errors, failures), Path, Node (ListItem, Label)
  , testCasePaths, testCaseCount, ReportStart, ReportProblem, performTest
  ) where

import Base
import Control.Exception hiding (assert)
import Control.Monad (foldM, unless)
import Test.HUnit.Lang
import Test.Internal.Suspects

infix 1 @?, @=?, @?=, ~?, ~=?, ~?=
infixr 0 ~:

{-# EFFECT #-}
assertBool :: String -> Bool -> Assertion
assertBool text holds = primCall (primInside (`checking` \b -> if b then return () else assertFailure text) (assertBool text)) holds

assertString :: String -> Assertion
assertString text = unless (null text) (assertFailure text)

class Assertable t where assert :: t -> Assertion
class ListAssertable t where listAssert :: [t] -> Assertion

instance Assertable () where assert = return
instance Assertable Bool where assert = assertBool ""
instance ListAssertable t => Assertable [t] where assert = listAssert
instance Assertable t => Assertable (IO t) where assert action = action >>= assert
instance ListAssertable Char where listAssert = assertString

type AssertionPredicate = IO Bool

class AssertionPredicable t where assertionPredicate :: t -> AssertionPredicate

instance AssertionPredicable Bool where assertionPredicate = return
instance AssertionPredicable t => AssertionPredicable (IO t) where assertionPredicate action = action >>= assertionPredicate

(@?) :: AssertionPredicable t => t -> String -> Assertion
p @? text = assertionPredicate p >>= assertBool text

(@=?) :: (Eq a, Show a) => a -> a -> Assertion
expected @=? actual = assertEqual "" expected actual

(@?=) :: (Eq a, Show a) => a -> a -> Assertion
actual @?= expected = assertEqual "" expected actual

data Test = TestCase Assertion | TestList [Test] | TestLabel String Test

instance Show Test where
  showsPrec _ (TestCase _) = showString "TestCase _"
  showsPrec _ (TestList ts) = showString "TestList " . showList ts
  showsPrec d (TestLabel name t) = showString ("TestLabel " ++ name ++ " ") . showsPrec d t

class Testable t where test :: t -> Test

instance Testable Test where test t = t
instance Assertable t => Testable (IO t) where test action = TestCase (assert action)
instance Testable t => Testable [t] where test ts = TestList (map test ts)

(~?) :: AssertionPredicable t => t -> String -> Test
p ~? text = TestCase (p @? text)

(~=?) :: (Eq a, Show a) => a -> a -> Test
expected ~=? actual = TestCase (expected @=? actual)

(~?=) :: (Eq a, Show a) => a -> a -> Test
actual ~?= expected = TestCase (actual @?= expected)

(~:) :: Testable t => String -> t -> Test
name ~: t = TestLabel name (test t)

data Counts = Counts {cases, tried, errors, failures :: Int} deriving (Eq, Show, Read)
data State = State {path :: Path, counts :: Counts} deriving (Eq, Show, Read)
data Node = ListItem Int | Label String deriving (Eq, Show, Read)

-- From a test case up to the root.
type Path = [Node]
type ReportStart us = State -> us -> IO us
type ReportProblem us = Maybe () -> String -> State -> us -> IO us

casesBelow :: Path -> Test -> [(Path, Assertion)]
casesBelow above (TestCase action) = [(above, action)]
casesBelow above (TestList ts) = concat [casesBelow (ListItem i : above) t | (i, t) <- zip [0 .. length ts] ts]
casesBelow above (TestLabel name t) = casesBelow (Label name : above) t

testCasePaths :: Test -> [Path]
testCasePaths t = map fst (casesBelow [] t)

testCaseCount :: Test -> Int
testCaseCount t = length (casesBelow [] t)

performTest :: ReportStart us -> ReportProblem us -> ReportProblem us -> us -> Test -> IO (Counts, us)
performTest onStart onError onFailure start t = foldM perform (Counts (testCaseCount t) 0 0 0, start) (casesBelow [] t)
  where
    perform (before@(Counts whole !done !broken !failed), us) (place, action) = do
      started <- onStart (State place before) us
      outcome <- try action
      let told report text after = (,) after <$> report Nothing text (State place after) started
      case outcome of
        Right _ -> return (Counts whole (done + 1) broken failed, started)
        Left e
          | Just (HUnitFailure _ why) <- fromException e ->
              told onFailure (formatFailureReason why) (Counts whole (done + 1) broken (failed + 1))
          | otherwise -> told onError (show e) (Counts whole (done + 1) (broken + 1) failed)
