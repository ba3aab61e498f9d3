module Test.Hspec
  ( Spec, SpecWith, Example, ActionWith, HasCallStack, hspec, it, specify, describe, context, example, parallel, runIO
  , pending, pendingWith, xit, xspecify, xdescribe, xcontext, focus, fit, fspecify, fdescribe, fcontext
  , before, before_, beforeWith, beforeAll, beforeAll_, beforeAllWith, after, after_, afterAll, afterAll_
  , around, around_, aroundWith, aroundAll, aroundAll_, aroundAllWith, mapSubject, ignoreSubject
  , module Test.Hspec.Expectations
  ) where

import Base
import Control.Exception
import Data.IORef
import GHC.Stack
import Test.Hspec.Expectations
import Test.Hspec.Runner
import Test.Internal.Specs

it :: Example e a => String -> e -> SpecWith a
it name e = SpecM (return ((), [Item (if null name then "(unspecified behavior)" else name) False (runExample e)]))

specify :: Example e a => String -> e -> SpecWith a
specify = it

describe :: String -> SpecWith a -> SpecWith a
describe name spec = withTrees (\trees -> [Group name trees]) spec

context :: String -> SpecWith a -> SpecWith a
context = describe

example :: Expectation -> Expectation
example e = e

parallel :: SpecWith a -> SpecWith a
parallel spec = spec

runIO :: IO r -> SpecM a r
runIO action = SpecM ((\x -> (x, [])) <$> action)

pending :: Expectation
pending = pendingWith "No reason given"

pendingWith :: String -> Expectation
pendingWith why = throwIO (Pending why)

xit :: Example e a => String -> e -> SpecWith a
xit name e = before_ pending (it name e)

xspecify :: Example e a => String -> e -> SpecWith a
xspecify = xit

xdescribe :: String -> SpecWith a -> SpecWith a
xdescribe name spec = before_ pending (describe name spec)

xcontext :: String -> SpecWith a -> SpecWith a
xcontext = xdescribe

focus :: SpecWith a -> SpecWith a
focus spec = adapted (\_ -> True) id id spec

fit :: Example e a => String -> e -> SpecWith a
fit name e = focus (it name e)

fspecify :: Example e a => String -> e -> SpecWith a
fspecify = fit

fdescribe :: String -> SpecWith a -> SpecWith a
fdescribe name spec = focus (describe name spec)

fcontext :: String -> SpecWith a -> SpecWith a
fcontext = fdescribe

-- Hooks around each example

aroundWith :: (ActionWith a -> ActionWith b) -> SpecWith a -> SpecWith b
aroundWith f spec = adapted id id (. f) spec

around :: (ActionWith a -> IO ()) -> SpecWith a -> Spec
around f spec = aroundWith (\action _ -> f action) spec

around_ :: (IO () -> IO ()) -> SpecWith a -> SpecWith a
around_ f spec = aroundWith (f .) spec

beforeWith :: (b -> IO a) -> SpecWith a -> SpecWith b
beforeWith f spec = aroundWith (\action x -> f x >>= action) spec

before :: IO a -> SpecWith a -> Spec
before first spec = beforeWith (\_ -> first) spec

before_ :: IO () -> SpecWith a -> SpecWith a
before_ first spec = beforeWith (<$ first) spec

after :: ActionWith a -> SpecWith a -> SpecWith a
after final spec = aroundWith (\action x -> action x `finally` final x) spec

after_ :: IO () -> SpecWith a -> SpecWith a
after_ final spec = after (\_ -> final) spec

mapSubject :: (b -> a) -> SpecWith a -> SpecWith b
mapSubject f spec = aroundWith (. f) spec

ignoreSubject :: SpecWith () -> SpecWith a
ignoreSubject spec = mapSubject (\_ -> ()) spec

-- Hooks around all examples together

enclosed :: (Hook a -> IO () -> IO ()) -> SpecWith a -> SpecWith a
enclosed outside spec = withTrees (\trees -> [Enclosed outside trees]) spec

aroundAllWith :: (ActionWith a -> ActionWith b) -> SpecWith a -> SpecWith b
aroundAllWith f spec = runIO (newIORef Nothing) >>= \subject ->
  enclosed (\hook rest -> hook (f (\x -> writeIORef subject (Just x) >> rest)))
    (adapted id id (\_ action -> readIORef subject >>= mapM_ action) spec)

aroundAll :: (ActionWith a -> IO ()) -> SpecWith a -> Spec
aroundAll f spec = aroundAllWith (\action _ -> f action) spec

aroundAll_ :: (IO () -> IO ()) -> SpecWith a -> SpecWith a
aroundAll_ f spec = enclosed (\_ -> f) spec

beforeAllWith :: (b -> IO a) -> SpecWith a -> SpecWith b
beforeAllWith f spec = aroundAllWith (\action x -> f x >>= action) spec

beforeAll :: IO a -> SpecWith a -> Spec
beforeAll first spec = beforeAllWith (\_ -> first) spec

beforeAll_ :: IO () -> SpecWith a -> SpecWith a
beforeAll_ first spec = aroundAll_ (first >>) spec

afterAll :: ActionWith a -> SpecWith a -> SpecWith a
afterAll final spec = enclosed (\hook rest -> rest >> hook final) spec

afterAll_ :: IO () -> SpecWith a -> SpecWith a
afterAll_ final spec = aroundAll_ (>> final) spec
