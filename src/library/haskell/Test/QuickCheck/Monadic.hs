module Test.QuickCheck.Monadic
  ( PropertyM (MkPropertyM, unPropertyM), run, assert, pre, wp, pick, forAllM, monitor, stop, monadic, monadic'
  , monadicIO, monadicST ) where

import Base
import Control.Monad (ap)
import Control.Monad.IO.Class
import Control.Monad.ST
import Control.Monad.Trans.Class
import Test.Internal.Trials
import Test.QuickCheck.Gen
import Test.QuickCheck.Property

newtype PropertyM m a = MkPropertyM {unPropertyM :: (a -> Gen (m Property)) -> Gen (m Property)}

instance Functor (PropertyM m) where
  fmap f m = m >>= \x -> return (f x)

instance Applicative (PropertyM m) where
  pure x = MkPropertyM (\k -> k x)
  (<*>) = ap

instance Monad (PropertyM m) where
  m >>= f = MkPropertyM (\k -> unPropertyM m (\x -> unPropertyM (f x) k))

instance Monad m => MonadFail (PropertyM m) where
  fail why = stop (Refuted why)

instance MonadTrans PropertyM where lift = run
instance MonadIO m => MonadIO (PropertyM m) where liftIO action = run (liftIO action)

stop :: (Testable prop, Monad m) => prop -> PropertyM m a
stop p = MkPropertyM (\_ -> return (return (property p)))

assert :: Monad m => Bool -> PropertyM m ()
assert holds = if holds then return () else fail "Assertion failed"

pre :: Monad m => Bool -> PropertyM m ()
pre holds = if holds then return () else stop Discard

run :: Monad m => m a -> PropertyM m a
run action = MkPropertyM (\k -> MkGen (\r n -> action >>= \x -> unGen (k x) r n))

pick :: (Monad m, Show a) => Gen a -> PropertyM m a
pick g = MkPropertyM (g >>=) >>= \x -> x <$ monitor (counterexample (show x))

wp :: Monad m => m a -> (a -> PropertyM m b) -> PropertyM m b
wp action k = run action >>= k

forAllM :: (Monad m, Show a) => Gen a -> (a -> PropertyM m b) -> PropertyM m b
forAllM g k = pick g >>= k

monitor :: Monad m => (Property -> Property) -> PropertyM m ()
monitor f = MkPropertyM (\k -> fmap f <$> k ())

monadic' :: (Testable a, Monad m) => PropertyM m a -> Gen (m Property)
monadic' m = unPropertyM m (\x -> return (return (property x)))

monadic :: (Testable a, Monad m) => (m Property -> Property) -> PropertyM m a -> Property
monadic runner m = property (runner <$> monadic' m)

monadicIO :: Testable a => PropertyM IO a -> Property
monadicIO m = monadic ioProperty m

monadicST :: Testable a => (forall s. PropertyM (ST s) a) -> Property
monadicST m = Generated (MkGen (\r n -> runST (unGen (monadic' m) r n)))
