//! The tabs that list places on the model: Findings, Seams and Outliers.

use bevy_egui::egui::{self, Color32, Ui};

use crate::analysis::Seam;
use crate::analysis::summary::finding_label;
use crate::model::{BladeFit, Finding, FindingKind, Part, Units};
use crate::scene::{Focus, View};
use crate::text::{coordinates, sentence, significant};
use crate::viewer::render::SceneDisplay;
use crate::viewer::ui::theme::theme_colours;

/// Only so many outliers are listed, since every row is laid out in every frame.
const MAX_OUTLIER_ROWS: usize = 300;

/// The colour that shows how serious a finding is.
pub fn finding_colour(kind: FindingKind) -> Color32 {
    match kind {
        FindingKind::Assumption => theme_colours().text,
        FindingKind::Repair => theme_colours().warning,
        FindingKind::Defect => theme_colours().failure,
    }
}

/// Lists the model's findings. One that has a position gets a button that zooms to it.
pub fn findings(ui: &mut Ui, findings: &[Finding], display: &mut SceneDisplay) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if findings.is_empty() {
            ui.weak("Nothing was assumed or repaired, and the surface does not cross itself.");
        }
        for finding in findings {
            ui.horizontal_wrapped(|ui| {
                ui.colored_label(finding_colour(finding.kind), finding_label(finding.kind));
                ui.label(sentence(&finding.text));
                if let Some(centre) = finding.place
                    && zoom_button(ui)
                {
                    // A defect may be large, so 40 % of the model's height stays in sight.
                    display.view.focus =
                        Some(Focus { centre, height: 0.4 * display.any_composition().camera.bounding_sphere.1 });
                }
            });
        }
    });
}

/// Lists the points that the fit of a blade left out, each with a button that zooms to it.
pub fn outliers(ui: &mut Ui, fit: &BladeFit, part: &Part, view: &mut View, units: Units) {
    grid(ui, ["Line", "Set", &format!("Distance ({units})"), &format!("Point ({units})")], |ui| {
        for outlier in fit.outliers.iter().take(MAX_OUTLIER_ROWS) {
            ui.label(outlier.line.to_string());
            ui.label(&outlier.set);
            ui.label(significant(outlier.distance, 3));
            ui.label(coordinates(outlier.point));
            if zoom_button(ui) {
                // A fifth of the part stays in sight, to show the point among its neighbours.
                view.focus = Some(Focus { centre: outlier.point, height: 0.2 * part.size() });
                view.points = true;
            }
            ui.end_row();
        }
        if fit.outliers.len() > MAX_OUTLIER_ROWS {
            ui.weak("`loftwind info` lists them all.");
        }
    });
}

/// Lists the largest gap and angle along each line where two of a part's faces meet.
pub fn seams(ui: &mut Ui, seams: &[Seam], part: &Part, units: Units) {
    grid(ui, ["Seam", "Kind", &format!("Max gap ({units})"), "Max angle (°)"], |ui| {
        for seam in seams {
            let [gap, angle] = seam.figures(part.size());
            ui.label(&seam.name);
            ui.label(if seam.is_corner { "corner" } else { "smooth" });
            ui.label(gap);
            ui.label(angle);
            ui.end_row();
        }
    });
}

/// Returns whether the button was clicked.
fn zoom_button(ui: &mut Ui) -> bool {
    ui.button("Zoom to").on_hover_text("Zooms the view to this point").clicked()
}

/// A scrolling grid under a row of column titles.
fn grid(ui: &mut Ui, titles: [&str; 4], add_rows: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        egui::Grid::new(titles[0]).spacing([28.0, 4.0]).show(ui, |ui| {
            for title in titles {
                ui.weak(title);
            }
            ui.end_row();
            add_rows(ui)
        })
    });
}
