//! The first and the last line of the screen.

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::text::{Line, Span};

use crate::engine::{Kind, Order};
use crate::stepper::Stepper;
use crate::stepper::controls::command;
use crate::stepper::controls::dispatch::{self, Action};
use crate::stepper::screen::choices::{self, Pick};
use crate::stepper::screen::overlay::{self, Scroll};
use crate::stepper::screen::theme::Theme;
use crate::stepper::session::motion::{self, Direction, Motion};
use crate::stepper::session::side::Side;
use crate::view::terminal::boxes::Ink;
use crate::view::text;

/// The query, the strategy and the step. The step is the last to give way.
pub fn header(stepper: &Stepper, area: Rect, buffer: &mut Buffer) {
    let (theme, side) = (stepper.theme, stepper.side());
    let mut facts = Vec::new();
    if side.history.engine().used_seed() || side.settings.order == Order::Random {
        facts.push(("seed", side.settings.seed.to_string()));
    }
    if stepper.subject.has_strategies() {
        let names: Vec<_> = stepper.sides.iter().map(|side| side.settings.control().name()).collect();
        facts.push(("strategy", names.join(" vs ")));
    }
    facts.push(("step", stepper.sides.iter().map(Side::step).max().unwrap_or(0).to_string()));
    let width =
        |facts: &[(&str, String)]| facts.iter().map(|(name, value)| name.len() + value.len() + 4).sum::<usize>();
    while facts.len() > 1 && width(&facts) + 10 > area.width.into() {
        facts.remove(0);
    }
    // Room for a second digit keeps the line still in a short run.
    let digit = usize::from(facts.last().is_some_and(|step| step.1.len() == 1));
    let room = usize::from(area.width).saturating_sub(width(&facts) + digit + 1);
    let title = text::cut(&text::printable(stepper.subject.title(), theme.ascii), room.saturating_sub(1), theme.ascii);
    let mut spans = vec![Span::styled(text::padded(&format!(" {title}"), room), theme.ink(Ink::Strong))];
    for (name, value) in facts {
        let gap = if room == 0 { "" } else { "   " };
        spans.push(Span::styled(format!("{gap}{name} "), theme.ink(Ink::Faint)));
        spans.push(Span::styled(value, theme.ink(Ink::Link).bold()));
    }
    super::line(area, 0, &Line::from(spans), buffer);
}

/// A side's running counts, in as much detail as fits in its title.
pub fn counts(side: &Side, width: u16) -> String {
    let [program, builtin, control] = [Kind::Program, Kind::Builtin, Kind::Control].map(|kind| side.tally.steps(kind));
    let (step, peak) = (side.step(), side.tally.peak_cells);
    let kinds = format!("{program} program, {builtin} built-in, {control} control");
    let peak = text::count(peak as u64, "cell");
    let longer = [format!("step {step}: {kinds}; peak {peak}"), format!("step {step}: {kinds}")];
    longer.into_iter().find(|counts| counts.len() + 18 <= width.into()).unwrap_or(kinds)
}

/// The prompt, a message or the chief keys. Gives the place of the cursor, if it shows.
pub fn footer(stepper: &Stepper, area: Rect, buffer: &mut Buffer) -> Option<Position> {
    let (theme, width) = (stepper.theme, usize::from(area.width));
    let command = stepper.prompt.as_ref().map(|prompt| (":", &prompt.line, command::hint(&prompt.line)));
    let input = stepper.question.as_ref().map(|question| {
        (" input> ", &question.prompt.line, "Enter gives the line, Ctrl-D ends the input, Esc waits".to_string())
    });
    if let Some((lead, line, hint)) = command.or(input) {
        let typed = format!("{lead}{}", text::printable(line, theme.ascii));
        let typed = text::tail(&typed, width.saturating_sub(1));
        let hint = Span::styled(format!("  {hint}"), theme.ink(Ink::Faint));
        super::line(area, 0, &Line::from(vec![Span::raw(typed), hint]), buffer);
        return (!area.is_empty()).then(|| Position::new(area.x + text::width(typed) as u16, area.y));
    }
    if let Some((message, ink)) = &stepper.message {
        message_lines(message, *ink, area, theme, buffer);
        return None;
    }
    let modes = modes(stepper).join(", ");
    let modes = text::cut(&text::printable(&modes, theme.ascii), width * 2 / 3, theme.ascii);
    let mut hints = hints(stepper);
    let needed =
        |hints: &[(String, &str)]| hints.iter().map(|hint| text::width(&hint.0) + hint.1.len() + 3).sum::<usize>();
    // The last two tell how to find the others, and how to leave.
    while hints.len() > 2 && needed(&hints) + text::width(&modes) + 1 > width {
        hints.remove(hints.len() - 3);
    }
    let gap = width.saturating_sub(needed(&hints) + text::width(&modes) + 1);
    let spans = hints.into_iter().flat_map(|(key, help)| {
        [
            Span::styled(format!(" {key}"), theme.ink(Ink::Link).bold()),
            Span::styled(format!(" {help} "), theme.ink(Ink::Faint)),
        ]
    });
    let modes = Span::styled(" ".repeat(gap) + &modes, theme.ink(Ink::Next));
    super::line(area, 0, &spans.chain([modes]).collect(), buffer);
    None
}

/// A long message grows upwards over the panes.
fn message_lines(message: &str, ink: Ink, footer: Rect, theme: Theme, buffer: &mut Buffer) {
    let width = usize::from(footer.width);
    let lines = text::wrap(&text::printable(message, theme.ascii), width.saturating_sub(2));
    let height = lines.len().min(4).min(footer.bottom().into()) as u16;
    let area = Rect { y: footer.bottom() - height, height, ..footer };
    clear(area, buffer);
    for (row, line) in (0..height).zip(lines) {
        super::line(area, row, &Line::styled(format!(" {line}"), theme.ink(ink)), buffer);
    }
}

fn clear(area: Rect, buffer: &mut Buffer) {
    ratatui::widgets::Widget::render(ratatui::widgets::Clear, area, buffer);
}

pub fn progress(step: u64, theme: Theme, buffer: &mut Buffer) {
    let footer = buffer.area.rows().next_back().unwrap_or_default();
    message_lines(
        &format!("Running: at step {}. Any key stops.", text::grouped(step)),
        Ink::Next,
        footer,
        theme,
        buffer,
    );
}

fn hints(stepper: &Stepper) -> Vec<(String, &'static str)> {
    let theme = stepper.theme;
    let motion = |motion, help| (motion::KEYS.key(motion, theme), help);
    let action = |action, help| (dispatch::KEYS.key(action, theme), help);
    if stepper.overlay.is_some() {
        let keys = [
            (Scroll::Lines(1), "down"),
            (Scroll::Lines(-1), "up"),
            (Scroll::Pages(1), "more"),
            (Scroll::Close, "close"),
        ];
        return keys.map(|(scroll, help)| (overlay::KEYS.key(scroll, theme), help)).into();
    }
    if stepper.choices.is_some() {
        let keys = [(Pick::Next, "next"), (Pick::Previous, "previous"), (Pick::Fire, "fire"), (Pick::Close, "close")];
        return keys.map(|(pick, help)| (choices::KEYS.key(pick, theme), help)).into();
    }
    let mut hints = if stepper.autoplay.is_on {
        vec![motion(Motion::Play, "pause"), motion(Motion::Faster, "faster"), motion(Motion::Slower, "slower")]
    } else {
        let (unit, other) = if stepper.shows_derivation { ("line", "firings") } else { ("step", "derive") };
        let steps = [motion(Motion::Step(Direction::Later), unit), motion(Motion::Step(Direction::Earlier), "back")];
        steps.into_iter().chain([motion(Motion::Finish, "finish"), action(Action::Derivation, other)]).collect()
    };
    if stepper.sides.len() > 1 {
        hints.extend([action(Action::Strategy, "strategy"), action(Action::OtherSide, "other side")]);
    } else if stepper.subject.has_strategies() {
        hints.extend([action(Action::Strategy, "strategy"), action(Action::SideBySide, "versus")]);
    }
    hints.extend([action(Action::Choose, "choose"), action(Action::Help, "help"), action(Action::Quit, "quit")]);
    hints
}

/// Whatever makes the keys behave otherwise than at the start.
fn modes(stepper: &Stepper) -> Vec<String> {
    let stops = &stepper.stops;
    let breakpoints: Vec<_> = stops.breakpoints.iter().map(String::as_str).collect();
    let modes = [
        stepper.count.map(|count| count.to_string()),
        stepper.autoplay.is_on.then(|| format!("playing {}/s", stepper.autoplay.speed)),
        stops.skips_control.then(|| "skip control".to_string()),
        (stops.skips_prelude && !stepper.shows_derivation).then(|| "skip prelude".to_string()),
        (stepper.side().opens_all && stepper.shows_derivation).then(|| "all calls open".to_string()),
        (stepper.hides_membranes && stepper.shows_derivation).then(|| "membranes hidden".to_string()),
        stepper.side().view.is_held.then(|| "view held".to_string()),
        (!breakpoints.is_empty()).then(|| format!("break {}", breakpoints.join(" "))),
    ];
    modes.into_iter().flatten().collect()
}
