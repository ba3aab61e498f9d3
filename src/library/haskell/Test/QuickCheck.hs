module Test.QuickCheck
  ( module Test.QuickCheck.Arbitrary, module Test.QuickCheck.Function, module Test.QuickCheck.Gen
  , module Test.QuickCheck.Modifiers, module Test.QuickCheck.Property, module Test.QuickCheck.Test, Gen, discard
  ) where

import Test.Internal.Trials (discard)
import Test.QuickCheck.Arbitrary
import Test.QuickCheck.Function hiding ((:->), apply)
import Test.QuickCheck.Gen hiding (MkGen, unGen)
import Test.QuickCheck.Modifiers
import Test.QuickCheck.Property
import Test.QuickCheck.Test
