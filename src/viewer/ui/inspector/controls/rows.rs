//! Single rows for lengths, densities and the like.

use bevy_egui::egui::{self, Ui};

use crate::geometry::Scheme;
use crate::model::{Part, Units};
use crate::text::rounded;
use crate::viewer::ui::widgets::{dropdown_row, length_field, number_field, optional, row};

/// The density that a check box starts from, in kg/m³. It is typical of carbon fibre in epoxy.
pub const COMPOSITE_DENSITY: f64 = 1550.0;

/// The words of a row whose value may be left unset.
#[derive(Debug, Clone, Copy)]
pub struct OptionalRow<'a> {
    /// The row's label.
    pub label: &'a str,
    /// The tooltip of its check box.
    pub hint: &'a str,
    /// What is shown in place of the value while that is unset.
    pub unset: &'a str,
}

impl OptionalRow<'_> {
    /// Shows the row. Ticking it sets the value to `initial`, and `add_field` then adds the value's field.
    ///
    /// `initial` is only a plausible start for the user to change. It is not the value that applies while the row is unset.
    pub fn show<T, R>(
        self,
        ui: &mut Ui,
        value: &mut Option<T>,
        initial: T,
        add_field: impl FnOnce(&mut Ui, &mut T) -> R,
    ) {
        row(ui, self.label, |ui| optional(ui, value, initial, self.hint, self.unset).map(|value| add_field(ui, value)));
    }

    /// Shows the row with no field, for a value that has rows of its own below.
    pub fn toggle<T>(self, ui: &mut Ui, value: &mut Option<T>, initial: T) {
        self.show(ui, value, initial, |_, _| ());
    }

    /// Shows the row for a length.
    pub fn length(self, ui: &mut Ui, value: &mut Option<f64>, initial: f64, units: Units) {
        self.show(ui, value, initial, |ui, value| length_field(ui, value, initial, units));
    }

    /// Shows the row for a density in kg/m³.
    pub fn density(self, ui: &mut Ui, value: &mut Option<f64>, initial: f64) {
        self.show(ui, value, initial, |ui, value| ui.add(number_field(value, 5.0).range(1.0..=1e5).suffix(" kg/m³")));
    }
}

/// The size of a mandrel, duct or volute, from which its rows take their initial values and the speed of a drag.
#[derive(Debug, Clone, Copy)]
pub struct SizeHint {
    /// The approximate radius of the part.
    pub radius: f64,
    /// The unit of every length.
    pub units: Units,
}

impl SizeHint {
    /// Takes the radius as half the extent in y of the part's first face, which leaves out any layers on it.
    pub fn of(part: &Part, units: Units) -> Self {
        let hull = part.faces.first().map_or_else(|| part.hull(), |face| face.surface.hull());
        Self { radius: rounded((hull.max.y - hull.min.y) / 2.0, 2), units }
    }

    /// A round length of about so many radii.
    pub fn radii(self, factor: f64) -> f64 {
        rounded(factor * self.radius, 2)
    }

    /// Shows a row for each labelled length.
    pub fn length_rows<const N: usize>(self, ui: &mut Ui, lengths: [(&str, &mut f64); N]) {
        for (label, value) in lengths {
            row(ui, label, |ui| length_field(ui, value, self.radius / 10.0, self.units));
        }
    }
}

/// Chooses the kind of spline through a part's points.
pub fn spline_row(ui: &mut Ui, scheme: &mut Scheme) {
    let hint = "Cubic has continuous curvature, and quadratic only a continuous tangent";
    dropdown_row(ui, "Spline", hint, scheme, &[(Scheme::Cubic, "Cubic"), (Scheme::Quadratic, "Quadratic")]);
}

/// Edits the number of blades in a row. `unset` says what happens if none is given.
pub fn blade_count_row(ui: &mut Ui, count: &mut Option<usize>, initial: usize, unset: &str) {
    let hint = "The number of blades in the row";
    OptionalRow { label: "Blades", hint, unset }.show(ui, count, initial, |ui, count| {
        let field = egui::DragValue::new(count).range(1..=1000).clamp_existing_to_range(false);
        ui.add(field.speed(0.2).update_while_editing(false)).on_hover_text(hint)
    });
}
