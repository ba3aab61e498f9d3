//! From pest's pairs to terms.

use std::rc::Rc;

use num_bigint::BigInt;
use pest::Parser;
use pest::error::InputLocation;

use super::{Form, Name, Phrase, RELATION, Spelling, looseness, scan};
use crate::engine::Limit;
use crate::source::{Diagnostic, Source, Span};
use crate::stack::{grow, with_room};

#[derive(pest_derive::Parser)]
#[grammar = "lmntal/syntax/grammar.pest"]
struct Grammar;

type Pair<'a> = pest::iterators::Pair<'a, Rule>;
type Parsed<T> = Result<T, Diagnostic>;

/// Enough for the deepest nesting that `scan` lets through, in any build.
const STACK: usize = 64 << 20;

/// The processes and rules of a file.
pub fn parse(source: &Rc<Source>) -> Parsed<Vec<Phrase>> {
    scan::check(source)?;
    with_room(STACK, || {
        let pairs = Grammar::parse(Rule::program, &source.text).map_err(|error| {
            let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
            unexpected(source, at)
        })?;
        Reader { source }.statements(pairs.flat_map(Pair::into_inner))
    })
}

fn unexpected(source: &Rc<Source>, at: usize) -> Diagnostic {
    let (last, next) = scan::tokens_around(&source.text, at);
    let last = Span::new(source, last.unwrap_or(0..0));
    let Some(next) = next.map(|bytes| Span::new(source, bytes)) else {
        return Diagnostic::error(format!("the program ends after `{}`", last.text()))
            .at(&last, "something must follow");
    };
    let error = Diagnostic::error(format!("unexpected `{}`", next.text().chars().take(40).collect::<String>()));
    let is_operand = |letter: char| letter.is_alphanumeric() || "_'\"".contains(letter);
    let follows_operand = last.text().ends_with(|letter| is_operand(letter) || ")]}".contains(letter));
    let starts_operand = next.text().starts_with(|letter| is_operand(letter) || "{[$@".contains(letter));
    match (last.text(), next.text()) {
        ("$" | "@", _) => error.at(&next, "a context's name starts with a lower-case letter"),
        ("<", "=") => error.at(&next, "here").hint("\"at most\" is written `=<`"),
        ("(" | ",", "*") => error.at(&next, "aggregates are not supported").hint("a bundle stands only in `$p[X|*Z]`"),
        (_, "(") if follows_operand => error.at(&next, "only an atom, whose name starts in lower case, has arguments"),
        (_, "|") => error.at(&next, "a `|` ends a guard, or comes before the tail of a list"),
        _ if follows_operand && starts_operand => error.at(&next, "a `,` or a `.` is missing before this"),
        _ if follows_operand => error.at(&next, "expected an operator, a `,` or a `.`"),
        _ => error.at(&next, "expected an atom, a link or a membrane"),
    }
}

struct Reader<'a> {
    source: &'a Rc<Source>,
}

impl Reader<'_> {
    /// pest counts the gap after a pair whose last part is absent.
    fn span(&self, pair: &Pair) -> Span {
        let start = pair.as_span().start();
        Span::new(self.source, start..start + pair.as_str().trim_end().len())
    }

    fn statements<'a>(&self, pairs: impl Iterator<Item = Pair<'a>>) -> Parsed<Vec<Phrase>> {
        let mut terms = Vec::new();
        for pair in pairs.filter(|pair| pair.as_rule() == Rule::statement) {
            terms.append(&mut self.statement(pair)?);
        }
        Ok(terms)
    }

    fn statement(&self, pair: Pair) -> Parsed<Vec<Phrase>> {
        let span = self.span(&pair);
        let (mut name, mut removed, mut is_rule, mut parts) = (None, None, false, Vec::new());
        for part in pair.into_inner() {
            match part.as_rule() {
                Rule::rule_name => name = Some(part.as_str().into()),
                Rule::removed => removed = Some(self.terms(part.into_inner().flat_map(Pair::into_inner))?),
                Rule::neck => is_rule = true,
                _ => parts.push(self.terms(part.into_inner())?),
            }
        }
        let body = parts.pop().unwrap_or_default();
        if !is_rule && (name.is_some() || removed.is_some()) {
            return Err(Diagnostic::error("this rule has no `:-`").at(&span, "expected `Head :- Body`"));
        } else if !is_rule {
            return Ok(body);
        }
        let mut parts = parts.into_iter();
        let (first, guard) = (parts.next().unwrap_or_default(), parts.next().unwrap_or_default());
        let (kept, head) = match removed {
            Some(removed) => (first, removed),
            None => (Vec::new(), first),
        };
        let rule = super::WrittenRule { name, kept, head, guard, body, span: span.clone() };
        Ok(vec![Phrase { kind: Form::Rule(Box::new(rule)), span }])
    }

    fn terms<'a>(&self, pairs: impl Iterator<Item = Pair<'a>>) -> Parsed<Vec<Phrase>> {
        pairs.map(|pair| self.term(pair)).collect()
    }

    /// Operators wait on a stack, so a long sum needs no recursion.
    fn term(&self, pair: Pair) -> Parsed<Phrase> {
        let mut parts = pair.into_inner();
        let mut waiting: Vec<(Phrase, &str)> = Vec::new();
        loop {
            let mut right = self.operand(&mut parts)?;
            let operator = parts.next();
            let level = operator.as_ref().and_then(|operator| looseness(operator.as_str()));
            let goes_first = |earlier: &str| level.is_none() || (looseness(earlier) <= level && earlier != ":");
            while let Some((left, earlier)) = waiting.pop_if(|(_, earlier)| goes_first(earlier)) {
                let span = left.span.to(&right.span);
                if level == Some(RELATION) && looseness(earlier) == level {
                    let error = Diagnostic::error("`=` and comparisons do not chain");
                    return Err(error.at(&span, "another one follows this").hint("separate them with a `,`"));
                }
                right = Phrase { kind: Form::Atom(Spelling::Name(earlier.into()), vec![left, right]), span };
            }
            match operator {
                Some(operator) => waiting.push((right, operator.as_str())),
                None => return Ok(right),
            }
        }
    }

    fn operand<'a>(&self, parts: &mut impl Iterator<Item = Pair<'a>>) -> Parsed<Phrase> {
        let first = parts.next().expect("the grammar puts an operand here");
        if first.as_rule() != Rule::prefix {
            return self.unit(first);
        }
        let mut operand = self.operand(parts)?;
        let (sign, span) = (first.as_str(), self.span(&first).to(&operand.span));
        match (sign, &mut operand.kind) {
            ("-", Form::Atom(Spelling::Integer(number), _)) => *number = -&*number,
            ("-", Form::Atom(Spelling::Float(number), _)) => *number = -*number,
            ("+", Form::Atom(Spelling::Integer(_) | Spelling::Float(_), _)) => {}
            _ => return Ok(Phrase { kind: Form::Atom(Spelling::Name(sign.into()), vec![operand]), span }),
        }
        operand.span = span;
        Ok(operand)
    }

    fn unit(&self, pair: Pair) -> Parsed<Phrase> {
        let (span, rule) = (self.span(&pair), pair.as_rule());
        let mut parts = pair.into_inner();
        let mut next = || parts.next().expect("the grammar puts a part here");
        let kind = match rule {
            Rule::atom => Form::Atom(self.spelling(&next())?, self.terms(parts.flat_map(Pair::into_inner))?),
            Rule::hyperlink => Form::Hyperlink(
                next().as_str().into(),
                parts.next().map(|attribute| self.spelling(&attribute)).transpose()?,
            ),
            // These nest without brackets, so `scan` has not bounded their depth.
            Rule::negation => Form::Negation(Box::new(grow(|| self.term(next()))?)),
            Rule::list => {
                let elements = self.terms(next().into_inner())?;
                let tail = parts.next().map(|tail| self.term(tail)).transpose()?;
                if elements.is_empty() && tail.is_some() {
                    return Err(Diagnostic::error("this list has a tail but no element").at(&span, "expected `[H|T]`"));
                }
                Form::List(elements, tail.map(Box::new))
            }
            Rule::membrane => {
                let find = |wanted| parts.clone().find(|part| part.as_rule() == wanted);
                let name = find(Rule::name).map_or("", |name| name.as_str()).into();
                Form::Membrane { name, stable: find(Rule::stable).is_some(), content: self.statements(parts)? }
            }
            Rule::group => match <[Phrase; 1]>::try_from(self.statement(next())?) {
                Ok([mut only]) => std::mem::replace(&mut only.kind, Form::Group(Vec::new())),
                Err(several) => Form::Group(several),
            },
            Rule::context => self.context(format!("${}", next().as_str()).into(), parts.next())?,
            Rule::rule_context => Form::RuleContext(format!("@{}", next().as_str()).into()),
            _ => Form::Link(span.text().into()),
        };
        Ok(Phrase { kind, span })
    }

    fn context(&self, name: Name, free_links: Option<Pair>) -> Parsed<Form> {
        let Some(free_links) = free_links else { return Ok(Form::Context { name, links: None, bundle: None }) };
        let (bundles, links): (Vec<_>, Vec<_>) =
            free_links.into_inner().partition(|part| part.as_rule() == Rule::bundle);
        let bundle = bundles.into_iter().flat_map(Pair::into_inner).next().map(|link| link.as_str().into());
        let links = links.into_iter().map(|link| self.unit(link)).collect::<Parsed<_>>()?;
        Ok(Form::Context { name, links: Some(links), bundle })
    }

    fn spelling(&self, pair: &Pair) -> Parsed<Spelling> {
        let (text, span) = (pair.as_str(), self.span(pair));
        Ok(match pair.as_rule() {
            Rule::integer | Rule::float => number(pair, false, &span)?,
            Rule::character => Spelling::Integer(text.chars().nth(2).map_or(0, u32::from).into()),
            Rule::quoted => quoted(&text[1..text.len() - 1].replace("''", "'"), &span)?,
            Rule::bracketed => quoted(&text[2..text.len() - 2], &span)?,
            Rule::string => Spelling::Text(unescape(&text[1..text.len() - 1]).into()),
            Rule::path => Spelling::Path(text.into()),
            _ => Spelling::Name(text.into()),
        })
    }
}

/// Quotes do not make a number a name: `'7'` is 7.
fn quoted(name: &str, span: &Span) -> Parsed<Spelling> {
    let parts: Vec<Pair> =
        Grammar::parse(Rule::numeral, name).into_iter().flatten().flat_map(Pair::into_inner).collect();
    match &parts[..] {
        [digits, _] => number(digits, false, span),
        [sign, digits, _] if sign.as_str().len() == 1 => number(digits, sign.as_str() == "-", span),
        _ => Ok(Spelling::Name(name.into())),
    }
}

fn number(digits: &Pair, is_negative: bool, span: &Span) -> Parsed<Spelling> {
    let too_large = |message: String| Diagnostic::error(message).at(span, "too large");
    if digits.as_rule() == Rule::integer {
        let number = integer(digits.as_str()).ok_or_else(|| too_large(Limit::IntegerBits.to_string()))?;
        return Ok(Spelling::Integer(if is_negative { -number } else { number }));
    }
    let number = digits.as_str().parse().ok().filter(|number: &f64| number.is_finite());
    let number = number.ok_or_else(|| too_large("this number does not fit a float".into()))?;
    Ok(Spelling::Float(if is_negative { -number } else { number }))
}

/// Reads long numerals by halves, since num-bigint's own way is quadratic.
fn integer(digits: &str) -> Option<BigInt> {
    if let Some(digits) = digits.strip_prefix("0x") {
        return BigInt::parse_bytes(digits.as_bytes(), 16).filter(|number| number.bits() <= Limit::INTEGER_BITS);
    } else if digits.len() as u64 > Limit::INTEGER_BITS * 30_103 / 100_000 {
        return None;
    } else if digits.len() <= 2_000 {
        return digits.parse().ok();
    }
    let (high, low) = digits.split_at(digits.len() / 2);
    Some(integer(high)? * BigInt::from(10).pow(low.len() as u32) + integer(low)?)
}

fn unescape(text: &str) -> String {
    let mut plain = String::new();
    let mut letters = text.chars();
    while let Some(letter) = letters.next() {
        match (letter == '\\').then(|| letters.next()).flatten() {
            // A string may be broken across lines.
            None if matches!(letter, '\n' | '\r') => {}
            None => plain.push(letter),
            Some('n') => plain.push('\n'),
            Some('t') => plain.push('\t'),
            Some('r') => plain.push('\r'),
            Some('f') => plain.push('\x0c'),
            Some('\n' | '\r') => {}
            Some(escaped @ ('\\' | '"')) => plain.push(escaped),
            Some(other) => plain.extend(['\\', other]),
        }
    }
    plain
}
