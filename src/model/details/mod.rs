//! What only one kind of part has: the result of a fit, or the layout of a duct or a volute. [`Details`] holds it.
//!
//! Analyses and the window's panels may look at these types. Meshes, figures and writers may not. This folder uses only
//! `geometry`.

mod fitting;
mod kind;
mod passage;
mod profile;

pub use fitting::{BladeFit, Outlier, SideFit, SurfaceJoint};
pub use kind::Details;
pub use passage::{Passage, Wrap};
pub use profile::{Profile, ProfileCurves, ProfileRegion, Residual};
