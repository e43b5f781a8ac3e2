//! Sections laid flat: one cut with its curvature comb, or a blade's sections over one another.

use nalgebra::{Isometry2, Point2, Vector2};

use super::comb::{Tooth, envelope_series, saturated, teeth_series};
use super::description::{Chart, ChartAxis, ChartPoint, ColourRole, Proportions, Series};
use super::id::ChartId;
use crate::analysis::fields::weighted_quantile;
use crate::analysis::sections::{Cut, CutRange, CutSurface, SectionChoice, SectionCurve, SectionPoint, laid_flat};
use crate::geometry::{Point, polygon};
use crate::mesh::Quality;
use crate::model::{Part, Radial, Units};

/// With more input sections than this, which would run together, [`EVEN_SECTIONS`] are drawn in their place.
const MAX_INPUT_SECTIONS: usize = 13;
const EVEN_SECTIONS: usize = 7;
/// The length at which teeth level off, at a scale of 1, as a fraction of the chord.
const LONGEST_TOOTH: f64 = 0.09;
/// The distance between teeth, as a fraction of the chord. They stand closer where the curve turns.
const TOOTH_PITCH: f64 = 0.008;
/// The axes of a section that is aligned to its chord.
pub(super) const CHORD_AXES: [&str; 2] = ["along the chord", "height"];

/// A blade's sections from root to tip, laid flat over one another. It is `None` if the part is no blade.
pub fn stacked_sections(part: &Part, units: Units) -> Option<Chart> {
    part.blade()?;
    let (choice, which) = match part.sections.as_ref()?.given.len() {
        1..=MAX_INPUT_SECTIONS => (SectionChoice::Given, "The input"),
        _ => (SectionChoice::Count(EVEN_SECTIONS), "Evenly spaced"),
    };
    let curves = laid_flat(part, choice, &choice.trace(part, Quality::DEFAULT_TOLERANCE * part.size()));
    let line = |(index, curve): (usize, &Vec<Point2<f64>>)| {
        let colour = ColourRole::Ordered { index, count: curves.len() };
        Series::line("section", colour, Series::MAIN_WIDTH, curve.iter().map(|&point| point.into()))
    };
    Some(Chart {
        id: ChartId::Sections,
        caption: format!("{which} sections laid flat, from the root (blue) to the tip (red)."),
        x: ChartAxis::new("", units),
        y: ChartAxis::new("", units),
        proportions: Proportions::TrueShape,
        series: curves.iter().enumerate().map(line).collect(),
    })
}

/// The cut to show where the user has chosen none: at a blade's middle radius, or else halfway along the part's axis.
pub fn middle_cut(part: &Part) -> Cut {
    let kind = match part.placement.radial {
        Radial::About(_) if part.sections.is_some() && part.has_wall() => Cut::Radius(0.0),
        radial => Cut::Across(radial.axis(), 0.0),
    };
    kind.at(CutRange::of([part], kind, false).middle())
}

/// One cut through a part, with its curvature comb.
pub fn section_with_comb(comb: &SectionComb, units: Units) -> Chart {
    let mut series = Vec::from(teeth_series(comb.teeth.iter().copied()));
    series.extend(comb.runs.iter().map(|run| envelope_series(run)));
    series.extend(
        comb.outlines
            .iter()
            .map(|outline| Series::line("section", ColourRole::Ink, Series::MAIN_WIDTH, outline.iter().copied())),
    );
    let [x, y] = comb.axis_names.map(|name| ChartAxis::new(name, units));
    Chart {
        id: ChartId::Section,
        caption: "The section with its curvature comb, whose teeth stand outside where it is convex.".into(),
        x,
        y,
        proportions: Proportions::TrueShape,
        series,
    }
}

/// How a [`SectionComb`] is laid out.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SectionOptions {
    /// Scales the teeth of the comb.
    pub comb_scale: f64,
    /// Whether the section is turned so that its chord runs from the origin along the x axis.
    pub is_aligned_to_chord: bool,
}

impl Default for SectionOptions {
    fn default() -> Self {
        Self { comb_scale: 1.0, is_aligned_to_chord: true }
    }
}

/// The curves of one cut, laid flat, with their curvature comb.
#[derive(Debug, Clone, PartialEq)]
pub struct SectionComb {
    axis_names: [&'static str; 2],
    outlines: Vec<Vec<ChartPoint>>,
    /// A tooth at every point of the section, in runs that break where the curvature is unknown.
    runs: Vec<Vec<Tooth>>,
    /// The evenly spaced teeth that are drawn.
    teeth: Vec<Tooth>,
}

impl SectionComb {
    /// Lays flat the `curves` that lie in the cut's `surface`. Returns `None` if they have no points.
    pub fn new(curves: &[SectionCurve], surface: &CutSurface, options: SectionOptions) -> Option<Self> {
        let flat = |at: &SectionPoint| Point2::from(surface.flat(at.point));
        let (chord, to_chord) = chord_frame(curves.iter().flat_map(|curve| &curve.points).map(|at| flat(at).into()))?;
        let (motion, axis_names) = match options.is_aligned_to_chord {
            true => (to_chord, CHORD_AXES),
            false => (Isometry2::identity(), surface.flat_names()),
        };
        // Teeth level off well above the curvature of the sides.
        // The floor keeps the rounding errors of straight sides from being drawn at full length.
        let knee = 3.0 * typical_curvature(curves).max(0.05 / chord);
        let tooth = |at: &SectionPoint| {
            let curvature = at.curvature?;
            let root = motion * flat(at);
            let outward = motion * Vector2::from(surface.flat_axes(at.point).map(|axis| axis.dot(&at.outward)));
            let length = options.comb_scale * LONGEST_TOOTH * chord * saturated(curvature, knee);
            Some(Tooth { root: root.into(), tip: (root + outward * length).into(), curvature })
        };
        let mut comb = Self { axis_names, outlines: Vec::new(), runs: Vec::new(), teeth: Vec::new() };
        for curve in curves {
            let path = || curve.points.iter().chain(curve.points.first().filter(|_| curve.is_closed));
            comb.outlines.push(path().map(|at| (motion * flat(at)).into()).collect());
            for run in path().map(tooth).collect::<Vec<_>>().split(Option::is_none).filter(|run| !run.is_empty()) {
                let run: Vec<Tooth> = run.iter().flatten().copied().collect();
                comb.teeth.extend(evenly_spaced(&run, TOOTH_PITCH * chord));
                comb.runs.push(run);
            }
        }
        Some(comb)
    }

    /// The tooth whose root is nearest to `point`.
    pub fn nearest_tooth(&self, point: ChartPoint) -> Option<Tooth> {
        self.teeth.iter().copied().min_by(|a, b| distance(a.root, point).total_cmp(&distance(b.root, point)))
    }
}

/// The length of the chord, which joins the two points furthest apart, and the rigid motion that lays it along the x
/// axis from the origin. Returns `None` if there are no points.
pub(super) fn chord_frame(points: impl Iterator<Item = ChartPoint>) -> Option<(f64, Isometry2<f64>)> {
    let points: Vec<Point> = points.map(|[x, y]| Point::new(x, y, 0.0)).collect();
    points.first()?;
    let mut ends = polygon::farthest_pair(&points).map(|end| end.xy());
    ends.sort_by(|a, b| a.x.total_cmp(&b.x));
    let chord = ends[1] - ends[0];
    Some((chord.norm(), Isometry2::new(ends[0].coords, chord.y.atan2(chord.x)).inverse()))
}

fn distance(a: ChartPoint, b: ChartPoint) -> f64 {
    (a[0] - b[0]).hypot(a[1] - b[1])
}

/// The absolute curvature that three quarters of the curves' length stay below. On a blade it is that of the sides.
fn typical_curvature(curves: &[SectionCurve]) -> f64 {
    let curvature_and_length =
        |ends: &[SectionPoint]| Some((ends[0].curvature?.abs(), (ends[1].point - ends[0].point).norm()));
    let mut segments: Vec<(f64, f64)> =
        curves.iter().flat_map(|curve| curve.points.windows(2)).filter_map(curvature_and_length).collect();
    segments.sort_by(|a, b| a.0.total_cmp(&b.0));
    weighted_quantile(&segments, 0.75)
}

/// Interpolates teeth along `run`, so that from one to the next the root moves by `pitch`, or else the tip by twice that.
fn evenly_spaced(run: &[Tooth], pitch: f64) -> Vec<Tooth> {
    let mut teeth = Vec::new();
    let mut distance_to_next = 0.0;
    for pair in run.windows(2) {
        let [a, b] = [pair[0], pair[1]];
        let step = distance(a.root, b.root).max(0.5 * distance(a.tip, b.tip));
        while distance_to_next < step {
            let lerp = |from: f64, to: f64| from + (to - from) * distance_to_next / step;
            teeth.push(Tooth {
                root: [0, 1].map(|k| lerp(a.root[k], b.root[k])),
                tip: [0, 1].map(|k| lerp(a.tip[k], b.tip[k])),
                curvature: lerp(a.curvature, b.curvature),
            });
            distance_to_next += pitch;
        }
        distance_to_next -= step;
    }
    teeth
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_chord_frame_lays_the_furthest_points_along_x() {
        let (chord, motion) = chord_frame([[4.0, 6.0], [2.0, 4.0], [1.0, 2.0]].into_iter()).unwrap();
        assert!((chord - 5.0).abs() < 1e-12);
        assert!((motion * Point2::new(1.0, 2.0)).coords.norm() < 1e-12);
        assert!((motion * Point2::new(4.0, 6.0) - Point2::new(5.0, 0.0)).norm() < 1e-12);
        assert_eq!(chord_frame(std::iter::empty()), None);
    }

    #[test]
    fn teeth_are_evenly_spaced_however_the_points_lie() {
        let run = [0.0, 0.1, 0.15, 2.9].map(|x| Tooth { root: [x, 0.0], tip: [x, 1.0], curvature: x });
        let teeth = evenly_spaced(&run, 0.5);
        assert_eq!(teeth.len(), 6);
        for (k, tooth) in teeth.iter().enumerate() {
            assert!((tooth.root[0] - 0.5 * k as f64).abs() < 1e-12 && (tooth.curvature - tooth.root[0]).abs() < 1e-12);
        }
    }
}
