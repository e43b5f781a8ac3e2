//! The panel of a duct that is swept along a spine.

use bevy_egui::egui::Ui;

use crate::parts::duct::DuctSpec;
use crate::viewer::ui::inspector::controls::rows::{OptionalRow, SizeHint};
use crate::viewer::ui::inspector::controls::sections::swept_section_rows;
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};

impl PartPanel for DuctSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        let size = SizeHint::of(context.part, context.units);
        swept_section_rows(ui, &mut self.sections, &mut self.spine, context.selected_section, size);
        let hint = "How far the surface may deviate from its sections, as it must to round a corner";
        OptionalRow { label: "Tolerance", hint, unset: "automatic" }.length(
            ui,
            &mut self.tolerance,
            size.radii(5e-4),
            size.units,
        );
    }
}
