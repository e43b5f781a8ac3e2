//! A volute's passage as one solid: the scroll, its outlet pipe, and the slot to the wheel if it has one.
//!
//! `section` has the shapes of the cross-sections, `area_law` the size that each must have, and `scroll` the sections
//! that leave room for the tongue. `faces` makes the surfaces. Of the other kinds this uses only `mandrel`, for its
//! sections.

mod area_law;
mod builder;
mod faces;
mod scroll;
mod section;
mod spec;

pub use spec::{AreaLaw, Outlet, Slot, VoluteSpec};
