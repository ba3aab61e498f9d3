//! Finds equations and alternatives that can never match, by Maranget's usefulness test.

use num_bigint::BigInt;
use rustc_hash::FxHashSet;

use crate::source::{Diagnostic, capitalised};
use crate::stack::grow;
use crate::syntax::MOST_ERRORS;
use crate::tree::{ConId, Equation, ExprKind, Pattern};
use crate::types::Program;
use crate::types::names::{Place, View};

/// The test is exponential at worst. Past this much work for each equation, it gives up in silence.
const WORK_PER_EQUATION: usize = 2_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Tag<'a> {
    Constructor(ConId),
    Tuple,
    Int(&'a BigInt),
    Char(u32),
    /// A fraction or a view, which is taken to equal no other.
    Other(*const Pattern),
}

/// A pattern, or the rest of one that is written as a list or a string.
#[derive(Clone, Copy)]
enum Shape<'a> {
    Any,
    Whole(&'a Pattern),
    Elements(&'a [Pattern]),
    Letters(&'a str),
    Letter(u32),
}

/// The columns still to look at, the first one last.
type Row<'a> = Vec<Shape<'a>>;

impl<'a> Shape<'a> {
    /// What it demands of a value and of that value's fields; nothing if it matches all.
    fn demand(self) -> Option<(Tag<'a>, Row<'a>)> {
        let cons = |head, tail| Some((Tag::Constructor(ConId::CONS), vec![tail, head]));
        match self {
            Shape::Any => None,
            Shape::Letter(letter) => Some((Tag::Char(letter), Vec::new())),
            Shape::Elements([]) | Shape::Letters("") => Some((Tag::Constructor(ConId::NIL), Vec::new())),
            Shape::Elements([head, tail @ ..]) => cons(Shape::Whole(head), Shape::Elements(tail)),
            Shape::Letters(text) => {
                let mut letters = text.chars();
                cons(Shape::Letter(letters.next()?.into()), Shape::Letters(letters.as_str()))
            }
            Shape::Whole(pattern) => match pattern {
                Pattern::Wildcard | Pattern::Bind(_) | Pattern::Known(_) | Pattern::Lazy(_) | Pattern::Type(_) => None,
                Pattern::View(..) => Some((Tag::Other(pattern), Vec::new())),
                Pattern::Number(number) => match &number.kind {
                    ExprKind::Overloaded(literal, _) if let ExprKind::Int(value) = &literal.kind => {
                        Some((Tag::Int(value), Vec::new()))
                    }
                    _ => Some((Tag::Other(pattern), Vec::new())),
                },
                Pattern::As(_, inner) | Pattern::Bang(inner) => Shape::Whole(inner).demand(),
                Pattern::Int(value) => Some((Tag::Int(value), Vec::new())),
                Pattern::Char(letter) => Shape::Letter(*letter).demand(),
                Pattern::Text(text) => Shape::Letters(text).demand(),
                Pattern::List(elements) => Shape::Elements(elements).demand(),
                Pattern::Tuple(fields) => Some((Tag::Tuple, row(fields))),
                Pattern::Constructor(id, fields) => Some((Tag::Constructor(*id), row(fields))),
            },
        }
    }
}

fn row(patterns: &[Pattern]) -> Row<'_> {
    patterns.iter().rev().map(Shape::Whole).collect()
}

pub fn warn_of_unreachable(view: View, what: &str, equations: &[Equation], warnings: &mut Vec<Diagnostic>) {
    if equations.len() < 2 || view.scope.place == Place::Library {
        return;
    }
    let mut rows: Vec<Row> = Vec::new();
    let mut search = Search { program: view.program, work_left: WORK_PER_EQUATION * equations.len().min(5_000) };
    for equation in equations {
        if warnings.len() >= MOST_ERRORS || search.work_left == 0 {
            return;
        }
        let own = row(&equation.patterns);
        let is_useful = search.is_useful(&rows, &own);
        // Guards may pass a value on.
        rows.extend((!matches!(equation.body.kind, ExprKind::Guards(..))).then_some(own));
        if !is_useful {
            let warning = Diagnostic::warning(format!("this {what} can never match"))
                .at(&equation.span, "those before it leave no value for it");
            let lacks_capital = |name: &str| name.len() > 1 && view.meaning(&capitalised(name)).is_some();
            let is_misspelt = |pattern: &Pattern| matches!(pattern, Pattern::Bind(local) if lacks_capital(&local.name));
            warnings.push(warning.hint(if equation.patterns.iter().chain(&equations[0].patterns).any(is_misspelt) {
                "a name with a small letter is a variable, which matches anything; a constructor starts with a capital"
            } else if what == "alternative" {
                "put special cases first; if it is meant for an outer `case`, put the inner one in parentheses"
            } else {
                "equations are tried from the top, so put special cases first"
            }));
        }
    }
}

/// Whether some arguments match none of these left sides. In doubt they do.
pub fn has_gap<'a>(program: &Program, sides: impl Iterator<Item = &'a [Pattern]>) -> bool {
    let rows: Vec<Row> = sides.map(row).collect();
    let any = vec![Shape::Any; rows.first().map_or(0, Vec::len)];
    Search { program, work_left: WORK_PER_EQUATION }.is_useful(&rows, &any)
}

struct Search<'a> {
    program: &'a Program,
    work_left: usize,
}

impl Search<'_> {
    /// Whether some values match `candidate` and none of `rows`.
    fn is_useful(&mut self, rows: &[Row], candidate: &Row) -> bool {
        self.work_left = self.work_left.saturating_sub(rows.len() * (candidate.len() + 1));
        if rows.is_empty() || self.work_left == 0 {
            return true;
        }
        let Some(first) = candidate.last() else { return false };
        let tags = match first.demand() {
            Some((tag, fields)) => vec![(tag, fields.len())],
            None => self.all_tags(rows),
        };
        let mut is_useful_for = |tag| {
            let rows: Vec<Row> = rows.iter().filter_map(|row| specialise(row, tag)).collect();
            specialise(candidate, tag).is_some_and(|candidate| grow(|| self.is_useful(&rows, &candidate)))
        };
        if tags.is_empty() { is_useful_for(None) } else { tags.into_iter().any(|tag| is_useful_for(Some(tag))) }
    }

    /// The tags of the first column with their numbers of fields, if they cover its type; else none.
    fn all_tags<'a>(&self, rows: &[Row<'a>]) -> Vec<(Tag<'a>, usize)> {
        let demands = rows.iter().filter_map(|row| row.last()?.demand());
        let tags: FxHashSet<_> = demands.map(|(tag, fields)| (tag, fields.len())).collect();
        let is_complete = match tags.iter().next() {
            Some((Tag::Tuple, _)) => true,
            Some((Tag::Constructor(id), _)) => {
                tags.len() == self.program.constructors_of(self.program.constructor(*id).data).len()
            }
            _ => false,
        };
        if is_complete { tags.into_iter().collect() } else { Vec::new() }
    }
}

/// What is left of a row for values with this tag, or for those with a tag that no row names.
fn specialise<'a>(row: &Row<'a>, tag: Option<(Tag, usize)>) -> Option<Row<'a>> {
    let (first, rest) = row.split_last()?;
    let fields = match (first.demand(), tag) {
        (None, _) => vec![Shape::Any; tag.map_or(0, |(_, fields)| fields)],
        (Some((own, fields)), Some((tag, _))) if own == tag => fields,
        _ => return None,
    };
    Some([rest, &fields].concat())
}
