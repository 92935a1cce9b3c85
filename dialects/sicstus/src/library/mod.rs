//! The parts of the libraries that are hot or touch the system. Each file serves the library of its name.

pub mod clpfd;
pub mod file_systems;
pub mod json;
pub mod process;
pub mod roots;
pub mod sockets;
pub mod system;
pub mod terms;
pub mod timeout;
