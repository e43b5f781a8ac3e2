//! Mathematics alone: splines, fitting, solvers and spatial searches. It uses no other module of the crate.
//!
//! A surface's normal is `S_u × S_v`. Curvature is positive where the surface bends away from its normal, so a sphere
//! of radius `R` with outward normals has `k1 = k2 = 1/R`. Always `k1 >= k2`.
//!
//! A *node* is the parameter at which a point is given, a *cell* lies between two nodes, and a *span* between two
//! knots. Each folder uses only those above it:
//!
//! | Folder | What it holds |
//! |---|---|
//! | `primitives` | Points, vectors and the error of a spline |
//! | `solve` | Linear and nonlinear solvers, and tools for lists of parameters |
//! | `spatial` | Boxes, triangles, polygons and point clouds |
//! | `nurbs` | B-spline curves, surfaces and volumes |
//! | `fit` | Splines through or near given points, smoothing, and corner detection |
//! | `planar` | Plane curves and regions, and flattening |
//! | `query` | Questions to a surface: closest points, thickness, and paths on it |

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
pub use nurbs::{Border, Curve, CurveJet, FundamentalForms, Knots, LayerVolume, Shape, Surface, SurfaceJet, Volume};
pub use planar::densify::Polyline;
pub use planar::{Circle, ContourVertex, FlattenedNet, Region, TrailingEdge, densify};
pub use primitives::{Point, Point2, SplineError, Uv, Value, Vector};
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
