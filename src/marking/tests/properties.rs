//! Derivations along random firings, in random layouts.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use super::{HASKELL, marker, verdict};
use crate::engine::{Detail, End, Engine, Strategy, TermText};
use crate::machine::tests::generate::generate;
use crate::machine::tests::processes::Processes;
use crate::machine::tests::{Skips, answer, load, load_haskell, seeds, start, under};
use crate::run::Line;
use crate::run::derive::tests::{STEPS, derived, printed};
use crate::source::Source;
use crate::types::Program;
use crate::view::derivation::rows;

const QUERIES: [&str; 12] = [
    "square (1 + 2) + square (double 1)",
    "fac 2 * fact 1",
    "fib 3",
    "mean [square 1, 2] + area 1",
    "(rev [1, 1 + 1], fastRev \"ab\")",
    "place (1 + 2) [1, 4]",
    "qsort [2, 1]",
    "twice (map (\\x -> x + 1)) [double 1]",
    "quarter (2 + 2)",
    "halves [1, 2 * 1]",
    "age (older (Pet \"{Rex\" 3))",
    "[average x 2 | x <- [1, 2], x == 2]",
];

struct Random(ChaCha8Rng);

impl Random {
    fn below(&mut self, bound: usize) -> usize {
        self.0.next_u32() as usize % bound
    }

    fn one_of<'a>(&mut self, choices: &[&'a str]) -> &'a str {
        choices[self.below(choices.len())]
    }

    /// Some states along random firings, and the last.
    fn lines(&mut self, program: &Program, query: &str, strategy: Strategy) -> Option<Vec<TermText>> {
        let (mut machine, mut lines) = (start(program, query, &under(strategy)), Vec::new());
        let (rarity, detail) = (2 + self.below(12), Detail::of_width(20_000));
        while machine.end().is_none() {
            (machine.steps() < STEPS).then_some(())?;
            machine.choose(self.below(machine.count_enabled()));
            machine.advance(1);
            if self.below(rarity) == 0 || machine.end().is_some() {
                lines.push(machine.written(None, detail)?.term);
            }
        }
        (!lines.is_empty() && !matches!(machine.end(), Some(End::Limit(_)))).then_some(lines)
    }

    fn sheet(&mut self, query: &str, lines: &[TermText]) -> String {
        let mut text = self.one_of(&["", "Ann Smith\nExercise 2.1\n\n", "-- Bob\n"]).to_string() + query;
        let (sign, layout) = (self.one_of(&["=", "-->", "=>", "→", "~>", "⟹"]), self.below(4));
        for (line, number) in lines.iter().zip(2..) {
            text += &match layout {
                0 => format!("\n{sign} "),
                1 => format!(" {sign}\n"),
                2 => format!("\n{number}. {sign} "),
                _ => format!("\n{sign}   {{ it's the \"next\" }}\n  "),
            };
            let rows = rows(&Line { term: line.clone(), ..Line::default() }, 30 + self.below(70), false);
            let rows: Vec<_> = rows.into_iter().map(|(_, parts)| parts.concat()[2..].to_string()).collect();
            // Rows that keep to the layout rule need the columns that they were made for.
            let margin = text.rsplit('\n').next().unwrap().chars().count();
            text += &rows.join(&format!("\n{:margin$}", ""));
            text += if layout == 1 { "" } else { self.one_of(&["", "", "  -- so", "   by definition", " { a = b }"]) };
        }
        text
    }
}

/// Each functional program with its query, its strategy and a source of chance.
fn for_cases(generated: u64, mut check: impl FnMut(&Program, &str, Strategy, &mut Random) -> Option<()>) -> Skips {
    let (haskell, mut skips) = (load_haskell(HASKELL), Skips::default());
    for seed in seeds(generated) {
        let (generated, mut random) = (generate(seed), Random(ChaCha8Rng::seed_from_u64(seed)));
        let strategy = [Strategy::Value, Strategy::Outermost, Strategy::Need][random.below(3)];
        skips.count(check(&load(&generated.source()), &generated.query.to_string(), strategy, &mut random));
        skips.count(check(&haskell, QUERIES[seed as usize % QUERIES.len()], strategy, &mut random));
    }
    skips
}

#[track_caller]
fn assert_right(program: &Program, query: &str, options: &str, sheet: &str) {
    let found = verdict(&marker(program, query, options), sheet);
    assert_eq!(found["verdict"], "right", "{options}\n{sheet}\n{found}");
}

#[test]
fn any_enabled_firings_are_right_also_in_any_order_under_another_strategy() {
    let skips = for_cases(12, |program, query, strategy, random| {
        let lines = random.lines(program, query, strategy)?;
        let sheet = random.sheet(query, &lines);
        assert_right(program, query, strategy.name(), &sheet);
        if random.below(2) == 0 {
            let other = if strategy == Strategy::Need { "value" } else { "need" };
            assert_right(program, query, &format!("{other} --any-order"), &sheet);
        }
        Some(())
    });
    skips.assert_at_most(25);
}

#[test]
fn so_are_any_choices_and_races() {
    let mut skips = Skips::default();
    for seed in seeds(8) {
        let (processes, mut random) = (Processes::generate(seed), Random(ChaCha8Rng::seed_from_u64(seed)));
        let (program, query, strategy) =
            (load(&processes.source()), processes.query(), Strategy::ALL[seed as usize % 4]);
        if let Some(lines) = skips.count(random.lines(&program, &query, strategy)) {
            assert_right(&program, &query, strategy.name(), &random.sheet(&query, &lines));
        }
    }
    skips.assert_at_most(25);
}

#[test]
fn a_line_of_another_value_is_never_right() {
    let skips = for_cases(12, |program, query, strategy, random| {
        let mut lines = random.lines(program, query, strategy)?;
        let expected = answer(program, query, &under(strategy));
        let changes = lines.iter().enumerate().flat_map(|(index, line)| {
            let starts = line.text.match_indices(|own: char| own.is_ascii_digit()).map(|found| found.0);
            let starts = starts.filter(|&at| at == 0 || line.text[..at].ends_with([' ', '(', '[', ',']));
            starts.map(move |at| (index, format!("{}1{}", &line.text[..at], &line.text[at..])))
        });
        let mut changes: Vec<_> = changes.collect();
        let first = random.below(changes.len().max(1));
        changes.rotate_left(first);
        let settings = crate::engine::Settings { max_steps: 20_000, ..under(strategy) };
        let differs = |text: &str| {
            program.query(&Source::new("", text)).is_ok()
                && ![&*expected, "max-steps"].contains(&&*answer(program, text, &settings))
        };
        let (index, text) = changes.into_iter().take(6).find(|change| differs(&change.1))?;
        lines[index] = TermText::plain(text);
        let (sheet, flag) = (random.sheet(query, &lines), random.one_of(&["", " --any-order"]));
        let found = verdict(&marker(program, query, &format!("{}{flag}", strategy.name())), &sheet);
        assert_eq!(
            (found["verdict"].as_str(), found["right"].as_u64()),
            (Some("wrong"), Some(index as u64 + 1)),
            "{sheet}\n{found}"
        );
        Some(())
    });
    skips.assert_at_most(50);
}

#[test]
fn what_derive_prints_leaves_out_no_line() {
    let skips = for_cases(12, |program, query, strategy, random| {
        let (lines, states) = derived(program, query, strategy, &[]);
        (states.len() <= STEPS as usize).then(|| {
            assert_right(
                program,
                query,
                &format!("{} --every-line", strategy.name()),
                &printed(&lines, 30 + random.below(70)),
            )
        })
    });
    skips.assert_at_most(25);
}
