//! The `vizmorph` program.

fn main() -> std::process::ExitCode {
    vizmorph::run_command_line()
}
