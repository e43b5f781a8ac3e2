//! The curve editor: a few points to add, drag, type and delete, and the dense curve through them.

mod canvas;
mod edits;
mod file;
mod tables;

use bevy_egui::egui::{self, Ui};

use super::theme::theme_colours;
use super::widgets::{self, choice};
use crate::error::Result;
use crate::geometry::densify::{Analysis, Densified, Polyline, Refinement, Rule};
use crate::model::Units;
use crate::parts::Tables;
use crate::parts::curve::{self, CurveSpec};
use crate::text::{rounded, sentence};
use canvas::Canvas;

pub use file::CurveFile;

const RULES: [(Rule, &str); 3] = [(Rule::Smooth, "Smooth"), (Rule::Local, "Local"), (Rule::Global, "Global")];
const TABLES_WIDTH: f32 = 316.0;

/// Changes a [`CurveSpec`] in place, so whoever holds that has undo.
#[derive(Default)]
pub struct CurveEditor {
    canvas: Canvas,
    tables: tables::Tables,
    /// With the points, rule and refinement that it is of.
    computed: Option<(Polyline, Rule, Refinement, Computed)>,
}

struct Computed {
    dense: Result<Densified>,
    analysis: Analysis,
}

impl CurveEditor {
    /// A section is always closed.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        curve_spec: &mut CurveSpec,
        tables: &Tables,
        is_section: bool,
        units: Units,
    ) -> Option<CurveFile> {
        let (given, refinement) = match curve_spec
            .given(tables, is_section)
            .and_then(|(given, _)| Ok((curve_spec.refinement(&given)?, given)))
        {
            Ok((refinement, given)) => (given, refinement),
            Err(error) => {
                ui.colored_label(theme_colours().failure, sentence(&error.cause));
                return None;
            }
        };
        self.computed.take_if(|(known, rule, own, _)| (&*known, *rule, *own) != (&given, curve_spec.rule, refinement));
        let (.., computed) = self.computed.get_or_insert_with(|| {
            let dense = given.densified(curve_spec.rule, refinement).map_err(Into::into);
            let analysis = if dense.is_ok() { given.analysis() } else { Analysis::default() };
            (given.clone(), curve_spec.rule, refinement, Computed { dense, analysis })
        });
        let (before, mut edited) = (curve_spec.clone(), given.clone());
        let asked =
            ui.horizontal_wrapped(|ui| controls(ui, curve_spec, &mut edited, refinement, is_section, units)).inner;
        egui::Panel::right("curve tables")
            .resizable(false)
            .exact_size(TABLES_WIDTH)
            .frame(egui::Frame::NONE.inner_margin(egui::Margin { left: 10, ..Default::default() }))
            .show(ui, |ui| {
                self.tables.show(ui, &mut edited, computed, &mut self.canvas.selected);
            });
        self.canvas.show(ui, &mut edited, computed, units);
        if edited != given {
            *curve_spec = CurveSpec { closed: edited.is_closed && !is_section, ..curve_spec.listing(&edited) };
        }
        if *curve_spec != before {
            ui.ctx().request_repaint();
        }
        asked
    }

    /// Where a point of the curve's plane was last drawn.
    pub fn position_of(&self, point: [f64; 2]) -> Option<egui::Pos2> {
        Some(self.canvas.transform?.position_from_point(&point.into()))
    }
}

fn controls(
    ui: &mut Ui,
    curve_spec: &mut CurveSpec,
    curve: &mut Polyline,
    refinement: Refinement,
    is_section: bool,
    units: Units,
) -> Option<CurveFile> {
    let files = [
        ("Load", "Points from a table of x, y", CurveFile::Load),
        ("Save points", "The given points, as CSV", CurveFile::SavePoints),
        ("Save result", "The dense curve, as CSV or DXF", CurveFile::SaveResult),
    ];
    let asked = files.map(|(label, hint, file)| ui.button(label).on_hover_text(hint).clicked().then_some(file));
    ui.separator();
    ui.add_enabled(!is_section, egui::Checkbox::new(&mut curve.is_closed, "Closed"))
        .on_hover_text("Joins the last point to the first")
        .on_disabled_hover_text("A section is always closed");
    ui.weak("Rule");
    choice(
        ui,
        "How the angle at each new point is chosen. Smooth leaves no corner",
        80.0,
        &mut curve_spec.rule,
        &RULES,
        "",
    );
    let mut by_steps = curve_spec.steps.is_some();
    if choice(
        ui,
        "Halve every link so many times, or until it is near enough to the curve",
        96.0,
        &mut by_steps,
        &[(true, "Steps"), (false, "Tolerance")],
        "",
    ) && by_steps != curve_spec.steps.is_some()
    {
        (curve_spec.steps, curve_spec.tolerance) = (by_steps.then_some(5), None);
    }
    match (&mut curve_spec.steps, refinement) {
        (Some(steps), _) => {
            // More would not be shown in a frame.
            let most = (300_000 / curve.points.len().max(1)).max(1).ilog2();
            ui.add(egui::DragValue::new(steps).range(0..=most).clamp_existing_to_range(false).speed(0.05))
                .on_hover_text("Each halves every link");
        }
        (None, Refinement::Tolerance(usual)) => {
            let (mut tolerance, least) = (rounded(usual, 3), 1e-9 * curve::size(&curve.points));
            if widgets::length(ui, &mut tolerance, 0.0, units)
                .on_hover_text("How near the links must come to the curve")
                .changed()
                && tolerance > least
            {
                curve_spec.tolerance = Some(tolerance);
            }
        }
        (None, Refinement::Steps(_)) => {}
    }
    asked.into_iter().flatten().next()
}
