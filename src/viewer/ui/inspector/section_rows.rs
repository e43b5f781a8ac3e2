//! The sections of a mandrel, a duct or a volute, in the right panel.

use bevy_egui::egui::{self, Ui};

use super::mandrel_rows::Rows;
use crate::model::{Part, Units};
use crate::parts::duct::DuctSpec;
use crate::parts::mandrel::{SectionShape, Spine, Station};
use crate::parts::volute::{AreaLaw, Slot, VoluteSpec};
use crate::text::{rounded, significant};
use crate::viewer::ui::widgets::{FIELD_WIDTH, choice, kind_row, number, optional, row, tick};

const CHOSEN: &str = "chosen section";

/// The index of the section that the panels show, among a part's outlines.
pub fn chosen_section(ui: &Ui) -> usize {
    ui.data(|data| data.get_temp(CHOSEN.into())).unwrap_or(0)
}

fn choose(ui: &mut Ui, labels: &[String]) -> usize {
    let mut shown = chosen_section(ui).min(labels.len().saturating_sub(1));
    if labels.len() > 1 {
        row(ui, "Section", |ui| {
            choice(
                ui,
                "The section that is edited below",
                FIELD_WIDTH,
                &mut shown,
                &(0..).zip(labels.iter().map(String::as_str)).collect::<Vec<_>>(),
                "",
            )
        });
    }
    ui.data_mut(|data| data.insert_temp(CHOSEN.into(), shown));
    shown
}

fn labels(stations: &[Station]) -> impl Iterator<Item = String> {
    stations.iter().zip(1..).map(|(station, number)| format!("{number}: at {}", significant(station.at, 6)))
}

pub fn duct_rows(ui: &mut Ui, spec: &mut DuctSpec, part: &Part, units: Units) {
    let rows = Rows::of(part, units);
    rows.swept(ui, &mut spec.sections, &mut spec.spine);
    rows.optional(
        ui,
        "Tolerance",
        &mut spec.tolerance,
        5e-4,
        ["How far the surface may leave its sections, as it must to round a corner", "automatic"],
    );
}

pub fn volute_rows(ui: &mut Ui, spec: &mut VoluteSpec, units: Units) {
    let rows = Rows { radius: spec.base_radius.max(f64::MIN_POSITIVE), units };
    rows.lengths(ui, [("Base radius", &mut spec.base_radius)]);
    let area_field = |ui: &mut Ui, area: &mut f64| {
        drop(ui.add(number(area, *area / 200.0).range(0.0..=f64::MAX).suffix(format!(" {units}²"))))
    };
    if let Some(area) = &mut spec.throat_area {
        row(ui, "Throat area", |ui| area_field(ui, area));
        let table = AreaLaw::Table([90.0, 180.0, 270.0].map(|angle| (angle, rounded(*area * angle / 360.0, 4))).into());
        kind_row(
            ui,
            ["Area law", "How the area grows with the wrap angle"],
            &mut spec.law,
            &mut [
                (AreaLaw::ConstantSpeed, "Constant speed"),
                (AreaLaw::ConstantAngularMomentum, "Free vortex"),
                (table, "Table"),
            ],
        );
    }
    if let AreaLaw::Table(table) = &mut spec.law {
        table
            .iter_mut()
            .for_each(|(angle, area)| row(ui, &format!("At {}°", significant(*angle, 4)), |ui| area_field(ui, area)));
    }
    let start = Slot { width: rounded(0.1 * rows.radius, 1), radius: rounded(0.65 * rows.radius, 2) };
    if let Some(slot) = row(ui, "Slot", |ui| {
        optional(ui, &mut spec.slot, start, ["The ring between the wheel and the base circle", "none"])
    }) {
        rows.lengths(ui, [("Slot width", &mut slot.width), ("Slot radius", &mut slot.radius)]);
    }
    rows.optional(
        ui,
        "Tongue",
        &mut spec.tongue,
        0.02,
        ["The thickness of the wall between the scroll's start and the pipe", "automatic"],
    );
    rows.optional(ui, "Outlet length", &mut spec.outlet.length, 1.5, ["The outlet pipe's length", "automatic"]);
    let end = SectionShape::Circle {
        radius: rounded(spec.throat_area.map_or(0.4 * rows.radius, |area| 0.7 * area.sqrt()), 2),
    };
    row(ui, "Outlet section", |ui| {
        optional(ui, &mut spec.outlet.section, end, ["Gives the pipe's end a section of its own", "the throat's area"])
            .is_some()
    });
    row(ui, "Direction", |ui| tick(ui, &mut spec.clockwise, "Clockwise", "Mirrors the volute"));
    // The list is that of `section_shapes_mut`, once the scroll has a section of its own.
    let own = spec.sections.is_empty().then(|| "Scroll".to_owned());
    let all: Vec<String> = own
        .into_iter()
        .chain(labels(&spec.sections))
        .chain(spec.outlet.section.iter().map(|_| "Outlet".into()))
        .collect();
    let (shown, before) = (choose(ui, &all), spec.shape());
    if spec.sections.is_empty() && (shown == 0 || spec.section.is_none()) {
        let mut shape = before.clone();
        if shown == 0 {
            rows.outline(ui, &mut shape);
        }
        spec.section = Some(shape).filter(|shape| *shape != before || shown > 0).or(spec.section.take());
    } else if let Some(outline) = spec.section_shapes_mut().nth(shown) {
        rows.outline(ui, outline);
    }
}

impl Rows {
    pub fn swept(&self, ui: &mut Ui, sections: &mut Vec<Station>, spine: &mut Spine) {
        let reach = sections.iter().map(|station| station.at.abs()).fold(4.0 * self.radius, f64::max);
        kind_row(
            ui,
            ["Spine", "The line that the sections follow"],
            spine,
            &mut [(Spine::Straight, "Straight"), (Spine::Bend { radius: rounded(reach, 2) }, "Bend")],
        );
        if let Spine::Bend { radius } = spine {
            self.lengths(ui, [("Bend radius", radius)]);
        }
        let shown = choose(ui, &labels(sections).collect::<Vec<_>>());
        let Some(station) = sections.get_mut(shown) else { return };
        row(ui, "Position", |ui| {
            ui.add(number(&mut station.at, self.radius / 50.0).suffix(format!(" {}", self.units)))
        });
        self.outline(ui, &mut station.section);
        row(ui, "", |ui| {
            if ui.button("+").on_hover_text("A copy of this section, further on").clicked() {
                let own = sections[shown].clone();
                sections.insert(
                    shown + 1,
                    Station {
                        at: sections.get(shown + 1).map_or(own.at + self.radius, |next| (own.at + next.at) / 2.0),
                        ..own
                    },
                );
            }
            if ui.add_enabled(sections.len() > 2, egui::Button::new("−")).on_hover_text("Remove this section").clicked()
            {
                sections.remove(shown);
            }
        });
    }

    pub fn outline(&self, ui: &mut Ui, outline: &mut SectionShape) {
        let (width, height) = match *outline {
            SectionShape::Circle { radius } => (2.0 * radius, 2.0 * radius),
            SectionShape::Ellipse { width, height }
            | SectionShape::Rectangle { width, height, .. }
            | SectionShape::Contour { width, height, .. } => (width, height),
            _ => (2.0 * self.radius, 2.0 * self.radius),
        };
        let mut kinds = [
            (SectionShape::Circle { radius: width.min(height) / 2.0 }, "Circle"),
            (SectionShape::Ellipse { width, height }, "Ellipse"),
            (SectionShape::Rectangle { width, height, radius: width.min(height) / 5.0 }, "Rectangle"),
            (SectionShape::Contour { width, height, upper: 0.7, lower: 0.7 }, "Special contour"),
            (SectionShape::Densified(outline.sketched()), "Editable points"),
        ];
        kind_row(ui, ["Shape", "The outline of this section"], outline, &mut kinds);
        match outline {
            SectionShape::Circle { radius } => self.lengths(ui, [("Radius", radius)]),
            SectionShape::Ellipse { width, height } => self.lengths(ui, [("Width", width), ("Height", height)]),
            SectionShape::Rectangle { width, height, radius } => {
                self.lengths(ui, [("Width", width), ("Height", height), ("Corner radius", radius)])
            }
            SectionShape::Contour { width, height, upper, lower } => {
                self.lengths(ui, [("Width", width), ("Height", height)]);
                for (label, fullness) in [("Upper fullness", upper), ("Lower fullness", lower)] {
                    row(ui, label, |ui| {
                        ui.add(number(fullness, 0.01).range(-3.0..=1.0))
                            .on_hover_text("0 is the ellipse, and 1 the rectangle")
                    });
                }
            }
            SectionShape::Points { .. } | SectionShape::Densified(_) | SectionShape::Conics { .. } => {}
        }
    }
}
