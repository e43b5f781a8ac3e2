//! Automated lay-up, on surfaces whose geodesics are known.

use std::f64::consts::TAU;
use std::sync::Arc;

use loftwind::analysis::Measures;
use loftwind::geometry::Point;
use loftwind::model::Part;

use crate::support::*;
use crate::tapes::*;

const TAPE: &str = "tape: (width: 10, thickness: 0.2, steering_radius: 500)";

/// A laid part on the open surface whose point at each u and v is given by `at`.
fn on_panel(at: impl Fn(f64, f64) -> Point, fields: &str) -> Arc<Part> {
    part_with(&format!(r#"Laid(surface: "s.xyz", {TAPE}, {fields})"#), &[("s.xyz", &plot3d(&[net(21, 21, at)]))])
}

fn plate(u: f64, v: f64) -> Point {
    Point::new(200.0 * u, 300.0 * v, 0.0)
}

/// A flat sector from radius 300 to 500, whose v-lines are its radii.
fn fan(u: f64, v: f64) -> Point {
    Point::new((0.6 * u).cos(), (0.6 * u).sin(), 0.0) * (300.0 + 200.0 * v)
}

#[test]
fn on_a_plate_every_ply_is_straight_and_as_thick_as_its_tape() {
    let part = on_panel(plate, "plies: [(angle: [0, 45, -45, 90]), (angle: 30, path: Geodesic, gap: 2.5)]");
    assert_eq!(part.findings, []);
    for (((number, ply), volume), (angle, gap)) in part.layers().unwrap().tapes().zip(layer_volumes(&part)).zip([
        (0.0, 0.0),
        (45.0, 0.0),
        (45.0, 0.0),
        (90.0, 0.0),
        (30.0, 2.5),
    ]) {
        assert_near(volume / (200.0 * 300.0 * 0.2 * 10.0 / (10.0 + gap)), 1.0, 0.015);
        assert_near(thickness_at(&part, number, plate(0.5, 0.5)), 0.2 * 10.0 / (10.0 + gap), 0.004);
        for course in &ply.courses {
            let [from, to] = [0.0, course.length()].map(|length| course.contact(&ply.surface, length, 0.0).point());
            assert_near((to - from).norm() / course.length(), 1.0, 1e-4);
            assert_near(((to.y - from.y).abs() / course.length()).min(1.0).acos().to_degrees(), angle, 0.3);
        }
        ply.points().filter_map(|point| ply.gap(point)).for_each(|found| assert_near(found, gap, 0.02));
    }
    let sides = ["", "other_side: true,"].map(|side| {
        let bounds = Measures::of(&on_panel(plate, &format!("{side} plies: [(angle: 0)]"))).bounds;
        bounds.min.z + bounds.max.z
    });
    assert!(sides[0] * sides[1] < -0.03, "{sides:?}");
}

#[test]
fn a_fixed_angle_is_steered_and_a_geodesic_is_not() {
    let part = on_panel(fan, "plies: [(angle: 90), (angle: 90, path: Geodesic), (angle: 0)]");
    let [arcs, straight, rays] = [1, 2, 3].map(|number| tape(&part, number));
    let position = |ply: &loftwind::model::Tape, point: &loftwind::model::TapePoint| {
        ply.surface.jet(point.heading.uv).point.coords.xy()
    };
    let is_inside =
        |at: nalgebra::Vector2<f64>| (305.0..495.0).contains(&at.norm()) && (0.02..0.58).contains(&at.y.atan2(at.x));
    for point in arcs.points().filter(|point| is_inside(position(arcs, point))) {
        assert_near(point.geodesic_curvature.abs() * position(arcs, point).norm(), 1.0, 0.01);
    }
    assert_eq!(straight.max_of(|point| point.geodesic_curvature.abs()).0, 0.0);
    // Rays that touch at 400 part by a quarter of the width at 500, and overlap by as much at 300.
    for point in rays.points().filter(|point| is_inside(position(rays, point)) && point.spacing.is_finite()) {
        assert_near(point.spacing, position(rays, point).norm() / 40.0, 0.2);
    }
    assert_holds(&part.findings[0].text, "layer 1 is steered to a radius of 30");
    assert_holds(&part.findings[0].text, "`path: Geodesic`");
}

#[test]
fn courses_cover_a_mandrel() {
    let laid =
        |mandrel: &str, plies: &str| part_with(&format!("Laid(mandrel: {mandrel}, {TAPE}, plies: [{plies}])"), &[]);
    let tube = laid("Tube(radius: 100, length: 300)", "(angle: [0, 45, -45, 90]), (angle: 30, path: Geodesic)");
    assert_eq!(tube.findings, []);
    assert_eq!([1, 2, 4].map(|number| tape(&tube, number).count()), [63, 45, 30]);
    for (volume, k) in layer_volumes(&tube).into_iter().zip(0..) {
        assert_near(volume / (TAU * (100.1 + 0.2 * f64::from(k)) * 300.0 * 0.2), 1.0, 0.015);
    }
    let cone = laid("Cone(radius: 100, end_radius: 50, length: 300)", "(angle: 20, path: Geodesic)");
    let ply = tape(&cone, 1);
    let clairaut: Vec<f64> = ply.points().map(|point| radius_of(ply, point) * point.heading.angle_rad.sin()).collect();
    clairaut.iter().for_each(|constant| assert_near(constant / clairaut[0], 1.0, 1e-4));
    assert_holds(&cone.findings[0].text, "overlaps itself");

    let prism = "Sections(sections: [(at: 0, section: Rectangle(width: 100, height: 60, radius: 15)), (at: 300, section: Rectangle(width: 100, height: 60, radius: 15))])";
    let spar = laid(prism, "(angle: [0, 45, 90])");
    assert_eq!(spar.findings, []);
    layer_volumes(&spar)
        .into_iter()
        .for_each(|volume| assert_near(volume / ((200.0 + TAU * 15.3) * 300.0 * 0.2), 1.0, 0.025));
}

#[test]
fn bad_plies_say_what_is_wrong() {
    for (fields, words) in [
        ("plies: [(angle: 0)]", "either `mandrel` or `surface`"),
        ("mandrel: Tube(radius: 50, length: 99)", "has no layers"),
        ("mandrel: Tube(radius: 50, length: 99), plies: [(angle: 0), (gap: 1)]", "layer 2: it has no angle"),
        ("mandrel: Tube(radius: 50, length: 99), plies: [(angle: 0, gap: -10)]", "times the tape's width"),
    ] {
        assert_holds(&refusal(&format!("Laid({TAPE}, {fields})")), words);
    }
}
