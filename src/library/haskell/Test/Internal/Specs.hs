-- What a spec is, and how one example of it is run.
module Test.Internal.Specs (module Test.Internal.Specs) where

import Base
import Control.Exception
import Control.Monad (ap)
import Data.IORef
import Data.Typeable
import Test.HUnit.Lang
import Test.Internal.Statistics (afterTests)
import Test.Internal.Trials
import Test.QuickCheck.Property
import Test.QuickCheck.Test

type ActionWith a = a -> IO ()

-- It gives an action its subject.
type Hook a = ActionWith a -> IO ()

data SpecTree a
  = Group String [SpecTree a]
  -- Its name, whether it has the focus, and the example, which gives what is to be said under its name.
  | Item String Bool (Args -> Hook a -> IO String)
  -- What is done once around all of these.
  | Enclosed (Hook a -> IO () -> IO ()) [SpecTree a]

newtype SpecM a r = SpecM (IO (r, [SpecTree a]))

type SpecWith a = SpecM a ()
type Spec = SpecWith ()

treesOf :: SpecM a r -> IO (r, [SpecTree a])
treesOf (SpecM action) = action

instance Functor (SpecM a) where
  fmap f m = m >>= \x -> return (f x)

instance Applicative (SpecM a) where
  pure x = SpecM (return (x, []))
  (<*>) = ap

instance Monad (SpecM a) where
  m >>= k = SpecM (treesOf m >>= \(x, first) -> treesOf (k x) >>= \(y, rest) -> return (y, first ++ rest))

withTrees :: ([SpecTree a] -> [SpecTree b]) -> SpecWith a -> SpecWith b
withTrees f spec = SpecM (fmap f <$> treesOf spec)

-- Changes each example, and the hook that it and all that encloses it are given.
adapted :: (Bool -> Bool) -> (Args -> Args) -> (Hook b -> Hook a) -> SpecWith a -> SpecWith b
adapted focused arguments hooked spec = withTrees (map change) spec
  where
    change (Group name trees) = Group name (map change trees)
    change (Item name hasFocus run) = Item name (focused hasFocus) (\args hook -> run (arguments args) (hooked hook))
    change (Enclosed outside trees) = Enclosed (outside . hooked) (map change trees)

-- An example that ends so is not counted as a failure.
data Pending = Pending String deriving (Show)

instance Exception Pending

class Example e a | e -> a where
  runExample :: e -> Args -> Hook a -> IO String

instance Example Bool () where runExample holds = runExample (\() -> holds)
instance Example () () where runExample x = runExample (\() -> x `seq` True)
instance r ~ () => Example (IO r) () where runExample action = runExample (\() -> action)
instance Example Property () where runExample p = runExample (\() -> p)
instance Example (a -> Bool) a where runExample p = runExample (\x -> if p x then return () else assertFailure "")
instance r ~ () => Example (a -> IO r) a where runExample action _ hook = "" <$ hook action

instance Example (a -> Property) a where
  runExample p args hook = do
    said <- newIORef ""
    hook (\x -> quickCheckWithResult args {chatty = False} (p x) >>= concluded >>= writeIORef said)
    readIORef said

instance r ~ () => Testable (IO r) where property action = ioProperty action

concluded :: Result -> IO String
concluded result@Success {} = return (output result)
concluded result@GaveUp {} = assertFailure (drop (length "*** ") (output result))
concluded result@NoExpectedFailure {} = assertFailure (drop (length "*** Failed! ") (output result))
concluded result = case theException result of
  Just e
    | Just (Pending _) <- fromException e -> throwIO e
    | Just (HUnitFailure _ why) <- fromException e ->
        assertFailure (unlines (("Falsifiable " ++ after ++ ":") : arguments) ++ formatFailureReason why)
    | otherwise -> assertFailure (unlines (uncaught e : after : arguments))
  Nothing -> assertFailure (unlines ((reason result ++ " " ++ after ++ ":") : arguments))
  where
    after = afterTests (numTests result) (numShrinks result)
    arguments = map ("  " ++) (concatMap lines (failingTestCase result))

uncaught :: SomeException -> String
uncaught (SomeException e) = "uncaught exception: " ++ show (typeOf e) ++ "\n" ++ show e
