//! Colours that read on light and dark terminals alike, and what stands for them without colour.

use ratatui::style::{Color, Style};

use crate::view::terminal::boxes::{Ink, Shade};
use crate::view::terminal::glyphs::Glyphs;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Theme {
    pub colour: bool,
    pub ascii: bool,
}

impl Theme {
    pub fn glyphs(self) -> &'static Glyphs {
        Glyphs::new(self.ascii)
    }

    /// The first with Unicode, the second without.
    pub fn either(self, unicode: &'static str, ascii: &'static str) -> &'static str {
        if self.ascii { ascii } else { unicode }
    }

    /// The line beneath the redex of an expression, or beneath the part of the selected cell.
    pub fn underline(self, is_selection: bool) -> (&'static str, Style) {
        match is_selection {
            true => (self.either("═", "="), self.ink(Ink::Selected)),
            false => (self.glyphs().overline, self.ink(Ink::Next)),
        }
    }

    pub fn ink(self, ink: Ink) -> Style {
        self.shaded(ink, Shade::None)
    }

    /// The terminal's own background may be anything, so a colour on it is a mid-tone, and a grey
    /// brings its own foreground.
    pub fn shaded(self, ink: Ink, shade: Shade) -> Style {
        let style = match ink {
            Ink::Next | Ink::Selected | Ink::Strong => Style::new().bold(),
            Ink::Waiting => Style::new().italic(),
            _ => Style::new(),
        };
        if !self.colour {
            return if shade == Shade::Dark { style.reversed() } else { style };
        }
        let [bare, on_light, on_dark] = match ink {
            Ink::Plain | Ink::Strong => [None, Some(16), Some(231)],
            Ink::Faint => [244, 240, 250].map(Some),
            Ink::Link => [32, 25, 117].map(Some),
            Ink::Next => [166, 124, 222].map(Some),
            Ink::Changed => [29, 22, 157].map(Some),
            Ink::Waiting | Ink::Selected => [134, 90, 219].map(Some),
            Ink::Failure => [160, 124, 217].map(Some),
        };
        let (foreground, background) = match shade {
            Shade::None => (bare, None),
            Shade::Light => (on_light, Some(252)),
            Shade::Dark => (on_dark, Some(240)),
        };
        Style { fg: foreground.map(Color::Indexed), bg: background.map(Color::Indexed), ..style }
    }
}
