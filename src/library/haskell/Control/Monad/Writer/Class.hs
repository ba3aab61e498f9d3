module Control.Monad.Writer.Class (MonadWriter (writer, tell, listen, pass), listens, censor) where

import Base

class (Monoid w, Monad m) => MonadWriter w m | m -> w where
  writer :: (a, w) -> m a
  tell :: w -> m ()
  listen :: m a -> m (a, w)
  pass :: m (a, w -> w) -> m a
  writer ~(x, w) = do { tell w; return x }
  tell w = writer ((), w)

listens :: MonadWriter w m => (w -> b) -> m a -> m (a, b)
listens f m = do { ~(x, w) <- listen m; return (x, f w) }

censor :: MonadWriter w m => (w -> w) -> m a -> m a
censor f m = pass (do { x <- m; return (x, f) })

instance Monoid w => MonadWriter w ((,) w) where
  tell w = (w, ())
  listen ~(w, x) = (w, (x, w))
  pass ~(w, (x, f)) = (f w, x)
