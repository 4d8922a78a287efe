//! The file system, where `Posix.FileSys` can do more than `OS.FileSys`.

use std::fs;
use std::os::unix::fs::{self as unix, FileTypeExt, PermissionsExt};
use std::path::Path;

use nix::errno::Errno;
use nix::fcntl::{self, AT_FDCWD, OFlag};
use nix::sys::stat::{self, FileStat, Mode, UtimensatFlags};
use nix::sys::time::TimeSpec;
use nix::unistd::{self, PathconfVar};
use num_bigint::BigInt;
use num_integer::Integer;

use super::waiting::aside;
use super::{Result, enter, lookup, stream};
use crate::Host;

const SECOND: u32 = 1_000_000_000;

/// The mode, the inode and the device; the links, the owner, the group and the size; the times of
/// access, modification and change.
type Status = ((BigInt, BigInt, BigInt), (i64, i64, i64, i64), (BigInt, BigInt, BigInt));

pub fn open(host: &mut Host, path: &Path, flags: i32, mode: u32) -> Result<i64> {
    let (flags, mode) = (OFlag::from_bits_retain(flags), Mode::from_bits_retain(mode));
    host.descriptors.show_output();
    // Opening a FIFO waits for its other end.
    let may_wait = host.meter.is_interruptible()
        && path.metadata().is_ok_and(|metadata| metadata.file_type().is_fifo());
    let path = path.to_owned();
    let open = move || fcntl::open(&path, flags, mode);
    let opened = if may_wait { aside(&host.meter, open)? } else { open() };
    enter(host, opened?)
}

pub fn umask(_: &mut Host, mask: u32) -> Result<BigInt> {
    Ok(stat::umask(Mode::from_bits_retain(mask)).bits().into())
}

pub fn link(_: &mut Host, old: &Path, new: &Path) -> Result<()> {
    Ok(fs::hard_link(old, new)?)
}

pub fn symlink(_: &mut Host, old: &Path, new: &Path) -> Result<()> {
    Ok(unix::symlink(old, new)?)
}

pub fn mkdir(_: &mut Host, path: &Path, mode: u32) -> Result<()> {
    Ok(unistd::mkdir(path, Mode::from_bits_retain(mode))?)
}

pub fn mkfifo(_: &mut Host, path: &Path, mode: u32) -> Result<()> {
    Ok(unistd::mkfifo(path, Mode::from_bits_retain(mode))?)
}

pub fn stat(_: &mut Host, path: &Path, follows_links: bool) -> Result<Status> {
    Ok(status(&if follows_links { stat::stat(path) } else { stat::lstat(path) }?))
}

pub fn fstat(host: &mut Host, number: i64) -> Result<Status> {
    Ok(status(&stat::fstat(stream(host, number)?)?))
}

fn status(file: &FileStat) -> Status {
    let time = |seconds, nanoseconds| BigInt::from(seconds) * SECOND + nanoseconds;
    (
        (file.st_mode.into(), file.st_ino.into(), file.st_dev.into()),
        (file.st_nlink as _, file.st_uid.into(), file.st_gid.into(), file.st_size as _),
        (
            time(file.st_atime, file.st_atime_nsec),
            time(file.st_mtime, file.st_mtime_nsec),
            time(file.st_ctime, file.st_ctime_nsec),
        ),
    )
}

pub fn chmod(_: &mut Host, path: &Path, mode: u32) -> Result<()> {
    Ok(fs::set_permissions(path, fs::Permissions::from_mode(mode))?)
}

pub fn fchmod(host: &mut Host, number: i64, mode: u32) -> Result<()> {
    Ok(stat::fchmod(stream(host, number)?, Mode::from_bits_retain(mode))?)
}

/// As in C, -1 leaves the owner or the group as it is.
fn owner(id: i64) -> Result<Option<u32>> {
    Ok((id != -1).then(|| id.try_into()).transpose().map_err(|_| Errno::EINVAL)?)
}

pub fn chown(_: &mut Host, path: &Path, user: i64, group: i64) -> Result<()> {
    Ok(unix::chown(path, owner(user)?, owner(group)?)?)
}

pub fn fchown(host: &mut Host, number: i64, user: i64, group: i64) -> Result<()> {
    Ok(unix::fchown(stream(host, number)?, owner(user)?, owner(group)?)?)
}

pub fn utime(_: &mut Host, path: &Path, accessed: BigInt, modified: BigInt) -> Result<()> {
    let time = |time: BigInt| {
        let (seconds, rest) = time.div_mod_floor(&SECOND.into());
        let parts = seconds.try_into().ok().zip(rest.try_into().ok());
        parts.map(|(seconds, rest)| TimeSpec::new(seconds, rest)).ok_or(Errno::EINVAL)
    };
    let (accessed, modified) = (time(accessed)?, time(modified)?);
    Ok(stat::utimensat(AT_FDCWD, path, &accessed, &modified, UtimensatFlags::FollowSymlink)?)
}

pub fn ftruncate(host: &mut Host, number: i64, size: nix::libc::off_t) -> Result<()> {
    Ok(unistd::ftruncate(stream(host, number)?, size)?)
}

const PROPERTIES: &[(&str, PathconfVar)] = &[
    ("ASYNC_IO", PathconfVar::_POSIX_ASYNC_IO),
    ("CHOWN_RESTRICTED", PathconfVar::_POSIX_CHOWN_RESTRICTED),
    ("FILESIZEBITS", PathconfVar::FILESIZEBITS),
    ("LINK_MAX", PathconfVar::LINK_MAX),
    ("MAX_CANON", PathconfVar::MAX_CANON),
    ("MAX_INPUT", PathconfVar::MAX_INPUT),
    ("NAME_MAX", PathconfVar::NAME_MAX),
    ("NO_TRUNC", PathconfVar::_POSIX_NO_TRUNC),
    ("PATH_MAX", PathconfVar::PATH_MAX),
    ("PIPE_BUF", PathconfVar::PIPE_BUF),
    ("PRIO_IO", PathconfVar::_POSIX_PRIO_IO),
    ("SYMLINK_MAX", PathconfVar::SYMLINK_MAX),
    ("SYNC_IO", PathconfVar::_POSIX_SYNC_IO),
    ("VDISABLE", PathconfVar::_POSIX_VDISABLE),
];

/// A list of one value, or of none if there is no bound.
pub fn pathconf(_: &mut Host, path: &Path, name: &[u8]) -> Result<Vec<BigInt>> {
    // The C library answers for some properties without looking for the file.
    stat::stat(path)?;
    Ok(unistd::pathconf(path, lookup(PROPERTIES, name)?)?.into_iter().map(BigInt::from).collect())
}

pub fn fpathconf(host: &mut Host, number: i64, name: &[u8]) -> Result<Vec<BigInt>> {
    let value = unistd::fpathconf(stream(host, number)?, lookup(PROPERTIES, name)?)?;
    Ok(value.into_iter().map(BigInt::from).collect())
}
