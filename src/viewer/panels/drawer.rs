//! The bottom panel, folded away until wanted: the 2D section, and the findings.

use bevy_egui::egui::{self, Ui};

use super::profile::Profile;
use super::style;
use crate::model::{Finding, FindingKind};
use crate::scene::Focus;
use crate::viewer::stage::{Actor, Stage};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
enum Tab {
    Section,
    Findings,
}

#[derive(Default)]
pub struct Drawer {
    open: Option<Tab>,
    /// A cut, or a part of one section, was there in the last frame.
    had_section: bool,
    profile: Profile,
}

impl Drawer {
    pub fn show(&mut self, ui: &mut Ui, stage: &mut Stage, actor: Option<&Actor>, findings: &[Finding]) {
        let is_one_section =
            actor.and_then(|actor| actor.built.part.stack.as_ref()).is_some_and(|stack| stack.given.len() == 1);
        let has_section = stage.view.cut.is_some() || is_one_section;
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
                match (tab, actor) {
                    (Tab::Section, Some(actor)) => self.profile.show(ui, actor, stage),
                    (Tab::Section, None) => {}
                    (Tab::Findings, _) => list(ui, findings, stage),
                }
            });
        }
        egui::Panel::bottom("tabs").frame(style::bar().inner_margin(egui::Margin::symmetric(10, 3))).show(ui, |ui| {
            ui.horizontal(|ui| {
                let worst = findings.iter().map(|finding| finding.kind).max().map_or(style::INK, ink);
                let findings = egui::RichText::new(format!("Findings ({})", findings.len())).color(worst);
                for (tab, label) in [(Tab::Section, "Section".into()), (Tab::Findings, findings)] {
                    if ui.selectable_label(self.open == Some(tab), label).clicked() {
                        self.open = Some(tab).filter(|tab| self.open != Some(*tab));
                    }
                }
                if self.open == Some(Tab::Section) {
                    ui.separator();
                    self.profile.controls(ui);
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
