//! Sockets. A server is known by a number, and an address is `inet(Host, Port)` or `unix(Path)`.

use std::io;
use std::os::fd::RawFd;
use std::rc::Rc;
use std::time::{Duration, Instant};

use trilogue_engine::{Atom, Call, Machine, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::names;
use trilogue_stream::socket::{self, Address, Endpoint, Protocol};
use trilogue_stream::{Content, Direction, Encoding, Mode, Options, Stream, StreamId, interruption};

use super::process::channel_options;

/// The system passes over this descriptor in a list of devices.
const NO_DEVICE: RawFd = -1;

#[derive(Default)]
struct Servers(Vec<Option<Rc<Endpoint>>>);

fn refusal(error: io::Error) -> Stop {
    Problem::System(error.to_string()).into()
}

fn address(call: &Call) -> Result<Address, Stop> {
    call.typed(0, "socket_address", |address| match address.parts()? {
        ("unix", 1) => Some(Address::Unix(names::path(address.argument(0).as_name()?))),
        ("inet", 2) => {
            let port = match (address.argument(1).as_integer(), address.argument(1).as_name()) {
                (Some(number), _) => u16::try_from(number).ok(),
                (_, name) => name?.parse().ok().or_else(|| socket::port_of_service(name?)),
            };
            Some(Address::Internet(address.argument(0).as_name()?.to_owned(), port?))
        }
        _ => None,
    })
}

fn server(call: &mut Call, number: Term) -> Result<Rc<Endpoint>, Stop> {
    let open = number.as_integer().and_then(|number| call.state::<Servers>().0.get(number as usize)?.clone());
    open.ok_or_else(|| Problem::Existence("server_socket", number).at(0))
}

fn stream_options(call: &Call, index: usize) -> Result<Options, Stop> {
    call.list(index)?;
    channel_options(
        call.term(index),
        index,
        Options { content: Content::Binary, ..Options::text(Encoding::Latin1) },
    )
}

fn unify_stream(call: &mut Call, index: usize, socket: Rc<Endpoint>, options: Options) -> Outcome {
    let id = call.streams.insert(Stream::on_socket(socket, Mode::ReadWrite, options));
    let stream = crate::io::stream_term(call, id);
    call.unify(index, stream)
}

/// Something that `'$socket_wait'/3` waits for.
enum Awaited {
    /// A device, and what is to be done with it.
    Device(RawFd, Direction),
    /// A stream on this device, which may have to give several bytes before a character is whole.
    Input(StreamId, RawFd),
    Ready,
}

impl Awaited {
    /// The meaning of `server(N)`, `read(Stream)` or `write(Stream)`.
    fn of(call: &mut Call, entry: Term) -> Result<Awaited, Stop> {
        let direction = match entry.parts() {
            Some(("server", 1)) => {
                return Ok(Awaited::Device(server(call, entry.argument(0))?.descriptor(), Direction::Input));
            }
            Some(("read", 1)) => Direction::Input,
            Some(("write", 1)) => Direction::Output,
            _ => return Err(Problem::expected("stream", entry).into()),
        };
        let scope = call.scope();
        let id = call.stream_named(entry.argument(0), Some(direction), scope)?;
        let Some(stream) = call.streams.get(id) else { return Ok(Awaited::Ready) };
        Ok(match (stream.descriptor(), direction) {
            (None, _) => Awaited::Ready,
            (Some(device), Direction::Output) => Awaited::Device(device, direction),
            // Fetching from standard input would show a prompt.
            _ if id == StreamId::INPUT && stream.is_ready() => Awaited::Ready,
            (Some(device), _) if id == StreamId::INPUT => Awaited::Device(device, direction),
            (Some(device), _) => Awaited::Input(id, device),
        })
    }

    fn device(&self) -> (RawFd, Direction) {
        match *self {
            Awaited::Device(device, direction) => (device, direction),
            Awaited::Input(_, device) => (device, Direction::Input),
            Awaited::Ready => (NO_DEVICE, Direction::Input),
        }
    }

    /// `is_stirring` tells whether the system says that the device is ready.
    fn is_ready(&self, machine: &mut Machine, is_stirring: bool) -> bool {
        match *self {
            Awaited::Device(..) => is_stirring,
            Awaited::Input(id, _) => machine
                .streams
                .get_mut(id)
                .is_none_or(|stream| (is_stirring || stream.is_ready()) && stream.can_read_now()),
            Awaited::Ready => true,
        }
    }
}

/// Waits until any is ready, or until the deadline, and says which are.
fn select(machine: &mut Machine, all: &[Awaited], deadline: Option<Instant>) -> io::Result<Vec<bool>> {
    let devices: Vec<(RawFd, Direction)> = all.iter().map(Awaited::device).collect();
    // The first look does not wait, because a stream may be ready with what it has fetched.
    let mut until = Some(Instant::now());
    loop {
        let stirring = interruption::wait_for_any(&devices, until)?;
        let ready: Vec<bool> = all
            .iter()
            .zip(stirring)
            .map(|(awaited, is_stirring)| awaited.is_ready(machine, is_stirring))
            .collect();
        if ready.contains(&true) || deadline.is_some_and(|deadline| deadline <= Instant::now()) {
            return Ok(ready);
        }
        until = deadline;
    }
}

builtins!(
    /// `'$socket_connect'(+Address, -Stream, +Options)`: Connects to a server.
    fn connect(call: &mut Call) -> Outcome {
        let options = stream_options(call, 2)?;
        let address = address(call)?;
        let socket = call.waiting(|_| Endpoint::client(&address, Protocol::Stream))?.map_err(refusal)?;
        unify_stream(call, 1, socket, options)
    }

    /// `'$socket_listen'(+Address, +Reuse, -Server, -Port)`: Opens a server. Port is 0 unless it is on the Internet.
    fn listen(call: &mut Call) -> Outcome {
        let socket = Endpoint::server(&address(call)?, Protocol::Stream, call.term(1) == Term::TRUE)
            .map_err(refusal)?;
        let port = socket.port().unwrap_or(0);
        let Servers(servers) = call.state();
        servers.push(Some(socket));
        let number = servers.len() - 1;
        Ok(call.unify_count(2, number)? && call.unify_count(3, port.into())?)
    }

    /// `'$socket_accept'(+Server, -Client, -Stream, +Options)`: Waits for a client, which has this address.
    fn accept(call: &mut Call) -> Outcome {
        let options = stream_options(call, 3)?;
        let server = server(call, call.term(0))?;
        let (socket, client) = call.waiting(|_| server.accept())?.map_err(refusal)?;
        let client = client.map_or_else(String::new, |address| address.to_string());
        Ok(unify_stream(call, 2, socket, options)? && call.unify_name(1, &client)?)
    }

    /// `'$socket_close'(+Server)`: Stops listening.
    fn close(call: &mut Call) -> Outcome {
        server(call, call.term(0))?;
        let number = call.count(0)?;
        call.state::<Servers>().0[number] = None;
        Ok(true)
    }

    /// `'$socket_wait'(+Entries, +Seconds, -Ready)`: Waits for any of `server(N)`, `read(Stream)` and
    /// `write(Stream)`, for so long or for `off`. Ready has `true` or `false` for each.
    fn wait(call: &mut Call) -> Outcome {
        let all =
            call.list(0)?.into_iter().map(|entry| Awaited::of(call, entry)).collect::<Result<Vec<_>, _>>()?;
        let seconds = call.term(1).as_number().map(|seconds| seconds.to_float().max(0.0));
        let deadline = interruption::deadline_after(
            seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()),
        );
        let ready = call.waiting(|machine| select(machine, &all, deadline))?.map_err(refusal)?;
        let word = |is_ready: bool| if is_ready { Term::TRUE } else { Term::atom("false") };
        call.unify_list(2, &ready.into_iter().map(word).collect::<Vec<_>>())
    }

    /// `'$socket_serve_lines'(+Stream)`: From now on the connection is ready to be read only when a whole line has
    /// come, and writing to it never waits.
    fn serve_lines(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        call.on_stream(chosen, |stream| Ok(stream.socket().map(|socket| socket.serve_lines()).is_some()))
    }

    /// `'$socket_has_unsent'(+Stream)`: The other side has yet to take some of what was written.
    fn has_unsent(call: &mut Call) -> Outcome {
        let chosen = call.stream(0)?;
        call.on_stream(chosen, |stream| Ok(stream.has_unsent()))
    }

    /// `'$socket_host'(-Name)`: The name of this machine.
    fn host(call: &mut Call) -> Outcome {
        socket::host_name().map_or(Ok(false), |name| call.unify_name(0, &name))
    }

    /// `'$host_address'(+Host, -Address)`: The first numeric address of Host.
    fn host_address(call: &mut Call) -> Outcome {
        let first = socket::addresses_of(call.name(0)?).unwrap_or_default().into_iter().next();
        first.map_or(Ok(false), |address| call.unify(1, Atom::transient(&address.to_string())))
    }
);
