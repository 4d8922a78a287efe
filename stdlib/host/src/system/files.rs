//! Host functions on the file system, all of which the sandbox forbids.

use std::path::PathBuf;
use std::{env, fs, io};

use num_bigint::BigInt;

use super::{clock, platform};
use crate::adapter::host_functions;
use crate::{Failure, Host};

/// A host function that applies an operation to a path.
macro_rules! on_path {
    ($operation:expr) => {
        |host: &mut Host, path: &[u8]| at(host, path, $operation)
    };
}

host_functions! {
    "file_list" [System(10)] => on_path!(list),
    "file_current_directory" [System(2)] =>
        |host: &mut Host| host.privileged(|_| env::current_dir().map(text)),
    "file_change_directory" [System(2)] => on_path!(env::set_current_dir),
    "file_make_directory" [System(10)] => on_path!(fs::create_dir),
    "file_remove_directory" [System(10)] => on_path!(fs::remove_dir),
    "file_remove" [System(10)] => on_path!(fs::remove_file),
    "file_rename" [System(10)] => rename,
    "file_is_directory" [System(2)] => on_path!(|path| Ok(path.metadata()?.is_dir())),
    "file_is_link" [System(2)] => on_path!(|path| Ok(path.symlink_metadata()?.is_symlink())),
    "file_read_link" [System(2)] => on_path!(|path| path.read_link().map(text)),
    "file_full_path" [System(10)] => on_path!(|path| path.canonicalize().map(text)),
    "file_size" [System(2)] => on_path!(|path| Ok(path.metadata()?.len() as i64)),
    "file_time" [System(2)] => on_path!(|path| path.metadata()?.modified().map(clock::since_epoch)),
    "file_set_time" [System(2)] => set_time,
    "file_touch" [System(2)] => on_path!(|path| platform::set_time(&path, None)),
    "file_access" [System(2)] => access,
    "file_identity" [System(2)] => on_path!(|path| platform::identity(&path).map(BigInt::from)),
    "file_temporary" [System(10)] => |host: &mut Host| host.privileged(|_| temporary()),
}

fn at<T>(
    host: &mut Host,
    path: &[u8],
    operation: impl FnOnce(PathBuf) -> io::Result<T>,
) -> Result<T, Failure> {
    host.privileged(|_| operation(platform::decode(path).into()))
}

fn text(path: PathBuf) -> Vec<u8> {
    platform::encode(path.into_os_string())
}

/// Sorted, so that a program behaves alike on every file system.
fn list(directory: PathBuf) -> io::Result<Vec<Vec<u8>>> {
    let names = directory.read_dir()?.map(|entry| Ok(platform::encode(entry?.file_name())));
    let mut names = names.collect::<io::Result<Vec<_>>>()?;
    names.sort();
    Ok(names)
}

fn rename(host: &mut Host, old: &[u8], new: &[u8]) -> Result<(), Failure> {
    at(host, old, |old| fs::rename(old, platform::decode(new)))
}

fn set_time(host: &mut Host, path: &[u8], time: BigInt) -> Result<(), Failure> {
    at(host, path, |path| {
        let time = clock::system_time(&time).ok_or(io::ErrorKind::InvalidInput)?;
        platform::set_time(&path, Some(time))
    })
}

fn access(
    host: &mut Host,
    path: &[u8],
    read: bool,
    write: bool,
    execute: bool,
) -> Result<bool, Failure> {
    at(host, path, |path| Ok(platform::permits(&path, read, write, execute)))
}

/// Creates an empty file with a new name.
fn temporary() -> io::Result<Vec<u8>> {
    let file = tempfile::Builder::new().prefix("miniml").tempfile()?;
    Ok(text(file.into_temp_path().keep()?))
}
