//! The text of the Haskell library.

/// Pairs each name with the text of a file under `haskell/`.
macro_rules! sources {
    ($($name:literal $(in $file:literal)?,)*) => { &[$(sources!(@one $name $($file)?)),*] };
    (@one $file:literal) => { sources!(@one $file $file) };
    (@one $name:literal $file:literal) => { ($name, include_str!(concat!("haskell/", $file))) };
}

/// The files of the hidden module `Base`, in the order in which they load.
pub const BASE: &[(&str, &str)] = sources![
    "Base/Types.hs",
    "Base/Functions.hs",
    "Base/Order.hs",
    "Base/Enum.hs",
    "Base/Numbers.hs",
    "Base/Floats.hs",
    "Base/Ratio.hs",
    "Base/Word.hs",
    "Base/Lists.hs",
    "Base/Monoids.hs",
    "Base/Monads.hs",
    "Base/Folds.hs",
    "Base/Characters.hs",
    "Base/Show.hs",
    "Base/Tokens.hs",
    "Base/Read.hs",
    "Base/IO.hs",
    "Base/Errors.hs",
];

/// The modules that a program can import.
pub const MODULES: &[(&str, &str)] = sources![
    "Control.Applicative" in "Control/Applicative.hs",
    "Control.Arrow" in "Control/Arrow.hs",
    "Control.Category" in "Control/Category.hs",
    "Control.Monad" in "Control/Monad.hs",
    "Control.Monad.Fail" in "Control/Monad/Fail.hs",
    "Control.Monad.ST" in "Control/Monad/ST.hs",
    "Data.Array" in "Data/Array.hs",
    "Data.Bifunctor" in "Data/Bifunctor.hs",
    "Data.Bool" in "Data/Bool.hs",
    "Data.Char" in "Data/Char.hs",
    "Data.Either" in "Data/Either.hs",
    "Data.Foldable" in "Data/Foldable.hs",
    "Data.Function" in "Data/Function.hs",
    "Data.Functor" in "Data/Functor.hs",
    "Data.Functor.Const" in "Data/Functor/Const.hs",
    "Data.Functor.Identity" in "Data/Functor/Identity.hs",
    "Data.IORef" in "Data/IORef.hs",
    "Data.Ix" in "Data/Ix.hs",
    "Data.List" in "Data/List.hs",
    "Data.List.NonEmpty" in "Data/List/NonEmpty.hs",
    "Data.Map" in "Data/Map.hs",
    "Data.Map.Internal" in "Data/Map/Internal.hs",
    "Data.Map.Lazy" in "Data/Map/Lazy.hs",
    "Data.Map.Positions" in "Data/Map/Positions.hs",
    "Data.Map.Strict" in "Data/Map/Strict.hs",
    "Data.Maybe" in "Data/Maybe.hs",
    "Data.Monoid" in "Data/Monoid.hs",
    "Data.Ord" in "Data/Ord.hs",
    "Data.Ratio" in "Data/Ratio.hs",
    "Data.STRef" in "Data/STRef.hs",
    "Data.Semigroup" in "Data/Semigroup.hs",
    "Data.Set" in "Data/Set.hs",
    "Data.Traversable" in "Data/Traversable.hs",
    "Data.Tuple" in "Data/Tuple.hs",
    "Debug.Trace" in "Debug/Trace.hs",
    "Numeric" in "Numeric.hs",
    "Prelude" in "Prelude.hs",
    "System.Environment" in "System/Environment.hs",
    "System.Exit" in "System/Exit.hs",
    "System.IO" in "System/IO.hs",
    "System.IO.Error" in "System/IO/Error.hs",
    "System.IO.Unsafe" in "System/IO/Unsafe.hs",
    "Text.Read" in "Text/Read.hs",
    "Text.Show" in "Text/Show.hs",
];
