//! What a `LANGUAGE` pragma does.

use crate::source::{Diagnostic, Span, nearest, quoted};
use crate::syntax::Parsed;
use crate::syntax::ast::{Ident, Module};

/// Their syntax is always on, as it changes no program that does not use it; or they change nothing here.
const ALWAYS: &str = "BangPatterns BinaryLiterals DeriveFoldable DeriveFunctor DeriveTraversable EmptyDataDecls \
    ExplicitForAll FlexibleContexts FlexibleInstances GeneralisedNewtypeDeriving GeneralizedNewtypeDeriving Haskell2010 \
    Haskell98 ImplicitPrelude ImportQualifiedPost InstanceSigs LambdaCase MonomorphismRestriction NumericUnderscores \
    PatternGuards Safe Trustworthy TupleSections TypeSynonymInstances Unsafe";

/// Not built, but a program that loads without one of them means the same with it.
const LACKING: &str = "AllowAmbiguousTypes BlockArguments ConstraintKinds DataKinds DefaultSignatures DeriveDataTypeable \
    DeriveGeneric DerivingStrategies DerivingVia EmptyCase EmptyDataDeriving ExistentialQuantification \
    ForeignFunctionInterface FunctionalDependencies GADTSyntax GADTs GHC2021 KindSignatures MultiParamTypeClasses \
    MultiWayIf NamedFieldPuns OverloadedStrings ParallelListComp PatternSynonyms PolyKinds Rank2Types RankNTypes \
    RecordWildCards StandaloneDeriving StandaloneKindSignatures TemplateHaskell TypeApplications TypeFamilies \
    TypeOperators UndecidableInstances UnicodeSyntax ViewPatterns";

/// Notes in `module` what an extension does. One that may change what a program means is refused.
pub fn enable(module: &mut Module, extension: &str, pragma: &Span) -> Parsed<()> {
    let is_in = |list: &str| list.split(' ').any(|listed| listed == extension);
    match extension {
        "NoMonomorphismRestriction" => module.is_unrestricted = true,
        "ScopedTypeVariables" => module.scopes_type_variables = true,
        "NoImplicitPrelude" => module.omits_prelude = true,
        _ if is_in(ALWAYS) => {}
        _ if is_in(LACKING) => module.lacking.push(Ident { name: extension.into(), span: pragma.clone() }),
        _ => {
            let error = Diagnostic::error(format!("the extension {} is not supported", quoted(extension)));
            return Err(match nearest(extension, ALWAYS.split(' ').chain(LACKING.split(' '))) {
                None => error.hint("it may change what any declaration means; remove it if the file does not need it"),
                near => error.suggesting(near),
            }
            .at(pragma, ""));
        }
    }
    Ok(())
}
