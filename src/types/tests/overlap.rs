//! Instances that overlap.

use crate::engine::Strategy;
use crate::machine::tests::{answer, under};
use crate::source::Source;
use crate::types::Program;

/// The value of `it`, or the first message. The instances give 1, 2 and so on.
fn outcome(instances: &[&str], rest: &str) -> String {
    let instances = instances.iter().zip(1..).map(|(head, number)| format!("instance {head} where c _ = {number}\n"));
    let text = format!("class C a where c :: a -> Int\n{}{rest}", instances.collect::<String>());
    match Program::load_haskell(&[Source::new("a.hs", text)], &|_, _| Ok(None)) {
        Ok(loaded) if loaded.warnings.is_empty() => answer(&loaded.program, "it", &under(Strategy::Need)),
        Ok(loaded) => format!("warning: {}", loaded.warnings[0].message),
        Err(errors) => errors[0].message.clone(),
    }
}

const STRING: &str = "{-# OVERLAPPING #-} C [Char]";

#[test]
fn the_most_specific_wins_if_a_pragma_allows_it() {
    let both = "it = (c \"s\", c [True])";
    assert_eq!(outcome(&[STRING, "C [a]"], both), "(1,2)");
    assert_eq!(outcome(&["C [a]", "{-# overlaps #-} C [Char]"], both), "(2,1)");
    assert_eq!(outcome(&["C [Char]", "{-# OVERLAPPABLE #-} C a"], both), "(1,2)");
    assert_eq!(outcome(&["C [Char]", "C a", "{-# OVERLAPS #-} C [a]"], both), "(1,3)");
    assert_eq!(outcome(&["{-# OVERLAPPING #-} C (a, a)", "C (a, b)"], "it = (c ('a', 'b'), c ('a', ()))"), "(1,2)");
}

#[test]
fn only_a_use_that_has_no_winner_is_refused() {
    assert_eq!(outcome(&["C [Char]", "C [a]"], "it = c [True]"), "2");
    for instances in [["C [Char]", "C [a]"], ["C [Char]", "{-# OVERLAPPING #-} C [a]"]] {
        assert!(outcome(&instances, "it = c \"s\"").contains("two instances overlap"));
    }
    let crossed = ["{-# OVERLAPS #-} C (Char, a)", "{-# OVERLAPS #-} C (a, Char)"];
    assert!(outcome(&crossed, "it = c ('a', 'b')").contains("two instances overlap"));
}

#[test]
fn a_variable_that_could_change_the_choice_leaves_it_to_each_use() {
    let with =
        |instances: &[&str], signature| outcome(instances, &format!("{signature}\nf x = c [x]\nit = (f 'a', f ())"));
    assert_eq!(with(&[STRING, "C [a]"], ""), "(1,2)");
    assert_eq!(with(&[STRING, "C [a]"], "f :: C [a] => a -> Int"), "(1,2)");
    assert!(with(&[STRING, "C [a]"], "f :: a -> Int").starts_with("`c` needs `C [a]`, and which"));
    assert!(with(&["{-# INCOHERENT #-} C [Char]", "C [a]"], "f :: a -> Int").starts_with("warning"));
    assert!(outcome(&["C Char", "{-# OVERLAPPABLE #-} C a"], "f :: a -> Int\nf = c").contains("type variable"));
}

#[test]
fn an_instance_may_overlap_one_of_the_library() {
    let own = "data T = T\ninstance {-# OVERLAPPING #-} Show [T] where show _ = \"Ts\"\n";
    assert_eq!(
        outcome(&[], &format!("{own}it = (show [T], show [[1]], show (Just 'a'))")),
        r#"("Ts","[[1]]","Just 'a'")"#
    );
}
