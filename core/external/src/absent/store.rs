//! What stands in for the terms kept on disk in a build that leaves out SQLite.

use std::path::Path;

use trilogue_engine::{Call, Outcome, builtins};

use crate::fault::Fault;

pub fn list(_file: &Path) -> Result<Vec<(String, Vec<u8>)>, String> {
    Err(Fault::LacksFeature("sqlite").to_string())
}

builtins!(
    /// `'$store_create'(+Store, +Tables, ?Permissions, -Made)`, `'$store_tables'(+Store, -Tables)`,
    /// `'$store_define'(+Store, +Table, +Indexes, @Description)`, `'$store_undefine'(+Store, +Table)`,
    /// `'$store_add'(+Store, +Table, +Keys, @Term, +End, -Position)`, `'$store_erase'(+Store, +Table, +Position)`,
    /// `'$store_erasures'(?Count)`, `'$store_get'(+Store, +Table, +Position, ?Term)`,
    /// `'$store_row'(+Store, +Table, +Keys, +Search, ?Row)`,
    /// `'$store_next'(+Store, +Table, +Keys, +Search, -Row, -Later)`,
    /// `'$store_estimate'(+Store, +Table, +Keys, -Count)`, `'$store_sync'(+Store)`,
    /// `'$store_backup'(+Store, +File)`, `'$store_restore'(+Store, +File, -Made)`: Says which feature the build
    /// lacks.
    fn refuse(_: &mut Call) -> Outcome {
        Err(Fault::LacksFeature("sqlite").into())
    }
);
