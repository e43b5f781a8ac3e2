//! The panel of a blade that is fitted to noisy points.

use bevy_egui::egui::Ui;

use crate::model::Axis;
use crate::parts::fitted::FittedSpec;
use crate::text::rounded;
use crate::viewer::ui::inspector::controls::rows::{OptionalRow, blade_count_row};
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};
use crate::viewer::ui::widgets::{FIELD_WIDTH, dropdown, dropdown_row, row};

/// The default axis is z, so choosing that leaves the axis out of the scene.
const AXES: [(Option<Axis>, &str); 3] = [(Some(Axis::X), "x"), (Some(Axis::Y), "y"), (None, "z")];

impl PartPanel for FittedSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let Some(fit) = context.part.details.blade_fit() else { return };
        let hint = "Each side is a Coons patch with nine free vectors, alone or with a spline that corrects it toward the points";
        dropdown_row(ui, "Side surfaces", hint, &mut self.pure, &[(false, "Corrected"), (true, "Nine vectors")]);
        OptionalRow {
            label: "Noise",
            hint: "The points' standard deviation; more gives a smoother surface",
            unset: "estimated",
        }
        .length(ui, &mut self.noise, rounded(fit.noise, 2), context.units);
        row(ui, "Axis", |ui| dropdown(ui, "The machine's axis of rotation", FIELD_WIDTH, &mut self.axis, &AXES, "z"));
        blade_count_row(ui, &mut self.count, 13, "one");
    }
}
