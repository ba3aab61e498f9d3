use super::*;

#[test]
fn the_prelude_is_well_typed() {
    assert_eq!(Program::prelude().typing("map").unwrap(), "map :: (a -> b) -> [a] -> [b]");
}
