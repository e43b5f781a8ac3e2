//! The panel of plies that are laid in courses of tape.

use bevy_egui::egui::Ui;

use crate::model::{LayeredBody, Units};
use crate::parts::laid::{LaidSpec, PlySpec, Steering};
use crate::parts::layered::Angles;
use crate::viewer::ui::inspector::controls::layers::{
    angle_rows, layer_count_row, layer_name_row, selected_layer_group,
};
use crate::viewer::ui::inspector::controls::mandrel_shape::mandrel_rows;
use crate::viewer::ui::inspector::controls::tape::{tape_group, tape_override_rows};
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{checkbox, dropdown_row, row, signed_length_field};

const PATHS: [(Steering, &str); 2] = [(Steering::Fixed, "Fixed angle"), (Steering::Geodesic, "Geodesic")];

impl PartPanel for LaidSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        if let Some(shape) = &mut self.mandrel {
            mandrel_rows(ui, shape, &mut self.tolerance, context);
        } else {
            let hint = "Lays the plies on the other face of the surface";
            row(ui, "Plies", |ui| checkbox(ui, &mut self.other_side, "On the other side", hint));
        }
    }

    fn groups(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let Some(body) = context.part.layers() else { return };
        selected_layer_group(ui, &mut self.plies, PlySpec::layer_count, body, context.view, |ui, ply, number| {
            ply_rows(ui, ply, body, number, context.units)
        });
        tape_group(ui, &mut self.tape, body, context.units);
    }
}

/// `number` is that of the layer of `body` which was built from this ply, counted from 1.
fn ply_rows(ui: &mut Ui, ply: &mut PlySpec, body: &LayeredBody, number: usize, units: Units) {
    layer_name_row(ui, &mut ply.name);
    match &mut ply.angle {
        Some(Angles::One(angle)) => angle_rows(ui, "Angle", std::slice::from_mut(angle)),
        Some(Angles::Each(angles)) => angle_rows(ui, "Angles", angles),
        None => {}
    }
    dropdown_row(
        ui,
        "Path",
        "Whether courses keep their angle, or run straight over the surface",
        &mut ply.path,
        &PATHS,
    );
    let drag_step = body.tapes().next().map_or(0.01, |(_, tape)| tape.width / 200.0);
    row(ui, "Gap", |ui| signed_length_field(ui, &mut ply.gap, drag_step, units))
        .on_hover_text("The gap between courses where they start; negative for an overlap");
    layer_count_row(ui, ply.layer_count(), &mut ply.count);
    if let Some(built) = &body.layers[number - 1].tape {
        tape_override_rows(ui, &mut ply.tape, built, units);
    }
}
