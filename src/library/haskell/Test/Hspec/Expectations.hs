module Test.Hspec.Expectations
  ( Expectation, expectationFailure, shouldBe, shouldNotBe, shouldSatisfy, shouldNotSatisfy, shouldReturn, shouldNotReturn
  , shouldStartWith, shouldEndWith, shouldContain, shouldNotContain, shouldMatchList
  , shouldThrow, Selector, anyException, anyErrorCall, anyIOException, anyArithException, errorCall
  ) where

import Base
import Control.Exception
import Data.List (intercalate, isInfixOf, isPrefixOf, isSuffixOf, (\\))
import Data.Typeable
import Test.HUnit.Lang
import Test.Internal.Suspects

infix 1 `shouldBe`, `shouldNotBe`, `shouldSatisfy`, `shouldNotSatisfy`, `shouldReturn`, `shouldNotReturn`
infix 1 `shouldStartWith`, `shouldEndWith`, `shouldContain`, `shouldNotContain`, `shouldMatchList`, `shouldThrow`

type Expectation = Assertion
type Selector a = a -> Bool

expectationFailure :: String -> Expectation
expectationFailure text = assertFailure text

-- The value must pass a test. The function says why it has not.
expecting :: Show a => a -> (a -> Bool) -> (String -> String) -> Expectation
expecting actual holds why = checking actual (\x -> if holds x then return () else assertFailure (why (show x)))

shouldBe :: (Show a, Eq a) => a -> a -> Expectation
shouldBe actual expected = assertEqual "" expected actual

shouldNotBe :: (Show a, Eq a) => a -> a -> Expectation
shouldNotBe actual other = expecting actual (/= other) ("not expected: " ++)

shouldSatisfy :: Show a => a -> (a -> Bool) -> Expectation
shouldSatisfy actual p = expecting actual p ("predicate failed on: " ++)

shouldNotSatisfy :: Show a => a -> (a -> Bool) -> Expectation
shouldNotSatisfy actual p = expecting actual (not . p) ("predicate succeeded on: " ++)

shouldReturn :: (Show a, Eq a) => IO a -> a -> Expectation
shouldReturn action expected = action >>= (`shouldBe` expected)

shouldNotReturn :: (Show a, Eq a) => IO a -> a -> Expectation
shouldNotReturn action other = action >>= (`shouldNotBe` other)

shouldStartWith :: (Show a, Eq a) => [a] -> [a] -> Expectation
shouldStartWith actual part = expecting actual (isPrefixOf part) (\xs -> xs ++ " does not start with " ++ show part)

shouldEndWith :: (Show a, Eq a) => [a] -> [a] -> Expectation
shouldEndWith actual part = expecting actual (isSuffixOf part) (\xs -> xs ++ " does not end with " ++ show part)

shouldContain :: (Show a, Eq a) => [a] -> [a] -> Expectation
shouldContain actual part = expecting actual (isInfixOf part) (\xs -> xs ++ " does not contain " ++ show part)

shouldNotContain :: (Show a, Eq a) => [a] -> [a] -> Expectation
shouldNotContain actual part = expecting actual (not . isInfixOf part) (\xs -> xs ++ " does contain " ++ show part)

shouldMatchList :: (Show a, Eq a) => [a] -> [a] -> Expectation
shouldMatchList actual expected = expecting actual (\xs -> null (xs \\ expected) && null (expected \\ xs)) $ \_ ->
  intercalate "\n" $ "Actual list is not a permutation of expected list!"
    : row "expected list contains:   " expected : row "actual list contains:     " actual
    : [row name xs | (name, xs@(_ : _)) <- [("the missing elements are: ", expected \\ actual), ("the extra elements are:   ", actual \\ expected)]]
  where row name xs = "  " ++ name ++ "[" ++ intercalate ", " (map show xs) ++ "]"

{-# CATCH 0 #-}
shouldThrow :: Exception e => IO a -> Selector e -> Expectation
shouldThrow action p = try action >>= \outcome -> case outcome of
  Right _ -> assertFailure ("did not get expected exception: " ++ selected p)
  Left e | p e -> return ()
         | otherwise -> assertFailure ("predicate failed on expected exception: " ++ selected p ++ " (" ++ show e ++ ")")

selected :: forall e. Exception e => Selector e -> String
selected _ = show (typeRep (Proxy :: Proxy e))

anyException :: Selector SomeException
anyException _ = True

anyErrorCall :: Selector ErrorCall
anyErrorCall _ = True

anyIOException :: Selector IOException
anyIOException _ = True

anyArithException :: Selector ArithException
anyArithException _ = True

errorCall :: String -> Selector ErrorCall
errorCall text (ErrorCall message) = text == message
