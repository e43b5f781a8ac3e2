//! The inspector, which is the right panel: the selected part's parameters, and below them its measurements.
//!
//! `kinds` has one panel for each kind of part, and `controls` holds the rows that several kinds share. Both edit the
//! part's description in the scene, and the session rebuilds the part when that changes. This folder may use `actions`,
//! `widgets` and `theme`.

mod controls;
mod kinds;
mod measurements;
mod panel;
mod part_panel;
mod scan;

pub use panel::Inspector;
