//! The "Layer table" and Tape tabs: a table with a row for each layer, where a click selects the layer.

use bevy_egui::egui::{self, Align2, Color32, Rect, Ui};

use crate::analysis::Table;
use crate::figure::LayerColours;
use crate::model::LayeredBody;
use crate::scene::View;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::{tree, widgets};

// These sizes are in points.
const ROW_HEIGHT: f32 = 20.0;
/// The space left of the first column, which holds the layer's colour.
const SWATCH_COLUMN: f32 = 20.0;
const SCROLL_BAR_ROOM: f32 = 16.0;
/// A column is no wider than this many characters. Longer text is cut off.
const MAX_COLUMN_CHARACTERS: usize = 30;

/// Shows the header, the totals, and then the layers from the outside in. `table` must be that of `body`.
pub fn show(ui: &mut Ui, table: &Table, body: &LayeredBody, colours: &LayerColours, view: &mut View) {
    let columns = ColumnLayout::fitted(table, ui.available_width() - SWATCH_COLUMN - SCROLL_BAR_ROOM);
    ui.spacing_mut().item_spacing.y = 0.0;
    columns.row(ui, &table.header, ui.visuals().weak_text_color(), false);
    let totals = columns.row(ui, &table.total, theme_colours().text, false).rect;
    ui.painter().hline(totals.x_range(), totals.max.y - 1.0, egui::Stroke::new(1.0, theme_colours().separator));
    egui::ScrollArea::vertical().auto_shrink(false).show_rows(ui, ROW_HEIGHT, table.rows.len(), |ui, visible_rows| {
        for number in visible_rows.map(|row| table.rows.len() - row) {
            let response = columns.row(ui, &table.rows[number - 1], theme_colours().text, view.select.contains(number));
            let swatch_centre = response.rect.left_center() + egui::vec2(SWATCH_COLUMN / 2.0, 0.0);
            let swatch = Rect::from_center_size(swatch_centre, widgets::SWATCH_SIZE);
            ui.painter().rect_filled(swatch, 0.0, widgets::to_color32(colours.of(body, number)));
            if response.clicked() {
                tree::layers::select(view, Some(number), ui.input(|input| input.modifiers));
            }
        }
    });
}

/// The layout of a table's columns. Rows are painted directly, since a grid would lay out hundreds in every frame.
struct ColumnLayout<'a> {
    widths: Vec<f32>,
    is_text: &'a [bool],
    font: egui::FontId,
}

impl<'a> ColumnLayout<'a> {
    /// Sizes each column by its longest cell, and shrinks the font if they would not all fit in `available_width`.
    fn fitted(table: &'a Table, available_width: f32) -> Self {
        const PADDING_CHARACTERS: f32 = 2.5;
        let rows = || std::iter::once(&table.header).chain(&table.rows).chain([&table.total]);
        let longest_cell = |column: usize| rows().map(|row| row[column].chars().count()).max().unwrap_or(0);
        let characters: Vec<f32> = (0..table.header.len())
            .map(|column| longest_cell(column).min(MAX_COLUMN_CHARACTERS) as f32 + PADDING_CHARACTERS)
            .collect();
        let character_width = (available_width / characters.iter().sum::<f32>()).min(8.0);
        Self {
            widths: characters.iter().map(|count| count * character_width).collect(),
            is_text: &table.is_text,
            // A font's size is about 1.8 times the width of its average character.
            font: egui::FontId::proportional((1.8 * character_width).min(13.0)),
        }
    }

    fn row(&self, ui: &mut Ui, cells: &[String], text_colour: Color32, is_selected: bool) -> egui::Response {
        let (area, response) =
            ui.allocate_exact_size(egui::vec2(ui.available_width(), ROW_HEIGHT), egui::Sense::click());
        let fill = if is_selected { ui.visuals().selection.bg_fill } else { theme_colours().background };
        ui.painter().rect_filled(area, 0.0, fill);
        let mut left = area.min.x + SWATCH_COLUMN;
        for ((text, &width), &is_text) in cells.iter().zip(&self.widths).zip(self.is_text) {
            let cell = Rect::from_x_y_ranges(left..=left + width, area.y_range()).shrink2(egui::vec2(6.0, 0.0));
            let align = if is_text { Align2::LEFT_CENTER } else { Align2::RIGHT_CENTER };
            ui.painter_at(cell.expand(4.0)).text(align.pos_in_rect(&cell), align, text, self.font.clone(), text_colour);
            left += width;
        }
        response
    }
}
