//! A part's layers in the left panel, and the controls that take them apart.

use bevy_egui::egui::{self, Modifiers, Ui};

use crate::figure::{LayerColours, Palette, caption};
use crate::model::{LayerSet, LayeredBody};
use crate::scene::{MandrelLook, View};
use crate::text::{rounded, significant};
use crate::viewer::ui::widgets::{self, button, choice, heading, number, row, table, tick};

const ROW: f32 = 20.0;
/// More rows than this scroll.
const ROWS: f32 = 10.5;
const LOOKS: [(MandrelLook, &str); 3] =
    [(MandrelLook::Solid, "Solid"), (MandrelLook::Ghost, "Ghost"), (MandrelLook::Hidden, "Hidden")];

/// A click on a layer, or on none. Shift extends the selection to a range, and Ctrl adds or removes one.
pub fn select(view: &mut View, clicked: Option<usize>, keys: Modifiers) {
    let mut numbers: Vec<usize> = (1..=view.select.highest()).filter(|&number| view.select.contains(number)).collect();
    match (clicked, numbers.first().zip(numbers.last())) {
        (Some(number), Some((&first, &last))) if keys.shift => {
            numbers = (if number < first { number..=last } else { first..=number }).collect()
        }
        (Some(number), _) if numbers.contains(&number) && (keys.command || numbers.len() == 1) => {
            numbers.retain(|&other| other != number)
        }
        (Some(number), _) if keys.command => numbers.push(number),
        _ => numbers = clicked.into_iter().collect(),
    }
    view.select = numbers.into_iter().collect();
}

/// Outermost first. True if a layer was clicked.
pub fn tree(
    ui: &mut Ui,
    part: usize,
    body: &LayeredBody,
    colours: &LayerColours,
    view: &mut View,
    most: usize,
) -> bool {
    let (count, mut was_clicked) = (body.layers.len(), false);
    ui.scope(|ui| {
        let spacing = ui.spacing_mut();
        (spacing.item_spacing.y, spacing.interact_size.y, spacing.button_padding) = (0.0, ROW, egui::vec2(4.0, 1.0));
        let mut list =
            egui::ScrollArea::vertical().id_salt(("layers", part)).max_height(ROWS * ROW).auto_shrink([false, true]);
        // The list follows what is selected or peeled elsewhere.
        let (id, followed) = (ui.id().with(("followed", part)), (view.select.highest(), view.peel));
        let known = ui.data(|data| data.get_temp::<(usize, usize)>(id)).unwrap_or_default();
        if known != followed && followed != (0, known.1) {
            let place = if known.1 == followed.1 { count.saturating_sub(followed.0) } else { followed.1 };
            list = list
                .vertical_scroll_offset((ROW * (place as f32 - ROWS / 2.0)).min(ROW * (count as f32 - ROWS)).max(0.0));
        }
        list.show_rows(ui, ROW, count, |ui, places| {
            for number in places.map(|place| count - place) {
                ui.horizontal(|ui| was_clicked |= layer_row(ui, body, number, colours, view, most));
            }
        });
        ui.data_mut(|data| data.insert_temp(id, (view.select.highest(), view.peel)));
        if body.has_mandrel {
            ui.horizontal(|ui| {
                ui.add_space(10.0);
                let is_shown = view.mandrel != MandrelLook::Hidden;
                if widgets::eye(ui, is_shown).clicked() {
                    view.mandrel = if is_shown { MandrelLook::Hidden } else { MandrelLook::Solid };
                }
                widgets::swatch(ui, Palette::MANDREL);
                ui.weak(" Mandrel");
            });
        }
    });
    was_clicked
}

fn layer_row(
    ui: &mut Ui,
    body: &LayeredBody,
    number: usize,
    colours: &LayerColours,
    view: &mut View,
    most: usize,
) -> bool {
    let (is_shown, keys) = (view.shows_layer(number, body.layers.len()), ui.input(|input| input.modifiers));
    ui.add_space(10.0);
    if widgets::eye(ui, is_shown).clicked() {
        view.set_layers_shown(most, |other| other == number, !is_shown);
        view.peel = view.peel.min(if is_shown { usize::MAX } else { body.layers.len() - number });
    }
    widgets::swatch(ui, colours.of(body, number));
    let text = egui::RichText::new(caption(&body.layers[number - 1], number));
    let response = ui.add(
        egui::Button::selectable(view.select.contains(number), if is_shown { text } else { text.weak() }).truncate(),
    );
    let response = response.on_hover_text("Shift selects a range, and Ctrl several. A double click shows it alone.");
    if response.double_clicked() {
        (view.layers, view.peel, view.select) = (Some([number].into_iter().collect()), 0, LayerSet::default());
    } else if response.clicked() {
        select(view, Some(number), keys);
    }
    response.clicked()
}

/// `count` is that of the part with most layers.
pub fn controls(ui: &mut Ui, view: &mut View, count: usize, has_mandrel: bool, has_tape: bool) {
    heading(ui, "Layers");
    ui.horizontal(|ui| {
        let (has_selection, is_all) =
            (!view.select.is_empty(), view.layers.is_none() && view.peel == 0 && view.wound.is_none());
        if button(ui, has_selection, "Isolate", "Show the selected layers alone") {
            (view.layers, view.peel) = (Some(std::mem::take(&mut view.select)), 0);
        }
        if button(ui, has_selection, "Hide", "Hide the selected layers") {
            let selected = std::mem::take(&mut view.select);
            view.set_layers_shown(count, |number| selected.contains(number), false);
        }
        if button(ui, !is_all, "Show all", "Show every layer again") {
            (view.layers, view.peel, view.wound) = (None, 0, None);
        }
    });
    ui.spacing_mut().slider_width = 62.0;
    table(ui, "layers", |ui| {
        row(ui, "Peel", |ui| {
            ui.add(egui::Slider::new(&mut view.peel, 0..=count))
                .on_hover_text("The layers taken off from the outside. Page Down peels one, and Page Up puts it back.")
        });
        let (mut factor, mut explosion) = (view.exaggeration(), view.explosion());
        let slider = egui::Slider::new(&mut factor, 1.0..=200.0)
            .logarithmic(true)
            .clamping(egui::SliderClamping::Never)
            .custom_formatter(|value, _| significant(value, 3));
        if row(ui, "Exaggerate", |ui| ui.add(slider).on_hover_text("Draws the layers so many times too thick"))
            .changed()
        {
            view.exaggerate = Some(rounded(factor, 2)).filter(|&factor| factor > 1.0);
        }
        let slider = egui::Slider::new(&mut explosion, 0.0..=2.0).clamping(egui::SliderClamping::Never).max_decimals(2);
        if row(ui, "Explode", |ui| ui.add(slider).on_hover_text("Splits the layers in halves, and draws them apart"))
            .changed()
        {
            view.explode = explosion;
        }
        if has_mandrel {
            row(ui, "Mandrel", |ui| choice(ui, "How the mandrel is drawn", 106.0, &mut view.mandrel, &LOOKS, ""));
        }
    });
    tick(ui, &mut view.steps, "Stepped cutaway", "Cuts each layer shorter than the one under it");
    if has_tape {
        ui.checkbox(&mut view.tape, "Tape bands").on_hover_text("At their true width, later ones over earlier ones");
    }
    let mut has_fibres = !view.no_fibres;
    tick(ui, &mut has_fibres, "Fibre direction", "Thin lines on each layer, along its fibres");
    view.no_fibres = !has_fibres;
    ui.horizontal(|ui| {
        let mut is_on = view.surface.is_some();
        if ui
            .checkbox(&mut is_on, "Single surface")
            .on_hover_text(
                "Shows the surface at w: 0 is the innermost, 1 the outside of layer 1, and 1.5 lies within layer 2",
            )
            .changed()
        {
            view.surface =
                is_on.then(|| (1..=count).find(|&number| view.select.contains(number)).unwrap_or(1) as f64 - 0.5);
        }
        if let Some(w) = &mut view.surface {
            ui.add(number(w, 0.02).range(0.0..=count as f64).prefix("w ")).on_hover_text("In layers, from the inside");
        }
    });
}
