//! `nc`, with every dialect: compiles and links programs.

#![forbid(unsafe_code)]

fn main() {
    trilogue_nc::main(trilogue::DIALECTS)
}
