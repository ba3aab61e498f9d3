//! `--grow n=100,200,400`: a variable of the query, and its values.

use std::str::FromStr;

use crate::engine::Language;
use crate::source::{Diagnostic, Source, quoted};
use crate::syntax::Tokens;

const MOST_SIZES: usize = 100;

#[derive(Clone)]
pub struct Sizes {
    pub variable: String,
    /// At least two, rising.
    pub values: Vec<u64>,
}

impl FromStr for Sizes {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        let is_name = |name: &str| {
            name.starts_with(char::is_lowercase)
                && name.chars().all(|next| next.is_alphanumeric() || "_'".contains(next))
        };
        let Some((variable, values)) = text.split_once('=').filter(|(variable, _)| is_name(variable.trim())) else {
            return Err("`--grow` takes a variable and its sizes, as in `n=100,200,400`".into());
        };
        let size = |text: &str| {
            let size = text.trim().replace('_', "").parse().ok().filter(|&size| size > 0);
            size.ok_or_else(|| format!("the size {} is not a whole number above 0", quoted(text)))
        };
        let (variable, mut values) = (variable.trim(), values.split(',').map(size).collect::<Result<Vec<u64>, _>>()?);
        values.sort_unstable();
        values.dedup();
        match values[..] {
            [only] => {
                Err(format!("growth needs two sizes or more, as in `{variable}={only},{}`", u128::from(only) * 2))
            }
            _ if values.len() > MOST_SIZES => Err(format!("`--grow` takes at most {MOST_SIZES} sizes")),
            _ => Ok(Self { variable: variable.into(), values }),
        }
    }
}

impl Sizes {
    /// The query at the first size, unless it lacks the variable.
    pub fn first_query(&self, query: &str, language: Language) -> Result<String, Diagnostic> {
        let (variable, source) = (&self.variable, Source::new("", query));
        if query.trim().is_empty() {
            return Err(Diagnostic::error(format!("`--grow` needs a query that mentions {}", quoted(variable))));
        }
        // If it cannot be cut into tokens, checking it says why.
        let tokens = Tokens::new(&source, language).rest();
        if tokens.is_ok_and(|tokens| !tokens.iter().any(|token| token.is(variable) && !token.is_keyword())) {
            let error =
                Diagnostic::error(format!("the query does not mention {}, which `--grow` sets", quoted(variable)));
            return Err(error.hint(format!("write it where the size goes, as in `sum [1..{variable}]`")));
        }
        Ok(self.query(query, self.values[0]))
    }

    /// The lines of the query stay aligned.
    pub fn query(&self, query: &str, size: u64) -> String {
        let binding = format!("let {} = {size} in ", self.variable);
        let indented = query.replace('\n', &format!("\n{}", " ".repeat(binding.chars().count())));
        binding + &indented
    }
}
