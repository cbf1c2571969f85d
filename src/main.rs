//! The `menusmith` command.

fn main() -> std::process::ExitCode {
    menusmith::run_command_line()
}
