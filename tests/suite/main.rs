//! One test binary, since each would link Bevy again.

mod architecture;
mod blades;
mod commands;
#[cfg(feature = "viewer")]
mod curve_editor;
mod densify;
mod designed;
#[cfg(feature = "viewer")]
mod ecs;
mod explicit;
mod exports;
mod fast_paths;
#[cfg(feature = "viewer")]
mod figures;
mod fitted;
mod formats;
mod fuzz;
mod handover;
mod interfaces;
mod laid;
mod laminates;
#[cfg(feature = "viewer")]
mod layer_figures;
mod layers;
mod layups;
mod library;
#[cfg(target_os = "linux")]
mod limits;
mod machine;
mod mandrels;
mod manual;
mod meshes;
mod passages;
mod print;
mod profiles;
mod questions;
mod readers;
mod reference;
mod released;
mod replay;
mod scan_files;
mod scans;
mod scenes;
mod splines;
mod support;
mod surfaces;
#[cfg(feature = "viewer")]
mod tape_figures;
mod tapes;
mod version_1;
mod wind_blades;
mod winding;
#[cfg(all(feature = "viewer", target_os = "linux"))]
mod window;
