#![windows_subsystem = "windows"]

fn main() -> std::process::ExitCode {
    fragment_studio::ui::main()
}
