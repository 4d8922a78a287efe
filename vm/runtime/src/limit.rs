//! How much memory the process can use before the system refuses it or ends it, and how little
//! it keeps.

use std::fs::File;
use std::io::Read;
use std::path::Path;
use std::sync::LazyLock;

/// Where the system does not say.
const ASSUMED_MEMORY: u64 = 8 << 30;

/// The heap limit when none is given: half of the memory available to the process, which is the
/// least of the machine's memory, its control groups' limits, and its resource limits.
pub fn default_max_heap() -> usize {
    static AVAILABLE: LazyLock<u64> = LazyLock::new(|| available(&read_start));
    usize::try_from(*AVAILABLE / 2).unwrap_or(usize::MAX / 4)
}

/// Has the process's allocator give freed memory back to the system, now and from now on, so that
/// what is resident follows what is in use. Large allocations become a little slower.
///
/// Left alone, the GNU C library keeps freed pieces of up to 32 MiB, and copies them as they grow.
pub fn return_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only tunes the allocator.
    unsafe {
        nix::libc::mallopt(nix::libc::M_MMAP_THRESHOLD, 256 << 10);
    }
    trim_allocator();
}

/// Has the process's allocator give back what has been freed so far.
pub fn trim_allocator() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: it touches no memory that is in use.
    unsafe {
        nix::libc::malloc_trim(0);
    }
}

/// Has the threads that are yet to start allocate where the first does. The GNU C library would
/// reserve 64 MiB of addresses for each, which slows a short run and is missed under `ulimit -v`.
pub fn share_one_arena() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this only tunes the allocator.
    unsafe {
        nix::libc::mallopt(nix::libc::M_ARENA_MAX, 1);
    }
}

/// The start of one of the kernel's files, in one system call, since every run waits for this.
fn read_start(path: &Path) -> String {
    let mut bytes = [0; 4096];
    let count = File::open(path).and_then(|mut file| file.read(&mut bytes)).unwrap_or(0);
    String::from_utf8_lossy(&bytes[..count]).into_owned()
}

/// `read` gives the text of a file, or none of it.
fn available(read: &dyn Fn(&Path) -> String) -> u64 {
    let memory = read("/proc/meminfo".as_ref());
    let physical = number_after(&memory, "MemTotal:").map_or(ASSUMED_MEMORY, |kib| kib << 10);
    let limits = read("/proc/self/limits".as_ref());
    let resources = ["Max address space", "Max data size"].map(|key| number_after(&limits, key));
    let groups = read("/proc/self/cgroup".as_ref());
    let groups = groups.lines().map(|line| group_limit(line, read));
    resources.into_iter().chain(groups).flatten().fold(physical, u64::min)
}

/// The least limit on the group that a line of `/proc/self/cgroup` names, and on those above it.
fn group_limit(line: &str, read: &dyn Fn(&Path) -> String) -> Option<u64> {
    let (controllers, group) = line.split_once(':')?.1.split_once(":/")?;
    let (root, file) = match controllers {
        "" => ("/sys/fs/cgroup", "memory.max"),
        "memory" => ("/sys/fs/cgroup/memory", "memory.limit_in_bytes"),
        _ => return None,
    };
    let limit = |group: &Path| read(&Path::new(root).join(group).join(file)).trim().parse().ok();
    Path::new(group).ancestors().filter_map(limit).min()
}

fn number_after(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn with_files(files: &[(&str, &str)]) -> u64 {
        available(&|path| {
            let file = files.iter().find(|(name, _)| Path::new(name) == path);
            file.map_or(String::new(), |(_, text)| (*text).to_owned())
        })
    }

    #[test]
    fn the_least_limit_counts() {
        let memory = ("/proc/meminfo", "MemTotal:  4 kB\nMemFree:  1 kB\n");
        let limits =
            "Max data size  unlimited  unlimited  bytes\nMax address space  900  1000  bytes";
        assert_eq!(with_files(&[]), ASSUMED_MEMORY);
        assert_eq!(with_files(&[memory]), 4096);
        assert_eq!(with_files(&[memory, ("/proc/self/limits", limits)]), 900);
        let unified = [
            ("/proc/self/cgroup", "0::/outer/inner\n"),
            ("/sys/fs/cgroup/outer/inner/memory.max", "max\n"),
            ("/sys/fs/cgroup/outer/memory.max", "700\n"),
        ];
        assert_eq!(with_files(&unified), 700);
        let legacy = [
            ("/proc/self/cgroup", "3:cpu:/\n2:memory:/job\n"),
            ("/sys/fs/cgroup/memory/memory.limit_in_bytes", "600\n"),
        ];
        assert_eq!(with_files(&legacy), 600);
    }
}
