//! The right panel: the selected part's parameters, and its figures.

use std::sync::Arc;

use bevy_egui::egui::{self, Ui};

use super::style::{choice, heading, number, row, table};
use crate::inspect::{Fit, Measures};
use crate::model::{Axis, Part, Radial, Units};
use crate::scene::{BladeSpec, PartSpec, Scene};
use crate::spline::Scheme;
use crate::viewer::job::{Job, Jobs};
use crate::viewer::stage::Actor;
use crate::words::{counted, rounded, significant};

const FIELD_WIDTH: f32 = 130.0;
const SCHEMES: [(Scheme, &str); 2] = [(Scheme::Cubic, "Cubic"), (Scheme::Quadratic, "Quadratic")];
const AXES: [(Option<Axis>, &str); 4] =
    [(None, "From the data"), (Some(Axis::X), "x"), (Some(Axis::Y), "y"), (Some(Axis::Z), "z")];

type Figures = (Measures, Fit);

#[derive(Default)]
pub struct Inspector {
    measuring: Option<(Arc<Part>, Job<Figures>)>,
    figures: Option<Figures>,
}

impl Inspector {
    pub fn show(&mut self, ui: &mut Ui, scene: &mut Scene, actor: Option<&Actor>, units: Units, jobs: &Jobs) {
        let Some(actor) = actor else { return };
        let part = &actor.built.part;
        if self.measuring.as_ref().is_none_or(|(known, _)| !Arc::ptr_eq(known, part)) {
            let built = actor.built.clone();
            self.measuring = Some((
                part.clone(),
                jobs.start(move || (Measures::of(&built.part), Fit::of(&built.prober, &built.part.points))),
            ));
        }
        self.figures = self.measuring.as_ref().and_then(|(_, job)| job.take()).or(self.figures);
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            heading(ui, "Parameters");
            table(ui, "parameters", |ui| {
                if let Some(spec) = scene.parts.get_mut(actor.subject.index) {
                    row(ui, "Name", |ui| {
                        ui.add(
                            egui::TextEdit::singleline(spec.name_mut())
                                .hint_text(&part.name)
                                .desired_width(FIELD_WIDTH),
                        )
                    });
                    match spec {
                        PartSpec::Blade(blade) => blade_rows(ui, blade, part, units),
                        PartSpec::Net(net) => drop(row(ui, "Spline", |ui| {
                            choice(ui, "spline", FIELD_WIDTH, &mut net.spline, &SCHEMES, "")
                        })),
                    }
                }
                let options = Units::ALL.map(|units| (Some(units), units.symbol()));
                row(ui, "Units", |ui| choice(ui, "units", FIELD_WIDTH, &mut scene.units, &options, units.symbol()));
            });
            if let Some((measures, fit)) = &self.figures {
                figures(ui, part, measures, fit, units);
            }
        });
    }
}

fn blade_rows(ui: &mut Ui, blade: &mut BladeSpec, part: &Part, units: Units) {
    let size = part.size();
    let mut length = |label: &str, hint: &str, value: &mut Option<f64>, start: f64| {
        row(ui, label, |ui| {
            let start = rounded(start, 1);
            if let Some(value) = optional(ui, value, start, hint) {
                ui.add(number(value, start.max(*value) / 100.0).range(0.0..=f64::MAX).suffix(format!(" {units}")));
            }
        });
    };
    length(
        "Leading r",
        "The radius to which an open leading edge is rounded",
        &mut blade.edge_radii.leading,
        1.5e-3 * size,
    );
    length(
        "Trailing r",
        "The radius to which an open trailing edge is rounded",
        &mut blade.edge_radii.trailing,
        1.5e-3 * size,
    );
    length(
        "Smoothing",
        "How far a point may move to take out rounding noise; 0 moves none",
        &mut blade.smoothing,
        3e-5 * size,
    );
    row(ui, "Spline", |ui| choice(ui, "spline", FIELD_WIDTH, &mut blade.spline, &SCHEMES, ""));
    row(ui, "Axis", |ui| choice(ui, "axis", FIELD_WIDTH, &mut blade.axis, &AXES, ""));
    row(ui, "Blades", |ui| {
        let had_count = blade.count.is_some();
        if let Some(count) = optional(
            ui,
            &mut blade.count,
            part.row.as_ref().map_or(24, |row| row.count),
            "The number of blades in the row",
        ) {
            ui.add(
                egui::DragValue::new(count)
                    .range(1..=1000)
                    .clamp_existing_to_range(false)
                    .speed(0.2)
                    .update_while_editing(false),
            );
        }
        // A row needs an axis, and the one across the span that a drawing most often means is x.
        if let (false, Some(_), Radial::Along(span)) = (had_count, blade.count, part.radial) {
            blade.axis = Some(span.across()[0]);
        }
    });
}

/// A tick box for a value that is otherwise automatic.
fn optional<'a, T>(ui: &mut Ui, value: &'a mut Option<T>, start: T, hint: &str) -> Option<&'a mut T> {
    let mut is_set = value.is_some();
    if ui.checkbox(&mut is_set, "").on_hover_text(hint).changed() {
        *value = is_set.then_some(start);
    }
    if !is_set {
        ui.weak("automatic");
    }
    value.as_mut()
}

fn figures(ui: &mut Ui, part: &Part, measures: &Measures, fit: &Fit, units: Units) {
    let rows = |ui: &mut Ui, title: &str, rows: Vec<(&str, Option<String>)>| {
        heading(ui, title);
        table(ui, title, |ui| {
            rows.into_iter()
                .filter_map(|(label, value)| Some((label, value?)))
                .for_each(|(label, value)| drop(row(ui, label, |ui| ui.label(value))))
        });
    };
    let length = |value: f64, digits: usize| Some(format!("{} {units}", significant(value, digits)));
    let extent = measures.bounds.max - measures.bounds.min;
    let geometry = vec![
        ("Sections", part.stack.as_ref().map(|stack| stack.given.len().to_string())),
        ("Row", part.row.as_ref().map(|row| format!("{} about {}", counted(row.count, "blade"), row.axis.letter()))),
        ("Area", Some(format!("{} {units}²", significant(measures.area, 5)))),
        ("Volume", measures.volume.map(|volume| format!("{} {units}³", significant(volume, 5)))),
        ("Extent in x", length(extent.x, 5)),
        ("Extent in y", length(extent.y, 5)),
        ("Extent in z", length(extent.z, 5)),
    ];
    rows(ui, "Geometry", geometry);
    rows(
        ui,
        "Distance from the points",
        vec![
            ("Points", Some(fit.points.to_string())),
            ("Greatest", length(fit.max, 2)),
            ("Mean", length(fit.mean, 2)),
            ("RMS", length(fit.rms, 2)),
        ],
    );
}
