//! TODO

mod fit;
mod nurbs;
mod planar;
mod primitives;
mod query;
mod solve;
mod spatial;

pub use fit::{
    Approximation, CornerDetector, CornerPair, HermiteFunction, Interpolation, PenalisedFit, Prominence, Scheme,
    SharpTurn, Smoothed, StraightSegments, WhittakerSmoother, adaptive_smoothing, blend_pieces, chord_lengths,
    cross_validation_score, cubic, decimate, denoise, estimate_noise, fair, quadratic, turning_angles,
};
pub use nurbs::{Border, Curve, CurveJet, Knots, Shape, Surface, SurfaceJet, Volume};
pub use planar::{Circle, ContourVertex, FlattenedNet, Point2, Region, TrailingEdge, densify};
pub use primitives::{Point, SplineError, Uv, Value, Vector};
pub use query::{
    BladeEdges, CamberLine, Heading, Projection, SurfaceLocator, TangentFrame, ThicknessChord, UvRate, WindingSurface,
    wrap_angle,
};
pub use solve::{
    Damping, LeastSquares, Newton, NormalEquations, Progress, SortedLookup, find_root, minimise, solve_banded, spacing,
    uniform,
};
pub use spatial::{Bounds, Bvh, Triangle, cloud, compact, polygon, weld};

#[cfg(test)]
pub(crate) mod testing;
