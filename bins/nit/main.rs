//! `nit`, with every dialect: checks programs without running them.

fn main() {
    trilogue_nit::main(trilogue::DIALECTS)
}
