//! `nac`, with every dialect: adds control to programs, and ports them.

#![forbid(unsafe_code)]

fn main() {
    trilogue_nac::main(trilogue::DIALECTS)
}
