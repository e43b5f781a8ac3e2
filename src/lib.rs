//! Loftwind turns engineers' point tables into spline surfaces, and shows them on the GPU.
//!
//! Data flow one way: [`formats`] → [`scene`] → [`parts`] → [`model`] → [`mesh`] → window, [`figure`] or export.
//! Lengths are `f64`, in the units of their source. Normals point out of the material, and curvature
//! is positive where the surface is convex.
//!
//! ```
//! use loftwind::inspect::{Measures, Prober};
//! use loftwind::spline::Point;
//!
//! let model = loftwind::scene::load(&["example:torus".into()], None)?;
//! let torus = &model.parts[0];
//!
//! // Pappus: the tube's section times the path of its centre.
//! let exact = std::f64::consts::PI * 25.0 * 25.0 * std::f64::consts::TAU * 60.0;
//! assert!((Measures::of(torus).volume.unwrap() / exact - 1.0).abs() < 1e-4);
//!
//! let reading = Prober::new(torus.clone()).read(Point::new(90.0, 0.0, 0.0));
//! assert!((reading.distance - 5.0).abs() < 1e-3);
//! assert!((reading.shape.k1 - 1.0 / 25.0).abs() < 1e-3);
//! # Ok::<(), loftwind::error::Error>(())
//! ```

pub mod brep;
pub mod cli;
pub mod colour;
pub mod compare;
pub mod error;
pub mod export;
pub mod figure;
pub mod formats;
pub mod inspect;
pub mod machine;
pub mod mesh;
pub mod model;
pub mod parts;
pub mod report;
pub mod scene;
pub mod spline;
#[cfg(feature = "viewer")]
pub mod viewer;
pub mod words;
