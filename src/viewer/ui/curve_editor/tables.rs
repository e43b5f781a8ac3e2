//! Beside the editor's plot: the given points, the result, and the checks.

use bevy_egui::egui::{self, Ui};

use super::{Computed, edits};
use crate::geometry::Point2;
use crate::geometry::densify::{Analysis, Densified, Polyline};
use crate::parts::curve::size;
use crate::text::{counted, numbered, rounded, sentence, significant};
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

const ROW_HEIGHT: f32 = 22.0;
/// Of the number, x, y, and what follows.
const WIDTHS: [f32; 4] = [46.0, 76.0, 76.0, 64.0];

#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
enum Page {
    #[default]
    Points,
    Result,
    Analysis,
}

#[derive(Default)]
pub struct Tables {
    page: Page,
    /// The x and the y that are looked up.
    asked: [f64; 2],
}

fn cell(ui: &mut Ui, column: usize, widget: impl egui::Widget) -> egui::Response {
    ui.add_sized([WIDTHS[column], ROW_HEIGHT], widget)
}

fn weak(text: impl Into<String>) -> egui::Label {
    egui::Label::new(egui::RichText::new(text).weak())
}

/// Only the rows in sight are laid out.
fn rows(ui: &mut Ui, titles: [&str; 4], count: usize, mut row: impl FnMut(&mut Ui, usize)) {
    ui.horizontal(|ui| titles.into_iter().enumerate().for_each(|(column, title)| drop(cell(ui, column, weak(title)))));
    ui.spacing_mut().item_spacing.y = 2.0;
    egui::ScrollArea::vertical().id_salt(titles[3]).auto_shrink(false).show_rows(ui, ROW_HEIGHT, count, |ui, shown| {
        shown.for_each(|index| drop(ui.push_id(index, |ui| ui.horizontal(|ui| row(ui, index)))))
    });
}

/// The point, if it was changed. With a `step` of 0 it can only be typed.
fn coordinates(ui: &mut Ui, point: Point2, step: f64) -> Option<Point2> {
    let mut edited = point;
    for axis in 0..2 {
        cell(ui, 1 + axis, widgets::number(&mut edited[axis], step)).on_hover_text("In the scene's units");
    }
    // A field that is entered and left holds its value as it was shown.
    (0..2).any(|axis| ![point[axis], rounded(point[axis], 6)].contains(&edited[axis])).then_some(edited)
}

impl Tables {
    pub fn show(&mut self, ui: &mut Ui, curve: &mut Polyline, computed: &Computed, selected: &mut Option<usize>) {
        ui.horizontal(|ui| {
            for (page, label, hint) in [
                (Page::Points, "Points", "The given points"),
                (Page::Result, "Result", "The dense curve's points"),
                (Page::Analysis, "Analysis", "Look-ups, inflections and curvature"),
            ] {
                ui.selectable_value(&mut self.page, page, label).on_hover_text(hint);
            }
        });
        match (&computed.dense, &computed.analysis.oscillations[..]) {
            (Err(error), _) => {
                ui.colored_label(theme_colours().failure, format!("{} {}", sentence(&error.cause), error.remedy))
            }
            (Ok(dense), []) => ui.label(format!("{}, and no oscillation.", counted(dense.curve.points.len(), "point"))),
            (Ok(_), nodes) => ui.colored_label(
                theme_colours().failure,
                format!("It oscillates at {}.", numbered("point", &nodes.iter().map(|i| i + 1).collect::<Vec<_>>())),
            ),
        };
        match (self.page, &computed.dense) {
            (Page::Result, Ok(dense)) => result(ui, curve, dense, selected),
            (Page::Analysis, Ok(dense)) => self.analysis(ui, &computed.analysis, &dense.curve),
            _ => points(ui, curve, selected),
        }
    }

    fn analysis(&mut self, ui: &mut Ui, analysis: &Analysis, dense: &Polyline) {
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            let step = size(&dense.points) / 300.0;
            for (axis, label) in ["y at x =", "x at y ="].into_iter().enumerate() {
                ui.horizontal_wrapped(|ui| {
                    ui.weak(label);
                    ui.add(widgets::number(&mut self.asked[axis], step))
                        .on_hover_text("Where the curve is looked up, in the scene's units");
                    let answers = if axis == 0 { dense.ys_at(self.asked[0]) } else { dense.xs_at(self.asked[1]) };
                    let answers: Vec<String> = answers.into_iter().map(|value| significant(value, 6)).collect();
                    ui.label(if answers.is_empty() { "none".into() } else { answers.join(",  ") });
                });
            }
            widgets::heading(ui, "Inflections");
            let inflections: Vec<String> =
                analysis.inflections.iter().map(|[from, to]| format!("{} and {}", from + 1, to + 1)).collect();
            ui.label(if inflections.is_empty() {
                "None".into()
            } else {
                format!("Between points {}", inflections.join("; "))
            });
            widgets::heading(ui, "Curvature at the given points");
            widgets::table(ui, "runs", |ui| {
                for run in &analysis.runs {
                    let [first, last] = run.curvatures.map(|curvature| significant(curvature, 3));
                    widgets::row(ui, &format!("{} to {}", run.ends[0] + 1, run.ends[1] + 1), |ui| {
                        ui.label(format!("{}, {first} to {last}", run.trend.word()))
                    });
                }
            });
        });
    }
}

fn points(ui: &mut Ui, curve: &mut Polyline, selected: &mut Option<usize>) {
    let (before, step, mut removed) = (curve.clone(), size(&curve.points) / 500.0, None);
    ui.horizontal(|ui| {
        if ui.button("Add a point").on_hover_text("After the selected point, or the last").clicked() {
            let (points, count) = (&before.points, before.points.len());
            let index = selected.map_or(count, |own| (own + 1).min(count));
            let point = match points[..] {
                [.., inner, last] if index == count && !before.is_closed => last + (last - inner),
                [_, _, ..] => nalgebra::center(&points[index - 1], &points[index % count]),
                _ => Point2::new(count as f64, 0.0),
            };
            *selected = Some(edits::insert(curve, index, point));
        }
    });
    rows(ui, ["No.", "x", "y", "Corner"], before.points.len(), |ui, index| {
        if cell(ui, 0, egui::Button::selectable(*selected == Some(index), (index + 1).to_string())).clicked() {
            *selected = Some(index);
        }
        curve.points[index] = coordinates(ui, before.points[index], step).unwrap_or(curve.points[index]);
        let mut is_corner = before.corners.contains(&index);
        ui.add_space(20.0);
        if ui.checkbox(&mut is_corner, "").on_hover_text("The curve may have a corner here").changed() {
            edits::mark(curve, index, is_corner);
        }
        ui.add_space(14.0);
        if ui.add_enabled(before.points.len() > 3, egui::Button::new("×")).on_hover_text("Delete this point").clicked()
        {
            removed = Some(index);
        }
    });
    removed.into_iter().for_each(|index| edits::remove(curve, index));
}

fn result(ui: &mut Ui, curve: &mut Polyline, dense: &Densified, selected: &mut Option<usize>) {
    rows(ui, ["No.", "x", "y", "Curvature"], dense.curve.points.len(), |ui, index| {
        let ink = if dense.given.binary_search(&index).is_ok() {
            theme_colours().accent
        } else {
            ui.visuals().weak_text_color()
        };
        cell(ui, 0, egui::Label::new(egui::RichText::new((index + 1).to_string()).color(ink)));
        // A correction renumbers the rows, so they cannot be dragged.
        if let Some(point) = coordinates(ui, dense.curve.points[index], 0.0) {
            *selected = Some(edits::correct(curve, dense, index, point));
        }
        cell(
            ui,
            3,
            egui::Label::new(
                dense.curve.curvature(index).map(|curvature| significant(curvature, 3)).unwrap_or_default(),
            ),
        );
    });
}
