//! Streams, tested through their public interface.

mod encodings;
mod files;
mod reading;
mod replacing;
mod standard;
mod table;

use trilogue_stream::Stream;

fn rest(stream: &mut Stream) -> String {
    std::iter::from_fn(|| stream.get_char().unwrap()).collect()
}
