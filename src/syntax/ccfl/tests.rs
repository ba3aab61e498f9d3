//! How texts parse, shown with every construct in parentheses.

use super::*;
use crate::syntax::MOST_NESTING;
use crate::syntax::ast::{Clause, Kind};

fn all(exprs: &[Rc<Expr>], separator: &str) -> String {
    exprs.iter().map(|expr| show(expr)).collect::<Vec<_>>().join(separator)
}

fn clauses(clauses: &[Clause], separator: &str) -> String {
    let clause = |clause: &Clause| format!("{} -> {}", all(&clause.patterns, " "), show(&clause.body));
    clauses.iter().map(clause).collect::<Vec<_>>().join(separator)
}

fn show(expr: &Expr) -> String {
    match &expr.kind {
        Kind::Int(value) => value.to_string(),
        Kind::Char(code) => format!("{:?}", char::from_u32(*code).unwrap()),
        Kind::Text(value) => format!("{value:?}"),
        Kind::Variable(name) | Kind::Constructor(name) => name.to_string(),
        Kind::Negate(operand) => format!("(negate {})", show(operand)),
        Kind::Apply { function, arguments, .. } => format!("({} {})", show(function), all(arguments, " ")),
        Kind::RightSection { operator, operand } => format!("({} _ {})", show(operator), show(operand)),
        Kind::Annotated(inner, ty) => format!("({} :: {})", show(inner), ty.span.text()),
        Kind::List(elements) => format!("[{}]", all(elements, ",")),
        Kind::Tuple(fields) => format!("({})", all(fields, ",")),
        Kind::Lambda(clause) => format!("(\\{})", clauses(std::slice::from_ref(clause), "")),
        Kind::If(condition, yes, no) => format!("(if {} {} {})", show(condition), show(yes), show(no)),
        Kind::Case(subject, alternatives) => format!("(case {} of {})", show(subject), clauses(alternatives, "; ")),
        Kind::Guarded(alternatives) => format!("({})", clauses(alternatives, " | ")),
        Kind::With(variables, body) => format!("(with {} {})", variables.len(), show(body)),
        Kind::Let(functions, body) => {
            let function = |function: &crate::syntax::ast::Function| {
                format!("{}: {}", function.name.name, clauses(&function.clauses, ", ").trim())
            };
            format!("(let {} in {})", functions.iter().map(function).collect::<Vec<_>>().join("; "), show(body))
        }
        _ => expr.span.text().to_string(),
    }
}

fn parsed(text: &str) -> String {
    Language::Ccfl.parse_query(&Source::new("query", text)).map_or_else(|error| error.message, |expr| show(&expr))
}

#[track_caller]
fn check(cases: &[(&str, &str)]) {
    for (text, tree) in cases {
        assert_eq!(parsed(text), *tree, "in {text}");
    }
}

#[test]
fn operators_follow_their_fixities() {
    check(&[
        ("10 - 3 - 2", "(- (- 10 3) 2)"),
        ("2 ^ 3 ^ 2 * 4 + 1", "(+ (* (^ 2 (^ 3 2)) 4) 1)"),
        ("a : b ++ c == d || e && f", "(|| (== (: a (++ b c)) d) (&& e f))"),
        ("x =:= 1 : r & f $ g . h", "(& (=:= x (: 1 r)) ($ f (. g h)))"),
        ("7 `div` 2 `f` 3", "(div 7 (f 2 3))"),
        ("a Prelude.++ b : Prelude.map Prelude.Just c", "(Prelude.++ a (: b (Prelude.map Prelude.Just c)))"),
        ("(Prelude..) Just.f", "(. (Prelude.. Just) f)"),
    ]);
}

#[test]
fn an_annotation_needs_no_parentheses_of_its_own() {
    check(&[
        ("(1 :: Int, [] :: [a])", "((1 :: Int),([] :: [a]))"),
        ("[1 :: Int, 2]", "[(1 :: Int),2]"),
        ("let a = 1 :: Int in a", "(let a: -> (1 :: Int) in a)"),
        ("if a :: Bool then 1 :: Int else 2", "(if (a :: Bool) (1 :: Int) 2)"),
        ("case a :: Int of 1 -> 2 :: Int ; _ -> 3", "(case (a :: Int) of 1 -> (2 :: Int); _ -> 3)"),
    ]);
}

#[test]
fn minus_is_haskells() {
    check(&[
        ("-1 + 2", "(+ -1 2)"),
        ("-2 ^ 2", "(negate (^ 2 2))"),
        ("- 7 `mod` 2", "(negate (mod 7 2))"),
        ("f -1", "(- f 1)"),
        ("x == -y", "(== x (negate y))"),
        ("(- 1)", "-1"),
        ("(-) 1", "(- 1)"),
        ("(1 -)", "(- 1)"),
    ]);
}

#[test]
fn parentheses_hold_sections_tuples_and_operators() {
    check(&[
        ("(+ 1 * 2)", "(+ _ (* 1 2))"),
        ("(1 * 2 +)", "(+ (* 1 2))"),
        ("(`div` 2)", "(div _ 2)"),
        ("((), (a), (a, b), (:))", "((),a,(a,b),:)"),
        ("(,) 1", "((\\x1 0 x2 0 -> (x1 0,x2 0)) 1)"),
    ]);
}

#[test]
fn blocks_reach_as_far_right_as_they_can() {
    check(&[
        ("1 + if a then b else c + 2", "(+ 1 (if a b (+ c 2)))"),
        ("if a then b else if c then d else e", "(if a b (if c d e))"),
        ("f $ \\x (y:_) -> x + y", "($ f (\\x (: y _) -> (+ x y)))"),
        ("case a of 1 -> case b of 2 -> c ; 3 -> d", "(case a of 1 -> (case b of 2 -> c; 3 -> d))"),
        ("case a of { 1 -> case b of { 2 -> c } ; 3 -> d } + 1", "(+ (case a of 1 -> (case b of 2 -> c); 3 -> d) 1)"),
        ("case a of 1 -> let b = 2 in b ; -3 -> d ;", "(case a of 1 -> (let b: -> 2 in b); -3 -> d)"),
    ]);
}

#[test]
fn a_binding_ends_the_cases_in_the_one_before() {
    check(&[
        ("let a = case x of 1 -> 2 ; b = 3 in a", "(let a: -> (case x of 1 -> 2); b: -> 3 in a)"),
        (
            "let a = case x of 1 -> case y of 2 -> 3 ; n -> 4 ; f z = 5 in a",
            "(let a: -> (case x of 1 -> (case y of 2 -> 3; n -> 4)); f: z -> 5 in a)",
        ),
        ("let f 0 = 1 ; f n = 2 ; in f", "(let f: 0 -> 1, n -> 2 in f)"),
        ("let { a = let b = 1 in b ; c = 2 } in c", "(let a: -> (let b: -> 1 in b); c: -> 2 in c)"),
    ]);
}

#[test]
fn the_column_of_an_alternative_picks_its_case() {
    let outer = "(case a of 1 -> (case b of 2 -> c); 3 -> d)";
    let inner = "(case a of 1 -> (case b of 2 -> c; 3 -> d))";
    check(&[
        ("case a of 1 -> case b of 2 -> c ;\n          3 -> d", outer),
        ("case a of 1 -> case b of 2 -> c\n        ; 3 -> d", outer),
        ("case a of 1 -> case b of 2 -> c ;\n\t  3 -> d", outer),
        ("case a of 1 -> case b of 2 -> c ; -- note\n{- four -}3 -> d", outer),
        ("case a of 1 -> case b of 2 -> c ;\n           3 -> d", inner),
        ("case a of 1 -> (case b of 2 -> c ;\n          3 -> d)", inner),
        ("case a of\n  1 -> case b of\n  2 -> c ;\n  3 -> d", inner),
    ]);
    for indent in [10, 11] {
        let text = format!("case 語 of 1 -> case b of 2 -> c ;\n{}3 -> d", " ".repeat(indent));
        assert_eq!(parsed(&text), outer.replace("case a", "case 語"));
    }
}

#[test]
fn a_guard_ends_the_blocks_before_it() {
    check(&[
        ("a & b -> with r in c | d -> e", "((& a b) -> (with 1 c) | d -> e)"),
        ("a -> case x of 1 -> b ; 2 -> c | d -> e", "(a -> (case x of 1 -> b; 2 -> c) | d -> e)"),
        ("case x of 1 -> a -> b | c -> d ; 2 -> e", "(case x of 1 -> (a -> b | c -> d); 2 -> e)"),
        ("f (a -> b) & with x, y :: [a], z in c", "(& (f (a -> b)) (with 3 c))"),
    ]);
}

#[test]
fn literals_have_haskells_escapes() {
    check(&[
        (r#""\n\t\\\"\'\1234\&5\x41\o101""#, "\"\\n\\t\\\\\\\"'Ӓ5AA\""),
        (r#""\SOH\SO\&H\DEL\^A\NUL""#, r#""\u{1}\u{e}H\u{7f}\u{1}\0""#),
        ("\"one \\\n   \\two -- {-\"", "\"one two -- {-\""),
        (r#"['\'', '"', '\\', '\DEL', '\955', ' ']"#, r#"['\'','"','\\','\u{7f}','λ',' ']"#),
        ("[0, 007, 0xff, 0o17]", "[0,7,255,15]"),
    ]);
    let digits = "1234567890".repeat(3_001);
    assert_eq!(parsed(&digits), digits);
}

#[test]
fn comments_nest() {
    check(&[("1 {- a {- b -} -- c -} + {--} 2 -- {- d", "(+ 1 2)"), ("1 +-- c\n 2", "(+ 1 2)")]);
}

#[test]
fn typeset_text_reads_as_typed() {
    check(&[
        ("ﬁlter\u{A0}(\\x → x−1 ≤ 2∗3) foldl’", "(filter (\\x -> (<= (- x 1) (* 2 3))) foldl')"),
        ("case x of 1 −> ’a’ ; 2 −> “ﬁ−” −− note", "(case x of 1 -> 'a'; 2 -> \"ﬁ−\")"),
        ("gro\u{308}ße Ärger 長さ", "(größe Ärger 長さ)"),
    ]);
}

#[test]
fn an_entry_is_unfinished_if_more_could_complete_it() {
    let unfinished = [
        "1 +",
        "(1",
        "[1,",
        "def f x =",
        "def f x",
        "if a then b",
        "let a = 1",
        "let a = 1 ;",
        "case x of",
        "case x of 1 -> 2 ;",
        "a -> b |",
        "data T = A |",
        "fun f ::",
        "1 {- a",
        "\\x ->",
        "with x in",
    ];
    for text in unfinished {
        assert!(is_unfinished(text), "{text}");
    }
    for text in ["", "1 + 2", "1 + * 2", "1)", "\"a", "data T", "def f = 1 ;", "case x of 1 -> 2", "f x = 1", "(1.5"] {
        assert!(!is_unfinished(text), "{text}");
    }
}

const NESTS: [(&str, &str); 9] = [
    ("(", ")"),
    ("[", "]"),
    ("(1, 2 + ", ")"),
    ("\\x -> ", ""),
    ("if a then ", " else b"),
    ("case a of b -> ", ""),
    ("let a = ", " in a"),
    ("with a in ", ""),
    ("a -> ", ""),
];

#[test]
fn nesting_stops_at_its_limit() {
    for (open, close) in NESTS {
        let nested = |depth| {
            Language::Ccfl.parse_query(&Source::new("query", format!("{}1{}", open.repeat(depth), close.repeat(depth))))
        };
        assert!(nested(MOST_NESTING).is_ok(), "{open}");
        assert!(nested(MOST_NESTING + 1).unwrap_err().message.contains("500 levels"), "{open}");
    }
}

#[test]
fn an_error_deep_inside_is_not_parsed_again_at_each_level() {
    for open in [
        "(\\x -> a + ",
        "(\\x -> a -> ",
        "(a -> b -> c | d -> ",
        "(case a of b -> case c of d -> e ; f -> ",
        "(if a then b else if c then ",
    ] {
        assert!(parsed(&format!("{}*", open.repeat(100))).contains("found `*`"), "{open}");
    }
}
