//! The files that a program sees. Every copy of a run shares them, so each is read only once.

use std::cell::{Cell, RefCell};
use std::io::{self, ErrorKind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::Limit;

pub trait Disk {
    /// The one path that all names of a file lead to, whether or not it exists.
    fn path(&self, name: &Path) -> PathBuf;

    /// The first `most` bytes.
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>>;

    /// The error that writing would give, as far as that is known without trying.
    fn check(&self, path: &Path) -> io::Result<()>;

    fn write(&self, path: &Path, bytes: &[u8], appends: bool) -> io::Result<()>;
}

#[derive(Clone)]
pub enum FileError {
    /// The parts of a Haskell `IOError`.
    Refused {
        location: &'static str,
        kind: &'static str,
        text: String,
    },
    Limit(Limit),
}

impl From<io::Error> for FileError {
    fn from(error: io::Error) -> Self {
        let text = error.to_string();
        let text = text.split(" (os error").next().unwrap_or_default();
        let (kind, text) = match error.kind() {
            ErrorKind::NotFound => ("does not exist", "No such file or directory"),
            ErrorKind::IsADirectory => ("inappropriate type", "is a directory"),
            ErrorKind::NotADirectory | ErrorKind::Unsupported => ("inappropriate type", text),
            ErrorKind::StorageFull | ErrorKind::QuotaExceeded => ("resource exhausted", text),
            ErrorKind::InvalidInput | ErrorKind::InvalidFilename => ("invalid argument", text),
            _ => ("permission denied", text),
        };
        FileError::Refused { location: "openFile", kind, text: text.into() }
    }
}

/// What was found out about each path, the first time that it was asked.
type Known<T> = RefCell<FxHashMap<Rc<Path>, T>>;

#[derive(Default)]
pub struct Files {
    /// Until there is one, no file exists.
    disk: RefCell<Option<Rc<dyn Disk>>>,
    /// Whether writing reaches the disk. That is only for a run that never goes back.
    pub writes_through: Cell<bool>,
    paths: Known<Rc<Path>>,
    contents: Known<Result<Rc<Vec<u8>>, FileError>>,
    checks: Known<Result<(), FileError>>,
}

fn once<T: Clone>(known: &Known<T>, path: &Path, find: impl FnOnce() -> T) -> T {
    known.borrow_mut().entry(path.into()).or_insert_with(find).clone()
}

impl Files {
    pub fn connect(&self, disk: Rc<dyn Disk>) {
        self.disk.replace(Some(disk));
    }

    pub fn has_read(&self) -> bool {
        !self.contents.borrow().is_empty()
    }

    pub fn path(&self, name: &str) -> Rc<Path> {
        let name = Path::new(name);
        once(&self.paths, name, || self.disk.borrow().as_ref().map_or(name.into(), |disk| disk.path(name).into()))
    }

    pub fn read(&self, path: &Path) -> Result<Rc<Vec<u8>>, FileError> {
        once(&self.contents, path, || {
            let disk = self.disk.borrow().clone().ok_or(io::Error::from(ErrorKind::NotFound))?;
            let bytes = Rc::new(disk.read(path, Limit::FILE_BYTES + 1)?);
            if bytes.len() > Limit::FILE_BYTES { Err(FileError::Limit(Limit::FileBytes)) } else { Ok(bytes) }
        })
    }

    /// A run that only looks ahead never writes. The disk gets the name as it was given, since a stream such as
    /// `/dev/stdout` may lead to a file that must not be replaced.
    pub fn write(&self, name: &str, bytes: &[u8], appends: bool, is_scout: bool) -> Result<(), FileError> {
        let Some(disk) = self.disk.borrow().clone() else { return Ok(()) };
        let name = Path::new(name);
        once(&self.checks, name, || Ok(disk.check(name)?))?;
        if self.writes_through.get() && !is_scout {
            disk.write(name, bytes, appends)?;
        }
        Ok(())
    }
}
