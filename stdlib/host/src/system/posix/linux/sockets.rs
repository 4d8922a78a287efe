//! Sockets.
//!
//! An address is a string: a byte for its family, and then a path, or two bytes of a port and the
//! bytes of a host, the highest first. An operation that may not wait fails with `EAGAIN` instead.

use std::net::{IpAddr, SocketAddr};

use nix::errno::Errno;
use nix::poll::PollFlags;
use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
use rustix::io::Errno as Code;
use rustix::net::{self, AddressFamily, Protocol, RecvFlags, SendFlags, Shutdown, SocketAddrAny};
use rustix::net::{SocketAddrUnix, SocketFlags, SocketType};

use super::transfer::{LARGEST_READ, buffer, part, write_all};
use super::waiting::persist;
use super::{Result, Stream, choose, enter, stream};
use crate::Host;

fn decode(address: &[u8]) -> Result<SocketAddrAny> {
    let (&family, rest) = address.split_first().ok_or(Errno::EINVAL)?;
    if AddressFamily::from_raw(family.into()) == AddressFamily::UNIX {
        return Ok(match rest {
            [] => SocketAddrUnix::new_unnamed(),
            [0, name @ ..] => SocketAddrUnix::new_abstract_name(name)?,
            path => SocketAddrUnix::new(path)?,
        }
        .into());
    }
    let (&port, host) = rest.split_first_chunk().ok_or(Errno::EAFNOSUPPORT)?;
    let host = <[u8; 4]>::try_from(host)
        .map(IpAddr::from)
        .or_else(|_| <[u8; 16]>::try_from(host).map(IpAddr::from))
        .map_err(|_| Errno::EAFNOSUPPORT)?;
    Ok(SocketAddr::new(host, u16::from_be_bytes(port)).into())
}

/// Only a socket of the Unix family can lack an address.
fn encode(address: Option<SocketAddrAny>) -> Vec<u8> {
    let Some(address) = address else { return vec![AddressFamily::UNIX.as_raw() as u8] };
    let mut bytes = vec![address.address_family().as_raw() as u8];
    if let Ok(internet) = SocketAddr::try_from(address.clone()) {
        bytes.extend(internet.port().to_be_bytes());
        match internet.ip() {
            IpAddr::V4(host) => bytes.extend(host.octets()),
            IpAddr::V6(host) => bytes.extend(host.octets()),
        }
    } else if let Ok(local) = SocketAddrUnix::try_from(address) {
        match local.abstract_name() {
            Some([]) => {}
            Some(name) => bytes.extend([&[0], name].concat()),
            None => bytes.extend(local.path_bytes().unwrap_or_default()),
        }
    }
    bytes
}

impl Stream<'_> {
    /// Makes a call that would otherwise wait, and has no flag to say that it must not.
    fn without_waiting<T>(self, call: impl FnOnce() -> Result<T>) -> Result<T> {
        let flags = fcntl_getfl(self)?;
        fcntl_setfl(self, flags | OFlags::NONBLOCK)?;
        let result = call();
        fcntl_setfl(self, flags)?;
        result
    }
}

fn protocol(number: u32) -> Option<Protocol> {
    number.try_into().ok().map(Protocol::from_raw)
}

pub fn open(host: &mut Host, family: u16, kind: u32, number: u32) -> Result<i64> {
    let (family, kind) = (AddressFamily::from_raw(family), SocketType::from_raw(kind));
    enter(host, net::socket(family, kind, protocol(number))?)
}

pub fn pair(host: &mut Host, family: u16, kind: u32, number: u32) -> Result<(i64, i64)> {
    let (family, kind) = (AddressFamily::from_raw(family), SocketType::from_raw(kind));
    let (first, second) = net::socketpair(family, kind, SocketFlags::empty(), protocol(number))?;
    Ok((enter(host, first)?, enter(host, second)?))
}

pub fn bind(host: &mut Host, number: i64, address: &[u8]) -> Result<()> {
    Ok(net::bind(stream(host, number)?, &decode(address)?)?)
}

pub fn listen(host: &mut Host, number: i64, backlog: i64) -> Result<()> {
    Ok(net::listen(stream(host, number)?, backlog.clamp(0, i32::MAX.into()) as i32)?)
}

pub fn accept(host: &mut Host, number: i64, waits: bool) -> Result<(i64, Vec<u8>)> {
    let socket = stream(host, number)?;
    let accept = || Ok(net::acceptfrom(socket)?);
    let may_block = waits && !socket.meter.is_interruptible();
    let attempt = || if may_block { accept() } else { socket.without_waiting(accept) };
    let (connection, peer) = socket.retry(PollFlags::POLLIN, waits, attempt)?;
    Ok((enter(host, connection)?, encode(peer)))
}

/// Says whether the connection has been made.
pub fn connect(host: &mut Host, number: i64, address: &[u8], waits: bool) -> Result<bool> {
    let (socket, address) = (stream(host, number)?, decode(address)?);
    let attempt = || socket.without_waiting(|| Ok(net::connect(socket, &address)));
    persist(socket.meter, || match attempt()? {
        Ok(()) => Ok(Some(true)),
        Err(Code::INPROGRESS) if !waits => Ok(Some(false)),
        // When the attempt has ended, asking again tells how.
        Err(Code::INPROGRESS) => {
            socket.expect(PollFlags::POLLOUT, true)?;
            Ok(attempt()?.map(|()| Some(true))?)
        }
        // The queue of a listener in the Unix family is full.
        Err(Code::AGAIN) if waits => Ok(None),
        Err(code) => Err(code.into()),
    })
}

pub fn shutdown(host: &mut Host, number: i64, how: usize) -> Result<()> {
    let how = choose(&[Shutdown::Read, Shutdown::Write, Shutdown::Both], how)?;
    Ok(net::shutdown(stream(host, number)?, how)?)
}

pub fn address(host: &mut Host, number: i64, of_peer: bool) -> Result<Vec<u8>> {
    let socket = stream(host, number)?;
    Ok(encode(if of_peer { net::getpeername(socket)? } else { Some(net::getsockname(socket)?) }))
}

/// Sends to the peer if the address is empty. The flags are the system's.
pub fn send(
    host: &mut Host,
    number: i64,
    address: &[u8],
    bytes: &[u8],
    start: usize,
    count: usize,
    flags: u32,
) -> Result<i64> {
    let bytes = part(host, bytes, start, count)?;
    let socket = stream(host, number)?;
    let flags = SendFlags::from_bits_retain(flags);
    let waits = !flags.contains(SendFlags::DONTWAIT);
    let mut flags = flags | SendFlags::NOSIGNAL;
    if socket.meter.is_interruptible() {
        flags |= SendFlags::DONTWAIT;
    }
    if address.is_empty() {
        let send = |rest: &[u8]| Ok(net::send(socket, rest, flags)?);
        return write_all(bytes, |rest| socket.retry(PollFlags::POLLOUT, waits, || send(rest)));
    }
    // Polling tells nothing of the room that the receiver has.
    let address = decode(address)?;
    persist(socket.meter, || match net::sendto(socket, bytes, flags, &address) {
        Err(Code::AGAIN) if waits => Ok(None),
        result => Ok(Some(result? as i64)),
    })
}

/// What was received, and its sender. The flags are the system's.
pub fn receive(
    host: &mut Host,
    number: i64,
    limit: usize,
    bits: u32,
) -> Result<(Vec<u8>, Vec<u8>)> {
    let mut buffer = buffer(host, limit.min(LARGEST_READ))?;
    let socket = stream(host, number)?;
    if limit == 0 && net::sockopt::socket_type(socket)? == SocketType::STREAM {
        return Ok((buffer, encode(None)));
    }
    let flags = RecvFlags::from_bits_retain(bits);
    let event = if flags.contains(RecvFlags::OOB) { PollFlags::POLLPRI } else { PollFlags::POLLIN };
    let waits = !flags.contains(RecvFlags::DONTWAIT);
    let may_block = !socket.meter.is_interruptible();
    let flags = if may_block { flags } else { flags | RecvFlags::DONTWAIT };
    let attempt = || Ok(net::recvfrom(socket, &mut buffer[..], flags)?);
    let (count, _, sender) = socket.retry(event, waits, attempt)?;
    buffer.truncate(count);
    Ok((buffer, encode(sender)))
}
