//! Sockets.

use std::cell::{Cell, RefCell};
use std::ffi::CString;
use std::io::{self, ErrorKind, Read, Write};
use std::mem::MaybeUninit;
use std::net::{IpAddr, ToSocketAddrs};
use std::os::fd::{AsRawFd, RawFd};
use std::path::PathBuf;
use std::rc::Rc;

use socket2::{SockAddr, Socket, Type};

use crate::Direction;
use crate::interruption::{self, Device};

const BACKLOG: i32 = 128;

#[derive(Clone, Debug)]
pub enum Address {
    /// A host and a port. A server on port 0 gets a free one.
    Internet(String, u16),
    Unix(PathBuf),
}

#[derive(Clone, Copy, PartialEq, Eq, Debug)]
pub enum Protocol {
    Stream,
    /// Each message is read as if the input ended after it.
    Datagram,
}

/// The port of a well-known service, such as `http`.
pub fn port_of_service(name: &str) -> Option<u16> {
    let name = CString::new(name).ok()?;
    // SAFETY: the name ends in a zero, and the entry is read before any other call could replace it.
    unsafe { libc::getservbyname(name.as_ptr(), c"tcp".as_ptr()).as_ref() }
        .map(|entry| u16::from_be(entry.s_port as u16))
}

pub fn host_name() -> Option<String> {
    let mut name = [0u8; 256];
    // SAFETY: the length leaves the last zero alone.
    let status = unsafe { libc::gethostname(name.as_mut_ptr().cast(), name.len() - 1) };
    let name = std::ffi::CStr::from_bytes_until_nul(&name).ok().filter(|_| status == 0)?;
    Some(name.to_string_lossy().into_owned())
}

/// The addresses of a host, with those of IPv4 first.
pub fn addresses_of(host: &str) -> io::Result<Vec<IpAddr>> {
    let mut found: Vec<IpAddr> = (host, 0).to_socket_addrs()?.map(|address| address.ip()).collect();
    found.sort_by_key(IpAddr::is_ipv6);
    Ok(found)
}

impl Address {
    /// Makes a socket for each meaning of the address in turn, until `prepare` succeeds with one.
    fn first_that(
        &self,
        protocol: Protocol,
        prepare: impl Fn(&Socket, &SockAddr) -> io::Result<()>,
    ) -> io::Result<Socket> {
        let meanings = match self {
            Address::Internet(host, port) => addresses_of(host)?
                .into_iter()
                .map(|ip| std::net::SocketAddr::new(ip, *port).into())
                .collect(),
            Address::Unix(path) => vec![SockAddr::unix(path)?],
        };
        let mut result = Err(ErrorKind::AddrNotAvailable.into());
        for address in meanings {
            let kind = if protocol == Protocol::Stream { Type::STREAM } else { Type::DGRAM };
            result = result.or_else(|_: io::Error| {
                let socket = Socket::new(address.domain(), kind, None)?;
                prepare(&socket, &address).map(|()| socket)
            });
        }
        result
    }
}

/// One end of a connection, or a server. A server that is read or written becomes its next connection.
pub struct Endpoint {
    socket: RefCell<Socket>,
    protocol: Protocol,
    is_server: Cell<bool>,
    /// Whether a datagram has been read, and the end that follows it has not.
    is_after_message: Cell<bool>,
    /// Where a datagram server sends: to whoever sent to it last.
    sender: RefCell<Option<SockAddr>>,
    serves_lines: Cell<bool>,
}

impl Endpoint {
    fn new(socket: Socket, protocol: Protocol, is_server: bool) -> Rc<Endpoint> {
        // Streams have buffers of their own. Only TCP has this option.
        let _ = socket.set_tcp_nodelay(true);
        Rc::new(Endpoint {
            socket: socket.into(),
            protocol,
            is_server: is_server.into(),
            is_after_message: false.into(),
            sender: None.into(),
            serves_lines: false.into(),
        })
    }

    pub fn client(address: &Address, protocol: Protocol) -> io::Result<Rc<Endpoint>> {
        let connect =
            |socket: &Socket, address: &SockAddr| interruption::system_call(|| socket.connect(address));
        Ok(Endpoint::new(address.first_that(protocol, connect)?, protocol, false))
    }

    pub fn server(address: &Address, protocol: Protocol, reuses_address: bool) -> io::Result<Rc<Endpoint>> {
        let socket = address.first_that(protocol, |socket, address| {
            socket.set_reuse_address(reuses_address)?;
            socket.bind(address)?;
            if protocol == Protocol::Stream { socket.listen(BACKLOG) } else { Ok(()) }
        })?;
        Ok(Endpoint::new(socket, protocol, true))
    }

    /// Waits for a client, and gives the connection with the client's address if that is on the Internet.
    pub fn accept(&self) -> io::Result<(Rc<Endpoint>, Option<IpAddr>)> {
        let (socket, client) = self.next_client()?;
        Ok((Endpoint::new(socket, self.protocol, false), client.as_socket().map(|client| client.ip())))
    }

    /// The same socket for another stream. A server's twin takes a connection of its own.
    pub fn twin(self: &Rc<Self>) -> io::Result<Rc<Endpoint>> {
        match self.awaits_client() {
            true => Ok(Endpoint::new(self.socket.borrow().try_clone()?, self.protocol, true)),
            false => Ok(Rc::clone(self)),
        }
    }

    pub fn port(&self) -> Option<u16> {
        Some(self.socket.borrow().local_addr().ok()?.as_socket()?.port())
    }

    pub fn descriptor(&self) -> RawFd {
        self.socket.borrow().as_raw_fd()
    }

    pub fn is_server(&self) -> bool {
        self.is_server.get()
    }

    /// Makes a server its next connection now, rather than when it is first used.
    pub fn connect(&self) -> io::Result<()> {
        self.connected().map(drop)
    }

    /// For a server that must not wait for any one client. From now on the connection is ready to be read only when it
    /// has a whole line, and what the client does not take at once stays in the stream's buffer.
    pub fn serve_lines(&self) {
        self.serves_lines.set(true);
    }

    pub(crate) fn serves_lines(&self) -> bool {
        self.serves_lines.get()
    }

    fn next_client(&self) -> io::Result<(Socket, SockAddr)> {
        interruption::prepare(self.descriptor(), Direction::Input)?;
        self.socket.borrow().accept()
    }

    fn awaits_client(&self) -> bool {
        self.is_server.get() && self.protocol == Protocol::Stream
    }

    fn connected(&self) -> io::Result<std::cell::Ref<'_, Socket>> {
        if self.awaits_client() {
            let (socket, _) = self.next_client()?;
            self.socket.replace(socket);
            self.is_server.set(false);
        }
        Ok(self.socket.borrow())
    }
}

/// An endpoint as the device of a stream.
pub(crate) struct Channel(pub(crate) Rc<Endpoint>);

impl Read for Channel {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let endpoint = &self.0;
        let socket = self.0.connected()?;
        if endpoint.protocol == Protocol::Stream {
            return Device(socket.as_raw_fd()).read(buffer);
        }
        if endpoint.is_after_message.replace(false) {
            return Ok(0);
        }
        interruption::prepare(socket.as_raw_fd(), Direction::Input)?;
        // SAFETY: the system writes only initialised bytes there.
        let room = unsafe { &mut *(std::ptr::from_mut(buffer) as *mut [MaybeUninit<u8>]) };
        let (length, sender) = socket.recv_from(room)?;
        endpoint.sender.replace(Some(sender));
        endpoint.is_after_message.set(length > 0);
        Ok(length)
    }
}

impl Write for Channel {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let socket = self.0.connected()?;
        match (self.0.is_server.get(), &*self.0.sender.borrow()) {
            (false, _) if self.0.serves_lines() => socket.send_with_flags(bytes, libc::MSG_DONTWAIT),
            (false, _) => Device(socket.as_raw_fd()).write(bytes),
            (true, Some(sender)) => socket.send_to(bytes, sender),
            (true, None) => Ok(bytes.len()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
