//! The panel of layers of given thickness, on a mandrel or between given interfaces.

use bevy_egui::egui::Ui;

use crate::model::{LayeredBody, Units};
use crate::parts::layered::{Angles, LayerSpec, LayeredSpec, Thickness};
use crate::viewer::ui::inspector::controls::layers::{
    angle_field, angle_rows, axial_range_rows, first_selected, layer_count_row, layer_name_row, selected_layer_group,
};
use crate::viewer::ui::inspector::controls::mandrel_shape::mandrel_rows;
use crate::viewer::ui::inspector::controls::rows::{COMPOSITE_DENSITY, OptionalRow};
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{FIELD_WIDTH, length_field, number_field, row, text_row};

/// A ply's thickness in metres. It sets how fast a drag changes a thickness near zero.
const TYPICAL_THICKNESS_M: f64 = 2e-4;
/// A longer table of thicknesses is edited in the scene file.
const MAX_THICKNESS_ROWS: usize = 12;

impl PartPanel for LayeredSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        if let Some(shape) = &mut self.mandrel {
            mandrel_rows(ui, shape, &mut self.tolerance, context);
        }
    }

    fn groups(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let Some(body) = context.part.layers() else { return };
        // Between given interfaces the scene need not list every layer. Entries are made up as far as the selected
        // layer, and go into the scene only if one is edited.
        let listed: usize = self.layers.iter().map(LayerSpec::layer_count).sum();
        let needed = if body.has_mandrel { 0 } else { first_selected(body, context.view).unwrap_or(0) };
        let mut entries = self.layers.clone();
        entries.extend(std::iter::repeat_n(LayerSpec::default(), needed.saturating_sub(listed)));
        let unedited = entries.clone();
        selected_layer_group(ui, &mut entries, LayerSpec::layer_count, body, context.view, |ui, layer, _| {
            layer_rows(ui, layer, body, context.units)
        });
        if entries != unedited {
            self.layers = entries;
        }
    }
}

fn layer_rows(ui: &mut Ui, layer: &mut LayerSpec, body: &LayeredBody, units: Units) {
    layer_name_row(ui, &mut layer.name);
    if let Some(thickness) = &mut layer.thickness {
        thickness_rows(ui, thickness, body, units);
    }
    if body.has_mandrel {
        axial_range_rows(ui, [&mut layer.from, &mut layer.to], ["the start", "the end"], body, units);
        layer_count_row(ui, layer.layer_count(), &mut layer.count);
    }
    if let Some(Angles::Each(angles)) = &mut layer.angle {
        angle_rows(ui, "Angles", angles);
    } else {
        let words =
            OptionalRow { label: "Angle", hint: "The angle between the fibres and the axis", unset: "no fibres" };
        words.show(ui, &mut layer.angle, Angles::One(45.0), |ui, angles| {
            if let Angles::One(angle) = angles {
                angle_field(ui, angle);
                ui.toggle_value(&mut layer.balanced, "±")
                    .on_hover_text("Balanced: as many fibres run at the opposite angle");
            }
        });
    }
    text_row(ui, "Material", "Layers of one material share its density", FIELD_WIDTH, &mut layer.material);
    OptionalRow { label: "Density", hint: "Gives the layer a mass", unset: "from material" }.density(
        ui,
        &mut layer.density,
        COMPOSITE_DENSITY,
    );
}

fn thickness_rows(ui: &mut Ui, thickness: &mut Thickness, body: &LayeredBody, units: Units) {
    let typical = TYPICAL_THICKNESS_M / units.in_metres();
    match thickness {
        Thickness::Constant(thickness) => {
            row(ui, "Thickness", |ui| length_field(ui, thickness, typical, units));
        }
        Thickness::Along(table) => {
            let [start, end] = body.stations.range();
            for (index, (position, thickness)) in table.iter_mut().take(MAX_THICKNESS_ROWS).enumerate() {
                row(ui, if index == 0 { "Thickness" } else { "" }, |ui| {
                    ui.add(number_field(thickness, typical / 20.0).range(0.0..=f64::MAX))
                        .on_hover_text(format!("The thickness, in {units}"));
                    ui.weak("at");
                    ui.add(number_field(position, (end - start) / 400.0))
                        .on_hover_text(format!("The position along the axis, in {units}"));
                });
            }
        }
    }
}
