//! What is drawn on and round the parts, and the legend's colours and range.

use bevy_egui::egui::{self, Ui};

use crate::figure::ColourScale;
use crate::model::{Details, Part};
use crate::scene::{ColourMap, View};
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::widgets::{NARROW_FIELD_WIDTH, button, checkbox, dropdown, heading, number_field, row, table};

const COLOUR_MAPS: [(Option<ColourMap>, &str); 7] = [
    (None, "Automatic"),
    (Some(ColourMap::BlueRed), "Blue to red"),
    (Some(ColourMap::Viridis), "Viridis"),
    (Some(ColourMap::Cividis), "Cividis"),
    (Some(ColourMap::Inferno), "Inferno"),
    (Some(ColourMap::Turbo), "Turbo"),
    (Some(ColourMap::Grey), "Grey"),
];
/// Computed sections start at this count, which puts one at every 5 % of the span.
const INITIAL_SECTION_COUNT: u8 = 21;

/// Shows the group "Show", and the group "Legend" if the overlay has a colour scale.
pub fn show(ui: &mut Ui, display: &mut SceneDisplay) {
    let parts: Vec<&Part> = display.meshed_parts.iter().map(|meshed_part| &*meshed_part.built.part).collect();
    let view = &mut display.view;
    heading(ui, "Show");
    blade_row_options(ui, view, &parts);

    let has_points = parts.iter().any(|part| !part.points.is_empty());
    ui.add_enabled_ui(has_points, |ui| {
        checkbox(ui, &mut view.points, "Input points", "The points that the part was made from")
    });
    let has_sections = parts.iter().flat_map(|part| &part.sections).any(|stack| !stack.given.is_empty());
    ui.add_enabled_ui(has_sections, |ui| {
        checkbox(ui, &mut view.given_sections, "Input sections", "The curves through the sections of the file")
    });
    ui.horizontal(|ui| {
        let mut is_on = view.sections > 0;
        if checkbox(ui, &mut is_on, "Computed sections", "Curves on the surface, evenly spaced from root to tip") {
            view.sections = if is_on { INITIAL_SECTION_COUNT } else { 0 };
        }
        if is_on {
            ui.add(egui::DragValue::new(&mut view.sections).range(1..=255).speed(0.2))
                .on_hover_text("The number of sections");
        }
    });
    checkbox(ui, &mut view.hairs, "Normals", "Short lines along the surface normals, which point out of the material");
    checkbox(ui, &mut view.mesh, "Mesh edges", "The edges of the triangles that are drawn");

    if let Some(scale) = &display.any_composition().scale {
        legend_group(ui, &mut display.view, scale);
    }
}

fn blade_row_options(ui: &mut Ui, view: &mut View, parts: &[&Part]) {
    let rows = || parts.iter().flat_map(|part| &part.placement.row);
    if parts.iter().any(|part| matches!(part.details, Details::Blade | Details::FittedBlade(_))) {
        let check_box = ui
            .add_enabled(rows().next().is_some(), egui::Checkbox::new(&mut view.row, "Full blade row"))
            .on_hover_text("All the blades, with hub and shroud")
            .on_disabled_hover_text("Give the number of blades first");
        if check_box.changed() {
            view.focus = None;
        }
    }
    if view.row && rows().any(|row| row.shroud.is_some()) {
        ui.indent("row", |ui| checkbox(ui, &mut view.no_shroud, "Hide shroud", "Leaves out the outer wall of the row"));
    }
}

fn legend_group(ui: &mut Ui, view: &mut View, scale: &ColourScale) {
    heading(ui, "Legend");
    table(ui, "legend", |ui| {
        row(ui, "Colour map", |ui| {
            dropdown(ui, "The legend's colour map", NARROW_FIELD_WIDTH, &mut view.colours, &COLOUR_MAPS, "")
        });
        let mut range = scale.range;
        let drag_step = (range.max - range.min) / 300.0;
        row(ui, "Max", |ui| ui.add(number_field(&mut range.max, drag_step)))
            .on_hover_text("The value at the top of the legend, in its unit");
        row(ui, "Min", |ui| ui.add(number_field(&mut range.min, drag_step)))
            .on_hover_text("The value at the bottom of the legend, in its unit");
        // The shader takes the range as 32-bit floats, which a much wider one would overflow.
        if range != scale.range && range.min < range.max && range.max - range.min < 1e30 {
            view.range = Some(range);
        }
        if view.range.is_some()
            && row(ui, "", |ui| button(ui, true, "Reset range", "Lets the legend follow the values again"))
        {
            view.range = None;
        }
    });
}
