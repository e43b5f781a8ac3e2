//! Area, volume, extent and fit, taken from the spline and not from a mesh.

use rayon::prelude::*;
use serde::Serialize;

use super::layers::LayerMeasures;
use super::search::Prober;
use crate::geometry::{Border, Bounds, Knots, Point, Surface, SurfaceLocator, Triangle, Uv};
use crate::mesh::fill;
use crate::model::{Axis, Face, Part, Units};

/// Gauss and Legendre's four nodes on 0..1, with their weights.
const GAUSS: [(f64, f64); 4] = [
    (0.069_431_844_202_973_71, 0.173_927_422_568_726_93),
    (0.330_009_478_207_571_87, 0.326_072_577_431_273_07),
    (0.669_990_521_792_428_1, 0.326_072_577_431_273_07),
    (0.930_568_155_797_026_3, 0.173_927_422_568_726_93),
];

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Measures {
    /// Of the part's own surface, without its caps.
    pub area: f64,
    pub cap_area: Option<f64>,
    /// Of its material: for a layered part, all layers without the mandrel.
    pub volume: Option<f64>,
    pub bounds: Bounds,
}

impl Measures {
    pub fn of(part: &Part) -> Self {
        Self::with_layers(part, Units::default()).0
    }

    /// With those of each layer.
    pub fn with_layers(part: &Part, units: Units) -> (Self, Vec<LayerMeasures>) {
        let Some(body) = part.layers() else { return (Self::of_faces(part), Vec::new()) };
        let (faces, layers) = rayon::join(|| Self::of_faces(part), || LayerMeasures::of(body, units));
        // Plies fill the blade that its faces bound.
        let whole = if body.fills_faces() {
            faces
        } else {
            Self { cap_area: None, volume: Some(layers.iter().map(|layer| layer.volume).sum()), ..faces }
        };
        (whole, layers)
    }

    fn of_faces(part: &Part) -> Self {
        let centre = part.hull().centre();
        let (mut area, mut volume) = (0.0, 0.0);
        for face in &part.faces {
            let (us, vs) = (gauss_nodes(face.surface.u()), gauss_nodes(face.surface.v()));
            for ((u, du), (v, dv)) in vs.iter().flat_map(|v| us.iter().map(move |u| (*u, *v))) {
                let jet = face.surface.jet(Uv::new(u, v));
                let element = jet.du.cross(&jet.dv) * (du * dv);
                area += element.norm();
                volume += element.dot(&(jet.point - centre)) / 3.0;
            }
        }
        for facet in part.mesh().into_iter().flat_map(|facets| facets.flat_triangles()) {
            area += facet.area_vector().norm();
            volume += facet.area_vector().dot(&(facet.0[0] - centre)) / 3.0;
        }
        let caps: Vec<Triangle> = part.faces.iter().flat_map(|face| cap_triangles(face, 1e-7 * part.size())).collect();
        volume += caps.iter().map(|cap| cap.area_vector().dot(&(cap.0[0] - centre)) / 3.0).sum::<f64>();
        Self {
            area,
            cap_area: (!caps.is_empty()).then(|| caps.iter().map(|cap| cap.area_vector().norm()).sum()),
            volume: part.is_solid.then_some(volume),
            bounds: part
                .surfaces()
                .map(tight_bounds)
                .chain(part.mesh().into_iter().map(|facets| facets.bounds))
                .collect(),
        }
    }
}

fn gauss_nodes(knots: &Knots) -> Vec<(f64, f64)> {
    let in_cell =
        |cell: &[f64]| GAUSS.map(|(at, weight)| (cell[0] + (cell[1] - cell[0]) * at, (cell[1] - cell[0]) * weight));
    knots.subdivided(1, 8).windows(2).flat_map(in_cell).collect()
}

pub fn cap_triangles(face: &Face, tolerance: f64) -> Vec<Triangle> {
    if !face.capped {
        return Vec::new();
    }
    let ends = [Border::VStart, Border::VEnd].map(|end| face.surface.border(end).polyline(tolerance));
    let across = |rim: Vec<Point>| fill::cap(&rim).into_iter().map(move |corners| Triangle(corners.map(|i| rim[i])));
    fill::wires(ends, tolerance).into_iter().flat_map(across).collect()
}

/// Each extreme is the point nearest to a target far beyond the best sample.
fn tight_bounds(surface: &Surface) -> Bounds {
    let (us, vs) = (surface.u().subdivided(2, 32), surface.v().subdivided(2, 32));
    let samples: Vec<(Uv, Point)> =
        vs.iter().flat_map(|&v| us.iter().map(move |&u| Uv::new(u, v))).map(|uv| (uv, surface.point(uv))).collect();
    let reach = 1e3 * surface.hull().diagonal();
    let extremes = Axis::ALL.into_iter().flat_map(|axis| [axis.direction(), -axis.direction()]).filter_map(|way| {
        let &(seed, point) = samples.iter().max_by(|a, b| a.1.coords.dot(&way).total_cmp(&b.1.coords.dot(&way)))?;
        Some(surface.project(point + way * reach, seed, surface.domain()).point)
    });
    extremes.collect()
}

/// How far the input points lie from the surface.
#[derive(Debug, Clone, Copy, PartialEq, Serialize)]
pub struct FitError {
    pub points: usize,
    pub max: f64,
    pub mean: f64,
    pub rms: f64,
}

impl FitError {
    pub fn of(prober: &Prober, points: &[Point]) -> Self {
        Self::from_distances(&points.par_iter().map(|&point| prober.nearest(point).1.distance).collect::<Vec<_>>())
    }

    /// Of the part's own input, each point from the interface that it was given for. `None` if it has no points.
    pub fn of_input(prober: &Prober) -> Option<Self> {
        let part = Some(prober.part()).filter(|part| !part.points.is_empty())?;
        let Some(body) = part.outer_layers() else {
            return Some(Self::of(prober, &part.points));
        };
        let of_interface = |(points, surface): (&Vec<Point>, &Surface)| {
            let locator = SurfaceLocator::new(surface);
            points.par_iter().map(|&point| locator.closest(point).distance).collect::<Vec<_>>()
        };
        Some(Self::from_distances(
            &body.input_points.iter().zip(body.volume.interfaces()).flat_map(of_interface).collect::<Vec<_>>(),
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
