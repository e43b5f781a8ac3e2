//! Loftwind turns engineers' point tables into spline surfaces and layered bodies, and shows them on the GPU.
//!
//! Lengths are `f64`, in the [`Units`] of the model. Normals point out of the material, and curvature is positive where
//! the surface is convex. Layers are counted from 1, from the inside out.
//!
//! | To do this | Start with |
//! |---|---|
//! | Open data files, a scene or an example | [`load`] |
//! | Build any kind of part from a description | [`ModelBuilder`], and the types in [`spec`] |
//! | Measure a part, or probe it at points | [`Measures`], [`Prober`], [`SpanRow`], [`PassageRow`] |
//! | Read a part's layers | [`Part::layers`], [`LayerMeasures`], [`TapeStatistics`] |
//! | Cut sections | [`SectionChoice`] |
//! | Write STEP, STL, OBJ, glTF, VTU, G-code, CSV, DXF, SVG or TurboGrid files | [`Export`] |
//! | Draw a figure, or make a report | [`Figure`], [`html_report`], and the types in [`view`] |
//! | Work with splines and meshes directly | [`Interpolation`], [`Curve`], [`Surface`], [`tessellate`] |
//!
//! # Open a file, and ask about it
//!
//! ```
//! use loftwind::{Measures, Point, Prober};
//!
//! let model = loftwind::load(&["example:torus".into()], None)?;
//! let torus = &model.parts[0];
//!
//! // By Pappus's theorem, the volume is the area of the tube's section times the length of its centre line.
//! let exact = std::f64::consts::PI * 25.0 * 25.0 * std::f64::consts::TAU * 60.0;
//! assert!((Measures::of(torus).volume.unwrap() / exact - 1.0).abs() < 1e-4);
//!
//! let reading = Prober::new(torus.clone()).read(Point::new(90.0, 0.0, 0.0));
//! assert!((reading.distance - 5.0).abs() < 1e-3);
//! assert!((reading.shape.k1 - 1.0 / 25.0).abs() < 1e-3);
//! # Ok::<(), loftwind::Error>(())
//! ```
//!
//! # Wind a tube, read its layers, and write it for CAD
//!
//! ```
//! use loftwind::{Export, Format, LayerMeasures, ModelBuilder, Units};
//!
//! let description = "Wound(
//!     mandrel: Tube(radius: 40, length: 200),
//!     tape: (width: 6, thickness: 0.2, density: 1550),
//!     layers: [Helical(angle: 45), Hoop()],
//! )";
//! let model = ModelBuilder::new(Units::Millimetre).part(description.parse()?).build()?;
//!
//! let body = model.parts[0].layers().expect("a wound part has layers");
//! for (layer, measures) in body.layers.iter().zip(LayerMeasures::of(body, model.units)) {
//!     println!("{}: {:.2} mm thick", layer.name, measures.thickness());
//! }
//!
//! let step = Export::new(&model).encode(Format::Step)?;
//! assert_eq!(String::from_utf8_lossy(&step.bytes).matches("MANIFOLD_SOLID_BREP").count(), 2);
//! # Ok::<(), loftwind::Error>(())
//! ```
//!
//! # Interpolate a surface through points, and mesh it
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
//! # Stability
//!
//! Everything that this documentation shows keeps working in later releases. The hidden modules and methods are public
//! only for the program, its tests and its benchmarks, and may change.

#[doc(hidden)]
pub mod analysis;
mod api;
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
    analysis::{
        Cut, FitError, LayerMeasures, Measures, PassageRow, Prober, Reading, Seam, SectionChoice, SectionTrace,
        SpanRow, TapeStatistics, Throat,
    },
    api::{Figure, ModelBuilder, html_report},
    error::{Error, Place},
    geometry::densify::Polyline,
    geometry::{
        BladeEdges, Border, Bounds, Circle, Curve, CurveJet, FundamentalForms, Interpolation, Knots, LayerVolume,
        Point, Point2, Projection, Scheme, Shape, SplineError, Surface, SurfaceJet, Triangle, Uv, Vector, Volume,
    },
    mesh::{Mesh, PartMesh, Quality, Vertex, tessellate},
    model::{
        AxialStations, Axis, BladeFit, BladeRow, BladeSide, Comparison, Controller, Course, Details, DeviationMap,
        DeviationPatch, DeviationSummary, Face, Fibres, Finding, FindingKind, FlatPattern, Geometry, Histogram,
        Laminate, Layer, LayerSet, LayeredBody, MeasuredFields, Model, Outlier, Part, Passage, Pattern, Placement, Ply,
        PlySurface, Process, Profile, ProfileCurves, ProfileRegion, Radial, Residual, SectionStack, SideFit,
        SurfaceJoint, Tape, TapePoint, TriangleMesh, Units, Wrap,
    },
    scene::{PartSpec, load},
    write::{Encoded, Export, Format},
};

#[cfg(feature = "viewer")]
#[doc(inline)]
pub use viewer::{MeshTolerance, SplineSurface, SplineSurfacePlugin, SurfaceMaterialPlugin};

/// The descriptions from which a [`ModelBuilder`] builds each kind of part.
///
/// They are the types that a scene file holds, with the same field names. Later releases add fields, so a description
/// starts from `default()` or `new`, and its fields are then set.
///
/// ```
/// use loftwind::spec::{MandrelShape, MandrelSpec};
/// use loftwind::{Measures, ModelBuilder, PartSpec, Units};
///
/// let mut spec = MandrelSpec::new(MandrelShape::Tube { radius: 40.0, length: 200.0, turnaround: 0.0 });
/// spec.name = "core".into();
/// let model = ModelBuilder::new(Units::Millimetre).part(PartSpec::Mandrel(spec)).build()?;
/// assert!((Measures::of(&model.parts[0]).bounds.max.x - 40.0).abs() < 1e-3);
/// # Ok::<(), loftwind::Error>(())
/// ```
pub mod spec {
    #[doc(inline)]
    pub use crate::{
        geometry::densify::Rule,
        model::{Drive, Machine},
        parts::blade::{BladeSpec, EdgeRadii},
        parts::curve::{CurveSpec, PlanePoints},
        parts::designed::{BaseSpec, BladeStation, CamberSpec, DesignedSpec, Seating, Stacking},
        parts::duct::DuctSpec,
        parts::fitted::FittedSpec,
        parts::laid::{LaidSpec, PlySpec, Steering},
        parts::laminate::LaminateSpec,
        parts::layered::{Angles, LayerSpec, LayeredSpec, Thickness},
        parts::mandrel::{ConicNode, Dome, MandrelShape, MandrelSpec, SectionShape, SectionStation, Spine, Vessel},
        parts::mesh::MeshSpec,
        parts::net::NetSpec,
        parts::profile::{DrawnProfile, DrawnSide, EdgeAngles, Optimiser, ProfileSpec},
        parts::volute::{AreaLaw, Outlet, Slot, VoluteSpec},
        parts::wound::{Closing, Winding, WindingSpec, WoundSpec},
        parts::{FileList, TapeSpec},
        scene::ScanSpec,
    };
}

/// What a [`Figure`] shows: the viewpoint, the overlay, the cut, and which layers are drawn.
///
/// These are the types of a scene file's `view`, with the same field names.
pub mod view {
    #[doc(inline)]
    pub use crate::analysis::fields::ParameterValues;
    #[doc(inline)]
    pub use crate::scene::{Background, ColourMap, Cutaway, Focus, MandrelLook, Overlay, Range, View, Viewpoint};
}

/// Densifying a plane [`Polyline`]: adding points between the given ones, with no oscillation that those do not have.
pub mod densify {
    #[doc(inline)]
    pub use crate::geometry::densify::{Analysis, Densified, DensifyError, MonotoneRun, Refinement, Rule, Trend};
}
