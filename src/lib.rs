//! Loftwind turns engineers' point tables into spline surfaces and layered bodies, and shows them on the GPU.
//!
//! Lengths are `f64`, in the units of their source. Normals point out of the material, and curvature is positive where
//! the surface is convex.
//!
//! # Open a file, and ask about it
//!
//! [`load`] takes whatever the program does: data files, a scene, or an example.
//!
//! ```
//! use loftwind::{Measures, Point, Prober};
//!
//! let model = loftwind::load(&["example:torus".into()], None)?;
//! let torus = &model.parts[0];
//!
//! // Pappus: the tube's section times the path of its centre.
//! let exact = std::f64::consts::PI * 25.0 * 25.0 * std::f64::consts::TAU * 60.0;
//! assert!((Measures::of(torus).volume.unwrap() / exact - 1.0).abs() < 1e-4);
//!
//! let reading = Prober::new(torus.clone()).read(Point::new(90.0, 0.0, 0.0));
//! assert!((reading.distance - 5.0).abs() < 1e-3);
//! assert!((reading.shape.k1 - 1.0 / 25.0).abs() < 1e-3);
//! # Ok::<(), loftwind::Error>(())
//! ```
//!
//! # Lay a surface through points, and mesh it
//!
//! ```
//! use loftwind::{Interpolation, Point, Quality, Scheme, Uv};
//!
//! let nodes = vec![-2.0, -1.0, 0.0, 1.0, 2.0];
//! let saddle = |y: &f64| nodes.iter().map(|&x| Point::new(x, *y, x * y)).collect();
//! let rows: Vec<Vec<Point>> = nodes.iter().map(saddle).collect();
//! let cubic = Interpolation::open(Scheme::Cubic, nodes);
//! let surface = cubic.surface(&cubic, &rows)?;
//!
//! let middle = surface.shape(Uv::origin());
//! assert!((middle.k1 - 1.0).abs() < 1e-9 && (middle.k2 + 1.0).abs() < 1e-9);
//!
//! let mesh = loftwind::tessellate(&surface.into(), Quality::within(0.01));
//! assert!(mesh.points().all(|point| (point.z - point.x * point.y).abs() < 1e-9));
//! # Ok::<(), loftwind::Error>(())
//! ```
//!
//! # Show it in Bevy
//!
//! Add `SplineSurfacePlugin` and `SurfaceMaterialPlugin` to an app, and spawn `SplineSurface::from(surface)`. It is meshed
//! again whenever it changes. `docs/examples/bevy_app.rs` is a whole app. These need the default feature `viewer`; without it,
//! Bevy is not built.
//!
//! # What stays
//!
//! The items on this page keep working in later releases. The hidden modules are public only for the program, its tests
//! and its benchmarks, and may change; so may a field or a method that takes or gives one of their types.

#[doc(hidden)]
pub mod analysis;
#[doc(hidden)]
pub mod cli;
#[doc(hidden)]
pub mod error;
#[doc(hidden)]
pub mod figure;
#[doc(hidden)]
pub mod geometry;
#[doc(hidden)]
pub mod machine;
#[doc(hidden)]
pub mod mesh;
#[doc(hidden)]
pub mod model;
#[doc(hidden)]
pub mod output;
#[doc(hidden)]
pub mod parts;
#[doc(hidden)]
pub mod read;
#[doc(hidden)]
pub mod scene;
#[doc(hidden)]
pub mod text;
#[cfg(feature = "viewer")]
#[doc(hidden)]
pub mod viewer;
#[doc(hidden)]
pub mod write;

#[doc(inline)]
pub use {
    analysis::{Measures, Prober, Reading},
    error::{Error, Place},
    geometry::{Curve, Interpolation, Knots, Point, Scheme, Shape, SplineError, Surface, Triangle, Uv, Vector},
    mesh::{Mesh, PartMesh, Quality, Vertex, tessellate},
    model::{Face, Finding, Model, Part, Units},
    scene::load,
};

#[cfg(feature = "viewer")]
#[doc(inline)]
pub use viewer::{MeshTolerance, SplineSurface, SplineSurfacePlugin, SurfaceMaterialPlugin};
