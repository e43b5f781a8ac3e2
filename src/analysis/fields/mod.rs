//! Fields: the quantities that a surface can be coloured by, such as curvature, wall thickness or slippage.
//!
//! A field is a value of the type [`Field`]. Each is defined in a file of its own, or with its close family, and is
//! listed in [`FIELDS`]. The window's menu and readout, `--overlay`, scenes, legends, glTF colours and VTU arrays all
//! come from that list. This folder uses `geometry`, `model`, `mesh` and `analysis::search`.

mod definitions;
mod field;
mod overlay;
mod parameters;
mod range;
mod sample;
mod sampler;
mod view_parameters;

pub use definitions::FIELDS;
pub use field::{Blend, Categories, Category, Domain, Field, FieldKind, FieldUnit, Unavailable};
pub use overlay::Overlay;
pub use parameters::{Arguments, Parameter, ParameterKind, ParameterValue};
pub use range::{Range, weighted_quantile};
pub use sample::{LayerSample, Sample, SurfaceSample};
pub use sampler::Sampler;
pub use view_parameters::ParameterValues;

pub(crate) use field::superscript;
pub(crate) use range::default_range;
