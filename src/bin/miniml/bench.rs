//! Runs one program on both engines, checks that they agree, and prints how long each took.

use std::time::{Duration, Instant};

use miniml_host::{Host, Input, Options, Output};
use miniml_launch::{self as launch, Ending, Failure};

use crate::args::RunArgs;
use crate::{compile, interp};

/// All that an engine's run can be told by.
struct Transcript {
    ending: String,
    stdout: Vec<u8>,
    stderr: Vec<u8>,
    time: Duration,
}

pub fn run(RunArgs { program, level, options }: &RunArgs) -> Ending {
    let checked = program.sources.check_to_build(options.limits.sandbox)?;
    let code = compile::to_memory(&checked, *level)?;
    let settings = options.settings();
    let host = || {
        Host::new(Options {
            stdin: Input::Bytes(Vec::new()),
            stdout: Output::Capture,
            stderr: Output::Capture,
            sandbox: settings.sandbox,
            ..launch::host_options(program.sources.name(), &program.args, settings.max_heap)
        })
    };
    let vm = Transcript::of(host(), |host| launch::run_on(host, &code, settings))?;
    let reference = Transcript::of(host(), |mut host| {
        (interp::run_on(&mut host, &checked, settings.fuel, settings.stats), host)
    })?;
    if let Some(difference) = vm.difference(&reference) {
        return Err(Failure::Disagreement(difference));
    }
    let [fast, slow] = [&vm, &reference].map(|run| run.time.as_secs_f64() * 1e3);
    launch::print(format_args!(
        "The engines agree: {} bytes of output, then {}.\n\
         VM          {fast:12.3} ms\n\
         interpreter {slow:12.3} ms\n\
         ratio       {:12.1}\n",
        vm.stdout.len(),
        vm.ending,
        slow / fast,
    ))
}

impl Transcript {
    /// A run that meets a limit says nothing of the program, and is a failure.
    fn of(host: Host, engine: impl FnOnce(Host) -> (Ending, Host)) -> Result<Self, Failure> {
        let start = Instant::now();
        let (ending, mut host) = engine(host);
        let time = start.elapsed();
        let ending = match ending {
            Ok(status) => format!("exit {status}"),
            Err(Failure::Uncaught { exception, .. }) => format!("uncaught exception {exception}"),
            Err(failure) => return Err(failure),
        };
        Ok(Self { ending, stdout: host.take_stdout(), stderr: host.take_stderr(), time })
    }

    fn difference(&self, reference: &Self) -> Option<String> {
        let contrast = |what: String, vm: &str, interpreter: &str| {
            format!("{what}\n  VM:          {vm}\n  interpreter: {interpreter}")
        };
        let streams = [
            ("standard output", &self.stdout, &reference.stdout),
            ("standard error", &self.stderr, &reference.stderr),
        ];
        if let Some((name, ours, theirs)) = streams.into_iter().find(|(_, a, b)| a != b) {
            let index = lines(ours).zip(lines(theirs)).take_while(|(a, b)| a == b).count();
            let line = |text| lines(text).nth(index).unwrap_or_default().escape_ascii().to_string();
            return Some(contrast(
                format!("line {} of {name}", index + 1),
                &line(ours),
                &line(theirs),
            ));
        }
        (self.ending != reference.ending)
            .then(|| contrast("how the program ends".to_owned(), &self.ending, &reference.ending))
    }
}

fn lines(text: &[u8]) -> impl Iterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}
