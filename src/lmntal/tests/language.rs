use super::{check, explore, finish, is_stuck, program, settings};
use crate::engine::{End, Engine, Firing, Limit, Order, Settings};

const SORT: &str = "L = [X,Y|T] :- X > Y | L = [Y,X|T].";
const MIGRATE: &str = "{@r,{$p},$s} :- {{@r,$p},$s}. {{@r,$p}/,$s} :- {@r,$p,$s}.
                       {addOne(A,B) :- B = 1 + A. {addOne(2,D)}, {addOne(4,E)}}";

#[test]
fn states_print_as_they_are_written() {
    for state in [
        "f(g(1),[a,[],2.5|t],\"a\\\"b\\n\"), 'It''s', box{x, {}}",
        "pair(a,b), r(a+b*(c-d)-(-1)), s(a=b), t(a mod b)",
        "{+L1, x}, {-L1}, p(L2,L2)",
        "D=3, E=[1|T], go(F), Y=X",
        "n(123456789012345678901234567890), 3, ring(L1,L2), {L1=f(L2)}",
    ] {
        check(state, state);
    }
    check("r = f(x). a(X), X = Y, Y = b. /* c */ q({z}) // d\n # e", "r(f(x)), a(b), q({z})");
    assert_eq!(finish("a. {b. c :- /* x */\n d.}. e :- .", &Settings::default()).answer(), "a, {b. c :- d.}. e :- .");
}

#[test]
fn quotes_change_nothing_but_a_string_with_one_link() {
    check(
        "n('7'), n('-0x10'), n('2.5'), n(\"7\"). n(X) :- int(X) | i(X). n(X) :- float(X) | f(X)",
        "i(7), i(-16), f(2.5), n(\"7\")",
    );
    check("r = \".\"(a,[]), \"go\", '7'(x,y). r([X]), go, 7(x,y) :- got(X)", "got(a)");
    check("a([:two words:], #\"a\", .5, (*), \"x\ny\")", "a('two words',97,0.5,'*',\"xy\")");
}

#[test]
fn a_tuple_is_a_chain_of_commas() {
    check("p((1,2,3)), q(()). p((X,Y)) :- first(X), rest(Y)", "first(1), q(()), rest((2,3))");
    check("p(','(a,','(b,c))), t(x::y)", "p((a,b,c)), t(x::y)");
}

#[test]
fn links_pair_within_each_membrane_first() {
    check("{a(X), b(X)}, {c(X), d(X)}, e(X), {f(X)}", "{a(b)}, {c(d)}, e(L1), {f(L1)}");
    check("p(1). p(X) :- {a(X), b(X)}, q(X)", "{a(b)}, q(1)");
    check("{a, m(X)}, {b, n(X)}. {a, $p[|*Z]}, {b, $q[|*Z]} :- {$p[|*Z], $q[|*Z]}", "{m(n)}");
}

#[test]
fn a_ground_term_with_several_links_is_connected() {
    let rule = "p(A,B), $g[A,B] :- ground($g) | q(C,D), $g[C,D], r(E,F), $g[E,F].";
    is_stuck(&format!("{rule} p(u,v)"));
    check(&format!("{rule} p(L,L)"), "q(L1,L1), r(L2,L2)");
    check(&format!("{rule} p(f(L),L)"), "L1=f(q(L1)), L2=f(r(L2))");
    check("L = [2|A], B = [4|R], $cut[A,B] :- ground($cut) | L = R. r = [1,2,3,4,5], s = [2,4]", "r([1,5]), s([])");
}

#[test]
fn a_negative_condition_looks_at_the_rest_of_a_membrane() {
    check("{a, k}, {b, k}. {k, $p} :- \\+($p = (a,$q)) | {no, $p}", "{a, k}, {b, no}");
    check("{k, k}, {k}. {k, $p} :- \\+($p = (k,$q)) | {last, $p}", "{k, k}, {last}");
    check("{k, a}, {k, a, b}. {k, $p} :- \\+($p = a) | {$p}", "{k, a}, {a, b}");
    check("{k(1), n(1)}, {k(2), n(1)}. {k(N), $p} :- int(N), \\+($p = (n(N),$q)) | {$p}", "{k(1), n(1)}, {n(1)}");
    check("{k, f(g(1))}, {k}. {k, $p} :- \\+($p = (f(X),$q)) | {no, $p}", "{k, f(g(1))}, {no}");
    let linked = "{k(X), $p[X|*Z]} :- \\+($p = (a(X),$q)) | {no(X), $p[X|*Z]}.";
    check(&format!("{linked} {{k(a)}}, {{k(b), c(a)}}"), "{k(a)}, {no(b), c(a)}");
    check("{k, a}, n(2). {k, $p} :- \\+($p = (a,$q)) | {$p}. {a, $p}, n(0) :- {$p}. n(N) :- N > 0 | n(N-1)", "{}");
}

#[test]
fn every_firing_can_be_chosen_however_many_there_are() {
    let numbers: String = (0..60).map(|number| format!("n({number}), ")).collect();
    let first = program(&format!("go, n(X), n(Y) :- int(X), int(Y) | r(X,Y). {numbers} go")).start(&settings());
    assert_eq!(first.count_enabled(), 60 * 59);
    let mut last = first.duplicate();
    last.choose(60 * 59 - 1);
    last.advance(1);
    assert!(last.answer().contains("r(59,58)"), "{}", last.answer());
}

#[test]
fn arithmetic_reduces_in_every_membrane() {
    check("{{r(7 / -2, -7 mod 2, 2 * 7 mod 4, 1.5 *. 2.0, 1 < 2)}}", "{{r(-3,-1,6,3.0,true)}}");
    check("r(9223372036854775807 + 1), s(18446744073709551616 / 4294967296)", "r(9223372036854775808), s(4294967296)");
    check(
        "n(0x1F). n(X) :- A = X logand 6 logior 8, B = -(5) ash -1, C = 1 ash 64 logxor 1 | r(A,B,C).",
        "r(14,-3,18446744073709551617)",
    );
    check(
        "r(1 << 3, -7 >> 1, 7 >> 1, 1 != 2), n(-3). n(X) :- A = abs(X), B = lognot(X) | m(A,B)",
        "r(8,-3,3,true), m(3,2)",
    );
    check("a(\"x\"), a(3). a(X) :- class(X,\"string\") | text", "text, a(3)");
    is_stuck("r(1 + X), {X = 2}, s(1 + 2.0)");
    for text in ["r(1 / 0)", "a(0). a(X) :- 1 mod X > 0 | b."] {
        assert!(
            matches!(finish(text, &settings()).end(), Some(End::Error(error)) if error.message == "division by zero")
        );
    }
    is_stuck("a(0). a(X) :- X =\\= 0, 1 / X > 0 | b. a(X), c :- 1 / X > 0 | b.");
}

#[test]
fn guards_test_types_and_values() {
    let sorts =
        "a(X) :- int(X) | i. a(X) :- float(X) | f. a(X) :- string(X) | s. a(X) :- unary(X) | u. a(X) :- ground(X) | g.";
    let text = Settings { order: Order::Text, ..settings() };
    assert_eq!(
        finish(&format!("{sorts} a(1), a(1.0), a(\"\"), a(b), a([1]), a({{}})"), &text).answer(),
        "i, f, s, u, g, a({})"
    );
    check("p(X,Y) :- X = Y | same. p([1,f(2)],[1,f(2)]), p([1],[2])", "same, p([1],[2])");
    check("p(X,Y) :- X \\= Y | other. p([1],[1]), p(a,[a])", "p([1],[1]), other");
    check("p(X,Y) :- X \\== Y | other(Y,X). p(X) :- X == a | yes. p(a,b), p(a), p(c)", "other(b,a), yes, p(c)");
    check("p($n) :- $k > 3, $k = $n * 2, F = float($k), F >. 0.5 | q($k,F,$n,$n). p(2), p(1)", "q(4,4.0,2,2), p(1)");
    check("p(X), $g[X] :- ground($g) | $g[A], $g[B], q(A,B). p(f(Y,Y))", "q(f(L1,L1),f(L2,L2))");
    check("a(X) \\ go :- uniq(X) | b(X). a(1), a(1), go, go, go", "a(1), a(1), b(1), go, go");
    check(":- uniq | once.", "once");
    is_stuck("a(X) :- int(X) | b. a(Y), {Y = 1}");
}

#[test]
fn a_term_can_become_ground_far_from_the_head() {
    check(
        "keep(X) :- ground(X) | kept(X). keep([[[f(Y)]]]), hole(Y), s(2). hole(Y), s(0) :- Y = 1. s(N) :- N > 0 | s(N-1).",
        "kept([[[f(1)]]])",
    );
}

#[test]
fn a_membrane_matches_only_what_its_head_allows() {
    is_stuck("{a} :- x. {a, b}, {a, {}}, m{a}, {a. p :- q.}");
    is_stuck("{a(X), $p} :- {b(X), $p}. {a(1)}, {a(L), {+L}}");
    is_stuck("{$p[]} :- x. {a(L)}, {b(L)}");
    check("{a(X), $p[X|*Z]} :- {b(X), $p[X|*Z]}. {a(1)}, {a(F)}", "{b(1)}, {b(F)}");
    check("m{a(X)} :- ground(X) | n{X = b}. m{a([1])}, m{a([1]), c}", "n{b([1])}, m{a([1]), c}");
    check("{a, @r} :- @r, b. {a. b :- c.}", "c");
    check("{a, @r} :- {b, @r}, {b, @r}, {b}. {a. b :- c.}", "{c}, {c}, {b}");
    check("go :- {x. x :- y.}, (z :- w), z. go", "{y}, w");
}

#[test]
fn contexts_move_merge_and_are_copied() {
    check("{a, $p}, {b, $q} :- {$p, $q}. {a, f(X)}, {b, X = 1, {c}}", "{f(1), {c}}");
    check("two(X), {$p[X]} :- l(A), {$p[A]}, r(B), {$p[B]}. two({v(1), {w}})", "l({v(1), {w}}), r({v(1), {w}})");
    check("kill(X), {$p[X]} :- . kill({v, {w}}), left", "left");
    check("{m, $p[X]} :- {$p[Y]}, via(Y,X). {m, +L}, out(L)", "out(via({}))");
    check("{m, $p[X]}, {n, $q[X]} :- {$p[X], $q[X]}. {m, a(L)}, {n, b(L)}, {n, c(F)}", "{a(b)}, {n, c(F)}");
    check("{a(X), $p[X,Y]} :- {b(X), $p[X,Y]}, {c(Z), $p[Z,W]}, d(W). {a(F)}", "{b(F)}, {c(L1)}, d(L1)");
}

#[test]
fn a_link_from_the_redex_to_itself_survives() {
    check("a(X,Y) :- b(X), c(Y). a(L,L)", "b(c)");
    check("a(X,Y) :- X = Y. a(L,L), z", "z");
    check("a(X,Y), b(Z,W) :- X = W, c(Y,Z). a(L,M), b(L,N), p(M), q(N)", "q(c(p))");
}

#[test]
fn rules_migrate_as_in_the_paper() {
    check(MIGRATE, "{D=3, E=5}");
    let mut engine = program(MIGRATE).start(&Settings { order: Order::Text, ..settings() });
    engine.advance(500);
    assert!(engine.end().is_none(), "in text order the first rule matches an empty `@r` for ever");
}

#[test]
fn the_papers_derivation_can_be_chosen() {
    let mut engine = program(MIGRATE).start(&settings());
    let derivation = [
        ("rule 1", "{{addOne(2,D)}, {addOne(4,E)}}"),
        ("addOne", "{{addOne(2,D)}, {E=1+4}}"),
        ("+", "{{addOne(2,D)}, {E=5}}"),
        ("rule 2", "{{addOne(2,D)}, E=5}"),
        ("rule 1", "{{addOne(2,D)}, E=5}"),
        ("addOne", "{{D=1+2}, E=5}"),
    ];
    let enters_second =
        |firing: &Firing| firing.rule == "rule 1" && firing.bindings.contains(&("$p".into(), "addOne(4,E)".into()));
    engine.choose(engine.enabled(9, Default::default()).iter().position(enters_second).unwrap());
    for (rule, state) in derivation {
        assert_eq!(engine.upcoming().unwrap().rule, rule);
        engine.advance(1);
        assert_eq!(engine.answer(), state);
    }
    engine.advance(9);
    assert_eq!((engine.answer().as_str(), engine.steps()), ("{D=3, E=5}", 8));
}

#[test]
fn deeper_membranes_go_first_and_rules_take_turns() {
    let order = |text, order| {
        let mut engine = program(text).start(&Settings { order, ..settings() });
        let names =
            std::iter::from_fn(|| engine.upcoming().map(|next| next.rule.to_string()).inspect(|_| engine.advance(1)));
        names.collect::<String>()
    };
    let text = "a :- . b :- . a, a, b, b, {c. c :- .}, {{d. d :- .}}";
    assert_eq!(order(text, Order::Default), "dcabab");
    assert_eq!(order(text, Order::Text), "dcaabb");
}

#[test]
fn the_seed_decides_a_random_order() {
    let toss =
        |seed| finish("c :- h. c :- t. c, c, c, c, c, c", &Settings { order: Order::Random, seed, ..settings() });
    assert_eq!(toss(1).answer(), toss(1).answer());
    assert!(toss(1).used_seed() && (2..6).any(|seed| toss(seed).answer() != toss(1).answer()));
}

#[test]
fn states_that_differ_in_link_names_count_once() {
    assert_eq!(explore(&format!("{SORT} r = [4,3,2,1]")), (24, vec!["r([1,2,3,4])".into()]));
    assert_eq!(explore("{a, $p} :- {b, $p}. {a, a}, {a, a}, {a, a}").0, 10);
    let ring: String = (0..6).map(|at| format!("{{a, +L{at}, -L{}}}, ", (at + 1) % 6)).collect();
    assert_eq!(explore(&format!("{{a, $p}} :- {{b, $p}}. {ring}")).0, 14, "the necklaces of six beads");
}

#[test]
fn keys_tell_apart_what_hashes_cannot() {
    let key = |edges: &[(usize, usize)]| {
        let ends = |node| {
            (0..).zip(edges).filter(move |(_, edge)| edge.0 == node || edge.1 == node).map(|(at, _)| format!("+L{at}"))
        };
        let cells: Vec<String> =
            (0..12).map(|node| format!("{{{}}}", ends(node).collect::<Vec<_>>().join(","))).collect();
        program(&cells.join(",")).start(&settings()).key()
    };
    let prism = [(0, 1), (1, 2), (2, 0), (3, 4), (4, 5), (5, 3), (0, 3), (1, 4), (2, 5)];
    let bipartite: Vec<_> = (0..9).map(|at| (at / 3, 3 + at % 3)).collect();
    assert_ne!(key(&prism), key(&bipartite));
    assert_eq!(key(&prism), key(&prism.map(|(from, to)| ((to * 5 + 2) % 12, (from * 5 + 2) % 12))));
}

#[test]
fn a_round_fires_what_was_enabled_when_it_began() {
    let mut engine = program("k \\ a :- b. b :- c. x, y :- z. k, a, a, x, x, y").start(&settings());
    engine.begin_round();
    while engine.in_round() {
        engine.advance(1);
    }
    assert_eq!(engine.answer(), "k, b, b, z, x");
}

#[test]
fn limits_end_a_run() {
    let end = |text, settings| finish(text, &settings).end().cloned();
    let small = Settings { max_size: 1_000, ..settings() };
    for text in
        ["a. a :- a, a.", "{x}. {$p[]} :- {$p[], $p[]}.", "{}. {$p} :- {{$p}}.", "{a :- uniq | b.}. {@r} :- {@r, @r}."]
    {
        assert!(matches!(end(text, small), Some(End::Limit(Limit::Size(1_000)))), "{text}");
    }
    let cut = finish("r([1,2,3,4])", &Settings { print_limit: 5, ..settings() });
    assert!(matches!(cut.end(), Some(End::Limit(Limit::Print(5)))));
    assert_eq!(cut.answer(), "r([1,2,…])");
    assert_eq!(finish("r([1,2,3,4])", &Settings { print_limit: 10, ..settings() }).answer(), "r([1,2,3,4])");
}

#[test]
fn long_is_not_deep() {
    let list = format!("[{}]", vec!["1"; 20_000].join(","));
    check(&format!("r({list}). r(X) :- ground(X) | p(X,X). p(X,Y) :- X = Y | s(X)."), &format!("s({list})"));
    let sum = vec!["X"; 5_000].join("+");
    check(&format!("a(1). a(X) :- Y = {sum} | b(Y, {sum})."), "b(5000,5000)");
    let deep = finish("n(20000), {}. n(N), {$p} :- N > 0, M = N - 1 | n(M), {{$p}}.", &settings());
    assert_eq!(deep.answer().len(), 2 * 20_001 + ", n(0)".len());
    assert_eq!(deep.snapshot(&crate::engine::Window::whole()).cells.len(), 2);
    check(&format!("{}{}", "{".repeat(500), "}".repeat(500)), &format!("{}{}", "{".repeat(500), "}".repeat(500)));
}
