//! The characters that boxes and arrows are drawn with. Every state differs without colour.

use crate::view::layout::FrameKind;

pub struct Glyphs {
    pub next: &'static str,
    /// Marks the other atoms that the next firing rewrites.
    pub also_next: &'static str,
    pub changed: &'static str,
    pub selected: &'static str,
    /// Stands beneath the redex of an expression.
    pub overline: &'static str,
    /// Up, down, left, right.
    pub heads: [&'static str; 4],
    /// A thin line, indexed by the sum of its arms: 1 up, 2 down, 4 left, 8 right.
    pub lines: [&'static str; 16],
    plain: Border,
    active: Border,
    double: Border,
    folded: Border,
}

pub struct Border {
    /// Top left, top right, bottom left, bottom right.
    pub corners: [&'static str; 4],
    pub level: &'static str,
    pub upright: &'static str,
    /// The side of a cell that has no top or bottom to tell its kind.
    pub bar: &'static str,
    /// Where a wire leaves the top, the bottom, the left and the right side.
    pub outlets: [&'static str; 4],
}

impl Glyphs {
    pub fn new(ascii: bool) -> &'static Glyphs {
        if ascii { &ASCII } else { &UNICODE }
    }

    pub fn border(&self, kind: FrameKind) -> &Border {
        match kind {
            FrameKind::Plain | FrameKind::Wrapper | FrameKind::Lifted => &self.plain,
            FrameKind::Active => &self.active,
            FrameKind::Double => &self.double,
            FrameKind::Folded => &self.folded,
        }
    }
}

const UNICODE: Glyphs = Glyphs {
    next: "▸",
    also_next: "▹",
    changed: "•",
    selected: "◆",
    overline: "‾",
    heads: ["▲", "▼", "◀", "▶"],
    lines: [" ", "│", "│", "│", "─", "╯", "╮", "┤", "─", "╰", "╭", "├", "─", "┴", "┬", "┼"],
    plain: Border {
        corners: ["╭", "╮", "╰", "╯"], level: "─", upright: "│", bar: "│", outlets: ["┴", "┬", "┤", "├"]
    },
    active: Border {
        corners: ["┏", "┓", "┗", "┛"], level: "━", upright: "┃", bar: "┃", outlets: ["┷", "┯", "┨", "┠"]
    },
    double: Border {
        corners: ["╔", "╗", "╚", "╝"], level: "═", upright: "║", bar: "║", outlets: ["╧", "╤", "╢", "╟"]
    },
    folded: Border {
        corners: ["┌", "┐", "└", "┘"], level: "╌", upright: "╎", bar: "╎", outlets: ["┴", "┬", "┤", "├"]
    },
};

const ASCII: Glyphs = Glyphs {
    next: ">",
    also_next: ">",
    changed: "~",
    selected: "*",
    overline: "^",
    heads: ["^", "v", "<", ">"],
    lines: [" ", "|", "|", "|", "-", "'", ".", "+", "-", "'", ".", "+", "-", "+", "+", "+"],
    plain: Border { corners: [".", ".", "'", "'"], level: "-", upright: "|", bar: "|", outlets: ["+"; 4] },
    active: Border { corners: ["#"; 4], level: "#", upright: "#", bar: "#", outlets: ["#"; 4] },
    double: Border { corners: ["+"; 4], level: "=", upright: "|", bar: "H", outlets: ["+"; 4] },
    folded: Border { corners: [".", ".", ":", ":"], level: ".", upright: ":", bar: ":", outlets: ["+"; 4] },
};
