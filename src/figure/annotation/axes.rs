//! The three arrows at the lower left of a figure that show the directions of x, y and z.

use crate::figure::camera::ViewFrame;
use crate::figure::canvas::{CORNER, LABEL_SIZE, MARGIN, Painter, Palette, Position, Rgb, TextAnchor};
use crate::model::Axis;

/// The length of the arrow for an axis that lies in the plane of the picture.
const ARROW_LENGTH: f64 = 32.0;
/// An axis that is foreshortened to less than this fraction is seen end-on, and gets a letter but no arrow.
const END_ON_FRACTION: f64 = 0.2;

/// Draws the axes from the farthest to the nearest.
pub fn draw_axes(painter: &mut Painter, frame: &ViewFrame) {
    let origin = [MARGIN / 2.0 + CORNER / 2.0, painter.height - MARGIN / 2.0 - CORNER / 2.0];
    painter.backing(origin.map(|centre| centre - CORNER / 2.0), [CORNER; 2]);
    let mut axes: Vec<(Axis, Rgb)> = Axis::ALL.into_iter().zip(Palette::AXES).collect();
    axes.sort_by(|a, b| a.0.direction().dot(&frame.toward).total_cmp(&b.0.direction().dot(&frame.toward)));
    for (axis, colour) in axes {
        draw_axis(painter, frame, origin, axis, colour.mix(painter.palette.foreground, 0.12));
    }
}

fn draw_axis(painter: &mut Painter, frame: &ViewFrame, origin: Position, axis: Axis, colour: Rgb) {
    let projected = |axis: Axis| [axis.direction().dot(&frame.right), -axis.direction().dot(&frame.up)];
    let [x, y] = projected(axis);
    let foreshortening = x.hypot(y);
    let is_end_on = foreshortening < END_ON_FRACTION;
    // The letter of an axis that is seen end-on stands opposite the other two.
    let [first, second] = axis.across().map(projected);
    let [dx, dy] = if is_end_on { [-(first[0] + second[0]), -(first[1] + second[1])] } else { [x, y] };
    let at = |along: f64, aside: f64| {
        [origin[0] + (dx * along - dy * aside) / dx.hypot(dy), origin[1] + (dy * along + dx * aside) / dx.hypot(dy)]
    };

    let length = ARROW_LENGTH * foreshortening;
    if !is_end_on {
        let head_base = length - 8.0 * foreshortening.sqrt();
        painter.line(&[origin, at(head_base + 1.0, 0.0)], 1.6, colour);
        painter.patch(&[at(length, 0.0), at(head_base, 3.0), at(head_base, -3.0)], colour);
    }

    // The letter steps aside from a longer arrow that would run through it.
    let beyond_tip = at(length.max(3.0) + 8.5, 0.0);
    let [letter_x, letter_y] = [beyond_tip[0] - origin[0], beyond_tip[1] - origin[1]];
    let crosses_letter = |&[x, y]: &[f64; 2]| {
        x.hypot(y) > foreshortening
            && x * letter_x + y * letter_y > 0.0
            && (x * letter_y - y * letter_x).abs() < 8.0 * x.hypot(y)
    };
    let position = match [first, second].into_iter().find(crosses_letter) {
        Some([x, y]) => at(length + 2.0, 9f64.copysign(x * dy - y * dx)),
        None => beyond_tip,
    };
    painter.text(position, axis.letter(), LABEL_SIZE, TextAnchor::Middle, colour);
}
