//! The direction from which a model is seen, and choosing the side for an axonometric view.

use crate::figure::shown_part::ShownPart;
use crate::geometry::{Bounds, Point, Vector};
use crate::mesh::LayerMesh;
use crate::model::Axis;
use crate::scene::{View, Viewpoint};

/// A later side is chosen only if it scores better by this fraction, so that the conventional one wins among equals.
const TIE_MARGIN: f64 = 0.01;

/// A direction of view, as angles and as three orthonormal vectors.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct ViewFrame {
    /// The up axis, about which the azimuth is measured.
    pub about: Axis,
    pub azimuth_deg: f64,
    pub elevation_deg: f64,
    /// The direction in the model that points right in the picture.
    pub right: Vector,
    /// The direction in the model that points up in the picture.
    pub up: Vector,
    /// The direction from the model to the eye.
    pub toward: Vector,
}

impl ViewFrame {
    /// The frame of an eye at these angles about the up axis.
    pub fn new(about: Axis, azimuth_deg: f64, elevation_deg: f64) -> Self {
        let (sin, cos) = elevation_deg.to_radians().sin_cos();
        let toward = about.cylindrical(sin, cos, azimuth_deg.to_radians()).coords;
        let right = about.cylindrical(0.0, 1.0, (azimuth_deg + 90.0).to_radians()).coords;
        Self { about, azimuth_deg, elevation_deg, right, up: toward.cross(&right), toward }
    }

    /// The frame for a view's viewpoint. The parts decide from which side an axonometric view looks.
    pub(crate) fn of(shown_parts: &[ShownPart], view: &View) -> Self {
        let fixed = |azimuth, elevation| Self::new(view.up.unwrap_or_default(), azimuth, elevation);
        let axonometric = |turn, elevation| Self::axonometric(shown_parts, view, turn, elevation);
        match view.from {
            Viewpoint::Isometric => axonometric(45.0, 0.5f64.sqrt().atan().to_degrees()),
            // At these angles the depth axis is drawn at half the scale of the other two.
            Viewpoint::Dimetric => axonometric(0.125f64.sqrt().asin().to_degrees(), (1.0f64 / 3.0).asin().to_degrees()),
            Viewpoint::Trimetric => axonometric(30.0, 25.0),
            Viewpoint::Front => fixed(-90.0, 0.0),
            Viewpoint::Back => fixed(90.0, 0.0),
            Viewpoint::Left => fixed(180.0, 0.0),
            Viewpoint::Right => fixed(0.0, 0.0),
            Viewpoint::Top => fixed(-90.0, 90.0),
            Viewpoint::Bottom => fixed(-90.0, -90.0),
            Viewpoint::Angles { azimuth, elevation, about } => {
                Self::new(about.or(view.up).unwrap_or_default(), azimuth, elevation)
            }
        }
    }

    /// The view that shows the model best, of the eight that are turned by `turn_deg` from a side.
    fn axonometric(shown_parts: &[ShownPart], view: &View, turn_deg: f64, elevation_deg: f64) -> Self {
        let first = shown_parts.first();
        let row_axis =
            first.and_then(|first| first.part.placement.row.as_ref()).filter(|_| view.row).map(|row| row.axis);
        // A row is drawn with its axis level.
        let upright = first.map(|first| first.part.placement.upright);
        let upright = upright.map(|upright| if Some(upright) == row_axis { upright.across()[1] } else { upright });
        let about = view.up.or(upright).unwrap_or_default();
        let score = |toward: Vector| match (row_axis, first.and_then(|first| first.layers.as_ref())) {
            (Some(axis), _) => toward.dot(&axis.direction()) * inlet_side(shown_parts, axis),
            (None, Some(mesh)) if mesh.body.fills_faces() => outer_area_vector(mesh).dot(&toward),
            // The steps of a cutaway face the end of the body.
            (None, Some(mesh)) => toward.dot(&(centre_of_row(mesh, mesh.last_row()) - centre_of_row(mesh, 0))),
            (None, None) => facing_area(shown_parts, toward),
        };
        let azimuths =
            [turn_deg, -turn_deg].into_iter().flat_map(|turn| [-90.0, 0.0, 90.0, 180.0].map(|side| side + turn));
        let scored =
            azimuths.map(|azimuth| Self::new(about, azimuth, elevation_deg)).map(|frame| (score(frame.toward), frame));
        let best = scored.reduce(|best, next| if next.0 > best.0 + TIE_MARGIN * best.0.abs() { next } else { best });
        best.map_or_else(|| Self::new(about, -45.0, elevation_deg), |(_, frame)| frame)
    }

    /// The frame after the model has been dragged by so many degrees to the right and down.
    pub fn orbited(&self, right_deg: f64, down_deg: f64) -> Self {
        let azimuth_deg = (self.azimuth_deg - right_deg + 180.0).rem_euclid(360.0) - 180.0;
        Self::new(self.about, azimuth_deg, (self.elevation_deg + down_deg).clamp(-90.0, 90.0))
    }

    /// The viewpoint that gives this frame, whatever the model is.
    pub fn viewpoint(&self) -> Viewpoint {
        Viewpoint::Angles { azimuth: self.azimuth_deg, elevation: self.elevation_deg, about: Some(self.about) }
    }

    /// A point's coordinates along `right`, `up` and `toward`.
    pub(super) fn to_frame(self, point: Point) -> Point {
        Point::new(self.right.dot(&point.coords), self.up.dot(&point.coords), self.toward.dot(&point.coords))
    }

    /// The point of the model with these coordinates along `right`, `up` and `toward`.
    pub(super) fn to_model(self, point: Point) -> Point {
        Point::from(self.right * point.x + self.up * point.y + self.toward * point.z)
    }
}

fn centre_of_row(mesh: &LayerMesh, row: usize) -> Point {
    (0..mesh.us.len()).map(|column| mesh.point(0, column, row, 1.0)).collect::<Bounds>().centre()
}

/// Roughly the area of the outermost interface of an open body, as a vector along its mean normal.
fn outer_area_vector(mesh: &LayerMesh) -> Vector {
    let at = |column: usize, row: usize| mesh.point(mesh.body.layers.len(), column, row, 1.0);
    (0..mesh.last_row())
        .map(|row| (at(mesh.last_column(), row) - at(0, row)).cross(&(at(0, row + 1) - at(0, row))))
        .sum()
}

/// The projected area of the faces that are turned to the eye. A convex side counts a little more than a concave one.
fn facing_area(shown_parts: &[ShownPart], toward: Vector) -> f64 {
    let faces = shown_parts.iter().flat_map(|shown_part| &shown_part.faces);
    let vertices = faces.flat_map(|face| face.mesh.vertices.iter().map(|vertex| &vertex.shape).zip(&face.areas));
    vertices
        .map(|(shape, area)| area * shape.normal.dot(&toward).max(0.0) * if shape.mean() > 0.0 { 1.1 } else { 1.0 })
        .sum()
}

/// The end of the axis at which a row's inlet lies: 1 if its radius falls steeply along the axis, and else -1.
///
/// An impeller is narrower at its inlet. The slope is that of the least-squares line of radius over axial position.
fn inlet_side(shown_parts: &[ShownPart], axis: Axis) -> f64 {
    const STEEP_SLOPE: f64 = 0.4;
    let points = shown_parts.iter().flat_map(|shown_part| &shown_part.part.points);
    let meridional: Vec<[f64; 2]> = points.map(|&point| [axis.coordinate(point), axis.radius(point)]).collect();
    let [mean_axial, mean_radius] =
        [0, 1].map(|k| meridional.iter().map(|at| at[k] / meridional.len() as f64).sum::<f64>());
    let covariance: f64 = meridional.iter().map(|[axial, radius]| (axial - mean_axial) * (radius - mean_radius)).sum();
    let variance: f64 = meridional.iter().map(|[axial, _]| (axial - mean_axial).powi(2)).sum();
    if covariance < -STEEP_SLOPE * variance { 1.0 } else { -1.0 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn isometric_and_dimetric_views_foreshorten_the_axes_as_their_names_say() {
        let scales = |from: Viewpoint| {
            let frame = ViewFrame::of(&[], &View { from, ..View::default() });
            Axis::ALL.map(|axis| frame.to_frame(axis.direction().into()).coords.xy().norm())
        };
        assert!(scales(Viewpoint::Isometric).iter().all(|scale| (scale - (2.0f64 / 3.0).sqrt()).abs() < 1e-12));
        let [x, y, z] = scales(Viewpoint::Dimetric);
        assert!((x - z).abs() < 1e-12 && (y - z / 2.0).abs() < 1e-12, "{x} {y} {z}");
    }
}
