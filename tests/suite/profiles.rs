//! Bezier curves fitted to profiles.

use std::f64::consts::PI;

use loftwind::geometry::{Curve, Point};
use loftwind::model::Profile;
use loftwind::parts::profile::DrawnProfile;
use loftwind::scene::{Loader, PartSpec};
use serde_json::Value;

use crate::reference::{files_under, reference};
use crate::support::*;

/// Symmetric profiles of chord 100 whose side is one convex cubic. Each has its two edge radii, its two edge angles in
/// degrees, and the two fractions of the end tangents at which its inner control points lie.
pub const FAMILY: [[f64; 6]; 6] = [
    [0.8, 0.4, 16.0, 7.0, 0.7, 0.45],
    [0.3, 0.15, 7.0, 4.0, 0.6, 0.5],
    [1.2, 0.6, 30.0, 8.0, 0.55, 0.3],
    [2.0, 0.5, 35.0, 12.0, 0.8, 0.6],
    [0.5, 0.5, 10.0, 10.0, 0.4, 0.6],
    [3.0, 1.0, 45.0, 15.0, 0.5, 0.25],
];

/// The control points of the side of a member of [`FAMILY`].
fn control([leading_radius, trailing_radius, leading_angle, trailing_angle, t1, t2]: [f64; 6]) -> Vec<Point> {
    let (leading_angle, trailing_angle) = (leading_angle.to_radians(), trailing_angle.to_radians());
    let first =
        Point::new(leading_radius - leading_radius * leading_angle.sin(), leading_radius * leading_angle.cos(), 0.0);
    let last = Point::new(
        100.0 - trailing_radius + trailing_radius * trailing_angle.sin(),
        trailing_radius * trailing_angle.cos(),
        0.0,
    );
    let x = (last.y - first.y + first.x * leading_angle.tan() + last.x * trailing_angle.tan())
        / (leading_angle.tan() + trailing_angle.tan());
    let crossing = Point::new(x, first.y + (x - first.x) * leading_angle.tan(), 0.0);
    vec![first, first.lerp(&crossing, t1), crossing.lerp(&last, t2), last]
}

/// The upper half of a member of [`FAMILY`]: `count` points of its side, and its two tips.
pub fn half_profile(member: [f64; 6], count: usize) -> Vec<Point> {
    let curve = Curve::bezier(control(member)).unwrap();
    [Point::origin()]
        .into_iter()
        .chain(steps(count).map(|t| curve.point(t)))
        .chain([Point::new(100.0, 0.0, 0.0)])
        .collect()
}

/// A NACA four-digit airfoil of chord 100, from its open trailing edge over the upper side and back.
pub fn naca(camber: f64, peak: f64, thickness: f64, per_side: usize) -> Vec<Point> {
    let point = |fraction: f64, side: f64| {
        let x = (1.0 - (PI * fraction).cos()) / 2.0;
        let half = 5.0
            * thickness
            * (0.2969 * x.sqrt() - 0.126 * x - 0.3516 * x.powi(2) + 0.2843 * x.powi(3) - 0.1015 * x.powi(4));
        let run = if x < peak { peak } else { 1.0 - peak };
        let height = camber * (1.0 - ((x - peak) / run).powi(2));
        let angle = (2.0 * camber * (peak - x) / (run * run)).atan();
        Point::new(x - side * half * angle.sin(), height + side * half * angle.cos(), 0.0) * 100.0
    };
    steps(per_side)
        .rev()
        .map(|fraction| point(fraction, 1.0))
        .chain(steps(per_side).skip(1).map(|fraction| point(fraction, -1.0)))
        .collect()
}

/// The points as a CSV table with the columns x and y.
pub fn plane_table(points: &[Point]) -> String {
    points.iter().fold("x,y\n".into(), |text, point| text + &format!("{:.8},{:.8}\n", point.x, point.y))
}

/// The JSON report of `fit-profile` on these points.
fn fitted(points: &[Point], flags: &str) -> Value {
    fitted_text(&plane_table(points), flags)
}

fn fitted_text(table: &str, flags: &str) -> Value {
    let folder = Folder::new();
    folder.write("points.csv", table);
    serde_json::from_str(&folder.succeed(&format!("fit-profile points.csv --json {flags}"))).unwrap()
}

fn number(report: &Value, key: &str) -> f64 {
    report.pointer(&format!("/{key}")).and_then(Value::as_f64).unwrap()
}

/// The Bezier segments that a report prints.
fn pieces(report: &Value) -> Vec<Curve> {
    let pieces: Vec<Vec<[f64; 2]>> = serde_json::from_value(report["pieces"].clone()).unwrap();
    pieces
        .iter()
        .map(|piece| Curve::bezier(piece.iter().map(|&[x, y]| Point::new(x, y, 0.0)).collect()).unwrap())
        .collect()
}

/// The number of inflections along the Bezier segments of one side.
fn inflections(pieces: &[Curve]) -> usize {
    let curvatures = pieces.iter().flat_map(|piece| steps(500).map(|t| piece.jet(t).plane_curvature()));
    let signs: Vec<bool> =
        curvatures.filter(|curvature| curvature.abs() > 1e-7).map(|curvature| curvature > 0.0).collect();
    signs.windows(2).filter(|pair| pair[0] != pair[1]).count()
}

/// The greatest distance of a point from the segments and the circles that a report prints.
fn max_distance(report: &Value, points: &[Point]) -> f64 {
    let pieces = pieces(report);
    let distance = |point: &Point| {
        let circles = ["leading", "trailing"].into_iter().filter(|edge| report[edge]["radius"].is_number());
        let to_circle = |edge: &str| {
            ((point.x - number(report, &format!("{edge}/centre/0")))
                .hypot(point.y - number(report, &format!("{edge}/centre/1")))
                - number(report, &format!("{edge}/radius")))
            .abs()
        };
        pieces
            .iter()
            .map(|piece| (piece.point(piece.closest(*point)) - point).norm())
            .chain(circles.map(to_circle))
            .fold(f64::MAX, f64::min)
    };
    points.iter().map(distance).fold(0.0, f64::max)
}

fn profile_of(points: &[Point], fields: &str) -> Profile {
    let part = part_with(&format!(r#"Profile(points: "p.csv", {fields})"#), &[("p.csv", &plane_table(points))]);
    Profile::clone(part.details.profile().unwrap())
}

#[test]
fn the_worked_example_comes_back_however_its_ends_are_given() {
    let expected = [[0.579490, 0.769009], [20.735596, 6.548680], [60.997597, 5.142783], [99.648748, 0.397018]];
    let all = half_profile(FAMILY[0], 20);
    let falling: Vec<Point> = all.iter().rev().map(|point| Point::new(point.x, -point.y, 0.0)).collect();
    let mut shuffled = all.clone();
    fastrand::Rng::with_seed(1).shuffle(&mut shuffled);
    for (points, flags) in
        [(&all[..], ""), (&all[1..21], ""), (&all[2..19], "--chord 100"), (&falling, ""), (&shuffled, "")]
    {
        let found = pieces(&fitted(points, &format!("--goal 1e-7 {flags}")));
        assert_eq!((found.len(), found[0].control().len()), (1, 4));
        for (point, [x, y]) in found[0].control().iter().zip(expected) {
            assert_near((point - Point::new(x, y, 0.0)).norm(), 0.0, 2e-4);
        }
    }
}

#[test]
fn one_cubic_profiles_are_reached_in_few_iterations() {
    for member in FAMILY {
        let [leading_radius, trailing_radius, leading_angle, trailing_angle, ..] = member;
        let stated = format!(
            "--leading-radius {leading_radius} --trailing-radius {trailing_radius} --leading-angle {leading_angle} --trailing-angle {trailing_angle}"
        );
        let descent = format!("{stated} --optimiser gradient-descent");
        let mut counts = Vec::new();
        for (flags, max_iterations) in [(&stated[..], 20.0), ("", 60.0), (&descent, 5000.0)] {
            let report = fitted(&half_profile(member, 20), &format!("--goal 0.001 {flags}"));
            assert!(number(&report, "mean") <= 0.001 && number(&report, "iterations") <= max_iterations, "{report}");
            assert_eq!(pieces(&report)[0].control().len(), 4);
            assert_near(number(&report, "leading/radius"), leading_radius, 0.02 * leading_radius);
            counts.push(number(&report, "iterations"));
        }
        println!("{member:?}: {counts:?}");
    }
}

#[test]
fn noise_adds_no_inflection() {
    let mut random = fastrand::Rng::with_seed(5);
    for (member, count) in FAMILY.into_iter().flat_map(|member| [20, 20, 40, 150].map(|count| (member, count))) {
        let mut points = half_profile(member, count);
        points.iter_mut().for_each(|point| point.y += 0.02 * ((0..12).map(|_| random.f64()).sum::<f64>() - 6.0));
        let report = fitted(&points, "");
        assert_eq!((inflections(&pieces(&report)), number(&report, "inflections")), (0, 0.0), "{report}");
        assert!(max_distance(&report, &half_profile(member, 200)) < 0.06, "{report}");
    }
}

#[test]
fn control_points_are_added_only_as_the_tolerance_asks() {
    let points: Vec<Point> = naca(0.0, 0.4, 0.12, 41)[..41].to_vec();
    let counts = [0.3, 0.003, 0.0003].map(|tolerance| {
        let report = fitted(&points, &format!("--tolerance {tolerance}"));
        assert!(max_distance(&report, &points) <= tolerance && inflections(&pieces(&report)) == 0, "{report}");
        pieces(&report).iter().map(|piece| piece.control().len()).sum::<usize>()
    });
    assert!(counts[0] == 4 && counts.is_sorted_by(|a, b| a < b), "{counts:?}");
}

#[test]
fn a_cambered_airfoil_has_two_sides_tangent_to_one_leading_circle_wherever_it_lies() {
    let level = naca(0.04, 0.4, 0.12, 41);
    let placed = nalgebra::Similarity3::new([30.0, -7.0, 0.0].into(), [0.0, 0.0, 0.6].into(), 0.01);
    for (points, chord) in [(level.clone(), 100.0), (level.iter().rev().map(|point| placed * point).collect(), 1.0)] {
        let profile = profile_of(&points, "");
        let leading_circle = profile.curves.circles[0].unwrap();
        assert!(profile.max() <= 1.51e-4 * chord && profile.inflections() <= 1 && profile.curves.circles[1].is_none());
        for jet in profile.curves.sides.iter().map(|side| side.jet(0.0)) {
            assert_near((jet.point - leading_circle.centre).norm() / leading_circle.radius, 1.0, 1e-9);
            assert_near((jet.point - leading_circle.centre).angle(&jet.dt), PI / 2.0, 1e-6);
        }
        assert!(max_distance(&fitted(&points, ""), &points) <= 1.51e-4 * chord);
    }
}

#[test]
fn any_number_of_points_is_written_on_the_curve_and_so_are_its_control_points() {
    let folder = Folder::new();
    folder.write("points.csv", plane_table(&half_profile(FAMILY[2], 20)));
    let report = serde_json::from_str(
        &folder.succeed("fit-profile points.csv --json -o out.csv --count 333 --control control.csv"),
    )
    .unwrap();
    let rows = |name: &str| -> Vec<Point> {
        let point = |line: &str| line.rsplit(',').take(2).map(|cell| cell.parse().unwrap()).collect::<Vec<f64>>();
        std::fs::read_to_string(folder.path(name))
            .unwrap()
            .lines()
            .skip(1)
            .map(point)
            .map(|yx| Point::new(yx[1], yx[0], 0.0))
            .collect()
    };
    let written = rows("out.csv");
    assert_eq!((written.len(), written[0], written[332]), (333, Point::origin(), Point::new(100.0, 0.0, 0.0)));
    assert!(written.is_sorted_by(|a, b| a.x < b.x) && max_distance(&report, &written) < 1e-5);
    rows("control.csv")
        .iter()
        .zip(pieces(&report)[0].control())
        .for_each(|(a, b)| assert_near((a - b).norm(), 0.0, 1e-6));
    assert_holds(&folder.fail("fit-profile points.csv -o points.csv"), "an input");
}

#[test]
fn a_moved_control_point_keeps_the_side_tangent_and_is_saved() {
    let folder = Folder::new();
    let path = folder.write("half.csv", plane_table(&half_profile(FAMILY[0], 20)));
    let mut document = Loader::new(None).open(std::slice::from_ref(&path)).unwrap();
    let mut drawn = DrawnProfile::of(&open(&path).parts[0].details.profile().unwrap().curves);
    drawn.sides[0].control[1] = (10.0, 8.0);
    let PartSpec::Profile(spec) = &mut document.scene.parts[0] else { panic!("half a profile opens as one") };
    spec.drawn = Some(drawn.clone());
    document.saved_as(&folder.path("moved.ron")).unwrap();
    let model = open(folder.path("moved.ron"));
    let curves = &model.parts[0].details.profile().unwrap().curves;
    let (jet, leading_circle) = (curves.sides[0].jet(0.0), curves.circles[0].unwrap());
    assert_eq!(curves.sides[0].control()[1], Point::new(10.0, 8.0, 0.0));
    assert_near((jet.point - leading_circle.centre).angle(&jet.dt), PI / 2.0, 1e-9);
    assert_holds(&findings(&model), "over the tolerance");
    drawn.sides[0].control[1] = (0.8, 0.1);
    assert_holds(&drawn.curves().unwrap_err().cause, "within an edge's circle");
}

#[test]
fn what_cannot_be_fitted_is_an_error() {
    let folder = Folder::new();
    folder.write("good.csv", plane_table(&half_profile(FAMILY[0], 20)));
    folder.write("few.csv", "0,0\n1,1\n2,0\n");
    folder.write("flat.csv", "0,0\n1,0\n2,0\n3,0\n4,0\n5,0\n");
    folder.write("space.csv", table(&twisted_sections()));
    for (arguments, words) in [
        ("few.csv", "3 points"),
        ("flat.csv", "one line"),
        ("space.csv", "points in space"),
        ("good.csv --leading-radius 60", "`edge_radii.leading` cannot be 60"),
        ("good.csv --leading-angle 89", "`edge_angles.leading` cannot be 89"),
        ("good.csv --leading-angle 0 --trailing-angle 0", "no convex side"),
        ("good.csv --chord 50", "`chord` cannot be 50"),
    ] {
        assert_holds(&folder.fail(&format!("fit-profile {arguments}")), words);
    }
}

#[test]
fn any_points_give_a_curve_or_an_error() {
    let mut random = fastrand::Rng::with_seed(9);
    for case in 0..60 {
        let mut points = if case % 2 == 0 {
            half_profile(FAMILY[case % 6], random.usize(3..12))
        } else {
            naca(0.05, 0.3, 0.1, random.usize(4..12))
        };
        let (at, from) = (random.usize(..points.len()), random.usize(..points.len()));
        points[at] = [
            points[from],
            Point::new(points[from].x, 9.0 * random.f64(), 0.0),
            Point::new(200.0 * random.f64(), -points[at].y, 0.0),
        ][case % 3];
        if let Ok(model) = try_part(r#"Profile(points: "p.csv")"#, &[("p.csv", &plane_table(&points))]) {
            assert!(model.parts[0].details.profile().unwrap().mean().is_finite());
        }
    }
}

#[test]
fn more_control_points_leave_a_curve_as_it_is() {
    let curve = Curve::bezier(control(FAMILY[3])).unwrap();
    let finer = curve.elevated().unwrap().insert_knot(0.3).unwrap().insert_knot(0.8).unwrap();
    let pieces: Vec<Curve> = finer.bezier_segments().into_iter().map(|piece| Curve::bezier(piece).unwrap()).collect();
    for (piece, [from, to]) in pieces.iter().zip([[0.0, 0.3], [0.3, 0.8], [0.8, 1.0]]) {
        steps(9).for_each(|t| assert_near((piece.point(t) - curve.point(from + (to - from) * t)).norm(), 0.0, 1e-12));
    }
    assert_eq!(pieces.len(), 3);
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn published_profiles_and_real_airfoils_meet_the_tolerance() {
    let run = |path: std::path::PathBuf| -> Value {
        let output = Folder::new()
            .command("fit-profile --json")
            .current_dir(env!("CARGO_MANIFEST_DIR"))
            .arg(path)
            .output()
            .unwrap();
        serde_json::from_slice(&output.stdout).unwrap()
    };
    for (name, max_inflections) in [("c4", 0), ("naca65-010", 2)] {
        let path = reference(&format!("scenes/{name}-profile.csv"));
        let row = |line: &str| {
            line.split_once(',').and_then(|(x, y)| Some(Point::new(x.parse().ok()?, y.parse().ok()?, 0.0)))
        };
        let points: Vec<Point> = std::fs::read_to_string(&path).unwrap().lines().filter_map(row).collect();
        assert!(open(&path).parts[0].details.profile().is_some());
        let report = run(path);
        assert!(
            max_distance(&report, &points) <= 0.015 && inflections(&pieces(&report)) <= max_inflections,
            "{report}"
        );
    }
    for path in files_under(&reference("data/airfoils")) {
        // This airfoil's trailing edge is a base with round corners, which is neither a circle nor blunt.
        let is_beyond = path.ends_with("fx79w470a.dat");
        let report = run(path);
        assert_eq!(number(&report, "max") > number(&report, "tolerance"), is_beyond, "{report}");
        assert_eq!(report["warnings"].to_string().contains("over the tolerance"), is_beyond);
        assert!(number(&report, "inflections") <= 2.0, "{report}");
    }
}

#[test]
fn the_first_row_is_never_lost_in_silence() {
    let table = plane_table(&half_profile(FAMILY[2], 20));
    let [corrupted, wide] = ["NaN,", "０．０,"].map(|cell| fitted_text(&table.replacen("0.00000000,", cell, 1), ""));
    assert_holds(&corrupted["warnings"].to_string(), "left out line 2");
    assert_eq!(wide, fitted_text(&table, ""));
}
