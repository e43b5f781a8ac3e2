//! TODO

mod fitting;
mod kind;
mod passage;
mod profile;

pub use fitting::{BladeFit, Outlier, SideFit, SurfaceJoint};
pub use kind::Details;
pub use passage::{Passage, Wrap};
pub use profile::{Profile, ProfileCurves, ProfileRegion, Residual};
