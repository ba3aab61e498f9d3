use super::{check, explore, finish, is_stuck, settings};
use crate::engine::{End, Engine, Limit, Settings};
use crate::source::Source;

#[test]
fn an_atom_brings_its_module_into_its_membrane() {
    let twice = "{module(twice). R = twice.of(N) :- int(N) | R = N + N. a :- b}.";
    check(&format!("{{r = twice.of(4), a}}, {{a}}. {twice}"), "{r(8), b}, {a}, {module(twice)}");
    check(&format!("{twice} go. go :- use(twice), a"), "{module(twice)}, use(twice), b");
    check("{use(spoon)}. {use(X)} :- unary(X) | used(X)", "used(spoon)");
    assert_eq!(explore("{module(m). m.go :- uniq | m.go, once}, m.go").0, 2);
}

#[test]
fn a_module_may_lie_beside_the_program() {
    let beside = |_: &Source, file: &str| {
        let text = match file {
            "outer.lmn" => "ignored. {module(outer). outer.go :- inner.go}",
            "inner.lmn" => "{module(inner). inner.go :- done}",
            "list.lmn" => "no LMNtal at all",
            _ => return Ok(None),
        };
        Ok(Some(Source::new(file, text)))
    };
    let program = crate::lmntal::load(&[Source::new("main.lmn", "outer.go, r = list.reverse([1,2])")], &beside);
    let mut engine = program.unwrap().start(&settings());
    engine.advance(100);
    assert_eq!(engine.answer(), "done, r([2,1])");
}

#[test]
fn system_rules_apply_in_every_membrane() {
    check("{n(1), {n(1)}}. {system_ruleset. n(1) :- n(2)}", "{n(2), {n(2)}}, {system_ruleset}");
    check("{a}, {a}. {system_ruleset. a :- uniq | b}. {a}, {b} :- once", "once, {system_ruleset}");
}

#[test]
fn initial_rules_make_the_first_state() {
    check("n(1), {n(1)}. initial_ruleset{n(1) :- n(2)}. n(2) :- m, n(1)", "m, {n(1)}, n(1)");
    check("n(1), {n(1)}. initial_system_ruleset{n(1) :- n(2)}. n(1) :- early", "n(2), {n(2)}");
    assert_eq!(explore("a, a. initial_ruleset{a :- b}. b :- c").0, 3);
    let growing = finish("a. initial_ruleset{a :- a, a}", &Settings { max_size: 100, ..settings() });
    assert!(matches!(growing.end(), Some(End::Limit(Limit::Size(100)))));
    is_stuck("a. initial_ruleset{b. a :- c}");
}

#[track_caller]
pub(super) fn gives(term: &str, value: &str) {
    check(&format!("r = {term}"), &format!("r({value})"));
}

#[test]
fn integers() {
    check("n = integer.set(1,3), m = integer.set(2,1)", "n(1), n(2), n(3)");
    check("n = integer.set(9223372036854775807,9223372036854775808)", "n(9223372036854775807), n(9223372036854775808)");
    gives("[integer.abs(-4), integer.of_str(\" -12x\"), integer.of_str(\"x\"), integer.rnd(1)]", "[4,-12,0,0]");
    let draw = |seed| finish("r = integer.rnd(1000000)", &Settings { seed, ..settings() });
    assert!(draw(1).used_seed() && draw(1).answer() == draw(1).answer() && draw(1).answer() != draw(2).answer());
    for huge in ["n = integer.set(1,1000000000000)", "n = string.times(\"ab\",1000000000000)"] {
        let ended = finish(huge, &Settings { max_size: 1_000, ..settings() });
        assert!(matches!(ended.end(), Some(End::Limit(Limit::Size(_)))), "{huge}");
    }
}

#[test]
fn strings() {
    gives("string.concat(string.from(12), string.reverse(string.from(cba)))", "\"12abc\"");
    gives("[string.substr(\"größe\",1,3), string.substr(\"größe\",3), string.length(\"größe\")]", "[\"rö\",\"ße\",5]");
    gives("string.join(\"-\", string.split(\"a,b,,c\", \",\"))", "\"a-b--c\"");
    gives("string.replace(string.times(\"ab\",5), \"ba\", \"_\")", "\"a____b\"");
    gives("[string.explode(\"AB\"), string.compress([104,105])]", "[[65,66],\"hi\"]");
}

#[test]
fn lists() {
    gives("list.flatten([list.append([1],[2]), [], list.reverse([4,3])])", "[1,2,3,4]");
    gives("list.choose_k([a,b,c],2)", "[[a,b],[a,c],[b,c]]");
    check("r = list.split(list.length([a,b,c],n),2,rest)", "r([a,b]), n(3), rest([c])");
}

#[test]
fn truth_values() {
    check("boolean.use, r = and(1 < 2, not(xor(true,or(false,true))))", "r(true)");
    check("if.use, r = if(1 > 2, Y, N), {Y = yes}, {N = no}, s = '?'(true,[1],[2])", "r(no), s([1])");
}

#[test]
fn membranes_are_copied_and_killed_with_their_links() {
    check("nlmem.kill({a(X), {b}}, cut), p(X), nlmem.kill({})", "p(cut)");
    check("r = nlmem.copy({a(X). a(1) :- b}, cp), p(X)", "r(cp({a(L1)},{a(L2)})), p(cp(L1,L2))");
}

#[test]
fn printing_follows_the_port() {
    let text = "io.free_port(io.print_line(io.print_byte(io.print_unary(io.print(io.stdout, \"n=\"), 42), 33), \"?\"))";
    let ended = finish(text, &settings());
    assert_eq!((ended.output(), &*ended.answer()), ("n=42!?\n", ""));
}

#[test]
fn floats_and_the_earlier_string_module() {
    gives("[float.of_str(\" -2.5e1x\"), float.of_str(\"3e\"), float.of_str(\"nan\")]", "[-25.0,3.0,0.0]");
    gives("str.concat(str.from(12), str.substr(str.times(\"ab\",2),1))", "\"12bab\"");
}
