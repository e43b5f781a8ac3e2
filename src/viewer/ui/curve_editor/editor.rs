//! Lays out the curve editor: its controls above, its plot on the left and its tables on the right.

use bevy_egui::egui::{self, Ui};

use super::computed::ComputedCurve;
use super::file::CurveFile;
use super::plot::CurvePlot;
use super::tables::PointTables;
use crate::geometry::densify::{Polyline, Refinement, Rule};
use crate::model::Units;
use crate::parts::Tables;
use crate::parts::curve::{self, CurveSpec};
use crate::text::{rounded, sentence};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets::{self, dropdown};

const RULES: [(Rule, &str); 3] = [(Rule::Smooth, "Smooth"), (Rule::Local, "Local"), (Rule::Global, "Global")];
const TABLES_WIDTH: f32 = 316.0;
/// The number of subdivision steps that is offered first.
const DEFAULT_STEPS: u32 = 5;
/// The steps are limited so that the dense curve has no more points than can be computed within a frame.
const MAX_DENSE_POINTS: usize = 300_000;

/// An editor for a curve that is densified: filled in between a few input points by repeated subdivision.
///
/// It changes a [`CurveSpec`] in place, so undo is left to whoever holds that.
#[derive(Default)]
pub struct CurveEditor {
    plot: CurvePlot,
    tables: PointTables,
    computed: Option<ComputedCurve>,
}

impl CurveEditor {
    /// Shows the editor in the rest of `ui`. Returns a request if the user asks to load or to save a file.
    ///
    /// `tables` holds the contents of any file that `spec` names. `is_section` says that the curve is a cross-section,
    /// which must stay closed.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        spec: &mut CurveSpec,
        tables: &Tables,
        is_section: bool,
        units: Units,
    ) -> Option<CurveFile> {
        let read = spec.input_polyline(tables, is_section).and_then(|(input, _)| Ok((spec.refinement(&input)?, input)));
        let (refinement, input) = match read {
            Ok(read) => read,
            Err(error) => {
                ui.colored_label(theme_colours().failure, sentence(&error.cause));
                return None;
            }
        };
        self.computed.take_if(|computed| !computed.is_from(&input, spec.rule, refinement));
        let computed = self.computed.get_or_insert_with(|| ComputedCurve::new(&input, spec.rule, refinement));

        let spec_before = spec.clone();
        let mut edited = input.clone();
        let controls = ui.horizontal_wrapped(|ui| {
            let request = file_buttons(ui);
            ui.separator();
            ui.add_enabled(!is_section, egui::Checkbox::new(&mut edited.is_closed, "Closed"))
                .on_hover_text("Joins the last point to the first")
                .on_disabled_hover_text("A section is always closed");
            subdivision_controls(ui, spec, &input, refinement, units);
            request
        });
        egui::Panel::right("curve tables")
            .resizable(false)
            .exact_size(TABLES_WIDTH)
            .frame(egui::Frame::NONE.inner_margin(egui::Margin { left: 10, ..Default::default() }))
            .show(ui, |ui| self.tables.show(ui, &mut edited, computed, &mut self.plot.selected));
        self.plot.show(ui, &mut edited, computed, units);

        if edited != input {
            *spec = CurveSpec { closed: edited.is_closed && !is_section, ..spec.with_listed_points(&edited) };
        }
        if *spec != spec_before {
            ui.ctx().request_repaint();
        }
        controls.inner
    }

    /// Where on the screen a point of the curve's plane was last drawn.
    pub fn position_of(&self, point: [f64; 2]) -> Option<egui::Pos2> {
        Some(self.plot.transform?.position_from_point(&point.into()))
    }
}

fn file_buttons(ui: &mut Ui) -> Option<CurveFile> {
    let mut request = None;
    for (label, hint, file) in [
        ("Load", "Loads input points from a table of x, y", CurveFile::Load),
        ("Save points", "Saves the input points as CSV", CurveFile::SavePoints),
        ("Save result", "Saves the dense curve as CSV or DXF", CurveFile::SaveResult),
    ] {
        if ui.button(label).on_hover_text(hint).clicked() {
            request = Some(file);
        }
    }
    request
}

/// Edits the rule of subdivision, and when it stops. `refinement` is what `spec` comes to for these input points.
fn subdivision_controls(ui: &mut Ui, spec: &mut CurveSpec, input: &Polyline, refinement: Refinement, units: Units) {
    ui.weak("Rule");
    dropdown(
        ui,
        "How the angle at each new point is chosen. Smooth leaves no corner",
        80.0,
        &mut spec.rule,
        &RULES,
        "",
    );

    let mut is_by_steps = spec.steps.is_some();
    let hint = "Subdivides a fixed number of times, or until the segments are within a tolerance of the curve";
    dropdown(ui, hint, 96.0, &mut is_by_steps, &[(true, "Steps"), (false, "Tolerance")], "");
    if is_by_steps != spec.steps.is_some() {
        spec.steps = is_by_steps.then_some(DEFAULT_STEPS);
        spec.tolerance = None;
    }

    if let Some(steps) = &mut spec.steps {
        let max_steps = (MAX_DENSE_POINTS / input.points.len().max(1)).max(1).ilog2();
        ui.add(egui::DragValue::new(steps).range(0..=max_steps).clamp_existing_to_range(false).speed(0.05))
            .on_hover_text("Each step halves every segment");
    } else if let Refinement::Tolerance(present) = refinement {
        let mut tolerance = rounded(present, 3);
        let field = widgets::length_field(ui, &mut tolerance, 0.0, units)
            .on_hover_text("How near the segments must come to the curve");
        // The field can be dragged to zero, which no amount of subdivision would reach.
        if field.changed() && tolerance > 1e-9 * curve::size(&input.points) {
            spec.tolerance = Some(tolerance);
        }
    }
}
