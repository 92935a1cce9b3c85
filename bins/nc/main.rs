//! `nc`, with every dialect: compiles and links programs.

fn main() {
    trilogue_nc::main(trilogue::DIALECTS)
}
