module Test.Hspec.QuickCheck
  (prop, xprop, fprop, modifyArgs, modifyMaxSuccess, modifyMaxDiscardRatio, modifyMaxSize, modifyMaxShrinks) where

import Base
import Test.Hspec
import Test.Internal.Specs
import Test.QuickCheck.Property
import Test.QuickCheck.Test

prop :: Testable prop => String -> prop -> Spec
prop name p = it name (property p)

xprop :: Testable prop => String -> prop -> Spec
xprop name p = xit name (property p)

fprop :: Testable prop => String -> prop -> Spec
fprop name p = fit name (property p)

modifyArgs :: (Args -> Args) -> SpecWith a -> SpecWith a
modifyArgs f spec = adapted id f id spec

modifyMaxSuccess :: (Int -> Int) -> SpecWith a -> SpecWith a
modifyMaxSuccess f = modifyArgs (\args -> args {maxSuccess = f (maxSuccess args)})

modifyMaxDiscardRatio :: (Int -> Int) -> SpecWith a -> SpecWith a
modifyMaxDiscardRatio f = modifyArgs (\args -> args {maxDiscardRatio = f (maxDiscardRatio args)})

modifyMaxSize :: (Int -> Int) -> SpecWith a -> SpecWith a
modifyMaxSize f = modifyArgs (\args -> args {maxSize = f (maxSize args)})

modifyMaxShrinks :: (Int -> Int) -> SpecWith a -> SpecWith a
modifyMaxShrinks f = modifyArgs (\args -> args {maxShrinks = f (maxShrinks args)})
