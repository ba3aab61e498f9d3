//! The file in which entries outlast a session.

use std::path::{Path, PathBuf};
use std::{fs, io};

use etcetera::BaseStrategy;
use etcetera::base_strategy::Xdg;
use rustyline::error::ReadlineError;
use rustyline::history::{DefaultHistory, History};

use super::line_editor::into_io;
use crate::commands::files;
use crate::host::Host;

/// `CCFL_HISTORY` names the file. It turns the history off if it is empty, or a device like `/dev/null`.
pub fn path() -> Option<PathBuf> {
    let usual = || Some(Xdg::new().ok()?.state_dir()?.join("ccfl/history"));
    let is_device = |path: &Path| fs::metadata(path).is_ok_and(|found| !found.is_file() && !found.is_dir());
    let path = std::env::var_os("CCFL_HISTORY").map(PathBuf::from).or_else(usual)?;
    (!path.as_os_str().is_empty() && !is_device(&path)).then_some(path)
}

/// A first session has no file yet, and any other fault shows when the first entry is saved.
pub fn load(host: &dyn Host, history: &mut DefaultHistory, path: &Path) {
    mend(host, path).ok();
    history.load(path).ok();
}

pub fn append(host: &dyn Host, history: &mut DefaultHistory, path: &Path) -> io::Result<()> {
    fs::create_dir_all(files::folder_of(path))?;
    match history.append(path) {
        Err(ReadlineError::Io(error)) if error.kind() == io::ErrorKind::InvalidData => {
            mend(host, path)?;
            history.append(path).map_err(into_io)
        }
        appended => appended.map_err(into_io),
    }
}

/// Replaces bytes that are not UTF-8, at which the line editor would refuse the whole file.
fn mend(host: &dyn Host, path: &Path) -> io::Result<()> {
    match String::from_utf8(fs::read(path)?) {
        Ok(_) => Ok(()),
        Err(damaged) => files::write(host, path, String::from_utf8_lossy(damaged.as_bytes()).as_bytes()),
    }
}
