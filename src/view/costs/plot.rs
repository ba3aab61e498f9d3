//! A plot in any medium: lines over two axes that start at 0.

use crate::view::text::grouped;

pub struct Axis {
    pub title: String,
    /// The end of the axis: a round number whose half is round too.
    pub most: u64,
}

pub struct Plot {
    pub x: Axis,
    pub y: Axis,
    /// One for each entry of the legend.
    pub lines: Vec<Vec<(u64, u64)>>,
    /// Whether each point is a run of its own.
    pub marks_points: bool,
}

impl Axis {
    fn new(title: &str, values: impl Iterator<Item = u64>) -> Self {
        let largest = values.max().unwrap_or(0).max(1);
        let unit = 10u64.pow(largest.ilog10().saturating_sub(1));
        let round = [2, 4, 6, 8, 10, 12, 16, 20, 24, 30, 40, 50, 60, 80, 100].map(|times| unit.saturating_mul(times));
        Self { title: title.into(), most: round.into_iter().find(|&round| round >= largest).unwrap_or(largest) }
    }

    /// The labels at the ends of this many equal parts.
    pub fn labels(&self, parts: u64) -> Vec<String> {
        let (unit, suffix) = if self.most >= 10_000_000 && (self.most / parts).is_multiple_of(1_000_000) {
            (1_000_000, "M")
        } else {
            (1, "")
        };
        let label = |value: u64| grouped(value / unit) + if value > 0 { suffix } else { "" };
        (0..=parts).map(|part| label(self.most / parts * part)).collect()
    }

    /// As many parts as give round labels, where there is room.
    pub fn parts(&self) -> u64 {
        let leading = self.most / 10u64.pow(self.most.ilog10().saturating_sub(1));
        let is_round = |&parts: &u64| self.most.is_multiple_of(parts) && leading.is_multiple_of(parts);
        let preferred: &[u64] = if matches!(leading, 30 | 60) { &[3] } else { &[4, 5] };
        preferred.iter().copied().find(is_round).unwrap_or(2)
    }
}

impl Plot {
    pub fn new(x: &str, y: &str, lines: Vec<Vec<(u64, u64)>>, marks_points: bool) -> Self {
        let points = || lines.iter().flatten();
        let (x, y) = (Axis::new(x, points().map(|point| point.0)), Axis::new(y, points().map(|point| point.1)));
        Self { x, y, lines, marks_points }
    }
}
