//! Densified curves, against the published figures and the method's laws.

use std::f64::consts::TAU;

use fastrand::Rng;
use loftwind::geometry::Point2;
use loftwind::geometry::densify::{Densified, Polyline, Refinement, Rule, Trend};
use nalgebra::{Similarity2, Vector2};

use crate::support::*;

const RULES: [Rule; 3] = [Rule::Smooth, Rule::Local, Rule::Global];

fn open_curve(points: &[[f64; 2]]) -> Polyline {
    Polyline { points: points.iter().map(|&point| point.into()).collect(), ..Polyline::default() }
}

/// The closed polyline through the points at these angles of an ellipse whose half axes are `width` and 1.
fn on_ellipse(width: f64, angles: impl IntoIterator<Item = f64>) -> Polyline {
    Polyline {
        points: angles.into_iter().map(|t| Point2::new(width * t.cos(), t.sin())).collect(),
        is_closed: true,
        corners: Vec::new(),
    }
}

/// The curve after this many steps of subdivision.
fn after(curve: &Polyline, rule: Rule, steps: u32) -> Densified {
    curve.densified(rule, Refinement::Steps(steps)).unwrap()
}

/// A walk that turns either way, with uneven segments, some straight runs and some corners.
fn random_polyline(random: &mut Rng) -> Polyline {
    let mut point = Point2::origin();
    let mut heading = 0.0f64;
    let count = random.usize(4..14);
    let mut next = |k: usize| {
        heading += if random.u8(..6) == 0 && k != 2 && k + 1 != count {
            0.0
        } else {
            (0.05 + 1.4 * random.f64()) * if random.u8(..3) == 0 { -1.0 } else { 1.0 }
        };
        point += Vector2::new(heading.cos(), heading.sin()) * (0.2 + 3.0 * random.f64());
        point
    };
    let points = (0..count).map(&mut next).collect();
    Polyline { points, is_closed: random.bool(), corners: (0..count).filter(|_| random.u8(..10) == 0).collect() }
}

#[test]
fn the_largest_angles_are_the_published_ones() {
    let curve = on_ellipse(3.0, [0.0, 0.5, 1.4, 2.0, 3.1, 3.6, 4.9, 5.6]);
    for (rule, expected) in RULES.into_iter().zip([[41.98, 12.36, 0.96], [64.47, 60.53, 60.00], [82.10, 80.37, 80.13]])
    {
        for (steps, degrees) in [3, 6, 10].into_iter().zip(expected) {
            assert_near(after(&curve, rule, steps).curve.largest_turn_rad().to_degrees(), degrees, 0.005);
        }
    }
}

#[test]
fn a_regular_polygon_goes_to_its_circle_and_so_do_uneven_points_under_the_smooth_rule() {
    let regular = |sides: usize| on_ellipse(1.0, steps(sides + 1).skip(1).map(|fraction| TAU * fraction));
    let uneven = on_ellipse(1.0, [0.0, 0.1, 1.5, 1.9, 5.5]);
    let cases = RULES.into_iter().flat_map(|rule| [3, 4, 7].map(|sides| (regular(sides), rule)));
    for (curve, rule) in
        cases.chain([(uneven.clone(), Rule::Smooth), (Polyline { is_closed: false, ..uneven }, Rule::Smooth)])
    {
        after(&curve, rule, 7).curve.points.iter().for_each(|point| assert_near(point.coords.norm(), 1.0, 1e-12));
    }
}

#[test]
fn old_points_stay_the_angle_identity_holds_and_no_inflection_is_added() {
    let mut random = Rng::with_seed(1);
    for rule in RULES.into_iter().cycle().take(300) {
        let curve = random_polyline(&mut random);
        for steps in 0..4 {
            let (old, new) = (after(&curve, rule, steps).curve, after(&curve, rule, steps + 1).curve);
            let count = new.points.len();
            assert!(old.points.iter().eq(new.points.iter().step_by(2)));
            for i in (0..old.points.len()).filter(|&i| old.curvature(i).is_some()) {
                let [before, at, after] = [count - 1, 0, 1].map(|step| new.turn_rad((2 * i + step) % count));
                assert_near(before + 2.0 * at + after, 2.0 * old.turn_rad(i), 1e-8);
            }
        }
        let refinement = if random.bool() { Refinement::Steps(6) } else { Refinement::Tolerance(1e-3) };
        let dense = curve.densified(rule, refinement).unwrap();
        assert_eq!(dense.curve.inflections().len(), curve.inflections().len(), "{rule:?} {curve:?}");
        assert!(dense.original_indices.iter().map(|&i| &dense.curve.points[i]).eq(&curve.points));
    }
}

#[test]
fn a_convex_curve_stays_convex() {
    let mut random = Rng::with_seed(2);
    for case in 0..150 {
        let mut angles: Vec<f64> = (0..random.usize(3..12)).map(|_| TAU * random.f64()).collect();
        angles.sort_by(f64::total_cmp);
        let dense = after(&on_ellipse(1.0 + 9.0 * random.f64(), angles), RULES[case % 3], 5).curve;
        let turns = || (0..dense.points.len()).map(|i| dense.turn_rad(i));
        assert!(turns().all(|turn| turn >= 0.0));
        assert_near(turns().sum(), TAU, 1e-6);
    }
}

#[test]
fn position_scale_and_direction_do_not_matter() {
    let mut random = Rng::with_seed(3);
    for rule in RULES.into_iter().cycle().take(150) {
        let curve = random_polyline(&mut random);
        let scale = 10f64.powf(8.0 * random.f64() - 4.0);
        let moved = Similarity2::new(noise(&mut random, 100.0 * scale).xy(), TAU * random.f64(), scale);
        let last = curve.points.len() - 1;
        let other = Polyline {
            points: curve.points.iter().rev().map(|point| moved * point).collect(),
            corners: curve.corners.iter().map(|i| last - i).collect(),
            ..curve
        };
        for [unscaled, scaled] in
            [[Refinement::Steps(4); 2], [1.0, scale].map(|factor| Refinement::Tolerance(2e-3 * factor))]
        {
            let dense = curve.densified(rule, unscaled).unwrap();
            let mut others = other.densified(rule, scaled).unwrap();
            others.curve.points.rotate_left(others.original_indices[last] + 1);
            assert_eq!(dense.curve.points.len(), others.curve.points.len());
            dense
                .curve
                .points
                .iter()
                .zip(others.curve.points.iter().rev())
                .for_each(|(a, b)| assert_near((moved * a - b).norm() / scale, 0.0, 1e-8));
        }
    }
}

#[test]
fn straight_runs_stay_straight_and_corners_stay_sharp() {
    let mut hook = open_curve(&[[0.0, 0.0], [1.0, 0.0], [3.0, 0.0], [4.0, 1.0], [3.0, 2.0], [3.0, 4.0]]);
    hook.corners = vec![4];
    for rule in RULES {
        let Densified { curve, original_indices: given } = after(&hook, rule, 8);
        assert!(curve.points[..=given[2]].iter().all(|point| point.y == 0.0));
        assert!(curve.points[given[4]..].iter().all(|point| point.x == 3.0));
        assert!(curve.turn_rad(given[4]) < -0.7);
    }
    assert!(after(&hook, Rule::Smooth, 8).curve.largest_turn_rad() < 0.02);
}

#[test]
fn a_tolerance_is_kept_with_points_only_where_they_are_needed() {
    let curve = open_curve(&[[0.0, 0.0], [5.0, 0.0], [10.0, 0.0], [12.0, 1.0], [13.0, 3.0], [15.0, 4.0], [19.0, 3.0]]);
    let limit = after(&curve, Rule::Smooth, 9).curve;
    let dense = curve.densified(Rule::Smooth, Refinement::Tolerance(0.002)).unwrap();
    assert_eq!(dense.original_indices[..3], [0, 1, 2]);
    let to_segment = |point: Point2, segment: &[Point2]| {
        let along = segment[1] - segment[0];
        (point - (segment[0] + along * ((point - segment[0]).dot(&along) / along.norm_squared()).clamp(0.0, 1.0)))
            .norm()
    };
    let worst = limit
        .points
        .iter()
        .map(|&point| {
            dense.curve.points.windows(2).map(|segment| to_segment(point, segment)).fold(f64::INFINITY, f64::min)
        })
        .fold(0.0, f64::max);
    assert!((0.0005..0.0022).contains(&worst) && dense.curve.points.len() < 90, "{worst}");
}

#[test]
fn every_answer_is_looked_up_and_the_analysis_names_the_nodes() {
    let circle = after(&on_ellipse(1.0, [0.0, 1.0, 3.0, 4.5]), Rule::Smooth, 12).curve;
    circle
        .ys_at(0.6)
        .into_iter()
        .chain(circle.xs_at(-0.6))
        .zip([-0.8, 0.8, -0.8, 0.8])
        .for_each(|(found, exact)| assert_near(found, exact, 1e-6));
    assert_eq!((circle.ys_at(0.6).len(), circle.ys_at(1.0), circle.ys_at(1.5)), (2, vec![0.0], vec![]));
    let wall = open_curve(&[[0.0, 0.0], [1.0, 1.0], [1.0, 2.0], [1.0, 3.0], [0.0, 4.0], [2.0, 6.0]]);
    assert_eq!(wall.ys_at(1.0), [1.0, 3.0, 5.0]);

    let dented =
        open_curve(&steps(9).map(|x| [x, x * x + if x == 0.5 { 0.03 } else { 0.0 }]).collect::<Vec<_>>()).analysis();
    assert_eq!((dented.oscillations, dented.inflections), (vec![4], vec![[3, 4], [4, 5]]));
    let runs = on_ellipse(2.0, (0..12).map(|k| TAU * f64::from(k + 1) / 12.0)).analysis().runs;
    let expected =
        [([11, 2], Trend::Falling), ([2, 5], Trend::Rising), ([5, 8], Trend::Falling), ([8, 11], Trend::Rising)];
    assert_eq!(runs.iter().map(|run| (run.ends, run.trend)).collect::<Vec<_>>(), expected);
}

#[test]
fn the_command_writes_tables_and_drawings_and_says_what_is_wrong() {
    let folder = Folder::new();
    folder.write("drop.csv", "x;y\r\n0;0\r\n2;-1\r\n4,5;0,1;corner\r\n2;1\r\n0;0\r\n");
    let table = folder.succeed("densify drop.csv --steps 2");
    let rows: Vec<&str> = table.lines().collect();
    assert_eq!((rows.len(), rows[0], rows[1], rows[9], rows[17]), (18, "x,y", "0,0", "4.5,0.1", "0,0"));
    let report: serde_json::Value =
        serde_json::from_str(&folder.succeed("densify drop.csv --at-x 2,-7 --json -o out.dxf")).unwrap();
    assert_eq!(
        (report["at_x"][0]["answers"].to_string(), report["closed"].as_bool()),
        ("[-1.0,1.0]".into(), Some(true))
    );
    assert!(report["largest_angle"].as_f64().unwrap() < 3.0);
    assert_eq!(
        std::fs::read_to_string(folder.path("out.dxf")).unwrap().matches("VERTEX").count() as u64,
        report["points"].as_u64().unwrap()
    );
    for same in ["x,y,z\n0,0,7\n2,-1,7\n4.5,0.1,7\n2,1,7\n", "1 0 0\n2 2 -1\n3 4.5 0.1\n4 2 1\n"] {
        folder.write("same.txt", same);
        assert_eq!(folder.succeed("densify same.txt --closed --corners 3 --steps 2"), table);
    }
    assert_holds(
        &findings(&try_part("Curve(points: [(0, 0), (50, 1), (100, 0)], closed: true)", &[]).unwrap()),
        "swings far out after point 3",
    );
    assert_holds(&folder.fail("densify drop.csv --steps 40"), "Give at most 21 steps");
    assert_holds(&folder.fail("densify drop.csv --corners 9"), "no point 9");
    assert_holds(&folder.fail("densify drop.csv -o drop.csv"), "is an input");
    for (points, message) in [
        ("0 0\n1 1\n", "at least 3 points, and this has 2"),
        ("0 0\n1 1\n1 1\n2 0\n", "points 2 and 3 are the same"),
        ("0 0\n2 0\n1 0\n", "turns straight back at point 2"),
    ] {
        folder.write("bad.txt", points);
        assert_holds(&folder.fail("densify bad.txt"), message);
    }
}
