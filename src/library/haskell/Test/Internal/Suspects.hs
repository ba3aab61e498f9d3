-- A test names what it is about before it evaluates that. What the last failed one named becomes the prompt's last query.
module Test.Internal.Suspects (later, checking, accuse) where

import Base

foreign import prim "Suspect" primSuspect :: a -> IO ()

-- Under every strategy, the action is made only when it is performed.
later :: (() -> IO a) -> IO a
later action = return () >>= action

-- A test that throws, or whose value does, never takes its suspicion back.
checking :: Show a => a -> (a -> IO ()) -> IO ()
checking x test = suspect shownAs x >>= \_ -> test x >>= \_ -> primCall primSuspect ()

suspect :: (a -> String) -> a -> IO ()
suspect !taker x = primCall primSuspect (taker, x, [])

-- A definition of its own, so that its copy tells the machine the type.
shownAs :: Show a => a -> String
shownAs x = show x

-- A function with the arguments for which it fails. The taker is a definition that takes its result.
accuse :: (a -> b) -> PrimAny -> [PrimAny] -> IO ()
accuse !taker !f arguments = withSpine arguments (\xs -> primCall primSuspect (taker, f, xs))

-- By name, a list that was walked is still work.
withSpine :: [a] -> ([a] -> b) -> b
withSpine [] k = k []
withSpine (x : xs) k = withSpine xs (\ys -> k (x : ys))
