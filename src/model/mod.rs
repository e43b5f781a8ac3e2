//! TODO

mod axis;
mod comparison;
mod details;
mod facets;
mod finding;
mod layers;
mod part;
mod units;

pub use axis::{Axis, Radial, perpendicular_to};
pub use comparison::{Comparison, DeviationMap, DeviationPatch, DeviationSummary, Histogram};
pub use details::{
    BladeFit, Outlier, Passage, Profile, ProfileCurves, ProfileRegion, Residual, SideFit, SurfaceJoint, Wrap,
};
pub use facets::TriangleMesh;
pub use finding::{Finding, FindingKind};
pub use layers::{
    AxialStations, BladeSide, Contact, Controller, Course, Drive, Fibres, FlatPattern, FlattenedPly, Laminate, Layer,
    LayerSet, LayeredBody, MAX_LAYERS, Machine, Motion, Pattern, Ply, Process, Tape, TapePoint,
};
pub use part::{BladeRow, Face, Model, Part, PartKind, SectionStack};
pub use units::Units;
