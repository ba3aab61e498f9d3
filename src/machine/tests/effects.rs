//! References, arrays, exceptions and files as parts of the state.

use std::io;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::{finish, haskell_messages, load_haskell, start, under};
use crate::engine::{Detail, Disk, End, Engine, Limit, Notation, Order, Reading, Settings, Strategy, Window};
use crate::run::{Deriver, run};

const PROGRAM: &str = include_str!("../../library/tests/Effects.hs");

const QUERIES: [&str; 8] = [
    "U.elems (sieve 4)",
    "let x = 1 + throw Empty in catch (print x) (\\e -> print (e :: Empty)) >> (try (evaluate (x * x)) :: IO (Either Empty Int))",
    "(print (sum [1, head []]) `finally` putStr \"a\") `catches` [Handler (\\(ErrorCall m) -> putStr m)]",
    "newIORef (1 + 1) >>= \\r -> modifyIORef r (* 2) >> readIORef r >>= print >> knots 1",
    "let a = listArray (0, 2) [total [1], 2] in print (a // [(2, a ! 0)] ! 2)",
    "attempt (putStr \"a\" >> readFile \"none\" >> putStr \"b\")",
    "writeFile \"f\" \"a\" >> appendFile \"f\" (trace \"t\" \"b\") >> withFile \"f\" ReadMode hGetLine",
    "catchIOError (return 0 >>= \\n -> print (1 + 2 `div` n)) print",
];

/// Going back is a copy of an earlier state, which then takes the same steps.
#[test]
fn each_state_is_sound_and_reads_in_public_names_and_its_copy_has_the_same_effects() {
    let program = load_haskell(PROGRAM);
    for (query, strategy) in QUERIES.iter().flat_map(|query| Strategy::ALL.map(|strategy| (query, strategy))) {
        let mut machine = start(&program, query, &Settings { names_work: true, ..under(strategy) });
        let (mut deriver, mut copies) = (Deriver::new(Detail::of_width(400)), Vec::new());
        while machine.end().is_none() {
            let lines = deriver.look(&machine, false);
            let mut texts: Vec<_> = lines.iter().map(|line| format!("{} {:?}", line.term.text, line.by)).collect();
            if machine.steps().is_multiple_of(7) {
                let snapshot = machine.snapshot(&Window { notation: Notation::Source, ..Window::whole() });
                texts.extend(snapshot.cells.iter().flat_map(|cell| &cell.atoms).map(|atom| atom.text.clone()));
                copies.push(machine.clone());
            }
            assert!(!texts.concat().to_lowercase().contains("prim"), "{strategy:?}: {texts:?}");
            machine.advance(1);
            // A cycle through a reference waits for the collector.
            (!query.contains("knots")).then(|| machine.check_invariants());
        }
        for mut copy in copies {
            copy.advance_to(u64::MAX);
            assert_eq!(
                (copy.steps(), copy.output(), copy.answer()),
                (machine.steps(), machine.output(), machine.answer())
            );
        }
    }
}

#[test]
fn a_line_shows_an_effect_only_once_its_action_is_performed() {
    let query = "runSTUArray (newArray (0, 0) (0 :: Int) >>= \\a -> writeArray a 0 (1 + 1) >> return a)";
    let mut machine = start(&load_haskell(PROGRAM), query, &Settings { names_work: true, ..under(Strategy::Need) });
    let (mut deriver, mut lines) = (Deriver::new(Detail::of_width(400)), Vec::new());
    while machine.end().is_none() {
        lines.extend(deriver.look(&machine, false));
        machine.advance(1);
    }
    let written = lines.iter().find(|line| line.term.text.contains("STRef (listArray (0,0) [2])"));
    assert_eq!(written.and_then(|line| line.by.as_deref()), Some("writeArray is performed"));
}

#[test]
fn a_picture_of_a_long_chain_of_references_keeps_to_its_window() {
    let query = "foldM (\\next _ -> fmap Knot (newIORef next)) Loose [1 .. 500] >> return ()";
    let mut machine = start(&load_haskell(PROGRAM), query, &under(Strategy::Need));
    machine.advance(10_000);
    let cells = |atoms| machine.snapshot(&Window { atoms, ..Window::whole() }).cells.len();
    assert!(cells(usize::MAX) > 300 && cells(40) < 100, "{} and {}", cells(usize::MAX), cells(40));
}

#[test]
fn cycles_through_references_are_freed_under_every_strategy() {
    let program = load_haskell(PROGRAM);
    for strategy in Strategy::ALL {
        let (_, end) = finish(&program, "knots 2000", &Settings { max_size: 500, ..under(strategy) });
        assert!(matches!(end, End::Value), "{strategy:?}: {end:?}");
    }
}

#[test]
fn states_differ_by_what_references_hold_and_by_which_is_which() {
    let query = "mapM newIORef \"aa\" >>= \\[r, s] -> let go x = writeIORef x 'b' >> readIORef r >>= \\c -> when (c == 'a') (go r) in go s";
    let mut machine = start(&load_haskell(PROGRAM), query, &under(Strategy::Value));
    let mut keys = rustc_hash::FxHashSet::default();
    while machine.end().is_none() {
        assert!(keys.insert(machine.key()), "step {} seems to repeat a state", machine.steps());
        machine.advance(1);
    }
}

#[test]
fn the_steps_of_indexing_and_building_do_not_grow_with_the_array() {
    let program = load_haskell(PROGRAM);
    let steps = |size: u64, index: u64| {
        let query = format!("accumArray (+) 0 (1, {size}) [(i, i) | i <- [1 .. {size}]] ! {index}");
        finish(&program, &query, &under(Strategy::Need)).0.steps()
    };
    assert_eq!(steps(100, 1), steps(100, 100));
    assert_eq!(steps(300, 1) - steps(200, 1), steps(200, 1) - steps(100, 1));
}

#[test]
fn an_exception_is_caught_in_any_order_of_firings() {
    let program = load_haskell(PROGRAM);
    let query = "let x = 1 `div` (2 - 2) in forM_ [1, 2] (\\n -> putStr (show n)) >> handle named (print ((x + 1) * (2 + 3 * x)))";
    let query = format!("handle named (return () >>= \\_ -> {query})");
    for (strategy, seed) in Strategy::ALL.into_iter().flat_map(|strategy| (0..5).map(move |seed| (strategy, seed))) {
        let mut machine = start(&program, &query, &Settings { order: Order::Random, seed, ..under(strategy) });
        while machine.end().is_none() {
            machine.advance(1);
            (machine.steps() < 200).then(|| machine.check_invariants());
        }
        assert_eq!(machine.output(), "12arith: divide by zero\n", "{strategy:?}");
    }
}

#[test]
fn a_reference_cannot_leave_its_run() {
    let file = "import Control.Monad.ST\nimport Data.STRef\n";
    for body in ["r = runST (newSTRef 1)", "x = runST (newSTRef 1 >>= \\r -> return (runST (readSTRef r)))"] {
        assert!(haskell_messages(&[&format!("{file}{body}")]).contains("runST"), "{body}");
    }
}

/// A file has as many bytes as its name says.
struct Zeros;

impl Disk for Zeros {
    fn path(&self, name: &Path) -> PathBuf {
        name.into()
    }

    fn read(&self, path: &Path, most: usize) -> io::Result<Vec<u8>> {
        Ok(vec![0; most.min(path.to_str().unwrap().parse().unwrap())])
    }

    fn check(&self, _: &Path) -> io::Result<()> {
        Ok(())
    }

    fn write(&self, _: &Path, _: &[u8], _: bool) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn max_size_is_named_only_where_raising_it_helps() {
    let program = load_haskell(PROGRAM);
    let cases = [
        ("listArray (0, 9999) [] ! 0 :: Int", 500, Limit::Size(500)),
        ("listArray (0, 2 ^ 28) [] ! 0 :: Int", 500, Limit::ArrayElements),
        ("listArray (0, 2 ^ 62) [] ! 0 :: Int", u64::MAX, Limit::ArrayElements),
        ("readFile \"9999\"", 500, Limit::Size(500)),
        ("readFile \"999999999\"", u64::MAX, Limit::FileBytes),
    ];
    for (query, max_size, expected) in cases {
        let mut machine = start(&program, query, &Settings { max_size, ..under(Strategy::Need) });
        machine.fixed.input.files.connect(Rc::new(Zeros));
        let end = run(&mut machine, 10_000, |_| true);
        assert!(matches!(end, End::Limit(limit) if limit == expected), "{query}: {end:?}");
    }
}

#[test]
fn input_is_read_whole_or_the_run_ends_at_the_limit() {
    let program = load_haskell("");
    for strategy in [Strategy::Value, Strategy::None] {
        let outputs = [800, 300].map(|max_size| {
            let mut machine =
                start(&program, "getContents >>= print . length", &Settings { max_size, ..under(strategy) });
            machine.fixed.input.supply(Reading::Line("日本語\n".repeat(100).into()));
            (run(&mut machine, 10_000, |_| true).name(), machine.output().to_string())
        });
        assert_eq!(outputs, [("value", "400\n".into()), ("limit", String::new())], "{strategy:?}");
    }
}
