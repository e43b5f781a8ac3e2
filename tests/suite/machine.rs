//! G-code from the shipped program, run on the simulated machine of `replay`.

use std::cell::Cell;

use loftwind::geometry::{Point, SurfaceLocator, Vector};
use loftwind::model::Part;

use crate::replay::{self, Line, TapeState};
use crate::support::*;
use crate::tapes::*;

const TUBE: &str = "Tube(radius: 50, length: 400, turnaround: 250)";

/// A folder whose part.ron describes a wound part.
fn folder_with(mandrel: &str, layers: &str, machine: &str) -> Folder {
    let folder = Folder::new();
    folder.write(
        "part.ron",
        scene_of(&format!(
            "Wound(mandrel: {mandrel}, tape: (width: 6, thickness: 0.25), layers: [{layers}], machine: ({machine}))"
        )),
    );
    folder
}

/// The G-code that the folder's part is exported as.
fn program(folder: &Folder, flags: &str) -> String {
    folder.succeed(&format!("export part.ron -o out.gcode {flags}"));
    std::fs::read_to_string(folder.path("out.gcode")).unwrap()
}

/// The lines that wind tape, starting with the last rapid move.
fn winding(lines: &[Line]) -> &[Line] {
    &lines[lines.iter().rposition(|line| line.minutes == 0.0).unwrap()..]
}

/// The nearest point of [`VESSEL`] and its normal, in closed form: the vessel lies 100 from the z axis between 0 and 300.
fn on_vessel(point: Point) -> (Point, Vector) {
    let centre = Point::new(0.0, 0.0, point.z.clamp(0.0, 300.0));
    let normal = (point - centre).normalize();
    (centre + normal * 100.0, normal)
}

/// The nearest point of an interface and its normal. Each search starts from the result of the last.
fn on_interface(part: &Part, index: usize) -> impl Fn(Point) -> (Point, Vector) {
    let locator = SurfaceLocator::new(&part.layers().unwrap().volume.interfaces()[index]);
    let near = Cell::new(None);
    move |point| {
        let surface = locator.surface();
        let inner = |u: f64| (surface.u().at_fraction(0.02)..surface.u().at_fraction(0.98)).contains(&u);
        let local = near
            .get()
            .map(|uv| surface.project(point, uv, surface.domain()))
            .filter(|projection| inner(projection.uv.x));
        let projection = local.unwrap_or_else(|| locator.closest(point));
        near.set(Some(projection.uv));
        (projection.point, surface.shape(projection.uv).normal)
    }
}

/// The lowest and the highest speed through the eye over runs of 200 mm, and the fraction of the tape in those runs.
/// A move in which the eye goes over eight times as far as the tape is left out, since the tape may be slower there.
fn speeds(states: &[TapeState]) -> [f64; 3] {
    let ends: Vec<&TapeState> =
        states.windows(2).filter(|pair| pair[0].line != pair[1].line).map(|pair| &pair[0]).collect();
    let mut run = [0.0; 2];
    let mut range = [f64::INFINITY, 0.0f64];
    let mut counted = 0.0;
    for pair in ends.windows(2) {
        let paid_out = pair[1].paid_out - pair[0].paid_out;
        if (pair[1].eye - pair[0].eye).norm() < 8.0 * paid_out {
            run = [run[0] + paid_out, run[1] + pair[1].minutes - pair[0].minutes];
        }
        if run[0] > 200.0 {
            let speed = run[0] / run[1];
            (counted, range, run) = (counted + run[0], [range[0].min(speed), range[1].max(speed)], [0.0; 2]);
        }
    }
    let total: f64 = ends.windows(2).map(|pair| (pair[1].paid_out - pair[0].paid_out).max(0.0)).sum();
    [range[0], range[1], counted / total]
}

#[test]
fn a_replay_on_the_true_vessel_follows_the_plan_at_the_speed_asked_on_every_machine() {
    let folder = folder_with(VESSEL, "Helical(turn_radius: 23)", "tape_speed: 12000");
    let path = replay::planned(tape(&open(folder.path("part.ron")).parts[0], 1), false, usize::MAX);
    for (flags, letters) in [
        ("--controller linuxcnc --axes 2", "X-A-"),
        ("--controller linuxcnc --axes 3", "XYA-"),
        ("--controller linuxcnc --axes 4", "XYAB"),
        ("--controller grbl --axes 2", "X-Y-"),
        ("--controller grbl --axes 3", "XZY-"),
        ("--controller grbl --axes 4", "XZYA"),
        ("--controller marlin --axes 2", "X-Y-"),
        ("--controller marlin --axes 3", "XZY-"),
        ("--controller marlin --axes 4", "XZYA"),
    ] {
        let text = program(&folder, flags);
        assert_eq!(text.contains("\nG93\n"), !flags.contains("marlin"));
        let states = replay::replay(winding(&replay::read(&text, letters)), path[0], &on_vessel);
        let ((worst, covered), [min, max, fraction]) = (replay::distance(&states, &path), speeds(&states));
        println!("{flags}: within {worst:.3} mm, at {min:.0} to {max:.0} mm/min for {fraction:.3} of the tape");
        assert!(worst <= 0.2 && covered > 0.9999, "{flags}: {worst}, {covered}");
        assert!(min > 0.99 * 12000.0 && max < 1.01 * 12000.0 && fraction > 0.95, "{flags}: {min} to {max}");
    }
}

#[test]
fn a_replay_follows_later_layers_their_transitions_and_other_mandrels() {
    for (mandrel, layers) in [
        (VESSEL, "Helical(turn_radius: 23), Hoop(), Helical(angle: 30)"),
        (TUBE, "Helical(angle: 40), Hoop(one_way: true), Helical(angle: 60)"),
        (SPAR, "Helical(angle: 55), Hoop()"),
        ("Vessel(radius: 100, length: 20, opening_radius: 15)", "Polar()"),
    ] {
        let folder = folder_with(mandrel, layers, "axes: 4");
        let (part, lines) =
            (open(folder.path("part.ron")).parts.remove(0), replay::read(&program(&folder, ""), "XYAB"));
        let lines = winding(&lines);
        assert_eq!(lines[0].layer, 1, "only the way to the start is rapid");
        for (number, layer_tape) in part.layers().unwrap().tapes() {
            let first = lines[1..].iter().position(|line| line.layer == number).unwrap();
            let count = |is_transition: bool| {
                lines[1..].iter().filter(|line| line.layer == number && line.is_transition == is_transition).count()
            };
            assert_eq!(count(true) > 0, number > 1);
            let last = first + count(true) + (count(false) * 5 / layer_tape.count()).min(count(false));
            // The first move of a transition only lifts the eye to the new surface.
            let path = replay::planned(layer_tape, true, 4);
            let from = first + usize::from(number > 1);
            let states = replay::replay(&lines[from..=last], path[0], &on_interface(&part, number - 1));
            let (worst, covered) = replay::distance(&states, &path);
            println!("{} layer {number}: within {worst:.3} mm", &mandrel[..4]);
            assert!(worst <= 0.2 && covered > 0.999, "{mandrel}, layer {number}: {worst}, {covered}");
        }
    }
}

#[test]
fn on_a_cylinder_the_carriage_leads_the_contact_and_the_eye_turns_with_the_band() {
    let folder = folder_with(TUBE, "Helical(angle: 40)", "eye_radius: 90, eye: ()");
    let (part, lines) = (open(folder.path("part.ron")).parts.remove(0), replay::read(&program(&folder, ""), "X-AB"));
    let lines = &winding(&lines)[..400];
    let states = replay::replay(lines, replay::planned(tape(&part, 1), false, 1)[0], &on_interface(&part, 0));
    let middle: Vec<&TapeState> = states.iter().filter(|state| (150.0..250.0).contains(&state.contact.z)).collect();
    assert!(middle.len() > 100);
    let (sin, cos) = 40f64.to_radians().sin_cos();
    for state in middle {
        assert_near((state.eye.z - state.contact.z).abs(), (90f64.powi(2) - 50f64.powi(2)).sqrt() * cos / sin, 0.1);
        // Seen along the cross-feed, the band's width is foreshortened round the axis.
        assert_near(lines[state.line].to[3].abs(), (cos / sin * 50.0 / 90.0).atan().to_degrees(), 0.6);
    }
}

#[test]
fn the_eye_keeps_its_clearance_and_no_axis_passes_its_speed() {
    let folder = folder_with(
        VESSEL,
        "Helical(turn_radius: 23), Hoop()",
        "clearance: 25, carriage: (speed: 6000), mandrel: (speed: 9000), cross_feed: (speed: 2000), eye: (speed: 5000)",
    );
    let part = open(folder.path("part.ron")).parts.remove(0);
    for controller in ["linuxcnc", "marlin"] {
        let output = folder.command(&format!("export part.ron -o out.nc --controller {controller}")).output().unwrap();
        assert_holds(&String::from_utf8_lossy(&output.stderr), "speed limits slow the tape");
        let lines = replay::read(
            &std::fs::read_to_string(folder.path("out.nc")).unwrap(),
            if controller == "marlin" { "XZYA" } else { "XYAB" },
        );
        let mut reached = [0.0f64; 4];
        for pair in winding(&lines).windows(2) {
            for (k, limit) in [6000.0, 2000.0, 9000.0, 5000.0].into_iter().enumerate() {
                reached[k] = reached[k].max((pair[1].to[k] - pair[0].to[k]).abs() / pair[1].minutes / limit);
            }
        }
        assert!(reached.iter().all(|fraction| (0.99..=1.0 + 1e-6).contains(fraction)), "{reached:?}");
        let outside = SurfaceLocator::new(&part.layers().unwrap().volume.interfaces()[1]);
        for eye in winding(&lines).windows(2).step_by(7).map(|pair| pair[1].eye(&pair[0], 0.5)) {
            assert!(outside.closest(eye).distance > 24.9 && eye.coords.xy().norm() > 20.0 + 24.9, "{eye}");
        }
    }
}

#[test]
fn names_offsets_and_units_change_only_the_readings() {
    let in_millimetres = replay::read(
        &program(&folder_with(TUBE, "Helical(angle: 50)", "clearance: 25.4, tape_speed: 25400"), ""),
        "XYA-",
    );
    let folder = Folder::new();
    let [radius, length, turnaround, width, thickness] = [50.0, 400.0, 250.0, 6.0, 0.25].map(|value| value / 25.4);
    let machine = r#"clearance: 1, tape_speed: 1000, carriage: (name: "z", offset: 40, reversed: true), cross_feed: (name: "X"), mandrel: (name: "C", reversed: true)"#;
    let part = format!(
        "Wound(mandrel: Tube(radius: {radius}, length: {length}, turnaround: {turnaround}), tape: (width: {width}, thickness: {thickness}), layers: [Helical(angle: 50)], machine: ({machine}))"
    );
    folder.write("part.ron", scene_of(&part).replace("\"mm\"", "\"in\""));
    let other = replay::read(&program(&folder, ""), "ZXC-");
    let summary = |lines: &[Line], flip: fn([f64; 4]) -> [f64; 4]| {
        (flip(lines[lines.len() - 1].to), lines.iter().map(|line| line.minutes).sum::<f64>())
    };
    let found = summary(&other, |[z, x, c, b]| [40.0 * 25.4 - z, x, -c, b]);
    let expected = summary(&in_millimetres, |to| to);
    found.0.iter().zip(expected.0).for_each(|(found, expected)| assert_near(*found, expected, 0.01));
    assert_near(found.1 / expected.1, 1.0, 1e-3);
}

#[test]
fn a_program_that_would_break_a_limit_or_touch_the_part_is_refused() {
    for (machine, words) in [
        ("carriage: (travel: (0, 400))", "the carriage (X) must go from -"),
        ("cross_feed: (travel: (0, 110))", "the cross_feed (Y) must go from"),
        ("axes: 4, eye: (travel: (-20, 20))", "the eye (B) must go from"),
        ("axes: 2, eye_radius: 101", "would not clear the finished part"),
        ("clearance: 1", "would touch the part"),
        ("shaft_radius: 40", "run into the shaft"),
        ("carriage: (name: \"A\")", "Give each axis its own"),
        ("carriage: (name: \"X1 M30\")", "cannot be named"),
        ("axes: 5", "Give 2, 3 or 4"),
        ("tape_speed: 0", "`tape_speed` cannot be 0"),
    ] {
        let folder = folder_with(VESSEL, "Helical(turn_radius: 23)", machine);
        folder.write("out.gcode", "kept");
        assert_holds(&folder.fail("export part.ron -o out.gcode"), words);
        assert_eq!(std::fs::read_to_string(folder.path("out.gcode")).unwrap(), "kept");
    }
    assert_holds(&Folder::new().fail("export example:vessel -o out.gcode"), "one wound part");
}

#[test]
fn chosen_layers_stop_for_a_cut_and_a_name_stays_a_comment() {
    let folder = Folder::new();
    let part = wound_spec(TUBE, "Hoop(count: 3)").replace("Wound(", r#"Wound(name: "a)\nG0 X0 (MSG,!~?;Лопатка%", "#);
    folder.write("part.ron", scene_of(&part));
    for (controller, letters) in [("linuxcnc", "XYA-"), ("marlin", "XZY-")] {
        let text = program(&folder, &format!("--layers 1,3 --controller {controller}"));
        let first = text.lines().next().unwrap();
        assert!(
            first.contains("G0 X0") && !first[1..first.len() - 1].contains(['(', ')', '!', '~', '?', '%', ';']),
            "{first}"
        );
        let mut layers: Vec<(usize, bool)> =
            replay::read(&text, letters).iter().map(|line| (line.layer, line.minutes > 0.0)).collect();
        layers.dedup();
        assert_eq!((layers, text.matches("\nM0\n").count()), (vec![(1, false), (1, true), (3, false), (3, true)], 3));
    }
}

#[test]
fn an_eye_that_would_run_away_along_the_axis_is_refused() {
    let elbow = "Sections(axis: Bend(radius: 300), sections: [(at: 0, section: Circle(radius: 50)), (at: 471, section: Circle(radius: 50))])";
    let folder = folder_with(elbow, "Helical(angle: 55)", "axes: 4");
    assert_holds(&folder.fail("export part.ron -o out.gcode"), "no eye can follow it");
    assert!(!folder.path("out.gcode").exists());
}
