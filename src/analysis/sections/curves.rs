//! A part's sections as curves to hand on: in space, as splines, and laid flat.

use super::cut::{Cut, CutSurface};
use super::section::{SectionCurve, even_sections, section};
use crate::geometry::{Curve, Interpolation, Point, Point2, Scheme, SplineError, Vector, chord_lengths, polygon};
use crate::mesh::{PartMesh, Quality};
use crate::model::{Axis, Part, Radial};

/// Of a part that was given no sections, or only one.
const DEFAULT_COUNT: usize = 11;
/// A traced curve that turns by more at a point has a corner there. Its mesh turns by less.
const CORNER_DEG: f64 = 35.0;

/// Which sections.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum SectionChoice {
    At(Cut),
    /// Evenly spaced from end to end.
    Count(usize),
    /// Those that the part was made from.
    Given,
}

#[derive(Debug, Clone, PartialEq)]
pub struct SectionTrace {
    /// A closed curve repeats its first point, to the last bit.
    pub points: Vec<Point>,
    /// Known if it runs along the surface's own parameter.
    exact: Option<Curve>,
}

impl SectionChoice {
    /// The lines between their points stay within `tolerance` of the surface.
    pub fn trace(self, part: &Part, tolerance: f64) -> Vec<SectionTrace> {
        let given = part.sections.as_ref().map(|stack| &stack.given).filter(|given| !given.is_empty());
        let at = |surface| match self {
            Self::Count(count) => even_sections(surface, count),
            _ => given.cloned().unwrap_or_else(|| even_sections(surface, DEFAULT_COUNT)),
        };
        if let Self::At(cut) = self {
            let curves = section(part, &PartMesh::new(part, Quality::within(tolerance)), cut.surface(part));
            return curves
                .iter()
                .map(SectionCurve::polyline)
                .map(|points| SectionTrace { points, exact: None })
                .collect();
        }
        let slack = 1e-9 * part.size();
        let of_curve = |curve: Curve| {
            let mut points = curve.polyline(tolerance);
            let (first, last) = (points[0], points.len() - 1);
            if (points[last] - first).norm() <= slack {
                points[last] = first;
            }
            SectionTrace { points, exact: Some(curve) }
        };
        part.faces
            .iter()
            .map(|face| &face.surface)
            .flat_map(|surface| at(surface).into_iter().map(|v| of_curve(surface.curve_at_v(v))))
            .collect()
    }
}

impl SectionTrace {
    pub fn is_closed(&self) -> bool {
        self.points.first() == self.points.last()
    }

    /// As at a pole.
    pub fn is_point(&self, tolerance: f64) -> bool {
        self.points.iter().all(|point| (point - self.points[0]).norm() <= tolerance)
    }

    /// The surface's own curve, or else a cubic that follows the points and keeps their corners.
    pub fn spline(&self) -> Result<Curve, SplineError> {
        if let Some(exact) = &self.exact {
            return Ok(exact.clone());
        }
        let (points, last) = (&self.points, self.points.len() - 1);
        let turns = |before: usize, at: usize, after: usize| {
            (points[at] - points[before]).angle(&(points[after] - points[at])) > CORNER_DEG.to_radians()
        };
        let corners = (1..last).filter(|&k| turns(k - 1, k, k + 1)).collect();
        let periodic = self.is_closed() && !turns(last - 1, 0, 1);
        Interpolation { scheme: Scheme::Cubic, nodes: chord_lengths(points), periodic, corners }.follow(points)
    }

    /// Unit, and of either sense. `None` unless it encloses an area in a plane.
    fn plane(&self, tolerance: f64) -> Option<Vector> {
        let normal = polygon::area_vector(&self.points).try_normalize(tolerance * tolerance)?;
        self.points.iter().all(|point| (point - self.points[0]).dot(&normal).abs() <= tolerance).then_some(normal)
    }
}

/// Sections of a part on one sheet. A cut, a cylinder or a plane keeps its lengths; other curves are seen along the span.
pub fn laid_flat(part: &Part, sections: SectionChoice, traces: &[SectionTrace]) -> Vec<Vec<Point2>> {
    let on = |level: CutSurface, trace: &SectionTrace| {
        trace.points.iter().map(|&point| Point2::from(level.flat(point))).collect::<Vec<_>>()
    };
    if let SectionChoice::At(cut) = sections {
        return traces.iter().map(|trace| on(cut.surface(part), trace)).collect();
    }
    let tolerance = 1e-4 * part.size();
    let radii = |trace: &SectionTrace| {
        trace
            .points
            .iter()
            .map(|&point| part.placement.radial.of(point))
            .fold([f64::MAX, f64::MIN], |[least, most], own| [least.min(own), most.max(own)])
    };
    let is_stack = matches!(part.placement.radial, Radial::Along(_)) || part.blade().is_some();
    if is_stack && traces.iter().map(radii).all(|[least, most]| most - least <= 10.0 * tolerance) {
        return traces
            .iter()
            .map(|trace| on(Cut::Radius(radii(trace).iter().sum::<f64>() / 2.0).surface(part), trace))
            .collect();
    }
    let across = |normal: Vector| {
        let (axis, nearest) = (part.placement.radial.axis().direction(), Axis::nearest(normal));
        let normal = normal * normal[nearest as usize].signum();
        // The machine's axis runs to the right where it can.
        let right = if normal.dot(&axis).abs() < 0.7 { axis } else { nearest.across()[0].direction() };
        CutSurface::Plane { normal, first: (right - normal * right.dot(&normal)).normalize(), offset: 0.0 }
    };
    let planes: Option<Vec<Vector>> = traces.iter().map(|trace| trace.plane(tolerance)).collect();
    match planes.filter(|planes| planes.iter().any(|own| own.cross(&planes[0]).norm() > 0.05)) {
        Some(planes) => {
            let centred = |(trace, normal): (&SectionTrace, Vector)| {
                let middle = Point2::from(across(normal).flat(polygon::centroid(&trace.points))).coords;
                on(across(normal), trace).into_iter().map(|point| point - middle).collect()
            };
            traces.iter().zip(planes).map(centred).collect()
        }
        None => {
            let shown: Vector = traces.iter().map(|trace| polygon::area_vector(&trace.points)).sum();
            let level = across(
                shown.try_normalize(tolerance * tolerance).unwrap_or_else(|| part.placement.radial.axis().direction()),
            );
            traces.iter().map(|trace| on(level, trace)).collect()
        }
    }
}
