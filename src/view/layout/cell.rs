//! One cell: its atoms, and the membranes around them.

use rustc_hash::FxHashSet;

use super::geometry::{Point, Rect};
use super::{Frame, FrameKind, Layout, LayoutStyle, Look, Role, flow};
use crate::engine::{Cell, CellState, Id, ShownAtom};
use crate::stack;
use crate::view::text;

const RULES: &str = "@rules";

/// However deep a membrane lies, its contents get this many columns.
const NARROWEST: i32 = 28;

pub struct CellLayouts<'a> {
    pub style: &'a LayoutStyle,
    /// The atoms and membranes that a wire must be able to reach.
    pub wired: FxHashSet<Id>,
}

impl CellLayouts<'_> {
    pub fn outermost(&self, cell: &Cell, on_right: bool) -> Layout {
        self.cell(cell, self.style.width, on_right)
    }

    /// A CCFL cell between two bars, with its note after it.
    pub fn open(&self, cell: &Cell) -> Layout {
        let atoms = self.atoms(cell, self.style.width);
        let kind = match cell.state {
            CellState::Active { .. } => Some(FrameKind::Active),
            CellState::Lifted => Some(FrameKind::Lifted),
            CellState::Protected => Some(FrameKind::Double),
            CellState::Folded { .. } => Some(FrameKind::Folded),
            CellState::Bare | CellState::Membrane { .. } => None,
        };
        let bar = i32::from(kind.is_some());
        let rect = Rect { width: atoms.bounds.width + 2 * bar, ..atoms.bounds };
        let frames = Vec::from_iter(kind.map(|kind| Frame { rect, is_open: true, ..self.frame(cell, kind, "", "") }));
        let mut layout = Layout { frames, cells: vec![(cell.id, rect)], bounds: rect, ..Layout::default() };
        layout.add(atoms, Point::new(bar, 0));
        let note = note(&cell.atoms, self.style.ascii);
        if !note.is_empty() {
            let width = self.style.measure(&note);
            layout.add(Layout::of_text(note, width, Role::Note), Point::new(rect.right() + 1, 0));
        }
        layout
    }

    fn atoms(&self, cell: &Cell, width: i32) -> Layout {
        let atoms = cell.atoms.iter().map(|atom| self.atom(atom)).collect();
        flow(atoms, (width * 2 / 3).max(NARROWEST), Point::default())
    }

    fn cell(&self, cell: &Cell, width: i32, on_right: bool) -> Layout {
        let mut layout = match &cell.state {
            CellState::Bare => self.contents(cell, width),
            CellState::Membrane { name } => {
                let name = text::cut(&text::printable(name, self.style.ascii), NARROWEST as usize, self.style.ascii);
                let contents = self.contents(cell, (width - 4).max(NARROWEST));
                let padding = i32::from(self.holds_wires(cell) || !cell.cells.is_empty() || !cell.rules.is_empty());
                self.framed(contents, self.frame(cell, FrameKind::Plain, &name, ""), padding)
            }
            _ => self.ccfl_cell(cell, width, on_right),
        };
        if !layout.bounds.is_empty() {
            layout.cells.insert(0, (cell.id, layout.bounds));
        }
        layout
    }

    fn ccfl_cell(&self, cell: &Cell, width: i32, on_right: bool) -> Layout {
        let atoms = self.atoms(cell, width);
        let note = note(&cell.atoms, self.style.ascii);
        let single = |atoms, kind, title| self.framed(atoms, self.frame(cell, kind, title, &note), 0);
        let double = |atoms, inner, outer, title| {
            let inner = self.framed(atoms, self.frame(cell, inner, "", ""), 0);
            self.framed(inner, self.frame(cell, outer, title, &note), 1)
        };
        match (&cell.state, self.style.look) {
            (CellState::Active { wrapped: true }, Look::Nested) => {
                double(atoms, FrameKind::Active, FrameKind::Wrapper, RULES)
            }
            (CellState::Active { wrapped: true }, Look::Compact) => single(atoms, FrameKind::Active, RULES),
            (CellState::Active { wrapped: true }, Look::Paper) => {
                let inner = self.framed(atoms, self.frame(cell, FrameKind::Active, "", ""), 0);
                self.beside_rules(inner, self.frame(cell, FrameKind::Wrapper, "", &note), on_right)
            }
            (CellState::Active { wrapped: false }, _) => single(atoms, FrameKind::Active, ""),
            (CellState::Protected, Look::Nested) => double(atoms, FrameKind::Plain, FrameKind::Plain, ""),
            (CellState::Protected, Look::Compact) => single(atoms, FrameKind::Double, ""),
            (CellState::Protected, Look::Paper) => {
                self.framed(atoms, self.frame(cell, FrameKind::Double, "", &note), 1)
            }
            (CellState::Lifted, _) => single(atoms, FrameKind::Lifted, ""),
            _ => single(atoms, FrameKind::Folded, ""),
        }
    }

    /// The atoms, membranes and rules of an LMNtal membrane, or of a cell without one.
    fn contents(&self, cell: &Cell, width: i32) -> Layout {
        let atoms = cell.atoms.iter().map(|atom| self.noted_atom(atom));
        let membranes = cell.cells.iter().map(|inner| stack::grow(|| self.cell(inner, width, false)));
        let parts: Vec<_> = atoms.chain(membranes).collect();
        // Wires need a way between the parts, and beneath them.
        let channel = i32::from(self.holds_wires(cell) && (parts.len() > 1 || cell.state != CellState::Bare));
        let mut layout = flow(parts, width, Point::new(i32::from(!cell.cells.is_empty()).max(3 * channel), channel));
        layout.bounds.height += channel;
        let rules = rules(&cell.rules, layout.bounds.width.max(width / 2), self.style);
        layout.add(rules, Point::new(0, layout.bounds.bottom()));
        layout
    }

    fn holds_wires(&self, cell: &Cell) -> bool {
        let mut members = cell.atoms.iter().map(|atom| atom.id).chain(cell.cells.iter().map(|inner| inner.id));
        members.any(|member| self.wired.contains(&member))
    }

    fn atom(&self, atom: &ShownAtom) -> Layout {
        Layout::of_text(atom.text.clone(), self.style.measure(&atom.text).max(1) + 2, Role::Atom(atom.id))
    }

    fn noted_atom(&self, atom: &ShownAtom) -> Layout {
        let mut layout = self.atom(atom);
        let note = note(std::slice::from_ref(atom), self.style.ascii);
        if !note.is_empty() {
            let width = self.style.measure(&note);
            layout.add(Layout::of_text(note, width, Role::Note), Point::new(1, 1));
        }
        layout
    }

    fn frame(&self, cell: &Cell, kind: FrameKind, title: &str, footer: &str) -> Frame {
        let (title, footer) = (title.to_string(), footer.to_string());
        Frame { rect: Rect::default(), kind, cell: cell.id, title, footer, is_open: false }
    }

    fn framed(&self, contents: Layout, frame: Frame, padding: i32) -> Layout {
        let caption = self.style.measure(&frame.title).max(self.style.measure(&frame.footer));
        let corners = if self.style.look == Look::Compact { 2 } else { 4 };
        let width = (contents.bounds.width + 2 + 2 * padding).max(caption + corners).max(5);
        let rect = Rect::new(0, 0, width, contents.bounds.height.max(1) + 2);
        let mut layout = Layout { frames: vec![Frame { rect, ..frame }], bounds: rect, ..Layout::default() };
        let left = (width - contents.bounds.width) / 2;
        layout.add(contents, Point::new(left, 1));
        layout
    }

    /// The paper writes `@rules` beside the active cell, on the side away from its consumer.
    fn beside_rules(&self, inner: Layout, frame: Frame, on_right: bool) -> Layout {
        let label = Layout::of_text(RULES.to_string(), self.style.measure(RULES), Role::Rule);
        let (inner_width, label_width) = (inner.bounds.width, label.bounds.width);
        let width = (inner_width + label_width + 3).max(self.style.measure(&frame.footer));
        let rect = Rect::new(0, 0, width, inner.bounds.height);
        let mut layout = Layout { frames: vec![Frame { rect, ..frame }], bounds: rect, ..Layout::default() };
        let (inner_x, label_x) = if on_right { (1, 1 + inner_width) } else { (width - 1 - inner_width, 2) };
        layout.add(inner, Point::new(inner_x, 0));
        layout.add(label, Point::new(label_x, rect.centre().y));
        layout
    }
}

/// A line for each of the first few rules.
pub fn rules(rules: &[String], width: i32, style: &LayoutStyle) -> Layout {
    let most = if style.look == Look::Compact { 3 } else { 8 };
    let shown = if rules.len() > most { most - 1 } else { rules.len() };
    let lines = rules[..shown].iter().map(|rule| text::cut(rule, width.max(NARROWEST) as usize, style.ascii));
    let rest = (shown < rules.len()).then(|| format!("and {} more rules", rules.len() - shown));
    let mut layout = Layout::default();
    for (row, line) in (0..).zip(lines.chain(rest)) {
        let width = style.measure(&line);
        layout.add(Layout::of_text(line, width, Role::Rule), Point::new(0, row));
    }
    layout
}

/// What the atoms wait for, or that the last step woke one.
fn note(atoms: &[ShownAtom], ascii: bool) -> String {
    let mut seen = FxHashSet::default();
    let variables: Vec<_> = atoms.iter().flat_map(|atom| &atom.waits_for).filter(|&name| seen.insert(name)).collect();
    if variables.is_empty() {
        return if atoms.iter().any(|atom| atom.woken) { "woken".to_string() } else { String::new() };
    }
    let names: Vec<_> = variables.into_iter().map(String::as_str).collect();
    text::cut(&format!("waits for {}", names.join(", ")), NARROWEST as usize, ascii)
}
