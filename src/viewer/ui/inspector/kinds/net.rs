//! The panel of surfaces through rectangular nets of points.

use bevy_egui::egui::Ui;

use crate::parts::net::NetSpec;
use crate::viewer::ui::inspector::controls::rows::spline_row;
use crate::viewer::ui::inspector::part_panel::{PanelContext, PartPanel};

impl PartPanel for NetSpec {
    fn parameter_rows(&mut self, ui: &mut Ui, _context: &mut PanelContext) {
        spline_row(ui, &mut self.spline);
    }
}
