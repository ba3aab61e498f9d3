//! The page behind `?`, gathered from the tables that the components obey.

use super::keys::Topic;
use super::sheet::{self, Section, Sheet};
use super::theme::Theme;
use super::{app, choices, command, motion, sight};
use crate::view::layout::Skin;

pub fn topics(theme: Theme) -> Vec<Topic> {
    let mouse = sight::MOUSE.iter().map(|&(gesture, help)| (gesture.to_string(), help));
    vec![
        motion::KEYS.topic(theme),
        app::KEYS.topic(theme),
        sight::KEYS.topic(theme),
        command::topic(),
        legend(theme),
        Topic { title: "The mouse", entries: mouse.collect() },
        choices::KEYS.topic(theme),
        sheet::KEYS.topic(theme),
    ]
}

pub fn sheet(theme: Theme) -> Sheet {
    let section = |topic: Topic| Section {
        title: topic.title.to_string(),
        entries: topic.entries.into_iter().map(|(keys, help)| (keys, help.to_string())).collect(),
    };
    Sheet::new("Keys", topics(theme).into_iter().map(section).collect()).in_columns()
}

fn legend(theme: Theme) -> Topic {
    let glyphs = theme.glyphs();
    let lid = |skin| {
        let border = glyphs.border(skin);
        format!("{}{}{}", border.corners[0], border.level.repeat(3), border.corners[1])
    };
    let entries = vec![
        (lid(Skin::Active), "an active cell, dark grey: rules fire here"),
        (lid(Skin::Lifted), "one membrane; light grey, a lifted cell"),
        (lid(Skin::Double), "two membranes: a protected cell"),
        (lid(Skin::Folded), "folded cells"),
        (format!("{}{}", glyphs.lines[12].repeat(4), glyphs.heads[3]), "a link, from producer to consumer"),
        (format!("{} {}", glyphs.next, glyphs.also_next), "what fires next, and what else it rewrites"),
        (glyphs.changed.to_string(), "what the last step changed"),
        (glyphs.selected.to_string(), "the selected cell, or side"),
    ];
    Topic { title: "The picture", entries }
}
