//! The tables beside the curve editor's plot: the input points, the dense curve's points, and the analysis.

use bevy_egui::egui::{self, Ui};

use super::computed::ComputedCurve;
use super::edits;
use crate::geometry::Point2;
use crate::geometry::densify::{Analysis, Densified, Polyline};
use crate::parts::curve::size;
use crate::text::{counted, numbered, rounded, sentence, significant};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

const ROW_HEIGHT: f32 = 22.0;
/// The widths of the columns for the point's number, x, y, and its corner flag or curvature.
const COLUMN_WIDTHS: [f32; 4] = [46.0, 76.0, 76.0, 64.0];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum TablePage {
    #[default]
    Points,
    Result,
    Analysis,
}

/// What the tables remember between frames.
#[derive(Default)]
pub struct PointTables {
    page: TablePage,
    /// The x at which the analysis looks up y, and the y at which it looks up x.
    lookups: [f64; 2],
}

impl PointTables {
    /// Shows the chosen page, and applies the user's edits to the `input` points. `selected` is an index into those.
    pub fn show(&mut self, ui: &mut Ui, input: &mut Polyline, computed: &ComputedCurve, selected: &mut Option<usize>) {
        ui.horizontal(|ui| {
            for (page, label, hint) in [
                (TablePage::Points, "Points", "The input points"),
                (TablePage::Result, "Result", "The dense curve's points"),
                (TablePage::Analysis, "Analysis", "Look-ups, inflections and curvature"),
            ] {
                ui.selectable_value(&mut self.page, page, label).on_hover_text(hint);
            }
        });
        status_line(ui, computed);
        match (self.page, &computed.dense) {
            (TablePage::Result, Ok(dense)) => result_page(ui, input, dense, selected),
            (TablePage::Analysis, Ok(dense)) => {
                egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                    self.lookup_rows(ui, &dense.curve);
                    analysis_rows(ui, &computed.analysis);
                });
            }
            _ => points_page(ui, input, selected),
        }
    }

    fn lookup_rows(&mut self, ui: &mut Ui, dense: &Polyline) {
        let drag_step = size(&dense.points) / 300.0;
        for (axis, label) in ["y at x =", "x at y ="].into_iter().enumerate() {
            ui.horizontal_wrapped(|ui| {
                ui.weak(label);
                ui.add(widgets::number_field(&mut self.lookups[axis], drag_step))
                    .on_hover_text("Where the curve is looked up, in the scene's units");
                let crossings = if axis == 0 { dense.ys_at(self.lookups[0]) } else { dense.xs_at(self.lookups[1]) };
                let crossings: Vec<String> = crossings.into_iter().map(|value| significant(value, 6)).collect();
                ui.label(if crossings.is_empty() { "none".into() } else { crossings.join(",  ") });
            });
        }
    }
}

/// Says whether the curve could be computed, and where it oscillates.
fn status_line(ui: &mut Ui, computed: &ComputedCurve) {
    let oscillating: Vec<usize> = computed.analysis.oscillations.iter().map(|index| index + 1).collect();
    let failure = theme_colours().failure;
    match &computed.dense {
        Err(error) => ui.colored_label(failure, format!("{} {}", sentence(&error.cause), error.remedy)),
        Ok(dense) if oscillating.is_empty() => {
            ui.label(format!("{}, and no oscillation.", counted(dense.curve.points.len(), "point")))
        }
        Ok(_) => ui.colored_label(failure, format!("It oscillates at {}.", numbered("point", &oscillating))),
    };
}

fn analysis_rows(ui: &mut Ui, analysis: &Analysis) {
    widgets::heading(ui, "Inflections");
    let pairs: Vec<String> =
        analysis.inflections.iter().map(|[from, to]| format!("{} and {}", from + 1, to + 1)).collect();
    ui.label(if pairs.is_empty() { "None".into() } else { format!("Between points {}", pairs.join("; ")) });
    widgets::heading(ui, "Curvature at the input points");
    widgets::table(ui, "curvature trends", |ui| {
        for run in &analysis.runs {
            let [first, last] = run.curvatures.map(|curvature| significant(curvature, 3));
            let label = format!("{} to {}", run.ends[0] + 1, run.ends[1] + 1);
            widgets::row(ui, &label, |ui| ui.label(format!("{}, {first} to {last}", run.trend.word())));
        }
    });
}

fn points_page(ui: &mut Ui, input: &mut Polyline, selected: &mut Option<usize>) {
    let drag_step = size(&input.points) / 500.0;
    if ui.button("Add a point").on_hover_text("Adds a point after the selected one, or after the last").clicked() {
        let count = input.points.len();
        let index = selected.map_or(count, |selected| (selected + 1).min(count));
        *selected = Some(edits::insert(input, index, new_point(input, index)));
    }
    let count = input.points.len();
    let mut deleted = None;
    scrolling_rows(ui, ["No.", "x", "y", "Corner"], count, |ui, index| {
        if cell(ui, 0, egui::Button::selectable(*selected == Some(index), (index + 1).to_string())).clicked() {
            *selected = Some(index);
        }
        if let Some(point) = coordinate_cells(ui, input.points[index], drag_step) {
            input.points[index] = point;
        }
        let mut is_corner = input.corners.contains(&index);
        ui.add_space(20.0);
        if widgets::checkbox(ui, &mut is_corner, "", "Lets the curve have a corner here") {
            edits::set_corner(input, index, is_corner);
        }
        ui.add_space(14.0);
        if widgets::button(ui, count > edits::MIN_POINTS, "×", "Deletes this point") {
            deleted = Some(index);
        }
    });
    if let Some(index) = deleted {
        edits::remove(input, index);
    }
}

/// Where a point that is to get `index` starts: midway between its neighbours, or one segment beyond an open end.
fn new_point(input: &Polyline, index: usize) -> Point2 {
    let (points, count) = (&input.points, input.points.len());
    match points[..] {
        [.., before_last, last] if index == count && !input.is_closed => last + (last - before_last),
        [_, _, ..] => nalgebra::center(&points[index - 1], &points[index % count]),
        _ => Point2::new(count as f64, 0.0),
    }
}

fn result_page(ui: &mut Ui, input: &mut Polyline, dense: &Densified, selected: &mut Option<usize>) {
    scrolling_rows(ui, ["No.", "x", "y", "Curvature"], dense.curve.points.len(), |ui, index| {
        let is_input = dense.original_indices.binary_search(&index).is_ok();
        let colour = if is_input { theme_colours().accent } else { ui.visuals().weak_text_color() };
        cell(ui, 0, egui::Label::new(egui::RichText::new((index + 1).to_string()).color(colour)));
        // An edit renumbers the rows, so these fields can be typed in but not dragged.
        if let Some(point) = coordinate_cells(ui, dense.curve.points[index], 0.0) {
            *selected = Some(edits::move_dense_point(input, dense, index, point));
        }
        let curvature = dense.curve.curvature(index).map(|curvature| significant(curvature, 3));
        cell(ui, 3, egui::Label::new(curvature.unwrap_or_default()));
    });
}

/// A table of `count` rows under its column titles. Only the rows in sight are laid out.
fn scrolling_rows(ui: &mut Ui, titles: [&str; 4], count: usize, mut add_row: impl FnMut(&mut Ui, usize)) {
    ui.horizontal(|ui| {
        for (column, title) in titles.into_iter().enumerate() {
            cell(ui, column, egui::Label::new(egui::RichText::new(title).weak()));
        }
    });
    ui.spacing_mut().item_spacing.y = 2.0;
    egui::ScrollArea::vertical().id_salt(titles).auto_shrink(false).show_rows(
        ui,
        ROW_HEIGHT,
        count,
        |ui, visible_rows| {
            for index in visible_rows {
                ui.push_id(index, |ui| ui.horizontal(|ui| add_row(ui, index)));
            }
        },
    );
}

fn cell(ui: &mut Ui, column: usize, widget: impl egui::Widget) -> egui::Response {
    ui.add_sized([COLUMN_WIDTHS[column], ROW_HEIGHT], widget)
}

/// Shows fields for x and y, and returns the new point if either was changed.
fn coordinate_cells(ui: &mut Ui, point: Point2, drag_step: f64) -> Option<Point2> {
    let mut edited = point;
    for axis in 0..2 {
        cell(ui, 1 + axis, widgets::number_field(&mut edited[axis], drag_step)).on_hover_text("In the scene's units");
    }
    // A field that is entered and left takes the rounded value that it showed, which is no edit.
    let is_changed =
        |axis: usize| edited[axis] != point[axis] && edited[axis] != rounded(point[axis], widgets::SHOWN_DIGITS);
    (0..2).any(is_changed).then_some(edited)
}
