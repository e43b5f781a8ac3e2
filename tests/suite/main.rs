//! One test binary, since each would link Bevy again.

mod blades;
mod commands;
mod designed;
mod laminates;
mod profiles;
mod wind_blades;
#[cfg(feature = "viewer")]
mod ecs;
mod explicit;
#[cfg(feature = "viewer")]
mod figures;
mod formats;
mod interfaces;
mod laid;
#[cfg(feature = "viewer")]
mod layer_figures;
mod layers;
mod layups;
mod machine;
mod mandrels;
mod meshes;
mod questions;
mod reference;
mod replay;
mod scenes;
mod splines;
mod support;
mod surfaces;
#[cfg(feature = "viewer")]
mod tape_figures;
mod tapes;
mod winding;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
