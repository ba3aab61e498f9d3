//! The page behind `?`, gathered from the tables that the components obey.

use super::overlay::{self, Overlay, Section};
use super::theme::Theme;
use super::{choices, graph_view};
use crate::stepper::controls::keys::Topic;
use crate::stepper::controls::{command, dispatch};
use crate::stepper::session::motion;
use crate::view::layout::FrameKind;

pub fn topics(theme: Theme) -> Vec<Topic> {
    let mouse = graph_view::MOUSE.iter().map(|&(gesture, help)| (gesture.to_string(), help));
    vec![
        motion::KEYS.topic(theme),
        dispatch::KEYS.topic(theme),
        graph_view::KEYS.topic(theme),
        command::topic(),
        legend(theme),
        Topic { title: "The mouse", entries: mouse.collect() },
        choices::KEYS.topic(theme),
        overlay::KEYS.topic(theme),
    ]
}

pub fn overlay(theme: Theme) -> Overlay {
    let section = |topic: Topic| Section {
        title: topic.title.to_string(),
        entries: topic.entries.into_iter().map(|(keys, help)| (keys, help.to_string())).collect(),
    };
    Overlay::new("Keys", topics(theme).into_iter().map(section).collect()).in_columns()
}

fn legend(theme: Theme) -> Topic {
    let glyphs = theme.glyphs();
    let lid = |kind| {
        let border = glyphs.border(kind);
        format!("{}{}{}", border.corners[0], border.level.repeat(3), border.corners[1])
    };
    let entries = vec![
        (lid(FrameKind::Active), "an active cell, dark grey: rules fire here"),
        (lid(FrameKind::Lifted), "one membrane; light grey, a lifted cell"),
        (lid(FrameKind::Double), "two membranes: a protected cell"),
        (lid(FrameKind::Folded), "folded cells"),
        (format!("{}{}", glyphs.lines[12].repeat(4), glyphs.heads[3]), "a link, from producer to consumer"),
        (format!("{} {}", glyphs.next, glyphs.also_next), "what fires next, and what else it rewrites"),
        (glyphs.changed.to_string(), "what the last step changed"),
        (glyphs.selected.to_string(), "the selected cell, or side"),
    ];
    Topic { title: "The picture", entries }
}
