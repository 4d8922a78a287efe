//! Nothing that a user gives miniml may crash it or lose their files.

mod bytecode;
mod fixtures;
mod fuel;
mod limits;
mod shapes;
