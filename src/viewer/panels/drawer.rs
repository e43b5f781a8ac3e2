//! The bottom panel, folded away until wanted: the 2D section, the layers' plot and table, and the findings.

use bevy_egui::egui::{self, Ui};

use super::inspector::Figures;
use super::layer_charts::{self, LayerCharts, Layers};
use super::profile::Profile;
use super::style;
use crate::model::{Finding, FindingKind};
use crate::scene::Focus;
use crate::viewer::stage::{Actor, Stage};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Tab {
    Section,
    Thickness,
    Layers,
    Tape,
    Findings,
}

#[derive(Default)]
pub struct Drawer {
    open: Option<Tab>,
    /// A cut, or a part of one section, was there in the last frame.
    had_section: bool,
    profile: Profile,
    charts: LayerCharts,
}

impl Drawer {
    pub fn show(
        &mut self,
        ui: &mut Ui,
        stage: &mut Stage,
        actor: Option<&Actor>,
        figures: Option<&Figures>,
        findings: &[Finding],
    ) {
        let colours = stage.any_composition().layer_colours.clone();
        let layers = actor.and_then(|actor| {
            Some(Layers {
                part: &actor.whole.part,
                volume: actor.volume.as_ref()?,
                colours: &colours,
                units: stage.units,
            })
        });
        self.open.take_if(|tab| layers.is_none() && matches!(tab, Tab::Thickness | Tab::Layers));
        let has_tape = layers.as_ref().is_some_and(|layers| layers.volume.mesh.body.has_tape());
        self.open.take_if(|tab| !has_tape && *tab == Tab::Tape);
        let is_layered = layers.is_some() && actor.is_some_and(|actor| actor.subject.layers.is_some());
        let is_one_section =
            actor.and_then(|actor| actor.built.part.stack.as_ref()).is_some_and(|stack| stack.given.len() == 1);
        let has_section = stage.view.level_cut().is_some() || is_one_section;
        if !std::mem::replace(&mut self.had_section, has_section) && has_section {
            self.open = Some(Tab::Section);
        }
        if let Some(tab) = self.open {
            let panel = egui::Panel::bottom("drawer")
                .resizable(true)
                .default_size(230.0)
                .size_range(120.0..=(ui.available_height() - 200.0).max(120.0));
            panel.frame(style::bar().fill(egui::Color32::WHITE)).show(ui, |ui| {
                ui.take_available_space();
                match (tab, actor, &layers) {
                    (Tab::Section, _, Some(layers)) if is_layered => self.charts.section(ui, layers, &mut stage.view),
                    (Tab::Section, Some(actor), _) => self.profile.show(ui, actor, stage),
                    (Tab::Thickness, _, Some(layers)) => self.charts.thickness(ui, layers, &mut stage.view),
                    (Tab::Layers | Tab::Tape, ..) => {
                        if let Some(((body, table), tape)) =
                            figures.and_then(|figures| Some((figures.table.as_ref()?, figures.tape_table.as_ref())))
                        {
                            layer_charts::table(
                                ui,
                                tape.filter(|_| tab == Tab::Tape).unwrap_or(table),
                                body,
                                &colours,
                                &mut stage.view,
                            );
                        }
                    }
                    (Tab::Findings, ..) => list(ui, findings, stage),
                    _ => {}
                }
            });
        }
        egui::Panel::bottom("tabs").frame(style::bar().inner_margin(egui::Margin::symmetric(10, 3))).show(ui, |ui| {
            ui.horizontal(|ui| {
                let worst = findings.iter().map(|finding| finding.kind).max().map_or(style::INK, ink);
                let findings = egui::RichText::new(format!("Findings ({})", findings.len())).color(worst);
                let of_layers = [(Tab::Thickness, "Thickness".into()), (Tab::Layers, "Layer table".into())]
                    .into_iter()
                    .filter(|_| layers.is_some())
                    .chain(has_tape.then(|| (Tab::Tape, "Tape".into())));
                for (tab, label) in
                    [(Tab::Section, "Section".into())].into_iter().chain(of_layers).chain([(Tab::Findings, findings)])
                {
                    if ui.selectable_label(self.open == Some(tab), label).clicked() {
                        self.open = Some(tab).filter(|tab| self.open != Some(*tab));
                    }
                }
                ui.add_space(12.0);
                match self.open {
                    Some(Tab::Section) if is_layered => self.charts.section_controls(ui, &stage.view),
                    Some(Tab::Section) => self.profile.controls(ui),
                    Some(Tab::Thickness) => self.charts.thickness_controls(ui),
                    _ => {}
                }
            });
        });
    }
}

fn ink(kind: FindingKind) -> egui::Color32 {
    match kind {
        FindingKind::Assumption => style::INK,
        FindingKind::Repair => style::WARNING,
        FindingKind::Defect => style::FAILURE,
    }
}

fn list(ui: &mut Ui, findings: &[Finding], stage: &mut Stage) {
    egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
        if findings.is_empty() {
            ui.weak("Nothing was assumed or repaired, and the surface does not cross itself.");
        }
        for finding in findings {
            ui.horizontal_wrapped(|ui| {
                ui.colored_label(ink(finding.kind), ["Assumed", "Repaired", "Defect"][finding.kind as usize]);
                ui.label(style::sentence(&finding.text));
                if let Some(centre) = finding.place.filter(|_| ui.button("Show").clicked()) {
                    stage.view.focus = Some(Focus { centre, height: 0.4 * stage.any_composition().camera.extent.1 });
                }
            });
        }
    });
}
