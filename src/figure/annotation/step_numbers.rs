//! The number of each layer, written in a small circle on its step of a stepped cutaway.

use crate::figure::camera::Camera;
use crate::figure::canvas::{Painter, Position, TextAnchor, disc};
use crate::figure::clipping::Clipping;
use crate::figure::layers::Arrangement;
use crate::geometry::Point;
use crate::mesh::{between, index_of};

const CIRCLE_RADIUS: f64 = 9.5;
/// A number is written only where the cosine between the surface's normal and the line of sight is above this.
const MIN_FACING: f64 = 0.3;

/// Numbers the steps that are in sight, unless they are too narrow to hold a circle.
pub fn draw_step_numbers(painter: &mut Painter, body: &Arrangement, camera: &Camera) {
    let mesh = &body.mesh;
    // Each layer's number, and the distance along the body at which it is cut back.
    let layers = body.shown().filter(|(number, _)| *number > 0);
    let ends: Vec<(usize, f64)> =
        layers.map(|(number, placement)| (number, between(&mesh.along, placement.end))).collect();
    let widths = ends.windows(2).map(|pair| pair[0].1 - pair[1].1);
    let step_width = widths.fold(mesh.along[mesh.last_row()] / 4.0, f64::min);
    if step_width < 2.6 * CIRCLE_RADIUS * painter.zoom * camera.length_per_pixel() {
        return;
    }
    let mut centres: Vec<Position> = Vec::new();
    for (number, end) in ends {
        let row = index_of(&mesh.along, end - step_width / 2.0);
        let Some(point) = point_in_sight(body, camera, number, row) else { continue };
        let centre = camera.position_of(point).map(|value| value / painter.zoom);
        if centres.iter().all(|other| (other[0] - centre[0]).hypot(other[1] - centre[1]) > 2.2 * CIRCLE_RADIUS) {
            let circle = disc(centre, CIRCLE_RADIUS);
            painter.patch(&circle, painter.palette.background);
            painter.outline(&circle);
            let size = if number < 100 { 11.5 } else { 9.0 };
            painter.text(centre, &number.to_string(), size, TextAnchor::Middle, painter.palette.foreground);
            centres.push(centre);
        }
    }
}

/// The point on one row of a layer that faces the eye best, if it faces it well enough and nothing hides it.
fn point_in_sight(body: &Arrangement, camera: &Camera, number: usize, row: f64) -> Option<Point> {
    let sector = body.sectors[0];
    // The margin keeps a circle off the edges of a sector.
    let margin = if body.is_whole() { 0 } else { body.mesh.last_column() / 14 };
    let columns = sector.columns[0] + margin..=sector.columns[1] - margin;
    // Tilting the line of sight a little decides between columns that face the eye equally.
    let line_of_sight = camera.frame.toward - camera.frame.up * 0.05;
    let shapes = columns.map(|column| body.outer_shape(number, &sector, column as f64, row));
    let best = shapes.max_by(|a, b| a.normal.dot(&line_of_sight).total_cmp(&b.normal.dot(&line_of_sight)))?;
    let hit = || body.ray_hit(best.point, -camera.frame.toward, &Clipping::default(), None);
    (best.normal.dot(&line_of_sight) > MIN_FACING && hit()?.layer == number).then_some(best.point)
}
