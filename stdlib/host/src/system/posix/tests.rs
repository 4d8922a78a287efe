use super::FUNCTIONS;
use crate::{BuiltinException, Datum, Failure, Host, Options, Reply, TABLE};

const REFUSED: Reply = Err(Failure::Raise(BuiltinException::HostFailure));

fn call(host: &mut Host, name: &str, arguments: &[Datum<'_>]) -> Reply {
    host.call(host.link(name).unwrap(), arguments)
}

fn text(bytes: &[u8]) -> Datum<'_> {
    Datum::Bytes(bytes.into())
}

#[test]
fn the_sandbox_denies_every_function() {
    let is_ours = |name: &&str| ["posix_", "socket_", "net_"].iter().any(|it| name.starts_with(it));
    let names = TABLE.iter().copied().flatten().map(|entry| entry.name).filter(is_ours);
    assert!(names.eq(FUNCTIONS.iter().map(|entry| entry.name)));
    let denial = Ok(Datum::Tuple(vec![text(b"Denied by the sandbox"), Datum::Int(0)]));
    for entry in FUNCTIONS {
        let mut host = Host::new(Options { sandbox: true, ..Options::captured() });
        // No function takes a real, so none could do harm with these.
        let arguments = vec![Datum::Real(0.0); entry.arity];
        assert_eq!(call(&mut host, entry.name, &arguments), REFUSED, "{}", entry.name);
        assert_eq!(call(&mut host, "last_error", &[]), denial, "{}", entry.name);
    }
}

#[cfg(target_os = "linux")]
mod linux {
    use std::os::fd::AsRawFd;
    use std::os::unix::ffi::OsStrExt;
    use std::sync::Arc;

    use nix::errno::Errno;

    use super::{REFUSED, call, text};
    use crate::Datum::{self, Int};
    use crate::{Cutoff, Failure, Host, Input, Meter, Options};

    fn fields<const N: usize>(host: &mut Host, name: &str, given: &[Datum]) -> [Datum<'static>; N] {
        let Ok(Datum::Tuple(fields)) = call(host, name, given) else { panic!("{name} failed") };
        fields.try_into().unwrap()
    }

    #[track_caller]
    fn assert_fails(host: &mut Host, name: &str, arguments: &[Datum], code: Errno) {
        assert_eq!(call(host, name, arguments), REFUSED);
        assert_eq!(fields::<2>(host, "last_error", &[])[1], Int(code as i64));
    }

    #[track_caller]
    fn assert_interrupted(host: &mut Host, name: &str, arguments: &[Datum]) {
        let flag = Arc::default();
        host.meter = Meter::new(None, Some(Arc::clone(&flag)));
        let interrupter = std::thread::spawn(move || {
            std::thread::sleep(std::time::Duration::from_millis(50));
            flag.store(true, std::sync::atomic::Ordering::Relaxed);
        });
        assert_eq!(call(host, name, arguments), Err(Failure::Cutoff(Cutoff::Interrupted)));
        interrupter.join().unwrap();
    }

    #[test]
    fn an_interrupt_ends_each_kind_of_wait() {
        let host = &mut Host::new(Options::captured());
        let much = vec![0; 1 << 22];
        let (all, count) = (text(&much), Int(much.len() as i64));
        assert_interrupted(host, "posix_pause", &[]);
        assert_interrupted(host, "posix_select", &[text(b""), Int(-1)]);

        let [reader, writer] = fields(host, "posix_pipe", &[]);
        assert_interrupted(host, "posix_read", &[reader, Int(1), Int(0)]);
        assert_interrupted(
            host,
            "posix_write",
            &[writer, all.clone(), Int(0), count.clone(), Int(0)],
        );

        let [socket, _] = fields(host, "socket_pair", &[Int(1), Int(1), Int(0)]);
        assert_interrupted(host, "socket_receive", &[socket.clone(), Int(1), Int(0)]);
        assert_interrupted(host, "socket_send", &[socket, text(b""), all, Int(0), count, Int(0)]);

        let folder = tempfile::tempdir().unwrap();
        let address = [b"\x01", folder.path().join("socket").as_os_str().as_bytes()].concat();
        let [listener, first, second] =
            [(); 3].map(|()| call(host, "socket_open", &[Int(1), Int(1), Int(0)]).unwrap());
        call(host, "socket_bind", &[listener.clone(), text(&address)]).unwrap();
        call(host, "socket_listen", &[listener.clone(), Int(0)]).unwrap();
        assert_interrupted(host, "socket_accept", &[listener, Int(1)]);
        call(host, "socket_connect", &[first, text(&address), Int(1)]).unwrap();
        assert_interrupted(host, "socket_connect", &[second, text(&address), Int(1)]);

        let fifo = folder.path().join("fifo");
        let fifo = text(fifo.as_os_str().as_bytes());
        call(host, "posix_mkfifo", &[fifo.clone(), Int(0o600)]).unwrap();
        assert_interrupted(host, "posix_open", &[fifo, Int(0), Int(0)]);

        let command = [text(b"/bin/sh"), text(b"sh\0-c\0read line\0"), text(b"")];
        let [child, _, input] = fields(host, "posix_spawn", &command);
        let wait = [child, Int(0), Int(1)];
        assert_interrupted(host, "posix_wait", &wait);
        call(host, "posix_close", &[input]).unwrap();
        assert_eq!(fields::<2>(host, "posix_wait", &wait)[1], Int(1));
    }

    #[test]
    fn transfers_keep_to_the_limits_and_a_refused_read_takes_nothing() {
        let host = &mut Host::new(Options::captured());
        let [reader, writer] = fields(host, "posix_pipe", &[]);
        call(host, "posix_write", &[writer.clone(), text(b"abc"), Int(1), Int(2), Int(0)]).unwrap();
        let read = [reader, Int(1 << 40), Int(0)];
        host.meter.set_room(1000);
        assert_eq!(call(host, "posix_read", &read), Err(Cutoff::NoRoom.into()));
        host.meter.set_room(1 << 20);
        assert_eq!(call(host, "posix_read", &read), Ok(text(b"bc")));

        host.meter = Meter::new(Some(1), None);
        let much = vec![0; 1 << 25];
        let write = [writer, text(&much), Int(0), Int(1 << 25), Int(2)];
        assert_eq!(call(host, "posix_write", &write), Err(Cutoff::OutOfFuel.into()));
    }

    #[test]
    fn an_embedded_program_has_only_its_own_streams() {
        let stdin = Input::Bytes(b"input".to_vec());
        let host = &mut Host::new(Options { stdin, ..Options::captured() });
        assert_eq!(call(host, "posix_read", &[Int(0), Int(2), Int(0)]), Ok(text(b"in")));
        call(host, "print", &[text(b"a")]).unwrap();
        call(host, "posix_write", &[Int(1), text(b"b"), Int(0), Int(1), Int(0)]).unwrap();
        assert_eq!(host.take_stdout(), b"ab");
        assert_fails(host, "posix_fstat", &[Int(1)], Errno::ENOTSUP);
        assert_fails(host, "posix_fork", &[], Errno::ENOSYS);

        let file = tempfile::tempfile().unwrap();
        let foreign = || Int(file.as_raw_fd().into());
        let [own, _] = fields(host, "posix_pipe", &[]);
        assert_fails(host, "posix_close", &[foreign()], Errno::EBADF);
        assert_fails(host, "posix_dup2", &[own, foreign()], Errno::EBUSY);
        assert!(file.metadata().unwrap().is_file());
    }
}
