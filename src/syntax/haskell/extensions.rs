//! What a `LANGUAGE` pragma does.

use crate::source::{Diagnostic, Span, nearest, quoted};
use crate::syntax::Parsed;
use crate::syntax::ast::{Ident, Module};

macro_rules! extensions {
    ($($name:ident)*) => {
        /// Those that change how a file is read or checked.
        #[derive(Clone, Copy, Debug)]
        pub enum Extension {
            $($name,)*
        }

        const BY_PRAGMA: &[&str] = &[$(stringify!($name)),*];
    };
}

extensions! {
    AllowAmbiguousTypes BlockArguments DeriveAnyClass FunctionalDependencies IncoherentInstances MultiWayIf
    NamedFieldPuns NoImplicitPrelude NoMonomorphismRestriction NumDecimals OverlappingInstances OverloadedStrings
    RecordWildCards ScopedTypeVariables ViewPatterns
}

/// Their syntax is always on, as it changes no program that does not use it; or they change nothing here.
const ALWAYS: &str = "BangPatterns BinaryLiterals ConstrainedClassMethods ConstraintKinds DeepSubsumption \
    DeriveDataTypeable DeriveFoldable DeriveFunctor DeriveGeneric DeriveLift DeriveTraversable DerivingStrategies \
    DoAndIfThenElse EmptyCase EmptyDataDecls EmptyDataDeriving ExistentialQuantification ExplicitForAll \
    ExplicitNamespaces FlexibleContexts FlexibleInstances GADTSyntax GADTs GHC2021 GHC2024 GeneralisedNewtypeDeriving \
    GeneralizedNewtypeDeriving Haskell2010 Haskell98 ImplicitPrelude ImportQualifiedPost InstanceSigs KindSignatures \
    LambdaCase MonadFailDesugaring MonoLocalBinds MonomorphismRestriction MultiParamTypeClasses NoMonoLocalBinds \
    NoStarIsType NullaryTypeClasses NumericUnderscores PatternGuards PolyKinds PostfixOperators Rank2Types RankNTypes \
    Safe StandaloneDeriving StandaloneKindSignatures StarIsType Trustworthy TupleSections TypeApplications \
    TypeOperators TypeSynonymInstances UndecidableInstances UnicodeSyntax Unsafe";

/// Not built, but a declaration that loads without one of them means the same with it.
const LACKING: &str = "Arrows CPP DataKinds DefaultSignatures DerivingVia DuplicateRecordFields \
    ForeignFunctionInterface ImplicitParams ImpredicativeTypes LinearTypes PackageImports ParallelListComp \
    PartialTypeSignatures PatternSynonyms QuantifiedConstraints RecursiveDo RoleAnnotations TemplateHaskell \
    TemplateHaskellQuotes TypeFamilies TypeFamilyDependencies TypeInType";

#[derive(Clone, Copy, Debug, Default)]
pub struct Extensions(u32);

impl Extensions {
    /// For text without pragmas: the prompt and the library.
    pub const USUAL: Extensions = Extensions(
        1 << Extension::FunctionalDependencies as u32
            | 1 << Extension::MultiWayIf as u32
            | 1 << Extension::NamedFieldPuns as u32,
    );

    pub fn has(self, extension: Extension) -> bool {
        self.0 >> extension as u32 & 1 == 1
    }
}

/// Notes in `module` what an extension does. One that may change what a program means is refused.
pub fn enable(module: &mut Module, extension: &str, pragma: &Span) -> Parsed<()> {
    let is_in = |list: &str| list.split(' ').any(|listed| listed == extension);
    match BY_PRAGMA.iter().position(|&name| name == extension) {
        Some(position) => module.extensions.0 |= 1 << position,
        _ if is_in(ALWAYS) => {}
        _ if is_in(LACKING) => module.lacking.push(Ident { name: extension.into(), span: pragma.clone() }),
        _ => {
            let error = Diagnostic::error(format!("the extension {} is not supported", quoted(extension)));
            let known = ALWAYS.split(' ').chain(LACKING.split(' ')).chain(BY_PRAGMA.iter().copied());
            return Err(match nearest(extension, known) {
                None => error.hint("it may change what any declaration means; remove it if the file does not need it"),
                near => error.suggesting(near),
            }
            .at(pragma, ""));
        }
    }
    Ok(())
}

/// For GHCi's `:set -XName`.
pub fn check_is_on_at_prompt(extension: &str) -> Parsed<()> {
    let position = BY_PRAGMA.iter().position(|&name| name == extension);
    let is_usual = position.is_some_and(|position| Extensions::USUAL.0 >> position & 1 == 1);
    if is_usual || extension == "ScopedTypeVariables" || ALWAYS.split(' ').any(|name| name == extension) {
        return Ok(());
    }
    let error = Diagnostic::error(format!("the prompt does not have the extension {}", quoted(extension)));
    Err(position
        .into_iter()
        .fold(error, |error, _| error.hint(format!("a file can, with `{{-# LANGUAGE {extension} #-}}`"))))
}
