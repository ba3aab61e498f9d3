//! The Haskell library is checked only as queries reach it, so this reaches all of it.

use super::super::*;
use crate::library::haskell::MODULES;
use crate::types::entities::Role;

fn with_every_module() -> Program {
    let imports: String = MODULES.iter().map(|(name, _)| format!("import qualified {name}\n")).collect();
    Program::empty(Language::Haskell).enter(&Source::new("<input>", imports)).unwrap().program
}

#[test]
fn every_definition_and_method_is_well_typed() {
    let program = with_every_module();
    let has_equations =
        |id: &DefId| !matches!(program.global(*id).role, Role::Plain | Role::Method { default: None, .. });
    let globals = (0..program.globals.len() as u32).map(DefId).filter(has_equations);
    let mut errors: Vec<_> = globals.filter_map(|id| program.checked(id).err()).collect();
    for instance in program.instances.values().flatten() {
        errors.extend((0..instance.members.len()).filter_map(|index| program.member(instance, index).err()));
    }
    assert!(errors.is_empty(), "{}", errors.iter().map(Diagnostic::render).collect::<String>());
}

#[test]
fn types_are_shown_as_written() {
    let program = with_every_module();
    for typing in [
        "map :: (a -> b) -> [a] -> [b]",
        "show :: Show a => a -> String",
        "elem :: (Foldable t, Eq a) => a -> t a -> Bool",
        "Data.List.uncons :: [a] -> Maybe (a, [a])",
        "System.Environment.lookupEnv :: String -> IO (Maybe String)",
    ] {
        assert_eq!(program.typing(typing.split(' ').next().unwrap()).unwrap(), typing);
    }
}

#[test]
fn the_known_types_and_their_constructors_have_their_ids() {
    use crate::tree::ConId;
    let program = Program::empty(Language::Haskell);
    crate::library::KNOWN_TYPES.iter().for_each(|&(name, id)| assert_eq!(&*program.data_type(id).name, name));
    let constructors = [ConId::TRUE, ConId::CONS, ConId::SUCCESS, ConId::ORDERINGS[0], ConId::RETURN];
    let names = constructors.map(|id| &*program.constructor(id).name);
    assert_eq!(names, ["True", "PrimCons", "PrimSuccess", "LT", "PrimReturn"]);
    let actions = [ConId::FAULT, ConId::THROWN, ConId::CALL, ConId::CATCH].map(|id| &*program.constructor(id).name);
    assert_eq!(actions, ["PrimFault", "PrimThrown", "PrimCall", "PrimCatch"]);
}
