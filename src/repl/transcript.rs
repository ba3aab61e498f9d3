//! Session files: what was typed, each with what was printed.

use std::fmt;
use std::path::Path;
use std::rc::Rc;

use crate::source::{Diagnostic, Source, Span};

pub const PROMPT: &str = "ccfl> ";
pub const CONTINUATION: &str = "....> ";
const FOLDER: &str = "-- paths start at ";

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Exchange {
    pub input: String,
    pub output: String,
    /// Where it starts in its file.
    pub line: usize,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Transcript {
    /// The comments and blank lines before the first entry.
    pub heading: String,
    pub exchanges: Vec<Exchange>,
}

/// What follows a prompt. An editor may have trimmed its space, or made it another kind.
fn after<'a>(prompt: &str, line: &'a str) -> Option<&'a str> {
    let rest = line.strip_prefix(prompt.trim_end())?;
    if rest.is_empty() { Some(rest) } else { rest.strip_prefix(char::is_whitespace) }
}

impl Transcript {
    /// `folder` is where the session ran, as seen from its file.
    pub fn new(folder: &Path, exchanges: Vec<Exchange>) -> Self {
        let is_elsewhere = !folder.as_os_str().is_empty();
        Self {
            heading: if is_elsewhere { format!("{FOLDER}{}\n", folder.display()) } else { String::new() },
            exchanges,
        }
    }

    pub fn folder(&self) -> &Path {
        Path::new(self.heading.lines().find_map(|line| line.strip_prefix(FOLDER)).unwrap_or("").trim_end())
    }

    pub fn read(source: &Rc<Source>) -> Result<Self, Diagnostic> {
        let mut transcript = Self::default();
        let mut offset = 0;
        for (number, line) in (1..).zip(source.text.split_terminator('\n')) {
            let place = Span::new(source, offset..offset + line.len());
            offset += line.len() + 1;
            match (after(PROMPT, line), after(CONTINUATION, line), transcript.exchanges.last_mut()) {
                (Some(input), _, _) => {
                    transcript.exchanges.push(Exchange { input: input.into(), output: String::new(), line: number })
                }
                (_, Some(more), Some(last)) if last.output.is_empty() => last.input.extend(["\n", more]),
                (_, Some(_), _) => {
                    return Err(Diagnostic::error("this line continues no entry").at(&place, "").hint(FORM));
                }
                (_, _, Some(last)) => last.output.extend([line, "\n"]),
                _ if line.trim().is_empty() || line.starts_with("--") => transcript.heading.extend([line, "\n"]),
                _ => return Err(Diagnostic::error("this output comes before any entry").at(&place, "").hint(FORM)),
            }
        }
        if transcript.exchanges.is_empty() {
            return Err(Diagnostic::error(format!("`{}` holds no entry", source.name)).hint(FORM));
        }
        Ok(transcript)
    }
}

const FORM: &str = "in a session file an entry follows `ccfl> `, goes on after `....> `, and is followed by its output";

impl Exchange {
    /// An entry that cannot be played again, kept for the reader.
    pub fn remark(input: &str) -> Self {
        let lines: Vec<String> = input.lines().map(|line| format!("-- {line}")).collect();
        Self { input: lines.join("\n"), ..Self::default() }
    }

    /// Whether output would be read back as it was written. A program may print anything.
    pub fn can_hold(output: &str) -> bool {
        let is_prompted = |line| after(PROMPT, line).or(after(CONTINUATION, line)).is_some();
        !output.contains(['\r', '\0']) && !output.lines().any(is_prompted)
    }

    /// The output without the spaces and blank lines that an editor may add or remove.
    pub fn trimmed_output(&self) -> String {
        self.output.trim_end().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
    }

    pub fn prompted_input(&self) -> String {
        let prompts = std::iter::once(PROMPT).chain(std::iter::repeat(CONTINUATION));
        let line = |(prompt, line): (&str, &str)| {
            format!("{}{line}\n", if line.is_empty() { prompt.trim_end() } else { prompt })
        };
        prompts.zip(self.input.split('\n')).map(line).collect()
    }
}

impl fmt::Display for Transcript {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.heading)?;
        self.exchanges.iter().try_for_each(|exchange| write!(f, "{}{}", exchange.prompted_input(), exchange.output))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Result<Transcript, String> {
        Transcript::read(&Source::new("file", text)).map_err(|error| error.message)
    }

    #[test]
    fn a_transcript_is_written_as_it_was_read() {
        let text = "-- paths start at ../a b\nccfl> 1 +\n....>\n....>   2\n3\n\nccfl>\nccfl> :quit\n";
        let transcript = read(text).unwrap();
        assert_eq!(transcript.exchanges[0], Exchange { input: "1 +\n\n  2".into(), output: "3\n\n".into(), line: 2 });
        assert_eq!(transcript.folder(), Path::new("../a b"));
        assert_eq!(transcript.to_string(), text);
    }

    #[test]
    fn other_files_are_refused() {
        assert_eq!(read("def a = 1").unwrap_err(), "this output comes before any entry");
        assert_eq!(read("ccfl> 1\n1\n....> + 2").unwrap_err(), "this line continues no entry");
        assert_eq!(read("-- nothing\n").unwrap_err(), "`file` holds no entry");
    }
}
