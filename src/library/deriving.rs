//! The methods of derived instances, as the Haskell that a person would write for them.
//!
//! The text is checked where all of `Base` and the type's own constructors are in scope.

mod text;
mod walks;

use crate::library::KnownClass;
use crate::syntax::ast::is_operator;

/// A constructor of the type.
pub struct Variant {
    /// Empty for a tuple or `()`.
    pub name: String,
    /// The fields of a record, or nothing.
    pub labels: Vec<String>,
    /// Its precedence, if it is declared between its fields.
    pub infix: Option<u8>,
    pub fields: Vec<Holds>,
}

/// Where the type's last parameter lies in a field.
pub enum Holds {
    Nothing,
    Parameter,
    /// In the last argument of another type constructor.
    Inside(Box<Holds>),
    Tuple(Vec<Holds>),
    /// In the argument of a function, and in its result.
    Function(Box<Holds>, Box<Holds>),
}

/// The equations of the instance, or `None` if the class cannot be derived for such a type.
pub fn derived(class: KnownClass, type_name: &str, variants: &[Variant]) -> Option<String> {
    let equations = match class {
        KnownClass::Eq => equality(variants),
        KnownClass::Ord => order(variants),
        KnownClass::Show => text::showing(variants),
        KnownClass::Read => text::reading(variants),
        KnownClass::Enum => enumeration(type_name, variants)?,
        KnownClass::Bounded => bounds(variants)?,
        KnownClass::Ix => indexing(variants)?,
        KnownClass::Functor => walks::mapping(variants),
        KnownClass::Foldable => walks::folding(variants)?,
        KnownClass::Traversable => walks::traversing(variants)?,
        _ => return None,
    };
    Some(equations.join("\n") + "\n")
}

impl Variant {
    /// One variable for each field: `x1`, `x2` and so on.
    fn variables(&self, letter: &str) -> Vec<String> {
        numbered(letter, self.fields.len())
    }

    /// The constructor with these arguments, fit to be an argument itself.
    fn applied(&self, arguments: &[String]) -> String {
        match arguments {
            _ if self.name.is_empty() => format!("({})", arguments.join(", ")),
            [] => prefix(&self.name),
            [left, right] if self.infix.is_some() => {
                format!("({left} {} {right})", infix(&self.name))
            }
            _ => format!("({} {})", prefix(&self.name), arguments.join(" ")),
        }
    }

    fn pattern(&self, letter: &str) -> String {
        self.applied(&self.variables(letter))
    }

    /// The constructor with these arguments, as a whole right-hand side.
    fn built(&self, arguments: &[String]) -> String {
        let applied = self.applied(arguments);
        if self.name.is_empty() || arguments.is_empty() {
            return applied;
        }
        applied[1..applied.len() - 1].to_owned()
    }
}

fn numbered(letter: &str, count: usize) -> Vec<String> {
    (1..=count).map(|n| format!("{letter}{n}")).collect()
}

/// A name where a function stands.
pub fn prefix(name: &str) -> String {
    if is_operator(name) { format!("({name})") } else { name.to_owned() }
}

fn infix(name: &str) -> String {
    if is_operator(name) { name.to_owned() } else { format!("`{name}`") }
}

/// A constructor of `Base`, qualified only where one of the type's own hides it.
fn base(name: &str, variants: &[Variant]) -> String {
    if variants.iter().any(|variant| variant.name == name) { format!("Base.{name}") } else { name.to_owned() }
}

fn is_enumeration(variants: &[Variant]) -> bool {
    !variants.is_empty() && variants.iter().all(|variant| variant.fields.is_empty())
}

/// The constructors that need an equation of their own to be compared, and whether others remain.
fn compared(variants: &[Variant]) -> (impl Iterator<Item = &Variant>, bool) {
    let with_fields = variants.iter().filter(|variant| !variant.fields.is_empty());
    (with_fields, variants.len() > 1 || is_enumeration(variants))
}

fn equality(variants: &[Variant]) -> Vec<String> {
    if variants.is_empty() {
        return vec!["_ == _ = True".to_owned()];
    }
    let (with_fields, others) = compared(variants);
    let mut equations: Vec<_> = with_fields
        .map(|variant| {
            let fields = 1..=variant.fields.len();
            let tests: Vec<_> = fields.map(|n| format!("x{n} == y{n}")).collect();
            let (x, y) = (variant.pattern("x"), variant.pattern("y"));
            format!("{x} == {y} = {}", tests.join(" && "))
        })
        .collect();
    if others {
        equations.push("x == y = primTag x == primTag y".to_owned());
    }
    equations
}

fn order(variants: &[Variant]) -> Vec<String> {
    if variants.is_empty() {
        return vec!["compare _ _ = EQ".to_owned()];
    }
    let (with_fields, others) = compared(variants);
    let equal = base("EQ", variants);
    let mut equations: Vec<_> = with_fields
        .map(|variant| {
            // Guards, and not `<>`, so that by value too the first difference ends the comparison.
            let last = variant.fields.len();
            let (x, y) = (variant.pattern("x"), variant.pattern("y"));
            let mut equation = format!("compare {x} {y}");
            for n in 1..last {
                equation += &format!("\n  | order <- compare x{n} y{n}, order /= {equal} = order");
            }
            let otherwise = if last > 1 { "\n  | otherwise" } else { "" };
            equation + &format!("{otherwise} = compare x{last} y{last}")
        })
        .collect();
    if others {
        equations.push("compare x y = compare (primTag x) (primTag y)".to_owned());
    }
    equations
}

fn enumeration(type_name: &str, variants: &[Variant]) -> Option<Vec<String>> {
    if !is_enumeration(variants) {
        return None;
    }
    let names: Vec<_> = variants.iter().map(|v| v.applied(&[])).collect();
    let (first, last, top) = (names.first()?, names.last()?, names.len() - 1);
    let pairs = || names.iter().zip(&names[1..]);
    let refusal = |method: &str, name: &str, end: &str| {
        let text = format!("{method}{{{type_name}}}: tried to take `{method}' of {end} tag in enumeration");
        format!("{method} {name} = error \"{text}\"")
    };
    let mut equations = vec!["fromEnum = primTag".to_owned()];
    equations.extend((0..).zip(&names).map(|(n, x)| format!("toEnum {n} = {x}")));
    equations.push(format!(
        "toEnum n = error (\"toEnum{{{type_name}}}: tag (\" ++ show n ++ \") is outside of enumeration's range (0,{top})\")"
    ));
    equations.extend(pairs().map(|(x, next)| format!("succ {x} = {next}")));
    equations.push(refusal("succ", last, "last"));
    equations.push(refusal("pred", first, "first"));
    equations.extend(pairs().map(|(x, next)| format!("pred {next} = {x}")));
    equations.push(format!("enumFrom x = [x .. {last}]"));
    equations.push(format!(
        "enumFromThen x y\n  | fromEnum x <= fromEnum y = [x, y .. {last}]\n  | otherwise = [x, y .. {first}]"
    ));
    Some(equations)
}

fn bounds(variants: &[Variant]) -> Option<Vec<String>> {
    if variants.len() > 1 && !is_enumeration(variants) {
        return None;
    }
    let bound = |method: &str, variant: &Variant| {
        let fields = vec![method.to_owned(); variant.fields.len()];
        format!("{method} = {}", variant.built(&fields))
    };
    Some(vec![bound("minBound", variants.first()?), bound("maxBound", variants.last()?)])
}

fn indexing(variants: &[Variant]) -> Option<Vec<String>> {
    if is_enumeration(variants) {
        let names: Vec<_> = variants.iter().map(|variant| variant.applied(&[])).collect();
        return Some(vec![
            format!("range bounds = [i | i <- [{}], inRange bounds i]", names.join(", ")),
            "unsafeIndex (l, _) i = primTag i - primTag l".to_owned(),
            "inRange (l, u) i = primTag l <= primTag i && primTag i <= primTag u".to_owned(),
        ]);
    }
    let [only] = variants else { return None };
    let (bounds, index) = (format!("({}, {})", only.pattern("l"), only.pattern("u")), only.pattern("i"));
    let each = |text: fn(usize) -> String| (1..=only.fields.len()).map(text).collect::<Vec<_>>();
    let offset = (2..=only.fields.len()).fold("unsafeIndex (l1, u1) i1".to_owned(), |outer, n| {
        format!("({outer}) * rangeSize (l{n}, u{n}) + unsafeIndex (l{n}, u{n}) i{n}")
    });
    Some(vec![
        format!("range {bounds} = [{index} | {}]", each(|n| format!("i{n} <- range (l{n}, u{n})")).join(", ")),
        format!("unsafeIndex {bounds} {index} = {offset}"),
        format!("inRange {bounds} {index} = {}", each(|n| format!("inRange (l{n}, u{n}) i{n}")).join(" && ")),
    ])
}
