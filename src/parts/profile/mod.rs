//! A profile fitted to its points. Each side is one cubic Bezier tangent to the edge circles, or the simplest spline
//! beyond that which meets a tolerance. It uses `parts::common` and `parts::blade`.
//!
//! `spec` describes the profile, `builder` reads its file and makes a short wing of it, and `fit` runs these steps:
//!
//! 1. `input` sorts the points into sides, on a chord from x = 0 to x = 1.
//! 2. `candidate` guesses a first curve.
//! 3. `optimise` moves that curve to the points, in the bounded `variables` that keep its shape valid.
//! 4. `refinement` adds control points while the curve is too far off.
//!
//! A profile whose control points the user has placed (`drawn`) skips the last three.

mod builder;
mod candidate;
mod drawn;
mod fit;
mod input;
mod optimise;
mod refinement;
mod spec;
mod variables;

pub use builder::{build, section_of};
pub use drawn::{DrawnProfile, DrawnSide};
pub use fit::fit;
pub use optimise::Optimiser;
pub use spec::{DEFAULT_TOLERANCE, EdgeAngles, ProfileSpec};
