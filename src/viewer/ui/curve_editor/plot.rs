//! The curve editor's plot, in which points are dragged, added and deleted with the mouse.

use bevy_egui::egui::{self, Key, Ui};
use egui_plot::PlotTransform;

use super::computed::ComputedCurve;
use super::edits;
use crate::analysis::charts::{EditedCurve, MAX_MARKED_POINTS, edited_curve};
use crate::geometry::Point2;
use crate::geometry::densify::{Densified, Polyline};
use crate::model::Units;
use crate::text::{round_down, rounded, significant};
use crate::viewer::ui::chart_view::{ChartView, ShownChart};
use crate::viewer::ui::widgets;

/// A point that the mouse can grab.
#[derive(Debug, Clone, Copy, PartialEq)]
enum DragHandle {
    /// The input point of this index.
    Input(usize),
    /// The point of this index in the dense curve. Dragging it makes it an input point.
    Computed(usize),
}

/// What the plot remembers between frames.
pub struct CurvePlot {
    /// The index of the selected input point, which the tables share.
    pub selected: Option<usize>,
    /// How the curve's plane was last mapped to the screen.
    pub transform: Option<PlotTransform>,
    /// The point under the cursor, or the one being dragged.
    grabbed: Option<DragHandle>,
    shows_comb: bool,
}

impl Default for CurvePlot {
    fn default() -> Self {
        Self { selected: None, transform: None, grabbed: None, shows_comb: true }
    }
}

impl CurvePlot {
    /// Shows the plot, and applies the user's edits to the `input` points.
    pub fn show(&mut self, ui: &mut Ui, input: &mut Polyline, computed: &ComputedCurve, units: Units) {
        ui.horizontal(|ui| {
            widgets::checkbox(ui, &mut self.shows_comb, "Comb", "Shows the curvature comb, on the convex side");
            let help = egui::RichText::new("Drag a point. Double-click adds, right-click deletes, Home fits.");
            ui.add(egui::Label::new(help.weak()).truncate());
        });
        let dense = computed.dense.as_ref().ok();
        let grabbed_input = if let Some(DragHandle::Input(index)) = self.grabbed { Some(index) } else { None };
        let highlighted: Vec<usize> = self.selected.into_iter().chain(grabbed_input).collect();
        let oscillations = &computed.analysis.oscillations;
        let chart = edited_curve(
            &EditedCurve { input, dense, oscillations, highlighted: &highlighted, shows_comb: self.shows_comb },
            units,
        );

        let is_grabbing = self.grabbed.is_some();
        let should_fit = is_shortcut_pressed(ui, Key::Home);
        let shown = ChartView::new(&chart)
            .configure(|plot| {
                // The right button deletes and a double click adds, so neither may also change the view.
                let plot = plot.allow_boxed_zoom(false).allow_double_click_reset(false);
                plot.set_margin_fraction(egui::Vec2::splat(0.08)).allow_drag(!is_grabbing)
            })
            .show_with_bounds(ui, move |plot| {
                // While a point is dragged the view is held still, since it would otherwise follow the point.
                if should_fit || (is_grabbing && plot.response().is_pointer_button_down_on()) {
                    plot.set_auto_bounds(should_fit);
                }
            });
        self.transform = Some(shown.transform);
        self.update_grabbed(ui, &shown, input, dense);
        self.apply_edit(ui, &shown, input, dense);
        self.show_coordinates(ui, &shown, input, dense);
    }

    /// Finds the point under the cursor. A drag or a click keeps the point that it began on.
    fn update_grabbed(&mut self, ui: &Ui, shown: &ShownChart, input: &Polyline, dense: Option<&Densified>) {
        let response = &shown.response;
        let is_held_down = response.is_pointer_button_down_on() && !ui.input(|input| input.pointer.any_pressed());
        if is_held_down || response.clicked() || response.secondary_clicked() {
            return;
        }
        let nearest = |points: &[Point2]| shown.grabbable(points.iter().map(|&point| point.into()).enumerate());
        let marked = dense.map(|dense| &dense.curve.points).filter(|points| points.len() <= MAX_MARKED_POINTS);
        let hovered =
            nearest(&input.points).map(DragHandle::Input).or_else(|| nearest(marked?).map(DragHandle::Computed));
        if hovered != self.grabbed {
            self.grabbed = hovered;
            ui.ctx().request_repaint();
        }
    }

    fn apply_edit(&mut self, ui: &Ui, shown: &ShownChart, input: &mut Polyline, dense: Option<&Densified>) {
        let response = &shown.response;
        // Coordinates are rounded to about a pixel, so that the scene gets no digits that the cursor cannot mean.
        let step = round_down(shown.transform.dvalue_dpos()[0].abs());
        let cursor = shown
            .pressed_cursor()
            .map(|point| Point2::from(point.map(|value| rounded((value / step).round() * step, 10))));
        let is_dragged = response.dragged_by(egui::PointerButton::Primary);
        let is_delete_pressed = response.hovered() && is_shortcut_pressed(ui, Key::Delete);
        match (self.grabbed, cursor) {
            (Some(DragHandle::Input(index)), Some(cursor)) if is_dragged && index < input.points.len() => {
                input.points[index] = cursor;
                self.selected = Some(index);
            }
            (Some(DragHandle::Computed(index)), Some(cursor)) if is_dragged => {
                self.selected = dense.map(|dense| edits::move_dense_point(input, dense, index, cursor));
                self.grabbed = self.selected.map(DragHandle::Input);
            }
            (Some(DragHandle::Input(index)), _) if response.secondary_clicked() || is_delete_pressed => {
                edits::remove(input, index);
                (self.grabbed, self.selected) = (None, None);
            }
            (Some(DragHandle::Input(index)), _) if response.clicked() => self.selected = Some(index),
            (_, Some(cursor)) if response.double_clicked() => {
                self.selected = Some(edits::insert_nearest(input, cursor))
            }
            _ if is_delete_pressed => {
                if let Some(index) = self.selected.take() {
                    edits::remove(input, index);
                }
            }
            _ => {}
        }
    }

    fn show_coordinates(&self, ui: &Ui, shown: &ShownChart, input: &Polyline, dense: Option<&Densified>) {
        let point = self.grabbed.and_then(|handle| match handle {
            DragHandle::Input(index) => input.points.get(index),
            DragHandle::Computed(index) => dense?.curve.points.get(index),
        });
        if let Some(point) = point {
            ui.ctx().set_cursor_icon(egui::CursorIcon::Grab);
            shown.readout(ui, format!("({}, {})", significant(point.x, 5), significant(point.y, 5)));
        }
    }
}

/// Whether a key was pressed, and no text field is there to take it.
fn is_shortcut_pressed(ui: &Ui, key: Key) -> bool {
    !ui.ctx().text_edit_focused() && ui.input(|input| input.key_pressed(key))
}
