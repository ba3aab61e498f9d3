module Test.HUnit.Lang
  (Assertion, assertFailure, assertEqual, HUnitFailure (HUnitFailure), FailureReason (Reason, ExpectedButGot), formatFailureReason) where

import Base
import Control.Exception
import Test.Internal.Suspects

type Assertion = IO ()

-- The first field would be the place of the assertion, which a run does not know.
data HUnitFailure = HUnitFailure (Maybe ()) FailureReason deriving (Eq, Show)

instance Exception HUnitFailure

data FailureReason = Reason String | ExpectedButGot (Maybe String) String String deriving (Eq, Show)

formatFailureReason :: FailureReason -> String
formatFailureReason (Reason text) = text
formatFailureReason (ExpectedButGot preface expected actual) =
  maybe "" (++ "\n") preface ++ "expected: " ++ expected ++ "\n but got: " ++ actual

-- An error in the text belongs to the test, and not to its report.
failing :: FailureReason -> IO a
failing why = evaluate (foldr seq () (formatFailureReason why)) >>= \_ -> throwIO (HUnitFailure Nothing why)

assertFailure :: String -> IO a
assertFailure text = failing (Reason text)

{-# EFFECT #-}
assertEqual :: (Eq a, Show a) => String -> a -> a -> Assertion
assertEqual preface expected actual = primCall (primInside (`checking` compared) (assertEqual preface expected)) actual
  where
    compared x
      | x == expected = return ()
      | otherwise = failing (ExpectedButGot (if null preface then Nothing else Just preface) (show expected) (show x))
