//! Reading sources, and writing files whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Read, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use tempfile::NamedTempFile;

use super::signals::Cleanup;
use super::status::{CommandResult, Problem, Status};
use crate::source::{Diagnostic, MOST_BYTES, Source, decode, nearest};

/// Reads the file at `path`, which messages call `name`.
pub fn read(path: &Path, name: &str) -> Result<Rc<Source>, Diagnostic> {
    let mut bytes = Vec::new();
    match File::open(path).and_then(|file| file.take(MOST_BYTES as u64 + 1).read_to_end(&mut bytes)) {
        Ok(_) => decode(name, &bytes).inspect(|source| _ = source.path.set(path.into())),
        Err(error) => {
            let error = Diagnostic::error(format!("cannot read `{name}`: {}", reason(&error)));
            Err(error.suggesting(similar_file(path)))
        }
    }
}

/// Reads the file of this name that lies beside a source, if there is one.
pub fn read_beside(source: &Source, file: &str) -> Result<Option<Rc<Source>>, Diagnostic> {
    let path = source.path.get().map(|path| path.with_file_name(file)).filter(|path| path.is_file());
    path.map(|path| read(&path, &Path::new(&source.name).with_file_name(file).display().to_string())).transpose()
}

fn similar_file(path: &Path) -> Option<String> {
    let typed = path.file_name()?.to_str().filter(|_| !path.exists())?;
    let entries = fs::read_dir(folder_of(path)).ok()?.flatten().take(10_000);
    let mut names: Vec<String> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    names.retain(|name| [".ccfl", ".hs", ".lhs", ".lmn", ".session"].iter().any(|extension| name.ends_with(extension)));
    names.sort();
    let completed = names.iter().find(|name| name.rsplit_once('.').is_some_and(|(stem, _)| stem == typed));
    completed.map(String::as_str).or_else(|| nearest(typed, names.iter().map(String::as_str))).map(String::from)
}

pub fn reason(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or directory".into(),
        io::ErrorKind::IsADirectory => "it is a directory".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

pub fn cannot_write(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(format!("cannot write `{}`: {}", path.display(), reason(error)))
}

pub fn folder_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The file that a name starting with `~/` means.
pub fn in_home(name: &str) -> Option<PathBuf> {
    name.strip_prefix("~/").zip(std::env::home_dir()).map(|(rest, home)| home.join(rest))
}

pub fn is_same(one: &Path, other: &Path) -> bool {
    matches!((one.canonicalize(), other.canonicalize()), (Ok(one), Ok(other)) if one == other)
}

/// Refuses to write over a program that is being run.
pub fn spare<'a>(path: &Path, programs: impl IntoIterator<Item = &'a Path>) -> Result<(), Diagnostic> {
    if programs.into_iter().any(|program| is_same(program, path)) {
        return Err(cannot_write(path, &io::Error::other("it is a loaded program")).hint("choose another name"));
    }
    Ok(())
}

/// The way from one folder to another, empty if they are the same.
pub fn relative(from: &Path, to: &Path) -> io::Result<PathBuf> {
    let (from, to) = (from.canonicalize()?, to.canonicalize()?);
    let shared = from.components().zip(to.components()).take_while(|(one, other)| one == other).count();
    let up = from.components().skip(shared).map(|_| std::path::Component::ParentDir);
    Ok(up.chain(to.components().skip(shared)).collect())
}

pub fn write(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut draft = Draft::new(path)?;
    draft.write_all(bytes)?;
    draft.keep()
}

/// A file that takes its place only once it is complete.
pub struct Draft {
    file: BufWriter<File>,
    /// The file and the place that it takes. A device or a pipe is written directly.
    pending: Option<(NamedTempFile<(File, Cleanup)>, PathBuf)>,
}

impl Draft {
    pub fn new(path: &Path) -> io::Result<Self> {
        let existing = fs::metadata(path).ok();
        // A link stays a link, and its target is replaced or made.
        let target = follow_links(path)?;
        if is_stream(&target) || existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return Ok(Self { file: BufWriter::new(File::options().append(true).open(path)?), pending: None });
        }
        if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
            return Err(io::Error::other("it is read-only"));
        }
        let temporary = tempfile::Builder::new().prefix(".ccfl").make_in(folder_of(&target), |path| {
            let doomed = path.to_path_buf();
            let cleanup = Cleanup::new(move || drop(fs::remove_file(&doomed)));
            Ok((File::create_new(path)?, cleanup))
        })?;
        let file = temporary.as_file().0.try_clone()?;
        existing.iter().try_for_each(|existing| file.set_permissions(existing.permissions()))?;
        Ok(Self { file: BufWriter::new(file), pending: Some((temporary, target)) })
    }

    pub fn keep(mut self) -> io::Result<()> {
        self.file.flush()?;
        let Some((temporary, target)) = self.pending else { return Ok(()) };
        self.file.get_ref().sync_all()?;
        temporary.persist(target).map(drop).map_err(|failure| failure.error)
    }
}

/// Whether the path names an open stream, which the shell may have pointed at a file.
fn is_stream(path: &Path) -> bool {
    ["/dev/stdout", "/dev/stderr", "/dev/fd", "/proc/self/fd"].iter().any(|stream| path.starts_with(stream))
}

/// Where a chain of links ends, whether or not a file is there.
fn follow_links(path: &Path) -> io::Result<PathBuf> {
    const MOST_LINKS: usize = 40;
    let mut path = path.to_path_buf();
    for _ in 0..=MOST_LINKS {
        match fs::read_link(&path) {
            Ok(target) if !is_stream(&path) => path = folder_of(&path).join(target),
            _ => return Ok(path),
        }
    }
    Err(io::Error::other("its links go round in a circle"))
}

impl Write for Draft {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.file.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.file.flush()
    }
}

/// The file that a command writes, under the user's name for it.
pub struct OutputFile<'a> {
    pub name: &'a str,
    /// `None` if the work is to be done without writing a file, as in `replay --check`.
    pub path: Option<&'a Path>,
}

impl OutputFile<'_> {
    /// The file is left as it was if the work fails or is interrupted.
    pub fn write(&self, work: impl FnOnce(&mut dyn Write) -> CommandResult) -> CommandResult {
        let Some(path) = self.path else { return work(&mut io::sink()) };
        let written = Draft::new(path).map_err(Problem::from).and_then(|mut draft| {
            let status = work(&mut draft)?;
            if status != Status::Interrupted {
                draft.keep()?;
            }
            Ok(status)
        });
        written.map_err(|problem| match problem {
            Problem::Output(error) => cannot_write(self.name.as_ref(), &error).into(),
            refused => refused,
        })
    }
}
