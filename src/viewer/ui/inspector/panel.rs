//! Lays out the inspector: what every part has, round the controls of its kind.

use bevy_egui::egui::{self, Ui};

use super::kinds::panel_of;
use super::measurements::{Measurements, Measurer};
use super::part_panel::PanelContext;
use super::scan::scan_group;
use crate::model::Units;
use crate::parts::PartBuilder;
use crate::scene::{PartSpec, Scene};
use crate::viewer::job::Jobs;
use crate::viewer::meshing::BuiltPart;
use crate::viewer::render::{MeshedPart, SceneDisplay};
use crate::viewer::ui::widgets::{FIELD_WIDTH, dropdown, heading, row, table};

/// What the inspector remembers between frames.
#[derive(Default)]
pub struct Inspector {
    /// The index of the designed blade's station that is being edited.
    pub selected_station: usize,
    /// The index of the cross-section that is being edited, in [`PartSpec::section_shapes_mut`].
    pub selected_section: usize,
    measurer: Measurer,
}

impl Inspector {
    /// The latest measurements of the selected part, once there are any.
    pub fn measurements(&self) -> Option<&Measurements> {
        self.measurer.latest.as_ref()
    }

    /// Shows the controls and measurements of `selected`, and applies the user's edits to `scene`.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        scene: &mut Scene,
        selected: &MeshedPart,
        display: &mut SceneDisplay,
        jobs: &Jobs,
    ) {
        let (built, index) = (&selected.original, selected.shown_part.index);
        self.measurer.update(built, display.units, jobs);
        let measurements = self.measurer.latest.as_ref();
        let mut context = PanelContext {
            part: &built.part,
            units: display.units,
            span_rows: measurements.map_or(&[], |measurements| &measurements.span_rows),
            view: &mut display.view,
            selected_station: &mut self.selected_station,
            selected_section: &mut self.selected_section,
        };
        egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
            // The scene may have lost the part in an edit whose rebuild has not yet finished.
            if let Some(spec) = scene.parts.get_mut(index) {
                edit_expanded(spec, built, |spec| part_controls(ui, spec, &mut scene.units, &mut context));
            }
            if scene.scan.as_ref().is_some_and(|scan| scan.part.unwrap_or(1) == index + 1) {
                scan_group(ui, &mut scene.scan, &mut context);
            }
            for group in measurements.into_iter().flat_map(|measurements| &measurements.facts) {
                heading(ui, group.title);
                table(ui, group.title, |ui| {
                    for (label, value) in &group.facts {
                        row(ui, label, |ui| ui.label(value));
                    }
                });
            }
        });
    }
}

/// Lets `edit` change a part's description. Where its panel asks for that, `edit` gets the description that `built` was
/// made from, which has a file's contents written out, and the scene takes that over only if it is changed.
fn edit_expanded(spec: &mut PartSpec, built: &BuiltPart, edit: impl FnOnce(&mut PartSpec)) {
    let is_wanted = panel_of(spec).is_shown_expanded();
    let is_same_kind = |expanded: &&PartSpec| std::mem::discriminant(*expanded) == std::mem::discriminant(spec);
    let Some(expanded) = built.source().filter(|_| is_wanted).map(|source| source.spec()).filter(is_same_kind) else {
        return edit(spec);
    };
    let mut edited = expanded.clone();
    edit(&mut edited);
    if edited != *expanded {
        *spec = edited;
    }
}

fn part_controls(ui: &mut Ui, spec: &mut PartSpec, scene_units: &mut Option<Units>, context: &mut PanelContext) {
    heading(ui, "Parameters");
    table(ui, "parameters", |ui| {
        row(ui, "Name", |ui| {
            ui.add(egui::TextEdit::singleline(spec.name_mut()).hint_text(&context.part.name).desired_width(FIELD_WIDTH))
                .on_hover_text("The part's name in figures and exports")
        });
        panel_of(spec).parameter_rows(ui, context);
        let options = Units::ALL.map(|units| (Some(units), units.symbol()));
        let hint = "The units of data files that state none. Files that state their units are converted";
        row(ui, "Units", |ui| dropdown(ui, hint, FIELD_WIDTH, scene_units, &options, context.units.symbol()));
    });
    if let Some(converted) = panel_of(spec).conversion(ui, context.part) {
        *spec = converted;
    }
    panel_of(spec).groups(ui, context);
}
