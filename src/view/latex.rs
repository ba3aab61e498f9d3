//! What figures and derivations in LaTeX have in common.

use unicode_normalization::UnicodeNormalization;

/// The start of a file that compiles alone and can also be `\input`. It defines `\ccflbegin` and `\ccflend`, and
/// `alone` and `inside` are what else each of the two uses needs.
pub fn opening(packages: &str, alone: &str, inside: &str) -> String {
    // LaTeX makes `\@nodocument` empty at `\begin{document}`, which tells the two uses apart.
    format!(
        r"\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\ccflbegin{{}}\def\ccflend{{}}%
{inside}\else
  \def\ccflbegin{{\documentclass{{article}}{packages}\begin{{document}}}}\def\ccflend{{\end{{document}}}}%
{alone}\fi
\ccflbegin
% A character that pdflatex may lack is shown by its number.
\def\ccflchar#1#2{{\ifdefined\Umathcode#1\else{{\tiny#2}}\fi}}%"
    )
}

pub fn escape(text: &str) -> String {
    let escaped = text.nfc().map(|character| match character {
        '#' | '$' | '%' | '&' => format!(r"\{character}"),
        '\\' | '{' | '}' | '_' | '^' | '~' | '"' => format!(r"\texttt{{\char{}}}", u32::from(character)),
        '<' => r"\textless{}".to_string(),
        '>' => r"\textgreater{}".to_string(),
        '|' => r"\textbar{}".to_string(),
        // A backtick would be set as an opening quote. As a bare accent it looks as it was typed.
        '`' => r"\`{}".to_string(),
        _ if character.is_control() => format!(r"{{\tiny{:02X}}}", u32::from(character)),
        '-' | '\'' => format!("{{}}{character}{{}}"),
        ' ' => r"\ ".to_string(),
        '²' => "$^2$".to_string(),
        '³' => "$^3$".to_string(),
        '⁴' => "$^4$".to_string(),
        '√' => r"$\surd$".to_string(),
        '…' => r"\dots{}".to_string(),
        _ if character.is_ascii() || is_accented_letter(character) => character.to_string(),
        _ => format!(r"\ccflchar{{{character}}}{{{:X}}}", u32::from(character)),
    });
    escaped.collect()
}

/// The letters of Latin-1 that LaTeX's default encoding can set.
fn is_accented_letter(character: char) -> bool {
    ('À'..='ÿ').contains(&character) && !"ÐÞðþ".contains(character)
}
