//! The cross-sections of a mandrel, a duct or a volute.

use bevy_egui::egui::Ui;

use super::rows::SizeHint;
use crate::parts::mandrel::{SectionShape, SectionStation, Spine};
use crate::text::{rounded, significant};
use crate::viewer::ui::widgets::{button, dropdown_row, number_field, row, signed_length_field, variant_row};

/// Edits a spine and the section of index `selected` on it, and offers to add and to remove sections.
pub fn swept_section_rows(
    ui: &mut Ui,
    sections: &mut Vec<SectionStation>,
    spine: &mut Spine,
    selected: &mut usize,
    size: SizeHint,
) {
    // A new bend is gentle: it turns by at most a radian, and its radius is at least four times the part's.
    let bend_radius = sections.iter().map(|station| station.at.abs()).fold(4.0 * size.radius, f64::max);
    let mut spines = [(Spine::Straight, "Straight"), (Spine::Bend { radius: rounded(bend_radius, 2) }, "Bend")];
    variant_row(ui, "Spine", "The line that the sections follow", spine, &mut spines);
    if let Spine::Bend { radius } = spine {
        size.length_rows(ui, [("Bend radius", radius)]);
    }

    section_choice_row(ui, &station_labels(sections), selected);
    let index = *selected;
    let Some(station) = sections.get_mut(index) else { return };
    row(ui, "Position", |ui| signed_length_field(ui, &mut station.at, size.radius / 50.0, size.units));
    section_shape_rows(ui, &mut station.section, size);
    row(ui, "", |ui| {
        if button(ui, true, "+", "Adds a copy of this section, further along the spine") {
            let copy = sections[index].clone();
            let at = sections.get(index + 1).map_or(copy.at + size.radius, |next| (copy.at + next.at) / 2.0);
            sections.insert(index + 1, SectionStation { at, ..copy });
        }
        if button(ui, sections.len() > 2, "−", "Removes this section") {
            sections.remove(index);
        }
    });
}

/// A label for each section, such as "2: at 260".
pub fn station_labels(stations: &[SectionStation]) -> Vec<String> {
    stations.iter().zip(1..).map(|(station, number)| format!("{number}: at {}", significant(station.at, 6))).collect()
}

/// Keeps `selected` within the labelled sections, and lets the user choose if there is more than one.
pub fn section_choice_row(ui: &mut Ui, labels: &[String], selected: &mut usize) {
    *selected = labels.len().saturating_sub(1).min(*selected);
    if labels.len() > 1 {
        let options: Vec<(usize, &str)> = labels.iter().map(String::as_str).enumerate().collect();
        dropdown_row(ui, "Section", "The section that is edited below", selected, &options);
    }
}

/// Edits the outline of one section. Another shape starts with the width and height of the present one.
pub fn section_shape_rows(ui: &mut Ui, shape: &mut SectionShape, size: SizeHint) {
    let (width, height) = match *shape {
        SectionShape::Circle { radius } => (2.0 * radius, 2.0 * radius),
        SectionShape::Ellipse { width, height }
        | SectionShape::Rectangle { width, height, .. }
        | SectionShape::Contour { width, height, .. } => (width, height),
        _ => (2.0 * size.radius, 2.0 * size.radius),
    };
    let mut variants = [
        (SectionShape::Circle { radius: width.min(height) / 2.0 }, "Circle"),
        (SectionShape::Ellipse { width, height }, "Ellipse"),
        (SectionShape::Rectangle { width, height, radius: width.min(height) / 5.0 }, "Rectangle"),
        (SectionShape::Contour { width, height, upper: 0.7, lower: 0.7 }, "Special contour"),
        (SectionShape::Densified(shape.sketched()), "Editable points"),
    ];
    variant_row(ui, "Shape", "The outline of this section", shape, &mut variants);
    match shape {
        SectionShape::Circle { radius } => size.length_rows(ui, [("Radius", radius)]),
        SectionShape::Ellipse { width, height } => size.length_rows(ui, [("Width", width), ("Height", height)]),
        SectionShape::Rectangle { width, height, radius } => {
            size.length_rows(ui, [("Width", width), ("Height", height), ("Corner radius", radius)])
        }
        SectionShape::Contour { width, height, upper, lower } => {
            size.length_rows(ui, [("Width", width), ("Height", height)]);
            for (label, fullness) in [("Upper fullness", upper), ("Lower fullness", lower)] {
                row(ui, label, |ui| ui.add(number_field(fullness, 0.01).range(-3.0..=1.0)))
                    .on_hover_text("The contour's parameter m: 0 gives an ellipse, and 1 a rectangle");
            }
        }
        SectionShape::Points { .. } | SectionShape::Densified(_) | SectionShape::Conics { .. } => {}
    }
}
