//! The one table of what Rust code needs from the library.

use crate::tree::DataId;

macro_rules! classes {
    ($($name:ident)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum KnownClass {
            $($name,)*
            Equality,
            Other,
        }

        impl KnownClass {
            pub fn named(name: &str) -> KnownClass {
                match name {
                    $(stringify!($name) => KnownClass::$name,)*
                    "~" => KnownClass::Equality,
                    _ => KnownClass::Other,
                }
            }
        }
    };
}

classes! {
    Alternative Applicative Bounded Enum Eq Floating Foldable Fractional Functor HPrintfType Integral IsString Ix
    Monad MonadFail MonadPlus Num Ord PrintfType Read RealFloat RealFrac Show Traversable Typeable
}

/// The functions that some syntax stands for, or that the prompt puts around a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Known(pub &'static str);

impl Known {
    pub const APPLY: Known = Known("$");
    pub const BIND: Known = Known(">>=");
    pub const CODES_FROM_THEN: Known = Known("primCodesFromThen");
    pub const ENUM_FROM: Known = Known("enumFrom");
    pub const ENUM_FROM_THEN: Known = Known("enumFromThen");
    pub const ENUM_FROM_THEN_TO: Known = Known("enumFromThenTo");
    pub const ENUM_FROM_TO: Known = Known("enumFromTo");
    pub const EQUAL: Known = Known("==");
    pub const FAIL: Known = Known("fail");
    pub const FROM_INTEGER: Known = Known("fromInteger");
    pub const FROM_RATIONAL: Known = Known("fromRational");
    pub const FROM_STRING: Known = Known("fromString");
    pub const MAP: Known = Known("map");
    pub const NEGATE: Known = Known("negate");
    pub const PERFORM: Known = Known("primPerform");
    pub const PRINT: Known = Known("print");
    pub const SHOW: Known = Known("show");
}

/// Haskell's types that have a fixed id, as their constructors then do. They are declared first, in this order.
pub const KNOWN_TYPES: [(&str, DataId); 10] = [
    ("Bool", DataId::BOOL),
    ("PrimList", DataId::LIST),
    ("PrimConstraint", DataId::CONSTRAINT),
    ("Ordering", DataId::ORDERING),
    ("Int", DataId::INT),
    ("Double", DataId::DOUBLE),
    ("Float", DataId::FLOAT),
    ("IO", DataId::IO),
    ("Ratio", DataId::RATIO),
    ("PrimType", DataId::TYPE),
];
