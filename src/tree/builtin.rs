//! The built-in rules, each with its name and its number of operands.

macro_rules! builtins {
    ($($(#[$doc:meta])* $variant:ident $name:literal $arity:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $variant,)*
        }

        impl Builtin {
            /// In the order declared.
            pub const ALL: [Builtin; [$($arity),*].len()] = [$(Builtin::$variant),*];

            pub fn name(self) -> &'static str {
                const NAMES: &[&str] = &[$($name),*];
                NAMES[self as usize]
            }

            #[inline]
            pub fn arity(self) -> usize {
                const ARITIES: &[u8] = &[$($arity),*];
                ARITIES[self as usize].into()
            }

            /// The rule that a `foreign import` of the Haskell library means.
            pub fn imported(variant: &str) -> Option<Builtin> {
                [$(stringify!($variant)),*].iter().position(|&name| name == variant).map(|index| Builtin::ALL[index])
            }
        }
    };
}

builtins! {
    Add "+" 2,
    Subtract "-" 2,
    Multiply "*" 2,
    /// CCFL's other name for `div`.
    Slash "/" 2,
    Div "div" 2,
    Mod "mod" 2,
    /// Unary minus.
    Negate "-" 1,
    Equal "==" 2,
    NotEqual "/=" 2,
    Less "<" 2,
    LessOrEqual "<=" 2,
    Greater ">" 2,
    GreaterOrEqual ">=" 2,
    And "&&" 2,
    Or "||" 2,
    Seq "seq" 2,
    Undefined "undefined" 0,
    Ord "ord" 1,
    Chr "chr" 1,
    Unify "=:=" 2,
    /// `=:=` in a guard, which asks and never binds. Only the compiler writes it.
    Same "==" 2,
    Conjoin "&" 2,
    /// The constraint that has no solution. The rules after it are Haskell's alone.
    Fail "Fail" 0,

    /// These four wrap around at 64 bits.
    IntAdd "+" 2,
    IntSubtract "-" 2,
    IntMultiply "*" 2,
    IntNegate "-" 1,
    /// These two refuse the one quotient that does not fit.
    IntDiv "div" 2,
    IntQuot "quot" 2,
    Quot "quot" 2,
    Rem "rem" 2,
    Abs "abs" 1,
    Compare "compare" 2,
    ToInteger "toInteger" 1,
    FromIntegral "fromIntegral" 1,
    ToInt "fromIntegral" 1,
    Show "show" 1,
    BitAnd ".&." 2,
    BitOr ".|." 2,
    BitXor "xor" 2,
    Shift "shift" 2,
    /// SplitMix's way from a state to a number.
    Mix "mix" 1,
    /// The seed that a seed leads to along the branch with this number.
    Branch "branch" 2,
    /// The position of a constructor in its type.
    Tag "fromEnum" 1,
    ToUpper "toUpper" 1,
    ToLower "toLower" 1,
    Category "category" 1,
    Error "error" 1,
    /// Specialising removes it.
    Coerce "id" 1,

    /// From here to `Atanh`, the rules on floats.
    ToDouble "fromIntegral" 1,
    ToFloat "fromIntegral" 1,
    Divide "/" 2,
    Power "**" 2,
    RatioToDouble "ratioToDouble" 2,
    RatioToFloat "ratioToFloat" 2,
    Truncate "truncate" 1,
    Round "round" 1,
    Floor "floor" 1,
    Ceiling "ceiling" 1,
    Mantissa "mantissa" 1,
    Exponent "binaryExponent" 1,
    EncodeDouble "encodeFloat" 2,
    EncodeFloat "encodeFloat" 2,
    Exp "exp" 1,
    Log "log" 1,
    Log1p "log1p" 1,
    Expm1 "expm1" 1,
    Sqrt "sqrt" 1,
    Sin "sin" 1,
    Cos "cos" 1,
    Tan "tan" 1,
    Asin "asin" 1,
    Acos "acos" 1,
    Atan "atan" 1,
    Sinh "sinh" 1,
    Cosh "cosh" 1,
    Tanh "tanh" 1,
    Asinh "asinh" 1,
    Acosh "acosh" 1,
    Atanh "atanh" 1,

    /// These two take an action that fails to the nearest `catch`.
    Throw "throw" 1,
    ThrowIO "throwIO" 1,
    /// These four are on the elements of an array.
    Blank "blank" 1,
    ElementCount "elementCount" 1,
    ElementAt "elementAt" 2,
    ReplaceAt "replaceAt" 3,

    /// From here on, input and output.
    PutStr "putStr" 1,
    PutError "hPutStr stderr" 1,
    GetLine "getLine" 1,
    GetChar "getChar" 1,
    IsEOF "isEOF" 1,
    GetArgs "getArgs" 1,
    GetContents "getContents" 1,
    /// The input from a line on, which `getContents` leaves for later.
    InputFrom "inputFrom" 1,
    /// Sets or gives the state of the global random generator, or draws from the seed.
    Generator "generator" 1,
    /// Names the expression that a test is about, or takes that back.
    Suspect "suspect" 1,
    Exit "exit" 1,
    SetArgs "setArgs" 1,
    Trace "trace" 2,
    NewIORef "newIORef" 1,
    NewSTRef "newSTRef" 1,
    ReadIORef "readIORef" 1,
    ReadSTRef "readSTRef" 1,
    WriteIORef "writeIORef" 2,
    WriteSTRef "writeSTRef" 2,
    ReadFile "readFile" 1,
    WriteFile "writeFile" 2,
    AppendFile "appendFile" 2,
}

/// What a rule that is no operator needs of its first operands. It leaves the others as they are.
#[derive(Clone, Copy)]
pub enum Needs {
    Values(u32),
    InFull(u32),
}

impl Builtin {
    #[inline]
    pub fn is_comparison(self) -> bool {
        use Builtin::*;
        matches!(self, Equal | NotEqual | Less | LessOrEqual | Greater | GreaterOrEqual | Compare)
    }

    /// Whether it compares or unifies, which goes wrong only on functions.
    pub fn looks_at_any_type(self) -> bool {
        self.is_comparison() || matches!(self, Builtin::Unify | Builtin::Same)
    }

    pub fn is_negation(self) -> bool {
        matches!(self, Builtin::Negate | Builtin::IntNegate)
    }

    pub fn is_in_ccfl(self) -> bool {
        self as u8 <= Builtin::Fail as u8
    }

    pub fn is_on_floats(self) -> bool {
        (Builtin::ToDouble as u8..=Builtin::Atanh as u8).contains(&(self as u8))
    }

    #[inline(always)]
    pub fn needs(self) -> Option<Needs> {
        use Builtin::*;
        Some(match self {
            NewIORef | NewSTRef => Needs::Values(0),
            Throw | ThrowIO | ReadIORef | ReadSTRef | WriteIORef | WriteSTRef => Needs::Values(1),
            ReplaceAt => Needs::Values(2),
            SetArgs | Trace | ReadFile => Needs::InFull(1),
            WriteFile | AppendFile => Needs::InFull(2),
            _ => return None,
        })
    }

    pub fn is_throw(self) -> bool {
        matches!(self, Builtin::Throw | Builtin::ThrowIO)
    }

    pub fn is_on_arrays(self) -> bool {
        matches!(self, Builtin::Blank | Builtin::ElementCount | Builtin::ElementAt | Builtin::ReplaceAt)
    }

    pub fn is_on_references(self) -> bool {
        (Builtin::NewIORef as u8..=Builtin::WriteSTRef as u8).contains(&(self as u8))
    }

    pub fn is_for_tests(self) -> bool {
        matches!(self, Builtin::Generator | Builtin::Suspect)
    }

    pub fn is_on_files(self) -> bool {
        matches!(self, Builtin::ReadFile | Builtin::WriteFile | Builtin::AppendFile)
    }

    #[inline]
    pub fn is_effect(self) -> bool {
        self as u8 >= Builtin::PutStr as u8
    }
}
