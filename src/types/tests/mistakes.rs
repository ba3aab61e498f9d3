//! What beginners write, and the advice that they get.

use crate::source::{Diagnostic, Source};
use crate::types::Program;

fn messages(text: &str) -> Vec<Diagnostic> {
    let loaded = Program::load_haskell(&[Source::new("a.hs", text.replace('⏎', "\n"))], &|_, _| Ok(None));
    loaded.map_or_else(|errors| errors, |loaded| loaded.warnings)
}

#[test]
fn each_mistake_gets_one_message_with_its_cause_and_its_fix() {
    let advice = |text| {
        let [only] = &messages(text)[..] else { panic!("{text} draws {:#?}", messages(text)) };
        let kind = if only.is_warning { "warning" } else { "error" };
        format!("{text}\n  {kind}: {}\n  {}\n", only.message, only.hints.join("\n  "))
    };
    insta::assert_snapshot!(include_str!("mistakes.txt").lines().map(advice).collect::<String>());
}

#[test]
fn what_only_looks_like_a_mistake_draws_nothing() {
    for text in [
        "f x | y<-x + 1, y > 0 = y",
        "f xs = [x | x<-xs, x<-[x, 1]]",
        "f 0 = 0⏎f n = f (n-1) - 1",
        "left :: Either a b -> a⏎left (Left a) = a⏎lift :: Either a b -> b⏎lift (Right b) = b",
        "sum1 :: [Int] -> Int⏎sum1 [x] = x⏎sum2 [x, y] = x + y",
        "x:xs = [1, 2]⏎Just y : _ = [Just 1]",
    ] {
        assert!(messages(text).is_empty(), "{text}");
    }
}

#[test]
fn a_query_gets_a_repair_too() {
    let program = Program::empty(crate::syntax::Language::Haskell);
    let hint = |query| program.query(&Source::new("<query>", query)).err().unwrap()[0].hints.concat();
    assert!(hint("take \"abc\" 2").ends_with("try `take 2 \"abc\"`"));
    assert!(hint("max 1").starts_with("give it more arguments"));
}
