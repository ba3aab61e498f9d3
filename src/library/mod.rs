//! CCFL's prelude and the Haskell library, as source.

pub mod deriving;
pub mod haskell;
mod known;
mod pragmas;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::sync::LazyLock;

use rustc_hash::FxHashMap;

pub use known::{KNOWN_TYPES, Known, KnownClass};
pub use pragmas::Pragma;

pub const PRELUDE: &str = include_str!("prelude.ccfl");

/// The text of a Haskell module that users can import. Several may share a file. A strict monad is the lazy one with
/// strict patterns.
pub fn module(name: &str) -> Option<Cow<'static, str>> {
    let text = haskell::MODULES.iter().find(|module| module.0 == name)?.1;
    let header = text.lines().find_map(|line| line.strip_prefix("module ")?.split(' ').next())?;
    if header == name {
        return Some(text.into());
    }
    let text = text.replacen(header, name, 1);
    let strict = || text.replace(".Lazy", ".Strict").replace("~(", "(").replace("let (", "let !(");
    Some(if name.ends_with(".Strict") { strict() } else { text }.into())
}

/// The others can be imported too, but only the library has a use for them.
pub fn is_for_users(module: &str) -> bool {
    !module.contains(".Internal.") && !module.ends_with(".Internal") && module != "Data.Map.Positions"
}

/// The words of a module's list of exports.
fn exported(text: &str) -> impl Iterator<Item = &str> {
    let list = text.split_once("\nmodule ").map_or(text, |(_, rest)| rest).split(" where").next();
    list.unwrap_or_default().split(|character: char| character.is_whitespace() || "(),".contains(character)).skip(1)
}

/// The modules for users whose list of exports has this name.
pub fn exporters(name: &str) -> impl Iterator<Item = &'static str> + use<> {
    static EXPORTERS: LazyLock<FxHashMap<&str, Vec<&str>>> = LazyLock::new(|| {
        let mut exporters = FxHashMap::<_, Vec<_>>::default();
        for &(module, text) in haskell::MODULES.iter().filter(|module| is_for_users(module.0)) {
            // A module may pass on those below it whole, as `Test.QuickCheck` does.
            let is_below = |name: &str| name.strip_prefix(module).is_some_and(|rest| rest.starts_with('.'));
            let below = exported(text).filter(|word| is_below(word));
            let parts = below.filter_map(|name| haskell::MODULES.iter().find(|part| part.0 == name));
            let words = exported(text).chain(parts.flat_map(|part| exported(part.1)));
            words.for_each(|word| exporters.entry(word).or_default().push(module));
        }
        exporters.values_mut().for_each(Vec::dedup);
        exporters
    });
    EXPORTERS.get(name).into_iter().flatten().copied()
}

/// Whether a name of the library is kept from users. Its type may be a lie, or it would capture a free variable.
pub fn is_private(name: &str) -> bool {
    name.strip_prefix("prim").or(name.strip_prefix("Prim")).is_some_and(|rest| rest.starts_with(char::is_uppercase))
}

/// What a private name reads as: `PrimPutStr` as `putStr`.
pub fn public_spelling(name: &str) -> Option<String> {
    let rest = name.get("prim".len()..).filter(|_| is_private(name))?;
    Some(if rest == "Bind" { ">>=".into() } else { rest[..1].to_lowercase() + &rest[1..] })
}
