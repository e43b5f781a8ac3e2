//! TODO

mod fitting;
mod passage;
mod profile;

pub use fitting::{Fitting, Joint, Outlier, SideFitting};
pub use passage::{Passage, Wrap};
pub use profile::{Lying, Profile, ProfileCurves, Residual};
