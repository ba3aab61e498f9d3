module Control.Monad.Trans.Identity (IdentityT (IdentityT, runIdentityT), mapIdentityT) where

import Base
import Control.Monad.Trans.Internal

newtype IdentityT m a = IdentityT {runIdentityT :: m a}
  deriving ( Functor, Foldable, Traversable, Applicative, Monad, MonadFail, Alternative, MonadPlus, MonadFix, MonadIO
           , MonadState s, MonadReader r, MonadWriter w, MonadError e, MonadCont )

mapIdentityT :: (m a -> n b) -> IdentityT m a -> IdentityT n b
mapIdentityT f m = IdentityT (f (runIdentityT m))

instance Show (m a) => Show (IdentityT m a) where
  showsPrec d (IdentityT m) = showsApplied "IdentityT" d m

deriving instance Eq (m a) => Eq (IdentityT m a)
deriving instance Ord (m a) => Ord (IdentityT m a)

instance MonadTrans IdentityT where
  lift = IdentityT
