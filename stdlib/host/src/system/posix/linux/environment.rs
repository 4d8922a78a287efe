//! Who a process is, what it has inherited, and the system's users and groups.

use std::env;
use std::os::unix::ffi::{OsStrExt, OsStringExt};

use nix::errno::Errno;
use nix::sys::resource::{UsageWho, getrusage};
use nix::sys::time::{TimeVal, TimeValLike};
use nix::sys::utsname::uname;
use nix::unistd::{self, Gid, Group, Pid, SysconfVar, Uid, User};
use num_bigint::BigInt;

use super::{Result, lookup, pay_for_strings};
use crate::Host;

/// The name, the user, the group, the home and the shell.
type UserEntry = (String, i64, i64, Vec<u8>, Vec<u8>);
/// The name, the group and the members.
type GroupEntry = (String, i64, Vec<String>);

pub fn identity(_: &mut Host, which: &[u8]) -> Result<i64> {
    Ok(match which {
        b"pid" => unistd::getpid().as_raw().into(),
        b"ppid" => unistd::getppid().as_raw().into(),
        b"pgrp" => unistd::getpgrp().as_raw().into(),
        b"uid" => unistd::getuid().as_raw().into(),
        b"euid" => unistd::geteuid().as_raw().into(),
        b"gid" => unistd::getgid().as_raw().into(),
        b"egid" => unistd::getegid().as_raw().into(),
        _ => return Err(Errno::EINVAL.into()),
    })
}

pub fn set_user(_: &mut Host, user: u32) -> Result<()> {
    Ok(unistd::setuid(user.into())?)
}

pub fn set_group(_: &mut Host, group: u32) -> Result<()> {
    Ok(unistd::setgid(group.into())?)
}

pub fn groups(host: &mut Host) -> Result<Vec<i64>> {
    let groups = unistd::getgroups()?;
    pay_for_strings(host, groups.len(), 0)?;
    Ok(groups.into_iter().map(|group| group.as_raw().into()).collect())
}

pub fn login(host: &mut Host) -> Result<Vec<u8>> {
    Ok((host.descriptors.raw_calls()?.login)()?)
}

pub fn new_session(_: &mut Host) -> Result<i64> {
    Ok(unistd::setsid()?.as_raw().into())
}

pub fn set_process_group(_: &mut Host, process: i32, group: i32) -> Result<()> {
    Ok(unistd::setpgid(Pid::from_raw(process), Pid::from_raw(group))?)
}

pub fn system_names(_: &mut Host) -> Result<Vec<(&'static str, Vec<u8>)>> {
    let system = uname()?;
    let names = [
        ("sysname", system.sysname()),
        ("nodename", system.nodename()),
        ("release", system.release()),
        ("version", system.version()),
        ("machine", system.machine()),
    ];
    Ok(names.map(|(name, value)| (name, value.as_bytes().to_vec())).into())
}

/// The user and system times of the process, and then of the children that it has waited for.
pub fn times(_: &mut Host) -> Result<(BigInt, BigInt, BigInt, BigInt)> {
    let (own, theirs) = (getrusage(UsageWho::RUSAGE_SELF)?, getrusage(UsageWho::RUSAGE_CHILDREN)?);
    let time = |time: TimeVal| BigInt::from(time.num_microseconds()) * 1000;
    let (user, system) = (time(own.user_time()), time(own.system_time()));
    Ok((user, system, time(theirs.user_time()), time(theirs.system_time())))
}

pub fn variables(host: &mut Host) -> Result<Vec<Vec<u8>>> {
    let variables: Vec<_> = env::vars_os()
        .map(|(name, value)| [name.as_bytes(), b"=", value.as_bytes()].concat())
        .collect();
    pay_for_strings(host, variables.len(), variables.iter().map(Vec::len).sum())?;
    Ok(variables)
}

const LIMITS: &[(&str, SysconfVar)] = &[
    ("ARG_MAX", SysconfVar::ARG_MAX),
    ("AVPHYS_PAGES", SysconfVar::_AVPHYS_PAGES),
    ("CHILD_MAX", SysconfVar::CHILD_MAX),
    ("CLK_TCK", SysconfVar::CLK_TCK),
    ("HOST_NAME_MAX", SysconfVar::HOST_NAME_MAX),
    ("IOV_MAX", SysconfVar::IOV_MAX),
    ("JOB_CONTROL", SysconfVar::_POSIX_JOB_CONTROL),
    ("LINE_MAX", SysconfVar::LINE_MAX),
    ("LOGIN_NAME_MAX", SysconfVar::LOGIN_NAME_MAX),
    ("NGROUPS_MAX", SysconfVar::NGROUPS_MAX),
    ("NPROCESSORS_CONF", SysconfVar::_NPROCESSORS_CONF),
    ("NPROCESSORS_ONLN", SysconfVar::_NPROCESSORS_ONLN),
    ("OPEN_MAX", SysconfVar::OPEN_MAX),
    ("PAGESIZE", SysconfVar::PAGE_SIZE),
    ("PAGE_SIZE", SysconfVar::PAGE_SIZE),
    ("PHYS_PAGES", SysconfVar::_PHYS_PAGES),
    ("SAVED_IDS", SysconfVar::_POSIX_SAVED_IDS),
    ("STREAM_MAX", SysconfVar::STREAM_MAX),
    ("SYMLOOP_MAX", SysconfVar::SYMLOOP_MAX),
    ("TTY_NAME_MAX", SysconfVar::TTY_NAME_MAX),
    ("TZNAME_MAX", SysconfVar::TZNAME_MAX),
    ("VERSION", SysconfVar::_POSIX_VERSION),
];

/// The largest word stands for no limit.
pub fn system_limit(_: &mut Host, name: &[u8]) -> Result<BigInt> {
    Ok(unistd::sysconf(lookup(LIMITS, name)?)?.map_or(u64::MAX.into(), BigInt::from))
}

fn user_entry(found: Option<User>) -> Result<UserEntry> {
    let User { name, uid, gid, dir, shell, .. } = found.ok_or(Errno::ENOENT)?;
    let [dir, shell] = [dir, shell].map(|path| path.into_os_string().into_vec());
    Ok((name, uid.as_raw().into(), gid.as_raw().into(), dir, shell))
}

pub fn user_by_id(_: &mut Host, id: u32) -> Result<UserEntry> {
    user_entry(User::from_uid(Uid::from_raw(id))?)
}

pub fn user_by_name(_: &mut Host, name: &[u8]) -> Result<UserEntry> {
    user_entry(User::from_name(&String::from_utf8_lossy(name))?)
}

fn group_entry(host: &mut Host, found: Option<Group>) -> Result<GroupEntry> {
    let Group { name, gid, mem, .. } = found.ok_or(Errno::ENOENT)?;
    pay_for_strings(host, mem.len(), mem.iter().map(String::len).sum())?;
    Ok((name, gid.as_raw().into(), mem))
}

pub fn group_by_id(host: &mut Host, id: u32) -> Result<GroupEntry> {
    group_entry(host, Group::from_gid(Gid::from_raw(id))?)
}

pub fn group_by_name(host: &mut Host, name: &[u8]) -> Result<GroupEntry> {
    group_entry(host, Group::from_name(&String::from_utf8_lossy(name))?)
}
