//! Tables of keys. A component both obeys its table and shows it as help, so the two agree.

use super::event::{Key, KeyCode};
use crate::stepper::screen::theme::Theme;

pub struct Binding<Action> {
    /// The help names the first two; any others are for habit's sake.
    keys: &'static [KeyCode],
    action: Action,
    help: &'static str,
}

pub const fn bind<Action>(keys: &'static [KeyCode], action: Action, help: &'static str) -> Binding<Action> {
    Binding { keys, action, help }
}

pub struct Keys<Action: 'static> {
    pub title: &'static str,
    pub bindings: &'static [Binding<Action>],
}

/// A part of the help: its title, and what each key or command does.
pub struct Topic {
    pub title: &'static str,
    pub entries: Vec<(String, &'static str)>,
}

impl<Action: Copy + PartialEq> Keys<Action> {
    pub fn action(&self, key: Key) -> Option<Action> {
        self.bindings
            .iter()
            .find(|binding| !key.control && binding.keys.contains(&key.code))
            .map(|binding| binding.action)
    }

    /// The name of the first key for an action.
    pub fn key(&self, action: Action, theme: Theme) -> String {
        let binding = self.bindings.iter().find(|binding| binding.action == action);
        binding.map(|binding| name(binding.keys[0], theme)).unwrap_or_default()
    }

    pub fn topic(&self, theme: Theme) -> Topic {
        let names = |keys: &[KeyCode]| keys.iter().take(2).map(|&key| name(key, theme)).collect::<Vec<_>>().join(" ");
        let entries = self.bindings.iter().map(|binding| (names(binding.keys), binding.help)).collect();
        Topic { title: self.title, entries }
    }
}

fn name(key: KeyCode, theme: Theme) -> String {
    let name = match key {
        KeyCode::Right => theme.either("→", "Right"),
        KeyCode::Left => theme.either("←", "Left"),
        KeyCode::Up => theme.either("↑", "Up"),
        KeyCode::Down => theme.either("↓", "Down"),
        KeyCode::PageUp => "PgUp",
        KeyCode::PageDown => "PgDn",
        KeyCode::BackTab => "Shift-Tab",
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(character) => return character.into(),
        _ => return format!("{key:?}"),
    };
    name.to_string()
}
