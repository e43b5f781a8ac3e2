//! The right panel: the selected part's parameters, and its figures.

mod blade_rows;
mod design_rows;
mod fitted_rows;
mod layer_rows;
mod mandrel_rows;
mod scan_rows;
pub mod section_rows;
mod tape_rows;
mod winding_rows;

use std::sync::Arc;

use bevy_egui::egui::{self, Ui};

use super::widgets::{FIELD_WIDTH, choice, heading, row, table, tick};
use crate::analysis::{FitError, LayerMeasures, Measures, PassageRow, Seam, SpanRow, Table, TapeStatistics};
use crate::model::{LayeredBody, Part, Units};
use crate::parts::PartBuilder;
use crate::parts::blade::BladeSpec;
use crate::parts::designed::DesignedSpec;
use crate::scene::{PartSpec, Scene, Source};
use crate::text::{counted, significant};
use crate::viewer::job::{Job, Jobs};
use crate::viewer::meshing::BuiltPart;
use crate::viewer::render::{MeshedPart, SceneDisplay};
use blade_rows::{SCHEMES, blade_rows, laminate_rows, next_step, profile_figures, profile_rows};
use design_rows::{design_rows, station_rows};
use fitted_rows::{fitted_rows, fitting_figures};
use layer_rows::layer_rows;
use mandrel_rows::mandrel_rows;
use scan_rows::scan_rows;
use section_rows::{duct_rows, volute_rows};
use tape_rows::ply_rows;
use winding_rows::winding_rows;

pub use fitted_rows::{outlier_table, seam_table};
pub use scan_rows::histogram;
pub use section_rows::chosen_section;

pub struct Figures {
    measures: Measures,
    fit: Option<FitError>,
    mass_kg: Option<f64>,
    /// With the body that it is of, since a newer one may be on show already.
    pub table: Option<(Arc<LayeredBody>, Table)>,
    pub tape_table: Option<Table>,
    /// Empty unless it is a blade.
    pub span: Vec<SpanRow>,
    pub seams: Vec<Seam>,
    /// Empty unless it is a duct or a volute.
    pub passage: Vec<PassageRow>,
}

impl Figures {
    fn of(built: &BuiltPart, units: Units) -> Self {
        let ((measures, layers), body) = (Measures::with_layers(&built.part, units), built.part.layers());
        Self {
            measures,
            seams: Seam::all(&built.part),
            passage: PassageRow::all(&built.part).unwrap_or_default(),
            span: SpanRow::all(&built.part).unwrap_or_default(),
            fit: FitError::of_input(&built.prober),
            mass_kg: body.and_then(|_| LayerMeasures::total_mass_kg(&layers)),
            tape_table: body.and_then(|body| Table::of_tape(body, &TapeStatistics::of(body, units), units)),
            table: body.map(|body| (body.clone(), Table::of_layers(body, &layers, units))),
        }
    }
}

#[derive(Default)]
pub struct Inspector {
    measuring: Option<(Arc<Part>, Units, Job<Figures>)>,
    pub figures: Option<Figures>,
    /// Of a designed blade, from 0.
    pub station: usize,
}

impl Inspector {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        meshed_part: Option<&MeshedPart>,
        display: &mut SceneDisplay,
        jobs: &Jobs,
    ) {
        let Some(meshed_part) = meshed_part else { return };
        let (part, units) = (&meshed_part.whole.part, display.units);
        self.figures = self.measuring.as_ref().and_then(|(.., job)| job.take()).or(self.figures.take());
        if self.measuring.as_ref().is_none_or(|(known, own, _)| !Arc::ptr_eq(known, part) || *own != units) {
            let built = meshed_part.whole.clone();
            self.measuring = Some((part.clone(), units, jobs.start(move || Figures::of(&built, units))));
        }

        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            // The layers of a lay-up file are shown as if the scene listed them, and it does once one is edited.
            let written_out =
                meshed_part.whole.source().map(Source::spec).filter(|spec| matches!(spec, PartSpec::Wound(_))).cloned();
            let stored = scene.parts.get_mut(meshed_part.shown_part.index);
            let written_out =
                written_out.filter(|_| matches!(&stored, Some(PartSpec::Wound(spec)) if spec.layup.is_some()));
            let mut shown = written_out.clone();
            let mut spec = shown.as_mut().or(stored);
            heading(ui, "Parameters");
            table(ui, "parameters", |ui| {
                if let Some(spec) = &mut spec {
                    row(ui, "Name", |ui| {
                        ui.add(
                            egui::TextEdit::singleline(spec.name_mut())
                                .hint_text(&part.name)
                                .desired_width(FIELD_WIDTH),
                        )
                        .on_hover_text("What the part is called in figures and exports")
                    });
                    match spec {
                        PartSpec::Blade(blade) => blade_rows(ui, blade, part, units),
                        PartSpec::Mesh(_) | PartSpec::Curve(_) => {}
                        PartSpec::Duct(spec) => duct_rows(ui, spec, part, units),
                        PartSpec::Volute(spec) => volute_rows(ui, spec, units),
                        PartSpec::FittedBlade(spec) => part
                            .details
                            .blade_fit()
                            .into_iter()
                            .for_each(|fitting| fitted_rows(ui, spec, fitting, units)),
                        PartSpec::Designed(spec) => design_rows(ui, spec),
                        PartSpec::Profile(spec) => part
                            .details
                            .profile()
                            .into_iter()
                            .for_each(|profile| profile_rows(ui, spec, profile, units)),
                        PartSpec::Mandrel(spec) => mandrel_rows(ui, &mut spec.shape, &mut spec.tolerance, part, units),
                        PartSpec::Layered(spec) => spec
                            .mandrel
                            .iter_mut()
                            .for_each(|shape| mandrel_rows(ui, shape, &mut spec.tolerance, part, units)),
                        PartSpec::Wound(spec) => spec
                            .mandrel
                            .iter_mut()
                            .for_each(|shape| mandrel_rows(ui, shape, &mut spec.tolerance, part, units)),
                        PartSpec::Laid(spec) => match &mut spec.mandrel {
                            Some(shape) => mandrel_rows(ui, shape, &mut spec.tolerance, part, units),
                            None => drop(row(ui, "Plies", |ui| {
                                tick(
                                    ui,
                                    &mut spec.other_side,
                                    "On the other side",
                                    "Lays the plies on the other face of the surface",
                                )
                            })),
                        },
                        PartSpec::Net(net) => drop(row(ui, "Spline", |ui| {
                            choice(
                                ui,
                                "Cubic has continuous curvature; quadratic only a continuous tangent",
                                FIELD_WIDTH,
                                &mut net.spline,
                                &SCHEMES,
                                "",
                            )
                        })),
                    }
                }
                let options = Units::ALL.map(|units| (Some(units), units.symbol()));
                row(ui, "Units", |ui| {
                    choice(
                        ui,
                        "The units of data that state none. Those that state theirs are converted",
                        FIELD_WIDTH,
                        &mut scene.units,
                        &options,
                        units.symbol(),
                    )
                });
            });
            if let Some(spec) = &mut spec {
                let span = self.figures.as_ref().map_or(&[][..], |figures| &figures.span);
                next_step(ui, spec, part);
                if let PartSpec::Designed(spec) = spec {
                    station_rows(ui, &mut spec.stations, &mut self.station, span, units);
                }
                if let PartSpec::Blade(BladeSpec { laminate, .. }) | PartSpec::Designed(DesignedSpec { laminate, .. }) =
                    spec
                {
                    laminate_rows(
                        ui,
                        laminate,
                        span.iter().map(|row| row.thickness).reduce(f64::max).unwrap_or(0.02 * part.size()),
                        units,
                    );
                }
            }
            match spec.zip(part.layers()) {
                Some((PartSpec::Layered(spec), body)) => layer_rows(ui, spec, body, &mut display.view, units),
                Some((PartSpec::Wound(spec), body)) => winding_rows(ui, spec, body, &mut display.view, units),
                Some((PartSpec::Laid(spec), body)) => ply_rows(ui, spec, body, &mut display.view, units),
                _ => {}
            }
            if let Some(edited) = shown.filter(|shown| Some(shown) != written_out.as_ref()) {
                scene.parts[meshed_part.shown_part.index] = edited;
            }
            if scene.scan.as_ref().is_some_and(|scan| scan.part.unwrap_or(1) == meshed_part.shown_part.index + 1) {
                scan_rows(ui, &mut scene.scan, part, &mut display.view, units);
            }
            self.figures.iter().for_each(|own| figures(ui, part, own, units));
        });
    }
}

fn figures(ui: &mut Ui, part: &Part, Figures { measures, fit, mass_kg, passage, .. }: &Figures, units: Units) {
    let rows = |ui: &mut Ui, title: &str, rows: Vec<(&str, Option<String>)>| {
        heading(ui, title);
        table(ui, title, |ui| {
            rows.into_iter()
                .filter_map(|(label, value)| Some((label, value?)))
                .for_each(|(label, value)| drop(row(ui, label, |ui| ui.label(value))))
        });
    };
    if let Some(profile) = part.details.profile() {
        return rows(ui, "Fit", profile_figures(profile, units));
    }
    let length = |value: f64, digits: usize| Some(format!("{} {units}", significant(value, digits)));
    let extent = measures.bounds.max - measures.bounds.min;
    let geometry = vec![
        (
            "Sections",
            part.sections.as_ref().filter(|stack| !stack.given.is_empty()).map(|stack| stack.given.len().to_string()),
        ),
        ("Triangles", part.mesh().map(|facets| facets.triangles.len().to_string())),
        (
            "Blade row",
            part.placement
                .row
                .as_ref()
                .map(|row| format!("{} about {}", counted(row.count, "blade"), row.axis.letter())),
        ),
        ("Area", Some(format!("{} {units}²", significant(measures.area, 5)))),
        ("Volume", measures.volume.map(|volume| format!("{} {units}³", significant(volume, 5)))),
        ("A/R", passage.last().and_then(|throat| length(throat.wrap?[0], 4))),
        ("Mass", mass_kg.map(|mass| format!("{} kg", significant(mass, 4)))),
        ("Extent in x", length(extent.x, 5)),
        ("Extent in y", length(extent.y, 5)),
        ("Extent in z", length(extent.z, 5)),
    ];
    part.details.blade_fit().into_iter().for_each(|fitting| rows(ui, "Fit", fitting_figures(fitting, units)));
    rows(ui, "Geometry", geometry);
    let Some(fit) = fit else { return };
    rows(
        ui,
        "Fit error",
        vec![
            ("Points", Some(fit.points.to_string())),
            ("Max", length(fit.max, 2)),
            ("Mean", length(fit.mean, 2)),
            ("RMS", length(fit.rms, 2)),
        ],
    );
}
