//! The orthographic camera: its directions, fitting it to the model, and moving it.

use crate::figure::canvas::{Canvas, FreeArea, Position};
use crate::figure::clipping::Clipping;
use crate::figure::layers::Arrangement;
use crate::figure::shown_part::ShownPart;
use crate::figure::strokes::{NORMAL_LENGTH, eye_path_bounds};
use crate::geometry::{Bounds, Point, Vector};
use crate::mesh::LayerMesh;
use crate::model::Axis;
use crate::scene::{Focus, View, Viewpoint};

/// A direction of view. Angles are in degrees.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ViewFrame {
    pub about: Axis,
    pub azimuth: f64,
    pub elevation: f64,
    pub right: Vector,
    pub up: Vector,
    /// From the model to the eye.
    pub toward: Vector,
}

impl ViewFrame {
    pub fn new(about: Axis, azimuth: f64, elevation: f64) -> Self {
        let (sin, cos) = elevation.to_radians().sin_cos();
        let toward = about.cylindrical(sin, cos, azimuth.to_radians()).coords;
        let right = about.cylindrical(0.0, 1.0, (azimuth + 90.0).to_radians()).coords;
        Self { about, azimuth, elevation, right, up: toward.cross(&right), toward }
    }

    pub(crate) fn of(shown_parts: &[ShownPart], view: &View) -> Self {
        let plain = |azimuth, elevation| Self::new(view.up.unwrap_or_default(), azimuth, elevation);
        match view.from {
            Viewpoint::Isometric => Self::axonometric(shown_parts, view, 45.0, 0.5f64.sqrt().atan().to_degrees()),
            // The depth axis is drawn at half the scale of the other two.
            Viewpoint::Dimetric => Self::axonometric(
                shown_parts,
                view,
                0.125f64.sqrt().asin().to_degrees(),
                (1.0f64 / 3.0).asin().to_degrees(),
            ),
            Viewpoint::Trimetric => Self::axonometric(shown_parts, view, 30.0, 25.0),
            Viewpoint::Front => plain(-90.0, 0.0),
            Viewpoint::Back => plain(90.0, 0.0),
            Viewpoint::Left => plain(180.0, 0.0),
            Viewpoint::Right => plain(0.0, 0.0),
            Viewpoint::Top => plain(-90.0, 90.0),
            Viewpoint::Bottom => plain(-90.0, -90.0),
            Viewpoint::Angles { azimuth, elevation, about } => {
                Self::new(about.or(view.up).unwrap_or_default(), azimuth, elevation)
            }
        }
    }

    /// From the side that shows most of the model, so that no blade is seen edge-on. A row is seen from its inlet.
    fn axonometric(shown_parts: &[ShownPart], view: &View, turn: f64, elevation: f64) -> Self {
        let first = shown_parts.first().map(|shown_part| &shown_part.part);
        let row_axis = first.and_then(|part| part.placement.row.as_ref()).filter(|_| view.row).map(|row| row.axis);
        let upright = first
            .map(|part| part.placement.upright)
            .map(|upright| if Some(upright) == row_axis { upright.across()[1] } else { upright });
        let about = view.up.or(upright).unwrap_or_default();
        let merit = |frame: &Self| match row_axis {
            Some(axis) => frame.toward.dot(&axis.direction()) * inlet_side(shown_parts, axis),
            None => match shown_parts.first().and_then(|shown_part| shown_part.layers.as_ref()) {
                Some(mesh) if mesh.body.fills_faces() => outer_area(mesh).dot(&frame.toward),
                // The steps of a cutaway face the end of the body.
                Some(mesh) => frame.toward.dot(&(middle_of_row(mesh, mesh.last_row()) - middle_of_row(mesh, 0))),
                None => shown_area(shown_parts, frame.toward),
            },
        };
        let azimuths = [turn, -turn].into_iter().flat_map(|turn| [-90.0, 0.0, 90.0, 180.0].map(|side| side + turn));
        let candidates =
            azimuths.map(|azimuth| Self::new(about, azimuth, elevation)).map(|frame| (merit(&frame), frame));
        // The margin lets the usual direction win among equals.
        let best = candidates.reduce(|best, next| if next.0 > best.0 + 0.01 * best.0.abs() { next } else { best });
        best.map_or_else(|| Self::new(about, -45.0, elevation), |(_, frame)| frame)
    }

    /// Dragged by so many degrees to the right and down.
    pub fn orbited(&self, right: f64, down: f64) -> Viewpoint {
        let azimuth = (self.azimuth - right + 180.0).rem_euclid(360.0) - 180.0;
        Viewpoint::Angles { azimuth, elevation: (self.elevation + down).clamp(-90.0, 90.0), about: Some(self.about) }
    }
}

fn middle_of_row(mesh: &LayerMesh, row: usize) -> Point {
    (0..mesh.us.len()).map(|column| mesh.point(0, column, row, 1.0)).collect::<Bounds>().centre()
}

/// As a vector, of the outermost interface.
fn outer_area(mesh: &LayerMesh) -> Vector {
    let at = |column: usize, row: usize| mesh.point(mesh.coverage.len(), column, row, 1.0);
    (0..mesh.last_row())
        .map(|row| (at(mesh.last_column(), row) - at(0, row)).cross(&(at(0, row + 1) - at(0, row))))
        .sum()
}

/// The area that faces the eye, a convex side counting a little more than a concave one.
fn shown_area(shown_parts: &[ShownPart], toward: Vector) -> f64 {
    let vertices = shown_parts
        .iter()
        .flat_map(|shown_part| &shown_part.faces)
        .flat_map(|face| face.mesh.vertices.iter().zip(&face.areas));
    vertices
        .map(|(vertex, area)| {
            area * vertex.shape.normal.dot(&toward).max(0.0) * if vertex.shape.mean() > 0.0 { 1.1 } else { 1.0 }
        })
        .sum()
}

/// -1 or 1: the end of the axis at which an impeller is narrower, and else its start.
fn inlet_side(shown_parts: &[ShownPart], axis: Axis) -> f64 {
    let points = || {
        shown_parts
            .iter()
            .flat_map(|shown_part| &shown_part.part.points)
            .map(|&point| (axis.coordinate(point), axis.radius(point)))
    };
    let count = points().count() as f64;
    let (axial, radius) =
        points().fold((0.0, 0.0), |sum, (axial, radius)| (sum.0 + axial / count, sum.1 + radius / count));
    let (together, spread) =
        points().fold((0.0, 0.0), |sum, (a, r)| (sum.0 + (a - axial) * (r - radius), sum.1 + (a - axial).powi(2)));
    if together < -0.4 * spread { 1.0 } else { -1.0 }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Camera {
    pub frame: ViewFrame,
    pub canvas: Canvas,
    /// The point at the middle of the canvas, and the length that fills its height.
    pub focus: Focus,
    /// The middle and the radius of a ball round everything.
    pub extent: (Point, f64),
    /// Along the frame's axes, round all that is drawn. `None` where the framing does not see all of it.
    reach: Option<Bounds>,
}

impl Camera {
    pub(crate) fn new(
        frame: ViewFrame,
        shown_parts: &[ShownPart],
        bodies: &[Option<Arrangement>],
        view: &View,
        canvas: Canvas,
        rooms: [FreeArea; 2],
    ) -> Self {
        let (mut all, mut seen) = (Bounds::EMPTY, Bounds::EMPTY);
        let in_frame = |point: Point| {
            Point::new(frame.right.dot(&point.coords), frame.up.dot(&point.coords), frame.toward.dot(&point.coords))
        };
        for (shown_part, body) in shown_parts.iter().zip(bodies) {
            let hairs = if view.hairs || (view.scan_hairs && shown_part.part.comparison().is_some()) {
                NORMAL_LENGTH * shown_part.part.size()
            } else {
                0.0
            };
            let mut include = |point: Point, is_kept: bool| {
                let own = Bounds { min: in_frame(point), max: in_frame(point) }.padded(hairs);
                (all, seen) = (all.union(own), if is_kept { seen.union(own) } else { seen });
            };
            // The margin takes in the vertices just beyond a cut, and so its face.
            let (clipping, margin) =
                (Clipping::new(&shown_part.part, view.removing_cut(), frame.toward), 0.03 * shown_part.part.size());
            shown_part.for_each_point(view.row, |point| include(point, clipping.depth(point) <= margin));
            body.iter().for_each(|body| {
                body.for_each_point(|point, lift| include(point + lift, clipping.depth(point) <= margin))
            });
            if body.is_some() && view.wound.is_some() {
                eye_path_bounds(&shown_part.part).into_iter().for_each(|point| include(point, true));
            }
        }

        if all.diagonal() == 0.0 {
            all = Bounds::from_iter([all.centre()]).padded(1.0);
        }
        if seen.diagonal() < 0.05 * all.diagonal() {
            seen = all;
        }
        let [middle, of_all] = [seen, all]
            .map(|own| own.centre())
            .map(|at| Point::from(frame.right * at.x + frame.up * at.y + frame.toward * at.z));
        let span = (seen.max - seen.min).sup(&Vector::repeat(1e-3 * seen.diagonal()));
        let [first, second] = rooms.map(|room| ((span.x / room.size[0]).max(span.y / room.size[1]), room));
        let (per_pixel, room) = if first.0 <= second.0 { first } else { second };
        let centre = middle
            + (frame.right * (canvas.width / 2.0 - room.middle[0]) + frame.up * (room.middle[1] - canvas.height / 2.0))
                * per_pixel;
        let focus = view.focus.unwrap_or(Focus { centre, height: per_pixel * canvas.height });
        let dots = shown_parts.iter().flat_map(|ShownPart { part, .. }| {
            let points = if view.points { &part.points[..] } else { &[] };
            points.iter().copied().chain(part.findings.iter().filter_map(|finding| finding.place))
        });
        let reach = (!view.row && !view.scan_hairs && view.wound.is_none())
            .then(|| all.union(dots.map(in_frame).collect()).padded(0.005 * all.diagonal()));
        Self { frame, canvas, focus, extent: (of_all, all.diagonal() / 2.0), reach }
    }

    /// The upper left and the lower right of the pixels outside which the model draws nothing. There is at least one.
    pub fn covered(&self) -> [[u32; 2]; 2] {
        const LINES: f64 = 12.0;
        let (size, margin) = (self.canvas.pixels(), LINES * self.canvas.zoom.max(1.0));
        let Some(Bounds { min, max }) = self.reach else { return [[0; 2], size] };
        let [first, last] = [[min.x, max.y], [max.x, min.y]]
            .map(|[x, y]| self.position_of(Point::from(self.frame.right * x + self.frame.up * y)));
        let from = [0, 1].map(|k| ((first[k] - margin) as u32).min(size[k].saturating_sub(1)));
        [from, [0, 1].map(|k| ((last[k] + margin) as u32).min(size[k]).max(from[k] + 1))]
    }

    pub fn length_per_pixel(&self) -> f64 {
        self.focus.height / self.canvas.height
    }

    /// The point at the depth of the focus that is drawn at `position`.
    pub fn point_at(&self, [x, y]: Position) -> Point {
        let offset = self.frame.right * (x - self.canvas.width / 2.0) + self.frame.up * (self.canvas.height / 2.0 - y);
        self.focus.centre + offset * self.length_per_pixel()
    }

    /// Where a point is drawn.
    pub fn position_of(&self, point: Point) -> Position {
        let offset = (point - self.focus.centre) / self.length_per_pixel();
        [self.canvas.width / 2.0 + offset.dot(&self.frame.right), self.canvas.height / 2.0 - offset.dot(&self.frame.up)]
    }

    /// The camera that draws only a part of its canvas, just as it draws it.
    pub fn cropped(&self, [left, top]: Position, [width, height]: [f64; 2]) -> Self {
        let focus = Focus {
            centre: self.point_at([left + width / 2.0, top + height / 2.0]),
            height: height * self.length_per_pixel(),
        };
        Self { focus, canvas: Canvas { width, height, ..self.canvas }, ..*self }
    }

    /// The focus with which the model has followed a drag.
    pub fn panned(&self, [right, down]: Position) -> Focus {
        Focus {
            centre: self.point_at([self.canvas.width / 2.0 - right, self.canvas.height / 2.0 - down]),
            ..self.focus
        }
    }

    /// The focus with which everything is `factor` times as large, and what is at `position` stays there.
    pub fn zoomed(&self, position: Position, factor: f64) -> Focus {
        let height = (self.focus.height / factor).clamp(2e-4 * self.extent.1, 100.0 * self.extent.1);
        Focus { centre: self.point_at(position).lerp(&self.focus.centre, height / self.focus.height), height }
    }

    /// `focus`, drawn back if need be until it shows all that this camera does.
    pub fn included_in(&self, focus: Focus) -> Focus {
        let offset = (self.focus.centre - focus.centre).dot(&self.frame.up).abs();
        Focus { height: focus.height.max(self.focus.height + 2.0 * offset), ..focus }
    }

    /// The viewpoint and focus after a turn in degrees, with `pivot` staying where it is drawn.
    pub fn orbited(&self, pivot: Point, right: f64, down: f64) -> (Viewpoint, Focus) {
        let view = View { from: self.frame.orbited(right, down), ..View::default() };
        let (turned, offset) = (ViewFrame::of(&[], &view), self.focus.centre - pivot);
        let centre = pivot + turned.right * offset.dot(&self.frame.right) + turned.up * offset.dot(&self.frame.up);
        (view.from, Focus { centre, ..self.focus })
    }
}
