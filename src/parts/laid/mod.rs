//! Automated tape laying: plies of parallel courses, on a mandrel or on an open surface.
//!
//! `tool` prepares the surface and lays one ply at a time on it. `courses` traces a ply's courses, and `findings`
//! reports its wrinkles, gaps and overlaps. Of the other kinds this uses only `mandrel`.

mod builder;
mod courses;
mod findings;
mod spec;
mod tool;

pub use spec::{LaidSpec, PlySpec, Steering};
