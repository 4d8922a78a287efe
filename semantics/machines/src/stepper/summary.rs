//! Every machine's steps and greatest state, side by side.

use std::fmt::Write;

use miniml_launch::Failure;

use super::{AnyMachine, Stepper};
use crate::Subject;
use crate::trace::Tally;

/// How much of a result fits in the table.
const RESULT_WIDTH: usize = 60;

impl Stepper<'_> {
    /// A table with a row for each machine.
    pub fn summary(&self) -> Result<String, Failure> {
        let program = self.subject.read();
        if let (Subject::Untyped(_), Err(diagnostic)) = (self.subject, &program) {
            return Err(self.refuse(diagnostic));
        }
        let mut table =
            format!("{:7} {:>8} {:>15}  result\n", "machine", "steps", "greatest state");
        for machine in AnyMachine::all().map(|machine| self.with_strategy(machine)) {
            let obstacle = match (machine, self.subject, &program) {
                (AnyMachine::SUBST | AnyMachine::Vm, Subject::Typed(..), _) => None,
                (AnyMachine::Vm, ..) => Some("needs types".to_owned()),
                (_, _, Err(_)) => Some("takes only the textbook fragment".to_owned()),
                (AnyMachine::Textbook(textbook), _, Ok(program)) => program
                    .beyond(textbook.features())
                    .map(|feature| format!("has no {}", feature.name())),
            };
            let [steps, size, result] = match obstacle {
                Some(obstacle) => ["-".to_owned(), "-".to_owned(), format!("({obstacle})")],
                None => self.row(machine),
            };
            _ = writeln!(table, "{:7} {steps:>8} {size:>15}  {result}", machine.name());
        }
        Ok(table)
    }

    fn row(&self, machine: AnyMachine) -> [String; 3] {
        let mut tally = Tally::default();
        let result = match self.watch(machine, &mut tally) {
            Ok(_) => {
                String::from_utf8_lossy(&tally.output).lines().last().unwrap_or("()").to_owned()
            }
            Err(Failure::OutOfSteps(_)) => "out of fuel".to_owned(),
            Err(Failure::Stuck) => "stuck".to_owned(),
            Err(failure) => failure.to_string().lines().next().unwrap_or_default().to_owned(),
        };
        let result = match result.char_indices().nth(RESULT_WIDTH) {
            Some((end, _)) => format!("{}…", &result[..end]),
            None => result,
        };
        let size = match tally.greatest_size {
            size @ ..1_000_000_000_000 => size.to_string(),
            _ => "over 10^12".to_owned(),
        };
        [tally.steps.to_string(), size, result]
    }
}
