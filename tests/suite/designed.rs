//! Designed blades, measured again on their surfaces.

use std::sync::Arc;

use loftwind::analysis::{Cut, Measures, SpanRow, section};
use loftwind::geometry::{Point, Vector, polygon};
use loftwind::mesh::{self, ExportScope, PartMesh, Quality};
use loftwind::model::Part;

use crate::profiles::{FAMILY, half_profile, naca, plane_table};
use crate::support::*;

/// A cut through the blade, unrolled, with the curvature at each point.
fn cut(part: &Part, at: f64, is_wrapped: bool) -> Vec<(Point, f64)> {
    let quality = Quality { max_turn_rad: 0.01, ..Quality::within(1e-5 * part.size()) };
    let curves = section(part, &PartMesh::new(part, quality), Cut::Radius(at).surface(part));
    let flat = |point: Point| Point::new(point.x, if is_wrapped { at * point.y.atan2(point.z) } else { point.y }, 0.0);
    // The curvature is that within the cut, so the cylinder's own curvature does not count.
    curves[0].points.iter().map(|sample| (flat(sample.point), sample.curvature.unwrap())).collect()
}

/// The distance from a point to the closed polyline through `points`.
fn distance(points: &[Point], to: Point) -> f64 {
    let to_segment = |(a, b): (&Point, &Point)| {
        (a + (b - a) * ((to - a).dot(&(b - a)) / (b - a).norm_squared()).clamp(0.0, 1.0) - to).norm()
    };
    points.iter().zip(points.iter().cycle().skip(1)).map(to_segment).fold(f64::MAX, f64::min)
}

fn unit_vector(angle_deg: f64) -> Vector {
    Vector::new(angle_deg.to_radians().cos(), angle_deg.to_radians().sin(), 0.0)
}

#[test]
fn a_section_has_what_was_asked_for() {
    let half = plane_table(&half_profile(FAMILY[0], 20));
    let profiles = ["C4", "Naca65", r#"Naca4("0012")"#, "DoubleCircularArc", r#"Fitted(points: "half.csv")"#];
    for (profile, on) in profiles.into_iter().zip(["Planes", "Cylinders"].into_iter().cycle()) {
        let part = part_with(
            &format!(
                "Designed(profile: {profile}, on: {on}, stacking: LeadingEdge, stations: [
                    (at: 100, chord: 60, thickness: 7, camber: Arc(50), stagger: 15),
                    (at: 150, chord: 50, thickness: 4, edge_radii: (leading: 0.5, trailing: 0.25), camber: Arc(30), stagger: 35, lean: 3, sweep: -2),
                    (at: 220, chord: 45, thickness: 2, camber: Parabola(angle: 10, peak: 0.4), stagger: 55)])"
            ),
            &[("half.csv", &half)],
        );
        assert_eq!(part.findings, []);
        let found = cut(&part, 150.0, on == "Cylinders");
        let points: Vec<Point> = found.iter().map(|(point, _)| *point).collect();
        // The tips are the outermost points along the inlet and outlet angles, 35 ± 15 degrees.
        let tips = [-unit_vector(50.0), unit_vector(20.0)]
            .map(|direction| polygon::extreme(&points, |point| point.coords.dot(&direction)));
        let chord = tips[1] - tips[0];
        assert_near((tips[0] - Point::new(-2.0, 3.0, 0.0)).norm(), 0.0, 0.005);
        assert_near(chord.norm(), 50.0, 0.002);
        assert_near(chord.y.atan2(chord.x).to_degrees(), 35.0, 0.01);
        for (tip, radius) in tips.into_iter().zip([0.5, 0.25]) {
            found
                .iter()
                .filter(|(point, _)| (point - tip).norm() < 0.3 * radius)
                .for_each(|(_, curvature)| assert_near(1.0 / curvature, radius, 0.01 * radius));
        }
        // Its sides lie equally far from the arc that turns by 30 degrees.
        let (arc_radius, mut thickness) = (25.0 / 15f64.to_radians().sin(), 0.0f64);
        let centre = Point::new(-2.0, 3.0, 0.0) + unit_vector(-40.0) * arc_radius;
        for fraction in steps(201).skip(4).take(193) {
            let direction = unit_vector(140.0 - 30.0 * fraction);
            let crossing = |(a, b): (&Point, &Point)| {
                let [before, after] = [a, b].map(|point| (point - centre).cross(&direction).z);
                (before * after < 0.0).then(|| (a.lerp(b, before / (before - after)) - centre).norm() - arc_radius)
            };
            let heights: Vec<f64> = points.iter().zip(points.iter().cycle().skip(1)).filter_map(crossing).collect();
            assert_near(heights[0] + heights[1], 0.0, 0.002);
            thickness = thickness.max((heights[0] - heights[1]).abs());
        }
        assert_near(thickness, 4.0, 0.002);
        let row = SpanRow::all(&part).unwrap().into_iter().filter(|row| row.is_given).nth(1).unwrap();
        [
            (row.at, 150.0),
            (row.chord, 50.0),
            (row.thickness, 4.0),
            (row.twist_deg, 35.0),
            (row.area, polygon::area_vector(&points).norm()),
        ]
        .into_iter()
        .for_each(|(measured, asked)| assert_near(measured / asked, 1.0, 1e-3));
    }
}

/// A straight blade from z = 0 to 50, with the same `station` values at both ends.
fn wing(profile: &str, station: &str, files: &[(&str, &str)]) -> Arc<Part> {
    part_with(
        &format!(
            "Designed(profile: {profile}, stacking: LeadingEdge, stations: [(at: 0, {station}), (at: 50, {station})])"
        ),
        files,
    )
}

/// The middle section of a [`wing`].
fn outline(part: &Part) -> Vec<Point> {
    cut(part, 25.0, false).into_iter().map(|(point, _)| point).collect()
}

#[test]
fn a_base_profile_that_is_left_alone_comes_back() {
    let airfoil = naca(0.04, 0.4, 0.12, 61);
    let away_from_trailing_edge: Vec<Point> = airfoil.iter().copied().filter(|point| point.x < 99.0).collect();
    let built_in = outline(&wing(r#"Naca4("4412")"#, "chord: 100", &[]));
    away_from_trailing_edge.iter().for_each(|&point| assert_near(distance(&built_in, point), 0.0, 0.02));

    let half = half_profile(FAMILY[2], 30);
    let fitted = outline(&wing(r#"Airfoil("half.csv")"#, "chord: 100", &[("half.csv", &plane_table(&half))]));
    half.iter().for_each(|&point| assert_near(distance(&fitted, point), 0.0, 0.002));

    // A file's own chord runs between the tips of its mean line, so the airfoil comes back slightly turned.
    // Its area and its height over the longest chord do not depend on that.
    let read = outline(&wing(r#"Airfoil("foil.csv")"#, "chord: 100", &[("foil.csv", &plane_table(&airfoil))]));
    assert_near(polygon::area_vector(&read).norm() / polygon::area_vector(&airfoil).norm(), 1.0, 0.003);
    let max_height = |points: &[Point]| {
        let [a, b] = polygon::farthest_pair(points);
        points.iter().map(|point| (point - a).cross(&(b - a).normalize()).norm()).fold(0.0, f64::max)
    };
    assert_near(max_height(&read), max_height(&built_in), 0.1);
}

#[test]
fn each_side_of_a_double_arc_is_a_circle() {
    for (camber, tolerance) in [(0, 1e-5), (30, 0.01)] {
        let points =
            outline(&wing("DoubleCircularArc", &format!("chord: 100, thickness: 6, camber: Arc({camber})"), &[]));
        let is_upper = |point: &&Point| {
            point.y
                > 4.0 * 25.0 * (f64::from(camber) / 4.0).to_radians().tan() * 2.0 * point.x / 100.0
                    * (1.0 - point.x / 100.0)
                && (2.0..98.0).contains(&point.x)
        };
        let upper: Vec<Point> = points.iter().filter(is_upper).copied().collect();
        let (top, end) =
            (polygon::extreme(&upper, |point| -(point.x - 50.0).abs()), polygon::extreme(&upper, |point| point.x));
        let centre = Point::new(
            50.0,
            ((end.x - 50.0).powi(2) + end.y.powi(2) - (top.x - 50.0).powi(2) - top.y.powi(2)) / (2.0 * (end.y - top.y)),
            0.0,
        );
        upper.iter().for_each(|point| assert_near((point - centre).norm(), (top - centre).norm(), tolerance));
    }
}

#[test]
fn a_camber_line_of_points_is_the_same_as_its_formula() {
    let points: Vec<String> =
        steps(9).map(|t| format!("({}, {})", 7.0 * t, 7.0 * 4.0 * 0.05 * t * (1.0 - t))).collect();
    let through_points = outline(&wing("C4", &format!("chord: 100, camber: Points([{}])", points.join(", ")), &[]));
    let formula = outline(&wing(
        "C4",
        &format!("chord: 100, camber: Parabola(angle: {}, peak: 0.5)", 2.0 * 0.2f64.atan().to_degrees()),
        &[],
    ));
    through_points.iter().step_by(7).for_each(|&point| assert_near(distance(&formula, point), 0.0, 1e-3));
}

#[test]
fn twist_between_two_stations_keeps_each_section_whole_and_centroids_in_line() {
    let part = sound_part(
        "Designed(profile: C4, count: 11, stations: [(at: 50, chord: 40, stagger: -10, camber: Arc(20)), (at: 130, chord: 40, stagger: 70, camber: Arc(20))])",
    );
    let rows = SpanRow::all(&part).unwrap();
    for row in &rows {
        assert_near(row.chord, 40.0, 1e-3);
        assert_near(row.twist_deg, row.at - 60.0, 1e-3);
    }
    assert_near(Measures::of(&part).volume.unwrap() / (80.0 * rows[0].area), 1.0, 2e-4);
    assert_watertight(&mesh::for_export(&part, 0.01, &ExportScope::default()));
    let curves =
        section(&part, &PartMesh::new(&part, Quality::within(1e-3)), "z=77".parse::<Cut>().unwrap().surface(&part));
    assert_near(polygon::area_centroid(&curves[0].polyline()).xy().coords.norm(), 0.0, 0.01);
}

#[test]
fn a_blade_from_a_file_is_measured_along_its_span_too() {
    let rows = SpanRow::all(&open_text(table(&twisted_sections())).parts[0]).unwrap();
    for row in &rows {
        let chord = twisted(0.0, (row.at - 100.0) / 80.0) - twisted(0.5, (row.at - 100.0) / 80.0);
        [(row.chord, 60.0), (row.thickness, 8.0), (row.area, TWISTED_VOLUME / 80.0)]
            .into_iter()
            .for_each(|(measured, exact)| assert_near(measured / exact, 1.0, 1e-3));
        assert_near(row.twist_deg, (chord.y / chord.x).atan().to_degrees(), 0.02);
    }
    assert_eq!(rows.iter().filter(|row| row.is_given).count(), 7);
}

#[test]
fn impossible_values_name_their_station_and_field() {
    for (second, words) in [
        ("at: 9, chord: 0", "`chord` cannot be 0"),
        ("at: 9, chord: 40, thickness: -1", "`thickness` cannot be -1"),
        ("at: 9, chord: 40, thickness: 50", "`thickness` cannot be 50"),
        ("at: 9, chord: 40, thickness: 2, edge_radii: (leading: 1.1)", "`edge_radii.leading` cannot be 1.1"),
        ("at: 9, chord: 40, thickness: 2, edge_radii: (trailing: 0)", "`edge_radii.trailing` cannot be 0"),
        ("at: 9, chord: 40, camber: Arc(200)", "`camber` cannot be 200"),
        ("at: 9, chord: 40, camber: Parabola(angle: 20, peak: 0.1)", "`peak` cannot be 0.1"),
        ("at: 9, chord: 40, camber: Points([(0, 0)])", "`camber` needs two"),
        ("at: 9, chord: 40, thickness: 30, camber: Parabola(angle: 150, peak: 0.3)", "`camber` bends more tightly"),
        ("at: 9, chord: 40, stagger: NaN", "`stagger` cannot be"),
        ("at: 1, chord: 40", "`at` cannot be 1"),
    ] {
        let error =
            try_part(&format!("Designed(profile: C4, stations: [(at: 1, chord: 40), ({second})])"), &[]).unwrap_err();
        assert_holds(&error.cause, &format!("station 2: {words}"));
    }
    let error = try_part(r#"Designed(profile: Naca4("23012"), stations: [])"#, &[]).unwrap_err();
    assert_holds(&error.cause, "no NACA 4-digit");
}

#[test]
fn any_sensible_values_give_a_sound_convex_blade() {
    let mut random = fastrand::Rng::with_seed(3);
    for case in 0..40 {
        let profile = ["C4", r#"Naca4("0015")"#, "DoubleCircularArc", "Naca65"][case % 4];
        let mut between = |min: f64, max: f64| min * (max / min).powf(random.f64());
        let mut station = |at: u32| {
            let (chord, thickness) = (between(40.0, 60.0), between(1.0, 12.0));
            let [leading, trailing] = [(); 2].map(|()| thickness * between(0.01, 0.45));
            format!(
                "(at: {at}, chord: {chord}, thickness: {thickness}, edge_radii: (leading: {leading}, trailing: {trailing}), stagger: {})",
                between(5.0, 40.0)
            )
        };
        let part = sound_part(&format!(
            "Designed(profile: {profile}, stations: [{}, {}, {}])",
            station(0),
            station(40),
            station(100)
        ));
        let curve = part.faces[0].surface.curve_at_v(40.0);
        let min =
            curve.knots().subdivided(3, 1).into_iter().map(|u| curve.jet(u).plane_curvature()).fold(0.0, f64::min);
        assert!(profile == "Naca65" || min > -1e-4, "{profile}: {min}");
    }
}
