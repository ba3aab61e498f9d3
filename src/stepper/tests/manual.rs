//! The screens and the figure in the README and `docs/` are real. `INSTA_UPDATE=always cargo test` renews them.

use super::*;
use crate::stepper::screen::help;
use crate::view::Format;

fn page(name: &str) -> (PathBuf, String) {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("docs").join(name);
    let contents = std::fs::read_to_string(&path).unwrap().replace("\r\n", "\n");
    (path, contents)
}

fn assert_current(name: &str, expected: &str) {
    let (path, contents) = page(name);
    if std::env::var("INSTA_UPDATE").is_ok_and(|mode| mode == "always") {
        return std::fs::write(path, expected).unwrap();
    }
    let diff = similar::TextDiff::from_lines(contents.as_str(), expected);
    assert!(contents == expected, "docs/{name} is out of date:\n{}", diff.unified_diff());
}

/// A screen follows a comment `<!-- screen: STRATEGY ¦ ROWS ¦ KEYS ¦ QUERY -->`. `haskell` may precede the strategy.
#[test]
fn the_screens_are_those_that_the_stepper_draws() {
    ["stepper.md", "../README.md"].into_iter().for_each(check_screens);
}

fn check_screens(name: &str) {
    const OPENING: &str = "<!-- screen: ";
    let (_, contents) = page(name);
    let mut parts = contents.split(OPENING);
    let mut expected = parts.next().unwrap().to_string();
    for part in parts {
        let (recipe, rest) = part.split_once(" -->\n```text\n").unwrap();
        let [strategy, rows, keys, query] = recipe.split(" ¦ ").collect::<Vec<_>>()[..] else { panic!("{recipe}") };
        let (strategy, start) =
            strategy.strip_prefix("haskell ").map_or((strategy, run as fn(_, &str) -> _), |rest| (rest, haskell));
        let strategy = Strategy::ALL.into_iter().find(|known| known.name() == strategy);
        let run = strategy.map_or_else(|| lmntal(query), |strategy| start(strategy, query));
        let screen = Run { size: (80, rows.parse().unwrap()), ..run }.after(keys);
        expected += &format!("{OPENING}{recipe} -->\n```text\n{screen}{}", &rest[rest.find("```").unwrap()..]);
    }
    assert_current(name, &expected);
}

#[test]
fn every_key_and_command_is_in_the_manual() {
    let (_, contents) = page("stepper.md");
    for topic in &help::topics(Theme { colour: false, ascii: false })[..4] {
        for (keys, _) in &topic.entries {
            let first = keys.split([' ', ',']).next().unwrap();
            assert!(contents.contains(&format!("`{first}")), "{keys}");
        }
    }
}

#[test]
fn figure_1_is_the_one_that_trace_writes() {
    assert_current("figure-1.svg", &exports::trace(&run(Strategy::Value, FIGURE_1), Format::Svg, "0..2,5,6"));
}
