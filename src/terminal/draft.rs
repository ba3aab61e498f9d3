//! Writes a file whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::signals::Cleanup;
use crate::commands::files::folder_of;
use crate::host::Filling;

/// Fills a draft beside the file, which takes its place once it is complete. A device or a pipe is written directly.
pub fn write(path: &Path, fill: Filling) -> io::Result<()> {
    let fill = |file: &File| {
        let mut out = BufWriter::new(file);
        io::Result::Ok(fill(&mut out)? && out.flush().map(|()| true)?)
    };
    let existing = fs::metadata(path).ok();
    // A link stays a link, and its target is replaced or made.
    let target = follow_links(path)?;
    if is_stream(&target) || existing.as_ref().is_some_and(|existing| !existing.is_file()) {
        return fill(&File::options().append(true).open(path)?).map(drop);
    }
    if existing.as_ref().is_some_and(|existing| existing.permissions().readonly()) {
        return Err(io::Error::other("it is read-only"));
    }
    let draft = tempfile::Builder::new().prefix(".ccfl").make_in(folder_of(&target), |path| {
        let doomed = path.to_path_buf();
        let cleanup = Cleanup::new(move || drop(fs::remove_file(&doomed)));
        Ok((File::create_new(path)?, cleanup))
    })?;
    let (file, _) = draft.as_file();
    existing.iter().try_for_each(|existing| file.set_permissions(existing.permissions()))?;
    if fill(file)? {
        file.sync_all()?;
        draft.persist(target).map_err(|failure| failure.error)?;
    }
    Ok(())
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
