//! Any bytes decode and read in any dialect without a crash, and every term and error in them can be shown.

#![no_main]

use trilogue_syntax::{TextSource, WriteOptions, diagnostic};

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    trilogue_fuzz::in_dialect(input, |machine, scope, bytes| {
        let Ok(text) = machine.profile_of(scope).source.decode(bytes.to_vec(), None) else {
            return;
        };
        let mut source = TextSource::new(&text);
        for _ in 0..=text.len() {
            match machine.read_from(&mut source, scope, false) {
                Ok(Some(read)) => drop(machine.term_text(read.term, &WriteOptions::QUOTED, scope)),
                Err(error) => drop(diagnostic::render("f", &text, error.position, &error.kind.to_string())),
                Ok(None) => return,
            }
        }
        panic!("the reader makes no progress");
    });
});
