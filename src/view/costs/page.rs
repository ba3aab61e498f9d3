//! A report as a web page, which needs no script and no other file.

use super::figure;
use super::report::Report;
use crate::view::figures::svg::{self, escape};
use crate::view::text::printable;

const STYLE: &str = "\
body { font: 16px/1.5 system-ui, sans-serif; max-width: 46rem; margin: 2rem auto; padding: 0 1rem; }
h1 { font-size: 1.2rem; overflow-wrap: anywhere; }
h1, code, td:first-child { font-family: ui-monospace, monospace; }
svg { width: 100%; height: auto; border-radius: 4px; }
table { border-collapse: collapse; margin: 1rem 0; font-variant-numeric: tabular-nums; }
th { border-bottom: 1px solid; }
th, td { padding: 0.15rem 0 0.15rem 1.5rem; text-align: right; }
tr > :first-child { padding-left: 0; text-align: left; overflow-wrap: anywhere; }";

fn element(name: &str, inside: &str) -> String {
    format!("<{name}>{inside}</{name}>")
}

fn plain(text: &str) -> String {
    escape(&printable(text, false))
}

/// What stands between backticks is code.
fn sentence(text: &str) -> String {
    let piece = |(index, piece)| if index % 2 == 1 { element("code", &plain(piece)) } else { plain(piece) };
    text.split('`').enumerate().map(piece).collect()
}

pub fn page(report: &Report) -> String {
    let row = |(index, row): (usize, &Vec<String>)| {
        let cells = row.iter().map(|cell| element(if index == 0 { "th" } else { "td" }, &plain(cell)));
        element("tr", &cells.collect::<String>()) + "\n"
    };
    let note = |(lead, list): &(String, Vec<String>)| {
        let items: String = list.iter().map(|item| element("li", &sentence(item))).collect();
        element("p", &sentence(lead)) + &if items.is_empty() { items } else { element("ul", &items) } + "\n"
    };
    let (title, figure) = (plain(&report.title), svg::picture(&figure::drawing(report, false)));
    let table: String = report.table.iter().enumerate().map(row).collect();
    let notes: String = report.notes.iter().map(note).collect();
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<style>
{STYLE}
</style>
<h1>{title}</h1>
{figure}{notes}<table>
{table}</table>
</html>
"#
    )
}
