//! A whole file: its prose, its pragmas, its header, and where each declaration starts.

use std::rc::Rc;

use super::preprocessor::Directives;
use super::{Builder, Dialect, Extension, Rule, extensions, next, next_if, parse};
use crate::source::{Diagnostic, Source, Span, has_extension};
use crate::syntax::ast::{Declaration, Module, Name, Unparsed};
use crate::syntax::declarations::{self, Part};
use crate::syntax::tokens::{Token, Tokens};
use crate::syntax::{self, Language, MOST_ERRORS, Parsed};

/// A record wildcard stands for no field here, since the imports are not known yet.
pub fn parse_module(source: &Rc<Source>) -> Result<Module, Vec<Diagnostic>> {
    parse_with_labels(source, Dialect::USUAL.labels)
}

/// `labels` gives the fields of a constructor.
pub fn parse_with_labels(whole: &Rc<Source>, labels: &dyn Fn(&str) -> Vec<Name>) -> Result<Module, Vec<Diagnostic>> {
    let (mut source, mut gaps) = (code_of(whole), Gaps::default());
    let asked = pragmas(&source, &mut Tokens::new(&source, Language::Haskell)).map_err(|error| vec![error])?;
    let lacks = |name: &str| asked.lacking.iter().any(|extension| &*extension.name == name);
    if lacks("CPP") {
        let code;
        (gaps.directives, code) = Directives::of(&source.text);
        source = with_text(&source, code);
    }
    gaps.has_synonyms = lacks("PatternSynonyms");
    let mut tokens = Tokens::new(&source, Language::Haskell);
    let mut module = header(&source, &mut tokens).map_err(|error| vec![error])?;
    tokens.is_lenient = !module.lacking.is_empty();
    let dialect = Dialect { extensions: module.extensions, labels };
    module.declarations = declarations_in(&source, tokens, dialect, (!module.lacking.is_empty()).then_some(&mut gaps))?;
    module.unparsed = gaps.unparsed;
    module.source = module.extensions.has(Extension::RecordWildCards).then(|| Span::new(whole, 0..0));
    Ok(module)
}

/// The parts that cannot be read of a file that asks for a missing extension.
#[derive(Default)]
struct Gaps {
    directives: Directives,
    /// A pattern synonym would parse as a function named `pattern`.
    has_synonyms: bool,
    unparsed: Vec<Unparsed>,
}

/// Declarations at the prompt, where a `let` may stand before them.
pub fn parse_entry(source: &Rc<Source>) -> Result<Vec<Declaration>, Vec<Diagnostic>> {
    let mut tokens = Tokens::new(source, Language::Haskell);
    if tokens.peek().is_some_and(|token| token.is("let")) {
        tokens.next().map_err(|error| vec![error])?;
    }
    body(source, tokens)
}

fn with_text(source: &Source, text: String) -> Rc<Source> {
    Rc::new(Source { name: source.name.clone(), path: source.path.clone(), text })
}

/// The source without the prose of a literate file or a first line `#!…`. Lines and columns stay.
fn code_of(source: &Rc<Source>) -> Rc<Source> {
    if !has_extension(&source.name, &["lhs"]) {
        return source.text.strip_prefix("#!").map_or(source.clone(), |rest| with_text(source, format!("-- {rest}")));
    }
    let (mut code, mut in_block) = (String::new(), false);
    for line in source.text.split('\n') {
        in_block &= !line.starts_with("\\end{code}");
        match line.strip_prefix('>') {
            _ if in_block => code += line,
            Some(rest) => code.extend([" ", rest]),
            None => in_block = line.starts_with("\\begin{code}"),
        }
        code.push('\n');
    }
    with_text(source, code)
}

fn pragmas(source: &Rc<Source>, tokens: &mut Tokens) -> Parsed<Module> {
    let mut module = Module::default();
    while tokens.peek().is_some_and(|token| token.rule == syntax::Rule::pragma) {
        let Some(pragma) = tokens.next()? else { break };
        for extension in
            pragma.text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()).skip(1)
        {
            extensions::enable(&mut module, extension, &pragma.span(source))?;
        }
    }
    Ok(module)
}

pub(super) fn header(source: &Rc<Source>, tokens: &mut Tokens) -> Parsed<Module> {
    let mut module = pragmas(source, tokens)?;
    if tokens.peek().is_some_and(|token| token.is("module")) {
        let mut has_ended = false;
        let phrase = tokens.take_until(|token| std::mem::replace(&mut has_ended, token.is("where")))?;
        (module.name, module.exports) = parse(source, &phrase, Rule::header, |builder, mut pairs| {
            let name = builder.ident(next(&mut pairs));
            Ok((Some(name), next_if(&mut pairs, Rule::names).map(|names| builder.names(names))))
        })?;
    }
    Ok(module)
}

pub(super) fn body(source: &Rc<Source>, tokens: Tokens) -> Result<Vec<Declaration>, Vec<Diagnostic>> {
    declarations_in(source, tokens, Dialect::USUAL, None)
}

/// With `gaps`, a declaration that does not parse goes there and is no error.
fn declarations_in(
    source: &Rc<Source>,
    mut tokens: Tokens,
    dialect: Dialect,
    mut gaps: Option<&mut Gaps>,
) -> Result<Vec<Declaration>, Vec<Diagnostic>> {
    let (mut parts, mut errors) = (Vec::new(), Vec::new());
    let column = tokens.peek().map_or(0, |first| first.column.characters);
    while errors.len() < MOST_ERRORS {
        // Indentation means nothing between braces.
        let mut braces = usize::from(tokens.peek().is_some_and(|token| token.is("{")));
        let (mut is_after_do, mut is_in_do) = (false, false);
        let starts_declaration = |token: &Token| {
            let is_outdented = braces == 0 && token.starts_line && token.column.characters <= column;
            // As in GHC, a `do` whose first statement is not indented takes the rest of the file.
            is_in_do |= is_outdented && is_after_do;
            is_after_do = token.is("do");
            let starts = is_outdented && !is_in_do;
            braces = (braces + usize::from(token.is("{"))).saturating_sub(usize::from(token.is("}")));
            starts
        };
        match tokens.take_until(starts_declaration) {
            Ok(phrase) if phrase.is_empty() => break,
            Ok(mut phrase) => {
                let parsed = declaration(source, &mut phrase, dialect);
                match (gaps.as_mut().is_some_and(|gaps| gaps.take(source, &phrase, parsed.as_ref().err())), parsed) {
                    (true, _) => {}
                    (_, Ok(more)) => parts.extend(more),
                    (_, Err(error)) => errors.push(error),
                }
            }
            Err(error) => {
                errors.push(error);
                break;
            }
        }
    }
    if errors.is_empty() {
        declarations::join(parts, Language::Haskell).map_err(|error| vec![error])
    } else {
        Err(errors)
    }
}

impl Gaps {
    /// Notes a declaration that does not parse or that the preprocessor may change. Gives whether it was one.
    fn take(&mut self, source: &Rc<Source>, phrase: &[Token], error: Option<&Diagnostic>) -> bool {
        let Some(first) = phrase.first().filter(|first| !first.is("import")) else { return false };
        let is_synonym = self.has_synonyms && first.is("pattern");
        let touched = self.directives.first_touched(phrase).or(is_synonym.then_some(first));
        let fault = error.map(|error| error.labels.first().map_or_else(|| first.span(source), |label| label.0.clone()));
        let Some(fault) = touched.map(|token| token.span(source)).or(fault) else { return false };
        let head = phrase.iter().skip(1).take_while(|token| !matches!(&*token.text, "=" | "|" | "::" | "where"));
        let words = phrase.iter().map(|token| token.text.as_ref().into()).collect();
        self.unparsed.push(Unparsed { words, head: 1 + head.count(), fault });
        true
    }
}

fn declaration(source: &Rc<Source>, phrase: &mut Vec<Token>, dialect: Dialect) -> Parsed<Vec<Part>> {
    // GHC ignores a pragma that is not at the top.
    phrase.retain(|token| token.rule != syntax::Rule::pragma);
    let phrase = match &phrase[..] {
        [open, inside @ .., close] if open.is("{") && close.is("}") => inside,
        whole => whole,
    };
    if phrase.is_empty() {
        return Ok(Vec::new());
    }
    let is_extended =
        [Extension::BlockArguments, Extension::ViewPatterns].iter().any(|&own| dialect.extensions.has(own));
    let rule = if is_extended { Rule::extended } else { Rule::declarations };
    parse(source, phrase, rule, |builder, pairs| Builder { dialect, ..*builder }.parts(pairs))
}
