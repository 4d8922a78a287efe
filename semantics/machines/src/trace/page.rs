//! A run as one HTML page that needs nothing else.
//!
//! The run is a JSON value in the page, and `page.html` draws it. That JSON holds no `<`, and the
//! script puts its strings into text nodes only, so nothing in a program can become markup.

use std::fmt::Write;
use std::io;

use super::{Need, Observer, View};

const TEMPLATE: &str = include_str!("page.html");
const PLACE_OF_THE_RUN: &str = "{\"the run\": \"goes here\"}";
/// A browser is slow to open more.
const MAX_BYTES: usize = 64 << 20;

#[derive(Default)]
pub struct Page {
    states: Vec<String>,
    bytes: usize,
    /// How many states came after the page was full.
    left_out: u64,
    output: Vec<u8>,
}

impl Page {
    /// The page. `ending` says why the run stopped, if it did not come to its end.
    pub fn html(&self, machine: &str, source: &str, ending: Option<&str>) -> String {
        let run = format!(
            "{{\"machine\":{},\"source\":{},\"output\":{},\"ending\":{},\
             \"leftOut\":{},\n\"states\":[\n{}]}}",
            string(machine),
            string(source),
            string(&String::from_utf8_lossy(&self.output)),
            string(ending.unwrap_or_default()),
            self.left_out,
            self.states.join(",\n"),
        );
        TEMPLATE.replacen(PLACE_OF_THE_RUN, &run, 1)
    }

    pub fn is_empty(&self) -> bool {
        self.states.is_empty()
    }

    pub fn output(&self) -> &[u8] {
        &self.output
    }
}

impl Observer for Page {
    fn state(
        &mut self,
        rule: Option<&str>,
        size: u64,
        view: &mut dyn FnMut() -> View,
    ) -> io::Result<()> {
        if self.bytes > MAX_BYTES {
            self.left_out += 1;
            return Ok(());
        }
        let View { parts, legend } = view();
        let parts = parts.iter().map(|part| {
            array([string(part.name), array(part.pieces.iter().map(|piece| string(piece)))])
        });
        let legend =
            legend.iter().filter(|line| line.need != Need::Never).map(|line| string(&line.text));
        let state = format!(
            "{{\"rule\":{},\"size\":{size},\"parts\":{},\"where\":{}}}",
            string(rule.unwrap_or_default()),
            array(parts),
            array(legend),
        );
        self.bytes += state.len();
        self.states.push(state);
        Ok(())
    }

    fn output(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.output.extend_from_slice(bytes);
        Ok(())
    }
}

fn array(items: impl IntoIterator<Item = String>) -> String {
    format!("[{}]", items.into_iter().collect::<Vec<_>>().join(","))
}

/// A JSON string that can stand inside a `script` element.
fn string(text: &str) -> String {
    let mut quoted = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '<' | '\0'..='\x1f' => {
                _ = write!(quoted, "\\u{:04x}", u32::from(character))
            }
            _ => quoted.push(character),
        }
    }
    quoted + "\""
}
