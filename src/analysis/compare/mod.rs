//! Compares a scan with a part: in which units the scan is, where it lies, and how far each of its points is from the
//! surface.
//!
//! `deviations` runs the comparison. `target` prepares the part, `units` proposes scale factors, `align` searches for
//! the pose with `icp`, and `summary` reduces the result to statistics and a map. It uses `analysis::search` and
//! `analysis::measure`.

mod align;
mod deviations;
mod icp;
mod options;
mod summary;
mod target;
mod units;

pub use deviations::compare;
pub use options::CompareOptions;
