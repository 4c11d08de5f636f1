fn main() -> std::process::ExitCode {
    rela::cli::main()
}
