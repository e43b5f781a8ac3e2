//! The left panel: the parts, and how they are drawn.

use bevy_egui::egui::{self, Ui};

use super::layers;
use crate::figure::{ColourScale, LayerColours, Palette, Rgb, ShownPart};
use crate::model::Details;
use crate::scene::{ColourMap, View};
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::widgets::{self, button, choice, heading, number, row, table, tick};

const COLOURS: [(Option<ColourMap>, &str); 7] = [
    (None, "Automatic"),
    (Some(ColourMap::BlueRed), "Blue to red"),
    (Some(ColourMap::Viridis), "Viridis"),
    (Some(ColourMap::Cividis), "Cividis"),
    (Some(ColourMap::Inferno), "Inferno"),
    (Some(ColourMap::Turbo), "Turbo"),
    (Some(ColourMap::Grey), "Grey"),
];
pub const FIELD_WIDTH: f32 = 106.0;

pub fn show(ui: &mut Ui, display: &mut SceneDisplay, selected: &mut usize) {
    heading(ui, "Parts");
    let bodies = || display.meshed_parts.iter().flat_map(|meshed_part| meshed_part.whole.part.layers());
    let (most, has_mandrel) =
        (bodies().map(|body| body.layers.len()).max().unwrap_or(0), bodies().any(|body| body.has_mandrel));
    let has_tape = bodies().any(|body| body.has_tape());
    let colours = LayerColours::new(
        &display.shown().map(|meshed_part| meshed_part.shown_part.clone()).collect::<Vec<ShownPart>>(),
        &display.view,
    );
    for meshed_part in &display.meshed_parts {
        let (index, part) = (meshed_part.shown_part.index, &meshed_part.whole.part);
        part_row(
            ui,
            index,
            (&part.name, part.layers().is_none().then(|| Palette::part(index))),
            &mut display.view.hide,
            selected,
        );
        if part.layers().is_some_and(|body| layers::tree(ui, index, body, &colours, &mut display.view, most)) {
            *selected = index;
        }
    }
    if most > 0 {
        layers::controls(ui, &mut display.view, most, has_mandrel, has_tape);
    }
    heading(ui, "Show");
    let parts = || display.meshed_parts.iter().map(|meshed_part| &meshed_part.built.part);
    let (has_row, has_sections) = (
        parts().any(|part| part.placement.row.is_some()),
        parts().flat_map(|part| &part.sections).any(|stack| !stack.given.is_empty()),
    );
    let (has_blade, has_points) = (
        parts().any(|part| matches!(part.details, Details::Blade | Details::FittedBlade(_))),
        parts().any(|part| !part.points.is_empty()),
    );
    let has_shroud = parts().flat_map(|part| &part.placement.row).any(|row| row.shroud.is_some());
    let view = &mut display.view;
    if has_blade
        && ui
            .add_enabled(has_row, egui::Checkbox::new(&mut view.row, "Full blade row"))
            .on_hover_text("All the blades, with hub and shroud")
            .on_disabled_hover_text("Give the number of blades first.")
            .changed()
    {
        view.focus = None;
    }
    if view.row && has_shroud {
        ui.indent("row", |ui| tick(ui, &mut view.no_shroud, "Hide shroud", "Leaves the outer wall of the row out"));
    }
    ui.add_enabled_ui(has_points, |ui| {
        tick(ui, &mut view.points, "Input points", "The points that the part was made from")
    });
    ui.add_enabled_ui(has_sections, |ui| {
        tick(ui, &mut view.given_sections, "Input sections", "The curves through the sections of the file")
    });
    ui.horizontal(|ui| {
        let mut is_on = view.sections > 0;
        if tick(ui, &mut is_on, "Computed sections", "Curves on the surface, evenly spaced from root to tip") {
            view.sections = if is_on { 21 } else { 0 };
        }
        if is_on {
            ui.add(egui::DragValue::new(&mut view.sections).range(1..=255).speed(0.2)).on_hover_text("How many");
        }
    });
    tick(ui, &mut view.hairs, "Normals", "Short lines that point out of the material");
    tick(ui, &mut view.mesh, "Mesh edges", "The edges of the triangles that are drawn");
    if let Some(scale) = display.any_composition().scale {
        legend(ui, &mut display.view, &scale);
    }
}

fn part_row(
    ui: &mut Ui,
    index: usize,
    (name, colour): (&str, Option<Rgb>),
    hidden: &mut Vec<usize>,
    selected: &mut usize,
) {
    ui.horizontal(|ui| {
        let is_shown = !hidden.contains(&(index + 1));
        if widgets::eye(ui, is_shown).clicked() {
            hidden.retain(|&number| number != index + 1);
            hidden.extend(is_shown.then_some(index + 1));
        }
        colour.into_iter().for_each(|colour| widgets::swatch(ui, colour));
        if ui
            .add(egui::Button::selectable(*selected == index, name).truncate())
            .on_hover_text("Shows its parameters on the right")
            .clicked()
        {
            *selected = index;
        }
    });
}

fn legend(ui: &mut Ui, view: &mut View, scale: &ColourScale) {
    heading(ui, "Legend");
    table(ui, "legend", |ui| {
        row(ui, "Colour map", |ui| choice(ui, "The legend's colour map", FIELD_WIDTH, &mut view.colours, &COLOURS, ""));
        let (mut range, step) = (scale.range, (scale.range.max - scale.range.min) / 300.0);
        row(ui, "Max", |ui| {
            ui.add(number(&mut range.max, step)).on_hover_text("The value at the top of the legend, in its unit")
        });
        row(ui, "Min", |ui| {
            ui.add(number(&mut range.min, step)).on_hover_text("The value at the foot of the legend, in its unit")
        });
        if range != scale.range && range.min < range.max && (range.max - range.min) < 1e30 {
            view.range = Some(range);
        }
        if view.range.is_some()
            && row(ui, "", |ui| button(ui, true, "Reset range", "Lets the legend follow the values again"))
        {
            view.range = None;
        }
    });
}
