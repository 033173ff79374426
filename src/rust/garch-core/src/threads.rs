//! Independent jobs on threads, with progress and interrupts.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, Scope};

use crate::{Error, Result, interrupt};

pub struct Pool<'a> {
    /// The calling thread is one of them. 0 for one on each of [`cores`].
    pub threads: usize,
    /// Called on the calling thread with the share that is done. Returning true stops the work.
    pub monitor: &'a mut dyn FnMut(f64) -> bool,
}

/// The cores that this process may use, given its affinity and its container's quota.
pub fn cores() -> usize {
    thread::available_parallelism().map_or(1, usize::from)
}

/// Runs one job, turning a panic into its error.
fn isolated<T>(job: impl FnOnce() -> Result<T>) -> Result<T> {
    interrupt::check()?;
    catch_unwind(AssertUnwindSafe(job))
        .unwrap_or_else(|panic| Err(Error::from_panic(panic.as_ref())))
}

/// Threads that each take the next run until none is left.
struct Crew<'a, R> {
    threads: usize,
    runs: usize,
    run: &'a (dyn Fn(usize) -> R + Sync),
    next: AtomicUsize,
    stop: AtomicBool,
}

impl<R: Send> Crew<'_, R> {
    /// The share of one member. It first starts two more, so that a large crew gathers quickly and
    /// a short job ends before it has. Where the system grants no thread, the rest do the work.
    /// `between` is called before its first run and after each.
    fn work<'scope>(
        &'scope self,
        member: usize,
        scope: &'scope Scope<'scope, '_>,
        results: Sender<(usize, R)>,
        between: &mut dyn FnMut(),
    ) {
        for recruit in 2 * member + 1..self.threads.min(2 * member + 3) {
            if self.next.load(Relaxed) < self.runs {
                let results = results.clone();
                _ = thread::Builder::new().spawn_scoped(scope, move || {
                    let stopping = || self.stop.load(Relaxed);
                    interrupt::watching(stopping, || {
                        self.work(recruit, scope, results, &mut || ())
                    });
                });
            }
        }
        between();
        let taken = std::iter::repeat_with(|| self.next.fetch_add(1, Relaxed));
        for run in taken.take_while(|&run| run < self.runs) {
            _ = results.send((run, (self.run)(run)));
            between();
        }
    }

    /// The result of each run after `then`, in order. Only the calling thread calls `then`, and
    /// `first` before its own first run, both while the others work; and only it asks whether to stop.
    fn finish<T>(
        &self,
        requested: impl FnMut() -> bool,
        first: impl FnOnce(),
        mut then: impl FnMut(usize, R) -> T,
    ) -> Vec<T> {
        let mut requested = interrupt::now_and_then(requested);
        let mut stopping = || {
            if !self.stop.load(Relaxed) && requested() {
                self.stop.store(true, Relaxed);
            }
            self.stop.load(Relaxed)
        };
        let (sender, receiver) = mpsc::channel();
        let mut results = Vec::with_capacity(self.runs);
        thread::scope(|scope| {
            let mut keep = |(run, result)| results.push((run, then(run, result)));
            let mut first = Some(first);
            let mut keep_ready = || {
                first.take().into_iter().for_each(|first| first());
                receiver.try_iter().for_each(&mut keep);
            };
            interrupt::watching(&mut stopping, || self.work(0, scope, sender, &mut keep_ready));
            loop {
                match receiver.recv_timeout(interrupt::ASK_EVERY) {
                    Ok(result) => keep(result),
                    Err(RecvTimeoutError::Timeout) => _ = stopping(),
                    Err(RecvTimeoutError::Disconnected) => break,
                }
            }
        });
        results.sort_unstable_by_key(|&(run, _)| run);
        results.into_iter().map(|(_, result)| result).collect()
    }
}

impl Pool<'_> {
    /// The result of each job; those that an interrupt leaves undone say so.
    pub fn map<T: Send>(
        &mut self,
        jobs: usize,
        job: impl Fn(usize) -> Result<T> + Sync,
    ) -> Vec<Result<T>> {
        let done = AtomicUsize::new(0);
        let run = |i: usize| (isolated(|| job(i)), done.fetch_add(1, Relaxed)).0;
        self.share(
            jobs,
            &run,
            || done.load(Relaxed) as f64 / jobs as f64,
            || (),
            |_, result| result,
        )
    }

    /// As [`Self::map`], for jobs whose inputs and results only the calling thread can handle. It
    /// makes the `inputs`, and passes each result through `then`, while the others work.
    pub fn map_between<I: Send, T: Send, U>(
        &mut self,
        jobs: usize,
        mut inputs: impl FnMut(usize) -> Result<I>,
        job: impl Fn(I) -> Result<T> + Sync,
        then: impl FnMut(usize, Result<T>) -> U,
    ) -> Vec<U> {
        let (senders, receivers): (Vec<_>, Vec<_>) = (0..jobs)
            .map(|_| mpsc::sync_channel(1))
            .map(|(sender, receiver)| (sender, Mutex::new(receiver)))
            .unzip();
        let hand_out = || {
            for (i, sender) in senders.into_iter().enumerate() {
                _ = sender.send(isolated(|| inputs(i)));
            }
        };
        let input = |i: usize| {
            let receiver = receivers[i].lock().expect("each is locked once");
            receiver.recv().expect("each job gets an input")
        };
        let done = AtomicUsize::new(0);
        let run = |i: usize| (isolated(|| job(input(i)?)), done.fetch_add(1, Relaxed)).0;
        self.share(jobs, &run, || done.load(Relaxed) as f64 / jobs as f64, hand_out, then)
    }

    fn share<R: Send, U>(
        &mut self,
        runs: usize,
        run: &(dyn Fn(usize) -> R + Sync),
        progress: impl Fn() -> f64,
        first: impl FnOnce(),
        then: impl FnMut(usize, R) -> U,
    ) -> Vec<U> {
        let threads = if self.threads == 0 { cores() } else { self.threads }.min(runs);
        let crew =
            Crew { threads, runs, run, next: 0.into(), stop: interrupt::check().is_err().into() };
        crew.finish(|| (self.monitor)(progress()), first, then)
    }

    /// As [`Self::map`], where each run of consecutive jobs is done in order and shares a state.
    ///
    /// The threads end with the call, so a process that forks afterwards inherits no dead pool.
    pub fn map_runs<S: Default, T: Send>(
        &mut self,
        jobs: usize,
        run_length: usize,
        job: impl Fn(&mut S, usize) -> Result<T> + Sync,
    ) -> Vec<Result<T>> {
        let done = AtomicUsize::new(0);
        let run = |run: usize| {
            let mut state = S::default();
            let members = run * run_length..jobs.min((run + 1) * run_length);
            let results = members.map(|i| isolated(|| job(&mut state, i)));
            Vec::from_iter(results.inspect(|_| _ = done.fetch_add(1, Relaxed)))
        };
        let progress = || done.load(Relaxed) as f64 / jobs as f64;
        let results =
            self.share(jobs.div_ceil(run_length), &run, progress, || (), |_, results| results);
        results.into_iter().flatten().collect()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;
    use std::sync::Barrier;

    use super::*;

    #[test]
    fn one_thread_is_the_callers_own() {
        let mut pool = Pool { threads: 1, monitor: &mut |_| false };
        assert_eq!(
            pool.map(3, |_| Ok(thread::current().id())),
            vec![Ok(thread::current().id()); 3]
        );
        assert!(pool.map(0, Ok).is_empty());
    }

    #[test]
    fn a_long_job_gets_every_thread_and_no_more() {
        let all_present = Barrier::new(7);
        let results = Pool { threads: 7, monitor: &mut |_| false }.map(70, |i| {
            all_present.wait();
            Ok((i, thread::current().id()))
        });
        let (order, threads): (Vec<_>, HashSet<_>) = results.into_iter().flatten().unzip();
        assert_eq!((order, threads.len()), (Vec::from_iter(0..70), 7));
    }

    #[test]
    fn a_job_begins_before_the_last_input_is_made() {
        let (caller, begun) = (thread::current().id(), Barrier::new(2));
        let input = |i: usize| {
            assert_eq!(thread::current().id(), caller);
            match i {
                1 => Err(Error::Data("unreadable".into())),
                2 => Ok((begun.wait(), 20).1),
                _ => Ok(10),
            }
        };
        let job = |input: i32| Ok(((input == 10).then(|| begun.wait()), input + 1).1);
        let mut pool = Pool { threads: 2, monitor: &mut |_| false };
        let results = pool.map_between(3, input, job, |_, result| result.ok());
        assert_eq!(results, [Some(11), None, Some(21)]);
    }

    #[test]
    fn an_idle_caller_still_stops_the_others() {
        let (caller, both_busy) = (thread::current().id(), Barrier::new(2));
        let returned = AtomicBool::new(false);
        let mut pool = Pool { threads: 2, monitor: &mut |_| returned.load(Relaxed) };
        let results = pool.map(2, |_| {
            both_busy.wait();
            while thread::current().id() != caller {
                interrupt::check()?;
                thread::yield_now();
            }
            returned.store(true, Relaxed);
            Ok(())
        });
        assert!(results.contains(&Ok(())) && results.contains(&Err(Error::Interrupted)));
    }
}
