//! `np-sicstus`: np with the command line of `sicstus`, under any name.

#![forbid(unsafe_code)]

use trilogue_sicstus::SICSTUS;
use trilogue_tool::command_line::write_manuals_if_asked;

fn main() {
    write_manuals_if_asked::<trilogue_sicstus::command_line::Arguments>();
    trilogue_np::main_as_vendor(trilogue::DIALECTS, &SICSTUS)
}
