//! Stopping long work when the user asks.

use std::cell::RefCell;

use crate::{Error, Result};

type Watch = Box<dyn FnMut() -> bool>;

thread_local! {
    static WATCH: RefCell<Option<Watch>> = const { RefCell::new(None) };
}

/// Runs `work`, whose loops on this thread end early once `requested` returns true.
pub fn watching<T>(requested: impl FnMut() -> bool + 'static, work: impl FnOnce() -> T) -> T {
    struct Restore(Option<Watch>);
    impl Drop for Restore {
        fn drop(&mut self) {
            WATCH.set(self.0.take());
        }
    }
    let _restore = Restore(WATCH.replace(Some(Box::new(requested))));
    work()
}

pub fn check() -> Result<()> {
    let requested = WATCH.with_borrow_mut(|watch| watch.as_mut().is_some_and(|watch| watch()));
    if requested { Err(Error::Interrupted) } else { Ok(()) }
}
