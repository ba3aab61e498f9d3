//! The host's files, as a program sees them.

use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::files::{self, folder_of};
use crate::engine::Disk;
use crate::host::Host;

pub struct HostDisk(pub Rc<dyn Host>);

impl HostDisk {
    fn is_folder(&self, path: &Path) -> bool {
        self.0.is_file(path) == Some(false) && self.0.is_file(&path.join(".")).is_some()
    }
}

impl Disk for HostDisk {
    fn path(&self, name: &Path) -> PathBuf {
        let in_folder = || Some(self.0.canonical(folder_of(name)).ok()?.join(name.file_name()?));
        let existing = self.0.is_file(name).and_then(|_| self.0.canonical(name).ok());
        existing.or_else(in_folder).map_or(name.into(), |path| path.strip_prefix(".").unwrap_or(&path).into())
    }

    /// A device or a pipe may never answer, and a run that looks ahead could not be stopped.
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        match self.0.is_file(path) {
            _ if self.is_folder(path) => Err(ErrorKind::IsADirectory.into()),
            Some(false) => Err(io::Error::new(ErrorKind::Unsupported, "not a regular file")),
            _ => self.0.read(path, most),
        }
    }

    fn check(&self, path: &Path) -> io::Result<()> {
        match path.parent() {
            _ if self.is_folder(path) => Err(ErrorKind::IsADirectory.into()),
            Some(folder) if folder.as_os_str().is_empty() || self.is_folder(folder) => Ok(()),
            _ => Err(ErrorKind::NotFound.into()),
        }
    }

    fn write(&self, path: &Path, bytes: &[u8], appends: bool) -> io::Result<()> {
        if appends { self.0.append(path, bytes) } else { files::write(&*self.0, path, bytes) }
    }
}
