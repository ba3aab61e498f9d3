//! What makes a text a strategy file.

use std::rc::Rc;

use crate::engine::{Encoding, StrategyFile};
use crate::lmntal;
use crate::source::{Diagnostic, Source, Span, listed, nearest, quoted};

/// Finds the encoding that the first line names, and checks the rules by themselves.
pub fn check(source: Rc<Source>) -> Result<StrategyFile, Vec<Diagnostic>> {
    let line = source.text.lines().next().unwrap_or_default();
    let first = Span::new(&source, 0..line.len());
    let named = line.trim().strip_prefix('%').and_then(|rest| rest.trim_start().strip_prefix(Encoding::HEADING));
    let Some(name) = named.map(str::trim) else {
        let error = Diagnostic::error("this strategy file names no encoding")
            .at(&first, format!("the first line must be like `% {} value`", Encoding::HEADING));
        return Err(vec![error.hint("`ccfl compile --control --strategy value` prints a file to start from")]);
    };
    let Some(encoding) = Encoding::all().find(|encoding| encoding.name() == name) else {
        let names: Vec<String> = Encoding::all().map(Encoding::name).collect();
        let error = Diagnostic::error(format!("there is no encoding {}", quoted(name)))
            .at(&first, format!("it can be {}", listed(names.iter().map(|name| quoted(name)), "or")));
        return Err(vec![error.suggesting(nearest(name, names.iter().map(String::as_str)))]);
    };
    lmntal::load(std::slice::from_ref(&source), &|_, _| Ok(None))?;
    // More rules follow the file, so its last one needs its full stop. No unfinished rule can take in a named one.
    let followed = Source::new(source.name.as_str(), format!("{}\nend@@ end :- .", source.text));
    if lmntal::load(&[followed], &|_, _| Ok(None)).is_err() {
        let end = source.text.trim_end().len();
        return Err(vec![
            Diagnostic::error("the last rule has no full stop").at(&Span::new(&source, end..end), "add `.`"),
        ]);
    }
    Ok(StrategyFile { source, encoding })
}
