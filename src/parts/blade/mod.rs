//! A blade lofted through its sections. It uses `parts::common`, and `parts::laminate` for a blade that is filled with
//! plies.
//!
//! `spec` describes the blade, `builder` reads its files, and `loft` runs these steps in order:
//!
//! 1. `outline` makes each section one clean loop of points, with `circles` where the file fixes the edge circles.
//! 2. `stack` puts the loops in order along the span.
//! 3. `fairing` takes out the noise, if a tolerance is given.
//! 4. `corners` and `edges` find the leading and the trailing edge, and `rounding` completes open ones.
//! 5. `contour` fits a curve to each loop, and `matching` gives all the curves the same knots.
//! 6. `row` adds the hub and the shroud.
//!
//! `findings` gathers what the steps repaired or assumed.

mod builder;
mod circles;
mod contour;
mod corners;
mod edges;
mod fairing;
mod findings;
mod loft;
mod matching;
mod outline;
mod rounding;
pub mod row;
mod spec;
mod stack;

pub use loft::build;
pub(super) use outline::closed_loop;
pub use outline::is_one_sided;
pub use spec::{BladeOptions, BladeSpec, DEFAULT_SMOOTHING, EdgeRadii};
