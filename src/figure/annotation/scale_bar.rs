//! The scale bar at the lower right of a figure, and the remark above it.

use crate::figure::canvas::{CORNER, LABEL_SIZE, MARGIN, Painter, TextAnchor, text_width};
use crate::model::Units;
use crate::text::{round_down, significant};

/// The width of the corner that both share.
const WIDTH: f64 = CORNER + 16.0;

fn centre_x(painter: &Painter) -> f64 {
    painter.width - MARGIN - CORNER / 2.0
}

/// Draws a bar of a round length, which holds in the plane of the picture.
///
/// `length_per_unit` is the length in the model that is drawn as one nominal unit.
pub fn draw_scale_bar(painter: &mut Painter, length_per_unit: f64, units: Units) {
    const TICK_HEIGHT: f64 = 5.0;
    let ink = painter.palette.foreground;
    let length = round_down(CORNER * length_per_unit);
    let (x, y) = (centre_x(painter), painter.height - MARGIN - 2.0);
    let half_width = length / length_per_unit / 2.0;
    let (left, right) = (x - half_width, x + half_width);
    painter.backing([x - WIDTH / 2.0, y - 28.0], [WIDTH, 38.0]);
    painter.line(&[[left, y - TICK_HEIGHT], [left, y], [right, y], [right, y - TICK_HEIGHT]], 1.3, ink);
    painter.text([x, y - 15.0], &format!("{} {units}", significant(length, 3)), LABEL_SIZE, TextAnchor::Middle, ink);
}

/// Writes a few words above the scale bar, in smaller type if they would not fit.
pub fn draw_remark(painter: &mut Painter, text: &str) {
    let size = LABEL_SIZE.min(LABEL_SIZE * WIDTH / text_width(text, LABEL_SIZE));
    let (x, y) = (centre_x(painter), painter.height - MARGIN - 42.0);
    painter.backing([x - WIDTH / 2.0, y - 12.0], [WIDTH, 25.0]);
    painter.text([x, y], text, size, TextAnchor::Middle, painter.palette.foreground);
}
