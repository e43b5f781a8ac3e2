//! TODO

mod axis;
mod comparison;
mod details;
mod facets;
mod finding;
mod layers;
mod part;
mod units;

pub use axis::{Axis, Radial, square_to};
pub use comparison::{Comparison, DeviationMap, Histogram, Patch, Summary};
pub use details::{Fitting, Joint, Lying, Outlier, Passage, Profile, ProfileCurves, Residual, SideFitting, Wrap};
pub use facets::Facets;
pub use finding::{Finding, FindingKind};
pub use layers::{
    BladeSide, Body, Contact, Controller, Course, Cutting, Drive, Fibres, Flattened, Laminate, Layer, LayerSet,
    MOST_LAYERS, Machine, Motion, Pattern, Ply, Process, Stations, Tape, TapePoint,
};
pub use part::{Face, Model, Part, PartKind, Row, Stack};
pub use units::Units;
