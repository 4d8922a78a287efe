//! The host functions behind `Posix`, `Unix` and the sockets, all of which the sandbox forbids.
//!
//! The library writes errors, signals and flags as constants, in Linux's numbers. On any other
//! system each function links, and fails when it is called.

#[cfg(target_os = "linux")]
mod linux;
#[cfg(test)]
mod tests;

use std::io;

#[cfg(target_os = "linux")]
pub use linux::RawCalls;

use crate::adapter::{Code, Entry};
use crate::cost::Cost;
use crate::{Host, Reply};

/// Defines `FUNCTIONS` from rows `"name" [cost] => module::function(parameters)`. No row can escape
/// the sandbox, which is consulted before the arguments are looked at.
macro_rules! posix_functions {
    ($($name:literal [$($cost:tt)+] => $module:ident::$function:ident($($argument:ident),*),)*) => {
        pub(crate) const FUNCTIONS: &[Entry] = &[$(
            Entry {
                nature: crate::Nature::Any,
                name: $name,
                arity: <[&str]>::len(&[$(stringify!($argument)),*]),
                code: |host, arguments| {
                    #[cfg(target_os = "linux")]
                    let code: Code = |host, arguments| {
                        linux::reply(host, |host| {
                            let [$($argument),*] = arguments else {
                                return Err(crate::Failure::BadArgument.into());
                            };
                            linux::$module::$function(host, $(linux::convert($argument)?),*)
                        })
                    };
                    #[cfg(not(target_os = "linux"))]
                    let code: Code = |host, _| unsupported(host);
                    host.privileged(|_| Ok(()))?;
                    Cost::$($cost)+.call(code, host, arguments)
                },
            }
        ),*];
    };
}

posix_functions! {
    "posix_fork" [System(500)] => processes::fork(),
    "posix_exec" [System(500)] => processes::exec(path, arguments, environment),
    "posix_exec_search" [System(500)] => processes::exec_search(file, arguments),
    "posix_spawn" [System(500)] => processes::spawn(path, arguments, environment),
    "posix_wait" [System(2)] => processes::wait(target, untraced, hangs),
    "posix_kill" [System(2)] => processes::kill(target, signal),
    "posix_alarm" [System(1)] => processes::alarm(time),
    "posix_pause" [System(1)] => processes::pause(),

    "posix_identity" [System(1)] => environment::identity(which),
    "posix_set_user" [System(10)] => environment::set_user(user),
    "posix_set_group" [System(10)] => environment::set_group(group),
    "posix_groups" [System(2)] => environment::groups(),
    "posix_login" [System(20)] => environment::login(),
    "posix_new_session" [System(1)] => environment::new_session(),
    "posix_set_process_group" [System(1)] => environment::set_process_group(process, group),
    "posix_system_names" [System(1)] => environment::system_names(),
    "posix_times" [System(2)] => environment::times(),
    "posix_environment" [System(1)] => environment::variables(),
    "posix_system_limit" [System(2)] => environment::system_limit(name),
    "posix_user_by_id" [System(20)] => environment::user_by_id(id),
    "posix_user_by_name" [System(20)] => environment::user_by_name(name),
    "posix_group_by_id" [System(20)] => environment::group_by_id(id),
    "posix_group_by_name" [System(20)] => environment::group_by_name(name),

    "posix_open" [System(10)] => files::open(path, flags, mode),
    "posix_umask" [System(1)] => files::umask(mask),
    "posix_link" [System(10)] => files::link(old, new),
    "posix_symlink" [System(10)] => files::symlink(old, new),
    "posix_mkdir" [System(10)] => files::mkdir(path, mode),
    "posix_mkfifo" [System(10)] => files::mkfifo(path, mode),
    "posix_stat" [System(2)] => files::stat(path, follows_links),
    "posix_fstat" [System(2)] => files::fstat(number),
    "posix_chmod" [System(2)] => files::chmod(path, mode),
    "posix_fchmod" [System(2)] => files::fchmod(number, mode),
    "posix_chown" [System(2)] => files::chown(path, user, group),
    "posix_fchown" [System(2)] => files::fchown(number, user, group),
    "posix_utime" [System(2)] => files::utime(path, accessed, modified),
    "posix_ftruncate" [System(10)] => files::ftruncate(number, size),
    "posix_pathconf" [System(2)] => files::pathconf(path, name),
    "posix_fpathconf" [System(2)] => files::fpathconf(number, name),

    "posix_pipe" [System(3)] => control::pipe(),
    "posix_dup" [System(2)] => control::dup(number, least),
    "posix_dup2" [System(3)] => control::dup2(old, new),
    "posix_close" [System(1)] => control::close(number),
    "posix_descriptor_flags" [System(1)] => control::descriptor_flags(number),
    "posix_set_descriptor_flags" [System(1)] => control::set_descriptor_flags(number, flags),
    "posix_status_flags" [System(1)] => control::status_flags(number),
    "posix_set_status_flags" [System(1)] => control::set_status_flags(number, flags),
    "posix_seek" [System(1)] => control::seek(number, offset, whence),
    "posix_fsync" [System(500)] => control::fsync(number),
    "posix_lock" [System(2)] => control::lock(number, command, kind, whence, start, length),
    "posix_read" [System(2)] => transfer::read(number, limit, waiting),
    "posix_write" [Own] => transfer::write(number, bytes, start, count, waiting),
    "posix_select" [System(1)] => waiting::select(questions, timeout),

    "posix_is_terminal" [System(1)] => terminals::is_terminal(number),
    "posix_terminal_name" [System(5)] => terminals::name(number),
    "posix_terminal_attributes" [System(1)] => terminals::attributes(number),
    "posix_set_terminal_attributes" [System(3)] =>
        terminals::set_attributes(number, when, modes, characters, input_speed, output_speed),
    "posix_terminal_break" [System(500)] => terminals::send_break(number, duration),
    "posix_terminal_drain" [System(2)] => terminals::drain(number),
    "posix_terminal_flush" [System(1)] => terminals::flush(number, queue),
    "posix_terminal_flow" [System(1)] => terminals::flow(number, action),
    "posix_terminal_group" [System(1)] => terminals::group(number),
    "posix_set_terminal_group" [System(1)] => terminals::set_group(number, group),

    "socket_open" [System(5)] => sockets::open(family, kind, protocol),
    "socket_pair" [System(5)] => sockets::pair(family, kind, protocol),
    "socket_bind" [System(5)] => sockets::bind(number, address),
    "socket_listen" [System(1)] => sockets::listen(number, backlog),
    "socket_accept" [System(8)] => sockets::accept(number, waits),
    "socket_connect" [System(20)] => sockets::connect(number, address, waits),
    "socket_shutdown" [System(2)] => sockets::shutdown(number, how),
    "socket_address" [System(1)] => sockets::address(number, of_peer),
    "socket_send" [Own] => sockets::send(number, address, bytes, start, count, flags),
    "socket_receive" [System(2)] => sockets::receive(number, limit, flags),
    "socket_option" [System(1)] => options::get(number, name),
    "socket_set_option" [System(1)] => options::set(number, name, value),

    "net_host_by_name" [System(100)] => network::host_by_name(name),
    "net_host_by_address" [System(100)] => network::host_by_address(address),
    "net_table" [System(5)] => network::table(name),
}

fn unsupported(host: &mut Host) -> Reply {
    let reason = "Posix, Unix and sockets are not supported on this system";
    host.checked(Err(io::Error::new(io::ErrorKind::Unsupported, reason)))
}
