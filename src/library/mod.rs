//! CCFL's prelude and the Haskell library, as source.

pub mod deriving;
pub mod haskell;
mod pragmas;
#[cfg(test)]
mod tests;

pub use pragmas::Pragma;

pub const PRELUDE: &str = include_str!("prelude.ccfl");

/// The text of a Haskell module that users can import.
pub fn module(name: &str) -> Option<&'static str> {
    haskell::MODULES.iter().find(|module| module.0 == name).map(|module| module.1)
}

/// The modules whose list of exports has this name.
pub fn exporters(name: &str) -> impl Iterator<Item = &'static str> {
    let lists = move |text: &str| {
        let list =
            text.split_once("\nmodule ").map_or(text, |(_, rest)| rest).split(" where").next().unwrap_or_default();
        list.split(|character: char| character.is_whitespace() || "(),".contains(character))
            .skip(1)
            .any(|word| word == name)
    };
    haskell::MODULES.iter().filter(move |module| lists(module.1)).map(|module| module.0)
}

/// Whether a name of the library is kept from users. Its type may be a lie, or it would capture a free variable.
pub fn is_private(name: &str) -> bool {
    name.strip_prefix("prim").or(name.strip_prefix("Prim")).is_some_and(|rest| rest.starts_with(char::is_uppercase))
}
