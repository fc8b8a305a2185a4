//! The `vizmorph` program.

#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: vizmorph::ExitingAllocator = vizmorph::ExitingAllocator;

fn main() -> std::process::ExitCode {
    // Where there is no desktop session, Mesa's device picker prints errors about one. wgpu picks for itself.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has been started.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    // glibc starts by giving freed buffers back to the system at once, and faulting them in again doubles the time that
    // Parquet takes to read. These are the limits that it would reach by itself, later.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: as above.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 32 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 64 << 20);
    }
    let status = vizmorph::run_command_line();
    // A thread that draws thumbnails may be the last to drop the adapter, and so unload its driver while the driver's
    // exit handlers run here. That would crash, so they are skipped.
    #[cfg(target_os = "linux")]
    if status == std::process::ExitCode::SUCCESS && std::io::Write::flush(&mut std::io::stdout()).is_ok() {
        // SAFETY: every file has been written and closed.
        unsafe { libc::_exit(0) }
    }
    status
}
