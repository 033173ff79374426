//! R's console: requests to stop, and a progress line. Only R's own thread comes here.
//!
//! R answers an interrupt or a time limit with a jump, which must not cross Rust's frames. So the
//! condition is caught, the work winds down, and R signals it again once the binding has returned.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr::null_mut;
use std::time::{Duration, Instant};

use extendr_api::SEXP;
use extendr_api::prelude::*;
use garch_core::interrupt;
use garch_core::threads::{Pool, cores};

#[expect(improper_ctypes, reason = "R objects are opaque, and pass only by pointer")]
unsafe extern "C" {
    static R_NilValue: SEXP;
    fn R_CheckUserInterrupt();
    fn R_FlushConsole();
    fn R_ToplevelExec(function: unsafe extern "C" fn(*mut c_void), data: *mut c_void) -> c_int;
    fn R_tryCatch(
        body: unsafe extern "C" fn(*mut c_void) -> SEXP,
        body_data: *mut c_void,
        classes: SEXP,
        handler: unsafe extern "C" fn(SEXP, *mut c_void) -> SEXP,
        handler_data: *mut c_void,
        finally: Option<unsafe extern "C" fn(*mut c_void)>,
        finally_data: *mut c_void,
    ) -> SEXP;
}

thread_local! {
    static STOP_CAUSE: Cell<Option<Robj>> = const { Cell::new(None) };
}

/// The interrupt, or the error of a time limit, that R has waiting.
fn pending_condition() -> Option<Robj> {
    unsafe extern "C" fn check(_: *mut c_void) -> SEXP {
        // R looks at the clock on every sixth call only.
        for _ in 0..6 {
            unsafe { R_CheckUserInterrupt() };
        }
        unsafe { R_NilValue }
    }
    unsafe extern "C" fn keep(condition: SEXP, _: *mut c_void) -> SEXP {
        condition
    }
    /// Replaces the classes to catch with what was caught.
    unsafe extern "C" fn catch(slot: *mut c_void) {
        let slot = slot.cast::<SEXP>();
        unsafe { *slot = R_tryCatch(check, null_mut(), *slot, keep, null_mut(), None, null_mut()) };
    }
    let classes = Robj::from(["interrupt", "error"]);
    // SAFETY: this is R's thread. Every jump ends in R_tryCatch or R_ToplevelExec, and crosses no
    // frame that has anything to drop. Nothing is allocated before the condition is protected.
    let caught = unsafe {
        let mut slot = classes.get();
        (R_ToplevelExec(catch, (&raw mut slot).cast()) != 0).then(|| Robj::from_sexp(slot))
    };
    // A jump that is no condition, as from a graphical front end, counts as an interrupt.
    caught.map_or_else(|| Some(bare_interrupt()), |caught| (!caught.is_null()).then_some(caught))
}

fn bare_interrupt() -> Robj {
    let mut interrupt: Robj = List::new(0).into();
    interrupt.set_class(["interrupt", "condition"]).expect("a list takes a class");
    interrupt
}

fn stop_requested() -> bool {
    let cause = STOP_CAUSE.take().or_else(pending_condition);
    let requested = cause.is_some();
    STOP_CAUSE.set(cause);
    requested
}

/// Runs a binding's work, and gives the condition that stopped it, for R to signal again. The work
/// may call R, and so other bindings, which leave its condition alone.
pub fn with_stop_cause<T>(work: impl FnOnce() -> T) -> (T, Option<Robj>) {
    let outer = STOP_CAUSE.take();
    let value = work();
    // An impatient second Ctrl-C would otherwise cost the part that was finished.
    (value, STOP_CAUSE.replace(outer).inspect(|_| _ = pending_condition()))
}

/// Runs work on this thread, until it ends or R asks it to stop.
pub fn interruptible<T>(work: impl FnOnce() -> T) -> T {
    interrupt::watching(interrupt::now_and_then(stop_requested), work)
}

/// Runs work on a pool of threads. With `progress`, work that lasts over a second shows its share.
pub fn with_pool<T>(threads: i32, progress: bool, work: impl FnOnce(&mut Pool) -> T) -> T {
    let (started, mut shown) = (Instant::now(), false);
    let mut monitor = |share: f64| {
        if progress && started.elapsed() > Duration::from_secs(1) {
            shown = true;
            reprint!("\r[{:<30}] {:3.0}%", "=".repeat((30.0 * share) as usize), 100.0 * share);
            // SAFETY: the pool calls the monitor on the calling thread, which is R's.
            unsafe { R_FlushConsole() };
        }
        stop_requested()
    };
    // Work that is done between the pool's jobs can be stopped too.
    let result = interruptible(|| {
        work(&mut Pool { threads: threads.max(0) as usize, monitor: &mut monitor })
    });
    if shown {
        reprint!("\r{:37}\r", "");
    }
    result
}

#[extendr]
fn rs_cores() -> i32 {
    cores() as i32
}

extendr_module! {
    mod console;
    fn rs_cores;
}
