//! What a run costs, as text, as a figure, as a page or as JSON.

mod figure;
pub mod json;
mod page;
mod plot;
mod report;
mod terminal;
pub mod words;

use std::io::{self, Write};

pub use report::{Report, Series};

use super::figures::{svg, tikz};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum ProfileFormat {
    #[default]
    Text,
    Json,
    Svg,
    Tikz,
    Html,
}

impl Report {
    /// The caller writes JSON itself, from the runs: see `json`. Here that format gives the text.
    pub fn write(&self, format: ProfileFormat, ascii: bool, out: &mut dyn Write) -> io::Result<()> {
        match format {
            ProfileFormat::Text | ProfileFormat::Json => out.write_all(terminal::text(self, ascii).as_bytes()),
            ProfileFormat::Svg => out.write_all(svg::picture(&figure::drawing(self, true)).as_bytes()),
            ProfileFormat::Tikz => tikz::picture(figure::drawing(self, true), out),
            ProfileFormat::Html => out.write_all(page::page(self).as_bytes()),
        }
    }
}
