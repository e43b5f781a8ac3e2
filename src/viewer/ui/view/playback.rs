//! The bar under the view that plays the winding of a part, or scrubs through it.

use bevy_egui::egui::{self, Ui};

use crate::model::{LayeredBody, Machine, Units};
use crate::scene::View;
use crate::viewer::ui::widgets::dropdown;

/// The factors on the machine's true speed that can be chosen.
const SPEEDS: [(f64, &str); 4] = [(1.0, "True speed"), (5.0, "5 ×"), (25.0, "25 ×"), (250.0, "250 ×")];

/// The state of the bar. How far the winding has come is part of the view.
pub struct Playback {
    is_playing: bool,
    speed_up: f64,
}

impl Default for Playback {
    fn default() -> Self {
        Self { is_playing: false, speed_up: SPEEDS[1].0 }
    }
}

impl Playback {
    /// Shows the bar, and while it plays advances the view's winding by the time since the last frame.
    pub fn show(&mut self, ui: &mut Ui, body: &LayeredBody, view: &mut View, units: Units) {
        let count = body.layers.len();
        let current = view
            .winding(count)
            .and_then(|(number, fraction)| Some((number, fraction, body.layers[number - 1].tape.as_ref()?)));
        let mut wound = view.wound.unwrap_or(count as f64);
        let before = wound;
        self.is_playing &= current.is_some();
        if let Some((.., tape)) = current.filter(|_| self.is_playing) {
            let length_per_second = body.machine.as_ref().unwrap_or(&Machine::default()).tape_speed(units).abs() / 60.0;
            wound += self.speed_up * length_per_second * f64::from(ui.input(|input| input.unstable_dt).min(0.25))
                / tape.length();
        }
        ui.horizontal(|ui| {
            let button =
                egui::Button::new(if self.is_playing { "Pause" } else { "Play" }).min_size(egui::vec2(56.0, 0.0));
            if ui.add(button).on_hover_text("Plays the winding, from the selected layer if it has not begun").clicked()
            {
                self.is_playing ^= true;
                let first = body.numbers().find(|&number| view.select.contains(number)).unwrap_or(1);
                wound = if current.is_some() { wound } else { (first - 1) as f64 };
            }
            dropdown(ui, "How fast the winding is played", 88.0, &mut self.speed_up, &SPEEDS, "");
            ui.spacing_mut().slider_width = (ui.available_width() - 200.0).max(40.0);
            ui.add(egui::Slider::new(&mut wound, 0.0..=count as f64).show_value(false).smart_aim(false))
                .on_hover_text("How much tape is on");
            ui.weak(current.map_or_else(
                || "Finished".to_owned(),
                |(number, fraction, tape)| match tape.count() {
                    1 => format!("Layer {number}, {:.0} %", 100.0 * fraction),
                    courses => format!(
                        "Layer {number}, {} {} of {courses}",
                        if tape.friction().is_some() { "circuit" } else { "course" },
                        (fraction * courses as f64) as usize + 1
                    ),
                },
            ));
        });
        if wound != before {
            view.wound = Some(wound).filter(|&wound| wound < count as f64);
            // The bands stay in sight when the last is on.
            view.tape |= view.wound.is_none();
        }
        if self.is_playing {
            ui.ctx().request_repaint();
        }
    }
}
