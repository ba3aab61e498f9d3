module Test.QuickCheck.Random (QCGen, mkQCGen, newQCGen) where

import Test.Internal.Seeds
