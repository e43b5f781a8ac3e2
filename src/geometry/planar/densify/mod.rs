//! A dense plane curve through a few points, with no oscillation that they do not have. It uses only `primitives`.
//!
//! `polyline` defines the type, `subdivision` densifies it, `analysis` describes its curvature, and `lookup` reads one
//! coordinate from the other.

mod analysis;
mod lookup;
mod polyline;
mod subdivision;

pub use analysis::{Analysis, MonotoneRun, Trend};
pub use polyline::Polyline;
pub use subdivision::{Densified, DensifyError, MAX_POINTS, Refinement, Rule};
