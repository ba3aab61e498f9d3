//! Errors and warnings, and the one place that turns them into text.

use std::rc::Rc;

use codespan_reporting::diagnostic::{self as report, Label, Severity};
use codespan_reporting::term::termcolor::Buffer;
use codespan_reporting::term::{self, Chars, Config};

use super::excerpt::{Excerpts, harmless};
use super::{Span, TAB_STOP};

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub colour: bool,
    /// Without box characters.
    pub ascii: bool,
}

/// A message in the user's words, with the places that it is about.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub is_warning: bool,
    pub message: String,
    /// The first is the primary place.
    pub labels: Vec<(Span, String)>,
    pub hints: Vec<String>,
    /// Its hints name the cause, so no guess should replace them.
    pub is_certain: bool,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { is_warning: false, message: message.into(), labels: Vec::new(), hints: Vec::new(), is_certain: false }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { is_warning: true, ..Self::error(message) }
    }

    pub fn at(mut self, span: &Span, label: impl Into<String>) -> Self {
        self.labels.push((span.clone(), label.into()));
        self
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    pub fn cause(self, hint: impl Into<String>) -> Self {
        Self { is_certain: true, ..self.hint(hint) }
    }

    /// Asks whether a similar name was meant, if there is one.
    pub fn suggesting(self, near: Option<impl AsRef<str>>) -> Self {
        near.into_iter().fold(self, |error, near| error.hint(format!("did you mean {}?", super::quoted(near.as_ref()))))
    }

    /// The message with its source lines, without colour.
    pub fn render(&self) -> String {
        self.render_with(Style::default())
    }

    /// The message with its source lines. It ends in one line break.
    pub fn render_with(&self, style: Style) -> String {
        let (excerpts, labels) = self.excerpts(if style.ascii { "..." } else { "…" });
        let severity = if self.is_warning { Severity::Warning } else { Severity::Error };
        let report = report::Diagnostic::new(severity)
            .with_message(harmless(&self.message))
            .with_labels(labels)
            .with_notes(self.hints.iter().map(|hint| format!("hint: {}", harmless(hint))).collect());
        let chars = if style.ascii { Chars::ascii() } else { Chars::box_drawing() };
        let config = Config { chars, tab_width: TAB_STOP, ..Config::default() };
        let mut buffer = if style.colour { Buffer::ansi() } else { Buffer::no_color() };
        match term::emit_to_write_style(&mut buffer, &config, &excerpts, &report) {
            Ok(()) => {
                let text = String::from_utf8_lossy(buffer.as_slice());
                text.trim_end().lines().flat_map(|line| [line.trim_end(), "\n"]).collect()
            }
            Err(_) => format!("error: {}\n", report.message),
        }
    }

    fn excerpts(&self, ellipsis: &str) -> (Excerpts, Vec<Label<usize>>) {
        let mut in_order: Vec<_> = self.labels.iter().enumerate().collect();
        in_order
            .sort_by_key(|(_, (span, _))| (!Rc::ptr_eq(&span.source, &self.labels[0].0.source), span.bytes().start));
        let mut excerpts = Excerpts::default();
        let label = |(index, (span, text)): (usize, &(Span, String))| {
            let (id, bytes) = excerpts.add(span, ellipsis);
            let make = if index == 0 { Label::primary } else { Label::secondary };
            make(id, bytes).with_message(harmless(text))
        };
        let labels = in_order.into_iter().map(label).collect();
        (excerpts, labels)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::source::Source;

    fn marking(text: &str, marked: &str) -> Diagnostic {
        let start = text.find(marked).unwrap();
        Diagnostic::error("wrong").at(&Span::new(&Source::new("f", text), start..start + marked.len()), "here")
    }

    #[test]
    fn marks_line_up_after_tabs_and_wide_characters() {
        let rendered = marking("one\n\t終わり x y\n", "x").render_with(Style { ascii: true, colour: false });
        assert_eq!(rendered, "error: wrong\n  --> f:2:6\n  |\n2 |         終わり x y\n  |                ^ here\n");
    }

    #[test]
    fn a_huge_line_is_cut_around_the_mark() {
        let rendered = marking(&format!("{0}x{0}", "é,".repeat(500_000)), "x").render();
        assert!(rendered.contains("f:1:1000001") && rendered.contains("│ …") && rendered.contains("…\n"));
        assert!(rendered.len() < 500, "{rendered}");
    }

    #[test]
    fn only_colour_sends_escapes() {
        let diagnostic = marking("a \x1b[2J b", "b");
        assert!(!diagnostic.render().contains('\x1b'));
        assert!(diagnostic.render_with(Style { colour: true, ascii: false }).contains("\x1b[0m"));
    }
}
