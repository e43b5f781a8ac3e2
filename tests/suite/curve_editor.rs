//! The curve editor, driven through its widgets with the events that a mouse and a keyboard send.

use bevy_egui::egui::{self, Event, Key, Modifiers, PointerButton, Pos2, vec2};
use loftwind::geometry::densify::{Polyline, Rule};
use loftwind::model::Units;
use loftwind::parts::Tables;
use loftwind::parts::curve::CurveSpec;
use loftwind::parts::mandrel::PlanePoints;
use loftwind::viewer::{CurveEditor, CurveFile};

use crate::support::*;

/// A curve editor in an egui context with no window.
struct Harness {
    context: egui::Context,
    editor: CurveEditor,
    curve_spec: CurveSpec,
    asked: Option<CurveFile>,
    /// The texts that were drawn in the last frame, each with the position of its middle.
    texts: Vec<(String, Pos2)>,
    seconds: f64,
}

impl Harness {
    /// An editor on an arch of five points.
    fn new() -> Self {
        let points = PlanePoints::Listed(vec![(3.5, 0.25), (20.5, 16.25), (50.5, 24.25), (80.5, 15.25), (97.5, 1.25)]);
        let mut curve_spec = CurveSpec::new(points);
        curve_spec.steps = Some(2);
        let mut harness = Self {
            context: egui::Context::default(),
            editor: CurveEditor::default(),
            curve_spec,
            asked: None,
            texts: Vec::new(),
            seconds: 0.0,
        };
        harness.wait();
        harness
    }

    fn frame(&mut self, events: Vec<Event>) {
        self.seconds += 0.02;
        let screen_rect = Some(egui::Rect::from_min_size(Pos2::ZERO, vec2(1000.0, 600.0)));
        let input = egui::RawInput { screen_rect, time: Some(self.seconds), events, ..Default::default() };
        let mut output = self.context.run_ui(input, |ui| {
            self.asked =
                self.editor.show(ui, &mut self.curve_spec, &Tables::new(), false, Units::Millimetre).or(self.asked);
        });
        output.textures_delta.clear();
        let text = |shape: egui::epaint::ClippedShape| match shape.shape {
            egui::Shape::Text(text) => Some((text.galley.text().to_owned(), text.visual_bounding_rect().center())),
            _ => None,
        };
        self.texts = output.shapes.into_iter().filter_map(text).collect();
    }

    /// Lets the editor come to rest, for so long that the next click is no double click.
    fn wait(&mut self) {
        self.seconds += 1.0;
        (0..3).for_each(|_| self.frame(Vec::new()));
    }

    fn shown(&self) -> String {
        self.texts.iter().map(|(text, _)| format!("{text}\n")).collect()
    }

    #[track_caller]
    fn label(&self, label: &str) -> Pos2 {
        self.texts
            .iter()
            .find(|(text, _)| text == label)
            .unwrap_or_else(|| panic!("no \"{label}\" in\n{}", self.shown()))
            .1
    }

    fn press(&mut self, pos: Pos2, button: PointerButton, pressed: bool) {
        self.frame(vec![Event::PointerButton { pos, button, pressed, modifiers: Modifiers::NONE }]);
    }

    fn clicks(&mut self, pos: Pos2, button: PointerButton, count: usize) {
        (0..2).for_each(|_| self.frame(vec![Event::PointerMoved(pos)]));
        [true, false].repeat(count).into_iter().for_each(|pressed| self.press(pos, button, pressed));
        self.wait();
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        self.clicks(self.label(label), PointerButton::Primary, 1);
    }

    /// Types `text` into the field that shows `shown`, and presses Enter.
    #[track_caller]
    fn retype(&mut self, shown: &str, text: &str) {
        self.click(shown);
        self.frame(vec![Event::Text(text.into())]);
        self.frame(vec![Event::Key {
            key: Key::Enter,
            physical_key: None,
            pressed: true,
            repeat: false,
            modifiers: Modifiers::NONE,
        }]);
        self.wait();
    }

    fn on_screen(&self, point: [f64; 2]) -> Pos2 {
        self.editor.position_of(point).unwrap()
    }

    fn drag(&mut self, from: [f64; 2], to: [f64; 2]) {
        let [from, to] = [from, to].map(|point| self.on_screen(point));
        (0..2).for_each(|_| self.frame(vec![Event::PointerMoved(from)]));
        self.press(from, PointerButton::Primary, true);
        steps(6).for_each(|fraction| self.frame(vec![Event::PointerMoved(from.lerp(to, fraction as f32))]));
        self.press(to, PointerButton::Primary, false);
        self.wait();
    }

    fn input_points(&self) -> Polyline {
        self.curve_spec.input_polyline(&Tables::new(), false).unwrap().0
    }

    /// Checks that there are `count` input points, and that the one at `index` is within a pixel or two of `point`.
    #[track_caller]
    fn assert_point(&self, count: usize, index: usize, point: [f64; 2]) {
        assert_eq!(self.input_points().points.len(), count);
        assert_near((self.input_points().points[index] - loftwind::geometry::Point2::from(point)).norm(), 0.0, 0.2);
    }
}

#[test]
fn points_are_dragged_added_and_deleted_with_the_mouse_and_rechecked_at_once() {
    let mut harness = Harness::new();
    assert_holds(&harness.shown(), "17 points, and no oscillation");
    harness.drag([50.5, 24.25], [50.0, 9.0]);
    harness.assert_point(5, 2, [50.0, 9.0]);
    assert_holds(&harness.shown(), "It oscillates at point 3");
    harness.clicks(harness.on_screen([50.0, 9.0]), PointerButton::Secondary, 1);
    harness.assert_point(4, 2, [80.5, 15.25]);
    assert_holds(&harness.shown(), "13 points, and no oscillation");
    harness.clicks(harness.on_screen([45.0, 27.0]), PointerButton::Primary, 2);
    harness.assert_point(5, 2, [45.0, 27.0]);
    let computed = harness.curve_spec.densified(&Tables::new(), false).unwrap().1.curve.points[10];
    harness.drag(computed.into(), [65.0, 30.0]);
    harness.assert_point(6, 3, [65.0, 30.0]);
}

#[test]
fn points_are_typed_in_both_tables() {
    let mut harness = Harness::new();
    harness.retype("16.25", "17.125");
    assert_eq!(harness.input_points().points[1].y, 17.125);
    harness.click("×");
    harness.assert_point(4, 0, [20.5, 17.125]);
    harness.click("Add a point");
    harness.assert_point(5, 4, [114.5, -12.75]);
    harness.click("Result");
    let (before, computed) =
        (harness.curve_spec.clone(), harness.curve_spec.densified(&Tables::new(), false).unwrap().1.curve.points[6]);
    let shown = loftwind::text::significant(computed.y, 6);
    harness.retype(&shown, &shown);
    assert_eq!(harness.curve_spec, before);
    harness.retype(&shown, "10");
    harness.assert_point(6, 2, [computed.x, 10.0]);
    assert_holds(&harness.shown(), "It oscillates at point 3");
}

#[test]
fn the_controls_set_closure_rule_and_steps_and_the_analysis_answers() {
    let mut harness = Harness::new();
    harness.click("Closed");
    harness.click("Smooth");
    harness.click("Local");
    harness.retype("2", "3");
    assert_eq!(
        (harness.curve_spec.closed, harness.curve_spec.rule, harness.curve_spec.steps),
        (true, Rule::Local, Some(3))
    );
    assert_holds(&harness.shown(), "40 points");
    harness.clicks(egui::pos2(harness.label("Corner").x - 4.0, harness.label("24.25").y), PointerButton::Primary, 1);
    assert_eq!(harness.curve_spec.corners, [3]);
    harness.retype("20.5", "3.5");
    harness.retype("16.25", "0.25");
    assert_holds(&harness.shown(), "Points 1 and 2 are the same");
    harness.click("×");
    harness.click("Analysis");
    assert_holds(&harness.shown(), "y at x =");
    assert_eq!(harness.curve_spec.corners, [2]);
}

#[test]
fn saved_points_load_as_the_same_curve() {
    let (mut harness, folder) = (Harness::new(), Folder::new());
    (harness.curve_spec.closed, harness.curve_spec.corners) = (true, vec![1, 4]);
    let carry_out = |harness: &mut Harness, button: &str, file: &str| {
        harness.click(button);
        harness
            .asked
            .take()
            .unwrap()
            .carry_out(&folder.path(file), &mut harness.curve_spec, &Tables::new(), false, Units::Millimetre)
            .unwrap()
    };
    carry_out(&mut harness, "Save points", "points.csv");
    carry_out(&mut harness, "Save result", "dense.csv");
    let mut other = Harness::new();
    assert_eq!(carry_out(&mut other, "Load", "points.csv"), [""; 0]);
    assert_eq!(other.curve_spec, harness.curve_spec);
    assert_eq!(
        std::fs::read_to_string(folder.path("dense.csv")).unwrap(),
        folder.succeed("densify points.csv --steps 2")
    );
}
