fn main() -> std::process::ExitCode {
    loftwind::cli::run()
}
