//! The Section and Thickness tabs of a layered part. In both, a click selects the layer under the cursor.

use bevy_egui::egui::{self, Ui};

use super::section::cut_label;
use crate::analysis::charts::{Chart, ColourRole, Series, layer_section, layer_section_cut, layer_thickness};
use crate::figure::{LayerColours, layer_caption};
use crate::model::{Part, Units};
use crate::scene::View;
use crate::text::significant;
use crate::viewer::meshing::VolumeTessellation;
use crate::viewer::ui::chart_view::{ChartView, ShownChart};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::{tree, widgets};

/// A layered part as the 3D view shows it.
pub struct MeshedLayers<'a> {
    /// The whole part.
    pub part: &'a Part,
    /// The mesh of its layers, which remembers its latest slices.
    pub volume: &'a VolumeTessellation,
    /// The layers' colours under the present overlay.
    pub colours: &'a LayerColours,
    /// The unit of its lengths.
    pub units: Units,
}

/// The settings of both tabs.
#[derive(Default)]
pub struct LayerCharts {
    /// Whether the section runs across the axis rather than along it, while the view has no cut.
    is_transverse: bool,
    /// The angle round the body at which the thickness is taken. With none, it is the circumferential mean.
    angle_deg: Option<f64>,
}

impl LayerCharts {
    /// Shows the Section tab's controls, which stand in the row of tabs.
    pub fn section_controls(&mut self, ui: &mut Ui, view: &View, part: &Part) {
        if let Some(cut) = view.section_cut() {
            ui.weak(cut_label(cut));
        } else if part.laminate().is_some() {
            ui.weak("At mid-span");
        } else {
            ui.radio_value(&mut self.is_transverse, false, "Longitudinal").on_hover_text("A section along the axis");
            ui.radio_value(&mut self.is_transverse, true, "Transverse")
                .on_hover_text("A section across the middle of the axis");
        }
        if view.exaggeration() > 1.0 {
            ui.colored_label(theme_colours().warning, format!("Thickness ×{}", significant(view.exaggeration(), 3)));
        }
    }

    /// Shows the section through the visible layers, and the name of the one under the cursor.
    pub fn show_section(&self, ui: &mut Ui, layers: &MeshedLayers, view: &mut View) {
        let body = &layers.volume.mesh.body;
        let cut = view.section_cut().unwrap_or_else(|| layer_section_cut(layers.part, self.is_transverse));
        let surface = cut.surface(layers.part);
        let slice = layers.volume.slice(surface, view.exaggeration());
        let is_shown = |number| view.shows_layer(number, body.layers.len());
        let Some(chart) = layer_section(body, &slice, &surface, is_shown, layers.units) else {
            ui.weak("The cut meets no layer that is shown.");
            return;
        };
        let (shown, hovered) = show_selectable(ui, &chart, layers, view);
        if let Some((number, _)) = hovered {
            shown.readout(ui, layer_caption(&body.layers[number - 1], number));
        }
    }

    /// Shows the Thickness tab's controls, which stand in the row of tabs.
    pub fn thickness_controls(&mut self, ui: &mut Ui) {
        let hint = "Takes the thickness at one angle round the body, from +x";
        if let Some(angle) = widgets::optional(ui, &mut self.angle_deg, 0.0, hint, "Circumferential mean") {
            ui.add(egui::Slider::new(angle, 0.0..=360.0).suffix("°").max_decimals(0));
        }
    }

    /// Shows the visible layers stacked along the axis, and the thickness of the one under the cursor.
    pub fn show_thickness(&self, ui: &mut Ui, layers: &MeshedLayers, view: &mut View) {
        let mesh = &layers.volume.mesh;
        let is_shown = |number| view.shows_layer(number, mesh.body.layers.len());
        let chart = layer_thickness(mesh, self.angle_deg, is_shown, layers.units);
        let (shown, hovered) = show_selectable(ui, &chart, layers, view);
        if let (Some((number, band)), Some([x, _])) = (hovered, shown.cursor()) {
            let total: f64 = chart.series.iter().filter_map(|band| band.value_at(x)).sum();
            let [thickness, total] = [band.value_at(x).unwrap_or(0.0), total]
                .map(|value| format!("{} {}", significant(value, 3), layers.units));
            shown.readout(
                ui,
                format!("{}:  {thickness} of {total}", layer_caption(&mesh.body.layers[number - 1], number)),
            );
        }
    }
}

/// Shows a chart of layers in the colours of the 3D view, and selects the layer that is clicked.
///
/// Also returns the number and the series of the layer under the cursor.
fn show_selectable<'c>(
    ui: &mut Ui,
    chart: &'c Chart,
    layers: &MeshedLayers,
    view: &mut View,
) -> (ShownChart, Option<(usize, &'c Series)>) {
    let layer_number = |role| if let ColourRole::Layer { number, .. } = role { Some(number) } else { None };
    let view_colour = |role| Some(layers.colours.highlighted(&layers.volume.mesh.body, layer_number(role)?, view));
    let shown = ChartView::new(chart).recoloured(&view_colour).show(ui);
    let series = shown.cursor().and_then(|cursor| chart.fill_at(cursor));
    let number = series.and_then(|series| layer_number(series.colour));
    if shown.response.clicked() {
        tree::layers::select(view, number, ui.input(|input| input.modifiers));
    }
    (shown, number.zip(series))
}
