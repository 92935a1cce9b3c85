//! Sockets. A server is known by a number, and an address is `inet(Host, Port)` or `unix(Path)`.

use std::io::{self, ErrorKind};
use std::os::fd::RawFd;
use std::rc::Rc;
use std::time::Duration;

use trilogue_engine::{Atom, Call, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::socket::{self, Address, Endpoint, Protocol};
use trilogue_stream::{Content, Direction, Encoding, Mode, Options, Stream};

use super::process::channel_options;

#[derive(Default)]
struct Servers(Vec<Option<Rc<Endpoint>>>);

fn refusal(error: io::Error) -> Stop {
    Problem::System(error.to_string()).into()
}

fn address(call: &Call) -> Result<Address, Stop> {
    call.typed(0, "socket_address", |address| match address.functor()?.parts() {
        ("unix", 1) => Some(Address::Unix(address.argument(0).as_name()?.into())),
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

/// What to wait for on behalf of `server(N)`, `read(Stream)` or `write(Stream)`. Nothing, if it is ready.
fn device(call: &mut Call, entry: Term) -> Result<Option<(RawFd, Direction)>, Stop> {
    let direction = match entry.functor().map(|functor| functor.parts()) {
        Some(("server", 1)) => {
            return Ok(Some((server(call, entry.argument(0))?.descriptor(), Direction::Input)));
        }
        Some(("read", 1)) => Direction::Input,
        Some(("write", 1)) => Direction::Output,
        _ => return Err(Problem::expected("stream", entry).into()),
    };
    let scope = call.scope();
    let id = call.stream_named(entry.argument(0), Some(direction), scope)?;
    let waiting = call.streams.get(id).filter(|stream| direction == Direction::Output || !stream.is_ready());
    Ok(waiting.and_then(Stream::descriptor).map(|descriptor| (descriptor, direction)))
}

builtins!(
    /// `'$socket_connect'(+Address, -Stream, +Options)`: Connects to a server.
    fn connect(call: &mut Call) -> Outcome {
        let options = stream_options(call, 2)?;
        let socket = Endpoint::client(&address(call)?, Protocol::Stream).map_err(refusal)?;
        unify_stream(call, 1, socket, options)
    }

    /// `'$socket_listen'(+Address, +Reuse, -Server, -Port)`: Opens a server. Port is 0 unless it is on the Internet.
    fn listen(call: &mut Call) -> Outcome {
        let socket = Endpoint::server(&address(call)?, Protocol::Stream, call.term(1) == Term::TRUE)
            .map_err(refusal)?;
        let (port, Servers(servers)) = (socket.port().unwrap_or(0), call.state());
        servers.push(Some(socket));
        let number = servers.len() - 1;
        Ok(call.unify_count(2, number)? && call.unify_count(3, port.into())?)
    }

    /// `'$socket_accept'(+Server, -Client, -Stream, +Options)`: Waits for a client, which has this address.
    fn accept(call: &mut Call) -> Outcome {
        let options = stream_options(call, 3)?;
        let (socket, client) = server(call, call.term(0))?.accept().map_err(refusal)?;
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
        let devices =
            call.list(0)?.into_iter().map(|entry| device(call, entry)).collect::<Result<Vec<_>, _>>()?;
        let limit = call
            .term(1)
            .as_number()
            .and_then(|limit| Duration::try_from_secs_f64(limit.to_float().max(0.0)).ok());
        let limit = if devices.contains(&None) { Some(Duration::ZERO) } else { limit };
        let mut polled = match socket::wait_for_any(&Vec::from_iter(devices.iter().flatten().copied()), limit)
        {
            // The signal is handled before the next call.
            Err(error) if error.kind() == ErrorKind::Interrupted => {
                let goal = call.goal();
                return call.then(goal);
            }
            polled => polled.map_err(refusal)?.into_iter(),
        };
        let word = |is_ready: bool| if is_ready { Term::TRUE } else { Term::atom("false") };
        let ready = devices.iter().map(|device| word(device.is_none() || polled.next() == Some(true)));
        call.unify_list(2, &ready.collect::<Vec<_>>())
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
