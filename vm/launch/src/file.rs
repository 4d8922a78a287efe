//! The files that a command reads and writes. One that it writes appears whole or not at all.

use std::fs;
use std::io::{self, Write};
use std::path::Path;

use crate::Failure;

pub fn read(path: &Path) -> Result<Vec<u8>, Failure> {
    fs::read(path).map_err(|error| Failure::Read { path: path.to_owned(), error })
}

/// Replaces a file in one step, and keeps its permissions.
pub fn write_whole(path: &Path, bytes: &[u8]) -> io::Result<()> {
    replace(path, bytes, false)
}

pub(crate) fn replace(path: &Path, bytes: &[u8], is_program: bool) -> io::Result<()> {
    let earlier = path.metadata().ok();
    // A device or a pipe is written to, not replaced.
    if earlier.as_ref().is_some_and(|earlier| !earlier.is_file()) {
        return fs::write(path, bytes);
    }
    let folder = path.parent().unwrap_or(path);
    let mut draft = tempfile::Builder::new().make_in(folder, |name| fs::File::create_new(name))?;
    if let Some(earlier) = earlier {
        draft.as_file().set_permissions(earlier.permissions())?;
    }
    if is_program {
        let_readers_run(draft.as_file())?;
    }
    draft.as_file_mut().write_all(bytes)?;
    // Otherwise a crash could leave the new name on the disk, and not the contents.
    draft.as_file().sync_all()?;
    draft.persist(path)?;
    Ok(())
}

#[cfg(unix)]
fn let_readers_run(file: &fs::File) -> io::Result<()> {
    use std::os::unix::fs::PermissionsExt;
    let mode = file.metadata()?.permissions().mode();
    file.set_permissions(fs::Permissions::from_mode(mode | (mode & 0o444) >> 2))
}

#[cfg(not(unix))]
fn let_readers_run(_: &fs::File) -> io::Result<()> {
    Ok(())
}
