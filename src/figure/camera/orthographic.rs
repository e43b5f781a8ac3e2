//! The orthographic camera: fitting it to the model, going between the model and the canvas, and moving it.

use super::frame::ViewFrame;
use crate::figure::canvas::{Canvas, FreeArea, Position};
use crate::figure::clipping::Clipping;
use crate::figure::layers::Arrangement;
use crate::figure::shown_part::ShownPart;
use crate::figure::strokes::{NORMAL_LENGTH, eye_path_bounds};
use crate::geometry::{Bounds, Point, Vector};
use crate::scene::{Focus, View, Viewpoint};

/// Vertices up to this fraction of the size beyond a cut count as in sight, so that the face of the cut is too.
const CUT_MARGIN: f64 = 0.03;

/// An orthographic camera on a canvas.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    pub frame: ViewFrame,
    pub canvas: Canvas,
    /// The point at the centre of the canvas, and the length that fills its height.
    pub focus: Focus,
    /// The centre and the radius of a sphere round the whole model.
    pub bounding_sphere: (Point, f64),
    /// A box along the frame's axes round all that is drawn. `None` if the view draws things that it may not hold.
    drawn_bounds: Option<Bounds>,
}

impl Camera {
    /// Unless the view has a focus, the model is fitted into whichever of the free areas shows it larger.
    pub(crate) fn new(
        frame: ViewFrame,
        shown_parts: &[ShownPart],
        bodies: &[Option<Arrangement>],
        view: &View,
        canvas: Canvas,
        free_areas: [FreeArea; 2],
    ) -> Self {
        let [whole, uncut] = model_bounds(&frame, shown_parts, bodies, view);
        let span = (uncut.max - uncut.min).sup(&Vector::repeat(1e-3 * uncut.diagonal()));
        let [first, second] = free_areas.map(|area| ((span.x / area.size[0]).max(span.y / area.size[1]), area));
        let (length_per_pixel, area) = if first.0 <= second.0 { first } else { second };
        let to_canvas_centre =
            frame.right * (canvas.width / 2.0 - area.centre[0]) + frame.up * (area.centre[1] - canvas.height / 2.0);
        let fitted = Focus {
            centre: frame.to_model(uncut.centre()) + to_canvas_centre * length_per_pixel,
            height: length_per_pixel * canvas.height,
        };
        let dots = shown_parts.iter().flat_map(|ShownPart { part, .. }| {
            let points = if view.points { &part.points[..] } else { &[] };
            points.iter().copied().chain(part.findings.iter().filter_map(|finding| finding.place))
        });
        let are_bounds_exact = !view.row && !view.scan_hairs && view.wound.is_none();
        let with_dots = || whole.union(dots.map(|dot| frame.to_frame(dot)).collect()).padded(0.005 * whole.diagonal());
        Self {
            frame,
            canvas,
            focus: view.focus.unwrap_or(fitted),
            bounding_sphere: (frame.to_model(whole.centre()), whole.diagonal() / 2.0),
            drawn_bounds: are_bounds_exact.then(with_dots),
        }
    }

    /// The upper left and lower right corner of a rectangle of pixels outside which nothing is drawn. It is never
    /// empty.
    pub fn covered_pixels(&self) -> [[u32; 2]; 2] {
        // Lines and dots reach this many nominal units beyond the geometry, at most.
        const LINE_MARGIN: f64 = 12.0;
        let size = self.canvas.pixels();
        let margin = LINE_MARGIN * self.canvas.zoom.max(1.0);
        let Some(Bounds { min, max }) = self.drawn_bounds else { return [[0; 2], size] };
        let [first, last] = [[min.x, max.y], [max.x, min.y]]
            .map(|[x, y]| self.position_of(Point::from(self.frame.right * x + self.frame.up * y)));
        let from = [0, 1].map(|k| ((first[k] - margin) as u32).min(size[k].saturating_sub(1)));
        [from, [0, 1].map(|k| ((last[k] + margin) as u32).min(size[k]).max(from[k] + 1))]
    }

    /// The length in the model that one pixel of the canvas covers.
    pub fn length_per_pixel(&self) -> f64 {
        self.focus.height / self.canvas.height
    }

    /// The point at the depth of the focus that is drawn at `position`.
    pub fn point_at(&self, [x, y]: Position) -> Point {
        let offset = self.frame.right * (x - self.canvas.width / 2.0) + self.frame.up * (self.canvas.height / 2.0 - y);
        self.focus.centre + offset * self.length_per_pixel()
    }

    /// Where a point of the model is drawn on the canvas.
    pub fn position_of(&self, point: Point) -> Position {
        let offset = (point - self.focus.centre) / self.length_per_pixel();
        [self.canvas.width / 2.0 + offset.dot(&self.frame.right), self.canvas.height / 2.0 - offset.dot(&self.frame.up)]
    }

    /// The camera for one rectangle of the canvas, given by its upper left corner and its size.
    pub fn cropped(&self, [left, top]: Position, [width, height]: [f64; 2]) -> Self {
        let focus = Focus {
            centre: self.point_at([left + width / 2.0, top + height / 2.0]),
            height: height * self.length_per_pixel(),
        };
        Self { focus, canvas: Canvas { width, height, ..self.canvas }, ..*self }
    }

    /// The focus with which the model has followed a drag by so many pixels to the right and down.
    pub fn panned(&self, [right, down]: Position) -> Focus {
        Focus {
            centre: self.point_at([self.canvas.width / 2.0 - right, self.canvas.height / 2.0 - down]),
            ..self.focus
        }
    }

    /// The focus with which everything is `factor` times as large, and what is at `position` stays there.
    pub fn zoomed(&self, position: Position, factor: f64) -> Focus {
        let height = (self.focus.height / factor).clamp(2e-4 * self.bounding_sphere.1, 100.0 * self.bounding_sphere.1);
        Focus { centre: self.point_at(position).lerp(&self.focus.centre, height / self.focus.height), height }
    }

    /// Zooms `focus` out, if need be, until its height takes in all that this camera shows.
    pub fn included_in(&self, focus: Focus) -> Focus {
        let offset = (self.focus.centre - focus.centre).dot(&self.frame.up).abs();
        Focus { height: focus.height.max(self.focus.height + 2.0 * offset), ..focus }
    }

    /// The viewpoint and the focus after a drag by so many degrees right and down. `pivot` stays where it is drawn.
    pub fn orbited(&self, pivot: Point, right: f64, down: f64) -> (Viewpoint, Focus) {
        let frame = self.frame.orbited(right, down);
        let offset = self.focus.centre - pivot;
        let centre = pivot + frame.right * offset.dot(&self.frame.right) + frame.up * offset.dot(&self.frame.up);
        (frame.viewpoint(), Focus { centre, ..self.focus })
    }
}

/// Boxes along the frame's axes round the whole model, and round what the cut leaves of it. Neither is empty.
fn model_bounds(
    frame: &ViewFrame,
    shown_parts: &[ShownPart],
    bodies: &[Option<Arrangement>],
    view: &View,
) -> [Bounds; 2] {
    let (mut whole, mut uncut) = (Bounds::EMPTY, Bounds::EMPTY);
    for (shown_part, body) in shown_parts.iter().zip(bodies) {
        let part = &shown_part.part;
        let size = part.size();
        let has_normals = view.hairs || (view.scan_hairs && part.comparison().is_some());
        let padding = if has_normals { NORMAL_LENGTH * size } else { 0.0 };
        let mut include = |point: Point, stays: bool| {
            let point = frame.to_frame(point);
            let padded = Bounds { min: point, max: point }.padded(padding);
            whole = whole.union(padded);
            if stays {
                uncut = uncut.union(padded);
            }
        };
        let clipping = Clipping::new(part, view.removing_cut(), frame.toward);
        let stays = |point: Point| clipping.depth(point) <= CUT_MARGIN * size;
        shown_part.for_each_point(view.row, |point| include(point, stays(point)));
        if let Some(body) = body {
            body.for_each_point(|point, lift| include(point + lift, stays(point)));
            if view.wound.is_some() {
                eye_path_bounds(part).into_iter().for_each(|point| include(point, true));
            }
        }
    }
    if whole.diagonal() == 0.0 {
        whole = Bounds::from_iter([whole.centre()]).padded(1.0);
    }
    // If a cut leaves next to nothing, the camera does not close in on that.
    [whole, if uncut.diagonal() < 0.05 * whole.diagonal() { whole } else { uncut }]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Axis;

    fn camera() -> Camera {
        Camera {
            frame: ViewFrame::new(Axis::Z, 30.0, 20.0),
            canvas: Canvas::figure([800, 600]),
            focus: Focus { centre: Point::new(1.0, 2.0, 3.0), height: 50.0 },
            bounding_sphere: (Point::origin(), 40.0),
            drawn_bounds: None,
        }
    }

    #[track_caller]
    fn assert_drawn_at(camera: Camera, point: Point, expected: Position) {
        let [x, y] = camera.position_of(point);
        assert!((x - expected[0]).hypot(y - expected[1]) < 1e-9, "{x}, {y}");
    }

    #[test]
    fn a_point_under_the_cursor_stays_there_when_zooming_or_orbiting_and_follows_a_pan() {
        let (camera, cursor) = (camera(), [610.0, 130.0]);
        let point = camera.point_at(cursor) + camera.frame.toward * 7.0;
        assert_drawn_at(Camera { focus: camera.zoomed(cursor, 3.0), ..camera }, point, cursor);
        assert_drawn_at(Camera { focus: camera.panned([15.0, -30.0]), ..camera }, point, [625.0, 100.0]);
        let (_, focus) = camera.orbited(point, 25.0, -40.0);
        assert_drawn_at(Camera { frame: camera.frame.orbited(25.0, -40.0), focus, ..camera }, point, cursor);
        assert_drawn_at(camera.cropped([600.0, 100.0], [64.0, 48.0]), point, [10.0, 30.0]);
    }
}
