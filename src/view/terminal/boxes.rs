//! Draws the part of a layout that lies in a viewport, as characters.

use unicode_segmentation::UnicodeSegmentation;

use super::glyphs::Glyphs;
use crate::engine::Id;
use crate::view::layout::geometry::{Point, Rect};
use crate::view::layout::marks::Marks;
use crate::view::layout::{Frame, FrameKind, Layout, Role, Text, Wire};
use crate::view::text;

/// What a character is part of. A theme gives it a colour.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Ink {
    #[default]
    Plain,
    Strong,
    Faint,
    Link,
    Next,
    Changed,
    Waiting,
    Selected,
    Failure,
}

/// The paper's greys.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shade {
    #[default]
    None,
    Light,
    Dark,
}

#[derive(Clone, Copy, Debug)]
pub struct Character<'a> {
    /// Empty in the column that the wide character before it covers.
    pub symbol: &'a str,
    pub ink: Ink,
    pub shade: Shade,
    /// The arms of the wires here, as an index of [`Glyphs::lines`].
    arms: usize,
}

pub struct Canvas<'a> {
    viewport: Rect,
    characters: Vec<Character<'a>>,
    glyphs: &'static Glyphs,
}

impl<'a> Canvas<'a> {
    pub fn draw(layout: &'a Layout, marks: &Marks, viewport: Rect, ascii: bool) -> Self {
        let blank = Character { symbol: " ", ink: Ink::Plain, shade: Shade::None, arms: 0 };
        let characters = vec![blank; (viewport.width.max(0) * viewport.height.max(0)) as usize];
        let mut canvas = Canvas { viewport, characters, glyphs: Glyphs::new(ascii) };
        let frames = || layout.frames.iter().filter(|frame| frame.rect.overlaps(viewport));
        frames().for_each(|frame| canvas.frame(frame, frame_ink(frame, layout, marks)));
        layout.wires.iter().for_each(|wire| canvas.wire(wire, layout));
        layout.wires.iter().filter(|wire| wire.directed).for_each(|wire| canvas.head(wire));
        frames().for_each(|frame| canvas.captions(frame, layout, marks));
        layout.texts.iter().filter(|text| text.rect.overlaps(viewport)).for_each(|text| canvas.text(text, marks));
        if let Some(selected) = marks.selected.and_then(|cell| layout.place(cell)) {
            canvas.handles(selected);
        }
        canvas
    }

    pub fn rows(&self) -> impl Iterator<Item = &[Character<'a>]> {
        self.characters.chunks(self.viewport.width.max(1) as usize)
    }

    /// The rows as plain text.
    pub fn lines(&self) -> impl Iterator<Item = String> {
        self.rows().map(|row| row.iter().map(|character| character.symbol).collect::<String>().trim_end().to_string())
    }

    fn character(&mut self, point: Point) -> Option<&mut Character<'a>> {
        let view = self.viewport;
        view.contains(point)
            .then(|| &mut self.characters[((point.y - view.y) * view.width + point.x - view.x) as usize])
    }

    fn put(&mut self, point: Point, symbol: &'a str, ink: Ink) {
        if let Some(character) = self.character(point) {
            (character.symbol, character.ink) = (symbol, ink);
        }
    }

    fn write(&mut self, mut at: Point, line: &'a str, ink: Ink) {
        for grapheme in line.graphemes(true) {
            let covered = Rect::new(at.x, at.y, text::width(grapheme) as i32, 1);
            let is_whole = self.viewport.encloses(covered);
            for point in covered.points() {
                let symbol = if point == at { grapheme } else { "" };
                self.put(point, if is_whole { symbol } else { " " }, ink);
            }
            at.x += covered.width;
        }
    }

    fn frame(&mut self, frame: &Frame, ink: Ink) {
        let border = self.glyphs.border(frame.kind);
        let inside = frame.rect.inflated(-1, -i32::from(!frame.is_open));
        if frame.is_open {
            let bars = [frame.rect.x, inside.right()].map(|x| Rect { x, width: 1, ..frame.rect });
            bars.into_iter().flat_map(Rect::points).for_each(|point| self.put(point, border.bar, ink));
        } else {
            let strokes = [border.level, border.level, border.upright, border.upright];
            for (side, stroke) in frame.rect.sides().into_iter().zip(strokes) {
                side.intersection(self.viewport).points().for_each(|point| self.put(point, stroke, ink));
            }
            for (corner, symbol) in frame.rect.corners().into_iter().zip(border.corners) {
                self.put(corner, symbol, ink);
            }
        }
        let shade = match frame.kind {
            FrameKind::Active => Shade::Dark,
            FrameKind::Lifted => Shade::Light,
            _ => return,
        };
        for point in inside.intersection(self.viewport).points() {
            self.character(point).into_iter().for_each(|character| character.shade = shade);
        }
    }

    fn captions(&mut self, frame: &'a Frame, layout: &Layout, marks: &Marks) {
        let rect = frame.rect;
        let captions = [(&frame.title, rect.y, Ink::Faint), (&frame.footer, rect.bottom() - 1, Ink::Waiting)];
        for (caption, y, ink) in captions.into_iter().filter(|(caption, ..)| !caption.is_empty()) {
            let width = text::width(caption) as i32;
            let spare = rect.width - 2 - width;
            let x = rect.x + 1 + (spare / 2).min(2);
            if spare >= 2 {
                self.put(Point::new(x - 1, y), " ", ink);
                self.put(Point::new(x + width, y), " ", ink);
            }
            self.write(Point::new(x, y), caption, ink);
        }
        // An LMNtal membrane has no atom of its own to carry the mark.
        if marks.next.contains(&frame.cell) && layout.atom(frame.cell).is_none() {
            self.put(Point::new(rect.x + 1, rect.y), self.next_mark(frame.cell, marks), Ink::Next);
        }
    }

    fn wire(&mut self, wire: &Wire, layout: &Layout) {
        let (glyphs, points) = (self.glyphs, wire.points());
        for around in points.windows(3) {
            let Some(character) = self.character(around[1]) else { continue };

            let arms = [around[0], around[2]].map(|neighbour| 1 << side(around[1].towards(neighbour)));
            character.arms |= arms[0] | arms[1];
            (character.symbol, character.ink) = (glyphs.lines[character.arms], Ink::Link);
        }
        let ([start, second, ..], [.., last_but_one, end]) = (&points[..], &points[..]) else { return };
        for (&port, &outside) in [(start, second)].into_iter().chain((!wire.directed).then_some((end, last_but_one))) {
            let frame = layout.frames.iter().find(|frame| frame.rect.contains(port) && !frame.rect.contains(outside));
            if let Some((frame, character)) = frame.zip(self.character(port)) {
                character.symbol = glyphs.border(frame.kind).outlets[side(port.towards(outside))];
            }
        }
    }

    fn head(&mut self, wire: &Wire) {
        if let [.., corner, end] = wire.corners[..] {
            let heading = corner.towards(end);
            self.put(end + heading.reversed(), self.glyphs.heads[side(heading)], Ink::Link);
        }
    }

    fn text(&mut self, text: &'a Text, marks: &Marks) {
        let [first, last, ..] = text.rect.corners();
        let id = match text.role {
            Role::Atom(id) => id,
            Role::Rule => return self.write(first, &text.text, Ink::Faint),
            Role::Note => return self.write(first, &text.text, Ink::Waiting),
            Role::LinkName => return self.write(first, &text.text, Ink::Link),
        };
        let (is_next, has_changed) = (marks.next.contains(&id), marks.changed.contains(&id));
        let ink = match (marks.next.first() == Some(&id), has_changed) {
            (true, _) => Ink::Next,
            (false, true) => Ink::Changed,
            (false, false) => Ink::Plain,
        };
        self.write(first + Point::new(1, 0), &text.text, ink);
        if is_next {
            self.put(first, self.next_mark(id, marks), Ink::Next);
        }
        if has_changed {
            self.put(last, self.glyphs.changed, Ink::Changed);
        }
    }

    fn next_mark(&self, id: Id, marks: &Marks) -> &'static str {
        if marks.next.first() == Some(&id) { self.glyphs.next } else { self.glyphs.also_next }
    }

    fn handles(&mut self, rect: Rect) {
        for corner in rect.corners() {
            if self.character(corner).is_some_and(|character| text::width(character.symbol) == 1) {
                self.put(corner, self.glyphs.selected, Ink::Selected);
            }
        }
    }
}

/// The index of a unit step among up, down, left and right.
fn side(step: Point) -> usize {
    match (step.x, step.y) {
        (0, -1) => 0,
        (0, _) => 1,
        (-1, _) => 2,
        _ => 3,
    }
}

fn frame_ink(frame: &Frame, layout: &Layout, marks: &Marks) -> Ink {
    let holds = |id: &Id| {
        let is_inside = |atom| frame.kind != FrameKind::Plain && frame.rect.encloses(atom);
        *id == frame.cell || layout.atom(*id).is_some_and(is_inside)
    };
    if marks.selected == Some(frame.cell) {
        Ink::Selected
    } else if frame.kind == FrameKind::Wrapper {
        Ink::Faint
    } else if marks.next.first().is_some_and(holds) {
        Ink::Next
    } else if marks.changed.iter().any(holds) {
        Ink::Changed
    } else if frame.kind == FrameKind::Active || frame.kind == FrameKind::Lifted {
        Ink::Plain
    } else {
        Ink::Faint
    }
}
