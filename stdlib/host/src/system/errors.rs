//! The causes of failures, as `OS.SysErr` carries them. The code 0 stands for no system error.

use std::io;

use super::platform;
use crate::Host;
use crate::adapter::host_functions;

host_functions! {
    "last_error" [Fixed(400)] => last_error,
    "error_message" [Fixed(400)] => |code: i64| message(&io::Error::from_raw_os_error(code as i32)),
    "error_name" [Fixed(400)] => |code: i64| name(code as i32),
}

fn last_error(host: &mut Host) -> (String, i64) {
    let Some(error) = &host.last_error else { return (String::new(), 0) };
    (message(error), error.raw_os_error().unwrap_or(0).into())
}

/// The system's own words, without the code that Rust appends.
fn message(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error ").next().unwrap_or_default().to_owned()
}

fn name(code: i32) -> String {
    platform::error_name(code).unwrap_or_else(|| format!("error{code}"))
}
