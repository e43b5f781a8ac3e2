//! A part's sections as curves for export and drawing: as polylines in space, as splines, and laid flat.

use super::cut::{Cut, CutSurface};
use super::section::{SectionCurve, even_sections, section};
use crate::geometry::{Curve, Interpolation, Point, Point2, Scheme, SplineError, Vector, chord_lengths, polygon};
use crate::mesh::{PartMesh, Quality};
use crate::model::{Axis, Part, Radial};

/// The number of sections that stand in for the given ones, where a part was not made from any.
const DEFAULT_COUNT: usize = 11;
/// A traced polyline that turns by more than this at a point has a corner there. On a smooth surface the mesh turns by
/// less.
const CORNER_DEG: f64 = 35.0;

/// Which sections of a part are wanted.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum SectionChoice {
    /// The curves in which one cut meets the part.
    At(Cut),
    /// This many sections, evenly spaced from one end of the part to the other.
    Count(usize),
    /// The sections that the part was made from.
    Given,
}

/// One curve of a section.
#[derive(Debug, Clone, PartialEq)]
pub struct SectionTrace {
    /// The curve as a polyline. A closed curve repeats its first point exactly.
    pub points: Vec<Point>,
    /// The curve as a spline, which is known if the section is an isoparametric line of the surface.
    exact: Option<Curve>,
}

impl SectionChoice {
    /// The curves of the chosen sections on the part's faces, as polylines within `tolerance` of the spline.
    ///
    /// A cut that misses the part gives no curves. To cut a layered part's interface, take that first with
    /// [`Part::surface_at`].
    ///
    /// ```
    /// use loftwind::{Axis, Cut, SectionChoice};
    ///
    /// // The equator of a torus is two circles.
    /// let model = loftwind::load(&["example:torus".into()], None)?;
    /// let curves = SectionChoice::At(Cut::Across(Axis::Z, 0.0)).trace(&model.parts[0], 0.01);
    /// assert!(curves.len() == 2 && curves.iter().all(|curve| curve.is_closed()));
    /// # Ok::<(), loftwind::Error>(())
    /// ```
    pub fn trace(self, part: &Part, tolerance: f64) -> Vec<SectionTrace> {
        let given = part.sections.as_ref().map(|sections| &sections.given).filter(|given| !given.is_empty());
        let parameters = |surface| match self {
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
        let closing_tolerance = 1e-9 * part.size();
        let trace_of = |curve: Curve| {
            let mut points = curve.polyline(tolerance);
            let (first, last) = (points[0], points.len() - 1);
            if (points[last] - first).norm() <= closing_tolerance {
                points[last] = first;
            }
            SectionTrace { points, exact: Some(curve) }
        };
        part.faces
            .iter()
            .map(|face| &face.surface)
            .flat_map(|surface| parameters(surface).into_iter().map(|v| trace_of(surface.curve_at_v(v))))
            .collect()
    }
}

impl SectionTrace {
    /// Whether the curve ends where it starts.
    pub fn is_closed(&self) -> bool {
        self.points.first() == self.points.last()
    }

    /// Whether the curve has shrunk to a point, as it does at the pole of a dome.
    pub fn is_point(&self, tolerance: f64) -> bool {
        self.points.iter().all(|point| (point - self.points[0]).norm() <= tolerance)
    }

    /// The curve as a spline: the surface's own if that is known, or else a cubic that follows the points and keeps
    /// their corners.
    pub fn spline(&self) -> Result<Curve, SplineError> {
        if let Some(exact) = &self.exact {
            return Ok(exact.clone());
        }
        let (points, last) = (&self.points, self.points.len() - 1);
        let is_corner = |before: usize, at: usize, after: usize| {
            (points[at] - points[before]).angle(&(points[after] - points[at])) > CORNER_DEG.to_radians()
        };
        let corners = (1..last).filter(|&k| is_corner(k - 1, k, k + 1)).collect();
        let periodic = self.is_closed() && !is_corner(last - 1, 0, 1);
        Interpolation { scheme: Scheme::Cubic, nodes: chord_lengths(points), periodic, corners }.follow(points)
    }

    /// The [`spline`](Self::spline) of each trace that does not fit within `point_size`.
    pub(crate) fn splines(traces: &[Self], point_size: f64) -> Result<Vec<Curve>, SplineError> {
        traces.iter().filter(|trace| !trace.is_point(point_size)).map(Self::spline).collect()
    }

    /// The points in the two coordinates of a cut surface.
    fn flat_on(&self, surface: CutSurface) -> Vec<Point2> {
        self.points.iter().map(|&point| Point2::from(surface.flat(point))).collect()
    }

    /// The lowest and the highest radius of the points.
    fn radius_range(&self, radial: Radial) -> [f64; 2] {
        let radii = self.points.iter().map(|&point| radial.of(point));
        radii.fold([f64::MAX, f64::MIN], |[min, max], radius| [min.min(radius), max.max(radius)])
    }

    /// A unit normal of the curve's plane, or `None` unless the curve is plane and encloses an area.
    fn plane_normal(&self, tolerance: f64) -> Option<Vector> {
        let normal = polygon::area_vector(&self.points).try_normalize(tolerance * tolerance)?;
        self.points.iter().all(|point| (point - self.points[0]).dot(&normal).abs() <= tolerance).then_some(normal)
    }
}

/// The sections of a part in two coordinates, to be drawn on one sheet.
///
/// A section that lies in a plane or on a cylinder keeps its true lengths. Any others are projected along the span.
pub fn laid_flat(part: &Part, sections: SectionChoice, traces: &[SectionTrace]) -> Vec<Vec<Point2>> {
    if let SectionChoice::At(cut) = sections {
        return traces.iter().map(|trace| trace.flat_on(cut.surface(part))).collect();
    }
    // Sections from rounded tables are plane, or at one radius, only to about this.
    let tolerance = 1e-4 * part.size();
    let radial = part.placement.radial;
    let radius_ranges: Vec<[f64; 2]> = traces.iter().map(|trace| trace.radius_range(radial)).collect();
    let is_stacked = matches!(radial, Radial::Along(_)) || part.blade().is_some();
    if is_stacked && radius_ranges.iter().all(|[min, max]| max - min <= 10.0 * tolerance) {
        let unrolled = |(trace, [min, max]): (&SectionTrace, [f64; 2])| {
            trace.flat_on(Cut::Radius((min + max) / 2.0).surface(part))
        };
        return traces.iter().zip(radius_ranges).map(unrolled).collect();
    }

    // Plane sections that are not parallel, as in a bent duct, are each seen square on, and centred on the origin.
    let normals: Option<Vec<Vector>> = traces.iter().map(|trace| trace.plane_normal(tolerance)).collect();
    if let Some(normals) = normals.filter(|all| all.iter().any(|normal| normal.cross(&all[0]).norm() > 0.05)) {
        let centred = |(trace, normal): (&SectionTrace, Vector)| {
            let plane = drawing_plane(normal, radial.axis());
            let centre = Point2::from(plane.flat(polygon::centroid(&trace.points))).coords;
            trace.flat_on(plane).into_iter().map(|point| point - centre).collect()
        };
        return traces.iter().zip(normals).map(centred).collect();
    }

    // The rest are all seen from the direction that shows the most of their area.
    let total_area: Vector = traces.iter().map(|trace| polygon::area_vector(&trace.points)).sum();
    let normal = total_area.try_normalize(tolerance * tolerance).unwrap_or_else(|| radial.axis().direction());
    traces.iter().map(|trace| trace.flat_on(drawing_plane(normal, radial.axis()))).collect()
}

/// The plane through the origin at right angles to `normal`. The machine's axis runs to the right in it, where it can.
fn drawing_plane(normal: Vector, machine_axis: Axis) -> CutSurface {
    let nearest = Axis::nearest(normal);
    let normal = normal * normal[nearest as usize].signum();
    // The machine's axis is seen unless it is within about 45° of the line of sight.
    let is_axis_seen = normal.dot(&machine_axis.direction()).abs() < 0.7;
    let right = if is_axis_seen { machine_axis } else { nearest.across()[0] }.direction();
    CutSurface::Plane { normal, first: (right - normal * right.dot(&normal)).normalize(), offset: 0.0 }
}
