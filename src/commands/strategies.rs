//! A strategy by its name or by its file.

use std::cell::RefCell;
use std::path::Path;

use super::files;
use super::options::strategy_named;
use super::workspace::is_lmntal;
use crate::controlled;
use crate::engine::{Control, StrategyFile};
use crate::host::Host;
use crate::source::Diagnostic;

// Settings are copied freely, so a file stays until the process ends. The same text is kept only once.
thread_local!(static READ: RefCell<Vec<&'static StrategyFile>> = const { RefCell::new(Vec::new()) });

/// The strategy that the user calls `name`. If that is a file, it lies at `path`.
pub fn control_named(host: &dyn Host, name: &str, path: &Path) -> Result<Control, Vec<Diagnostic>> {
    if !is_lmntal(name) {
        return strategy_named(name).map(Control::from).map_err(|message| vec![Diagnostic::error(message)]);
    }
    let source = files::read(host, path, name).map_err(|error| vec![error])?;
    let is_same = |known: &&StrategyFile| {
        (&known.source.name, &known.source.path, &known.source.text) == (&source.name, &source.path, &source.text)
    };
    let file = match READ.with_borrow(|read| read.iter().copied().find(is_same)) {
        Some(known) => known,
        None => {
            let file: &'static StrategyFile = Box::leak(Box::new(controlled::check(source)?));
            READ.with_borrow_mut(|read| read.push(file));
            file
        }
    };
    Ok(Control { strategy: file.encoding.strategy, file: Some(file) })
}
