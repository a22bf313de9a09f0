//! Holding back the signals that end a process, for as long as a temporary file exists.
//!
//! Threads write files at the same time, and a signal can reach any thread, so masking one thread would not do.

use std::ffi::c_int;
use std::sync::Once;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicI32, AtomicUsize};

use libc::{SIG_DFL, SIG_IGN, SIGALRM, SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGUSR1, SIGUSR2, SIGXCPU, SIGXFSZ};

/// How many [`SignalGuard`]s there are.
static GUARDS: AtomicUsize = AtomicUsize::new(0);
/// The signal that waits for them, or 0.
static PENDING: AtomicI32 = AtomicI32::new(0);

/// When the last one is dropped, a signal that has come meanwhile ends the process.
pub struct SignalGuard(());

pub fn defer_signals() -> SignalGuard {
    static INSTALL: Once = Once::new();
    INSTALL.call_once(install_handlers);
    GUARDS.fetch_add(1, SeqCst);
    let guard = SignalGuard(());
    if PENDING.load(SeqCst) == 0 {
        return guard;
    }
    // A signal is pending, so no new file may start. The last guard to be dropped ends the process.
    drop(guard);
    loop {
        std::thread::park();
    }
}

impl Drop for SignalGuard {
    fn drop(&mut self) {
        GUARDS.fetch_sub(1, SeqCst);
        deliver_pending();
    }
}

fn install_handlers() {
    // A write past `ulimit -f` then fails like any other.
    set_action(SIGXFSZ, SIG_IGN);
    for signal in [SIGHUP, SIGINT, SIGQUIT, SIGTERM, SIGALRM, SIGUSR1, SIGUSR2, SIGXCPU] {
        // What the parent ignores, as nohup does, stays ignored.
        if set_action(signal, note_signal as *const () as libc::sighandler_t) == SIG_IGN {
            set_action(signal, SIG_IGN);
        }
    }
}

extern "C" fn note_signal(signal: c_int) {
    PENDING.store(signal, SeqCst);
    deliver_pending();
}

fn deliver_pending() {
    let signal = PENDING.load(SeqCst);
    if signal != 0 && GUARDS.load(SeqCst) == 0 {
        set_action(signal, SIG_DFL);
        // SAFETY: `raise` touches no memory, and may be called in a signal handler.
        unsafe { libc::raise(signal) };
    }
}

/// Returns the action that the signal had.
fn set_action(signal: c_int, action: libc::sighandler_t) -> libc::sighandler_t {
    // SAFETY: the only handler is `note_signal`, which uses only atomics, `signal` and `raise`. All are safe in one.
    unsafe { libc::signal(signal, action) }
}
