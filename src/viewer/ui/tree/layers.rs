//! The list of one part's layers, and selecting layers by clicking.

use bevy_egui::egui::{self, Modifiers, Ui};

use crate::figure::{LayerColours, Palette, layer_caption};
use crate::model::{LayerSet, LayeredBody};
use crate::scene::{MandrelLook, View};
use crate::viewer::ui::widgets;

const ROW_HEIGHT: f32 = 20.0;
/// A longer list scrolls. The half row shows that there is more.
const VISIBLE_ROWS: f32 = 10.5;
/// How far a layer's row is set in from its part's.
const INDENT: f32 = 10.0;

/// Changes the selection for a click on the layer of this number, or on no layer.
///
/// Shift extends the selection to a range, and Ctrl adds or removes one layer. Clicking the only selected layer clears it.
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

/// The layers of one part, listed from the outside in, and then its mandrel.
pub struct LayerList<'a> {
    /// The part's index in the model, which keeps its scroll position apart from those of other parts.
    pub part_index: usize,
    /// The part's layers.
    pub body: &'a LayeredBody,
    /// The layers' colours under the present overlay.
    pub colours: &'a LayerColours,
    /// The largest number of layers in any part. A view shows or hides a layer number in all parts at once.
    pub max_layer_count: usize,
}

impl LayerList<'_> {
    /// Shows the list. Returns whether a layer was clicked.
    pub fn show(&self, ui: &mut Ui, view: &mut View) -> bool {
        let count = self.body.layers.len();
        let mut was_clicked = false;
        ui.scope(|ui| {
            let spacing = ui.spacing_mut();
            spacing.item_spacing.y = 0.0;
            spacing.interact_size.y = ROW_HEIGHT;
            spacing.button_padding = egui::vec2(4.0, 1.0);
            let mut list = egui::ScrollArea::vertical()
                .id_salt(("layers", self.part_index))
                .max_height(VISIBLE_ROWS * ROW_HEIGHT)
                .auto_shrink([false, true]);

            // The list follows what is selected or peeled elsewhere. The state is stored after the rows are shown, so
            // that a click in the list itself does not scroll it.
            let state_id = ui.id().with(("followed", self.part_index));
            let followed_before = ui.data(|data| data.get_temp::<Followed>(state_id)).unwrap_or_default();
            if let Some(row) = Followed::of(view).changed_row(followed_before, count) {
                let first_row = (row as f32 - VISIBLE_ROWS / 2.0).min(count as f32 - VISIBLE_ROWS).max(0.0);
                list = list.vertical_scroll_offset(ROW_HEIGHT * first_row);
            }
            list.show_rows(ui, ROW_HEIGHT, count, |ui, rows| {
                for row in rows {
                    ui.horizontal(|ui| was_clicked |= self.layer_row(ui, count - row, view));
                }
            });
            ui.data_mut(|data| data.insert_temp(state_id, Followed::of(view)));

            if self.body.has_mandrel {
                ui.horizontal(|ui| mandrel_row(ui, view));
            }
        });
        was_clicked
    }

    /// Returns whether the layer's name was clicked.
    fn layer_row(&self, ui: &mut Ui, number: usize, view: &mut View) -> bool {
        let count = self.body.layers.len();
        let is_shown = view.shows_layer(number, count);
        ui.add_space(INDENT);
        if widgets::visibility_icon(ui, is_shown).clicked() {
            view.set_layers_shown(self.max_layer_count, |other| other == number, !is_shown);
            if !is_shown {
                // The layer may have been peeled off, rather than hidden.
                view.peel = view.peel.min(count - number);
            }
        }
        widgets::swatch(ui, self.colours.of(self.body, number));
        let text = egui::RichText::new(layer_caption(&self.body.layers[number - 1], number));
        let name = egui::Button::selectable(view.select.contains(number), if is_shown { text } else { text.weak() });
        let response = ui
            .add(name.truncate())
            .on_hover_text("Shift selects a range, and Ctrl several. A double click isolates the layer");
        if response.double_clicked() {
            view.layers = Some([number].into_iter().collect());
            view.peel = 0;
            view.select = LayerSet::default();
        } else if response.clicked() {
            select(view, Some(number), ui.input(|input| input.modifiers));
        }
        response.clicked()
    }
}

/// The parts of a view that the list scrolls to follow.
#[derive(Debug, Clone, Copy, Default)]
struct Followed {
    /// The number of the outermost selected layer, or 0 if none is selected.
    selected: usize,
    peeled: usize,
}

impl Followed {
    fn of(view: &View) -> Self {
        Self { selected: view.select.highest(), peeled: view.peel }
    }

    /// The row, counted from the top of a list of `count` layers, at which something has changed since `before`.
    fn changed_row(self, before: Self, count: usize) -> Option<usize> {
        if self.peeled != before.peeled {
            return Some(self.peeled);
        }
        (self.selected != before.selected && self.selected > 0).then(|| count.saturating_sub(self.selected))
    }
}

fn mandrel_row(ui: &mut Ui, view: &mut View) {
    ui.add_space(INDENT);
    let is_shown = view.mandrel != MandrelLook::Hidden;
    if widgets::visibility_icon(ui, is_shown).clicked() {
        view.mandrel = if is_shown { MandrelLook::Hidden } else { MandrelLook::Solid };
    }
    widgets::swatch(ui, Palette::MANDREL);
    ui.weak(" Mandrel");
}
