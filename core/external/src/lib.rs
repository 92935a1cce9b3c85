//! External databases, as private builtins on which a dialect builds its own predicates.
//!
//! A database is known by an atom: the absolute name of an SQLite file, or the URL of a PostgreSQL server.
//! [`store`] keeps terms in the first kind, and [`sql`] reaches the tables of either.

mod connections;
mod fault;
mod keys;
mod postgresql;
pub mod sql;
mod sqlite;
pub mod store;
mod urls;

pub use connections::BUILTINS;
pub use sql::create_and_list;
pub use urls::is_url;
