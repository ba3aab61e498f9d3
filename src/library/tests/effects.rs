//! References, arrays, exceptions and files give what GHC 9.0.2 gives.

use super::{LAZY, check_in, sides};
use crate::engine::Strategy;

const PROGRAM: &str = include_str!("Effects.hs");

fn check(strategies: &[Strategy], cases: &str) {
    check_in(PROGRAM, strategies, sides(cases).map(|(action, output)| (action, output.replace('¶', "\n"))));
}

#[test]
fn effects_are_the_same_under_every_strategy() {
    check(&Strategy::ALL, include_str!("effects.txt"));
}

#[test]
fn arrays_and_references_are_lazy_in_what_they_hold() {
    let cases = r#"
        print (fibs ! 7, listArray (0, 1) (undefined : [2 ..]) ! 1) ==> (13,2)¶
        newIORef undefined >>= \r -> writeIORef r undefined >> readIORef r >> print 1 ==> 1¶
        print (accumArray (\_ x -> x) undefined (0, 1) [(0, 5)] ! 0) ==> 5¶"#;
    check(&LAZY, cases);
    let knot = "print (take 2 (runST (Control.Monad.Fix.mfix (\\xs -> newSTRef (1 : xs) >>= readSTRef)))) ==> [1,1]¶";
    check(&[Strategy::Need], knot);
    check(&[Strategy::Need], "fixIO (\\xs -> putStr \"a\" >> return (1 : xs)) >>= print . take 2 ==> a[1,1]¶");
}

#[test]
fn a_bad_index_is_an_error_in_ghcs_words() {
    let cases = r#"
        print (listArray (0, 2 :: Int) "abc" ! 5) ==> !Ix{Int}.index: Index (5) out of range ((0,2))
        print (listArray ((0, 0), (1, 1)) "abcd" ! (0, 2)) ==> !Error in array index
        print (listArray (0, 2) "a" ! 1) ==> !(Array.!): undefined array element
        print (bounds (listArray (0, 10 ^ 15) "")) ==> !limit"#;
    check(&Strategy::ALL, cases);
}

#[test]
fn what_no_handler_takes_keeps_its_message_and_a_limit_is_never_caught() {
    let cases = r#"
        catch (print (1 `div` 0)) (\e -> print (e :: Empty)) `finally` putStr "a" ==> a!division by zero in `1 `div` 0`
        putStr "a" >> throwIO (Code 2) ==> a!Code 2
        print (throw Empty :: Int) ==> !Empty
        catch exitSuccess (\e -> putStr "a" >> throwIO (e :: SomeException)) >> putStr "b" ==> a
        exitFailure `finally` putStr "a" ==> a!the program exited with `ExitFailure 1`
        handle named (print (bounds (listArray (0, 10 ^ 15) ""))) ==> !limit"#;
    check(&Strategy::ALL, cases);
    check(&[Strategy::None], "handle named (print (fst (1, throw Empty))) ==> 1¶");
    check(
        &LAZY,
        "handle named (print (mapException (\\Empty -> Overflow) (throw Empty :: Int))) ==> arith: arithmetic overflow¶",
    );
}

#[test]
fn a_trace_is_written_when_its_call_fires() {
    let twice = "let x = traceShow 1 2 in print (x + x) ==> ";
    check(&[Strategy::Need, Strategy::Value, Strategy::None], &format!("{twice}1¶4¶"));
    check(&[Strategy::Outermost], &format!("{twice}1¶1¶4¶"));
    check(&Strategy::ALL, "let say = traceIO \"a\" in say >> print 1 >> say ==> a¶1¶a¶");
}
