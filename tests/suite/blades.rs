//! Blades from sections that are given in every awkward way.

use std::f64::consts::{PI, TAU};

use loftwind::analysis::{Measures, Prober};
use loftwind::geometry::{Point, Uv, Vector};
use loftwind::mesh::{self, Quality};
use loftwind::model::{Axis, FindingKind, Model, Radial};

use crate::support::*;

const SPLINES: [&str; 2] = ["spline: Cubic", "spline: Quadratic"];

/// Asserts that the blade is near its points, is closed, and does not cross itself.
#[track_caller]
fn assert_sound(model: &Model) {
    let part = &model.parts[0];
    assert_near(farthest(part, &part.points), 0.0, 1e-4 * part.size());
    assert!(part.findings.iter().all(|finding| finding.kind != FindingKind::Defect), "{}", findings(model));
    assert_watertight(&mesh::for_export(part, Quality::DEFAULT_TOLERANCE * part.size(), &Default::default()));
}

/// The table of a blade that has this plane outline at z = 0, 25 and 50.
fn prism(outline: &[[f64; 2]]) -> String {
    table(&[0.0, 25.0, 50.0].map(|z| outline.iter().map(|&[x, y]| Point::new(x, y, z)).collect()))
}

/// Two straight sides from x = 0 to 60, as far apart at their ends as `widths`, with both edges open.
fn open_wedge(widths: [f64; 2]) -> String {
    let side = |z: f64, name: &str, sign: f64| {
        let points: Vec<Point> = steps(13)
            .map(|t| Point::new(60.0 * t, sign * (widths[0] + (widths[1] - widths[0]) * t) / 2.0, z))
            .collect();
        rows(&points, &format!("{z},{name},"), ",")
    };
    [0.0, 50.0]
        .iter()
        .fold("section,side,x,y,z\n".into(), |text, &z| text + &side(z, "suction", 1.0) + &side(z, "pressure", -1.0))
}

/// The greater principal curvature at the blade's point nearest to (x, y), halfway up a [`prism`].
fn curvature_at(model: &Model, x: f64, y: f64) -> f64 {
    Prober::new(model.parts[0].clone()).read(Point::new(x, y, 25.0)).shape.k1
}

#[test]
fn a_twisted_blade_is_true_between_its_sections() {
    for spline in SPLINES {
        let model = blade_with(&table(&twisted_sections()), spline);
        assert_sound(&model);
        assert_eq!(findings(&model), "");
        assert_near(volume(&model) / TWISTED_VOLUME, 1.0, 1e-4);
        let truth = net(57, 24, twisted).concat();
        let exact = blade_with(&table(&twisted_sections()), &format!("{spline}, smoothing: 0"));
        assert_near(farthest(&exact.parts[0], &truth), 0.0, 2e-3);
        assert_near(farthest(&model.parts[0], &truth), 0.0, 2e-3 + 60.0 * loftwind::parts::blade::DEFAULT_SMOOTHING);
    }
}

#[test]
fn counts_starts_directions_and_order_do_not_matter() {
    let mut random = fastrand::Rng::with_seed(6);
    for case in 0..8 {
        let section = |span: f64| {
            let count = random.usize(100..200);
            let start = random.f64();
            let sign = if random.bool() { 1.0 } else { -1.0 };
            let closing = usize::from(random.bool());
            (0..count + closing).map(|k| twisted(start + sign * (k % count) as f64 / count as f64, span)).collect()
        };
        let mut sections: Vec<Vec<Point>> = steps(7).map(section).collect();
        random.shuffle(&mut sections);
        let model = blade_with(&table(&sections), SPLINES[case % 2]);
        assert_sound(&model);
        assert_near(volume(&model) / TWISTED_VOLUME, 1.0, 2e-4);
        assert_near(farthest(&model.parts[0], &net(57, 24, twisted).concat()), 0.0, 1e-2);
    }
}

#[test]
fn repairs_are_reported_with_their_sections() {
    let mut sections = twisted_sections();
    sections.swap(1, 5);
    sections[2].reverse();
    let repeated = sections[3][9];
    sections[3].insert(9, repeated);
    sections.push(sections[0].clone());
    let model = blade_with(&table(&sections), "");
    for repair in
        ["section 4: merged repeated points", "section 8: left out", "in order along the span", "section 3: reversed"]
    {
        assert_holds(&findings(&model), repair);
    }
    assert_near(volume(&model) / TWISTED_VOLUME, 1.0, 1e-4);
}

#[test]
fn size_and_position_do_not_matter() {
    for (scale, shift) in [(1e-5, 0.0), (1e4, 0.0), (1.0, 1e6)] {
        let moved: Vec<Vec<Point>> = twisted_sections()
            .iter()
            .map(|points| points.iter().map(|point| point * scale + Vector::repeat(shift)).collect())
            .collect();
        let model = blade_with(&table(&moved), "");
        assert_sound(&model);
        assert_near(volume(&model) / scale.powi(3) / TWISTED_VOLUME, 1.0, 1e-4);
    }
}

#[test]
fn sections_on_cylinders_reveal_their_axis() {
    for axis in Axis::ALL {
        let wrapped = |point: &Point| axis.cylindrical(point.x, point.z, point.y / point.z);
        let model = blade_with(
            &table(&twisted_sections().iter().map(|points| points.iter().map(wrapped).collect()).collect::<Vec<_>>()),
            "",
        );
        assert_sound(&model);
        assert_eq!(model.parts[0].placement.radial, Radial::About(axis));
        assert_near(volume(&model) / TWISTED_VOLUME, 1.0, 1e-3);
    }
}

#[test]
fn a_sharp_edge_stays_sharp_and_does_not_ring() {
    // Two arcs of radius 100 over a chord of 56.
    let arc = |sign: f64| {
        steps(15)
            .take(14)
            .map(move |t| 0.28f64.asin() * (2.0 * t - 1.0))
            .map(move |angle| [sign * 100.0 * angle.sin(), sign * (100.0 * angle.cos() - 96.0)])
    };
    for spline in SPLINES {
        let model = blade_with(&prism(&arc(1.0).chain(arc(-1.0)).collect::<Vec<_>>()), spline);
        assert_sound(&model);
        assert_near(volume(&model) / (50.0 * 2.0 * (1e4 * 0.28f64.asin() - 28.0 * 96.0)), 1.0, 1e-4);
        [-27.9, -20.0, 0.0, 27.9]
            .iter()
            .for_each(|&x: &f64| assert_near(curvature_at(&model, x, (1e4 - x * x).sqrt() - 96.0), 0.01, 2e-4));
    }
}

#[test]
fn a_rectangle_keeps_its_four_corners() {
    let corners = [[0.0, 0.0], [40.0, 0.0], [40.0, 6.0], [0.0, 6.0], [0.0, 0.0]];
    let outline: Vec<[f64; 2]> = corners
        .windows(2)
        .flat_map(|side| steps(6).take(5).map(|t| [0, 1].map(|k| side[0][k] + (side[1][k] - side[0][k]) * t)))
        .collect();
    let model = blade_with(&prism(&outline), "");
    assert_sound(&model);
    assert_near(volume(&model), 40.0 * 6.0 * 50.0, 1e-6);
    assert_near(Measures::of(&model.parts[0]).area, 92.0 * 50.0, 1e-6);
}

#[test]
fn a_missing_edge_becomes_a_tangent_arc_of_its_radius() {
    // The sides meet at x = -10 and open by 1 in 20 each.
    let radius = 0.4;
    let sine = 1.0 / 401f64.sqrt();
    for spline in SPLINES {
        let model = blade_with(&open_wedge([1.0, 7.0]), &format!("edge_radii: (leading: {radius}), {spline}"));
        assert_sound(&model);
        let centre = radius / sine - 10.0;
        let arc: Vec<Point> = steps(21)
            .map(|t| 3.0 * (t - 0.5))
            .map(|angle| Point::new(centre - radius * angle.cos(), radius * angle.sin(), 25.0))
            .collect();
        assert_near(farthest(&model.parts[0], &arc), 0.0, 1e-3);
        assert_near(curvature_at(&model, centre - radius, 0.0) * radius, 1.0, 0.02);
        assert_near(Measures::of(&model.parts[0]).bounds.max.x, 60.0, 1e-6);
    }
}

#[test]
fn parallel_sides_are_blended_into_an_arc_that_does_not_fit_and_that_is_reported() {
    let model = blade_with(&open_wedge([2.0, 2.0]), "edge_radii: (leading: 0.4, trailing: 1.0)");
    assert_sound(&model);
    assert_eq!(findings(&model).matches("blended").count(), 1);
    assert_holds(&findings(&model), "do not meet the leading edge's radius");
    assert_near(curvature_at(&model, -20.0, 0.0), 2.5, 0.05);
    assert_near(Measures::of(&model.parts[0]).bounds.max.x, 61.0, 1e-3);
}

#[test]
fn with_no_radii_an_open_leading_edge_is_rounded_and_the_trailing_edge_stays_blunt() {
    let model = blade_with(&open_wedge([2.0, 2.0]), "");
    assert_sound(&model);
    assert_holds(&findings(&model), "rounded the open leading edge");
    assert_near(volume(&model), 50.0 * (120.0 + PI / 2.0), 0.05);
}

#[test]
fn a_round_root_blends_into_an_airfoil_without_twisting() {
    for trailing_gap in [0.0, 0.6] {
        let section = |span: f64| {
            let blend = (span * 2.5).min(1.0);
            let at = |angle: f64| {
                let x = (1.0 + angle.cos()) / 2.0;
                let foil = Vector::new(
                    40.0 * x - 14.0,
                    6.0 * angle.sin() * (1.0 - x).sqrt() + trailing_gap * x * (PI - angle).signum() / 2.0,
                    0.0,
                );
                Point::from(
                    Vector::new(10.0 * angle.cos(), 10.0 * angle.sin(), 0.0).lerp(&foil, blend)
                        + Vector::z() * (200.0 * span),
                )
            };
            steps(61).map(|t| at(TAU * t)).collect()
        };
        let mut sections: Vec<Vec<Point>> = steps(11).map(section).collect();
        sections[0].pop();
        sections[0].rotate_left(17);
        let model = blade_with(&table(&sections), "");
        assert_sound(&model);
        // Half way to the next section the blade is still symmetric, and wide.
        let across =
            [-30.0, 30.0].map(|y| Prober::new(model.parts[0].clone()).read(Point::new(0.0, y, 10.0)).shape.point.y);
        assert_near(across[0] + across[1], 0.0, 0.01);
        assert_near(across[1], 9.3, 0.3);
    }
}

#[test]
fn a_coarse_circular_edge_does_not_make_the_flat_sides_bulge() {
    let end = |x: f64, sign: f64| steps(7).map(move |t| [x + sign * (PI * t).sin(), sign * (PI * t).cos()]);
    let flat = |sign: f64| (1..6).map(move |k| [sign * (10.0 * f64::from(k) - 30.0), sign]);
    let model = blade_with(
        &prism(&flat(1.0).chain(end(30.0, 1.0)).chain(flat(-1.0)).chain(end(-30.0, -1.0)).collect::<Vec<_>>()),
        "",
    );
    assert_sound(&model);
    assert_near(Measures::of(&model.parts[0]).bounds.max.y, 1.0, 0.02);
}

/// A twisted blade of chord 50 that thins from 12 % to 4 %. `around` runs from the sharp trailing edge at 0, over the
/// leading edge at 0.5.
fn thinning(around: f64, span: f64) -> Point {
    let x = (1.0 + (TAU * around).cos()) / 2.0;
    let half = (0.12 - 0.08 * span) * 1.3 * x.sqrt() * (1.0 - x) * (0.5 - around).signum();
    nalgebra::Rotation3::new(Vector::z() * (0.3 + 0.5 * span))
        * Point::new(50.0 * x - 15.0, 50.0 * (half + 0.15 * x * (1.0 - x)), 200.0 + 80.0 * span)
}

#[test]
fn a_leading_edge_with_few_points_is_round_on_every_section() {
    // SciPy's cubic through the points of one such section is 0.103, 0.047, 0.016 and 0.007 from it.
    for (count, tolerance) in [(21, 0.11), (31, 0.05), (45, 0.02), (61, 0.01)] {
        let model = blade_with(&table(&net(count, 7, thinning)), "");
        assert_sound(&model);
        assert!(
            model.parts[0].faces[0].surface.u().creases().is_empty(),
            "the trailing edge is the seam, and the only corner"
        );
        assert_near(farthest(&model.parts[0], &net(101, 20, thinning).concat()), 0.0, tolerance);
    }
}

#[test]
fn more_points_never_make_a_worse_blade_though_they_are_rounded() {
    for count in [201, 801, 3001] {
        let model = blade_with(
            &table(&net(count, 5, |around, span| thinning(around, span).map(|value| (value * 1e3).round() / 1e3))),
            "",
        );
        assert_sound(&model);
        assert_near(farthest(&model.parts[0], &net(101, 20, thinning).concat()), 0.0, 0.01);
    }
}

#[test]
fn a_tip_of_no_chord_closes_the_blade() {
    let cone = |around: f64, span: f64| {
        Point::new(20.0 * (1.0 - span) * (TAU * around).cos(), 3.0 * (1.0 - span) * (TAU * around).sin(), 90.0 * span)
    };
    let model = blade_with(&table(&net(81, 4, cone)), "");
    assert_sound(&model);
    assert_holds(&findings(&model), "section 4: this is one point");
    assert_near(volume(&model) / (PI * 60.0 * 30.0), 1.0, 1e-3);
}

#[test]
fn smoothing_can_be_turned_off() {
    let rounded: Vec<Vec<Point>> = steps(3)
        .map(|span| {
            steps(301).map(|around| twisted(around, span).map(|value| (value * 200.0).round() / 200.0)).collect()
        })
        .collect();
    let ripple = |fields: &str| {
        let surface = blade_with(&table(&rounded), fields).parts[0].faces[0].surface.clone();
        steps(200).map(|t| surface.shape(Uv::new(surface.u().at_fraction(0.2 + 0.1 * t), 0.0)).k1).fold(0.0, f64::max)
    };
    assert!(ripple("smoothing: 0") > 2.0 * ripple(""));
    assert_sound(&blade_with(&table(&rounded), ""));
}

#[test]
fn a_surface_that_crosses_itself_is_a_finding_with_its_place() {
    // The two sides change places behind x = 15.
    let outline: Vec<[f64; 2]> =
        steps(81).map(|t| TAU * t).map(|angle| [30.0 * angle.cos(), 4.0 * angle.sin() * (0.5 - angle.cos())]).collect();
    let model = blade_with(&prism(&outline), "");
    let defect = model.parts[0].findings.iter().find(|finding| finding.kind == FindingKind::Defect).unwrap();
    assert_holds(&defect.text, "crosses itself");
    assert_near((defect.place.unwrap().xy() - Point::new(15.0, 0.0, 0.0).xy()).norm(), 0.0, 0.02);
}

#[test]
fn sections_that_span_no_blade_are_errors() {
    let sections = twisted_sections();
    let error = |sections: &[Vec<Point>]| try_text(table(sections)).unwrap_err().to_string();
    assert_holds(
        &error(&[sections[0].clone(), sections[1][..41].to_vec()]),
        "line 83: the section that starts here has one side only",
    );
    assert_holds(&error(&[sections[0].clone(), sections[1][..2].to_vec()]), "encloses no area");
    let mut scattered = sections[0].clone();
    fastrand::Rng::with_seed(11).shuffle(&mut scattered[1..80]);
    assert_holds(&error(&[scattered]), "do not run once round it");
    assert_holds(
        &error(&[sections[0].clone(), sections[0].iter().map(|point| point + Vector::x()).collect()]),
        "lie in one plane",
    );
}
