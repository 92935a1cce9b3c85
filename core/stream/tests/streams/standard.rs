//! How the standard streams work together.

use std::cell::RefCell;
use std::io::{self, Write};
use std::rc::Rc;

use trilogue_stream::{EndState, LineEditor, Options, Stream, StreamId, Streams};

use crate::rest;

#[derive(Clone, Default)]
struct Screen(Rc<RefCell<Vec<u8>>>);

impl Screen {
    fn text(&self) -> String {
        String::from_utf8(self.0.borrow().clone()).unwrap()
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.borrow_mut().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn console(typed: &'static str, terminal: bool) -> (Streams, Screen) {
    let screen = Screen::default();
    let output = Box::new(screen.clone());
    let error = Box::new(screen.clone());
    (Streams::with_devices(Box::new(typed.as_bytes()), output, error, [terminal; 3]), screen)
}

fn put(streams: &mut Streams, id: StreamId, text: &str) {
    streams.get_mut(id).unwrap().put_str(text).unwrap();
}

#[test]
fn output_is_held_until_an_error_is_written_or_input_is_read() {
    let (mut streams, screen) = console("x\n", false);
    put(&mut streams, StreamId::OUTPUT, "one\n");
    assert_eq!(screen.text(), "");
    put(&mut streams, StreamId::ERROR, "two");
    assert_eq!(screen.text(), "one\ntwo");
    put(&mut streams, StreamId::OUTPUT, "?");
    streams.get_mut(StreamId::INPUT).unwrap().get_char().unwrap();
    assert_eq!(screen.text(), "one\ntwo?");
}

#[test]
fn output_and_errors_on_one_terminal_share_their_column() {
    let (mut streams, _) = console("", true);
    put(&mut streams, StreamId::OUTPUT, "one");
    put(&mut streams, StreamId::ERROR, "two");
    assert_eq!([StreamId::OUTPUT, StreamId::ERROR].map(|id| streams.get(id).unwrap().column()), [6, 6]);
}

#[test]
fn a_terminal_gets_each_line_at_once() {
    let (mut streams, screen) = console("", true);
    put(&mut streams, StreamId::OUTPUT, "one\n");
    assert_eq!(screen.text(), "one\n");
}

#[test]
fn each_line_is_prompted_for_only_when_it_is_needed() {
    let (mut streams, screen) = console("a\nb\n", false);
    let input = streams.get_mut(StreamId::INPUT).unwrap();
    input.set_prompt("| ");
    input.set_next_prompt(Some("?- "));
    input.get_line().unwrap();
    assert_eq!(input.end_state().unwrap(), EndState::Not);
    assert_eq!(screen.text(), "?- ");
    assert_eq!(rest(input), "b\n");
    assert_eq!(screen.text(), "?- | | ");
}

#[test]
fn a_line_editor_learns_what_stands_before_the_cursor() {
    struct Parrot;
    impl LineEditor for Parrot {
        fn read_line(&mut self, shown: &str, prompt: &str) -> io::Result<Option<String>> {
            Ok(Some(format!("{shown}{prompt}")))
        }
    }
    let (mut streams, _) = console("", true);
    put(&mut streams, StreamId::OUTPUT, "Hello\nName? ");
    let input = streams.get_mut(StreamId::INPUT).unwrap();
    input.set_line_editor(Box::new(Parrot));
    input.set_prompt("> ");
    assert_eq!(input.get_line().unwrap().unwrap(), "Name? > ");
    assert_eq!(input.get_line().unwrap().unwrap(), "> ");
    assert_eq!(streams.get(StreamId::OUTPUT).unwrap().column(), 0);
}

#[test]
fn a_broken_pipe_fails_its_own_stream_and_no_other() {
    let (reader, writer) = io::pipe().unwrap();
    drop(reader);
    let errors = Screen::default();
    let mut streams =
        Streams::with_devices(Box::new(io::empty()), Box::new(writer), Box::new(errors.clone()), [false; 3]);
    put(&mut streams, StreamId::OUTPUT, "lost");
    put(&mut streams, StreamId::ERROR, "seen");
    assert_eq!(errors.text(), "seen");
    assert!(streams.flush_all().unwrap_err().is_broken_pipe());
}

#[test]
fn a_duplex_stream_sends_its_request_before_it_reads() {
    let peer = Screen::default();
    let mut stream = Stream::duplex(Box::new(&b"pong"[..]), Box::new(peer.clone()), Options::default());
    stream.put_str("ping").unwrap();
    assert_eq!(rest(&mut stream), "pong");
    assert_eq!(peer.text(), "ping");
}
