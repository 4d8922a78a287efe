//! How much a function has run, and whether compiling a part of it would pay.
//!
//! Compiling an instruction takes as long as interpreting it some tens of thousands of times. So a
//! region must have run for a share of that first, and the share grows as a program has more compiled.

use std::sync::Arc;

use miniml_runtime::tier::{Address, Door, Listing};

use crate::region::Region;

/// The passes of a head between two notices of it.
pub const PERIOD: u32 = 2048;

#[derive(Clone, Copy, PartialEq)]
pub enum Status {
    Interpreted,
    /// Its region is being compiled.
    Awaited,
    Native(Address),
    /// It will never be compiled.
    Refused,
}

struct DoorHeat {
    door: Door,
    notices: u64,
    status: Status,
}

#[derive(Default)]
pub struct Heat {
    /// In the order of the code.
    doors: Vec<DoorHeat>,
    /// Those of all its doors since it was last compiled, and how many it is to have before it is weighed again.
    notices: u64,
    next_weighing: u64,
    /// How many of its regions have come to too much code.
    pub failures: u32,
    /// Made when it is first needed, and so before any op has been replaced.
    pub listing: Option<Arc<Listing>>,
}

impl Heat {
    fn door(&mut self, door: Door) -> &mut DoorHeat {
        let key = |door: Door| (door.index(), matches!(door, Door::Head(_)));
        let index = self.doors.binary_search_by_key(&key(door), |it| key(it.door)).unwrap_or_else(
            |index| {
                self.doors
                    .insert(index, DoorHeat { door, notices: 0, status: Status::Interpreted });
                index
            },
        );
        &mut self.doors[index]
    }

    pub fn status(&mut self, door: Door) -> &mut Status {
        &mut self.door(door).status
    }

    pub fn add_notice(&mut self, door: Door) {
        self.notices += 1;
        self.door(door).notices += 1;
    }

    /// The doors that have given notice: those that are interpreted, and the others.
    pub fn warm_doors(&self) -> (Vec<Door>, Vec<Door>) {
        let warm = || self.doors.iter().filter(|it| it.notices > 0);
        let doors = |wanted| {
            warm()
                .filter(|it| (it.status == Status::Interpreted) == wanted)
                .map(|it| it.door)
                .collect()
        };
        (doors(true), doors(false))
    }

    /// This bounds the time and the memory that one compilation takes. Each failure halves it.
    pub fn most_weight(&self) -> Option<usize> {
        [1000, 500, 250, 125].get(self.failures as usize).copied()
    }

    /// Finding a region takes time too, in proportion to the function's `length`.
    pub fn is_worth_weighing(&self, length: usize) -> bool {
        self.notices >= self.next_weighing.max(8 + length as u64 / 40)
    }

    /// Whether a region has run enough, in a machine that has compiled so many instructions.
    pub fn pays_for(&mut self, region: &Region, listing: &Listing, compiled: u64) -> bool {
        /// What any compilation costs, in instructions.
        const OVERHEAD: usize = 8;
        let lengths = region.run_lengths(listing);
        let doors = self.doors.iter().filter(|it| it.status == Status::Interpreted);
        let runs: f64 =
            doors.map(|it| it.notices as f64 * f64::from(lengths[it.door.index()])).sum();
        let share =
            runs * f64::from(PERIOD) / (price(compiled) * (region.weight + OVERHEAD) as f64);
        if share < 1.0 {
            self.next_weighing = (self.notices as f64 / share.clamp(0.25, 0.9)) as u64;
        } else {
            (self.notices, self.next_weighing) = (0, 0);
        }
        share >= 1.0
    }
}

/// How often the instructions of a region must have run, on average.
fn price(compiled: u64) -> f64 {
    (4000 + 10 * compiled).min(20_000) as f64
}
