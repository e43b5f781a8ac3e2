//! What every part becomes once it is built: plain data that the rest of the program measures, draws and writes.
//!
//! A [`Model`] holds [`Part`]s. A part has a [`Placement`], its [`Face`]s, a [`Geometry`] (the faces alone, a
//! [`TriangleMesh`], or the `layers` of a [`LayeredBody`]), measured fields, [`Finding`]s, and the `details` of its
//! kind.
//!
//! This folder uses only `geometry`, `text` and `error`.

mod assembly;
mod axis;
mod comparison;
mod details;
mod face;
mod finding;
mod layers;
mod part;
mod placement;
mod triangle_mesh;
mod units;

pub use assembly::Model;
pub use axis::{Axis, Radial, perpendicular_to};
pub use comparison::{Comparison, DeviationMap, DeviationPatch, DeviationSummary, Histogram};
pub use details::{
    BladeFit, Details, Outlier, Passage, Profile, ProfileCurves, ProfileRegion, Residual, SideFit, SurfaceJoint, Wrap,
};
pub use face::Face;
pub use finding::{Finding, FindingKind};
pub use layers::{
    AxialStations, BladeSide, Contact, Controller, Course, Drive, Fibres, FlatPattern, FlattenedPly, Laminate, Layer,
    LayerSet, LayeredBody, MAX_LAYERS, Machine, Motion, Pattern, Ply, PlySurface, Process, Tape, TapePoint,
};
pub use part::{Geometry, MeasuredFields, Part, SectionStack};
pub use placement::{BladeRow, Placement};
pub use triangle_mesh::TriangleMesh;
pub use units::Units;
