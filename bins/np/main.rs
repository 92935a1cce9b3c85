//! `np`, with every dialect: loads Prolog files, and runs a goal or the top level.

#![forbid(unsafe_code)]

fn main() {
    trilogue_np::main(trilogue::DIALECTS)
}
