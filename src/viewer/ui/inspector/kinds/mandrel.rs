//! The panel of a mandrel with nothing on it.

use bevy_egui::egui::Ui;

use crate::parts::mandrel::MandrelSpec;
use crate::viewer::ui::inspector::controls::mandrel_shape::mandrel_rows;
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};

impl PartPanel for MandrelSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, context: &mut PanelContext) {
        mandrel_rows(ui, &mut self.shape, &mut self.tolerance, context);
    }
}
