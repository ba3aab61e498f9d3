//! Reading sources, and writing files whole or not at all.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::status::{CommandResult, Problem, Status};
use crate::host::Host;
use crate::source::{Diagnostic, MOST_BYTES, Source, decode, nearest};

/// Reads the file at `path`, which messages call `name`.
pub fn read(host: &dyn Host, path: &Path, name: &str) -> Result<Rc<Source>, Diagnostic> {
    match host.read(path, MOST_BYTES + 1) {
        Ok(bytes) => decode(name, &bytes).inspect(|source| _ = source.path.set(path.into())),
        Err(error) => {
            let error = Diagnostic::error(format!("cannot read `{name}`: {}", reason(&error)));
            Err(error.suggesting(similar_file(host, path)))
        }
    }
}

/// Reads the file of this name that lies beside a source, if there is one.
pub fn read_beside(host: &dyn Host, source: &Source, file: &str) -> Result<Option<Rc<Source>>, Diagnostic> {
    let path = source.path.get().map(|path| path.with_file_name(file)).filter(|path| host.is_file(path) == Some(true));
    path.map(|path| read(host, &path, &Path::new(&source.name).with_file_name(file).display().to_string())).transpose()
}

fn similar_file(host: &dyn Host, path: &Path) -> Option<String> {
    let typed = path.file_name()?.to_str().filter(|_| host.is_file(path).is_none())?;
    let mut names = host.names_in(folder_of(path));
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
pub fn in_home(host: &dyn Host, name: &str) -> Option<PathBuf> {
    name.strip_prefix("~/").zip(host.home()).map(|(rest, home)| home.join(rest))
}

pub fn is_same(host: &dyn Host, one: &Path, other: &Path) -> bool {
    matches!((host.canonical(one), host.canonical(other)), (Ok(one), Ok(other)) if one == other)
}

/// Refuses to write over a program that is being run.
pub fn spare<'a>(host: &dyn Host, path: &Path, programs: impl IntoIterator<Item = &'a Path>) -> Result<(), Diagnostic> {
    if programs.into_iter().any(|program| is_same(host, program, path)) {
        return Err(cannot_write(path, &io::Error::other("it is a loaded program")).hint("choose another name"));
    }
    Ok(())
}

/// The way from one folder to another, empty if they are the same.
pub fn relative(host: &dyn Host, from: &Path, to: &Path) -> io::Result<PathBuf> {
    let (from, to) = (host.canonical(from)?, host.canonical(to)?);
    let shared = from.components().zip(to.components()).take_while(|(one, other)| one == other).count();
    let up = from.components().skip(shared).map(|_| std::path::Component::ParentDir);
    Ok(up.chain(to.components().skip(shared)).collect())
}

pub fn write(host: &dyn Host, path: &Path, bytes: &[u8]) -> io::Result<()> {
    host.write(path, Box::new(|out| out.write_all(bytes).map(|()| true)))
}

/// Lets a command write the file that the user calls `name`. That is left as it was if the work fails or is interrupted.
pub fn write_output(
    host: &dyn Host,
    path: &Path,
    name: &str,
    work: impl FnOnce(&mut dyn Write) -> CommandResult,
) -> CommandResult {
    let mut outcome = Ok(Status::Done);
    let fill = |out: &mut dyn Write| {
        outcome = work(out);
        Ok(matches!(outcome, Ok(status) if status != Status::Interrupted))
    };
    let written = host.write(path, Box::new(fill));
    written.map_err(Problem::from).and(outcome).map_err(|problem| match problem {
        Problem::Output(error) => cannot_write(name.as_ref(), &error).into(),
        refused => refused,
    })
}
