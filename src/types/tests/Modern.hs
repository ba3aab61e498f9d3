{-# LANGUAGE AllowAmbiguousTypes, FunctionalDependencies #-}
import Data.Typeable
import Data.Kind
import Data.Functor.Identity
import Data.Functor.Const

class Shape s where { area :: s -> Double; name :: s -> String }
data Circle = Circle Double deriving Show
data Sq = Sq Double deriving Show
instance Shape Circle where { area (Circle r) = 3 * r * r; name _ = "circle" }
instance Shape Sq where { area (Sq r) = r * r; name _ = "square" }
data Any = forall s. (Shape s, Show s) => Any s
instance Show Any where show (Any s) = name s ++ ":" ++ show s
shapes = [Any (Circle 1), Any (Sq 2)]
total xs = sum [area s | Any s <- xs]

data E = forall a. Show a => E a
wrap (E x) = E (x, [x])
sh (E x) = show x

data Counter = forall s. Counter { st :: s, step :: s -> s, out :: s -> Int, tag :: String }
tick (Counter s f o t) = Counter (f s) f o t
look Counter{st = s, out = o} = o s

data Term a where
  I :: Int -> Term Int
  B :: Bool -> Term Bool
  Add :: Term Int -> Term Int -> Term Int
  Eq :: (Eq a, Show a) => Term a -> Term a -> Term Bool
  If :: Term Bool -> Term a -> Term a -> Term a
  P :: Term a -> Term b -> Term (a, b)
  Fst :: Term (a, b) -> Term a
deriving instance Show (Term a)
eval :: Term a -> a
eval (I n) = n + 0
eval (B b) = b
eval (Add a b) = eval a + eval b
eval (Eq a b) = eval a == eval b
eval (If c a b) = if eval c then eval a else eval b
eval (P a b) = (eval a, eval b)
eval (Fst p) = fst $ eval p
ev2 :: Term a -> a
ev2 t = id $ case t of { I n -> n; B b -> b; _ -> eval t }
ev3 :: Term a -> a
ev3 = \case { I n -> n * 2; B b -> not b; t -> eval t }
showV :: Show a => Term a -> String
showV t@(P _ _) = "pair " ++ show (eval t)
showV t = show (eval t)

data Ty a where { TI :: Ty Int; TB :: Ty Bool; TL :: Ty a -> Ty [a] }
same :: Ty a -> Ty b -> Maybe (a :~: b)
same TI TI = Just Refl
same TB TB = Just Refl
same (TL a) (TL b) = do { Refl <- same a b; return Refl }
same _ _ = Nothing
data Dyn = forall a. Dyn (Ty a) a
from :: Ty a -> Dyn -> Maybe a
from t (Dyn u x) = case same t u of { Just Refl -> Just x; Nothing -> Nothing }

data Z = Z
data S n = S n
data Vec :: Type -> Type -> Type where
  Nil :: Vec a Z
  (:>) :: a -> Vec a n -> Vec a (S n)
infixr 5 :>
deriving instance Show a => Show (Vec a n)
deriving instance Eq a => Eq (Vec a n)
vzip :: Vec a n -> Vec b n -> Vec (a, b) n
vzip Nil Nil = Nil
vzip (x :> xs) (y :> ys) = (x, y) :> vzip xs ys

app :: (forall a. Show a => a -> String) -> String
app f = f 1 ++ f True ++ f [(), ()]
type Lens s a = forall f. Functor f => (a -> f a) -> s -> f s
_1 :: Lens (a, b) a
_1 f (a, b) = fmap (\x -> (x, b)) (f a)
view :: Lens s a -> s -> a
view l = getConst . l Const
over :: Lens s a -> (a -> a) -> s -> s
over l f = runIdentity . l (Identity . f)
newtype Church = Church { runC :: forall a. (a -> a) -> a -> a }
suc :: Church -> Church
suc n = Church $ \f -> f . runC n f
toI (Church n) = n (+1) (0 :: Int)
type f ~> g = forall x. f x -> g x
ml :: Maybe ~> []
ml = maybe [] pure

infixr 6 :+:
data (f :+: g) e = L (f e) | R (g e) deriving Functor
newtype Fix f = In (f (Fix f))
data V e = V Int deriving Functor
data A e = A e e deriving Functor
data N e = N e deriving Functor
class (Functor f, Functor g) => f :<: g where inj :: f a -> g a
instance Functor f => f :<: f where inj = id
instance {-# OVERLAPPING #-} (Functor f, Functor g) => f :<: (f :+: g) where inj = L
instance {-# OVERLAPPABLE #-} (Functor h, f :<: g) => f :<: (h :+: g) where inj = R . inj
class Functor f => Ev f where alg :: f Int -> Int
instance Ev V where alg (V n) = n
instance Ev A where alg (A a b) = a + b
instance Ev N where alg (N a) = negate a
instance (Ev f, Ev g) => Ev (f :+: g) where { alg (L x) = alg x; alg (R x) = alg x }
cata f (In t) = f (fmap (cata f) t)
ex :: Fix (V :+: A :+: N)
ex = In (inj (A (In (inj (V 3))) (In (inj (N (In (inj (V 1))))))))
deriving instance Show (f (Fix f)) => Show (Fix f)
deriving instance Show e => Show (V e)

class Plus a b c | a b -> c where plus :: a -> b -> c
instance Plus Z b b where plus _ b = b
instance Plus a b c => Plus (S a) b (S c) where plus (S a) b = S (plus a b)
class Nat n where nat :: Int
instance Nat Z where nat = 0
instance Nat n => Nat (S n) where nat = 1 + nat @n
natOf :: forall n. Nat n => n -> Int
natOf _ = nat @n
class Twice a where tw :: a -> Int
instance (Plus a a b, Nat b) => Twice (S a) where tw _ = nat @b

type Showy a = (Show a, Num a)
sy :: Showy a => a -> String
sy x = show (x + 1)
data Void
absurd :: Void -> a
absurd v = case v of {}
newtype Age = Age Int deriving stock (Eq, Ord) deriving newtype (Show, Num)
data Nest a = Done a | Deeper (Nest [a]) deriving (Show, Eq)
mk :: Int -> a -> Nest a
mk 0 x = Done x
mk n x = Deeper (mk (n - 1) [x])
loc :: Int -> String
loc n = go n 'x' where
  go :: Show a => Int -> a -> String
  go 0 x = show x
  go k x = go (k - 1) (Just x)
data Str a = Ord a => Str !a [a]
mx (Str a as) = maximum (a : as)
data Box = forall a. Typeable a => Box a
ints bs = [n | Box b <- bs, Just n <- [cast b :: Maybe Int]]
data Mon = forall m. (Monad m, Foldable m) => Mon (m Int)
runM (Mon m) = sum (do { x <- m; y <- m; return (x * y) })
data Nm = forall n. (Integral n, Show n) => Nm n
inc (Nm 0) = "zero"
inc (Nm n) = let twice y = y + y in show (twice n + fromIntegral (twice 2 :: Int))
