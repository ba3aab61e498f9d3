use super::load;

/// Checks the first message, and the text that it points at.
#[track_caller]
fn refuses(text: &str, message: &str, place: &str) {
    let Err(errors) = load(text) else { panic!("accepted: {text}") };
    assert!(errors[0].render().contains(message), "{}", errors[0].render());
    assert_eq!(errors[0].labels[0].0.text(), place, "{}", errors[0].render());
}

#[test]
fn a_link_occurs_twice() {
    refuses("a(X) :- b.", "`X` occurs only once in this rule", "X");
    refuses("a :- b(Y).", "`Y` occurs only once", "Y");
    refuses("a(X) :- b(X), c(X).", "`X` occurs three times", "X");
    refuses("a(X) \\ b :- c(X).", "`X` occurs three times", "X");
    refuses("a(X), b(X), c(X).", "three times outside the rules", "X");
    refuses("X = Y :- a(X,Y).", "cannot match a link alone", "Y");
}

#[test]
fn contexts_are_used_properly() {
    refuses("{$p} :- {$p}, {$p}.", "used twice", "$p");
    refuses("{$p} :- a.", "cannot be dropped", "$p");
    refuses("a :- $q.", "stands for nothing", "$q");
    refuses("a :- {@r}.", "stands for nothing", "@r");
    refuses("{$p}.", "stands for nothing", "$p");
    refuses("a, $p :- $p.", "must be inside a membrane", "$p");
    refuses("a, @r :- b.", "must be inside a membrane", "@r");
    refuses("{$p, $q} :- $p, $q.", "two process contexts", "$q");
    refuses("{@r}, {@r} :- a.", "twice in the head", "@r");
    refuses("{$p[|*A]} :- $p[].", "other free links", "$p[]");
    refuses("{$p}, {$p} :- $p.", "`$p` occurs twice in the head", "$p");
    refuses("{$p} :- ground($p) | a.", "must be an argument", "$p");
    refuses("{a :- b.} :- c.", "cannot hold a rule", "a :- b");
    refuses("a :- {b}/.", "belongs in a head", "{b}/");
}

#[test]
fn guards_are_checked() {
    refuses("a :- X > 1 | b.", "`X`, which has no value", "X");
    refuses("a :- \\+ b | c.", "what a process context is not", "b");
    refuses("a(X) :- new(X) | b.", "no value yet", "X");
    refuses("a(X) :- int(X), new(H,X) | b(H).", "attribute is a constant", "X");
    refuses("a(X) :- even(X) | b.", "cannot test this", "even(X)");
    refuses("a(X) :- X > 1.5 | b.", "end in a dot", "1.5");
    refuses("a(X) :- X = f(1) | b.", "cannot compute this", "f(1)");
}

#[test]
fn unsupported_features_are_refused_by_name() {
    refuses("chorus.sing(a).", "no module `chorus`", "chorus.sing(a)");
    refuses("'$callback'(cb_mhash, t).", "the callback `cb_mhash`", "'$callback'(cb_mhash, t)");
    refuses("'$callback'(gettime).", "wrong number of links", "'$callback'(gettime)");
    refuses("a(X) :- '$callback'(X).", "names no callback", "'$callback'(X)");
    refuses("typedef t(X) { a(X) }", "`typedef`", "typedef");
    refuses("[:/*inline*/ x :].", "inline code", "[:/*inline*/ x :]");
    refuses("'/*inline*/ x'.", "inline code", "'/*inline*/ x'");
    refuses("{$p[|*Z]} :- f(*Z).", "aggregates", "*");
}

#[test]
fn syntax_errors_name_their_cause() {
    refuses("a(b, c.", "never closed", "(");
    refuses("{a(b}", "expected `)`", "}");
    refuses("a(1)\nb(2).", "a `,` or a `.` is missing", "b");
    refuses("a(X) :- X <= 1 | b.", "`=<`", "=");
    refuses("a(\"b).", "string never ends", "\"");
    refuses("a − b", "U+2212", "−");
    refuses("a = b = c", "do not chain", "a = b");
    refuses("r = 1 +", "ends after `+`", "+");
    refuses("[1,2].", "linked to nothing", "[1,2]");
    refuses(&"{".repeat(501), "500 levels", "{");
}

#[test]
fn a_long_chain_of_negations_is_refused() {
    for count in [10_000, 100_000] {
        assert!(load(&format!("a :- {}b | c.", "\\+ ".repeat(count))).is_err());
    }
}
