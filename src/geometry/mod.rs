//! TODO

mod fit;
mod nurbs;
mod planar;
mod primitives;
mod query;
mod solve;
mod spatial;

pub use fit::{
    Approximation, Interpolation, Law, Scheme, Straights, blended, chord_lengths, cubic, denoise, fair, faired, noise,
    quadratic, thinned, third_difference,
};
pub use nurbs::{Border, Curve, CurveJet, Knots, Shape, Surface, SurfaceJet, Volume};
pub use planar::{Circle, Flat, Mark, Region, Tail, Unrolled, densify};
pub use primitives::{Point, SplineError, Uv, Value, Vector};
pub use query::{Edges, Foot, Footing, Ground, Heading, Ladder, Locator, Rate, Rung, around};
pub use solve::{Rising, root, solve_banded, solve_wide, spacing, uniform};
pub use spatial::{Bounds, BoxTree, Triangle, cloud, compact, polygon, weld};
