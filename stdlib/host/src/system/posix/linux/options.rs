//! The options of a socket, by the names that `Socket.Ctl` gives them.
//!
//! Each is a number: 0 or 1 for a truth, and seconds or -1 for the time to linger.

use std::time::Duration;

use nix::errno::Errno;
use nix::sys::socket::sockopt::DontRoute;
use nix::sys::socket::{getsockopt, setsockopt};
use rustix::io::ioctl_fionread;
use rustix::net::sockopt;

use super::{Result, stream};
use crate::Host;

pub fn get(host: &mut Host, number: i64, name: &[u8]) -> Result<i64> {
    let calls = host.descriptors.raw_calls();
    let socket = stream(host, number)?;
    Ok(match name {
        b"ATMARK" => (calls?.is_at_mark)(socket.descriptor)?.into(),
        b"BROADCAST" => sockopt::socket_broadcast(socket)?.into(),
        b"DEBUG" => (calls?.debugging)(socket.descriptor, None)?.into(),
        b"DONTROUTE" => getsockopt(&socket, DontRoute)?.into(),
        b"ERROR" => sockopt::socket_error(socket)?.is_err().into(),
        b"KEEPALIVE" => sockopt::socket_keepalive(socket)?.into(),
        b"LINGER" => sockopt::socket_linger(socket)?.map_or(-1, |time| time.as_secs() as i64),
        b"NODELAY" => sockopt::tcp_nodelay(socket)?.into(),
        b"NREAD" => ioctl_fionread(socket)? as i64,
        b"OOBINLINE" => sockopt::socket_oobinline(socket)?.into(),
        b"RCVBUF" => sockopt::socket_recv_buffer_size(socket)? as i64,
        b"REUSEADDR" => sockopt::socket_reuseaddr(socket)?.into(),
        b"SNDBUF" => sockopt::socket_send_buffer_size(socket)? as i64,
        b"TYPE" => sockopt::socket_type(socket)?.as_raw().into(),
        _ => return Err(Errno::ENOPROTOOPT.into()),
    })
}

pub fn set(host: &mut Host, number: i64, name: &[u8], value: i32) -> Result<()> {
    let calls = host.descriptors.raw_calls();
    let socket = stream(host, number)?;
    let (is_on, size) = (value != 0, usize::try_from(value).map_err(|_| Errno::EINVAL));
    let time = value.try_into().ok().map(Duration::from_secs);
    match name {
        b"BROADCAST" => sockopt::set_socket_broadcast(socket, is_on)?,
        b"DEBUG" => _ = (calls?.debugging)(socket.descriptor, Some(is_on))?,
        b"DONTROUTE" => setsockopt(&socket, DontRoute, &is_on)?,
        b"KEEPALIVE" => sockopt::set_socket_keepalive(socket, is_on)?,
        b"LINGER" => sockopt::set_socket_linger(socket, time)?,
        b"NODELAY" => sockopt::set_tcp_nodelay(socket, is_on)?,
        b"OOBINLINE" => sockopt::set_socket_oobinline(socket, is_on)?,
        b"RCVBUF" => sockopt::set_socket_recv_buffer_size(socket, size?)?,
        b"REUSEADDR" => sockopt::set_socket_reuseaddr(socket, is_on)?,
        b"SNDBUF" => sockopt::set_socket_send_buffer_size(socket, size?)?,
        _ => return Err(Errno::ENOPROTOOPT.into()),
    }
    Ok(())
}
