//! Layered bodies from the points of their interfaces, however those are laid out.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use loftwind::analysis::{FitError, Prober};
use loftwind::geometry::Point;
use loftwind::mesh;
use loftwind::model::{FindingKind, Part};

use crate::support::*;

/// The height of each interface. The layers are thin and thick in turn, so a plain cubic across them would overshoot.
const HEIGHTS: [f64; 4] = [0.0, 0.2, 3.2, 3.4];

/// The points of each section of one interface.
type Interface = Vec<Vec<Point>>;

/// An elliptical tube whose centre swings aside. Shearing keeps each section's area.
fn bent(height: f64, u: f64, v: f64) -> Point {
    Point::new((40.0 + height) * (TAU * u).cos() + 15.0 * (PI * v).sin(), (25.0 + height) * (TAU * u).sin(), 200.0 * v)
}

fn true_volumes() -> Vec<f64> {
    HEIGHTS
        .map(|height| 200.0 * PI * (40.0 + height) * (25.0 + height))
        .windows(2)
        .map(|pair| pair[1] - pair[0])
        .collect()
}

/// The interfaces of [`bent`] as nets of equal size, whose points lie over one another.
fn regular() -> Vec<Interface> {
    HEIGHTS.iter().map(|&height| net(41, 13, |u, v| bent(height, u % 1.0, v))).collect()
}

fn csv(interfaces: &[Interface]) -> String {
    let of_one = |(sections, number): (&Interface, usize)| {
        sections
            .iter()
            .zip(1..)
            .map(|(points, section)| rows(points, &format!("{number},{section},"), ","))
            .collect::<String>()
    };
    format!("interface,section,x [mm],y [mm],z [mm]\n{}", interfaces.iter().zip(0..).map(of_one).collect::<String>())
}

fn body(interfaces: &[Interface]) -> Arc<Part> {
    open_text(csv(interfaces)).parts.remove(0)
}

#[track_caller]
fn assert_volumes(part: &Part, expected: &[f64], tolerance: f64) {
    assert_eq!(layer_volumes(part).len(), expected.len());
    layer_volumes(part)
        .iter()
        .zip(expected)
        .for_each(|(found, expected)| assert_near(found / expected, 1.0, tolerance));
    assert!(least_jacobian(part) >= -1e-12, "{}", least_jacobian(part));
}

#[test]
fn matching_nets_are_interpolated_and_every_surface_keeps_its_sections_plane() {
    let part = body(&regular());
    assert_eq!(part.findings, []);
    assert_volumes(&part, &true_volumes(), 1e-4);
    assert!(least_jacobian(&part) > 0.0);
    assert_near(FitError::of_input(&Prober::new(part.clone())).unwrap().max, 0.0, 1e-9);
    for surface in steps(8).map(|fraction| part.surface_at(3.0 * fraction).unwrap().faces.remove(0)) {
        for curve in steps(31).map(|fraction| surface.surface.curve_at_v(surface.surface.v().at_fraction(fraction))) {
            curve.control().iter().for_each(|point| assert_near(point.z, curve.control()[0].z, 1e-10));
        }
    }
}

#[test]
fn counts_starts_directions_order_and_axis_do_not_matter() {
    let mut random = fastrand::Rng::with_seed(8);
    for turn in 0..3 {
        let interface = |&height: &f64| {
            let section = |along: f64, random: &mut fastrand::Rng| {
                let (start, sign) = (random.f64(), if random.bool() { 1.0 } else { -1.0 });
                let points = steps(random.usize(50..80)).skip(1).map(|u| bent(height, start + sign * u, along));
                points
                    .map(|point| Point::new(point[turn] + 900.0, point[(turn + 1) % 3], point[(turn + 2) % 3]))
                    .collect()
            };
            let mut sections: Interface =
                steps(random.usize(13..18)).map(|along| section(along, &mut random)).collect();
            random.shuffle(&mut sections);
            sections
        };
        let part = body(&HEIGHTS.iter().rev().map(interface).collect::<Vec<_>>());
        assert!(part.findings.iter().all(|finding| finding.kind == FindingKind::Repair), "{:?}", part.findings);
        assert_volumes(&part, &true_volumes(), 5e-3);
        assert_near(FitError::of_input(&Prober::new(part)).unwrap().max, 0.0, 0.01);
    }
}

#[test]
fn interfaces_may_be_a_file_each_or_the_blocks_of_a_grid() {
    let tables: Vec<String> = regular().iter().map(|sections| table(sections)).collect();
    let files: Vec<(&str, &str)> = ["a", "b", "c", "d"].into_iter().zip(tables.iter().map(String::as_str)).collect();
    let named = part_with(r#"Layered(interfaces: ["a", "b", "c", "d"], layers: [(name: "skin")])"#, &files);
    assert_volumes(&named, &true_volumes(), 1e-4);
    assert_eq!(
        named.layers().unwrap().layers.iter().map(|layer| &*layer.name).collect::<Vec<_>>(),
        ["skin", "layer 2", "layer 3"]
    );
    let transposed = HEIGHTS.map(|height| net(13, 41, |v, u| bent(height, u % 1.0, v)));
    assert_volumes(
        &part_with(r#"Layered(interfaces: "grid")"#, &[("grid", &plot3d(&transposed))]),
        &true_volumes(),
        1e-4,
    );
    assert_holds(&try_part(r#"Layered(interfaces: "a")"#, &files).unwrap_err().to_string(), "and this has 1");
}

#[test]
fn an_interface_may_cover_part_of_the_length() {
    let mut interfaces = regular()[..2].to_vec();
    interfaces.push(net(41, 9, |u, v| bent(3.2, u % 1.0, 0.25 + 0.5 * v)));
    interfaces.push(regular().remove(3));
    let (part, full) = (body(&interfaces), true_volumes());
    assert_eq!(part.findings, []);
    assert_volumes(&part, &[full[0], full[1] / 2.0, full[1] / 2.0 + full[2]], 0.01);
}

#[test]
fn a_panel_is_closed_at_its_edges_too() {
    for sign in [1.0, -1.0] {
        let arc =
            |radius: f64| net(12, 4, |u, v| Point::new(radius * (sign * u).cos(), radius * (sign * u).sin(), 80.0 * v));
        let part = body(&[arc(100.0), arc(102.0)]);
        assert_volumes(&part, &[80.0 * 202.0], 1e-4);
        let triangles = mesh::for_export(&part, 0.01, &Default::default());
        assert_watertight(&triangles);
        assert_near(enclosed_volume(&triangles) / (80.0 * 202.0), 1.0, 1e-3);
    }
}

#[test]
fn interfaces_that_cross_are_a_finding_with_its_place_and_the_layers_do_not() {
    let dent = |u: f64, v: f64| 4.0 * (-((u - 0.25) / 0.1).powi(2) - ((v - 0.5) / 0.15).powi(2)).exp();
    let mut interfaces = regular();
    interfaces[2] = net(41, 13, |u, v| bent(HEIGHTS[2] - dent(u, v), u % 1.0, v));
    let part = body(&interfaces);
    let [finding] = &part.findings[..] else { panic!("{:?}", part.findings) };
    assert_holds(&finding.text, "the interfaces of layer 2 cross by 1 near");
    assert_near((finding.place.unwrap() - bent(-0.8, 0.25, 0.5)).norm(), 0.0, 1e-6);
    assert!(least_jacobian(&part) >= -1e-12, "{}", least_jacobian(&part));
}

#[test]
fn a_layer_that_runs_out_between_its_interfaces_is_no_fault() {
    let mut interfaces = regular()[..2].to_vec();
    interfaces.push(net(41, 13, |u, v| bent(HEIGHTS[1] + (6.0 * (v - 0.5)).max(0.0), u % 1.0, v)));
    let part = body(&interfaces);
    assert_eq!(part.findings, []);
    assert!(least_jacobian(&part) >= -1e-12, "{}", least_jacobian(&part));
}

/// A body of revolution with a wall 2 thick along the radius, from its (z, radius) and a start for each section.
fn revolved(contour: &[(f64, f64)], mut start: impl FnMut() -> f64) -> Arc<Part> {
    let mut section = |wall: f64, &(z, radius): &(f64, f64)| {
        let start = start();
        steps(49)
            .skip(1)
            .map(|u| {
                Point::new((radius + wall) * (TAU * (u + start)).cos(), (radius + wall) * (TAU * (u + start)).sin(), z)
            })
            .collect()
    };
    body(&[0.0, 2.0].map(|wall| contour.iter().map(|at| section(wall, at)).collect::<Interface>()))
}

#[test]
fn equal_counts_need_not_start_alike() {
    let (mut random, cone) =
        (fastrand::Rng::with_seed(6), steps(7).map(|t| (300.0 * t, 50.0 + 30.0 * t)).collect::<Vec<_>>());
    for (range, unit) in [(48, 1.0 / 48.0), (5, 1.0 / 48.0), (1000, 1e-3), (1000, 1e-4)] {
        let part = revolved(&cone, || f64::from(random.u32(..range)) * unit);
        assert_eq!(part.findings, []);
        assert_volumes(&part, &[TAU * 66.0 * 2.0 * 300.0], 2e-4);
    }
}

#[test]
fn a_long_gap_between_two_sections_is_straight() {
    let dome = steps(10).map(|t| (-50.0 * (1.2 * (1.0 - t)).sin(), 50.0 * (1.2 * (1.0 - t)).cos()));
    let cases = [
        (dome.chain([(400.0, 50.0)]).collect(), 50.0),
        (vec![(-100.0, 30.0), (0.0, 30.0), (20.0, 45.0), (400.0, 45.0)], 45.0),
        (vec![(-200.0, 30.0), (-100.0, 30.0), (20.0, 45.0), (400.0, 45.0)], 45.0),
    ];
    for (contour, radius) in cases {
        let along = steps(60).map(|t| Point::new(radius, 0.0, 25.0 + 375.0 * t));
        assert_near(farthest(&revolved(&contour, || 0.0), &along.collect::<Vec<_>>()), 0.0, 0.01);
    }
}

#[test]
fn the_innermost_interface_may_cover_a_part_and_an_end_may_be_a_point() {
    let mut interfaces = regular()[1..].to_vec();
    interfaces[0] = net(41, 9, |u, v| bent(HEIGHTS[1], u % 1.0, 0.25 + 0.5 * v));
    assert_volumes(&body(&interfaces), &[true_volumes()[1] / 2.0, true_volumes()[2]], 5e-3);

    let mut balls = [1.0, 1.1].map(|scale| net(33, 17, |u, v| sphere(u % 1.0, v) * scale));
    balls.iter_mut().for_each(|rows| [0, 16].into_iter().for_each(|end| rows[end].truncate(1)));
    let part = body(&balls);
    assert_eq!(part.findings, []);
    assert_volumes(&part, &[4.0 / 3.0 * PI * 331.0], 1e-3);

    let arc = |radius: f64, width: f64| {
        net(12, 4, |u, v| Point::new(radius * (width * u).cos(), radius * (width * u).sin(), 80.0 * v))
    };
    assert_holds(
        &try_text(csv(&[arc(100.0, 1.0), arc(102.0, 0.5)])).unwrap_err().to_string(),
        "part of the panel's width",
    );
}
