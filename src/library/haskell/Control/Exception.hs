module Control.Exception
  ( SomeException (..), Exception (toException, fromException, displayException)
  , throw, throwIO, ioError, catch, catches, Handler (..), catchJust, handle, handleJust, try, tryJust
  , evaluate, mapException, assert, bracket, bracket_, bracketOnError, finally, onException
  , mask, mask_, uninterruptibleMask, uninterruptibleMask_, MaskingState (..), getMaskingState, interruptible, allowInterrupt
  , IOException, ArithException (..), ArrayException (..), AssertionFailed (..), ErrorCall (..), TypeError (..)
  , PatternMatchFail (..), NoMethodError (..), RecConError (..), RecSelError (..), RecUpdError (..)
  , SomeAsyncException (..), AsyncException (..), asyncExceptionToException, asyncExceptionFromException
  , NonTermination (..), NestedAtomically (..), BlockedIndefinitelyOnMVar (..), BlockedIndefinitelyOnSTM (..)
  , AllocationLimitExceeded (..), CompactionFailed (..), Deadlock (..)
  ) where

import Base
import Control.Exception.Internal

-- Catching

-- The exception of an action that has failed.
exceptionOf :: IO a -> SomeException
exceptionOf (PrimThrown e _ (Just (some, _))) = primCoerce (some e)
exceptionOf failed | Just e <- ioErrorOf failed = SomeException e
exceptionOf (PrimFault parts _ _) = case parts of
  ["DivideByZero"] -> SomeException DivideByZero
  ["Overflow"] -> SomeException Overflow
  ["PatternMatchFail", text] -> SomeException (PatternMatchFail text)
  ["RecSelError", text] -> SomeException (RecSelError text)
  -- The Prelude has no exceptions, so `%` calls `error`.
  [_, "Ratio has zero denominator"] -> SomeException RatioZeroDenominator
  [_, text] -> SomeException (ErrorCall text)

{-# EFFECT #-}
{-# CATCH 0 #-}
catch :: Exception e => IO a -> (e -> IO a) -> IO a
catch m handler = primCatch catching m handler

{-# EFFECT catch #-}
{-# CATCH 0 #-}
catching :: Exception e => IO a -> (e -> IO a) -> IO a
catching (PrimReturn x) _ = PrimReturn x -- catch (return x) h = return x
catching failed handler
  | Just e <- selected Just failed = primPerform (handler e) -- catch (throwIO e) h = h e
  | otherwise = primPerform failed -- the handler is for another type, so the exception is passed on

selected :: Exception e => (e -> Maybe b) -> IO a -> Maybe b
selected select failed = (fromException $! exceptionOf failed) >>= select

{-# EFFECT #-}
{-# CATCH 1 #-}
catchJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchJust select m handler = primCatch (catchingJust select) m handler

{-# EFFECT catchJust #-}
{-# CATCH 1 #-}
catchingJust :: Exception e => (e -> Maybe b) -> IO a -> (b -> IO a) -> IO a
catchingJust _ (PrimReturn x) _ = PrimReturn x -- catchJust p (return x) h = return x
catchingJust select failed handler
  | Just b <- selected select failed = primPerform (handler b) -- the exception is selected, so the handler runs
  | otherwise = primPerform failed -- the exception is not selected, so it is passed on

data Handler a = forall e. Exception e => Handler (e -> IO a)

instance Functor Handler where
  fmap f (Handler handler) = Handler (\e -> fmap f (handler e))

{-# EFFECT #-}
{-# CATCH 0 #-}
catches :: IO a -> [Handler a] -> IO a
catches m handlers = primCatch catchingAny m handlers

{-# EFFECT catches #-}
{-# CATCH 0 #-}
catchingAny :: IO a -> [Handler a] -> IO a
catchingAny (PrimReturn x) _ = PrimReturn x -- catches (return x) hs = return x
catchingAny failed handlers
  | Just (handler, e) <- firstFor failed handlers = primPerform (handler e) -- the first handler for its type gets the exception
  | otherwise = primPerform failed -- no handler is for its type, so the exception is passed on

firstFor :: IO a -> [Handler a] -> Maybe (PrimAny -> IO a, PrimAny)
firstFor _ [] = Nothing
firstFor failed (Handler handler : handlers) = case selected Just failed of
  Just e -> Just (primCoerce (paired handler e))
  Nothing -> firstFor failed handlers

-- Says that the exception has the type of the handler.
paired :: (e -> IO a) -> e -> (e -> IO a, e)
paired handler e = (handler, e)

{-# OPEN #-}
{-# CATCH 1 #-}
handle :: Exception e => (e -> IO a) -> IO a -> IO a
handle handler m = catch m handler

{-# OPEN #-}
{-# CATCH 2 #-}
handleJust :: Exception e => (e -> Maybe b) -> (b -> IO a) -> IO a -> IO a
handleJust select handler m = catchJust select m handler

{-# OPEN #-}
{-# CATCH 0 #-}
try :: Exception e => IO a -> IO (Either e a)
try m = catch (m >>= \x -> return (Right x)) (\e -> return (Left e))

{-# OPEN #-}
{-# CATCH 1 #-}
tryJust :: Exception e => (e -> Maybe b) -> IO a -> IO (Either b a)
tryJust select m = catchJust select (m >>= \x -> return (Right x)) (\b -> return (Left b))

{-# EFFECT #-}
evaluate :: a -> IO a
evaluate x = primCall evaluating x

{-# EFFECT evaluate #-}
evaluating :: a -> IO a
evaluating !x = PrimReturn x -- evaluate x = return x, once x is a value

mapException :: (Exception e1, Exception e2) => (e1 -> e2) -> a -> a
mapException f x = case primPerform (catch (evaluate x) (\e -> throwIO (f e))) of PrimReturn y -> y

{-# OPEN #-}
assert :: Bool -> a -> a
assert True x = x
assert False _ = throw (AssertionFailed "Assertion failed")

{-# OPEN #-}
{-# CATCH 2 #-}
bracket_ :: IO a -> IO b -> IO c -> IO c
bracket_ before after m = do { before; finally m after }

{-# OPEN #-}
bracketOnError :: IO a -> (a -> IO b) -> (a -> IO c) -> IO c
bracketOnError before after use = do { x <- before; onException (use x) (after x) }

-- No exception comes from outside a run, so there is nothing to mask.

data MaskingState = Unmasked | MaskedInterruptible | MaskedUninterruptible deriving (Eq, Show)

getMaskingState :: IO MaskingState
getMaskingState = return Unmasked

{-# OPEN #-}
mask :: ((forall a. IO a -> IO a) -> IO b) -> IO b
mask f = f id

mask_ :: IO a -> IO a
mask_ m = m

{-# OPEN #-}
uninterruptibleMask :: ((forall a. IO a -> IO a) -> IO b) -> IO b
uninterruptibleMask f = f id

uninterruptibleMask_ :: IO a -> IO a
uninterruptibleMask_ m = m

interruptible :: IO a -> IO a
interruptible m = m

allowInterrupt :: IO ()
allowInterrupt = return ()

-- The types of exception

data ErrorCall = ErrorCall String deriving (Eq, Ord)

instance Show ErrorCall where
  show (ErrorCall text) = text

instance Exception ErrorCall

data ArithException = Overflow | Underflow | LossOfPrecision | DivideByZero | Denormal | RatioZeroDenominator
  deriving (Eq, Ord)

instance Show ArithException where
  show Overflow = "arithmetic overflow"
  show Underflow = "arithmetic underflow"
  show LossOfPrecision = "loss of precision"
  show DivideByZero = "divide by zero"
  show Denormal = "denormal"
  show RatioZeroDenominator = "Ratio has zero denominator"

instance Exception ArithException

data ArrayException = IndexOutOfBounds String | UndefinedElement String deriving (Eq, Ord)

instance Show ArrayException where
  show (IndexOutOfBounds text) = "array index out of range" ++ concat [": " ++ text | text /= ""]
  show (UndefinedElement text) = "undefined array element" ++ concat [": " ++ text | text /= ""]

instance Exception ArrayException

newtype AssertionFailed = AssertionFailed String

instance Show AssertionFailed where
  show (AssertionFailed text) = text

instance Exception AssertionFailed

newtype PatternMatchFail = PatternMatchFail String

instance Show PatternMatchFail where
  show (PatternMatchFail text) = text

instance Exception PatternMatchFail

newtype NoMethodError = NoMethodError String

instance Show NoMethodError where
  show (NoMethodError text) = text

instance Exception NoMethodError

newtype RecConError = RecConError String

instance Show RecConError where
  show (RecConError text) = text

instance Exception RecConError

newtype RecSelError = RecSelError String

instance Show RecSelError where
  show (RecSelError text) = text

instance Exception RecSelError

newtype RecUpdError = RecUpdError String

instance Show RecUpdError where
  show (RecUpdError text) = text

instance Exception RecUpdError

newtype TypeError = TypeError String

instance Show TypeError where
  show (TypeError text) = text

instance Exception TypeError

newtype CompactionFailed = CompactionFailed String

instance Show CompactionFailed where
  show (CompactionFailed text) = "compaction failed: " ++ text

instance Exception CompactionFailed

data SomeAsyncException = forall e. Exception e => SomeAsyncException e

instance Show SomeAsyncException where
  show (SomeAsyncException e) = show e

instance Exception SomeAsyncException

asyncExceptionToException :: Exception e => e -> SomeException
asyncExceptionToException e = toException (SomeAsyncException e)

asyncExceptionFromException :: Exception e => SomeException -> Maybe e
asyncExceptionFromException some = case fromException some of
  Just (SomeAsyncException e) -> cast e
  Nothing -> Nothing

data AsyncException = StackOverflow | HeapOverflow | ThreadKilled | UserInterrupt deriving (Eq, Ord)

instance Show AsyncException where
  show StackOverflow = "stack overflow"
  show HeapOverflow = "heap overflow"
  show ThreadKilled = "thread killed"
  show UserInterrupt = "user interrupt"

instance Exception AsyncException where
  toException = asyncExceptionToException
  fromException = asyncExceptionFromException

data NonTermination = NonTermination

instance Show NonTermination where
  show _ = "<<loop>>"

instance Exception NonTermination

data NestedAtomically = NestedAtomically

instance Show NestedAtomically where
  show _ = "Control.Concurrent.STM.atomically was nested"

instance Exception NestedAtomically

data BlockedIndefinitelyOnMVar = BlockedIndefinitelyOnMVar

instance Show BlockedIndefinitelyOnMVar where
  show _ = "thread blocked indefinitely in an MVar operation"

instance Exception BlockedIndefinitelyOnMVar

data BlockedIndefinitelyOnSTM = BlockedIndefinitelyOnSTM

instance Show BlockedIndefinitelyOnSTM where
  show _ = "thread blocked indefinitely in an STM transaction"

instance Exception BlockedIndefinitelyOnSTM

data AllocationLimitExceeded = AllocationLimitExceeded

instance Show AllocationLimitExceeded where
  show _ = "allocation limit exceeded"

instance Exception AllocationLimitExceeded where
  toException = asyncExceptionToException
  fromException = asyncExceptionFromException

data Deadlock = Deadlock

instance Show Deadlock where
  show _ = "<<deadlock>>"

instance Exception Deadlock
