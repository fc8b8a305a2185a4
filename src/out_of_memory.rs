//! Ends the program with an error, and not with an abort, where an allocation fails.
//!
//! Data that cannot fit is refused before it is read (`data::memory`). That goes by what dots and bars take, so a view
//! that takes more can still reach a limit such as `ulimit -v`.

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use crate::data::memory::REMEDY;

/// The system's allocator, for the `vizmorph` program alone. A library must leave this choice to its caller.
pub struct ExitingAllocator;

#[inline]
fn granted(memory: *mut u8) -> *mut u8 {
    if memory.is_null() { exit() } else { memory }
}

#[cold]
fn exit() -> ! {
    static IS_EXITING: AtomicBool = AtomicBool::new(false);
    if IS_EXITING.swap(true, Ordering::Relaxed) {
        // The first failure gets time to finish, unless its own tidying up is what failed.
        std::thread::sleep(Duration::from_secs(1));
    } else {
        for text in ["error: the memory ran out; ", REMEDY, "\n"] {
            // SAFETY: the pointer and the length are those of one string. Unlike `eprintln`, this takes no lock.
            unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
        }
        crate::whole_file::try_abandon_all();
    }
    // SAFETY: it takes no pointer. Exit handlers are skipped, since they may allocate.
    unsafe { libc::_exit(1) }
}

// SAFETY: each call goes to `System` with the same arguments, and gives back what that gave.
unsafe impl GlobalAlloc for ExitingAllocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        granted(unsafe { System.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, memory: *mut u8, layout: Layout, bytes: usize) -> *mut u8 {
        granted(unsafe { System.realloc(memory, layout, bytes) })
    }

    unsafe fn dealloc(&self, memory: *mut u8, layout: Layout) {
        unsafe { System.dealloc(memory, layout) }
    }
}
