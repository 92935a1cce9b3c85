//! The sources and sinks `socket(...)`. Each is opened as a server if it can be, and otherwise as a client.

use std::io;
use std::rc::Rc;

use trilogue_engine::{Atom, Call, Outcome, Problem, Stop, Term, builtins};
use trilogue_stream::socket::{Address, Endpoint, Protocol, host_name};

use crate::system::path_of;

/// The port of `socket(inet_stream, Host)`.
const USUAL_PORT: i64 = 1599;
const EVERY_INTERFACE: &str = "0.0.0.0";

/// A socket, or why the system gave none.
type Opened = io::Result<Rc<Endpoint>>;

fn server_or_client(
    call: &mut Call,
    local: &Address,
    remote: &Address,
    protocol: Protocol,
) -> Result<Opened, Stop> {
    // Two datagram sockets that both reuse an address would share its port.
    let wants_reuse = protocol == Protocol::Stream;
    // Where reuse would make a second server, it waits until a client has found that there is no first.
    let reuses_last = wants_reuse && trilogue_system::REUSE_BINDS_BESIDE_A_SERVER;
    if let Ok(server) = Endpoint::server(local, protocol, wants_reuse && !reuses_last) {
        return Ok(Ok(server));
    }
    let client = call.waiting(|_| Endpoint::client(remote, protocol))?;
    let is_refused = client.as_ref().is_err_and(|error| error.kind() == io::ErrorKind::ConnectionRefused);
    if reuses_last
        && is_refused
        && let Ok(server) = Endpoint::server(local, protocol, true)
    {
        return Ok(Ok(server));
    }
    Ok(client)
}

/// An unbound host or port is bound to that of the new server.
fn on_internet(call: &mut Call, protocol: Protocol, host: Term, port: Term) -> Option<Result<Opened, Stop>> {
    let own = host_name()?;
    let name = if host.is_variable() { own.as_str() } else { host.as_name()? };
    let number = if port.is_variable() { 0 } else { u16::try_from(port.as_integer()?).ok()? };
    let [local, remote] = [if name == own { EVERY_INTERFACE } else { name }, name]
        .map(|name| Address::Internet(name.into(), number));
    let opened = server_or_client(call, &local, &remote, protocol);
    if let Ok(Ok(socket)) = &opened {
        call.unify_terms(host, Atom::transient(name).into());
        call.unify_terms(
            port,
            Term::small(if number == 0 { socket.port().unwrap_or(0) } else { number }.into()),
        );
    }
    Some(opened)
}

pub(super) fn open(call: &mut Call, name: Term) -> Result<Rc<Endpoint>, Stop> {
    let arguments: Vec<Term> = name.arguments().collect();
    let opened = match (arguments[0].as_name(), &arguments[1..]) {
        (Some("unix"), [path]) => path.as_name().map(|path| {
            let address = Address::Unix(path_of(path));
            server_or_client(call, &address, &address, Protocol::Stream)
        }),
        (Some("inet_stream"), &[host]) => on_internet(call, Protocol::Stream, host, Term::small(USUAL_PORT)),
        (Some("inet_stream"), &[host, port]) => on_internet(call, Protocol::Stream, host, port),
        (Some("inet_dgram"), &[host, port]) => on_internet(call, Protocol::Datagram, host, port),
        (Some("clone"), &[stream]) => {
            let scope = call.scope();
            let id = call.stream_named(stream, None, scope).ok();
            id.and_then(|id| Some(Ok(call.streams.get(id)?.socket()?.twin())))
        }
        _ => None,
    };
    let opened = opened.ok_or_else(|| {
        name.first_variable().map_or(Problem::Domain("source_sink", name), Problem::unbound)
    })?;
    opened?.map_err(|_| Problem::Permission("open", "source_sink", name).into())
}

fn socket_of(call: &mut Call) -> Result<Option<Rc<Endpoint>>, Stop> {
    let id = call.stream(0)?.id;
    Ok(call.streams.get(id).and_then(|stream| stream.socket()).cloned())
}

builtins!(
    /// `is_server_socket(+Stream)`: Stream is a socket that was opened as a server, and has taken no connection.
    fn is_server_socket(call: &mut Call) -> Outcome {
        Ok(socket_of(call)?.is_some_and(|socket| socket.is_server()))
    }

    /// `accept_socket_connection(+Stream)`: Waits for a client of a server socket. Stream is then that connection.
    fn accept_socket_connection(call: &mut Call) -> Outcome {
        let Some(socket) = socket_of(call)? else { return Ok(false) };
        call.waiting(|_| socket.connect())?
            .map_err(|error| Problem::System(format!("cannot accept a connection: {error}")))?;
        Ok(true)
    }
);
