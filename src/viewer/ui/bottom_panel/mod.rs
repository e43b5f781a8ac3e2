//! The bottom panel, folded away until wanted: a profile's fit, the 2D section, plots, tables and findings.

mod fit_plot;
mod layer_charts;
mod passage_plots;
mod section_plot;
mod span_plots;

use bevy_egui::egui::{self, Ui};

use super::curve_editor::{CurveEditor, CurveFile};
use super::inspector::{Inspector, chosen_section, histogram, outlier_table, seam_table};
use super::theme::theme_colours;
use super::widgets::{self, button};
use crate::model::{Finding, FindingKind, Part};
use crate::parts::Tables;
use crate::scene::{Focus, Overlay, PartSpec};
use crate::text::sentence;
use crate::viewer::render::{MeshedPart, SceneDisplay};
use fit_plot::FitPlot;
use layer_charts::{LayerCharts, Layers};
use section_plot::SectionPlot;

pub use layer_charts::round_steps;
pub use span_plots::wide_steps;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Tab {
    Fit,
    Curve,
    Passage,
    Histogram,
    Outliers,
    Seams,
    Section,
    Span,
    Thickness,
    Layers,
    Tape,
    Findings,
}

impl Tab {
    fn hint(self) -> &'static str {
        match self {
            Self::Fit => "The fitted curves, their control points and their residuals",
            Self::Curve => "Edits the points of the curve",
            Self::Passage => "The area of the passage along its way",
            Self::Histogram => "How the scan's deviations are spread",
            Self::Outliers => "The points that the fit left out",
            Self::Seams => "The gap and the angle where faces meet",
            Self::Section => "The cut, drawn flat",
            Self::Span => "Chord, thickness and twist from root to tip",
            Self::Thickness => "The layers, stacked along the axis",
            Self::Layers => "Each layer's angle, thickness, volume and mass",
            Self::Tape => "Each layer's circuits, length of tape, gaps and slippage",
            Self::Findings => "What was assumed or repaired, and defects",
        }
    }
}

#[derive(Default)]
pub struct BottomPanel {
    open: Option<Tab>,
    /// The one that opened by itself in the last frame, or would have.
    called_for: Option<Tab>,
    fit: FitPlot,
    curve: CurveEditor,
    section: SectionPlot,
    charts: LayerCharts,
}

impl BottomPanel {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        display: &mut SceneDisplay,
        meshed_part: Option<&MeshedPart>,
        mut spec: Option<&mut PartSpec>,
        inspector: &mut Inspector,
        findings: &[Finding],
    ) -> Option<CurveFile> {
        let (chosen, mut asked) = (chosen_section(ui), None);
        let has_sketch = spec.as_mut().is_some_and(|spec| spec.curve_mut(chosen).is_some());
        let colours = display.any_composition().layer_colours.clone();
        let layers = meshed_part.and_then(|meshed_part| {
            Some(Layers {
                part: &meshed_part.whole.part,
                volume: meshed_part.volume.as_ref()?,
                colours: &colours,
                units: display.units,
            })
        });
        let (part, figures) = (meshed_part.map(|meshed_part| &*meshed_part.whole.part), inspector.figures.as_ref());
        let (profile, is_laminate) =
            (part.and_then(|part| part.details.profile()), part.and_then(Part::laminate).is_some());
        let is_layered =
            layers.is_some() && meshed_part.is_some_and(|meshed_part| meshed_part.shown_part.layers.is_some());
        let is_one_section = meshed_part
            .and_then(|meshed_part| meshed_part.built.part.sections.as_ref())
            .is_some_and(|stack| stack.given.len() == 1);
        let (comparison, fitting) =
            (part.and_then(|part| part.comparison()), part.and_then(|part| part.details.blade_fit()));
        let seams = figures.map_or(&[][..], |figures| &figures.seams);
        let tabs = [
            (Tab::Curve, "Curve", has_sketch),
            (Tab::Passage, "Area", part.is_some_and(|part| part.details.passage().is_some())),
            (Tab::Histogram, "Histogram", comparison.is_some()),
            (Tab::Fit, "Fit", profile.is_some()),
            (Tab::Section, "Section", true),
            (Tab::Span, "Along the span", part.and_then(Part::blade).is_some() && !is_one_section),
            (Tab::Seams, "Seams", !seams.is_empty()),
            (Tab::Outliers, "Outliers", fitting.is_some_and(|fitting| !fitting.outliers.is_empty())),
            (Tab::Thickness, "Thickness", layers.is_some() && !is_laminate),
            (Tab::Layers, "Layer table", layers.is_some()),
            (Tab::Tape, "Tape", layers.as_ref().is_some_and(|layers| layers.volume.mesh.body.has_tape())),
        ];
        self.open.take_if(|open| tabs.iter().any(|(tab, _, is_offered)| tab == open && !is_offered));
        let called_for = profile
            .map(|_| Tab::Fit)
            .or(has_sketch.then_some(Tab::Curve))
            .or((display.view.level_cut().is_some() || is_one_section).then_some(Tab::Section))
            .or(comparison.map(|_| Tab::Histogram));
        if std::mem::replace(&mut self.called_for, called_for) != called_for {
            self.open = called_for.or(self.open);
        }
        if let Some(tab) = self.open {
            let (name, height) =
                if matches!(tab, Tab::Fit | Tab::Curve) { ("fit drawer", 440.0) } else { ("drawer", 230.0) };
            let panel = egui::Panel::bottom(name)
                .resizable(true)
                .default_size(height)
                .size_range(120.0..=(ui.available_height() - 200.0).max(120.0));
            panel.frame(widgets::bar().fill(theme_colours().paper)).show(ui, |ui| {
                ui.take_available_space();
                match (tab, meshed_part, &layers) {
                    (Tab::Section, _, Some(layers)) if is_layered => self.charts.section(ui, layers, &mut display.view),
                    (Tab::Section, Some(meshed_part), _) => self.section.show(ui, meshed_part, display),
                    (Tab::Fit, ..) => {
                        if let Some((profile, PartSpec::Profile(spec))) = profile.zip(spec) {
                            self.fit.show(ui, profile, spec, display.units);
                        }
                    }
                    (Tab::Span, Some(meshed_part), _) => {
                        let marked = matches!(spec, Some(PartSpec::Designed(_))).then_some(inspector.station);
                        let rows = figures.map_or(&[][..], |figures| &figures.span);
                        inspector.station = span_plots::show(ui, rows, &meshed_part.whole.part, display.units, marked)
                            .unwrap_or(inspector.station);
                    }
                    (Tab::Thickness, _, Some(layers)) => self.charts.thickness(ui, layers, &mut display.view),
                    (Tab::Layers | Tab::Tape, ..) => {
                        if let Some(((body, table), tape)) =
                            figures.and_then(|figures| Some((figures.table.as_ref()?, figures.tape_table.as_ref())))
                        {
                            layer_charts::table(
                                ui,
                                tape.filter(|_| tab == Tab::Tape).unwrap_or(table),
                                body,
                                &colours,
                                &mut display.view,
                            );
                        }
                    }
                    (Tab::Histogram, ..) => {
                        let scale =
                            display.any_composition().scale.filter(|_| display.view.overlay == Overlay::Deviation);
                        comparison.iter().for_each(|own| histogram(ui, &own.summary, scale.as_ref(), display.units));
                    }
                    (Tab::Seams, Some(meshed_part), _) => seam_table(ui, seams, &meshed_part.whole.part, display.units),
                    (Tab::Outliers, Some(meshed_part), _) => fitting.iter().for_each(|own| {
                        outlier_table(ui, own, &meshed_part.whole.part, &mut display.view, display.units)
                    }),
                    (Tab::Curve, ..) => {
                        if let Some((curve_spec, is_section)) = spec.and_then(|spec| spec.curve_mut(chosen)) {
                            let (none, tables) = (
                                Tables::new(),
                                meshed_part.and_then(|meshed_part| Some(meshed_part.whole.source()?.tables())),
                            );
                            asked = self.curve.show(ui, curve_spec, tables.unwrap_or(&none), is_section, display.units);
                        }
                    }
                    (Tab::Passage, ..) => {
                        figures.iter().for_each(|figures| passage_plots::show(ui, &figures.passage, display.units))
                    }
                    (Tab::Findings, ..) => list(ui, findings, display),
                    _ => {}
                }
            });
        }
        egui::Panel::bottom("tabs").frame(widgets::bar().inner_margin(egui::Margin::symmetric(10, 3))).show(ui, |ui| {
            ui.horizontal(|ui| {
                let worst = findings.iter().map(|finding| finding.kind).max().map_or(theme_colours().ink, ink);
                let findings = egui::RichText::new(format!("Findings ({})", findings.len())).color(worst);
                let offered =
                    tabs.into_iter().filter(|(.., is_offered)| *is_offered).map(|(tab, label, _)| (tab, label.into()));
                for (tab, label) in offered.chain([(Tab::Findings, findings)]) {
                    if ui.selectable_label(self.open == Some(tab), label).on_hover_text(tab.hint()).clicked() {
                        self.open = Some(tab).filter(|tab| self.open != Some(*tab));
                    }
                }
                ui.add_space(12.0);
                match self.open {
                    Some(Tab::Section) if is_layered => self.charts.section_controls(ui, &display.view, is_laminate),
                    Some(Tab::Fit) => profile.into_iter().for_each(|profile| self.fit.controls(ui, profile)),
                    Some(Tab::Section) => self.section.controls(ui),
                    Some(Tab::Thickness) => self.charts.thickness_controls(ui),
                    _ => {}
                }
            });
        });
        asked
    }
}

fn ink(kind: FindingKind) -> egui::Color32 {
    match kind {
        FindingKind::Assumption => theme_colours().ink,
        FindingKind::Repair => theme_colours().warning,
        FindingKind::Defect => theme_colours().failure,
    }
}

fn list(ui: &mut Ui, findings: &[Finding], display: &mut SceneDisplay) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if findings.is_empty() {
            ui.weak("Nothing was assumed or repaired, and the surface does not cross itself.");
        }
        for finding in findings {
            ui.horizontal_wrapped(|ui| {
                ui.colored_label(ink(finding.kind), ["Assumed", "Repaired", "Defect"][finding.kind as usize]);
                ui.label(sentence(&finding.text));
                if let Some(centre) = finding.place.filter(|_| button(ui, true, "Zoom to", "Zooms to this place")) {
                    display.view.focus =
                        Some(Focus { centre, height: 0.4 * display.any_composition().camera.extent.1 });
                }
            });
        }
    });
}
