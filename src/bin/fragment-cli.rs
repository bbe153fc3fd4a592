fn main() -> std::process::ExitCode {
    fragment_studio::cli::main()
}
