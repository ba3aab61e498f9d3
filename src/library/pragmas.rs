//! What is special about a definition of the library. That is written on the lines right above it, as `{-# OPEN #-}`.
//! Above a class, a pragma lists the methods that it is for. Above a data type, it is for the fields too.

use crate::source::Span;

macro_rules! pragmas {
    ($($(#[$doc:meta])* $variant:ident $word:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Pragma {
            $($(#[$doc])* $variant,)*
        }

        const WORDS: &[&str] = &[$($word),*];
    };
}

pragmas! {
    /// It only applies its first argument to its second.
    Apply "APPLY",
    /// A `do` stands for calls of this method.
    Bind "BIND",
    /// If the work in the argument at this position fails, that argument becomes an action that fails.
    Catch "CATCH",
    /// The range `[a, b ..]` of the codes of characters, which ends.
    Codes "CODES",
    /// Between the machine's own kinds of number it is a built-in rule.
    Conversion "CONVERSION",
    /// A stage of an effect. It reads as the function named, or as itself. Only an equation with a comment at its end
    /// is a line of a derivation, and that comment is its reason.
    Effect "EFFECT",
    /// On a data type: its values read as the `fromList` of the module named.
    FromList "FROM_LIST",
    /// On an `EFFECT`: it reads as its second argument applied to the rest, and the work in its first is out of view.
    Hides "HIDES",
    /// On a helper: an equation that says in public names what a call of it is.
    Law "LAW",
    /// On a data type: its constructor reads as the function named.
    MadeBy "MADE_BY",
    /// On an equation: the variables that its guards compare are numbers or characters.
    Numbers "NUMBERS",
    /// Names a function with the equations that this one has on lists.
    OnLists "ON_LISTS",
    /// A derivation shows its equations.
    Open "OPEN",
    /// It performs the action that it takes.
    Perform "PERFORM",
    /// It is the `>>=` whose left side is being performed.
    Proceed "PROCEED",
    /// A call is written as a range without end.
    Range "RANGE",
    /// A call is written as a range that ends in the last argument.
    RangeTo "RANGE_TO",
    /// Its result has no end, so a derivation shows its equations even if what they call has helpers.
    Stream "STREAM",
    /// A derivation shows its equations if the query names it, or if a call cannot be closed.
    Textbook "TEXTBOOK",
    /// On a data type with private constructors: the function named stands for its field, also in a user's pattern.
    View "VIEW",
}

impl Pragma {
    /// What follows its word, if it stands above this declaration.
    pub fn above(self, declaration: &Span) -> Option<Span> {
        let source = &declaration.source;
        let mut start = source.text[..declaration.bytes().start].rfind('\n')?;
        loop {
            let end = start;
            start = source.text[..end].rfind('\n')?;
            let inside = source.text[start..end].trim_start().strip_prefix("{-# ")?.strip_suffix(" #-}")?;
            let (word, rest) = inside.split_once(' ').unwrap_or((inside, ""));
            if word == WORDS[self as usize] {
                let end = end - " #-}".len();
                return Some(Span::new(source, end - rest.len()..end));
            }
        }
    }
}
