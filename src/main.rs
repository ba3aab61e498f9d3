fn main() -> std::process::ExitCode {
    ccfl::main()
}
