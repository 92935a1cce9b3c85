//! Buffered character and byte streams.
