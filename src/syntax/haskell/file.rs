//! A whole file: its prose, its pragmas, its header, and where each declaration starts.

use std::rc::Rc;

use super::{Rule, extensions, next, next_if, parse};
use crate::source::{Diagnostic, Source, has_extension};
use crate::syntax::ast::{Declaration, Module, Unparsed};
use crate::syntax::declarations::{self, Part};
use crate::syntax::tokens::{Token, Tokens};
use crate::syntax::{self, Language, MOST_ERRORS, Parsed};

pub fn parse_module(source: &Rc<Source>) -> Result<Module, Vec<Diagnostic>> {
    let source = code_of(source);
    let mut tokens = Tokens::new(&source, Language::Haskell);
    let mut module = header(&source, &mut tokens).map_err(|error| vec![error])?;
    module.declarations = body(&source, tokens, (!module.lacking.is_empty()).then_some(&mut module.unparsed))?;
    Ok(module)
}

/// Declarations at the prompt, where a `let` may stand before them.
pub fn parse_entry(source: &Rc<Source>) -> Result<Vec<Declaration>, Vec<Diagnostic>> {
    let mut tokens = Tokens::new(source, Language::Haskell);
    if tokens.peek().is_some_and(|token| token.is("let")) {
        tokens.next().map_err(|error| vec![error])?;
    }
    body(source, tokens, None)
}

/// The source without the prose of a literate file or a first line `#!…`. Lines and columns stay.
fn code_of(source: &Rc<Source>) -> Rc<Source> {
    let with_text = |text: String| Rc::new(Source { name: source.name.clone(), path: source.path.clone(), text });
    if !has_extension(&source.name, &["lhs"]) {
        return source.text.strip_prefix("#!").map_or(source.clone(), |rest| with_text(format!("-- {rest}")));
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
    with_text(code)
}

pub(super) fn header(source: &Rc<Source>, tokens: &mut Tokens) -> Parsed<Module> {
    let mut module = Module::default();
    while tokens.peek().is_some_and(|token| token.rule == syntax::Rule::pragma) {
        let Some(pragma) = tokens.next()? else { break };
        for extension in
            pragma.text.split(|character: char| !character.is_alphanumeric()).filter(|word| !word.is_empty()).skip(1)
        {
            extensions::enable(&mut module, extension, &pragma.span(source))?;
        }
    }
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

/// With `unparsed`, a declaration that does not parse goes there and is no error.
pub(super) fn body(
    source: &Rc<Source>,
    mut tokens: Tokens,
    mut unparsed: Option<&mut Vec<Unparsed>>,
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
            Ok(mut phrase) => match (declaration(source, &mut phrase), &mut unparsed) {
                (Ok(more), _) => parts.extend(more),
                (Err(error), Some(unparsed)) if !phrase[0].is("import") => {
                    let head =
                        phrase.iter().skip(1).take_while(|token| !matches!(&*token.text, "=" | "|" | "::" | "where"));
                    let fault = error.labels.first().map_or_else(|| phrase[0].span(source), |label| label.0.clone());
                    let words = phrase.iter().map(|token| token.text.as_ref().into()).collect();
                    unparsed.push(Unparsed { words, head: 1 + head.count(), fault });
                }
                (Err(error), _) => errors.push(error),
            },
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

fn declaration(source: &Rc<Source>, phrase: &mut Vec<Token>) -> Parsed<Vec<Part>> {
    // GHC ignores a pragma that is not at the top.
    phrase.retain(|token| token.rule != syntax::Rule::pragma);
    let phrase = match &phrase[..] {
        [open, inside @ .., close] if open.is("{") && close.is("}") => inside,
        whole => whole,
    };
    if phrase.is_empty() {
        return Ok(Vec::new());
    }
    parse(source, phrase, Rule::declarations, |builder, pairs| builder.parts(pairs))
}
