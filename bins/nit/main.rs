//! `nit`, with every dialect: checks programs without running them.

#![forbid(unsafe_code)]

fn main() {
    trilogue_nit::main(trilogue::DIALECTS)
}
