//! What a back end works out before it emits anything. Nothing here depends on the processor.

pub(crate) mod expressions;
pub(crate) mod knowledge;
pub(crate) mod listing;
pub(crate) mod shallow;
pub(crate) mod versions;
