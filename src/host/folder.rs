//! Files in memory. They all lie in one folder.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use super::Filling;

#[derive(Default)]
pub struct Folder(pub RefCell<BTreeMap<PathBuf, String>>);

/// The folder itself has the empty path.
fn plain(path: &Path) -> &Path {
    path.strip_prefix(".").unwrap_or(path)
}

impl Folder {
    pub fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        Ok(self.0.borrow().get(plain(path)).ok_or(io::ErrorKind::NotFound)?.bytes().take(most).collect())
    }

    pub fn write(&self, path: &Path, fill: Filling) -> io::Result<()> {
        plain(path).parent().filter(|folder| folder.as_os_str().is_empty()).ok_or(io::ErrorKind::NotFound)?;
        let mut bytes = Vec::new();
        if fill(&mut bytes)? {
            self.0.borrow_mut().insert(plain(path).into(), String::from_utf8_lossy(&bytes).into());
        }
        Ok(())
    }

    pub fn is_file(&self, path: &Path) -> Option<bool> {
        let is_folder = plain(path).as_os_str().is_empty();
        (is_folder || self.0.borrow().contains_key(plain(path))).then_some(!is_folder)
    }

    pub fn names(&self) -> Vec<String> {
        self.0.borrow().keys().map(|path| path.display().to_string()).collect()
    }

    pub fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        Ok(self.is_file(path).map(|_| Path::new(".").join(plain(path))).ok_or(io::ErrorKind::NotFound)?)
    }
}
