//! The `tolmach` program.

fn main() -> std::process::ExitCode {
    tolmach_cli::run(std::env::args_os()).into()
}
