//! Wound paths, patterns and thickness against closed forms.

use std::f64::consts::{PI, TAU};

use loftwind::geometry::{Point, SurfaceLocator, Uv, wrap_angle};
use loftwind::model::{FindingKind, Part, Tape};

use crate::support::*;
use crate::tapes::*;

/// A bent tube, which is no body of revolution.
const ELBOW: &str = "Sections(axis: Bend(radius: 500), sections: [(at: 0, section: Circle(radius: 40)), (at: 600, section: Circle(radius: 40))])";

/// Geodesic over normal curvature at a `length` along the first course, from three points of the path in space.
fn slippage_by_differences(tape: &Tape, surface: &SurfaceLocator, length: f64, step: f64) -> f64 {
    let [before, here, after] =
        [-step, 0.0, step].map(|by| tape.courses[0].contact(&tape.surface, length + by, 0.0).point());
    let normal = surface.surface().shape(surface.closest(here).uv).normal;
    let second_difference = (after - here) - (here - before);
    (second_difference.dot(&normal.cross(&(after - before).normalize())) / second_difference.dot(&normal)).abs()
}

#[test]
fn a_turnaround_on_a_cylinder_takes_its_length_and_rotation() {
    let part = wound("Tube(radius: 50, length: 900)", "Helical(angle: 30, slippage: 0.2, tape: (friction: 0.2))");
    let points = &tape(&part, 1).courses[0].0;
    let (start, end) = (points[0], *points.iter().find(|point| point.fibre_angle_deg() < 30.0 + 1e-6).unwrap());
    let [from, to] = [start, end].map(|point| tape(&part, 1).surface.jet(point.heading.uv).point.z);
    assert_near(start.fibre_angle_deg(), 90.0, 1e-9);
    assert_near(to - from, 250.0, 0.05);
    assert_near((end.heading.uv.x - start.heading.uv.x).to_degrees(), 377.28, 0.05);
    // The angle is 32° at (R / λ)(1 / sin 32° − 1) from where the band's centre turns.
    assert_eq!(part.findings.len(), 1);
    let from: f64 =
        part.findings[0].text.split("only from ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap();
    assert_near(from, 3.0 + 250.0 * (1.0 / 32f64.to_radians().sin() - 1.0), 10.0);
}

#[test]
fn clairauts_constant_holds_along_a_geodesic_circuit() {
    for dome in ["Spherical", "Isotensoid", "Elliptical(depth: 60)"] {
        let part = wound(
            &format!("Vessel(radius: 100, length: 300, dome: {dome}, opening_radius: 20)"),
            "Helical(turn_radius: 26, close_by: Angle), Helical(angle: 35, close_by: Angle)",
        );
        for layer_tape in [1, 2].map(|number| tape(&part, number)) {
            let course = &layer_tape.courses[0];
            // The moment of the unit tangent about the axis is r sin α.
            let moment = |length: f64| {
                let contact = course.contact(&layer_tape.surface, length, 0.0);
                contact.point().coords.cross(&contact.tangent).z
            };
            let drift = |lengths: Vec<f64>| {
                lengths.into_iter().map(|length| (moment(length) / moment(0.0) - 1.0).abs()).fold(0.0, f64::max)
            };
            let [at_points, between] = [
                drift(course.0.iter().map(|point| point.length).collect()),
                drift(steps(5000).map(|fraction| fraction * course.length()).collect()),
            ];
            println!("{dome}: Clairaut's constant drifts by {at_points:.1e}, and by {between:.1e} between the points");
            assert!(at_points < 1e-6);
            // The cubic that is drawn between the points keeps the direction within a hundredth of a degree.
            assert!(
                between * layer_tape.max_of(|point| -point.fibre_angle_deg()).0.abs().to_radians().tan()
                    < 0.01f64.to_radians()
            );
            assert_near(layer_tape.slippage_max(), 0.0, 1e-6);
        }
    }
}

#[test]
fn a_circuit_is_the_path_that_its_geodesic_curvature_traces() {
    let part = wound(VESSEL, "Helical(turn_radius: 23, close_by: Angle)");
    let layer_tape = tape(&part, 1);
    let count = 20_000;
    let course = &layer_tape.courses[0];
    let end = (0..count).fold(course.0[0].heading, |heading, _| {
        layer_tape.surface.step(heading, course.length() / f64::from(count), |_, _| 0.0)
    });
    let [traced, planned] = [end, course.last().heading].map(|heading| layer_tape.surface.jet(heading.uv).point);
    assert_near((traced - planned).norm(), 0.0, 2e-3);
    assert_near(traced.coords.xy().norm() * end.angle_rad.sin() / radius_of(layer_tape, &course.0[0]), 1.0, 1e-6);
}

#[test]
fn slippage_from_differences_in_space_is_what_was_asked() {
    let mut worst: f64 = 0.0;
    for (mandrel, layer, asked) in [
        ("Tube(radius: 50, length: 900)", "angle: 30", 0.2),
        ("Cone(radius: 60, end_radius: 45, length: 900)", "angle: 40", 0.12),
        (
            "Vessel(radius: 100, length: 300, opening_radius: 20, end_opening_radius: 30)",
            "turn_radius: 23, close_by: Angle",
            0.14,
        ),
    ] {
        let part = wound(mandrel, &format!("Helical({layer}, slippage: {asked}, tape: (friction: 0.2))"));
        let (layer_tape, surface) = (tape(&part, 1), SurfaceLocator::new(&part.faces[0].surface));
        let mut counts = [0; 2];
        for run in layer_tape.courses[0].0.chunk_by(|a, b| {
            (a.geodesic_curvature.abs() < 1e-9) == (b.geodesic_curvature.abs() < 1e-9)
                && a.geodesic_curvature * b.geodesic_curvature >= 0.0
        }) {
            let (from, to, is_steered) =
                (run[0].length + 4.0, run[run.len() - 1].length - 4.0, run[0].geodesic_curvature.abs() >= 1e-9);
            // Dwell has the slippage of its turning circle.
            let lengths = steps(30).map(|fraction| from + (to - from) * fraction).filter(|&length| {
                to > from && layer_tape.courses[0].segment_at(length).iter().all(|point| point.fibre_angle_deg() < 89.0)
            });
            for length in lengths {
                let found = slippage_by_differences(layer_tape, &surface, length, 3.0);
                worst = worst.max((found - if is_steered { asked } else { 0.0 }).abs());
                counts[usize::from(is_steered)] += 1;
            }
        }
        assert!(counts[0] > 20 && counts[1] > 20 && worst < 3e-3, "{mandrel}: {counts:?}, off by {worst}");
        assert_near(layer_tape.slippage_max(), asked, 1e-3);
    }
    println!("slippage is recovered within {worst:.1e}");
}

#[test]
fn thickness_follows_the_law_of_finite_bands() {
    assert_near(band_law(100.0), 2.002, 5e-4);
    assert_near(band_law(50.0), 4.394, 5e-4);
    assert_near(band_law(26.0), 22.5, 0.05);
    assert_first_layer_of_the_vessel(&wound(VESSEL, "Helical(turn_radius: 23)"));
}

#[test]
fn every_layer_holds_the_volume_of_its_tape() {
    for (mandrel, layers) in [
        (VESSEL, "Helical(turn_radius: 23, count: 3), Hoop(), Helical(angle: 50), Hoop(one_way: true)"),
        (
            "Vessel(radius: 100, length: 20, dome: Elliptical(depth: 60), opening_radius: 15)",
            "Polar(), Polar(turn_radius: 30)",
        ),
        ("Vessel(radius: 100, length: 200)", "Helical(angle: 8), Helical(angle: 20)"),
        ("Cone(radius: 60, end_radius: 40, length: 300, turnaround: 200)", "Helical(angle: 50), Hoop()"),
        ("Tube(radius: 30, length: 300)", "Helical(angle: 15, pins: true, dwell: 180), Hoop(from: 100, to: 200)"),
        (SPAR, "Helical(angle: 50), Hoop()"),
        (ELBOW, "Helical(angle: 60), Hoop()"),
    ] {
        let part = wound(mandrel, layers);
        assert_tape_volumes(&part, 0.01);
        assert!(least_jacobian(&part) > -1e-9, "{mandrel}");
    }
}

#[test]
fn each_layer_lies_on_the_surface_that_the_last_left_and_goes_on_from_its_end() {
    for (mandrel, layers) in [
        (VESSEL, "Helical(turn_radius: 23), Hoop(), Helical(angle: 30), Helical(angle: 15)"),
        (SPAR, "Helical(angle: 50), Hoop()"),
    ] {
        let part = wound(mandrel, layers);
        let body = part.layers().unwrap();
        let mut end = None::<Point>;
        for (number, layer_tape) in body.tapes() {
            let under = SurfaceLocator::new(&body.volume.interfaces()[number - 1]);
            steps(300)
                .filter_map(|fraction| layer_tape.contact(fraction * 0.999))
                .for_each(|contact| assert_near(under.closest(contact.point()).distance, 0.0, 0.06));
            let mut before = None;
            for (course, shift) in
                layer_tape.transition.iter().map(|transition| (transition, 0.0)).chain(layer_tape.placed_courses())
            {
                let [start, stop] =
                    [0.0, course.length()].map(|length| course.contact(&layer_tape.surface, length, shift));
                // From layer to layer, the tape steps up by the thickness.
                let gap = before.map_or_else(
                    || end.map_or(0.0, |end| (end - start.point()).cross(&start.frame.normal).norm() / 100.0),
                    |before: Point| (before - start.point()).norm(),
                );
                assert_near(gap, 0.0, 0.02);
                before = Some(stop.point());
            }
            end = before;
        }
    }
}

#[test]
fn every_listed_pattern_closes_and_covers() {
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..12 {
        let (angle, width) = (15.0 + 60.0 * random.f64(), 3.0 + 9.0 * random.f64());
        let layer = |more: &str| wound(VESSEL, &format!("Helical(angle: {angle}, tape: (width: {width}), {more})"));
        let best = layer("");
        let listed = &tape(&best, 1).patterns;
        assert!(listed.len() > 3);
        let picked = listed[random.usize(1..listed.len())];
        let other = layer(&format!("pattern: {}", picked.number));
        assert_eq!(tape(&other, 1).patterns[0], picked);
        for layer_tape in [&best, &other].map(|part| tape(part, 1)) {
            let (pattern, count) = (layer_tape.patterns[0], layer_tape.count());
            assert!(count as f64 >= TAU * 100.0 * angle.to_radians().cos() / width && count == pattern.circuits);
            // In bands, round the body.
            let start_of = |circuit: usize| wrap_angle(layer_tape.advance_rad * circuit as f64) / TAU * count as f64;
            let mut starts: Vec<i64> =
                (0..count).map(|circuit| (start_of(circuit).round() as i64).rem_euclid(count as i64)).collect();
            starts.sort_unstable();
            assert_eq!(starts, Vec::from_iter(0..count as i64));
            assert_near(start_of(count), 0.0, 1e-3);
            assert_eq!((1..).find(|&circuit| (start_of(circuit).abs() - 1.0).abs() < 1e-3), Some(pattern.number));
            assert!([1, count - 1].contains(&(pattern.number * pattern.skip % count)));
        }
    }
}

#[test]
fn a_hoop_layer_is_two_plies_of_touching_bands_and_one_if_it_goes_one_way() {
    let part =
        wound("Tube(radius: 50, length: 300, turnaround: 50)", "Hoop(), Hoop(one_way: true), Hoop(from: 100, to: 200)");
    for (number, z, plies) in
        [(1, 150.0, 2.0), (1, 20.0, 2.0), (1, -20.0, 0.0), (2, 70.0, 1.0), (3, 150.0, 2.0), (3, 80.0, 0.0)]
    {
        assert_near(thickness_at(&part, number, Point::new(50.0, 0.0, z)) / 0.25, plies, 0.02);
    }
}

#[test]
fn a_polar_circuit_lies_in_a_plane() {
    let part = sound_part(&wound_spec("Vessel(radius: 100, length: 10, opening_radius: 15)", "Polar(circuits: 2000)"));
    let layer_tape = tape(&part, 1);
    let points: Vec<Point> = steps(200)
        .map(|fraction| {
            layer_tape.courses[0].contact(&layer_tape.surface, fraction * layer_tape.courses[0].length(), 0.0).point()
        })
        .collect();
    let normal = (points[66] - points[0]).cross(&(points[133] - points[0])).normalize();
    // The mandrel turns by one band meanwhile.
    points.iter().for_each(|point| assert_near((point - points[0]).dot(&normal), 0.0, TAU * 100.0 / 2000.0));
    assert_near(radius_of(layer_tape, &layer_tape.courses[0].0[0]), 15.0 + 3.0, 0.1);
}

#[test]
fn on_the_flats_of_a_spar_the_tape_runs_straight_and_round_a_bend_it_holds() {
    let part = wound(SPAR, "Helical(angle: 50, tape: (friction: 0.25))");
    let layer_tape = tape(&part, 1);
    let on_flat = |point: &Point| (340.0..540.0).contains(&point.z) && point.x.abs() < 28.0;
    let mut count = 0;
    for (course, fraction) in
        layer_tape.courses.iter().flat_map(|course| steps(200).map(move |fraction| (course, fraction)))
    {
        let [before, here, after] = [-8.0, 0.0, 8.0].map(|by| {
            course.contact(&layer_tape.surface, 10.0 + fraction * (course.length() - 20.0) + by, 0.0).point()
        });
        if on_flat(&before) && on_flat(&after) {
            assert_near(((after - here) - (here - before)).norm(), 0.0, 0.01);
            assert_near(((after.z - before.z).abs() / 16.0).acos().to_degrees(), 50.0, 2.0);
            count += 1;
        }
    }
    assert!(count > 100 && layer_tape.slippage_max() <= 0.25);

    let part = wound(ELBOW, "Helical(angle: 60, tape: (friction: 0.25))");
    let (layer_tape, surface) = (tape(&part, 1), SurfaceLocator::new(&part.faces[0].surface));
    for length in steps(100).map(|fraction| 10.0 + fraction * (layer_tape.courses[0].length() - 20.0)) {
        assert!(slippage_by_differences(layer_tape, &surface, length, 4.0) <= layer_tape.slippage_max() + 0.01);
    }
    assert!(layer_tape.slippage_max() <= 0.25);
}

/// The one finding of `part` that contains `words`.
fn only_finding(part: &Part, words: &str) -> loftwind::model::Finding {
    let found: Vec<_> = part.findings.iter().filter(|finding| finding.text.contains(words)).collect();
    assert_eq!(found.len(), 1, "\"{words}\" in {:?}", part.findings);
    found[0].clone()
}

#[test]
fn a_layer_that_slips_or_leaves_gaps_is_shown_with_where_how_much_and_what_to_change() {
    // It turns over half the tube: λ = (R / L)(1 / sin α − 1).
    let part = wound("Tube(radius: 50, length: 406)", "Helical(angle: 30)");
    assert_near(tape(&part, 1).slippage_max(), 50.0 / 200.0, 1e-3);
    let finding = only_finding(&part, "layer 1 slips over");
    let min = (1.0f64 / (1.0 + 0.15 * 200.0 / 50.0)).asin().to_degrees();
    ["needs a friction of 0.25 and has 0.15", "at z = ", &format!("angle from {}°", (10.0 * min).ceil() / 10.0)]
        .iter()
        .for_each(|words| assert_holds(&finding.text, words));
    assert_eq!(finding.kind, FindingKind::Defect);

    let sparse = wound(VESSEL, "Helical(angle: 60, circuits: 35)");
    assert_holds(&only_finding(&sparse, "leaves gaps").text, &format!("up to {:.0}", TAU * 50.0 / 35.0 - 6.0));
    assert_holds(&only_finding(&sparse, "leaves gaps").text, "`circuits: 53`");
    assert_holds(&only_finding(&wound(VESSEL, "Helical(angle: 30, dwell: 90)"), "slips").text, "dwell is no geodesic");
}

#[test]
fn tape_bridges_a_waist_below_the_angle_that_eulers_formula_gives() {
    // The waist has a radius of 40, and its meridian one of 150: kₙ < 0 where tan² α < 40 / 150, or α < 27.3°.
    let contour: Vec<String> = steps(121)
        .map(|fraction| 600.0 * fraction - 300.0)
        .map(|z| format!("({z}, {})", 40.0 + 12.0 * (1.0 - (-z * z / 3600.0).exp())))
        .collect();
    let mandrel = format!("Revolved(contour: [{}])", contour.join(", "));
    let at_waist = |angle_deg: f64| wound(&mandrel, &format!("Helical(angle: {angle_deg}, pins: true)"));
    assert_eq!(at_waist(29.0).findings, []);
    let part = at_waist(10.0);
    assert_holds(&only_finding(&part, "layer 1 bridges over").text, "raise its angle");
    let layer_tape = tape(&part, 1);
    let (lift, worst) = layer_tape.max_of(|point| point.bridging_height);
    assert!((6.0..12.0).contains(&lift) && layer_tape.surface.jet(worst.heading.uv).point.z.abs() < 10.0, "{lift}");
    assert!(
        layer_tape.points().filter(|point| point.bridges).all(|point| layer_tape
            .surface
            .jet(point.heading.uv)
            .point
            .z
            .abs()
            < 60.0 / 2f64.sqrt() + 3.0)
    );
}

#[test]
fn a_band_past_the_opening_piles_against_the_boss() {
    let part = wound(VESSEL, "Helical(turn_radius: 21, count: 4)");
    assert_holds(&only_finding(&part, "layer 1 runs").text, "piles against the boss");
    assert_tape_volumes(&part, 0.01);
    for surface in part.layers().unwrap().volume.interfaces() {
        let radii = steps(2000)
            .map(|fraction| surface.point(Uv::new(0.0, surface.v().at_fraction(fraction))).coords.xy().norm());
        assert_near(radii.fold(f64::INFINITY, f64::min), 20.0, 0.02);
    }
}

#[test]
fn a_layer_that_cannot_be_wound_names_the_angles_that_can() {
    for (mandrel, angle) in [(VESSEL, 5), ("Tube(radius: 50, length: 200)", 10), (VESSEL, 95)] {
        let message = refusal(&wound_spec(mandrel, &format!("Hoop(), Helical(angle: {angle})")));
        assert_holds(&message, "layer 2");
        let range = message.split("at angles from ").nth(1).unwrap_or_else(|| panic!("{message}"));
        let [min, max]: [f64; 2] =
            [0, 1].map(|k| range.split('°').nth(k).unwrap().trim_start_matches(" to ").parse().unwrap());
        for good in [min, (min + max) / 2.0, max] {
            let part = wound(mandrel, &format!("Hoop(), Helical(angle: {good})"));
            assert!(part.findings.iter().all(|finding| !finding.text.contains("slips")), "{good}: {:?}", part.findings);
        }
        let lower = try_part(&wound_spec(mandrel, &format!("Hoop(), Helical(angle: {})", min - 1.0)), &[]);
        assert!(lower.is_err() || findings(&lower.unwrap()).contains("slips"));
    }
}

#[test]
fn bad_descriptions_say_what_is_wrong() {
    for (layers, words) in [
        ("", "has no layers"),
        ("Helical()", "neither an angle nor a turning radius"),
        ("Helical(turn_radius: 150)", "Give from 20 to 100"),
        ("Helical(angle: 30, circuits: 0)", "Give from 1 to"),
        ("Helical(angle: 30, circuits: 100, pattern: 4)", "100 circuits close with the numbers 1, 3, 7"),
        ("Hoop(angle: 30)", "a hoop layer takes no `angle`"),
        ("Hoop(from: 200, to: 100)", "no room"),
        ("Hoop(tape: (width: 0))", "width"),
        ("Hoop(tape: (width: 900))", "For this surface"),
        ("Hoop(count: 5000)", "the limit is 1000"),
        ("Helicle(angle: 30)", "`Helical`"),
    ] {
        assert_holds(&refusal(&wound_spec(VESSEL, layers)), words);
    }
    assert_holds(&refusal("Wound(mandrel: Tube(radius: 9, length: 90), layers: [Hoop()])"), "the tape has no width");
    assert_holds(&refusal("Wound(tape: (width: 6, thickness: 1), layers: [Hoop()])"), "no mandrel");
}

#[test]
fn the_result_does_not_depend_on_the_scale() {
    let figures = |scale: f64| {
        let [radius, length, opening, width, thickness] = [100.0, 300.0, 20.0, 6.0, 0.25].map(|value| value * scale);
        let part = part_with(
            &format!(
                "Wound(mandrel: Vessel(radius: {radius}, length: {length}, opening_radius: {opening}), tape: (width: {width}, thickness: {thickness}), layers: [Helical(angle: 15), Hoop(), Helical(angle: 30)])"
            ),
            &[],
        );
        [1, 2, 3].map(|number| {
            (
                tape(&part, number).patterns.first().map(|pattern| pattern.skip),
                tape(&part, number).length() / scale / PI,
            )
        })
    };
    for (scaled, unscaled) in
        [1e-3, 1.0 / 25.4].into_iter().flat_map(|scale| figures(scale).into_iter().zip(figures(1.0)))
    {
        assert_eq!(scaled.0, unscaled.0);
        assert_near(scaled.1 / unscaled.1, 1.0, 2e-3);
    }
}

#[test]
fn tape_over_a_pile_stands_off_by_less_than_the_pile_is_high() {
    let part = wound(VESSEL, "Helical(turn_radius: 36, count: 3), Helical(turn_radius: 23)");
    let pile = (20..60).map(f64::from).map(|radius| Point::new(radius, 0.0, -(1e4 - radius * radius).sqrt()));
    let height = pile.map(|at| (1..=3).map(|number| thickness_at(&part, number, at)).sum()).fold(0.0, f64::max);
    let lift = tape(&part, 4).max_of(|point| point.bridging_height).0;
    assert!(lift > 0.25 && lift < height, "{lift} over {height}");
}

#[test]
fn a_hoop_layer_holds_on_a_spar_wherever_it_begins() {
    for from in [330, 333, 336] {
        sound_part(&wound_spec(SPAR, &format!("Helical(angle: 65, circuits: 21), Hoop(from: {from}, to: 550)")));
    }
}

#[test]
fn any_stack_of_angles_winds_on_a_tube_with_room_to_turn() {
    let mut random = fastrand::Rng::with_seed(3);
    for radius in [25, 40, 60].repeat(4) {
        let layers: Vec<String> = (0..7).map(|_| format!("Helical(angle: {})", random.u32(35..80))).collect();
        let part =
            wound(&format!("Tube(radius: {radius}, length: 600, turnaround: {})", 6 * radius), &layers.join(", "));
        assert!(
            part.findings.iter().all(|finding| !finding.text.contains("slips")),
            "{radius}, {layers:?}: {:?}",
            part.findings
        );
    }
}

#[test]
fn a_layer_that_turns_within_a_cone_says_so() {
    let cone = "Cone(radius: 60, end_radius: 48, length: 600, turnaround: 360)";
    let text = only_finding(&wound(cone, "Helical(angle: 70)"), "turns within the part").text;
    assert_holds(&text, &format!("up to {:.0} along", (60.0 - 54.0 * 70f64.to_radians().sin()) * 50.0));
    assert_eq!(wound(cone, "Helical(angle: 61)").findings, []);
}

#[test]
fn a_high_angle_keeps_its_angle_and_its_circuits_over_a_wall_that_thickens() {
    let part = wound("Tube(radius: 35, length: 1500)", "Helical(angle: 15), Helical(angle: 85)");
    let layer_tape = tape(&part, 2);
    assert_eq!(layer_tape.count(), (TAU * 35.5 * 85f64.to_radians().cos() / 6.0).ceil() as usize);
    let surface = SurfaceLocator::new(&part.layers().unwrap().volume.interfaces()[1]);
    let within = |point: &&loftwind::model::TapePoint| {
        (100.0..1400.0).contains(&layer_tape.surface.jet(point.heading.uv).point.z)
    };
    for point in layer_tape.points().filter(within).step_by(5) {
        assert_near(point.fibre_angle_deg(), 85.0, 0.05);
        assert_near(slippage_by_differences(layer_tape, &surface, point.length, 3.0), point.slippage.abs(), 2e-3);
    }
}

#[test]
fn between_pins_tape_on_a_prism_is_a_geodesic_that_leaves_no_gap() {
    let section = "section: Rectangle(width: 100, height: 50, radius: 8)";
    let prism = format!("Sections(sections: [(at: 0, {section}), (at: 400, {section})])");
    for angle in [15.0, 45.0] {
        let part = sound_part(&wound_spec(&prism, &format!("Helical(angle: {angle}, pins: true)")));
        let layer_tape = tape(&part, 1);
        let within = layer_tape
            .points()
            .filter(|point| (20.0..380.0).contains(&layer_tape.surface.jet(point.heading.uv).point.z));
        within.for_each(|point| assert_near(point.fibre_angle_deg(), angle, 0.3));
        assert_near(layer_tape.slippage_max(), 0.0, 0.01);
    }
}
