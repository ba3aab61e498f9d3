//! Errors and warnings, and the one place that turns them into text.

use codespan_reporting::diagnostic::{self as report, Label, Severity};
use codespan_reporting::files::SimpleFiles;
use codespan_reporting::term;

use super::Span;

/// A message in the user's words, with the places that it is about.
#[derive(Clone, Debug)]
pub struct Diagnostic {
    pub is_warning: bool,
    pub message: String,
    /// The first is the primary place.
    pub labels: Vec<(Span, String)>,
    pub hints: Vec<String>,
}

impl Diagnostic {
    pub fn error(message: impl Into<String>) -> Self {
        Self { is_warning: false, message: message.into(), labels: Vec::new(), hints: Vec::new() }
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

    /// The message with its source lines, without colour.
    pub fn render(&self) -> String {
        let mut files = SimpleFiles::new();
        let labels = self.labels.iter().enumerate().map(|(index, (span, label))| {
            let file = files.add(&span.source.name, &span.source.text);
            let make = if index == 0 { Label::primary } else { Label::secondary };
            make(file, span.bytes()).with_message(label)
        });
        let severity = if self.is_warning { Severity::Warning } else { Severity::Error };
        let report = report::Diagnostic::new(severity)
            .with_message(&self.message)
            .with_labels(labels.collect())
            .with_notes(self.hints.iter().map(|hint| format!("hint: {hint}")).collect());
        term::emit_into_string(&term::Config::default(), &files, &report).unwrap_or_else(|_| self.message.clone())
    }
}
