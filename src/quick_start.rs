//! The binary's start with glibc. Each of its two savings is a tenth of a run on a small file.

use std::ffi::c_int;
use std::process::{self, ExitCode};

// The unwinder is linked in, so that libgcc_s need not be loaded.
// SAFETY: the block declares nothing; it only names the library.
#[link(name = "gcc_eh", kind = "static", modifiers = "+whole-archive,-bundle")]
unsafe extern "C" {}

/// Does what Rust's own start does, but for reading `/proc/self/maps` to word a stack overflow.
// SAFETY: under `no_main` nothing else has this name, and a C `main` may leave out its parameters.
#[unsafe(no_mangle)]
extern "C" fn main() -> c_int {
    (libc::STDIN_FILENO..=libc::STDERR_FILENO).for_each(keep_taken);
    // SAFETY: this installs no handler. A write to a closed pipe then fails, and does not end the process.
    unsafe { libc::signal(libc::SIGPIPE, libc::SIG_IGN) };
    let status = fy_tool::run_command_line();
    // An `ExitCode` does not tell its number. Unlike a return, `exit` flushes standard output.
    process::exit((0..=u8::MAX).find(|&number| ExitCode::from(number) == status).map_or(1, c_int::from))
}

/// A closed standard stream becomes `/dev/null`. Else the next file would get its number, and what is printed.
fn keep_taken(stream: c_int) {
    // SAFETY: asking for flags changes nothing, the path is a C string, and no other thread opens files yet.
    if unsafe {
        libc::fcntl(stream, libc::F_GETFD) < 0 && libc::open(c"/dev/null".as_ptr(), libc::O_RDWR) < 0
    } {
        process::abort();
    }
}
