//! `nac`, with every dialect: adds control to programs, and ports them.

fn main() {
    trilogue_nac::main(trilogue::DIALECTS)
}
