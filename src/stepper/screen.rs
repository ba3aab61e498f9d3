//! Shares the terminal out among the panes. Their sizes depend on the run, not on the step.

use ratatui::Frame;
use ratatui::buffer::Buffer;
use ratatui::layout::Rect;

use super::app::Stepper;
use super::panes::{self, bars, expression, graph, rules, source};
use crate::view::geometry::Point;

/// From this width, the source stands beside the rules and two strategies stand in columns.
const WIDE: u16 = 130;

pub fn draw(stepper: &mut Stepper, frame: &mut Frame) {
    let mut body = frame.area();
    let buffer = frame.buffer_mut();
    let has_news = stepper.prompt.is_some() || stepper.message.is_some();
    let footer = take_bottom(&mut body, u16::from(buffer.area.height > 3 || has_news));
    bars::header(stepper, take_top(&mut body, 1), buffer);
    if let Some(overlay) = &mut stepper.overlay {
        overlay.draw(body, stepper.theme, buffer);
    } else if stepper.sides.len() == 1 {
        single(stepper, body, buffer);
    } else {
        side_by_side(stepper, body, buffer);
    }
    if let Some(cursor) = bars::footer(stepper, footer, buffer) {
        frame.set_cursor_position(cursor);
    }
}

fn take_top(area: &mut Rect, rows: u16) -> Rect {
    let top = Rect { height: rows.min(area.height), ..*area };
    *area = Rect { y: top.bottom(), height: area.height - top.height, ..*area };
    top
}

fn take_bottom(area: &mut Rect, rows: u16) -> Rect {
    let top = take_top(area, area.height.saturating_sub(rows));
    std::mem::replace(area, top)
}

fn halves(area: Rect) -> [Rect; 2] {
    let left = Rect { width: (area.width - 1) / 2, ..area };
    [left, Rect { x: left.right() + 1, width: area.width - left.width - 1, ..area }]
}

/// The rows of the panes beneath the graph, each with its title.
struct Rows {
    expression: u16,
    rules: u16,
    source: u16,
}

impl Rows {
    fn new(height: u16) -> Self {
        let (expression, rules, source) = match height {
            0..7 => (0, 0, 0),
            7..10 => (2, 0, 0),
            10..16 => (2, 3, 0),
            16..20 => (3, 5, 0),
            20..27 => (3, 6, 0),
            27..36 => (4, 7, 0),
            _ => (4, 9, 6),
        };
        Self { expression, rules, source }
    }

    fn total(&self) -> u16 {
        self.expression + self.rules + self.source
    }
}

fn single(stepper: &mut Stepper, mut body: Rect, buffer: &mut Buffer) {
    let (theme, is_ccfl, look) = (stepper.theme, stepper.launch.has_strategies, stepper.look);
    let side = &mut stepper.sides[0];
    let mut rows = Rows::new(body.height);
    let is_beside = body.width >= WIDE && stepper.wants_source != Some(false);
    let may_be_beneath = !is_beside && stepper.wants_source != Some(false);
    if !may_be_beneath {
        rows.source = 0;
    } else if stepper.wants_source == Some(true) {
        rows.source = rows.source.max(5).min(body.height / 4);
    }
    rows.expression += u16::from(rows.expression > 0 && expression::has_bindings(side));
    let room = Point::new(body.width.into(), body.height.saturating_sub(rows.total() + 1).into());
    let picture = graph::GraphPane::new(side, room, look);

    // A run that never needs its whole pane leaves the rest to the others.
    let mut spare = picture.spare_rows;
    let mut give = |rows: &mut u16, wanted: u16, least: u16| {
        let more = wanted.saturating_sub(*rows).min(spare);
        if *rows + more >= least {
            (*rows, spare) = (*rows + more, spare - more);
        }
    };
    give(&mut rows.rules, 7, 3);
    give(&mut rows.source, if may_be_beneath { 6 } else { 0 }, 4);
    give(&mut rows.rules, 9, 3);
    give(&mut rows.expression, expression::rows_wanted(side, body.width), 2);

    let mut source_area = take_bottom(&mut body, rows.source);
    let list_rows = stepper.choices.as_ref().map_or(0, |choices| choices.rows_wanted().min(body.height * 2 / 5).max(3));
    let mut rules_area = take_bottom(&mut body, rows.rules.max(list_rows));
    if is_beside {
        let width = (rules_area.width / 2).max(80);
        source_area = Rect { x: width + 1, width: rules_area.width - width - 1, ..rules_area };
        rules_area.width = width;
    }
    let title = if is_ccfl { "Expression" } else { "Process" };
    let expression_area = panes::titled(take_bottom(&mut body, rows.expression), title, "", theme, buffer);
    expression::draw(&side.state, expression_area, theme, buffer);
    let marked = stepper.choices.as_ref().map(|choices| choices.marked());
    source::draw(side, marked, source_area, theme, buffer);
    let title_rows = u16::from(body.height > 3);
    let title_area = take_top(&mut body, title_rows);
    let note = picture.draw(side, marked, body, theme, buffer);
    panes::titled(title_area, "Membranes", &note, theme, buffer);
    match &mut stepper.choices {
        Some(choices) => choices.draw(rules_area, theme, buffer),
        None => rules::draw(side, is_ccfl, rules_area, theme, buffer),
    }
    stepper.shows_source = !source_area.is_empty();
}

fn side_by_side(stepper: &mut Stepper, mut body: Rect, buffer: &mut Buffer) {
    let theme = stepper.theme;
    let list_area = take_bottom(&mut body, if stepper.choices.is_some() { 6 } else { 0 });
    let half = body.height / 2;
    let areas = if body.width >= WIDE { halves(body) } else { [take_top(&mut body, half), body] };
    for (index, (side, area)) in stepper.sides.iter_mut().zip(areas).enumerate() {
        let is_active = index == stepper.active;
        let mark = if is_active { format!("{} ", theme.glyphs().selected) } else { String::new() };
        let title = format!("{mark}{}", side.settings.strategy.name());
        let mut area = panes::titled(area, &title, &bars::counts(side, area.width), theme, buffer);
        let (expression_rows, rule_rows) = match area.height {
            0..5 => (0, 0),
            5..9 => (1, 1),
            9..18 => (2, 2),
            _ => (4, 6),
        };
        let bindings = u16::from(expression_rows > 1 && expression::has_bindings(side));
        rules::firings(side, true, take_bottom(&mut area, rule_rows), theme, buffer);
        expression::draw(&side.state, take_bottom(&mut area, expression_rows + bindings), theme, buffer);
        let picture = graph::GraphPane::new(side, Point::new(area.width.into(), area.height.into()), stepper.look);
        let marked = stepper.choices.as_ref().filter(|_| is_active).map(|choices| choices.marked());
        picture.draw(side, marked, area, theme, buffer);
    }
    if let Some(choices) = &mut stepper.choices {
        choices.draw(list_area, theme, buffer);
    }
}
