//! Files that need a module or an extension that is missing.

use crate::engine::Strategy;
use crate::machine::tests::{answer, under};
use crate::source::Source;
use crate::types::Program;

const PARTS: &str = "module Parts (kept, drawn, Shape) where\nimport Paint\nkept = 3\ndrawn = brush kept";

/// The first message of a load, and what each query gives.
fn outcomes(text: &str, queries: &[&str]) -> Vec<String> {
    let find = |name: &crate::syntax::ast::Ident, _: &str| {
        Ok((&*name.name == "Parts").then(|| Source::new("Parts.hs", PARTS)))
    };
    let loaded = match Program::load_haskell(&[Source::new("a.hs", text)], &find) {
        Ok(loaded) => loaded,
        Err(errors) => return vec![format!("error: {}", errors.last().unwrap().message)],
    };
    let outcome = |query: &&str| match loaded.program.query(&Source::new("<query>", *query)) {
        Ok(_) => answer(&loaded.program, query, &under(Strategy::Need)),
        Err(errors) => errors[0].message.clone(),
    };
    loaded
        .warnings
        .last()
        .map(|warning| warning.message.clone())
        .into_iter()
        .chain(queries.iter().map(outcome))
        .collect()
}

fn aside(name: &str) -> String {
    format!("`{name}` was set aside: it needs the missing module `Paint`")
}

#[test]
fn only_what_needs_the_module_goes() {
    let text = "import Paint\ninfixl 3 <+>\ndata Box = Box { inner :: Canvas }\ndata N = N deriving (Show, Paintable)\n\
        instance Paintable N\nsize brush = brush + 1\nf x y = x == y ==> y == x\na <+> b = inner a\n(p, q) = (1, f)\n\
        g :: Int -> Colour\ng = undefined\nh set = set { hue = 1 }";
    let found = outcomes(text, &["(size 1, N)", "f", "inner", "(<+>)", "p", "g", "h", "brush"]);
    assert_eq!(found[..2], ["8 declarations are set aside: they need the missing module `Paint`", "(2,N)"]);
    assert_eq!(found[2..8], ["f", "inner", "<+>", "p", "g", "h"].map(aside));
    assert_eq!(found[8], "`brush` is not defined; it may need the missing module `Paint`");
}

#[test]
fn nothing_takes_the_place_of_what_went() {
    let text = "import Paint\ndata T = T\ninstance Eq T where { a == b = True ; a /= b = blend }\nlookup = brush";
    let found = outcomes(text, &["T == T", "lookup", "T /= T"]);
    assert_eq!(found[1..3], ["True".into(), aside("lookup")]);
    assert!(found[3].contains(&aside("/=")), "{found:?}");
}

#[test]
fn other_errors_stay() {
    for import in ["import Paint (brush)", "import qualified Paint", "import Paint hiding (lenght)"] {
        assert_eq!(outcomes(&format!("{import}\nf = lenght"), &[]), ["error: `lenght` is not defined"]);
    }
    assert!(outcomes("import Paint\nf = not 'a'", &[])[0].starts_with("error: "));
    assert!(outcomes("f = if | True -> 1", &[])[0].starts_with("error: "));
    assert_eq!(outcomes("{-# LANGUAGE Strict #-}", &[]), ["error: the extension `Strict` is not supported"]);
}

#[test]
fn a_misspelt_module_is_pointed_out() {
    let loaded = Program::load_haskell(&[Source::new("a.hs", "import Data.Lists")], &|_, _| Ok(None)).ok().unwrap();
    assert_eq!(loaded.warnings[0].hints, ["did you mean `Data.List`?"]);
    assert!(loaded.program.has_gaps());
}

#[test]
fn a_command_that_takes_a_name_tells_the_cause_too() {
    let program = crate::machine::tests::load_haskell("import Paint (brush)\nf = brush");
    let told = [aside("f"), "`brush` is not defined; it may need the missing module `Paint`".into()];
    assert_eq!(["f", "brush"].map(|name| program.not_defined(name)), told);
    assert_eq!(program.not_defined("g"), "`g` is not defined");
}

#[test]
fn a_gap_passes_through_an_import() {
    let found = outcomes("import Parts (kept, drawn)\nf = kept + 1\ng = drawn", &["f", "g"]);
    assert_eq!(found[1..], ["4".into(), aside("g")]);
}

#[test]
fn a_function_goes_with_an_equation_that_needs_an_extension() {
    let text = "{-# LANGUAGE ParallelListComp, TypeFamilies #-}\nf True = [1 | a <- [] | b <- []]\nf _ = []\ng = f True\n\
        0 +++ y = [y | a <- [] | b <- []]\nx +++ y = []\ntype family F a\ni :: F Int\ni = undefined\nh = 5";
    let found = outcomes(text, &["h", "f True", "g", "0 +++ 1", "i"]);
    let needs = "the missing extension `ParallelListComp` or `TypeFamilies`";
    assert_eq!(found[..2], [format!("5 declarations are set aside: they need {needs}"), "5".into()]);
    assert_eq!(found[2..], ["f", "g", "+++", "i"].map(|name| format!("`{name}` was set aside: it needs {needs}")));
}

#[test]
fn what_depends_on_the_preprocessor_a_synonym_or_a_quote_goes() {
    let cases = [
        ("CPP", "#if OLD\nf = 1\n#else\nf = 2\n#endif"),
        ("CPP", "f = 1\n#ifdef MORE\n  + 1\n#endif"),
        ("CPP", "#define ONE \\\n  1\nf = ONE"),
        ("PatternSynonyms", "pattern One = 1\nf One = 2"),
        ("TypeFamilies", "infixl 6 +\ntype family a + b\ntype family F a\nf :: F Int\nf = 1"),
        ("TemplateHaskell", "f = ''Int"),
        ("DataKinds", "data N = Z\ndata V (n :: N) = V\nf = V"),
    ];
    for (extension, text) in cases {
        let found = outcomes(&format!("{{-# LANGUAGE {extension} #-}}\n{text}\ng = 3"), &["g", "f"]);
        assert_eq!(
            found[1..],
            ["3".into(), format!("`f` was set aside: it needs the missing extension `{extension}`")]
        );
    }
}

#[test]
fn an_extension_that_is_not_used_changes_nothing() {
    let text = "{-# LANGUAGE DataKinds, Safe, NoImplicitPrelude #-}\nimport Prelude ((+))\nmap = 1_000 + 0b11 + 0x_ff";
    assert_eq!(outcomes(text, &["map", "1_0.2_5"]), ["1258", "10.25"]);
    assert_eq!(outcomes("{-# LANGUAGE NoImplicitPrelude #-}\nf = id", &[]), ["error: `id` is not defined"]);
}
