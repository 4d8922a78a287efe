//! Constants and globals: memory that never moves, so that code can hold its addresses.
//!
//! A constant points only at other constants, and the collectors pass over it. A global is a root.

use super::buffer::Buffer;
use super::{Place, Room, Value};

#[derive(Default)]
pub struct Immortal {
    pieces: Vec<Buffer>,
    globals: Vec<Place>,
}

impl Immortal {
    pub fn reserve(&mut self, words: usize) -> Room {
        let piece = Buffer::new(words);
        // SAFETY: the piece is new and lasts as long as the machine. Constants need no barrier.
        let room = unsafe { Room::new(piece.start(), words) };
        self.pieces.push(piece);
        room
    }

    /// New globals, each of which holds `()`.
    pub fn new_globals(&mut self, count: usize) -> &[Place] {
        let (first, mut room) = (self.globals.len(), self.reserve(count));
        for _ in 0..count {
            // SAFETY: a word was reserved for each, and it holds a value from now on.
            unsafe {
                self.globals.push(Place::new(room.next()));
                room.push(Value::UNIT);
            }
        }
        &self.globals[first..]
    }

    pub(super) fn globals(&self) -> &[Place] {
        &self.globals
    }

    pub(super) fn pieces(&self) -> &[Buffer] {
        &self.pieces
    }
}
