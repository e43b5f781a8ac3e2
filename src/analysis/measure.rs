//! A part's area, volume and bounding box, and how closely it passes through its input points.
//!
//! All are computed on the spline and not on a mesh of it.

use rayon::prelude::*;
use serde::Serialize;

use super::layers::LayerMeasures;
use super::quadrature::{FOUR_POINTS, gauss_nodes};
use super::search::Prober;
use crate::geometry::{Border, Bounds, Point, Surface, SurfaceLocator, Triangle, Uv};
use crate::mesh::fill;
use crate::model::{Axis, Face, Part, Units};

/// The area, the volume and the bounding box of a part, in the model's units.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measures {
    /// The area of the part's faces, without their caps. Under layers this is the innermost surface.
    pub area: f64,
    /// The area of the two caps that close a blade or a mandrel, if it has caps.
    pub cap_area: Option<f64>,
    /// The volume of the material, if the part is a solid. For a layered part it is that of all layers, without the
    /// mandrel.
    pub volume: Option<f64>,
    /// The smallest box along the coordinate axes that contains the part.
    pub bounds: Bounds,
}

impl Measures {
    /// Measures a part.
    ///
    /// ```
    /// let model = loftwind::load(&["example:torus".into()], None)?;
    /// let measures = loftwind::Measures::of(&model.parts[0]);
    /// assert!((measures.bounds.max.x - 85.0).abs() < 1e-3);
    /// # Ok::<(), loftwind::Error>(())
    /// ```
    pub fn of(part: &Part) -> Self {
        Self::with_layers(part, Units::default()).0
    }

    /// Measures a part and each of its layers, from the inside out. The model's `units` are needed for the masses.
    pub fn with_layers(part: &Part, units: Units) -> (Self, Vec<LayerMeasures>) {
        let Some(body) = part.layers() else { return (Self::of_faces(part), Vec::new()) };
        let (faces, layers) = rayon::join(|| Self::of_faces(part), || LayerMeasures::of(body, units));
        // The plies of a laminated blade fill its faces, so those give the volume.
        let measures = if body.fills_faces() {
            faces
        } else {
            Self { cap_area: None, volume: Some(layers.iter().map(|layer| layer.volume).sum()), ..faces }
        };
        (measures, layers)
    }

    /// Integrates over the faces by Gauss-Legendre quadrature. The volume follows from the divergence theorem, so it is
    /// right only if the faces and caps are closed.
    fn of_faces(part: &Part) -> Self {
        let centre = part.hull().centre();
        let (mut area, mut volume) = (0.0, 0.0);
        for face in &part.faces {
            let [(us, u_weights), (vs, v_weights)] =
                [face.surface.u(), face.surface.v()].map(|knots| gauss_nodes(knots, FOUR_POINTS, 8));
            for (&v, v_weight) in vs.iter().zip(&v_weights) {
                for (&u, u_weight) in us.iter().zip(&u_weights) {
                    let jet = face.surface.jet(Uv::new(u, v));
                    let area_vector = jet.du.cross(&jet.dv) * (u_weight * v_weight);
                    area += area_vector.norm();
                    volume += area_vector.dot(&(jet.point - centre)) / 3.0;
                }
            }
        }
        for triangle in part.mesh().into_iter().flat_map(|mesh| mesh.flat_triangles()) {
            area += triangle.area_vector().norm();
            volume += triangle.area_vector().dot(&(triangle.0[0] - centre)) / 3.0;
        }
        // A polygon has less area than its curve, so the outlines of the caps are taken very finely.
        let caps: Vec<Triangle> = part.faces.iter().flat_map(|face| cap_triangles(face, 1e-7 * part.size())).collect();
        volume += caps.iter().map(|cap| cap.area_vector().dot(&(cap.0[0] - centre)) / 3.0).sum::<f64>();
        Self {
            area,
            cap_area: (!caps.is_empty()).then(|| caps.iter().map(|cap| cap.area_vector().norm()).sum()),
            volume: part.is_solid.then_some(volume),
            bounds: part.surfaces().map(tight_bounds).chain(part.mesh().map(|mesh| mesh.bounds)).collect(),
        }
    }
}

/// The triangles of the two caps that close a face, with their outlines within `tolerance` of the spline. A face with
/// no caps gives none.
pub fn cap_triangles(face: &Face, tolerance: f64) -> Vec<Triangle> {
    if !face.capped {
        return Vec::new();
    }
    let ends = [Border::VStart, Border::VEnd].map(|end| face.surface.border(end).polyline(tolerance));
    let fill_wire =
        |wire: Vec<Point>| fill::cap(&wire).into_iter().map(move |corners| Triangle(corners.map(|i| wire[i])));
    fill::boundary_loops(ends, tolerance).into_iter().flat_map(fill_wire).collect()
}

/// The bounding box of the surface itself, which is smaller than that of its control points.
///
/// Each extreme is found as the point nearest to a target far beyond the best sample in that direction.
fn tight_bounds(surface: &Surface) -> Bounds {
    let (us, vs) = (surface.u().subdivided(2, 32), surface.v().subdivided(2, 32));
    let samples: Vec<(Uv, Point)> =
        vs.iter().flat_map(|&v| us.iter().map(move |&u| Uv::new(u, v))).map(|uv| (uv, surface.point(uv))).collect();
    let far = 1e3 * surface.hull().diagonal();
    let extremes =
        Axis::ALL.into_iter().flat_map(|axis| [axis.direction(), -axis.direction()]).filter_map(|direction| {
            let &(seed, point) =
                samples.iter().max_by(|a, b| a.1.coords.dot(&direction).total_cmp(&b.1.coords.dot(&direction)))?;
            Some(surface.project(point + direction * far, seed, surface.domain()).point)
        });
    extremes.collect()
}

/// How far points lie from a part's surface.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
#[non_exhaustive]
pub struct FitError {
    /// The number of points.
    pub points: usize,
    /// The largest distance.
    pub max: f64,
    /// The mean distance.
    pub mean: f64,
    /// The root mean square of the distances.
    pub rms: f64,
}

impl FitError {
    /// The distances of `points` from the faces of the prober's part.
    pub fn of(prober: &Prober, points: &[Point]) -> Self {
        Self::from_distances(&points.par_iter().map(|&point| prober.nearest(point).1.distance).collect::<Vec<_>>())
    }

    /// The distances of the part's own input points, or `None` if it has none.
    ///
    /// In a layered part each point is measured from the interface that it was given for.
    pub fn of_input(prober: &Prober) -> Option<Self> {
        let part = Some(prober.part()).filter(|part| !part.points.is_empty())?;
        let Some(body) = part.outer_layers() else {
            return Some(Self::of(prober, &part.points));
        };
        let distances_to_interface = |(points, surface): (&Vec<Point>, &Surface)| {
            let locator = SurfaceLocator::new(surface);
            points.par_iter().map(|&point| locator.closest(point).distance).collect::<Vec<_>>()
        };
        Some(Self::from_distances(
            &body
                .input_points
                .iter()
                .zip(body.volume.interfaces())
                .flat_map(distances_to_interface)
                .collect::<Vec<_>>(),
        ))
    }

    fn from_distances(distances: &[f64]) -> Self {
        let count = distances.len().max(1) as f64;
        Self {
            points: distances.len(),
            max: distances.iter().copied().fold(0.0, f64::max),
            mean: distances.iter().sum::<f64>() / count,
            rms: (distances.iter().map(|distance| distance * distance).sum::<f64>() / count).sqrt(),
        }
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;
    use std::sync::Arc;

    use super::*;
    use crate::analysis::test_parts::{assert_relative, cone};

    #[test]
    fn a_frustum_has_its_closed_form_measures() {
        let measures = Measures::of(&cone([10.0, 7.0], 4.0));
        assert_relative(measures.area, PI * 17.0 * 5.0, 1e-5);
        assert_relative(measures.cap_area.unwrap(), PI * 149.0, 1e-5);
        assert_relative(measures.volume.unwrap(), PI * 4.0 / 3.0 * (100.0 + 70.0 + 49.0), 1e-5);
        assert!((measures.bounds.max - Point::new(10.0, 10.0, 4.0)).norm() < 1e-4);
    }

    #[test]
    fn the_fit_error_gives_the_statistics_of_the_distances() {
        let prober = Prober::new(Arc::new(cone([10.0; 2], 20.0)));
        let error = FitError::of(&prober, &[Point::new(13.0, 0.0, 5.0), Point::new(0.0, 6.0, 9.0)]);
        assert_relative(error.max, 4.0, 1e-6);
        assert_relative(error.mean, 3.5, 1e-6);
        assert_relative(error.rms, 12.5f64.sqrt(), 1e-6);
    }
}
