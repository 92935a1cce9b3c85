//! The table of open streams.

use trilogue_stream::{Stream, StreamError, StreamId, Streams};

#[test]
fn the_number_of_a_closed_stream_is_not_used_again() {
    let mut streams = Streams::standard();
    let first = streams.insert(Stream::null());
    streams.close(first).unwrap();
    let second = streams.insert(Stream::null());
    assert_ne!(first, second);
    assert!(matches!(streams.close(first), Err(StreamError::Closed)));
    assert_eq!(streams.ids(), [StreamId::INPUT, StreamId::OUTPUT, StreamId::ERROR, second]);
}

#[test]
fn closing_a_current_stream_selects_the_standard_one_which_stays_open() {
    let mut streams = Streams::standard();
    let input = streams.insert(Stream::from_text(String::new()));
    let output = streams.insert(Stream::null());
    streams.set_input(input);
    streams.set_output(output);
    assert_eq!((streams.input(), streams.output()), (input, output));
    for id in streams.ids() {
        streams.close(id).unwrap();
    }
    assert_eq!((streams.input(), streams.output()), (StreamId::INPUT, StreamId::OUTPUT));
    assert_eq!(streams.ids().len(), 3);
}

#[test]
fn closing_drops_an_alias_or_returns_it_to_its_standard_stream() {
    let mut streams = Streams::standard();
    let log = streams.insert(Stream::null());
    streams.set_alias("errors", StreamId::ERROR);
    streams.set_alias("errors", log);
    streams.set_alias("log", log);
    assert_eq!(streams.aliases_of(log), ["errors", "log"]);
    streams.close(log).unwrap();
    assert_eq!(streams.by_alias("log"), None);
    assert_eq!(streams.remove_alias("errors"), Some(StreamId::ERROR));
    assert_eq!(streams.by_alias("errors"), None);
}
