fn main() -> std::process::ExitCode {
    // Without this variable Mesa prints an error while it looks for a Wayland display that cannot be there.
    if cfg!(target_os = "linux") && std::env::var_os("XDG_RUNTIME_DIR").is_none_or(|folder| folder.is_empty()) {
        // SAFETY: no other thread exists yet.
        unsafe { std::env::set_var("XDG_RUNTIME_DIR", "/nonexistent") };
    }
    loftwind::cli::run()
}
