use super::modules::gives;
use super::{check, explore, finish, settings};
use crate::engine::{End, Engine, Limit};

#[track_caller]
fn fails(text: &str, message: &str) {
    let ended = finish(text, &settings());
    assert!(matches!(ended.end(), Some(End::Error(error)) if error.message == message), "{:?}", ended.end());
}

#[test]
fn arrays() {
    gives("array.put(array.new(3,0),1,\"x\")", "<0,\"x\",0>");
    check("array.free(array.size(array.get(array.new([4,5,6]),2,last),size))", "last(6), size(3)");
    check("a(array.new(2,0)). a(A) :- class(A,\"array\") | b(A,array.put(A,0,1))", "b(<0,0>,<1,0>)");
    check("array2D.free(array2D.get(array2D.put(array2D.new(2,3,0),1,2,9),1,2,r))", "r(9)");
    fails("r = array.get(array.new(2,0),2,x)", "an array of size 2 has no index 2");
    fails("r = array.new(-1,0)", "an array cannot have -1 elements");
    fails("r = array.new(1,!H)", "an array cannot hold a hyperlink");
    let huge = finish("r = array.new(1000000000000000000,0)", &settings());
    assert!(matches!(huge.end(), Some(End::Limit(Limit::Size(_)))));
}

fn set(elements: &[&str]) -> String {
    elements.iter().fold("set.init".into(), |set, element| format!("set.insert({set},{element})"))
}

#[test]
fn sets_of_integers() {
    let (one, other) = (set(&["300", "-2", "7", "7"]), set(&["7", "1"]));
    gives(&one, "<set -2,7,300>");
    gives(&format!("set.to_list(set.union({one},{other}))"), "[-2,1,7,300]");
    gives(&format!("set.to_list(set.intersect({one},{other}))"), "[7]");
    gives(&format!("set.to_list(set.diff(set.erase({one},300),{other}))"), "[-2]");
    gives(&format!("set.diff(set.copy({one},Copy),Copy)"), "set_empty");
    check(&format!("set.free(set.find(set.find({one},7,seven),8,eight))"), "seven(some), eight(none)");
}

#[test]
fn sets_of_terms_and_membranes() {
    gives(&format!("set.to_list({})", set(&["(1,f(a))", "(1,f(a))", "(1,f(b))"])), "[(1,f(a)),(1,f(b))]");
    gives(&format!("set.to_list({})", set(&["{a, {b}}", "{{b}, a}"])), "[{{b}, a}]");
    check(&format!("set.free(set.find({},{{a}},r))", set(&["{a, a}"])), "r(none)");
    gives(&format!("set.to_list({})", set(&["(1,2)", "at(1,2)", "(2,1)"])), "[(1,2),(2,1)]");
    fails(&format!("r = {}", set(&["f(!H)"])), "a set cannot hold a hyperlink");
}

#[test]
fn states_are_told_apart_by_what_a_collection_holds() {
    let with = |start: &str, add: &str| explore(&format!("s({start}), n(1), n(2). s(S), n(N) :- s({add})")).1.len();
    assert_eq!(with("set.init", "set.insert(S,N)"), 1);
    assert_eq!(with("array.new(1,0)", "array.put(S,0,N)"), 2);
}
