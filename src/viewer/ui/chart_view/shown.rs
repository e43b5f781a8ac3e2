//! A chart that has been drawn: where the cursor is in it, and readouts over it.

use bevy_egui::egui::{self, Align2, Pos2, Ui};
use egui_plot::PlotTransform;

use crate::analysis::charts::ChartPoint;
use crate::viewer::ui::theme::theme_colours;

/// The cursor grabs a point that is nearer than this, in points on the screen.
const GRAB_RADIUS: f32 = 9.0;

/// What a panel needs to make a chart interactive, for the frame in which it was drawn.
pub struct ShownChart {
    /// The clicks, drags and hovering on the plot area.
    pub response: egui::Response,
    /// Converts between data coordinates and the screen.
    pub transform: PlotTransform,
}

impl ShownChart {
    /// Where a point of the data lies on the screen.
    pub fn on_screen(&self, point: ChartPoint) -> Pos2 {
        self.transform.position_from_point(&point.into())
    }

    /// The cursor in data coordinates, if it is over the chart.
    pub fn cursor(&self) -> Option<ChartPoint> {
        self.response.hover_pos().map(|position| self.in_data(position))
    }

    /// The cursor in data coordinates during a click or a drag that began on the chart, even once it has left it.
    pub fn pressed_cursor(&self) -> Option<ChartPoint> {
        self.response.interact_pointer_pos().map(|position| self.in_data(position))
    }

    /// The key of the point that is nearest to the cursor, if any is near enough to be grabbed.
    pub fn grabbable<K>(&self, points: impl Iterator<Item = (K, ChartPoint)>) -> Option<K> {
        let cursor = self.response.hover_pos()?;
        let distances = points.map(|(key, point)| (key, cursor.distance(self.on_screen(point))));
        distances.filter(|(_, distance)| *distance < GRAB_RADIUS).min_by(|a, b| a.1.total_cmp(&b.1)).map(|(key, _)| key)
    }

    /// Writes a value in the chart's upper right corner.
    pub fn readout(&self, ui: &Ui, text: String) {
        self.readout_at(ui, Align2::RIGHT_TOP, text);
    }

    /// Writes a value in any corner of the chart.
    pub fn readout_at(&self, ui: &Ui, corner: Align2, text: String) {
        let colours = theme_colours();
        let galley = ui.painter().layout_no_wrap(text, egui::FontId::proportional(13.0), colours.accent);
        let area = corner.align_size_within_rect(galley.size(), self.response.rect.shrink2(egui::vec2(8.0, 6.0)));
        ui.painter().rect_filled(area.expand(3.0), 0.0, colours.background);
        ui.painter().galley(area.min, galley, colours.accent);
    }

    fn in_data(&self, position: Pos2) -> ChartPoint {
        let point = self.transform.value_from_position(position);
        [point.x, point.y]
    }
}
