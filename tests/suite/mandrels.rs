//! Mandrels against the closed forms of their shapes.

use std::f64::consts::{FRAC_PI_2, PI, TAU};
use std::sync::Arc;

use loftwind::analysis::{Measures, Prober};
use loftwind::geometry::{Point, Uv};
use loftwind::model::Part;

use crate::support::*;

/// A mandrel that changes from a circle to a rounded rectangle, and then to an ellipse off its axis.
const SPAR: &str = "Sections(sections: [(at: 0, section: Circle(radius: 20)), (at: 40, section: Circle(radius: 20)),
    (at: 140, section: Rectangle(width: 100, height: 60, radius: 10)), (at: 300, section: Rectangle(width: 100, height: 60, radius: 10)),
    (at: 400, section: Ellipse(width: 50, height: 30), centre: (5, 0))])";

#[track_caller]
fn mandrel(shape: &str) -> Arc<Part> {
    sound_part(&format!("Mandrel(shape: {shape})"))
}

/// The text of a contour file, rounded to so many decimals.
fn rows_of(points: impl Iterator<Item = [f64; 2]>, decimals: usize) -> String {
    points.map(|[x, r]| format!("{x:.decimals$} {r:.decimals$}\n")).collect()
}

#[test]
fn volumes_match_the_closed_forms() {
    let prism = |section: &str, axis: &str| {
        format!("Sections(axis: {axis}, sections: [(at: 0, section: {section}), (at: 100, section: {section})])")
    };
    let cap = |height: f64| PI * height * height * (50.0 - height / 3.0);
    let cases = [
        ("Tube(radius: 50, length: 200, turnaround: 25)".to_owned(), PI * 2500.0 * 250.0),
        ("Cone(radius: 60, end_radius: 30, length: 100)".into(), PI * 100.0 * (3600.0 + 1800.0 + 900.0) / 3.0),
        ("Vessel(radius: 50, length: 0)".into(), cap(100.0)),
        ("Vessel(radius: 50, length: 80, opening_radius: 30, end_dome: Elliptical(depth: 20), end_opening_radius: 0)".into(), cap(50.0) - cap(10.0) + PI * 2500.0 * (80.0 + 40.0 / 3.0)),
        ("Revolved(contour: [(0, 30), (100, 60), (150, 60)], straight: true)".into(), PI * (210_000.0 + 180_000.0)),
        (prism("Rectangle(width: 80, height: 40, radius: 10)", "Straight"), 100.0 * (3200.0 - 400.0 + 100.0 * PI)),
        (prism("Rectangle(width: 80, height: 40, radius: 20)", "Straight"), 100.0 * (1600.0 + 400.0 * PI)),
        (prism("Contour(width: 80, height: 40, upper: 1, lower: 0)", "Straight"), 100.0 * (1600.0 + 400.0 * PI)),
        (prism("Points(points: [(0, 0), (0, 30), (40, 0)])", "Straight"), 100.0 * 600.0),
        // By Pappus's theorem, the volume is the section's area times the length of its centroid's path.
        (prism("Ellipse(width: 40, height: 20)", "Bend(radius: 60)"), 100.0 * 200.0 * PI),
        (prism("Ellipse(width: 20, height: 10)", "Through([(0, 0, 0), (10, 0, 40), (30, 20, 70), (40, 60, 80)])"), 100.0 * 50.0 * PI),
    ];
    for (shape, expected) in cases {
        let part = mandrel(&shape);
        println!("{shape}");
        assert_near(Measures::of(&part).volume.unwrap() / expected, 1.0, 2e-4);
        assert!(part.deviation.unwrap() <= 1e-4 * 60.0);
    }
}

#[test]
fn the_surface_is_c2_everywhere_and_across_its_seam() {
    for shape in [
        SPAR,
        "Vessel(radius: 100, length: 50, dome: Torispherical(crown_radius: 200, knuckle_radius: 20), end_dome: Isotensoid, opening_radius: 25)",
    ] {
        let part = mandrel(shape);
        let surface = &part.faces[0].surface;
        for knots in [surface.u(), surface.v()] {
            assert_eq!((knots.degree(), knots.values().len()), (3, knots.breaks().len() + 6), "no knot is repeated");
        }
        for v in steps(41).map(|fraction| surface.v().at_fraction(fraction)) {
            let [start, end] = [surface.u().start(), surface.u().end()].map(|u| surface.jet(Uv::new(u, v)));
            for (a, b) in [(start.point.coords, end.point.coords), (start.du, end.du), (start.duu, end.duu)] {
                assert_near((a - b).norm(), 0.0, 1e-7 * start.du.norm());
            }
        }
    }
}

#[test]
fn sections_in_parallel_planes_give_u_lines_in_such_planes() {
    let mut random = fastrand::Rng::with_seed(4);
    let mut height = 0.0;
    let ring = |k: u32| {
        let (count, start, drift) = (random.usize(20..50), random.f64(), 3.0 * random.f64());
        height += 10.0 + 30.0 * random.f64();
        let at = |t: f64| {
            Point::new(
                drift + (30.0 + f64::from(k)) * (TAU * (t + start)).cos(),
                20.0 * (TAU * (t + start)).sin(),
                height,
            )
        };
        steps(count).map(at).collect::<Vec<_>>()
    };
    let measured = part_with(
        r#"Mandrel(shape: Points("rings.csv"))"#,
        &[("rings.csv", &table(&(0..8).map(ring).collect::<Vec<_>>()))],
    );
    for part in [measured, mandrel(SPAR), mandrel("Vessel(radius: 50, length: 80)")] {
        let surface = &part.faces[0].surface;
        for curve in steps(97).map(|fraction| surface.curve_at_v(surface.v().at_fraction(fraction))) {
            steps(50).for_each(|fraction| {
                assert_near(curve.point(curve.knots().at_fraction(fraction)).z, curve.control()[0].z, 1e-10)
            });
        }
    }
}

#[test]
fn the_tolerance_sets_how_sharply_a_jump_is_followed_and_the_deviation_is_true() {
    let widths = [0.001, 0.01, 0.1].map(|tolerance| {
        let part = sound_part(&format!(
            "Mandrel(shape: Vessel(radius: 100, length: 300, opening_radius: 20), tolerance: {tolerance})"
        ));
        let curvatures = meridian_curvatures(&part);
        let distance = |at: &Point| (at.x.hypot(at.z - at.z.clamp(0.0, 300.0)) - 100.0).abs();
        let measured = curvatures.iter().map(|(at, _)| distance(at)).fold(0.0, f64::max);
        assert!(measured <= tolerance && measured > 0.5 * tolerance);
        assert_near(part.deviation.unwrap() / measured, 1.0, 0.05);
        assert!(curvatures.iter().all(|(_, curvature)| (-1e-12..0.0101).contains(curvature)), "no overshoot");
        assert!(
            curvatures.iter().all(|(at, curvature)| at.z > -15.0 || (curvature * 100.0 - 1.0).abs() < 0.01),
            "the dome is a sphere"
        );
        let easing: Vec<f64> = curvatures
            .iter()
            .filter(|(at, curvature)| at.z < 150.0 && (1e-4..98e-4).contains(curvature))
            .map(|(at, _)| at.z)
            .collect();
        easing[easing.len() - 1] - easing[0]
    });
    assert_near(widths[1] / widths[0], 10f64.sqrt(), 0.4);
    assert_near(widths[2] / widths[1], 10f64.sqrt(), 0.4);
}

#[test]
fn domes_have_their_depths_and_radii() {
    for (opening, depth) in [(20.0, 61.1), (30.0, 61.8), (40.0, 61.9)] {
        let part = mandrel(&format!("Vessel(radius: 100, length: 100, dome: Isotensoid, opening_radius: {opening})"));
        assert_near(
            Prober::new(part.clone()).read(Point::new(1.5f64.sqrt() * opening, 0.0, -depth)).distance,
            0.0,
            0.05,
        );
        assert_near(meridian_curvatures(&part)[0].0.x, opening, 1e-9);
    }
    let dome = mandrel("Vessel(radius: 100, length: 100, dome: Torispherical(crown_radius: 200, knuckle_radius: 20))");
    assert_near(Measures::of(&dome).bounds.min.z, -(200.0 - (180f64.powi(2) - 80f64.powi(2)).sqrt()), 1e-6);
    let prober = Prober::new(dome);
    assert_near(prober.read(Point::new(97.0, 0.0, -10.0)).shape.k1 * 20.0, 1.0, 0.01);
    assert_near(prober.read(Point::new(30.0, 0.0, -36.0)).shape.k1 * 200.0, 1.0, 0.01);
}

#[test]
fn rectangles_keep_flat_sides_and_round_corners_as_they_taper() {
    let tapered = mandrel(
        "Sections(sections: [(at: 0, section: Rectangle(width: 100, height: 60, radius: 8)), (at: 1000, section: Rectangle(width: 50, height: 40, radius: 8))])",
    );
    let corner =
        steps(9).map(|t| Point::new(29.5 + 8.0 * (FRAC_PI_2 * t).cos(), 17.0 + 8.0 * (FRAC_PI_2 * t).sin(), 500.0));
    assert_near(farthest(&tapered, &corner.collect::<Vec<_>>()), 0.0, 0.005);
    let spar = mandrel(SPAR);
    let surface = &spar.faces[0].surface;
    for v in [140.0, 150.0, 220.0, 300.0] {
        let shapes = surface.shapes(&surface.u().subdivided(4, 1), &[v]);
        assert!(shapes.iter().all(|shape| shape.k2.abs() < 5e-5 && shape.k1 < 0.1005), "at {v}");
        assert_eq!(turning_points(shapes.iter().map(|shape| shape.k1), 5e-4), 7);
    }
}

#[test]
fn a_steep_change_beside_a_gentle_one_does_not_overshoot() {
    let stations = [(0, 20), (50, 20), (100, 50), (400, 52)]
        .map(|(at, radius)| format!("(at: {at}, section: Circle(radius: {radius}))"));
    let part = mandrel(&format!("Sections(sections: [{}])", stations.join(",")));
    assert_eq!(turning_points(meridian_curvatures(&part).iter().map(|(at, _)| at.x), 1e-4), 0);
}

#[test]
fn rounded_and_noisy_contours_give_the_true_curvature() {
    let ellipse = |t: f64| [60.0 * (1.35 * t).sin(), 100.0 * (1.35 * t).cos()];
    let mut random = fastrand::Rng::with_seed(2);
    let noisy = steps(600).map(|t| ellipse(t).map(|value| value + 0.06 * (random.f64() + random.f64() - 1.0)));
    let tables = [
        (rows_of(steps(900).map(ellipse), 2), 0.03),
        (rows_of(steps(900).rev().map(ellipse).map(|[x, r]| [-500.0 - x, r]), 2), 0.03),
        (rows_of(noisy, 3), 0.08),
        (rows_of(steps(15).map(ellipse), 3), 0.03),
    ];
    for (table, tolerance) in tables {
        let part =
            part_with(r#"Mandrel(shape: Vessel(length: 100, dome: Contour("dome.txt")))"#, &[("dome.txt", &table)]);
        let dome: Vec<(Point, f64)> = meridian_curvatures(&part).into_iter().filter(|(at, _)| at.z < -8.0).collect();
        for (at, curvature) in dome.iter().filter(|(at, _)| at.x > 35.0) {
            assert_near(curvature * ((at.x * 0.6).powi(2) + (at.z / 0.6).powi(2)).powf(1.5) / 6000.0, 1.0, tolerance);
        }
        assert_eq!(turning_points(dome.iter().map(|(_, curvature)| *curvature), 1e-4), 0);
    }
}

#[test]
fn a_contour_opens_alone_with_its_corners_and_an_airfoil_is_none() {
    let stepped = steps(301).map(|t| [300.0 * t, if t < 0.5 { 50.0 } else { 50.0 - 60.0 * (t - 0.5) }]);
    let points: Vec<[f64; 2]> = stepped.collect();
    let swapped: String = points.iter().map(|[z, r]| format!("{r};{z}\n")).collect();
    for text in [rows_of(points.iter().copied(), 3), format!("r [mm];z [mm]\n{swapped}")] {
        let model = open_text(text);
        assert_eq!(model.parts[0].details.kind_name(), "mandrel");
        assert_near(volume(&model) / (PI * 150.0 * (2500.0 + 1300.0)), 1.0, 1e-5);
        assert!(
            meridian_curvatures(&model.parts[0])
                .iter()
                .all(|(at, curvature)| (at.z - 150.0).abs() < 1.0 || curvature.abs() < 1e-5)
        );
    }
    assert_eq!(open("example:wing").parts[0].details.kind_name(), "blade");
}

#[test]
fn impossible_shapes_are_refused_with_a_remedy() {
    let cases = [
        ("Tube(radius: -1, length: 10)", "`radius` cannot be -1"),
        ("Tube(radius: NaN, length: 10)", "`radius` cannot be"),
        ("Tube(radius: 5, length: 10), tolerance: 4", "For this part, give from"),
        ("Vessel(length: 10)", "has no radius"),
        ("Vessel(radius: 10, length: 10, opening_radius: 10)", "less than the radius"),
        ("Vessel(radius: 10, length: 10, dome: Isotensoid, opening_radius: 9)", "below 0.8"),
        ("Vessel(radius: 10, length: 10, dome: Torispherical(crown_radius: 5, knuckle_radius: 1))", "radius or more"),
        ("Vessel(radius: 10, length: 10, dome: Sperical)", "Did you mean `Spherical`?"),
        (
            "Sections(axis: Bend(radius: 4), sections: [(at: 0, section: Circle(radius: 5)), (at: 9, section: Circle(radius: 5))])",
            "bends more tightly",
        ),
        ("Tube(radius: 0,25, length: 9)", "decimal point"),
        ("Revolved(contour: [(0, 5), (9, -5)])", "one side of its axis"),
        ("Sections(sections: [(at: 0, section: Circle(radius: 5))])", "from 2 to 500 sections"),
        (
            "Sections(sections: [(at: 0, section: Circle(radius: 5)), (at: 9, section: Rectangle(width: 4, height: 9, radius: 3))])",
            "half the shorter side",
        ),
        (
            "Sections(axis: Through([(0, 0, 0), (0, 0, 5)]), sections: [(at: 0, section: Circle(radius: 5)), (at: 9, section: Circle(radius: 5))])",
            "from 0 to 5",
        ),
    ];
    for (shape, expected) in cases {
        assert_holds(&try_part(&format!("Mandrel(shape: {shape})"), &[]).unwrap_err().to_string(), expected);
    }
}

#[test]
fn a_line_that_a_drawing_gives_by_its_ends_is_straight() {
    let dome = |t: f64| [-100.0 * (FRAC_PI_2 * t).cos(), 100.0 * (FRAC_PI_2 * t).sin()];
    let tank = steps(20).map(dome).chain(steps(20).rev().map(dome).map(|[x, r]| [1200.0 - x, r]));
    assert_near(volume(&open_text(rows_of(tank, 3))) / (PI * 1e4 * (1200.0 + 400.0 / 3.0)), 1.0, 1e-4);
    let shaft = [[0.0, 30.0], [100.0, 30.0], [120.0, 40.0], [300.0, 40.0], [320.0, 30.0], [420.0, 30.0]];
    assert_near(
        volume(&open_text(rows_of(shaft.into_iter(), 0))) / (PI * (180_000.0 + 288_000.0 + 40.0 * 3700.0 / 3.0)),
        1.0,
        1e-5,
    );

    let step = [[0.0, 30.0], [100.0, 30.0], [150.0, 50.0], [300.0, 50.0]];
    assert_near(volume(&open_text(rows_of(step.into_iter(), 0))) / (PI * (465_000.0 + 50.0 * 4900.0 / 3.0)), 1.0, 1e-5);
    // Two equal points at the crest of a smooth barrel are no cylinder.
    let barrel = open_text(rows_of(steps(10).map(|t| [100.0 * (t - 0.5).sin(), 100.0 * (t - 0.5).cos()]), 4));
    meridian_curvatures(&barrel.parts[0]).into_iter().for_each(|(_, curvature)| assert_near(curvature, 0.01, 1e-4));

    let corner = |(k, [x, y]): (u32, [f64; 2])| {
        steps(8)
            .map(move |t| (FRAC_PI_2 * (t + f64::from(k))).sin_cos())
            .map(move |(sin, cos)| [x + 8.0 * cos, y + 8.0 * sin])
    };
    let points: Vec<[f64; 2]> =
        (0..).zip([[40.0, 20.0], [-40.0, 20.0], [-40.0, -20.0], [40.0, -20.0]]).flat_map(corner).collect();
    let rings = table(&[0.0, 100.0].map(|z| points.iter().map(|&[x, y]| Point::new(x, y, z)).collect()));
    let files = [
        ("flat.txt", &*rows_of(points.iter().copied(), 4)),
        ("back.txt", &*rows_of(points.iter().rev().copied(), 4)),
        ("rings.csv", &*rings),
    ];
    for shape in [
        r#"Sections(sections: [(at: 0, section: Points(points: "flat.txt")), (at: 100, section: Points(points: "back.txt"))])"#,
        r#"Points("rings.csv")"#,
    ] {
        assert_near(
            Measures::of(&part_with(&format!("Mandrel(shape: {shape})"), &files)).volume.unwrap()
                / (100.0 * (96.0 * 56.0 - 256.0 + 64.0 * PI)),
            1.0,
            2e-4,
        );
    }
}

#[test]
fn a_contour_in_whole_millimetres_is_no_staircase() {
    let model = open_text(rows_of(steps(400).map(|t| [100.0 * (1.3 * t).sin(), 100.0 * (1.3 * t).cos()]), 0));
    assert_holds(&findings(&model), "as noise");
    assert!(meridian_curvatures(&model.parts[0]).iter().all(|(_, curvature)| (0.005..0.015).contains(curvature)));
}

#[test]
fn a_closed_dome_has_its_curvature_at_the_pole_and_so_have_its_layers() {
    let part = sound_part("Layered(mandrel: Vessel(radius: 100, length: 0), layers: [(thickness: 5)])");
    for (w, radius) in [(0.0, 100.0), (1.0, 105.0)] {
        let prober = Prober::new(Arc::new(part.surface_at(w).unwrap()));
        for point in [1.0, -1.0]
            .into_iter()
            .flat_map(|end| [0.0, 1e-6, 1e-3, 1.0].map(|aside| Point::new(aside, 0.0, 103.0 * end)))
        {
            let shape = prober.read(point).shape;
            [shape.k1, shape.k2].into_iter().for_each(|curvature| assert_near(curvature * radius, 1.0, 0.01));
        }
    }
}
