//! A blade from noisy points in the panels: its parameters, its outliers, and the seams of any part.

use bevy_egui::egui::{self, Ui};

use super::blade_rows::{count_row, optional_length};
use crate::analysis::Seam;
use crate::model::{Axis, BladeFit, Part, Units};
use crate::parts::fitted::FittedSpec;
use crate::scene::{Focus, View};
use crate::text::{coordinates, rounded, significant};
use crate::viewer::ui::widgets::{FIELD_WIDTH, button, choice, row};

pub fn fitted_rows(ui: &mut Ui, spec: &mut FittedSpec, fitting: &BladeFit, units: Units) {
    row(ui, "Side surfaces", |ui| {
        choice(
            ui,
            "The surface of nine vectors alone, or with a spline that corrects it toward the points",
            FIELD_WIDTH,
            &mut spec.pure,
            &[(false, "Corrected"), (true, "Nine vectors")],
            "",
        )
    });
    let words = ["Noise", "The points' standard deviation; more gives a smoother surface", "estimated"];
    optional_length(ui, words, &mut spec.noise, rounded(fitting.noise, 2), units);
    row(ui, "Axis", |ui| {
        choice(
            ui,
            "The machine's axis",
            FIELD_WIDTH,
            &mut spec.axis,
            &[(Some(Axis::X), "x"), (Some(Axis::Y), "y"), (None, "z")],
            "z",
        )
    });
    count_row(ui, &mut spec.count, 13, "one alone");
}

pub fn fitting_figures(fitting: &BladeFit, units: Units) -> Vec<(&'static str, Option<String>)> {
    let model = |side: usize| {
        Some(fitting.sides[side].freedom.map_or("nine vectors".into(), |freedom| format!("{freedom:.0} parameters")))
    };
    vec![
        ("Noise", Some(format!("{} {units}", significant(fitting.noise, 2)))),
        ("Outliers", Some(fitting.outliers.len().to_string())),
        ("Suction side", model(0)),
        ("Pressure side", model(1)),
    ]
}

fn grid(ui: &mut Ui, header: &[String], rows: impl FnOnce(&mut Ui)) {
    egui::ScrollArea::both().auto_shrink(false).show(ui, |ui| {
        egui::Grid::new(&header[0]).spacing([28.0, 4.0]).show(ui, |ui| {
            header.iter().for_each(|title| drop(ui.weak(title)));
            ui.end_row();
            rows(ui)
        })
    });
}

pub fn outlier_table(ui: &mut Ui, fitting: &BladeFit, part: &Part, view: &mut View, units: Units) {
    const MAX_ROWS: usize = 300;
    grid(ui, &["Line".into(), "Set".into(), format!("Distance ({units})"), format!("Point ({units})")], |ui| {
        for outlier in fitting.outliers.iter().take(MAX_ROWS) {
            for cell in [
                outlier.line.to_string(),
                outlier.set.clone(),
                significant(outlier.distance, 3),
                coordinates(outlier.point),
            ] {
                ui.label(cell);
            }
            if button(ui, true, "Zoom to", "Zooms to this place") {
                (view.focus, view.points) = (Some(Focus { centre: outlier.point, height: 0.2 * part.size() }), true);
            }
            ui.end_row();
        }
        if fitting.outliers.len() > MAX_ROWS {
            ui.weak("`loftwind info` lists all.");
        }
    });
}

pub fn seam_table(ui: &mut Ui, seams: &[Seam], part: &Part, units: Units) {
    grid(ui, &["Seam".into(), "Kind".into(), format!("Max gap ({units})"), "Max angle (°)".into()], |ui| {
        for seam in seams {
            ui.label(&seam.name);
            ui.label(if seam.is_corner { "corner" } else { "smooth" });
            seam.figures(part.size()).into_iter().for_each(|figure| drop(ui.label(figure)));
            ui.end_row();
        }
    });
}
