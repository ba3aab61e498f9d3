//! A report as characters, on one screen of 80 by 24.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::symbols::Marker;
use ratatui::widgets::{Axis, Chart, Dataset, GraphType, Widget};

use super::plot::{self, Plot};
use super::report::Report;
use crate::view::text::{self, count, cut, one_line, padded, printable, width};

const COLUMNS: usize = 79;
/// The last row is the prompt's.
const ROWS: usize = 23;
/// The rows of a plot include its title and its x axis.
const FEWEST_PLOT_ROWS: usize = 8;
const USUAL_PLOT_ROWS: usize = 10;
const MOST_PLOT_ROWS: usize = 14;
const LONGEST_NAME: usize = 36;

/// How a line is drawn, and its sample in the legend. No two differ only in colour.
fn pen(line: usize, ascii: bool) -> (Marker, String) {
    let mark = ['*', 'o', '+', 'x'][line % 4];
    match line {
        0 if !ascii => (Marker::Braille, "⠤⠒⠉".into()),
        _ => (Marker::Custom(mark), mark.to_string().repeat(3)),
    }
}

fn axis(axis: &plot::Axis) -> Axis<'static> {
    Axis::default().bounds([0.0, axis.most as f64]).labels(axis.labels(2))
}

fn plot_rows(plot: &Plot, columns: usize, rows: usize, ascii: bool) -> Vec<String> {
    let as_floats = |line: &Vec<(u64, u64)>| line.iter().map(|&(x, y)| (x as f64, y as f64)).collect();
    let lines: Vec<Vec<_>> = plot.lines.iter().map(as_floats).collect();
    // The first line is drawn last, so that it is on top.
    let sets = lines.iter().enumerate().rev().map(|(index, line)| {
        let kind = if line.len() > 1 { GraphType::Line } else { GraphType::Scatter };
        Dataset::default().marker(pen(index, ascii).0).graph_type(kind).data(line)
    });
    let unit = cut(&plot.x.title, 12, ascii);
    let mut buffer = Buffer::empty(Rect::new(0, 0, (columns - width(&unit) - 1) as u16, rows as u16 - 1));
    Chart::new(sets.collect()).x_axis(axis(&plot.x)).y_axis(axis(&plot.y)).render(buffer.area, &mut buffer);
    let symbol = |symbol| match symbol {
        "│" if ascii => "|",
        "─" if ascii => "-",
        "└" if ascii => "+",
        "\u{2800}" => " ",
        _ => symbol,
    };
    let chart = buffer.content.chunks(buffer.area.width.into());
    let chart = chart.map(|row| row.iter().map(|cell| symbol(cell.symbol())).collect());
    let mut lines: Vec<String> = [plot.y.title.clone()].into_iter().chain(chart).collect();
    lines[rows - 2] += &format!(" {unit}");
    lines
}

/// At most `most` rows, if its rows may be left out.
fn table_rows(report: &Report, most: usize, ascii: bool) -> Vec<String> {
    let is_cut = report.row_noun.is_some() && report.table.len() > most;
    let table = &report.table[..if is_cut { most - 1 } else { report.table.len() }];
    let cell = |row: &[String], column: usize| cut(&printable(&row[column], ascii), LONGEST_NAME, ascii);
    let widest = |column| table.iter().map(|row| width(&cell(row, column))).max().unwrap_or(0);
    let widths: Vec<_> = (0..table[0].len()).map(widest).collect();
    let row = |row: &Vec<String>| {
        let numbers = (1..row.len()).map(|column| format!("  {:>1$}", row[column], widths[column]));
        padded(&cell(row, 0), widths[0]) + &numbers.collect::<String>()
    };
    let rest = report.row_noun.filter(|_| is_cut).map(|noun| {
        let rest = count((report.table.len() - table.len()) as u64, &format!("more {noun}"));
        format!("and {rest}, which the formats `html` and `json` list")
    });
    table.iter().map(row).chain(rest).collect()
}

pub fn text(report: &Report, ascii: bool) -> String {
    let plain = |line: &str| match printable(&one_line(line), ascii) {
        line if ascii => line.replace('²', "^2").replace('³', "^3").replace('⁴', "^4").replace('√', "sqrt "),
        line => line,
    };
    let fitted = |line: &str| cut(&plain(line), COLUMNS, ascii);
    let names = report.legend.iter().map(|entry| width(&entry.0)).max().unwrap_or(0);
    let entry = |(index, (name, summary)): (usize, &(String, String))| {
        fitted(&format!("{} {}  {summary}", pen(index, ascii).1, padded(name, names)))
    };
    let legend: Vec<_> = report.legend.iter().enumerate().map(entry).collect();
    let mut notes = Vec::from_iter((!report.notes.is_empty()).then(String::new));
    for (sentence, list) in &report.notes {
        notes.extend(text::wrap(&plain(sentence), COLUMNS));
        notes.extend(list.iter().map(|item| fitted(&format!("  {item}"))));
    }
    let left = ROWS.saturating_sub(2 + legend.len() + notes.len());
    let fewest = left.saturating_sub(FEWEST_PLOT_ROWS).clamp(3, 5);
    let table = table_rows(report, left.saturating_sub(USUAL_PLOT_ROWS).max(fewest), ascii);
    // With an odd number of rows above the axis, the middle label is in the middle.
    let rows = left.saturating_sub(table.len()).clamp(FEWEST_PLOT_ROWS, MOST_PLOT_ROWS) / 2 * 2;
    let columns = (COLUMNS + 3) / report.plots.len() - 3;
    let plots: Vec<_> = report.plots.iter().map(|plot| plot_rows(plot, columns, rows, ascii)).collect();
    let beside = (0..rows).map(|row| plots.iter().map(|plot| padded(&plot[row], columns + 3)).collect::<String>());
    let lines = [fitted(&report.title)].into_iter().chain(beside).chain(legend).chain([String::new()]);
    lines.chain(table).chain(notes).map(|line| format!("{}\n", line.trim_end())).collect()
}
