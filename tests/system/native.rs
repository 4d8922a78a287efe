//! The native tier as a process meets it: its options, forks, and a system that refuses it.

#![cfg(all(feature = "native", target_arch = "x86_64", target_os = "linux"))]

use std::fs;

use crate::common::{MINIML, Scratch, VM, finish};

const FIB: &str = "fun fib n = if n < 2 then n else fib (n - 1) + fib (n - 2)\n";
const FIB_30: &str = "val () = print (Int.toString (fib 30))\n";

#[test]
fn the_option_says_when_to_compile() {
    let scratch = Scratch::with("a.sml", &format!("{FIB}{FIB_30}"));
    scratch.miniml("compile a.sml").exits(0);
    for (when, compiles) in [("off", false), ("auto", true), ("always", true)] {
        let from_source = scratch.miniml(&format!("run --stats --jit {when} a.sml"));
        for run in [from_source, scratch.run(VM, ["--stats", "--jit", when, "a.mbc"])] {
            assert_eq!(run.stdout, b"832040");
            assert_eq!(run.stderr.contains("native instructions"), compiles, "{when}");
        }
    }
    scratch.miniml("run --jit soon a.sml").exits(2);
    scratch.run(VM, ["--jit", "soon", "a.mbc"]).exits(2);
}

#[test]
fn a_profile_counts_the_same_allocation() {
    let source =
        "fun up 0 = [] | up n = n :: up (n - 1) val () = print (Int.toString (length (up 500000)))";
    let scratch = Scratch::with("a.sml", source);
    for when in ["off", "always"] {
        let profile = scratch.miniml(&format!("run --profile --jit {when} a.sml")).stderr;
        // A list cell takes 24 bytes.
        assert!(
            profile.lines().any(|line| line.contains("11719 KiB") && line.contains("up")),
            "{profile}"
        );
    }
}

#[test]
fn a_perf_map_names_the_code() {
    let source = format!(
        "{FIB}{FIB_30}val () = print (\" \" ^ SysWord.fmt StringCvt.DEC (Posix.Process.pidToWord (Posix.ProcEnv.getpid ())))"
    );
    let printed =
        Scratch::with("a.sml", &source).miniml("run --jit always --perf-map a.sml").stdout;
    let path =
        format!("/tmp/perf-{}.map", String::from_utf8(printed).unwrap().replace("832040 ", ""));
    let map = fs::read_to_string(&path).unwrap();
    fs::remove_file(path).unwrap();
    let fib: Vec<&str> =
        map.lines().find(|line| line.contains(" ML fib ")).unwrap().split(' ').collect();
    assert!(fib[..2].iter().all(|number| u64::from_str_radix(number, 16).is_ok()), "{map}");
}

/// The parent's compiler has been started, and the child has new code of its own to make hot.
#[test]
fn a_forked_child_goes_on_compiling() {
    let source = format!(
        "{FIB}{FIB_30}fun sum (0, total) = total | sum (n, total) = sum (n - 1, total + n)
         val () = case Posix.Process.fork () of
             NONE => print (\" \" ^ Int.toString (sum (20000000, 0)))
           | SOME _ => ignore (Posix.Process.wait ())"
    );
    let run = Scratch::with("a.sml", &source).miniml("run --stats a.sml");
    assert_eq!(run.stdout, b"832040 200000010000000");
    let compiled = run.stderr.lines().filter_map(|line| line.strip_prefix("native instructions"));
    let counts: Vec<u64> =
        compiled.map(|rest| rest.split_whitespace().next().unwrap().parse().unwrap()).collect();
    assert!(matches!(counts[..], [child, parent] if child > parent), "{}", run.stderr);
}

/// A library that is loaded first stands in for a system that makes no memory executable.
#[test]
fn without_executable_memory_everything_is_interpreted() {
    let refusal = "#include <errno.h>
        #include <sys/mman.h>
        #include <sys/syscall.h>
        #include <unistd.h>
        int mprotect(void *start, size_t length, int rights) {
            if (!(rights & PROT_EXEC)) return syscall(SYS_mprotect, start, length, rights);
            write(2, \"refused\", 7);
            errno = EACCES;
            return -1;
        }";
    let scratch = Scratch::with("a.sml", &format!("{FIB}{FIB_30}"));
    fs::write(scratch.path("refuse.c"), refusal).unwrap();
    scratch.run("cc", ["-shared", "-fPIC", "refuse.c", "-o", "refuse.so"]).exits(0);
    let mut command = scratch.command(MINIML);
    let run = finish(
        command
            .env("LD_PRELOAD", scratch.path("refuse.so"))
            .args(["run", "--jit", "always", "a.sml"]),
    );
    assert_eq!((run.status, &run.stdout[..], &*run.stderr), (Some(0), &b"832040"[..], "refused"));
}
