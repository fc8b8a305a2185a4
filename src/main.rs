//! The `vizmorph` program.

fn main() -> std::process::ExitCode {
    // Where there is no desktop session, Mesa's device picker prints errors about one. wgpu picks for itself.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none() {
        // SAFETY: no other thread has been started.
        unsafe { std::env::set_var("NODEVICE_SELECT", "1") };
    }
    vizmorph::run_command_line()
}
