//! Lays out the bottom panel, and hands its space to the open tab.

use bevy_egui::egui::{self, Ui};

use super::layer_charts::{LayerCharts, MeshedLayers};
use super::profile_fit::ProfileFitTab;
use super::section::SectionTab;
use super::tab::{Tab, TabConditions};
use super::{histogram, layer_table, lists, passage, span};
use crate::model::Finding;
use crate::parts::Tables;
use crate::scene::{Overlay, PartSpec};
use crate::viewer::render::{MeshedPart, SceneDisplay};
use crate::viewer::ui::actions::Action;
use crate::viewer::ui::curve_editor::CurveEditor;
use crate::viewer::ui::inspector::Inspector;
use crate::viewer::ui::theme::theme_colours;
use crate::viewer::ui::widgets;

// These heights are in points. The user can drag the panel to any other that leaves room for the 3D view.
const CHART_HEIGHT: f32 = 230.0;
const EDITOR_HEIGHT: f32 = 440.0;
const MIN_HEIGHT: f32 = 120.0;
const MIN_VIEW_HEIGHT: f32 = 200.0;

/// The selected part, as the bottom panel sees it.
pub struct SelectedPart<'a> {
    /// The part as it was last built and meshed.
    pub meshed_part: Option<&'a MeshedPart>,
    /// The part's description, which the editors change.
    pub spec: Option<&'a mut PartSpec>,
    /// Holds the part's measurements, and which of its stations and sections are selected.
    pub inspector: &'a mut Inspector,
}

/// What the bottom panel remembers between frames.
#[derive(Default)]
pub struct BottomPanel {
    /// The open tab. With none, only the row of tabs shows.
    open: Option<Tab>,
    /// The tab that was suggested in the last frame. A suggestion opens its tab only once, so that it can be closed.
    suggested: Option<Tab>,
    profile_fit: ProfileFitTab,
    curve_editor: CurveEditor,
    section: SectionTab,
    layer_charts: LayerCharts,
}

impl BottomPanel {
    /// Shows the panel. Returns an action if the curve editor asks for a file.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        display: &mut SceneDisplay,
        mut selection: SelectedPart,
        findings: &[Finding],
    ) -> Option<Action> {
        let meshed_part = selection.meshed_part;
        let section = selection.inspector.selected_section;
        let conditions = TabConditions {
            part: meshed_part.map(|meshed_part| &*meshed_part.original.part),
            has_editable_curve: selection.spec.as_mut().is_some_and(|spec| spec.curve_mut(section).is_some()),
            has_layer_mesh: meshed_part.is_some_and(|meshed_part| meshed_part.volume.is_some()),
            has_seams: selection.inspector.measurements().is_some_and(|measured| !measured.summary.seams.is_empty()),
            is_cut: display.view.section_cut().is_some(),
        };
        self.open.take_if(|tab| !conditions.offers(*tab));
        let suggested = conditions.suggested();
        if suggested != self.suggested {
            self.suggested = suggested;
            self.open = suggested.or(self.open);
        }

        let mut action = None;
        if let Some(tab) = self.open {
            resizable_panel(ui, tab).show(ui, |ui| {
                ui.take_available_space();
                match tab {
                    Tab::Findings => lists::findings(ui, findings, display),
                    Tab::Curve => action = self.show_curve_editor(ui, display, selection),
                    _ => _ = self.show_part_tab(ui, tab, display, selection),
                }
            });
        }
        egui::Panel::bottom("tabs").frame(widgets::thin_bar()).show(ui, |ui| {
            ui.horizontal(|ui| {
                self.show_tab_labels(ui, &conditions, findings);
                ui.add_space(12.0);
                if let Some(meshed_part) = meshed_part {
                    self.show_tab_controls(ui, meshed_part, display);
                }
            });
        });
        action
    }

    fn show_tab_labels(&mut self, ui: &mut Ui, conditions: &TabConditions, findings: &[Finding]) {
        for tab in Tab::ALL.into_iter().filter(|&tab| conditions.offers(tab)) {
            let (label, hint) = tab.label_and_hint();
            let text = if tab == Tab::Findings {
                let worst = findings.iter().map(|finding| finding.kind).max();
                egui::RichText::new(format!("{label} ({})", findings.len()))
                    .color(worst.map_or(theme_colours().text, lists::finding_colour))
            } else {
                label.into()
            };
            let is_open = self.open == Some(tab);
            if ui.selectable_label(is_open, text).on_hover_text(hint).clicked() {
                self.open = (!is_open).then_some(tab);
            }
        }
    }

    /// Shows the open tab's controls, which stand in the row of tabs.
    fn show_tab_controls(&mut self, ui: &mut Ui, meshed_part: &MeshedPart, display: &SceneDisplay) {
        let part = &meshed_part.original.part;
        match (self.open, part.details.profile()) {
            (Some(Tab::Section), _) if shows_layers(meshed_part) => {
                self.layer_charts.section_controls(ui, &display.view, part)
            }
            (Some(Tab::Section), _) => self.section.controls(ui),
            (Some(Tab::Thickness), _) => self.layer_charts.thickness_controls(ui),
            (Some(Tab::ProfileFit), Some(profile)) => self.profile_fit.controls(ui, profile),
            _ => {}
        }
    }

    fn show_curve_editor(&mut self, ui: &mut Ui, display: &SceneDisplay, selection: SelectedPart) -> Option<Action> {
        let section = selection.inspector.selected_section;
        let (curve, is_section) = selection.spec?.curve_mut(section)?;
        let no_tables = Tables::new();
        let source = selection.meshed_part.and_then(|meshed_part| meshed_part.original.source());
        let tables = source.map_or(&no_tables, |source| source.tables());
        self.curve_editor.show(ui, curve, tables, is_section, display.units).map(|file| Action::Curve(file, section))
    }

    /// Shows a tab that describes the built part. Returns `None`, and shows nothing, while its data are not ready.
    fn show_part_tab(
        &mut self,
        ui: &mut Ui,
        tab: Tab,
        display: &mut SceneDisplay,
        selection: SelectedPart,
    ) -> Option<()> {
        let SelectedPart { meshed_part, spec, inspector } = selection;
        let meshed_part = meshed_part?;
        let part = &*meshed_part.original.part;
        let units = display.units;
        let composition = display.any_composition();
        let colours = &composition.layer_colours;
        let layers = || Some(MeshedLayers { part, volume: meshed_part.volume.as_ref()?, colours, units });
        match tab {
            Tab::Section if shows_layers(meshed_part) => {
                self.layer_charts.show_section(ui, &layers()?, &mut display.view)
            }
            Tab::Section => self.section.show(ui, &meshed_part.built, display.view.section_cut(), units),
            Tab::Thickness => self.layer_charts.show_thickness(ui, &layers()?, &mut display.view),
            Tab::ProfileFit => {
                let PartSpec::Profile(spec) = spec? else { return None };
                self.profile_fit.show(ui, part.details.profile()?, spec, units);
            }
            Tab::Span => {
                let highlighted = matches!(spec, Some(PartSpec::Designed(_))).then_some(inspector.selected_station);
                let clicked = span::show(ui, part, &inspector.measurements()?.span_rows, units, highlighted);
                inspector.selected_station = clicked.unwrap_or(inspector.selected_station);
            }
            Tab::Passage => passage::show(ui, &inspector.measurements()?.passage_rows, units),
            Tab::LayerTable | Tab::TapeTable => {
                // The measured part may be older than the one on show, and have another number of layers.
                let summary = &inspector.measurements()?.summary;
                let table = if tab == Tab::TapeTable { &summary.tape_table } else { &summary.layer_table };
                layer_table::show(ui, table.as_ref()?, summary.part.layers()?, colours, &mut display.view);
            }
            Tab::Histogram => {
                let scale = composition.scale.as_ref().filter(|_| display.view.overlay == Overlay::Deviation);
                histogram::show(ui, &part.comparison()?.summary, scale, units);
            }
            Tab::Seams => lists::seams(ui, &inspector.measurements()?.summary.seams, part, units),
            Tab::Outliers => lists::outliers(ui, part.details.blade_fit()?, part, &mut display.view, units),
            Tab::Curve | Tab::Findings => {}
        }
        Some(())
    }
}

/// Editors and charts are two panels to egui, so that each remembers its own height.
fn resizable_panel(ui: &Ui, tab: Tab) -> egui::Panel {
    let (name, height) = if tab.is_editor() { ("editor tab", EDITOR_HEIGHT) } else { ("chart tab", CHART_HEIGHT) };
    egui::Panel::bottom(name)
        .resizable(true)
        .default_size(height)
        .size_range(MIN_HEIGHT..=(ui.available_height() - MIN_VIEW_HEIGHT).max(MIN_HEIGHT))
        .frame(widgets::bar().fill(theme_colours().background))
}

/// Whether the 3D view shows the part as layers, rather than as faces or as one surface within its layers.
fn shows_layers(meshed_part: &MeshedPart) -> bool {
    meshed_part.volume.is_some() && meshed_part.shown_part.layers.is_some()
}
