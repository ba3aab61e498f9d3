//! Shares rows out among panes. No pane gets a row that it would leave empty while another is cut.

/// The rows that a pane asks for, from the most to the least urgent. All panes are served at one level
/// before any is served at the next.
#[derive(Clone, Copy, Default)]
pub struct Wish {
    /// With fewer than these, it is left out.
    pub least: u16,
    /// These show the redex whole.
    pub redex: u16,
    /// Its share of a crowded screen.
    pub fair: u16,
    /// These show all of this state.
    pub whole: u16,
    /// These would do for the other states too, so that the panes keep still from step to step.
    pub steady: u16,
}

impl Wish {
    /// The wish of a pane whose content takes `whole` rows. It asks for no more while others are cut.
    pub fn new(whole: usize, least: u16, redex: usize, fair: u16, steady: u16) -> Self {
        let whole = rows(whole);
        Self { least: least.min(whole), redex: rows(redex).min(whole), fair: fair.min(whole), whole, steady }
    }

    pub fn titled(self) -> Self {
        self + Wish { least: 1, redex: 1, fair: 1, whole: 1, steady: 1 }
    }
}

impl std::ops::Add for Wish {
    type Output = Wish;

    fn add(self, other: Wish) -> Wish {
        self.combine(other, u16::add)
    }
}

impl Wish {
    /// Level by level.
    pub fn combine(self, other: Wish, operation: fn(u16, u16) -> u16) -> Wish {
        let [one, other] = [self, other].map(Wish::levels);
        let [least, redex, fair, whole, steady] = std::array::from_fn(|level| operation(one[level], other[level]));
        Wish { least, redex, fair, whole, steady }
    }

    /// Each level includes those before it.
    fn levels(self) -> [u16; 5] {
        let mut most = 0;
        [self.least, self.redex, self.fair, self.whole, self.steady].map(|rows| {
            most = rows.max(most);
            most
        })
    }
}

/// A count of lines as rows. No terminal has more, and a few such counts add up without overflow.
pub fn rows(lines: usize) -> u16 {
    lines.min(2_000) as u16
}

/// The heights, which fill `rows`. The first pane always shows, and takes what nobody asks for.
pub fn share<const N: usize>(mut rows: u16, wishes: [Wish; N]) -> [u16; N] {
    let wishes = wishes.map(Wish::levels);
    let mut heights = [0; N];
    let mut shown = Vec::new();
    for (pane, &[least, ..]) in wishes.iter().enumerate() {
        if least <= rows || pane == 0 {
            heights[pane] = least.min(rows);
            rows -= heights[pane];
            shown.push(pane);
        }
    }
    for level in [1, 2, 3] {
        let wanting = |heights: &[u16; N]| {
            shown.iter().copied().filter(|&pane| heights[pane] < wishes[pane][level]).collect::<Vec<_>>()
        };
        while let panes @ [_, ..] = &wanting(&heights)[..]
            && rows > 0
        {
            for &pane in panes.iter().take(rows.into()) {
                (heights[pane], rows) = (heights[pane] + 1, rows - 1);
            }
        }
    }
    // The screen is steadied from the bottom up, so that the first pane absorbs what changes.
    for &pane in shown.iter().rev() {
        let more = wishes[pane][4].saturating_sub(heights[pane]).min(rows);
        (heights[pane], rows) = (heights[pane] + more, rows - more);
    }
    heights[0] += rows;
    heights
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_go_first_to_the_redex_then_to_what_is_cut_and_last_to_steadiness() {
        let wishes = [Wish::new(10, 3, 3, 6, 12), Wish::new(8, 2, 5, 3, 8), Wish::new(3, 3, 0, 5, 6)];
        let heights = [2, 7, 11, 14, 18, 21, 25, 30].map(|rows| share(rows, wishes));
        let expected = [[2, 0, 0], [3, 4, 0], [3, 5, 3], [6, 5, 3], [8, 7, 3], [10, 8, 3], [11, 8, 6], [16, 8, 6]];
        assert_eq!(heights, expected);
    }
}
