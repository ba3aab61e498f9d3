//! No text, however mangled, makes a reader, the checker or the machine panic.

use std::rc::Rc;

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngSeed};

use super::entries::Piped;
use super::examples::EXAMPLES;
use super::session::{Replay, Session};
use super::transcript::Transcript;
use crate::commands::console::Console;
use crate::commands::options::{Options, Setting};
use crate::commands::workspace::Workspace;
use crate::engine::{self, Settings, Window};
use crate::host::Memory;
use crate::run::run;
use crate::source::{Diagnostic, Source, decode};
use crate::syntax::Language;

const PIECES: &str = "def fun data case of let in if then else with where ( ) [ ] { } , ; | -> = :: .. @ _ \\ ` ' \" {- -} -- \
    - + * : ++ . $ & =:= == < && 0 1 -1 1.5 'a' \"é\\n\" x y f Just Nothing True Success Fail Int [a] map seq undefined \
    Prelude. Prelude.id (,) (+1) \\x-> x:y () [] \n \t \r \u{A0} − → “ ’ ﬁ 語 \u{301} \u{FFFD} \x1b";

const QUERIES: [&str; 6] = [
    "let (a, b) = (1, [x]) ; f 0 = b ; f n = f (n - 1) in f a",
    "case Just \"ab\" of l@(Just ('a':_)) -> [l] ; _ -> []",
    "with r :: [Int] in (r =:= y : ys & y > 0 -> x =:= y | True -> Fail) & r =:= [1]",
    "map (`div` 2) [1, 3 .. 9] ++ (\\x -> [-x]) (if 1 < 2 then 3 else 4)",
    "(foldr (.) id [(+ 1), (2 *)] 0 :: Int)",
    "let c = 1 : c in seq c (take 2 c, ())",
];

const SESSION: &str = "ccfl> def f x =\n....>   x + 1\nccfl> f 1\n2\nccfl> :{\n....> data T = A | B Int\n....> :}\n\
    ccfl> :set strategy need\nccfl> :trace --steps 0..1 --format terms B (f 2)\nccfl> :type f\nccfl> :info T\n\
    ccfl> :explore\nccfl> :path 1\nccfl> :rules f\nccfl> :all x =:= 1\nnote: seed 7; x\nccfl> :compare\nccfl> :browse\n";

fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(7), failure_persistence: None, ..Config::default() }
}

fn piece() -> impl Strategy<Value = &'static str> + Clone {
    select(PIECES.split(' ').collect::<Vec<_>>())
}

/// The text with a few words dropped, added or put in each other's place.
fn mutated(text: &'static str) -> impl Strategy<Value = String> {
    prop::collection::vec((0..4, any::<Index>(), any::<Index>(), piece()), 1..3).prop_map(move |edits| {
        let mut words: Vec<&str> = text.split_inclusive([' ', '\n', '(', '[', ',']).collect();
        for (kind, here, there, piece) in edits {
            let (here, there) = (here.index(words.len()), there.index(words.len()));
            match kind {
                0 => words[here] = "",
                1 => words[here] = words[there],
                2 => words.swap(here, there),
                _ => drop(words.splice(here..here, [piece, " "])),
            }
        }
        words.concat()
    })
}

fn soup() -> impl Strategy<Value = String> {
    (prop::collection::vec(piece(), 0..10), select(&["", " "][..])).prop_map(|(pieces, gap)| pieces.join(gap))
}

/// Checks the program and the query, and runs what passes under each strategy.
fn try_out(program: &str, query: &str) -> Result<(), Vec<Diagnostic>> {
    let (workspace, _) = Workspace::load(&Memory::default(), vec![Source::new("file.ccfl", program)], Language::Ccfl)?;
    let subject = workspace.query(&Source::new("query", query))?;
    for strategy in engine::Strategy::ALL {
        let mut engine =
            subject.start(&Settings { strategy, max_size: 10_000, print_limit: 100, ..Settings::default() });
        run(&mut *engine, 200, |_| true);
        assert!(!engine.answer().is_empty());
        assert_eq!(
            engine.snapshot(&Window { atoms: 10, atom_width: 40, term_width: 200, ..Window::whole() }).step,
            engine.steps()
        );
    }
    Ok(())
}

fn gives_an_answer_or_a_message(program: &str, query: &str) {
    let errors = try_out(program, query).err();
    assert!(errors.as_ref().is_none_or(|errors| !errors.is_empty()));
    for error in errors.iter().flatten() {
        let text = error.render();
        assert!(error.labels.is_empty() || text.contains("┌─"), "the place is lost in {text}");
    }
    assert!(errors.is_some() || !Language::Ccfl.is_unfinished(query) || query.contains(';'));
}

fn play(entries: impl Iterator<Item = String>) {
    let (console, mut options) = (Rc::new(Console::silent(Rc::new(Memory::default()))), Options::default());
    for name in ["max-steps", "max-states"] {
        options.set(Setting::named(name).unwrap(), "100").unwrap();
    }
    let mut session = Session::new(console.clone(), options);
    session.replay = Some(Replay { folder: "nowhere".into(), seed: Some(1), writes_files: false });
    for entry in entries {
        session.enter(&entry).unwrap();
    }
    session.enter("0").unwrap();
    assert_eq!(console.recorded().unwrap(), "0\n");
}

fn mutated_example() -> impl Strategy<Value = (String, &'static str)> {
    let programs: Vec<_> = EXAMPLES.iter().filter_map(|example| Some((example.text, example.query?.1))).collect();
    select(programs).prop_flat_map(|(text, query)| (mutated(text), Just(query)))
}

proptest! {
    #![proptest_config(seeded(500))]

    #[test]
    fn mutated_programs((program, query) in mutated_example()) {
        gives_an_answer_or_a_message(&program, query);
    }

    #[test]
    fn mutated_queries(query in select(&QUERIES[..]).prop_flat_map(mutated)) {
        gives_an_answer_or_a_message("", &query);
    }

    #[test]
    fn random_tokens(text in soup()) {
        for start in ["", "def ", "def f x = ", "fun f :: ", "data T = "] {
            gives_an_answer_or_a_message(&format!("{start}{text}"), "1");
        }
        gives_an_answer_or_a_message("", &text);
    }

    #[test]
    fn random_bytes(bytes in prop::collection::vec(any::<u8>(), 0..30)) {
        if let Ok(source) = decode("file", &bytes) {
            gives_an_answer_or_a_message(&source.text, "1");
            assert!(Transcript::read(&source).unwrap_err().render().starts_with("error"));
        }
        let mut piped = Piped::new(bytes.as_slice());
        play(std::iter::from_fn(|| piped.next(Language::Ccfl).ok()?));
    }
}

proptest! {
    #![proptest_config(seeded(100))]

    #[test]
    fn mutated_sessions(text in mutated(SESSION)) {
        if let Ok(transcript) = Transcript::read(&Source::new("file", text.as_str())) {
            play(transcript.exchanges.into_iter().map(|exchange| exchange.input));
        }
        let input = text.replace("ccfl> ", "").replace("....> ", "");
        let mut piped = Piped::new(input.as_bytes());
        play(std::iter::from_fn(|| piped.next(Language::Ccfl).ok()?));
    }
}
