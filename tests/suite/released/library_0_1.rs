//! The library of release 0.1.0 (commit 01f7c74), used as an outside program would use it.
//!
//! It names every item of the crate's root, with each field, variant, method and trait impl that needs no hidden type.
//! Never edit this file: if it stops compiling or passing, the change has broken a promise to users.

use std::fmt::{Debug, Display};
use std::path::PathBuf;
use std::sync::Arc;

use loftwind::{
    Curve, Error, Face, Finding, Interpolation, Knots, Measures, Mesh, Model, Part, PartMesh, Place, Point, Prober,
    Quality, Reading, Scheme, Shape, SplineError, Surface, Triangle, Units, Uv, Vector, Vertex, load, tessellate,
};
use nalgebra::{DMatrix, Point2, Point3, Rotation3, Vector3};

type Spline<T> = Result<T, SplineError>;

#[track_caller]
fn assert_close(found: f64, expected: f64, tolerance: f64) {
    assert!((found - expected).abs() <= tolerance, "{found} is not within {tolerance} of {expected}");
}

#[track_caller]
fn assert_same_point(found: Point, expected: Point) {
    assert!((found - expected).norm() < 1e-9, "{found} is not {expected}");
}

fn example(name: &str) -> Model {
    let open: fn(&[PathBuf], Option<Units>) -> Result<Model, Error> = load;
    open(&[format!("example:{name}").into()], None).unwrap()
}

/// The parabola y = x², with x as its parameter, from 0 to 4.
fn parabola() -> Spline<Curve> {
    Curve::sampled(Knots::at_nodes(3, &[0.0, 1.0, 2.0, 3.0, 4.0], &[])?, |t: f64| Point::new(t, t * t, 0.0))
}

/// The saddle z = x y, with x and y as its parameters, each from -2 to 2.
fn saddle() -> Spline<Surface> {
    let knots = Knots::at_nodes(3, &[-2.0, -1.0, 0.0, 1.0, 2.0], &[])?;
    Surface::sampled(knots.clone(), knots, |uv: Uv| Point::new(uv.x, uv.y, uv.x * uv.y))
}

#[test]
fn types_keep_their_traits() {
    fn shared<T: Debug + Send + Sync + Unpin + 'static>() {}
    fn cloned<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
    fn value<T: Clone + PartialEq + Debug + Send + Sync + Unpin + 'static>() {}
    fn copied<T: Copy>() {}
    fn defaulted<T: Default>() {}
    fn displayed<T: Display>() {}
    fn error<T: std::error::Error>() {}
    fn stored<T: Eq + serde::Serialize + serde::de::DeserializeOwned>() {}

    shared::<Prober>();
    cloned::<(Model, Part, PartMesh, Reading, Triangle)>();
    value::<(Curve, Error, Face, Finding, Interpolation, Knots, Measures, Mesh)>();
    value::<(Place, Quality, Scheme, Shape, SplineError, Surface, Units, Vertex)>();
    copied::<(Measures, Quality, Reading, Scheme, Shape, Triangle, Units, Vertex)>();
    defaulted::<(Mesh, Place, Scheme, Shape, Units)>();
    displayed::<Place>();
    displayed::<Units>();
    error::<Error>();
    error::<SplineError>();
    stored::<(Scheme, Units)>();

    let (point, vector, uv): (Point3<f64>, Vector3<f64>, Point2<f64>) = (Point::origin(), Vector::x(), Uv::origin());
    assert_eq!((point + vector).x - uv.x, 1.0);
}

#[test]
fn errors_say_where_why_and_what_to_do() {
    let place: Place = Place::file("blade.csv").at_line(3);
    assert_eq!(place, Place { file: String::from("blade.csv"), line: Some(3_usize) });
    assert_eq!(place.to_string(), "blade.csv, line 3");

    let error = Error { place: Some(place.clone()), cause: String::from("why"), remedy: String::from("Do this.") };
    assert_eq!(place.error("why", "Do this."), error);
    assert_eq!(Error::new("why", String::from("Do this.")).or_at(&place), error);
    assert_eq!(error.to_string(), "blade.csv, line 3: why\n  Do this.");
    assert!(load(&["no-such-file.csv".into()], None).unwrap_err().to_string().contains("no-such-file.csv"));

    let all = [
        SplineError::Degree(9_usize),
        SplineError::Knots,
        SplineError::Count { expected: 1_usize, found: 2_usize },
        SplineError::TooFewNodes { needed: 2_usize, found: 1_usize },
        SplineError::NodeOrder(1_usize),
        SplineError::NotFinite,
        SplineError::EvenPeriod(2_usize),
    ];
    for (index, error) in all.into_iter().enumerate() {
        let position = match error {
            SplineError::Degree(_) => 0,
            SplineError::Knots => 1,
            SplineError::Count { expected: _, found: _ } => 2,
            SplineError::TooFewNodes { needed: _, found: _ } => 3,
            SplineError::NodeOrder(_) => 4,
            SplineError::NotFinite => 5,
            SplineError::EvenPeriod(_) => 6,
        };
        assert_eq!(position, index);
        assert!(Error::from(error.clone()).cause.contains(&error.to_string()));
    }
}

#[test]
fn units_parse_print_and_convert() {
    let all: [Units; 5] = Units::ALL;
    for units in all {
        let (symbol, metres): (&'static str, f64) = match units {
            Units::Millimetre => ("mm", 0.001),
            Units::Centimetre => ("cm", 0.01),
            Units::Metre => ("m", 1.0),
            Units::Inch => ("in", 0.0254),
            Units::Foot => ("ft", 0.3048),
        };
        assert_eq!((units.symbol(), units.in_metres()), (symbol, metres));
        assert_eq!(symbol.parse::<Units>(), Ok::<Units, String>(units));
        assert_eq!(Units::try_from(String::from(units)), Ok(units));
        assert_eq!(serde_json::to_string(&units).unwrap(), format!("\"{units}\""));
    }
    assert_eq!(Units::default(), Units::Millimetre);
}

#[test]
fn knots_give_their_values_and_basis_functions() -> Spline<()> {
    let knots = Knots::new(2, vec![0.0, 0.0, 0.0, 1.0, 1.0, 3.0, 3.0, 3.0])?;
    assert_eq!(Knots::at_nodes(2, &[0.0, 1.0, 3.0], &[1])?, knots);
    assert_eq!((knots.degree(), knots.control_count(), knots.values().len()), (2, 5, 8));
    assert_eq!((knots.start(), knots.end(), knots.at_fraction(0.5)), (0.0, 3.0, 1.5));
    assert_eq!((knots.breaks(), knots.creases()), (vec![0.0, 1.0, 3.0], vec![1.0]));
    assert_eq!(knots.sites(), vec![0.0, 0.5, 1.0, 2.0, 3.0]);
    assert_eq!(knots.subdivided(2, 1), vec![0.0, 0.5, 1.0, 2.0, 3.0]);
    assert_close(knots.weights(0.3).map(|(_, weight): (usize, f64)| weight).sum(), 1.0, 1e-12);
    assert_eq!(knots.portion([0.5, 2.0])?.breaks(), vec![0.5, 1.0, 2.0]);

    let even = Knots::even(2, 4)?;
    assert_eq!(even.breaks(), vec![0.0, 0.25, 0.5, 0.75, 1.0]);
    assert_eq!(Knots::holding(3, &[&even])?.breaks(), even.breaks());
    let ones: DMatrix<f64> = even.collocate(&DMatrix::from_element(even.control_count(), 1, 1.0))?;
    assert!(ones.iter().all(|value| (value - 1.0).abs() < 1e-12));
    assert_eq!(Knots::new(9, Vec::new()), Err(SplineError::Degree(9)));
    Ok(())
}

#[test]
fn curves_evaluate_and_keep_their_shape_on_other_knots() -> Spline<()> {
    let (curve, on_it) = (parabola()?, Point::new(1.5, 2.25, 0.0));
    assert_eq!(Curve::new(curve.knots().clone(), curve.control().to_vec())?, curve);
    let finer = Knots::at_nodes(3, &[0.0, 0.5, 1.0, 2.0, 3.0, 4.0], &[])?;
    let same = [
        curve.clone(),
        curve.with_knot(1.25)?,
        curve.refined(&finer.breaks())?,
        curve.on_knots(finer)?,
        curve.portion([1.0, 2.5])?,
    ];
    same.iter().for_each(|same: &Curve| assert_same_point(same.point(1.5), on_it));
    assert_same_point(curve.reversed().point(2.5), on_it);
    assert_same_point(curve.mapped(|point: Point| point + Vector::z()).point(1.5), on_it + Vector::z());
    assert_close(curve.project(on_it, 1.4), 1.5, 1e-6);
    assert_close(curve.closest(on_it), 1.5, 1e-6);
    assert_close(curve.farthest(&[on_it + Vector::z()], 0.01), 1.0, 1e-3);

    let (parameters, points): (Vec<f64>, Vec<Point>) = (curve.flatten(0.01), curve.polyline(0.01));
    assert!(parameters.len() > 4 && parameters.len() == points.len());
    let pieces: Vec<Vec<Point>> = curve.pieces();
    let piece = Curve::bezier(pieces[1].clone())?;
    assert_same_point(piece.point(0.5), on_it);
    assert_same_point(piece.elevated()?.point(0.5), on_it);
    assert_eq!(piece.elevated()?.knots().degree(), 4);

    let square = [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)].map(|(x, y)| Point::new(x, y, 0.0));
    let closed = Curve::closed(&[0.0, 1.0, 2.0, 3.0, 4.0], &square)?;
    assert_same_point(closed.point(0.0), closed.point(4.0));
    Ok(())
}

#[test]
fn interpolation_passes_through_its_points() -> Spline<()> {
    let nodes = vec![0.0, 1.0, 2.0, 3.0];
    let row = |z: f64| -> Vec<Point> { nodes.iter().map(|&x| Point::new(x, x * x, z)).collect() };
    for scheme in [Scheme::Quadratic, Scheme::Cubic] {
        let degree: usize = match scheme {
            Scheme::Quadratic => 2,
            Scheme::Cubic => 3,
        };
        let open = Interpolation { scheme, nodes: nodes.clone(), periodic: false, corners: Vec::<usize>::new() };
        assert_eq!(Interpolation::open(scheme, nodes.clone()), open);
        assert_eq!(Interpolation::periodic(scheme, nodes.clone()), Interpolation { periodic: true, ..open.clone() });
        assert_eq!((scheme.degree(), open.knots()?.degree()), (degree, degree));

        let rows: Vec<Vec<Point>> = nodes.iter().map(|&z| row(z)).collect();
        let curves = rows.iter().map(|row| open.curve(row)).collect::<Spline<Vec<Curve>>>()?;
        assert_same_point(curves[1].point(2.0), rows[1][2]);
        assert_same_point(open.loft(&curves)?.point(Uv::new(2.0, 1.0)), rows[1][2]);
        assert_same_point(open.surface(&open, &rows)?.point(Uv::new(2.0, 1.0)), rows[1][2]);
    }
    assert_same_point(Interpolation::open(Scheme::default(), nodes.clone()).follow(&row(0.0))?.point(3.0), row(0.0)[3]);
    assert_eq!(serde_json::to_string(&Scheme::default()).unwrap(), "\"Cubic\"");
    Ok(())
}

#[test]
fn surfaces_evaluate_and_give_their_curves() -> Spline<()> {
    let (surface, uv, on_it) = (saddle()?, Uv::new(0.5, 1.5), Point::new(0.5, 1.5, 0.75));
    let (u, v, control): (&Knots, &Knots, &[Point]) = (surface.u(), surface.v(), surface.control());
    assert_eq!(surface.domain(), [Uv::new(-2.0, -2.0), Uv::new(2.0, 2.0)]);
    let columns: Vec<Curve> = surface.columns();
    let same = [
        Surface::new(u.clone(), v.clone(), control.to_vec())?,
        Surface::from_columns(u.clone(), &columns)?,
        surface.with_control(control.to_vec())?,
        surface.refined(&[-2.0, -1.0, 0.0, 0.5, 1.0, 2.0])?,
        surface.portion([Uv::origin(), Uv::new(1.0, 2.0)])?,
    ];
    same.iter().for_each(|same: &Surface| assert_same_point(same.point(uv), on_it));
    assert_same_point(surface.points(&[0.5], &[1.5])[0], on_it);
    assert_same_point(surface.curve_at_u(0.5).point(1.5), on_it);
    assert_same_point(surface.curve_at_v(1.5).point(0.5), on_it);
    let ruled = Surface::ruled(&surface.curve_at_v(1.0), &surface.curve_at_v(2.0))?;
    assert_same_point(ruled.point(Uv::new(0.5, 0.5)), on_it);

    let middle: Shape = surface.shape(Uv::origin());
    let Shape { point, normal, k1, k2 } = middle;
    assert_same_point(point + normal, Point::new(0.0, 0.0, 1.0));
    assert_close(k1, 1.0, 1e-9);
    assert_close(k2, -1.0, 1e-9);
    assert_close(middle.gaussian(), -1.0, 1e-9);
    assert_close(middle.mean(), 0.0, 1e-9);
    assert_close(middle.turned_over().normal.z, -1.0, 1e-9);
    assert_close(surface.flipped()?.shape(Uv::origin()).normal.z, -1.0, 1e-9);
    assert_close(Shape::blended([middle; 3], [0.5, 0.25, 0.25]).k1, 1.0, 1e-9);
    assert!(surface.curvature_rate(uv) > 0.0);

    let (shapes, mut heights): (Vec<Shape>, [f64; 1]) = (surface.shapes(&[0.5], &[1.5]), [0.0]);
    surface.fill(&[0.5], &[1.5], &mut heights, |shape: Shape| shape.point.z);
    assert_same_point(shapes[0].point, on_it);
    assert_close(heights[0], 0.75, 1e-9);
    Ok(())
}

#[test]
fn triangles_measure_distances_and_meet_lines() {
    let triangle = Triangle([Point::origin(), Point::new(2.0, 0.0, 0.0), Point::new(0.0, 2.0, 0.0)]);
    let above = Point::new(0.5, 0.5, 3.0);
    assert_eq!((triangle.0[1].x, triangle.area_vector()), (2.0, Vector::new(0.0, 0.0, 2.0)));
    assert_close(triangle.distance(above), 3.0, 1e-12);
    assert_same_point(triangle.point(triangle.nearest(above)), Point::new(0.5, 0.5, 0.0));
    let (distance, weights): (f64, [f64; 3]) = triangle.meet_line(above, -Vector::z()).unwrap();
    assert_close(distance, 3.0, 1e-12);
    assert_close(weights[0], 0.5, 1e-12);
}

#[test]
fn faces_are_meshed_to_a_quality() -> Spline<()> {
    let face = Face { capped: false, ..Face::from(saddle()?) };
    let surface: &Surface = &face.surface;
    let Quality { tolerance, max_turn_rad, every_knot, longest } = Quality::within(0.01);
    let quality = Quality { tolerance, max_turn_rad, every_knot, longest };
    let _: (f64, f64, bool, f64) = (tolerance, max_turn_rad, every_knot, longest);
    assert_eq!((Quality::FINEST, Quality::for_display(0.01).tolerance), (1e-6, 0.01));
    assert!(Quality::draft(1.0).tolerance > Quality::USUAL);

    let Mesh { vertices, triangles, feature_edges } = tessellate(&face, quality);
    let _: (&Vec<Vertex>, &Vec<[u32; 3]>, &Vec<[u32; 2]>) = (&vertices, &triangles, &feature_edges);
    let mesh = Mesh { vertices, triangles, feature_edges };
    let Vertex { shape, uv } = *mesh.corners(mesh.triangles[0])[0];
    assert_eq!(Vertex { shape, uv }, mesh.vertices[mesh.triangles[0][0] as usize]);
    assert_same_point(surface.point(uv.unwrap()), mesh.triangle(mesh.triangles[0]).0[0]);
    assert_eq!((mesh.flat_triangles().count(), mesh.points().count()), (mesh.triangles.len(), mesh.vertices.len()));
    Ok(())
}

#[test]
fn a_loaded_part_is_measured_probed_and_meshed() {
    let Model { units, parts, findings } = example("torus");
    let model = Model { units, parts, findings };
    let torus: Arc<Part> = model.parts[0].clone();
    let Part { name, faces, is_solid, points, deviation, findings, .. } = &*torus;
    let _: (&String, &Vec<Arc<Face>>, &Vec<Point>, &Vec<Finding>) = (name, faces, points, findings);
    assert_eq!((faces.len(), *is_solid, *deviation), (1, true, None::<f64>));
    assert!(!name.is_empty() && !points.is_empty() && findings.is_empty() && torus.has_wall());
    assert_eq!(torus.surfaces().collect::<Vec<&Surface>>(), [&faces[0].surface]);
    assert_eq!(torus.turns(true), vec![Rotation3::<f64>::identity()]);
    assert_close(torus.size(), 246.0, 3.0);
    assert_eq!(Quality::for_fields(&torus, 0.1).tolerance, 0.1);

    let volume = std::f64::consts::PI * 25.0 * 25.0 * std::f64::consts::TAU * 60.0;
    let Measures { area, cap_area, volume: measured, .. } = Measures { cap_area: None, ..Measures::of(&torus) };
    assert_close(measured.unwrap() / volume, 1.0, 1e-4);
    assert_close(area * 12.5 / volume, 1.0, 1e-4);
    assert_eq!(cap_area, Measures::of(&torus).cap_area);

    let prober = Prober::new(torus.clone());
    let Reading { shape, uv, distance, thickness } = prober.read(Point::new(90.0, 0.0, 0.0));
    let reading = Reading { shape, uv, distance, thickness };
    assert_close(reading.distance, 5.0, 1e-3);
    assert_close(reading.thickness.unwrap(), 50.0, 0.5);
    assert_eq!(
        (prober.thickness(&shape), prober.size(), &prober.part().name),
        (reading.thickness, torus.size(), &torus.name)
    );

    let PartMesh { mesh, faces, welded } = PartMesh::new(&torus, Quality::within(0.05));
    let _: (&Mesh, &Vec<usize>, &Vec<usize>) = (&mesh, &faces, &welded);
    let triangles: Vec<Triangle> = PartMesh { mesh, faces, welded }.watertight_triangles();
    let enclosed: f64 = triangles.iter().map(|own| own.area_vector().dot(&own.0[0].coords) / 3.0).sum();
    assert_close(enclosed / volume, 1.0, 1e-2);
}

#[test]
fn the_public_fields_of_a_part_can_be_changed() -> Spline<()> {
    let mut part = Part { name: String::from("saddle"), ..Part::clone(&example("torus").parts[0]) };
    (part.faces, part.is_solid) = (vec![Arc::new(saddle()?.into())], false);
    (part.points, part.deviation) = (Vec::new(), Some(0.0));
    part.findings = vec![
        Finding::assumption("a"),
        Finding { text: "b".into(), ..Finding::repair("") },
        Finding::defect("c", Point::origin()),
    ];
    assert_eq!(Measures::of(&part).volume, None);
    assert_close(part.size(), 96.0_f64.sqrt(), 1e-6);

    let model = Model { units: Units::Metre, parts: vec![Arc::new(part)], findings: Vec::new() };
    let said: Vec<(String, Option<Point>)> =
        model.all_findings().into_iter().map(|finding| (finding.text, finding.place)).collect();
    assert_eq!(said, [("a".into(), None), ("b".into(), None), ("c".into(), Some(Point::origin()))]);
    Ok(())
}

#[test]
fn a_layered_part_gives_the_surfaces_within_it() {
    let model = example("nozzle");
    assert_eq!(model.layer_count(), 3);
    let area = |w: f64| model.parts[0].surface_at(w).map(|surface: Part| Measures::of(&surface).area);
    assert!(area(0.0).unwrap() < area(2.5).unwrap() && area(4.0).is_none());
}

#[cfg(feature = "viewer")]
#[test]
fn the_bevy_plugins_mesh_a_spline_surface() -> Spline<()> {
    use bevy::prelude::{App, AssetApp, AssetPlugin, Mesh3d, MinimalPlugins, Plugin, Transform, Visibility};
    use loftwind::{MeshTolerance, SplineSurface, SplineSurfacePlugin, SurfaceMaterialPlugin};

    fn is_plugin(_: impl Plugin) {}
    fn has_traits<T: Copy + Debug + Default + PartialEq>(_: T) {}
    is_plugin(SurfaceMaterialPlugin);
    has_traits(MeshTolerance(1e-3));
    assert!(MeshTolerance::default().0 > 0.0);

    let SplineSurface { face, part } = SplineSurface::from(saddle()?);
    let _: (&Arc<Face>, &Option<Arc<Prober>>) = (&face, &part);
    let surface = SplineSurface { face, part };
    assert!(format!("{:?}", surface.clone()).contains("SplineSurface"));

    let mut app = App::new();
    app.add_plugins((MinimalPlugins, AssetPlugin::default())).init_asset::<bevy::prelude::Mesh>();
    app.add_plugins(SplineSurfacePlugin).insert_resource(MeshTolerance(1e-3));
    let entity = app.world_mut().spawn(surface).id();
    let is_meshed = (0..6000).any(|_| {
        app.update();
        std::thread::sleep(std::time::Duration::from_millis(10));
        app.world().entity(entity).contains::<Mesh3d>()
    });
    assert!(is_meshed);
    assert!(app.world().entity(entity).contains::<Transform>() && app.world().entity(entity).contains::<Visibility>());
    Ok(())
}
