//! How tightly each operator binds. The parser and the printer share this table.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Associates {
    Left,
    Right,
    Never,
}

/// The level of an operator or of a name in backticks, and the side that it groups to.
pub type Fixity = (u8, Associates);

pub const UNDECLARED: Fixity = (9, Associates::Left);

/// In CCFL, the name alone decides.
pub fn fixity(operator: &str) -> Fixity {
    match super::ast::unqualified(operator) {
        "." => (9, Associates::Right),
        "^" => (8, Associates::Right),
        "*" | "/" | "div" | "mod" => (7, Associates::Left),
        "+" | "-" => (6, Associates::Left),
        ":" | "++" => (5, Associates::Right),
        "==" | "/=" | "<" | "<=" | ">" | ">=" | "elem" => (4, Associates::Never),
        "&&" => (3, Associates::Right),
        "||" => (2, Associates::Right),
        "=:=" => (1, Associates::Never),
        "&" | "$" | "seq" => (0, Associates::Right),
        _ => UNDECLARED,
    }
}
