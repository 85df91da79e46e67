#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| bnfls_oracle::fuzz::rewrites(&String::from_utf8_lossy(bytes)));
