//! Cuts lines into entries.

use std::io::{BufRead, Read};

use super::table::ReplCommand;
use crate::engine::Reading;
use crate::source::{Diagnostic, MOST_BYTES, Source, decode, is_wide};
use crate::syntax::{Entry, Language};

/// The text between `:{` and `:}`, if the entry is such a block.
pub fn block_content(entry: &str) -> Option<&str> {
    let inside = entry.trim().strip_prefix(":{")?;
    let inside = inside.strip_suffix(":}").unwrap_or(inside);
    Some(inside.trim_start_matches([' ', '\t']).strip_prefix('\n').unwrap_or(inside))
}

pub fn is_open_block(entry: &str) -> bool {
    entry.trim_start().starts_with(":{") && !entry.trim_end().ends_with(":}")
}

pub fn is_command(entry: &str) -> bool {
    entry.trim_start().starts_with(':')
}

/// The part of an entry that can go on in the next line.
fn open_part(entry: &str) -> Option<&str> {
    if !is_command(entry) {
        return Some(entry);
    }
    let (_, argument) = entry.trim_start().split_once(char::is_whitespace)?;
    ReplCommand::of(entry).filter(|command| command.takes.contains("EXPR")).map(|_| argument)
}

/// A pasted block is one entry, unless it holds commands.
pub fn split_pasted(block: String, language: Language) -> Vec<String> {
    let starts_command = |line: &str| line.starts_with(':') && ReplCommand::of(line).is_some();
    if block_content(&block).is_some() || !block.lines().any(starts_command) {
        return vec![block];
    }
    let mut piped = Piped::new(block.as_bytes());
    std::iter::from_fn(|| piped.next(language).ok()?).collect()
}

/// Whether the prompt should ask for another line. An empty line ends all but a block.
pub fn wants_more(entry: &str, language: Language) -> bool {
    is_open_block(entry) || !entry.ends_with('\n') && open_part(entry).is_some_and(|text| language.is_unfinished(text))
}

/// The entries of input that is not a terminal. There an indented line continues the entry above it,
/// so an entry is known to be complete only when the next one starts.
pub struct Piped<R> {
    input: R,
    /// Decoded lines, the next one last.
    lines: Vec<String>,
    is_started: bool,
}

impl<R: BufRead> Piped<R> {
    /// An entry is parsed again after each line, which is quadratic, so the bytes parsed are limited.
    const MOST_REPARSED: usize = 4 << 20;
    const LONG: usize = 2_000;

    pub fn new(input: R) -> Self {
        Self { input, lines: Vec::new(), is_started: false }
    }

    pub fn next(&mut self, language: Language) -> Result<Option<String>, Diagnostic> {
        let Some(mut entry) = self.next_line()? else { return Ok(None) };
        let mut reparsed = 0;
        // No line could continue `main`, so even an indented one is its input.
        let is_main = language == Language::Haskell && entry.trim() == "main";
        while !is_main && (is_open_block(&entry) || open_part(&entry).is_some()) {
            let Some(line) = self.next_line()? else { break };
            if !Self::continues(&entry, &line, &mut reparsed, language) {
                self.lines.push(line);
                break;
            }
            entry.extend(["\n", &line]);
            if entry.len() > MOST_BYTES {
                return Err(Diagnostic::error("an entry is larger than 16 MiB, the fixed limit on a source"));
            }
        }
        let blank = entry.split_off(entry.trim_end().len());
        if language == Language::Haskell {
            self.lines.extend(blank.split('\n').skip(1).map(String::from).collect::<Vec<_>>().into_iter().rev());
        }
        Ok(Some(entry))
    }

    pub fn read_for_program(&mut self) -> Reading {
        self.next_line().ok().flatten().map_or(Reading::End, |line| Reading::Line((line + "\n").into()))
    }

    fn continues(entry: &str, line: &str, reparsed: &mut usize, language: Language) -> bool {
        let Some(entry) = open_part(entry) else { return true };
        let kind = language.classify(&Source::new("", line));
        // A line that starts with `: xs` is no command.
        let after_colon = line.trim_start().strip_prefix(':').and_then(|rest| rest.chars().next());
        if entry.trim_start().is_empty() || after_colon.is_some_and(|next| next.is_alphabetic() || "{?!".contains(next))
        {
            return false;
        }
        if line.is_empty() || line.starts_with(char::is_whitespace) {
            return true;
        }
        // Most lines of a long list or sum tell by their ends that it goes on.
        let is_joined = line.starts_with([',', '+', ']']) || entry.ends_with([',', '+']);
        if entry.len() > Self::LONG && kind == Entry::Query && is_joined {
            return true;
        }
        *reparsed += entry.len();
        *reparsed <= Self::MOST_REPARSED
            && match kind {
                Entry::Declarations => language.ends_in_comment(entry),
                Entry::Blank if language.classify(&Source::new("", entry)) == Entry::Declarations => true,
                _ => language.is_unfinished(entry),
            }
    }

    fn next_line(&mut self) -> Result<Option<String>, Diagnostic> {
        if self.lines.is_empty() {
            let unreadable =
                |error| Diagnostic::error(format!("cannot read the input: {}", crate::commands::files::reason(&error)));
            let is_first = !std::mem::replace(&mut self.is_started, true);
            let is_wide = is_first && is_wide(self.input.fill_buf().map_err(unreadable)?);
            let (mut input, mut bytes) = ((&mut self.input).take(MOST_BYTES as u64 + 1), Vec::new());
            if is_wide { input.read_to_end(&mut bytes) } else { input.read_until(b'\n', &mut bytes) }
                .map_err(unreadable)?;
            self.lines = decode("<input>", &bytes)?.text.lines().rev().map(String::from).collect();
        }
        Ok(self.lines.pop())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn wants_more(entry: &str) -> bool {
        super::wants_more(entry, Language::Ccfl)
    }

    fn entries(input: &[u8]) -> Vec<String> {
        let mut piped = Piped::new(input);
        std::iter::from_fn(|| piped.next(Language::Ccfl).unwrap()).collect()
    }

    #[test]
    fn an_indented_or_awaited_line_continues_an_entry() {
        assert_eq!(entries(b"1\n\n  + 2\n3 +\n4\n(5"), ["1\n\n  + 2", "3 +\n4", "(5"]);
        assert_eq!(
            entries(b"def a = 1\n-- and\n  + 2\n3 -- then,\n4"),
            ["def a = 1\n-- and\n  + 2", "3 -- then,", "4"]
        );
        assert_eq!(entries(format!("[{}1]", "1,\n".repeat(20_000)).as_bytes()).len(), 1);
        assert_eq!(entries(b"{- a\ndef b -}\n1"), ["{- a\ndef b -}", "1"]);
    }

    #[test]
    fn a_command_or_a_declaration_ends_an_unfinished_entry() {
        assert_eq!(entries(b"(1\n:set\n  2\n3 +\ndef a = 1"), ["(1", ":set", "  2", "3 +", "def a = 1"]);
    }

    #[test]
    fn the_query_of_a_command_continues_too() {
        assert_eq!(entries(b":trace 1\n  + 2\n:t (3,\n4)\n5"), [":trace 1\n  + 2", ":t (3,\n4)", "5"]);
        assert!(wants_more(":step (1") && !wants_more(":load (1") && !wants_more(":step"));
    }

    #[test]
    fn a_pasted_block_is_cut_only_if_it_holds_commands() {
        assert_eq!(split_pasted("def f 0 = 1\ndef f n = n".into(), Language::Ccfl).len(), 1);
        assert_eq!(split_pasted(":load a\nf 1".into(), Language::Ccfl), [":load a", "f 1"]);
    }

    #[test]
    fn a_block_is_one_entry() {
        let found = entries(b":{\ndef a = 1\n\ndef b = 2\n:}\na");
        assert_eq!(found.len(), 2);
        assert_eq!(block_content(&found[0]), Some("def a = 1\n\ndef b = 2\n"));
    }

    #[test]
    fn piped_input_is_decoded_as_files_are() {
        let wide: Vec<u8> = "\u{FEFF}1\r\n2".encode_utf16().flat_map(u16::to_le_bytes).collect();
        for input in [&wide, &b"1\r2\r"[..], b"\xEF\xBB\xBF1\r\n2\r\n"] {
            assert_eq!(entries(input), ["1", "2"]);
        }
    }
}
