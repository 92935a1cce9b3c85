//! External databases, as private builtins on which a dialect builds its own predicates.
//!
//! A database is known by an atom: the absolute name of an SQLite file, or the URL of a PostgreSQL server.
//! [`store`] keeps terms in the first kind, and [`sql`] reaches the tables of either.

#![forbid(unsafe_code)]
// Each kind of database uses only a part of what they share.
#![cfg_attr(not(all(feature = "postgresql", feature = "sqlite")), allow(dead_code))]

mod connections;
mod fault;
mod keys;
#[cfg_attr(not(feature = "postgresql"), path = "absent/postgresql.rs")]
mod postgresql;
pub mod sql;
#[cfg_attr(not(feature = "sqlite"), path = "absent/sqlite.rs")]
mod sqlite;
#[cfg_attr(not(feature = "sqlite"), path = "absent/store.rs")]
pub mod store;
mod urls;

pub use connections::BUILTINS;
pub use sql::create_and_list;
pub use urls::is_url;

/// The file within a database's directory.
pub const STORE_FILE: &str = "store.sqlite";
