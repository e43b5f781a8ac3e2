//! Blades from noisy points, against the surfaces that the points were made from.

use std::sync::Arc;

use fastrand::Rng;
use loftwind::analysis::{Measures, Seam};
use loftwind::geometry::{Point, Uv, Vector};
use loftwind::mesh::{self, ExportScope};
use loftwind::model::{FindingKind, Part};
use loftwind::read::{Files, read_points};

use crate::reference::reference;
use crate::support::*;

/// The rows of a table of points, each with the name of its set.
type Rows = Vec<(String, Point)>;

/// All the point sets of a blade, with `inner` random points inside each side.
///
/// `side` takes u from the inlet, v from the hub, and 1 for the suction side or -1 for the pressure side.
fn sets(side: impl Fn(f64, f64, f64) -> Point, leading_edge: impl Fn(f64) -> Point, inner: usize) -> Rows {
    let mut random = Rng::with_seed(1);
    let mut rows = steps(40).map(|v| ("leading_edge".into(), leading_edge(v))).collect::<Rows>();
    for (name, sign) in [("suction", 1.0), ("pressure", -1.0)] {
        for (k, boundary) in ["inlet", "outlet", "hub", "shroud"].into_iter().enumerate() {
            let at = |t: f64| [[0.0, t], [1.0, t], [t, 0.0], [t, 1.0]][k];
            rows.extend(steps(40).map(at).map(|[u, v]| (format!("{name}_{boundary}"), side(u, v, sign))));
        }
        rows.extend((0..inner).map(|_| (name.to_owned(), side(random.f64(), random.f64(), sign))));
    }
    rows
}

/// Exact points inside both sides, to measure a fit against.
fn truth(side: impl Fn(f64, f64, f64) -> Point) -> Vec<Point> {
    [1.0, -1.0]
        .into_iter()
        .flat_map(|sign| net(15, 15, |u, v| side(0.03 + 0.94 * u, 0.03 + 0.94 * v, sign)).concat())
        .collect()
}

/// The rows with seeded noise of this standard deviation added.
fn noisy(rows: Rows, deviation: f64) -> Rows {
    let mut random = Rng::with_seed(2);
    rows.into_iter().map(|(set, point)| (set, point + noise(&mut random, deviation))).collect()
}

fn text(rows: &Rows) -> String {
    rows.iter().fold("set,x,y,z\n".to_owned(), |text, (set, at)| text + &format!("{set},{},{},{}\n", at.x, at.y, at.z))
}

/// The blade fitted to the rows, with these further fields in its description.
#[track_caller]
fn fitted(rows: &Rows, fields: &str) -> Arc<Part> {
    part_with(&format!(r#"FittedBlade(points: "points.csv", {fields})"#), &[("points.csv", &text(rows))])
}

/// The message with which fitting the rows fails.
fn error_of(rows: &Rows) -> String {
    try_text(text(rows)).unwrap_err().to_string()
}

/// A helical blade between radii 200 and 500, with an elliptical leading edge. `ripple` is the height of a wave on it.
fn screw(s: f64, v: f64, sign: f64, ripple: f64) -> Point {
    let (radius, angle) = (200.0 + 300.0 * v, 0.9 * s);
    let half = 22.0 * s.sqrt() * (1.0 - s) + 3.0 * s + ripple * (14.0 * s).sin() * (9.0 * v).cos();
    Point::new(radius * angle.cos(), radius * angle.sin(), -120.0 * s - 60.0 * s * s + sign * half)
}

/// One side of the helical blade, from where its inlet strip ends.
fn screw_side(u: f64, v: f64, sign: f64) -> Point {
    screw(0.06 + 0.94 * u, v, sign, 0.0)
}

fn screw_sets(deviation: f64) -> Rows {
    noisy(sets(screw_side, |v| screw(0.0, v, 1.0, 0.0), 900), deviation)
}

/// Asserts that the blade is closed, is smooth across its inlet, has no defect, and that its fit only ever improved.
#[track_caller]
fn assert_sound(part: &Arc<Part>) {
    let seams = Seam::all(part);
    assert_eq!(seams.iter().filter(|seam| !seam.is_corner).count(), 3);
    assert!(seams.iter().all(|seam| seam.gap < 1e-9 && (seam.is_corner || seam.angle_deg < 1e-6)), "{seams:?}");
    assert!(part.findings.iter().all(|finding| finding.kind != FindingKind::Defect), "{:?}", part.findings);
    let triangles = mesh::for_export(part, 0.02, &ExportScope::default());
    assert_watertight(&triangles);
    assert_near(enclosed_volume(&triangles) / Measures::of(part).volume.unwrap(), 1.0, 5e-3);
    assert!(enclosed_volume(&triangles) > 0.0);
    for side in &part.details.blade_fit().unwrap().sides {
        assert!(side.squared_errors.is_sorted_by(|before, after| after <= before), "H rose: {:?}", side.squared_errors);
    }
}

fn outlier_lines(part: &Part) -> Vec<usize> {
    part.details.blade_fit().unwrap().outliers.iter().map(|outlier| outlier.line).collect()
}

/// A random Coons patch with nine free vectors, by the published formula, on Hermite arcs of `pieces` pieces.
fn nine_vector_surface(seed: u64, pieces: usize) -> impl Fn(f64, f64) -> Point {
    let blend = |t: f64| [(1.0 - t).powi(2) * (1.0 + 2.0 * t), t * t * (3.0 - 2.0 * t)];
    let bubble = move |t: f64| [t * (1.0 - t).powi(2), -t * t * (1.0 - t), blend(t)[0] * blend(t)[1]];
    let mut random = Rng::with_seed(seed);
    let corners = [[0.0, 0.0, 0.0], [300.0, 20.0, 40.0], [10.0, 250.0, 30.0], [320.0, 270.0, -20.0]].map(Vector::from);
    let arcs = [(0, 2), (1, 3), (0, 1), (2, 3)].map(|(from, to)| {
        let node = |t: f64| {
            (
                corners[from].lerp(&corners[to], t) + noise(&mut random, 16.0 * t * (1.0 - t)),
                corners[to] - corners[from] + noise(&mut random, 25.0),
            )
        };
        steps(pieces + 1).map(node).collect::<Vec<_>>()
    });
    let arc = move |k: usize, t: f64| {
        let piece = ((t * pieces as f64) as usize).min(pieces - 1);
        let t = t * pieces as f64 - piece as f64;
        let [from, to] = [arcs[k][piece], arcs[k][piece + 1]];
        from.0 * blend(t)[0] + to.0 * blend(t)[1] + (from.1 * bubble(t)[0] + to.1 * bubble(t)[1]) / pieces as f64
    };
    let free: Vec<Vector> = (0..9).map(|_| noise(&mut random, 80.0)).collect();
    move |u, v| {
        let both = |i: usize| arc(i, v) * blend(u)[i] + arc(2 + i, u) * blend(v)[i];
        let twice: Vector = (0..4).map(|k| corners[k] * (blend(u)[k % 2] * blend(v)[k / 2])).sum();
        (both(0) + both(1) - twice + (0..9).map(|k| free[k] * (bubble(u)[k / 3] * bubble(v)[k % 3])).sum::<Vector>())
            .into()
    }
}

#[test]
fn a_nine_vector_surface_comes_back() {
    for (seed, pieces, fields) in
        [(1, 1, "pure: true"), (2, 1, ""), (3, 2, "pure: true"), (4, 2, ""), (5, 3, "pure: true")]
    {
        let middle = nine_vector_surface(seed, pieces);
        let side = |u: f64, v: f64, sign: f64| middle(u, v) + Vector::z() * (12.0 * sign);
        let leading_edge = |v: f64| middle(0.0, v) - Vector::x() * 15.0;
        let part = fitted(&sets(side, leading_edge, 150), fields);
        let worst = farthest(&part, &[truth(side), steps(33).map(leading_edge).collect()].concat()) / part.size();
        println!("nine vectors on arcs of {pieces}: {worst:.1e} of the size");
        assert_near(worst, 0.0, 1e-6);
        for side in &part.details.blade_fit().unwrap().sides {
            assert_eq!((side.pieces, side.effective_parameters), ([pieces; 4], None));
            assert!(side.squared_errors.len() > 3);
        }
        assert_eq!(part.findings, []);
        assert_sound(&part);
    }
}

#[test]
fn the_surface_is_closer_to_the_truth_than_the_points_are() {
    for (deviation, fields, allowed) in
        [(0.02, "", 0.35), (0.4, "", 0.25), (0.4, "noise: 0.4", 0.25), (0.4, "pure: true", 0.5)]
    {
        let part = fitted(&screw_sets(deviation), fields);
        assert_near(fit_of(&part, &truth(screw_side)).rms, 0.0, allowed * deviation);
        assert_near(part.details.blade_fit().unwrap().noise / deviation, 1.0, 0.1);
        assert_eq!(part.findings, []);
        assert_sound(&part);
    }
}

#[test]
fn the_correction_holds_what_nine_vectors_cannot() {
    let side = |u: f64, v: f64, sign: f64| screw(0.06 + 0.94 * u, v, sign, 0.5);
    let rows = noisy(sets(side, |v| screw(0.0, v, 1.0, 0.0), 1500), 0.02);
    let [pure, corrected, smoothed] = ["pure: true", "", "noise: 2"].map(|fields| fitted(&rows, fields));
    assert!(fit_of(&pure, &truth(side)).rms > 0.1);
    assert_near(fit_of(&corrected, &truth(side)).rms, 0.0, 0.01);
    let freedom = |part: &Part| part.details.blade_fit().unwrap().sides[0].effective_parameters.unwrap();
    assert!(freedom(&smoothed) < 0.3 * freedom(&corrected));
}

#[test]
fn outliers_are_listed_and_do_no_harm() {
    let mut rows = screw_sets(0.3);
    let corrupted = [(20, 9.0), (135, -6.0), (300, 4.0), (301, -30.0), (700, 1e5), (1500, 5.0), (2000, -900.0)];
    corrupted.iter().for_each(|&(row, by)| rows[row].1.z += by);
    let part = fitted(&rows, "");
    assert_eq!(outlier_lines(&part), corrupted.map(|(row, _)| row + 2));
    assert_holds(&part.findings[0].text, "7 outliers");
    assert_near(fit_of(&part, &truth(screw_side)).max, 0.0, 0.3);
    assert_sound(&part);
}

#[test]
fn direction_order_names_and_mirroring_do_not_matter() {
    let clean = screw_sets(0.2);
    let volume = |rows: &Rows| {
        let part = fitted(rows, "");
        assert_sound(&part);
        Measures::of(&part).volume.unwrap()
    };
    let mut turned = clean.clone();
    turned[..40].reverse();
    turned[120..160].reverse();
    Rng::with_seed(3).shuffle(&mut turned[80..120]);
    turned.iter_mut().for_each(|(set, _)| *set = set.replace('_', " ").to_uppercase());
    let mirrored = clean.iter().map(|(set, at)| (set.clone(), Point::new(at.x + 1e4, -at.y, at.z))).collect();
    [turned, mirrored].iter().for_each(|rows| assert_near(volume(rows) / volume(&clean), 1.0, 1e-3));
}

#[test]
fn sides_that_share_their_outlet_meet_in_a_sharp_edge() {
    let side = |u: f64, v: f64, sign: f64| screw_side(u, v, sign) - Vector::z() * (3.0 * sign * (0.06 + 0.94 * u));
    let part = fitted(&noisy(sets(side, |v| screw(0.0, v, 1.0, 0.0), 600), 0.1), "");
    assert_eq!(Seam::all(&part).len(), 4);
    assert_sound(&part);
}

#[test]
fn a_bare_cloud_gets_its_outline_and_corners() {
    let whole = screw_sets(0.2);
    let area = Measures::of(&fitted(&whole, "")).area;
    for dropped in [&["suction_"][..], &["suction_", "pressure_"], &["_"]] {
        let part = fitted(
            &whole.iter().filter(|(set, _)| !dropped.iter().any(|word| set.contains(word))).cloned().collect(),
            "",
        );
        assert_holds(&part.findings[0].text, "outline and corners were found");
        assert_near(fit_of(&part, &truth(screw_side)).rms, 0.0, 0.1);
        assert_near(Measures::of(&part).area / area, 1.0, 0.05);
        let (surface, edges) = part.blade().unwrap();
        for (v, fraction) in [(surface.v().start(), 0.0), (surface.v().end(), 1.0)] {
            let corner = surface.point(Uv::new(edges.trailing[1], v));
            assert_near((corner - screw_side(1.0, fraction, 0.0)).norm(), 0.0, 0.04 * part.size());
        }
        assert_sound(&part);
    }
}

#[test]
fn what_is_missing_is_named_with_how_many_are_needed() {
    let whole = screw_sets(0.1);
    let keeping = |name: &str, count: usize| -> Rows {
        whole
            .iter()
            .filter(|(set, _)| set != name)
            .chain(whole.iter().filter(|(set, _)| set == name).take(count))
            .cloned()
            .collect()
    };
    assert_holds(&error_of(&keeping("pressure_hub", 0)), "`pressure_hub` is missing, and needs at least 4 points");
    assert_holds(&error_of(&keeping("leading_edge", 3)), "`leading_edge` has 3 distinct points, and needs at least 4");
    assert_holds(&error_of(&keeping("suction", 8)), "`suction` has 8 distinct points, and needs at least 9");
    assert_holds(&error_of(&keeping("suction_outlet", 20)), "`suction_outlet` and `suction_shroud` do not meet");
    let corrupted = text(&whole).replacen("\nsuction,", "\nsuction,n/a", 1);
    assert_holds(&try_text(corrupted).unwrap_err().to_string(), "line 202: expected three coordinates");
    let renamed = |rename: fn(&str) -> String| error_of(&whole.iter().map(|(set, at)| (rename(set), *at)).collect());
    let misspelt = renamed(|set| set.replace("suction_hub", "sucton_hub"));
    assert_holds(&misspelt, "line 122");
    assert_holds(&misspelt, "Did you mean `suction_hub`?");
    let exchanged = |set: &str| set.replace("e_hub", "e_?").replace("e_shroud", "e_hub").replace('?', "shroud");
    assert_holds(&renamed(exchanged), "the two sides disagree");
}

#[test]
fn degenerate_sets_give_a_blade_or_an_error() {
    let whole = noisy(sets(screw_side, |v| screw(0.0, v, 1.0, 0.0), 60), 0.2);
    let mut random = Rng::with_seed(9);
    let mut outcomes = [0; 2];
    for case in 0..36 {
        let name = whole[random.usize(..whole.len())].0.clone();
        let corrupt = |(set, at): &(String, Point)| match (case % 6, *set == name || case >= 24) {
            (0, true) => Point::new(at.x, 0.0, 0.0),
            (1, true) => Point::new(at.x, at.y, 0.0),
            (2, true) => at.map(|value| (value / 100.0).round() * 100.0),
            (3, true) => at + noise(&mut random, 60.0),
            (4, true) => at * 1e12,
            (5, true) => at * 1e-12,
            _ => *at,
        };
        let points: Vec<Point> = whole.iter().map(corrupt).collect();
        let rows = whole
            .iter()
            .map(|(set, _)| set.clone())
            .zip(points)
            .filter(|(set, _)| case < 30 || !set.contains('_'))
            .collect();
        let model = try_text(text(&rows));
        assert!(model.iter().all(|model| Measures::of(&model.parts[0]).area.is_finite()), "case {case}");
        outcomes[usize::from(model.is_ok())] += 1;
    }
    assert!(outcomes.iter().all(|&count| count > 3), "{outcomes:?}");
}

#[test]
fn noisy_sections_are_approximated_within_their_tolerance() {
    let deviation = 0.03;
    let mut random = Rng::with_seed(4);
    let mut section = |span: f64| {
        steps(201).skip(1).map(|around| twisted(around, span) + noise(&mut random, deviation)).collect::<Vec<_>>()
    };
    let sections: Vec<Vec<Point>> = steps(15).map(&mut section).collect();
    let model = blade_with(&table(&sections), "tolerance: 0.14");
    let part = &model.parts[0];
    let truth = net(97, 23, |around, span| twisted(around, 0.02 + 0.96 * span)).concat();
    assert!(model.all_findings().iter().all(|finding| finding.kind == FindingKind::Assumption));
    println!("noisy sections: {:.4} from the truth, with noise {deviation}", fit_of(part, &truth).rms);
    assert_near(farthest(part, &sections.concat()), 0.0, 0.14);
    assert_near(fit_of(part, &truth).rms, 0.0, 0.5 * deviation);
    assert_near(volume(&model) / TWISTED_VOLUME, 1.0, 3e-3);
    let curve = part.faces[0].surface.curve_at_v(40.0);
    assert!(steps(500).all(|t| curve.jet(curve.knots().at_fraction(t)).plane_curvature() > 0.0));
    assert_holds(&findings(&blade_with(&table(&sections[..4]), "tolerance: 0.01")), "beyond the tolerance");
}

#[test]
#[ignore = "needs LOFTWIND_REFERENCE"]
fn the_runner_blade_is_near_its_truth() {
    let part = open(reference("scenes/runner-blade.ron")).parts.remove(0);
    let fit =
        fit_of(&part, &read_points(&reference("scenes/runner-blade-truth.csv"), &mut Files::default()).unwrap().0);
    println!("runner blade: {:.3} rms, {:.3} at worst; {:?}", fit.rms, fit.max, Seam::all(&part));
    assert!(fit.rms < 0.2 && fit.max < 1.0);
    assert_eq!(outlier_lines(&part).len(), 20);
    assert_sound(&part);
}

#[test]
fn noisy_sections_keep_sharp_and_blunt_edges() {
    for (seed, half_base, tolerance) in [(1, 0.0, 0.1), (2, 0.0, 0.1), (3, 0.5, 0.1), (4, 0.5, 5.0)] {
        // Crowded toward both edges, far closer than the noise.
        let at = |fraction: f64, span: f64| {
            let x = (1.0 + (std::f64::consts::TAU * fraction).cos()) / 2.0;
            let sign = if fraction < 0.5 { 1.0 } else { -1.0 };
            Point::new(
                100.0 * x,
                24.0 * x * (1.0 - x) + sign * (10.0 * x.sqrt() * (1.0 - x) + half_base * x) + 10.0 * span * x,
                150.0 * span,
            )
        };
        let mut random = Rng::with_seed(seed);
        let sections: Vec<Vec<Point>> = net(161, 7, at)
            .iter()
            .map(|row| row.iter().map(|point| point + noise(&mut random, 0.02)).collect())
            .collect();
        let model = blade_with(&table(&sections), &format!("tolerance: {tolerance}"));
        assert!(
            model.all_findings().iter().all(|finding| finding.kind == FindingKind::Assumption),
            "{}",
            findings(&model)
        );
        assert_near(volume(&model) / (150.0 * (1600.0 / 3.0 + 100.0 * half_base)), 1.0, 3e-3);
        assert_near(
            fit_of(&model.parts[0], &net(90, 11, |fraction, span| at(fraction, 0.02 + 0.96 * span)).concat()).rms,
            0.0,
            0.02,
        );
    }
}

#[test]
fn points_in_few_rows_give_a_sound_blade() {
    let whole = screw_sets(0.05);
    let volume = |part: &Part| Measures::of(part).volume.unwrap();
    let gridded = |across: usize, along: usize, keeps: fn(&str) -> bool| {
        let inside = |(name, sign): (&str, f64)| {
            net(across, along + 2, |u, v| screw_side(u, v, sign))
                .concat()
                .into_iter()
                .map(|point| (name.to_owned(), point))
                .collect::<Rows>()
        };
        let inner = noisy([("suction", 1.0), ("pressure", -1.0)].map(inside).concat(), 0.05);
        whole.iter().filter(|(set, _)| keeps(set)).cloned().chain(inner).collect::<Rows>()
    };
    for rows in [gridded(28, 1, |set| set.contains('_')), gridded(60, 6, |set| set == "leading_edge")] {
        let part = fitted(&rows, "");
        assert_sound(&part);
        assert_near(volume(&part) / volume(&fitted(&whole, "")), 1.0, 0.02);
    }
    let pure = fitted(&gridded(28, 1, |set| set.contains('_')), "pure: true");
    assert_near(volume(&pure) / volume(&fitted(&whole, "")), 1.0, 0.05);
}
