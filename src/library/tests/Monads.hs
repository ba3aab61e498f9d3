import Control.Applicative
import Control.Monad.Cont
import Control.Monad.Except
import Control.Monad.Identity
import Control.Monad.RWS
import Control.Monad.Reader
import Control.Monad.State
import qualified Control.Monad.State.Strict as Strict
import Control.Monad.Trans.Maybe
import qualified Control.Monad.Trans.Reader as R
import qualified Control.Monad.Trans.State as S
import qualified Control.Monad.Trans.Writer as W
import Control.Monad.Writer
import qualified Control.Monad.Writer.Strict as Strict

fresh :: MonadState Int m => m Int
fresh = do { n <- get; put (n + 1); return n }

note x = tell [x] >> return x

type Counting m = (MonadState Int m, MonadWriter [Int] m)

twice :: Counting m => m ()
twice = replicateM_ 2 (fresh >>= note)

newtype App a = App (ReaderT String (ExceptT String (State Int)) a)
  deriving (Functor, Applicative, Monad, MonadReader String, MonadError String, MonadState Int)

app (App m) = runState (runExceptT (runReaderT m "env")) 0

type Parser = StateT String []

item :: Parser Char
item = do { c : rest <- get; put rest; return c }

unwrap (StateT f) = f
unwrapReader (ReaderT f) = f
unwrapWriter (WriterT m) = m

lifted :: Monad m => StateT Int m Int
lifted = S.modify (* 2) >> S.gets (+ 1)

early :: Int -> Cont r Int
early n = callCC (\exit -> when (n < 0) (exit 0) >> return (n + 1))
