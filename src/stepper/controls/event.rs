//! What the user does, in terms that any front end can give.

use ratatui::layout::Position;

use crate::view::layout::geometry::Point;

#[derive(Clone, Debug)]
pub enum Event {
    Key(Key),
    Mouse(Gesture, Position),
    Paste(String),
    /// Such as a new size of the screen.
    Other,
}

#[derive(Clone, Copy, Debug)]
pub struct Key {
    pub code: KeyCode,
    pub control: bool,
    pub alt: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum KeyCode {
    Char(char),
    Left,
    Right,
    Up,
    Down,
    Home,
    End,
    PageUp,
    PageDown,
    Tab,
    BackTab,
    Enter,
    Backspace,
    Esc,
    F1,
    Other,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Gesture {
    Click,
    RightClick,
    Drag,
    Wheel(Point),
}

impl Key {
    /// AltGr arrives as Ctrl with Alt on Windows, and only types a character.
    pub fn is_control(self) -> bool {
        self.control && !self.alt
    }

    pub fn digit(self) -> Option<u32> {
        if let KeyCode::Char(character) = self.code { character.to_digit(10) } else { None }
    }
}
