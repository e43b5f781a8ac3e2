//! The controls that take layers apart: isolating, peeling, exaggerating and exploding them.

use bevy_egui::egui::{Slider, SliderClamping, Ui};

use crate::model::LayeredBody;
use crate::scene::{MandrelLook, View};
use crate::text::{rounded, significant};
use crate::viewer::ui::widgets::{NARROW_FIELD_WIDTH, button, checkbox, dropdown, heading, number_field, row, table};

const MANDREL_LOOKS: [(MandrelLook, &str); 3] =
    [(MandrelLook::Solid, "Solid"), (MandrelLook::Ghost, "Ghost"), (MandrelLook::Hidden, "Hidden")];

/// Shows the group "Layers" for the model's layered `bodies`, of which none has more than `layer_count` layers.
pub fn show(ui: &mut Ui, view: &mut View, bodies: &[&LayeredBody], layer_count: usize) {
    heading(ui, "Layers");
    ui.horizontal(|ui| visibility_buttons(ui, view, layer_count));
    ui.spacing_mut().slider_width = 62.0;
    table(ui, "layers", |ui| {
        slider_rows(ui, view, layer_count);
        if bodies.iter().any(|body| body.has_mandrel) {
            row(ui, "Mandrel", |ui| {
                dropdown(ui, "How the mandrel is drawn", NARROW_FIELD_WIDTH, &mut view.mandrel, &MANDREL_LOOKS, "")
            });
        }
    });
    checkbox(ui, &mut view.steps, "Stepped cutaway", "Cuts each layer shorter than the one under it");
    if bodies.iter().any(|body| body.has_tape()) {
        checkbox(
            ui,
            &mut view.tape,
            "Tape bands",
            "Draws each band of tape at its true width, later ones over earlier ones",
        );
    }
    let mut shows_fibres = !view.no_fibres;
    checkbox(ui, &mut shows_fibres, "Fibre direction", "Thin lines on each layer, along its fibres");
    view.no_fibres = !shows_fibres;
    ui.horizontal(|ui| single_surface_controls(ui, view, layer_count));
}

fn visibility_buttons(ui: &mut Ui, view: &mut View, layer_count: usize) {
    let has_selection = !view.select.is_empty();
    let shows_all = view.layers.is_none() && view.peel == 0 && view.wound.is_none();
    if button(ui, has_selection, "Isolate", "Shows only the selected layers") {
        view.layers = Some(std::mem::take(&mut view.select));
        view.peel = 0;
    }
    if button(ui, has_selection, "Hide", "Hides the selected layers") {
        let selected = std::mem::take(&mut view.select);
        view.set_layers_shown(layer_count, |number| selected.contains(number), false);
    }
    if button(ui, !shows_all, "Show all", "Shows every layer again") {
        view.layers = None;
        view.peel = 0;
        view.wound = None;
    }
}

fn slider_rows(ui: &mut Ui, view: &mut View, layer_count: usize) {
    row(ui, "Peel", |ui| ui.add(Slider::new(&mut view.peel, 0..=layer_count))).on_hover_text(
        "The number of layers taken off from the outside. Page Down peels one, and Page Up puts it back",
    );

    let mut factor = view.exaggeration();
    let slider = Slider::new(&mut factor, 1.0..=200.0)
        .logarithmic(true)
        .clamping(SliderClamping::Never)
        .custom_formatter(|value, _| significant(value, 3));
    if row(ui, "Exaggerate", |ui| ui.add(slider))
        .on_hover_text("Multiplies the drawn thickness of the layers")
        .changed()
    {
        view.exaggerate = Some(rounded(factor, 2)).filter(|&factor| factor > 1.0);
    }

    let mut explosion = view.explosion();
    let slider = Slider::new(&mut explosion, 0.0..=2.0).clamping(SliderClamping::Never).max_decimals(2);
    if row(ui, "Explode", |ui| ui.add(slider))
        .on_hover_text("Splits the layers in halves, and draws them apart")
        .changed()
    {
        view.explode = explosion;
    }
}

/// Shows one surface within the layers in place of them all. It starts in the middle of the first selected layer.
fn single_surface_controls(ui: &mut Ui, view: &mut View, layer_count: usize) {
    let mut is_on = view.surface.is_some();
    let hint = "Shows the surface at w: 0 is the innermost, 1 the outside of layer 1, and 1.5 lies within layer 2";
    if checkbox(ui, &mut is_on, "Single surface", hint) {
        let layer = (1..=layer_count).find(|&number| view.select.contains(number)).unwrap_or(1);
        view.surface = is_on.then_some(layer as f64 - 0.5);
    }
    if let Some(w) = &mut view.surface {
        ui.add(number_field(w, 0.02).range(0.0..=layer_count as f64).prefix("w "))
            .on_hover_text("The surface's depth in layers, from the inside");
    }
}
