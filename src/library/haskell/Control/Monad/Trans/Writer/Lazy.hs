module Control.Monad.Trans.Writer.Lazy
  ( Writer, writer, runWriter, execWriter, mapWriter
  , WriterT (WriterT, runWriterT), execWriterT, mapWriterT, tell, listen, listens, pass, censor
  ) where

import Base
import Control.Monad.Trans.Internal

type Writer w = WriterT w Identity

-- In Writer an action is data, as in State.
{-# OPEN #-}
{-# VIEW primRunWriterT #-}
data WriterT w m a where
  WriterT :: {runWriterT :: m (a, w)} -> WriterT w m a
  PrimReturn :: Monoid w => a -> Writer w a
  PrimBind :: Monoid w => Writer w x -> (x -> Writer w a) -> Writer w a
  PrimTell :: w -> Writer w ()
  PrimWriter :: (a, w) -> Writer w a

{-# OPEN #-}
runWriter :: Writer w a -> (a, w)
runWriter (m `PrimBind` k) = let (x, v) = runWriter m in let (y, w) = runWriter (k x) in (y, v <> w)
runWriter (PrimReturn x) = (x, mempty)
runWriter (PrimTell w) = ((), w)
runWriter (PrimWriter result) = result
runWriter (WriterT m) = runIdentity m

primRunWriterT :: Writer w a -> Identity (a, w)
primRunWriterT (WriterT m) = m
primRunWriterT m = Identity (runWriter m)

{-# OPEN #-}
execWriter :: Writer w a -> w
execWriter m = snd (runWriter m)

mapWriter :: ((a, w) -> (b, w')) -> Writer w a -> Writer w' b
mapWriter f m = writer (f (runWriter m))

execWriterT :: Monad m => WriterT w m a -> m w
execWriterT m = do { ~(_, w) <- runWriterT m; return w }

mapWriterT :: (m (a, w) -> n (b, w')) -> WriterT w m a -> WriterT w' n b
mapWriterT f m = WriterT (f (runWriterT m))

writer :: Monad m => (a, w) -> WriterT w m a
writer result = WriterT (return result)

tell :: Monad m => w -> WriterT w m ()
tell w = WriterT (return ((), w))

listen :: Monad m => WriterT w m a -> WriterT w m (a, w)
listen m = listens id m

listens :: Monad m => (w -> b) -> WriterT w m a -> WriterT w m (a, b)
listens f m = WriterT (do { ~(x, w) <- runWriterT m; return ((x, f w), w) })

pass :: Monad m => WriterT w m (a, w -> w) -> WriterT w m a
pass m = WriterT (do { ~((x, f), w) <- runWriterT m; return (x, f w) })

censor :: Monad m => (w -> w) -> WriterT w m a -> WriterT w m a
censor f m = WriterT (do { ~(x, w) <- runWriterT m; return (x, f w) })

instance Show (m (a, w)) => Show (WriterT w m a) where
  showsPrec d m = showsApplied "WriterT" d (runWriterT m)

instance Eq (m (a, w)) => Eq (WriterT w m a) where
  m == n = runWriterT m == runWriterT n

instance Ord (m (a, w)) => Ord (WriterT w m a) where
  compare m n = compare (runWriterT m) (runWriterT n)

instance {-# SPECIAL #-} Functor (Writer w) where
  fmap f m = PrimWriter (let (x, w) = runWriter m in (f x, w))

instance {-# SPECIAL #-} Monoid w => Applicative (Writer w) where
  pure = PrimReturn
  m <*> n = do { f <- m; x <- n; return (f x) }
  liftA2 f m n = do { x <- m; y <- n; return (f x y) }
  m *> n = do { m; n }
  forever m = do { m; forever m }

instance {-# SPECIAL #-} Monoid w => Monad (Writer w) where
  (>>=) = PrimBind
  return = PrimReturn

instance {-# SPECIAL #-} Monoid w => MonadWriter w (Writer w) where
  writer = PrimWriter
  tell = PrimTell
  listen = listen
  pass = pass

instance Functor m => Functor (WriterT w m) where
  fmap f m = WriterT (fmap (\ ~(x, w) -> (f x, w)) (runWriterT m))

instance (Monoid w, Applicative m) => Applicative (WriterT w m) where
  pure x = WriterT (pure (x, mempty))
  m <*> n = WriterT (liftA2 (\ ~(f, v) ~(x, w) -> (f x, v <> w)) (runWriterT m) (runWriterT n))

instance (Monoid w, Monad m) => Monad (WriterT w m) where
  m >>= k = WriterT (do { ~(x, v) <- runWriterT m; ~(y, w) <- runWriterT (k x); return (y, v <> w) })

instance (Monoid w, Alternative m) => Alternative (WriterT w m) where
  empty = WriterT empty
  m <|> n = WriterT (runWriterT m <|> runWriterT n)

instance (Monoid w, MonadPlus m) => MonadPlus (WriterT w m)

instance (Monoid w, MonadFix m) => MonadFix (WriterT w m) where
  mfix f = WriterT (mfix (\result -> runWriterT (f (fst result))))

instance Monoid w => MonadTrans (WriterT w) where
  lift m = WriterT (do { x <- m; return (x, mempty) })

instance (Monoid w, MonadFail m) => MonadFail (WriterT w m) where
  fail text = lift (fail text)

instance (Monoid w, MonadIO m) => MonadIO (WriterT w m) where
  liftIO m = lift (liftIO m)

instance (Monoid w, MonadState s m) => MonadState s (WriterT w m) where
  get = lift get
  put s = lift (put s)
  state f = lift (state f)

instance (Monoid w, MonadReader r m) => MonadReader r (WriterT w m) where
  ask = lift ask
  local f m = mapWriterT (local f) m

instance (Monoid w, Monad m) => MonadWriter w (WriterT w m) where
  writer = writer
  tell = tell
  listen = listen
  pass = pass

instance (Monoid w, MonadError e m) => MonadError e (WriterT w m) where
  throwError e = lift (throwError e)
  catchError m handler = WriterT (catchError (runWriterT m) (\e -> runWriterT (handler e)))

instance (Monoid w, MonadCont m) => MonadCont (WriterT w m) where
  callCC f = WriterT (callCC (\exit -> runWriterT (f (\x -> WriterT (exit (x, mempty))))))
