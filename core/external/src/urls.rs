//! Telling the URL of a server from the name of a file.

const SCHEMES: [&str; 2] = ["postgresql://", "postgres://"];

/// The rest of a server's URL, after its scheme.
pub(crate) fn after_scheme(name: &str) -> Option<&str> {
    SCHEMES.iter().find_map(|scheme| name.strip_prefix(scheme))
}

/// Whether the name is that of a server, rather than of a file.
pub fn is_url(name: &str) -> bool {
    after_scheme(name).is_some()
}
