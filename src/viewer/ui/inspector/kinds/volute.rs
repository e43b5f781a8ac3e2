//! The panel of a volute with its outlet pipe.

use bevy_egui::egui::Ui;

use crate::model::Units;
use crate::parts::mandrel::SectionShape;
use crate::parts::volute::{AreaLaw, Slot, VoluteSpec};
use crate::text::{rounded, significant};
use crate::viewer::ui::inspector::controls::rows::{OptionalRow, SizeHint};
use crate::viewer::ui::inspector::controls::sections::{section_choice_row, section_shape_rows, station_labels};
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{checkbox, number_field, row, variant_row};

impl PartPanel for VoluteSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let units = context.units;
        let size = SizeHint { radius: self.base_radius.max(f64::MIN_POSITIVE), units };
        size.length_rows(ui, [("Base radius", &mut self.base_radius)]);
        area_rows(ui, self, units);

        let initial_slot = Slot { width: rounded(0.1 * size.radius, 1), radius: size.radii(0.65) };
        OptionalRow { label: "Slot", hint: "The ring between the impeller and the base circle", unset: "none" }.toggle(
            ui,
            &mut self.slot,
            initial_slot,
        );
        if let Some(slot) = &mut self.slot {
            size.length_rows(ui, [("Slot width", &mut slot.width), ("Slot radius", &mut slot.radius)]);
        }
        OptionalRow {
            label: "Tongue",
            hint: "The thickness of the wall between the scroll's start and the outlet pipe",
            unset: "automatic",
        }
        .length(ui, &mut self.tongue, size.radii(0.02), units);

        OptionalRow { label: "Outlet length", hint: "The length of the outlet pipe", unset: "automatic" }.length(
            ui,
            &mut self.outlet.length,
            size.radii(1.5),
            units,
        );
        // This circle has about one and a half times the throat's area.
        let outlet_radius = rounded(self.throat_area.map_or(0.4 * size.radius, |area| 0.7 * area.sqrt()), 2);
        OptionalRow {
            label: "Outlet section",
            hint: "Gives the end of the outlet pipe a section of its own",
            unset: "throat's area",
        }
        .toggle(ui, &mut self.outlet.section, SectionShape::Circle { radius: outlet_radius });

        row(ui, "Direction", |ui| checkbox(ui, &mut self.clockwise, "Clockwise", "Mirrors the volute"));
        section_rows(ui, self, context.selected_section, size);
    }
}

/// Edits the throat's area, and the law by which the area grows toward it.
fn area_rows(ui: &mut Ui, spec: &mut VoluteSpec, units: Units) {
    let area_row = |ui: &mut Ui, label: &str, area: &mut f64| {
        row(ui, label, |ui| {
            ui.add(number_field(area, *area / 200.0).range(0.0..=f64::MAX).suffix(format!(" {units}²")))
        });
    };
    if let Some(throat_area) = &mut spec.throat_area {
        area_row(ui, "Throat area", throat_area);
        let linear_table = [90.0, 180.0, 270.0].map(|angle| (angle, rounded(*throat_area * angle / 360.0, 4)));
        let mut laws = [
            (AreaLaw::ConstantSpeed, "Constant speed"),
            (AreaLaw::ConstantAngularMomentum, "Free vortex"),
            (AreaLaw::Table(linear_table.into()), "Table"),
        ];
        variant_row(ui, "Area law", "How the area grows with the wrap angle", &mut spec.law, &mut laws);
    }
    if let AreaLaw::Table(table) = &mut spec.law {
        for (angle, area) in table {
            area_row(ui, &format!("At {}°", significant(*angle, 4)), area);
        }
    }
}

/// Chooses one of the volute's sections and edits its shape. `selected` is an index into `section_shapes_mut`.
fn section_rows(ui: &mut Ui, spec: &mut VoluteSpec, selected: &mut usize, size: SizeHint) {
    let has_one_shape = spec.sections.is_empty();
    let mut labels = if has_one_shape { vec!["Scroll".to_owned()] } else { station_labels(&spec.sections) };
    labels.extend(spec.outlet.section.is_some().then(|| "Outlet".to_owned()));
    section_choice_row(ui, &labels, selected);

    if has_one_shape && *selected == 0 {
        // The scroll may have a default shape, which goes into the scene only once it is edited.
        let present = spec.shape();
        let mut edited = present.clone();
        section_shape_rows(ui, &mut edited, size);
        if edited != present {
            spec.section = Some(edited);
        }
    } else if has_one_shape && spec.section.is_none() {
        // The outlet's index counts the scroll's shape, so that must be in the scene first.
        spec.section = Some(spec.shape());
    } else if let Some(shape) = spec.section_shapes_mut().nth(*selected) {
        section_shape_rows(ui, shape, size);
    }
}
