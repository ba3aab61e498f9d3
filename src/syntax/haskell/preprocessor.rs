//! The C preprocessor is not run. This finds the text that depends on it, so that it can be set aside.

use std::ops::Range;

use crate::syntax::tokens::Token;

#[derive(Default)]
pub struct Directives {
    /// From each outermost `#if` to its `#endif`.
    conditional: Vec<Range<usize>>,
    macros: rustc_hash::FxHashSet<String>,
}

impl Directives {
    /// Also gives the text with spaces in their place.
    pub fn of(text: &str) -> (Directives, String) {
        let (mut found, mut code) = (Directives::default(), String::new());
        let (mut depth, mut goes_on) = (0usize, false);
        for line in text.split_inclusive('\n') {
            let directive = line.strip_prefix('#').filter(|rest| !rest.starts_with('-'));
            if directive.is_none() && !goes_on {
                code += line;
                continue;
            }
            let is_gap = |character: char| !character.is_alphanumeric() && character != '_';
            let mut words = directive.unwrap_or_default().split(is_gap).filter(|word| !word.is_empty());
            match words.next() {
                Some("if" | "ifdef" | "ifndef") => {
                    found.conditional.extend((depth == 0).then_some(code.len()..text.len()));
                    depth += 1;
                }
                Some("endif") if depth > 0 => {
                    depth -= 1;
                    if let (0, Some(outermost)) = (depth, found.conditional.last_mut()) {
                        outermost.end = code.len();
                    }
                }
                Some("define") => found.macros.extend(words.next().map(String::from)),
                _ => {}
            }
            goes_on = line.trim_end().ends_with('\\');
            code.extend(line.bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }));
        }
        (found, code)
    }

    /// The first of these tokens that the preprocessor may change.
    pub fn first_touched<'t>(&self, phrase: &'t [Token<'t>]) -> Option<&'t Token<'t>> {
        phrase.iter().find(|token| {
            let at = self.conditional.partition_point(|range| range.end <= token.start as usize);
            self.conditional.get(at).is_some_and(|range| range.start <= token.start as usize)
                || self.macros.contains(&*token.text)
        })
    }
}
