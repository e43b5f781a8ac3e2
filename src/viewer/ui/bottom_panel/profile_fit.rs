//! The Fit tab: a fitted profile above its residuals, with control points that can be dragged.

use bevy_egui::egui::{self, Ui};
use egui_plot::Plot;

use crate::analysis::charts::{
    ChartPoint, ProfileOptions, ResidualAxis, profile_fit, profile_residuals, residual_magnification,
};
use crate::model::{Profile, ProfileCurves, Units};
use crate::parts::profile::{DrawnProfile, ProfileSpec};
use crate::text::{rounded, significant};
use crate::viewer::ui::chart_view::{ChartView, ShownChart};
use crate::viewer::ui::theme::theme_colours;

/// The height of the chart of residuals, in points.
const RESIDUALS_HEIGHT: f32 = 96.0;
/// Both charts give their y axis this width, in points, so that their x axes line up.
const Y_AXIS_WIDTH: f32 = 66.0;

/// The tab's settings, and the state of a drag.
pub struct ProfileFitTab {
    /// The highlighted control point in these is the one under the cursor, or the one being dragged.
    options: ProfileOptions,
    /// The factor by which the profile is stretched in y.
    vertical_scale: f32,
}

impl Default for ProfileFitTab {
    fn default() -> Self {
        Self { options: ProfileOptions::default(), vertical_scale: 1.0 }
    }
}

impl ProfileFitTab {
    /// Shows the controls that stand in the row of tabs.
    pub fn controls(&mut self, ui: &mut Ui, profile: &Profile) {
        ui.weak("Comb");
        ui.add(egui::Slider::new(&mut self.options.comb_scale, 0.0..=4.0).show_value(false))
            .on_hover_text("The scale of the curvature comb");
        ui.weak("Vertical scale");
        ui.add(
            egui::DragValue::new(&mut self.vertical_scale).range(1.0..=10.0).speed(0.03).max_decimals(1).prefix("×"),
        )
        .on_hover_text("Stretches the profile in y");
        let magnification = significant(residual_magnification(profile), 1);
        ui.colored_label(theme_colours().residual, format!("Residuals ×{magnification}"));
        ui.add(egui::Label::new(egui::RichText::new("Drag a control point to move it.").weak()).truncate());
    }

    /// Shows both charts. Dragging a control point writes the changed curves into `spec`.
    pub fn show(&mut self, ui: &mut Ui, profile: &Profile, spec: &mut ProfileSpec, units: Units) {
        // Dragged curves are shown at once, and their residuals when the part has been rebuilt.
        let edited = spec.drawn.as_ref().and_then(|drawn| drawn.curves().ok());
        let curves = edited.as_ref().unwrap_or(&profile.curves);
        let is_grabbing = self.options.highlighted.is_some();
        let height = (ui.available_height() - RESIDUALS_HEIGHT).max(60.0);

        let chart = profile_fit(profile, curves, &self.options, units);
        let shown = ChartView::new(&chart)
            .configure(|plot| {
                aligned(plot)
                    .height(height)
                    .data_aspect(self.vertical_scale)
                    .show_axes([false, true])
                    .allow_drag(!is_grabbing)
            })
            .show_with_bounds(ui, move |plot| {
                // The view would otherwise follow the point that is dragged.
                if is_grabbing {
                    plot.set_auto_bounds(false);
                }
            });
        self.drag_control_point(ui, &shown, curves, spec, units);

        let residuals = profile_residuals(profile, ResidualAxis::X, units);
        let x_range = shown.transform.bounds().range_x();
        let [min_y, max_y] = residuals.extent()[1].unwrap_or_default();
        // The panel is too low for the unit, which the chart above gives.
        let view = ChartView::new(&residuals)
            .fixed()
            .without_y_label()
            .configure(|plot| aligned(plot).y_axis_label("residual"));
        view.show_with_bounds(ui, move |plot| {
            plot.set_plot_bounds_x(x_range);
            plot.set_plot_bounds_y(min_y..=max_y);
        });
    }

    fn drag_control_point(
        &mut self,
        ui: &Ui,
        shown: &ShownChart,
        curves: &ProfileCurves,
        spec: &mut ProfileSpec,
        units: Units,
    ) {
        if !shown.response.is_pointer_button_down_on() {
            let hovered = shown.grabbable(movable_control_points(curves));
            if hovered != self.options.highlighted {
                self.options.highlighted = hovered;
                ui.ctx().request_repaint();
            }
        }
        let Some((side, index)) = self.options.highlighted else { return };
        if let Some([x, y]) = shown.pressed_cursor().filter(|_| shown.response.dragged()) {
            let mut moved = DrawnProfile::of(curves);
            if let Some(point) = moved.sides.get_mut(side).and_then(|side| side.control.get_mut(index)) {
                *point = (rounded(x, 6), rounded(y, 6));
            }
            if moved.curves().is_ok() {
                spec.drawn = Some(moved);
            }
        }
        if let Some(point) = curves.sides.get(side).and_then(|curve| curve.control().get(index)) {
            ui.ctx().set_cursor_icon(egui::CursorIcon::Grab);
            shown.readout(ui, format!("({}, {}) {units}", significant(point.x, 5), significant(point.y, 5)));
        }
    }
}

/// Makes a plot share its x axis with the other one of this tab.
fn aligned(plot: Plot<'_>) -> Plot<'_> {
    plot.link_axis("profile fit", [true, false]).y_axis_min_width(Y_AXIS_WIDTH)
}

/// Each control point with its side and index, except the ends of the sides, which are bound to the edges.
fn movable_control_points(curves: &ProfileCurves) -> impl Iterator<Item = ((usize, usize), ChartPoint)> {
    curves.sides.iter().enumerate().flat_map(|(side, curve)| {
        let control = curve.control();
        (1..control.len() - 1).map(move |index| ((side, index), [control[index].x, control[index].y]))
    })
}
