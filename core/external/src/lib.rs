//! External databases, as private builtins on which a dialect builds its own predicates.
//!
//! A database is known by an atom: the absolute name of an SQLite file, or the URL of a PostgreSQL server.
//! [`store`] keeps terms in the first kind, and [`sql`] reaches the tables of either.

mod connections;
mod fault;
mod keys;
pub mod sql;
pub mod store;

pub use connections::{BUILTINS, is_url};
pub use sql::create_and_list;
