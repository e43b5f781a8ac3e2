//! Measures, probes and sections, against closed forms.

use std::f64::consts::{PI, TAU};

use loftwind::analysis::{Cut, Measures, Prober, SectionCurve, section};
use loftwind::geometry::{Point, polygon};
use loftwind::mesh::{PartMesh, Quality};
use loftwind::model::{Axis, Model};

use crate::support::*;

fn cut(model: &Model, cut: &str) -> Vec<SectionCurve> {
    let part = &model.parts[0];
    section(part, &PartMesh::new(part, Quality::within(1e-5 * part.size())), cut.parse::<Cut>().unwrap().surface(part))
}

fn area(curve: &SectionCurve) -> f64 {
    polygon::area_vector(&curve.polyline()).norm()
}

#[test]
fn a_torus_has_the_measures_of_pappus() {
    let measures = Measures::of(&open("example:torus").parts[0]);
    assert_near(measures.area / (TAU * 25.0 * TAU * 60.0), 1.0, 1e-5);
    assert_near(measures.volume.unwrap() / (PI * 625.0 * TAU * 60.0), 1.0, 1e-5);
    assert_near((measures.bounds.max - Point::new(85.0, 85.0, 25.0)).norm(), 0.0, 1e-4);
}

#[test]
fn an_open_net_has_no_volume_and_no_thickness() {
    let model = open_text(plot3d(&[net(4, 3, |u, v| Point::new(3.0 * u, 2.0 * v, 0.0))]));
    let (measures, reading) =
        (Measures::of(&model.parts[0]), Prober::new(model.parts[0].clone()).read(Point::new(1.0, 1.0, -0.5)));
    assert_near(measures.area, 6.0, 1e-12);
    assert_near(reading.distance, -0.5, 1e-12);
    assert_eq!((measures.volume, reading.thickness), (None, None));
}

#[test]
fn probes_of_a_torus_are_signed_and_exact() {
    let (prober, mut random) = (Prober::new(open("example:torus").parts[0].clone()), fastrand::Rng::with_seed(8));
    for _ in 0..200 {
        let (round, depth) = (TAU * random.f64(), 40.0 * random.f64() - 20.0);
        let reading = prober.read(Axis::Z.cylindrical(
            (25.0 + depth) * round.sin(),
            60.0 + (25.0 + depth) * round.cos(),
            TAU * random.f64(),
        ));
        assert_near(reading.distance, depth, 1e-3);
        assert_near(reading.shape.normal.z, round.sin(), 2e-3);
        assert_near(reading.shape.k2, round.cos() / (60.0 + 25.0 * round.cos()), 2e-4);
        assert_near(reading.thickness.unwrap(), 50.0, 0.2);
    }
}

#[test]
fn a_point_beyond_a_cap_is_outside_and_thickness_is_the_inscribed_ball() {
    let model = blade_with(&table(&twisted_sections()), "");
    let prober = Prober::new(model.parts[0].clone());
    assert_near(prober.read(Point::new(0.0, 0.0, 97.0)).distance, 5.0, 1e-2);
    assert_near(prober.read(Point::new(0.0, 0.0, 100.5)).distance, -4.0, 1e-2);
    assert_near(prober.read(twisted(0.25, 0.5)).thickness.unwrap(), 8.0, 1e-2);
}

#[test]
fn the_wall_is_nowhere_thicker_than_the_thickest_section() {
    for (model, thickest) in
        [(blade_with(&table(&twisted_sections()), ""), 8.0), (open("example:compressor-blade"), 8.0)]
    {
        let (part, prober) = (&model.parts[0], Prober::new(model.parts[0].clone()));
        let mesh = PartMesh::new(part, Quality::for_display(1e-4 * part.size())).mesh;
        let on_spline = mesh.vertices.iter().filter(|vertex| vertex.uv.is_some());
        assert_near(on_spline.filter_map(|vertex| prober.thickness(&vertex.shape)).fold(0.0, f64::max), thickest, 0.1);
    }
}

#[test]
fn plane_sections_of_a_torus_are_its_circles() {
    let torus = open("example:torus");
    for (text, mut curvatures) in
        [("z=15", [1.0 / 80.0, -1.0 / 40.0]), ("angle=33", [0.04; 2]), ("plane=1,1,0,0", [0.04; 2])]
    {
        let mut curves = cut(&torus, text);
        curves.sort_by(|a, b| area(a).total_cmp(&area(b)));
        curvatures.reverse();
        assert_eq!(curves.len(), 2);
        for (curve, curvature) in curves.iter().zip(curvatures) {
            assert!(curve.is_closed);
            assert_near(area(curve) * curvature * curvature / PI, 1.0, 2e-4);
            curve.points.iter().for_each(|at| assert_near(at.curvature.unwrap() / curvature, 1.0, 5e-3));
        }
    }
}

#[test]
fn a_section_at_a_radius_lies_on_that_cylinder_with_its_unrolled_curvature() {
    let wrapped = |point: &Point| Axis::X.cylindrical(point.x, point.z, point.y / point.z);
    let model = blade_with(
        &table(&twisted_sections().iter().map(|points| points.iter().map(wrapped).collect()).collect::<Vec<_>>()),
        "",
    );
    let [curve] = &cut(&model, "radius=133")[..] else { panic!("expected one curve") };
    curve.points.iter().for_each(|at| assert_near(Axis::X.radius(at.point), 133.0, 1e-9));
    // An ellipse bends least by b / a², and the whole turn is 2π.
    assert_near(curve.points.iter().filter_map(|at| at.curvature).fold(f64::INFINITY, f64::min), 4.0 / 900.0, 1e-4);
    let links = curve.points.iter().zip(curve.points.iter().cycle().skip(1));
    assert_near(
        links.map(|(a, b)| (a.curvature.unwrap() + b.curvature.unwrap()) / 2.0 * (b.point - a.point).norm()).sum(),
        TAU,
        0.02,
    );
}

#[test]
fn a_cut_at_an_end_gives_that_end_and_one_along_the_span_closes_over_the_caps() {
    let model = blade_with(&table(&twisted_sections()), "");
    for end in ["z=100", "radius=180"] {
        assert_near(cut(&model, end).iter().map(area).sum::<f64>() / (PI * 120.0), 1.0, 3e-4);
    }
    assert!(
        matches!(&cut(&model, "x=3")[..], [curve] if curve.is_closed && curve.points.iter().any(|at| at.curvature.is_none()))
    );
    assert!(cut(&model, "z=181").is_empty());
}
