#![no_main]

libfuzzer_sys::fuzz_target!(|input: &[u8]| pipe_lsp::fuzzing::scanner(input));
