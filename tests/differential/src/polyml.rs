//! Runs a program under Poly/ML, which shares nothing with miniml: not its front end, nor its host.

use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::{fs, io};

use tempfile::TempDir;

use crate::engines::{Ending, Transcript};

pub struct PolyMl {
    command: PathBuf,
    folder: TempDir,
}

impl PolyMl {
    pub fn new(command: PathBuf) -> io::Result<Self> {
        let folder = TempDir::new()?;
        fs::write(folder.path().join("driver.sml"), include_str!("polyml.sml"))?;
        Ok(Self { command, folder })
    }

    /// An uncaught exception is given by its name alone. `None` if Poly/ML's own compiler fails.
    pub(crate) fn run(&self, source: &str) -> Result<Option<Transcript>, String> {
        let mut command = Command::new(&self.command);
        command.args(["--gcthreads", "1", "--script", "driver.sml", "program.sml"]);
        command.current_dir(&self.folder).stdin(Stdio::null());
        let finished = fs::write(self.folder.path().join("program.sml"), source)
            .and_then(|()| command.output())
            .map_err(|error| format!("cannot run {}: {error}", self.command.display()))?;
        let complaint = String::from_utf8_lossy(&finished.stderr);
        let ending = match complaint.split_once(' ') {
            None if finished.status.success() => Ending::Exit(0),
            Some(("uncaught", name)) => Ending::Uncaught(name.into()),
            Some(("failed", _)) => return Ok(None),
            _ => return Err(format!("{}: {complaint}", finished.status)),
        };
        Ok(Some(Transcript { output: finished.stdout, ending }))
    }
}
