fn main() -> std::process::ExitCode {
    pipe_lsp::main()
}
