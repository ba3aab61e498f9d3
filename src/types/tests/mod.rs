mod aside;
mod classes;
mod corners;
mod extensions;
mod library;
mod messages;
mod mistakes;
mod overlap;

use super::*;
use crate::tree;
use crate::tree::{ExprKind, Pattern};

fn loaded(text: &str) -> Result<(Program, Vec<Diagnostic>), Vec<Diagnostic>> {
    Program::prelude().load(&[Source::new("file.ccfl", text)])
}

/// The type of a query and of its free variables, or the first error.
fn type_in(program: &Program, query: &str) -> String {
    match program.query(&Source::new("<query>", query)) {
        Ok(query) => program.show_types([&query.ty].into_iter().chain(query.free.iter().map(|(_, ty)| ty))).join(" | "),
        Err(errors) => errors[0].message.clone(),
    }
}

#[track_caller]
fn check(text: &str, cases: &[(&str, &str)]) {
    let program = loaded(text).unwrap().0;
    for (query, ty) in cases {
        assert_eq!(type_in(&program, query), *ty, "of {query}");
    }
}

fn enter(program: &Program, text: &str) -> Result<loading::Loaded, Vec<Diagnostic>> {
    program.enter(&Source::new("<input>", text))
}

#[test]
fn the_prelude_has_haskells_types() {
    insta::assert_snapshot!(Program::prelude().browse_library("Prelude").unwrap().join("\n"));
}

#[test]
fn let_generalises_in_the_order_of_dependency() {
    check(
        "",
        &[
            ("let p = (i 1, i 'c') ; i x = x in p", "(Int, Char)"),
            ("let f i = i ; i x = f x in (i 1, f 'c')", "(Int, Char)"),
            ("let e = [] in (1 : e, 'c' : e)", "([Int], [Char])"),
            ("\\x -> let y = x in y + 1", "Int -> Int"),
            ("\\x -> let f y = [x, y] in f", "a -> a -> [a]"),
            ("let (f, n) = (id, 1) ; Just c = Just 'c' in (f n, f c)", "(Int, Char)"),
            ("let xs@(x:_) = \"ab\" ; _ = 1 ; _ = 'c' in (x, xs)", "(Char, [Char])"),
        ],
    );
}

#[test]
fn groups_come_after_what_they_use_and_else_as_written() {
    let query = Program::prelude()
        .query(&Source::new("", "let a = d ; b = c ; c = b ; d = 1 ; e = \\e -> e ; f = f in 0"))
        .unwrap();
    let ExprKind::Let(groups, _) = &query.expr.kind else { panic!("not a let") };
    let names = |group: &tree::Group| group.bindings.iter().map(|binding| &*binding.local.name).collect::<String>();
    let found: Vec<_> = groups.iter().map(|group| (names(group), group.recursive)).collect();
    assert_eq!(
        found,
        [("d", false), ("a", false), ("bc", true), ("e", false), ("f", true)]
            .map(|(names, recursive)| (names.into(), recursive))
    );
}

#[test]
fn free_variables_have_one_type() {
    check(
        "",
        &[
            ("y =:= [x] & x =:= 'c'", "C | [Char] | Char"),
            ("let a = (x + 1, y && b) ; b = ord z < x in a", "(Int, Bool) | Int | Bool | Char"),
            ("(x, [y])", "(a, [b]) | a | b"),
            ("let v = x in v =:= 1 & v =:= 'c'", "the right side of `=:=` must have type `Int`, not `Char`"),
            ("with x in let v = x in v =:= 1 & v =:= 'c'", "the right side of `=:=` must have type `Int`, not `Char`"),
            ("let v = with x in x in (v =:= Success)", "C"),
            ("let v = with x in x in v + 1 =:= 2", "the left side of `+` must have type `Int`, not `C`"),
            ("map dubble [1]", "`dubble` is not defined"),
        ],
    );
}

#[test]
fn a_guard_binds_only_names_that_are_not_in_scope() {
    let (program, _) = loaded("def two = 2\ndef f x l = l =:= [x, y, y, two, head] -> Success").unwrap();
    let ExprKind::Guarded(choice) = &program.definition(program.lookup("f").unwrap()).equations[0].body.kind else {
        panic!("no guard")
    };
    let tree::Ask::Matches(_, Pattern::List(parts)) = &choice[0].guard[0] else { panic!("no match") };
    let binds: Vec<bool> = parts.iter().map(|part| matches!(part, Pattern::Bind(_))).collect();
    assert_eq!(binds, [false, true, false, false, true]);
}

#[test]
fn signatures_restrict_types_and_allow_polymorphic_recursion() {
    let text = "fun same, other :: Int -> Int\ndef same x = x\ndef other = same
        data Nested a = Flat a | Nest (Nested [a])
        fun depth :: Nested a -> Int
        def depth (Flat _) = 0
        def depth (Nest n) = 1 + depth n";
    check(text, &[("other", "Int -> Int"), ("depth", "Nested a -> Int"), ("[] :: [String]", "[[Char]]")]);
}

#[test]
fn hidden_names_stay_within_reach() {
    let text = "data Maybe = Just Char | Fail\ndef a ++ b = a + b\ndef div = 'c'\ndef (<+>) f = f Success\ndef a `plus` b = a + b";
    check(
        text,
        &[
            ("(Just 'c', Prelude.Just 1, Fail, Prelude.Fail)", "(Maybe, Prelude.Maybe Int, Maybe, C)"),
            ("(1 ++ 2, [1] Prelude.++ [2], concat [\"a\"])", "(Int, [Int], [Char])"),
            ("(div, 1 `Prelude.div` 2, plus 1)", "(Char, Int, Int -> Int)"),
            ("(<+>)", "(C -> a) -> a"),
        ],
    );
    let program = loaded(text).unwrap().0;
    assert_eq!(
        ["Just", "++", "div", "Fail", "Nothing", "plus"].map(|name| program.hides(name)),
        [true, true, true, true, false, false]
    );
}

#[test]
fn repeating_a_declaration_of_the_prelude_names_the_same_type() {
    check("data List e = Nil | Cons e (List e)", &[("Cons 1 [2] ++ Nil", "[Int]")]);
    check("data List e = Cons e (List e) | Nil", &[("(Cons 1 Nil, [1])", "(List Int, [Int])")]);
}

#[test]
fn ranges_are_of_integers_or_characters() {
    check(
        "def enumFromTo = 0",
        &[
            ("([1..2], [1..], [1,3..9], ['a'..'z'])", "([Int], [Int], [Int], [Char])"),
            ("\\a -> [a ..]", "Int -> [Int]"),
        ],
    );
}

#[test]
fn a_new_definition_reaches_the_old_callers() {
    let program = loaded("fun one :: Int\ndef one = 1\ndef pair = (one, id)").unwrap().0;
    let changed = enter(&program, "def one = 'c'").unwrap();
    assert_eq!(changed.replaced, ["one".into()]);
    assert_eq!(type_in(&changed.program, "pair"), "(Char, a -> a)");
    assert_eq!(type_in(&enter(&program, "def id = ()").unwrap().program, "pair"), "(Int, ())");
    assert_eq!(type_in(&program, "pair"), "(Int, a -> a)");
}

#[test]
fn a_definition_that_breaks_a_caller_is_refused() {
    let program = loaded("def one = 1\ndef two = one + 1").unwrap().0;
    let errors = enter(&program, "def one = 'c'").err().unwrap();
    assert_eq!(errors[0].labels[0].0.place(), "file.ccfl:2");
}

#[test]
fn a_signature_may_be_entered_before_or_after_its_definition() {
    for entries in [["fun f :: Int -> Int", "def f x = x"], ["def f x = x", "fun f :: Int -> Int"]] {
        let program = entries.iter().fold(Program::prelude(), |program, entry| enter(&program, entry).unwrap().program);
        assert_eq!(type_in(&program, "f"), "Int -> Int");
        assert_eq!(type_in(&enter(&program, "def f = 'c'").unwrap().program, "f"), "Char");
    }
}

#[test]
fn only_alternatives_that_can_never_match_draw_a_warning() {
    let unreachable = |alternatives: &str| -> Vec<String> {
        let (_, warnings) = loaded(&format!("def f x = case x of {alternatives}")).unwrap();
        warnings.iter().map(|warning| warning.labels[0].0.text().to_string()).collect()
    };
    assert_eq!(unreachable("n -> 1 ; 0 -> 2"), ["0 -> 2"]);
    assert_eq!(unreachable("[] -> 1 ; [_] -> 2 ; _:_:_ -> 3 ; _ -> 4"), ["_ -> 4"]);
    assert_eq!(unreachable("(True, _) -> 1 ; (_, True) -> 2 ; (False, False) -> 3 ; p -> 4"), ["p -> 4"]);
    assert_eq!(unreachable("\"ab\" -> 1 ; l@['a', 'b'] -> 2 ; 'a':_ -> 3"), ["l@['a', 'b'] -> 2"]);
    assert!(unreachable("Just 0 -> 1 ; Nothing -> 2 ; Just (-1) -> 3 ; _ -> 4").is_empty());
}

#[test]
fn long_is_not_deep() {
    let joined = |count, item: fn(usize) -> String, separator| (0..count).map(item).collect::<Vec<_>>().join(separator);
    let one = |_| "1".to_string();
    check(
        &(joined(5_000, |n| format!("def f{n} = f{}", n + 1), "\n") + "\ndef f5000 = 'c'"),
        &[
            ("f0", "Char"),
            (&format!("[{}]", joined(20_000, one, ",")), "[Int]"),
            (&joined(10_000, one, "+"), "Int"),
            (&(joined(5_000, one, ":") + ":[]"), "[Int]"),
            (&(joined(2_000, |_| "if True then 1 else".into(), " ") + " 2"), "Int"),
            (&format!("let {} ; a3000 = () in a0", joined(3_000, |n| format!("a{n} = a{}", n + 1), ";")), "()"),
        ],
    );
}

#[test]
fn a_type_may_be_deep_but_not_huge() {
    let doubling = |first: &str, times| {
        (0..times).fold(format!("def f0 x = {first}"), |text, n| format!("{text}\ndef f{} x = f{n} (f{n} x)", n + 1))
    };
    assert!(loaded(&doubling("[x]", 15)).is_ok());
    for text in [doubling("[x]", 30), doubling("(x, x)", 30)] {
        assert!(loaded(&text).err().unwrap()[0].message.contains("100000 nodes"));
    }
}

#[test]
fn sources_that_would_cost_too_much_are_refused() {
    let names = |count| (0..count).map(|n| format!("x{n}")).collect::<Vec<_>>().join(",");
    let refusal = |text: String| loaded(&text).err().map(|errors| errors[0].message.clone());
    assert_eq!(refusal(format!("def a = let [{}] = [] in 1", names(64))), None);
    assert!(refusal(format!("def a = let [{}] = [] in 1", names(65))).unwrap().contains("64 names"));
    assert!(refusal(format!("def f ({}[]) = 1", "_:".repeat(501))).unwrap().contains("500 levels"));
    assert!(refusal(format!("def a = {}", "\"\\".repeat(100_000))).unwrap().contains("never closed"));
}

#[test]
fn only_the_equations_that_can_be_reached_count() {
    let program = loaded("def a = b\ndef b = c 0\ndef c 0 = b\ndef c n = not True\ndef unused = a").unwrap().0;
    let roots = [program.lookup("a").unwrap()];
    assert_eq!([5, 6].map(|most| program.check_reach(&roots, most).is_ok()), [false, true]);
}
