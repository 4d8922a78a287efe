//! The names of hosts, protocols and services. A host's address is its four bytes.

use std::net::{IpAddr, SocketAddr};
use std::{fs, io};

use dns_lookup::{AddrInfoHints, getaddrinfo, getnameinfo};
use nix::errno::Errno;
use nix::libc;

use super::waiting::aside;
use super::{Result, lookup, pay_for_strings};
use crate::Host;

/// The official name and the addresses, of which there are none if the host is unknown.
pub fn host_by_name(host: &mut Host, name: &[u8]) -> Result<(String, Vec<Vec<u8>>)> {
    let name = String::from_utf8_lossy(name).into_owned();
    host.descriptors.show_output();
    aside(&host.meter, move || {
        let hints = AddrInfoHints {
            flags: libc::AI_CANONNAME,
            address: libc::AF_INET,
            socktype: libc::SOCK_STREAM,
            protocol: 0,
        };
        let (mut official, mut addresses) = (None, Vec::new());
        for found in getaddrinfo(Some(&name), None, Some(hints)).into_iter().flatten().flatten() {
            official = official.or(found.canonname);
            if let IpAddr::V4(address) = found.sockaddr.ip()
                && !addresses.contains(&address.octets())
            {
                addresses.push(address.octets());
            }
        }
        (official.unwrap_or(name), addresses.into_iter().map(Vec::from).collect())
    })
}

/// The official name, as a list of none or one.
pub fn host_by_address(host: &mut Host, address: &[u8]) -> Result<Vec<String>> {
    let address = SocketAddr::from((<[u8; 4]>::try_from(address).map_err(|_| Errno::EINVAL)?, 0));
    host.descriptors.show_output();
    let flags = libc::NI_NAMEREQD | libc::NI_NUMERICSERV;
    aside(&host.meter, move || getnameinfo(&address, flags).into_iter().map(|it| it.0).collect())
}

const TABLES: &[(&str, &str)] =
    &[("hosts", "/etc/hosts"), ("protocols", "/etc/protocols"), ("services", "/etc/services")];

/// The words on each line of one of the system's tables. A table that is missing has no lines.
pub fn table(host: &mut Host, name: &[u8]) -> Result<Vec<Vec<Vec<u8>>>> {
    let path = lookup(TABLES, name)?;
    match fs::metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(Vec::new()),
        metadata => pay_for_strings(host, 0, metadata?.len().try_into().unwrap_or(usize::MAX))?,
    }
    let text = fs::read(path)?;
    let lines = || text.split(|&byte| byte == b'\n').map(words);
    pay_for_strings(host, lines().map(|line| line.count() + 1).sum(), text.len())?;
    let lines = lines().map(|line| line.map(<[u8]>::to_vec).collect::<Vec<_>>());
    Ok(lines.filter(|line| !line.is_empty()).collect())
}

fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    let end = memchr::memchr(b'#', line).unwrap_or(line.len());
    line[..end].split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}
