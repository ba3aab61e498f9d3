//! The host of a page: files in memory, and no way to wait.
//!
//! A program that wants a line which the request does not hold is stopped. The page asks the user, and sends the same
//! request with one more line. The seed is the same, so the run is too.

use std::cell::{Cell, RefCell};
use std::collections::VecDeque;
use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use serde_json::Value;

use super::items;
use crate::engine::Reading;
use crate::host::{Filling, Folder, Host, Stream};

/// The most bytes of an answer beside the run.
const MOST_KEPT: usize = 20_000;
/// A run may ask this often whether to stop before it can be late, so a short one is answered on the slowest device.
const SURE_POLLS: u32 = 16;

/// What the playground needs of the browser.
pub trait Surroundings {
    /// The milliseconds since some fixed moment.
    fn now(&self) -> f64;

    /// Passes on a text at once. Its kind is `answer`, `message`, `typed` or `progress`.
    fn show(&self, kind: &str, text: &str);
}

pub struct PageHost {
    surroundings: Box<dyn Surroundings>,
    pub files: Folder,
    request: RefCell<Request>,
    /// Whether the request lacked a line.
    pub asks: Cell<bool>,
}

/// What holds for one request.
#[derive(Default)]
struct Request {
    seed: u64,
    columns: Option<usize>,
    input: VecDeque<Reading>,
    deadline: Option<Duration>,
    polls: u32,
    /// The length of `kept` when the run was told that it is late.
    late_at: Option<usize>,
    /// What is written, unless it is passed on.
    kept: Option<String>,
    /// The files that were read.
    reads: Vec<String>,
}

/// A line without its break, or `null` for the end of the input.
pub fn reading(line: &Value) -> Reading {
    line.as_str().map_or(Reading::End, |line| Reading::Line(format!("{line}\n").into()))
}

impl PageHost {
    pub fn new(surroundings: Box<dyn Surroundings>) -> Self {
        Self { surroundings, files: Folder::default(), request: RefCell::default(), asks: Cell::new(false) }
    }

    pub fn begin(&self, request: &Value) {
        let about = request.get("run").unwrap_or(request);
        self.asks.set(false);
        self.request.replace(Request {
            seed: about["seed"].as_u64().unwrap_or(0),
            columns: request["columns"].as_u64().map(|columns| columns.min(500) as usize),
            input: items(&about["input"]).iter().map(reading).collect(),
            deadline: request["patience"].as_u64().map(|time| self.now() + Duration::from_millis(time)),
            kept: (request["do"] != "enter").then(String::new),
            ..Request::default()
        });
    }

    /// What was written and not passed on.
    pub fn take_kept(&self) -> String {
        self.request.borrow_mut().kept.as_mut().map(std::mem::take).unwrap_or_default()
    }

    pub fn take_reads(&self) -> Vec<String> {
        std::mem::take(&mut self.request.borrow_mut().reads)
    }

    /// If the request ran out of time, the length of what it had written by then.
    pub fn late_at(&self) -> Option<usize> {
        self.request.borrow().late_at
    }

    fn show(&self, kind: &str, text: &str) {
        // Nobody is to read that the run was interrupted for a line.
        if self.asks.get() {
            return;
        }
        match &mut self.request.borrow_mut().kept {
            Some(kept) => kept.push_str(&text[..text.ceil_char_boundary(MOST_KEPT.saturating_sub(kept.len()))]),
            None => self.surroundings.show(kind, text),
        }
    }
}

impl Host for PageHost {
    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        self.request.borrow_mut().reads.push(path.display().to_string());
        self.files.read(path, most)
    }

    fn write(&self, path: &Path, fill: Filling) -> io::Result<()> {
        self.files.write(path, fill)
    }

    fn is_file(&self, path: &Path) -> Option<bool> {
        self.files.is_file(path)
    }

    fn names_in(&self, _: &Path) -> Vec<String> {
        self.files.names()
    }

    fn canonical(&self, path: &Path) -> io::Result<PathBuf> {
        self.files.canonical(path)
    }

    fn now(&self) -> Duration {
        Duration::try_from_secs_f64(self.surroundings.now() / 1e3).unwrap_or_default()
    }

    fn seed(&self) -> u64 {
        self.request.borrow().seed
    }

    fn is_interrupted(&self) -> bool {
        let Request { deadline, polls, late_at, kept, .. } = &mut *self.request.borrow_mut();
        let length = kept.as_ref().map_or(0, String::len);
        *polls = polls.saturating_add(1);
        if *polls > SURE_POLLS && deadline.is_some_and(|deadline| self.now() > deadline) {
            late_at.get_or_insert(length);
        }
        late_at.is_some() || length >= MOST_KEPT
    }

    fn forget_interrupt(&self) {}

    fn read_line(&self, _: &str) -> Reading {
        let reading = self.request.borrow_mut().input.pop_front().unwrap_or(Reading::Withheld);
        if let Reading::Line(line) = &reading {
            self.show("typed", line);
        }
        self.asks.set(reading == Reading::Withheld);
        reading
    }

    fn print(&self, bytes: &[u8]) -> io::Result<()> {
        self.show("answer", &String::from_utf8_lossy(bytes));
        Ok(())
    }

    fn tell(&self, text: &str) {
        self.show("message", text);
    }

    fn show_progress(&self, remark: Option<&str>) {
        remark.inspect(|remark| self.surroundings.show("progress", remark.trim_start()));
    }

    fn is_terminal(&self, stream: Stream) -> bool {
        !matches!(stream, Stream::Messages)
    }

    fn is_interactive(&self) -> bool {
        self.columns().is_some()
    }

    fn columns(&self) -> Option<usize> {
        self.request.borrow().columns
    }
}
