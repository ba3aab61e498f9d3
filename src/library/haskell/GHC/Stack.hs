module GHC.Stack (HasCallStack, withFrozenCallStack) where

-- An error names its place and the user's call anyway, so this asks for nothing.
class HasCallStack

instance HasCallStack

withFrozenCallStack :: a -> a
withFrozenCallStack x = x
