//! Blends the airfoils of a windIO blade, to give its section of unit chord at any station along the span.
//!
//! Every airfoil is first resampled to the same number of points, so that leading edge meets leading edge and corner
//! meets corner. Each coordinate is then interpolated by a monotone piecewise cubic (PCHIP), which does not overshoot.
//! A station is a fraction of the span, from 0 at the root to 1 at the tip.

use serde_saphyr::Spanned;

use super::document::{Airfoil, OuterShape, are_ordinary, place_of};
use crate::error::{Place, Result};
use crate::geometry::spacing::cosine_spaced;
use crate::geometry::{
    BladeEdges, Bounds, HermiteFunction, Point, TrailingEdge, Vector, chord_lengths, denoise, fair, polygon,
};
use crate::read::data::Section;
use crate::text::{excerpt, nearest_word};

/// The number of segments on each side of a resampled airfoil.
const SIDE_SEGMENTS: usize = 60;
/// The number of segments across its base: the face of a blunt trailing edge, or the tip of any other.
pub const BASE_SEGMENTS: usize = 4;
/// The number of its points. The last repeats the first.
const POINT_COUNT: usize = 2 * SIDE_SEGMENTS + BASE_SEGMENTS + 1;
/// How strongly the points crowd toward the two edges, from 0 for equal steps to 1 for cosine spacing.
const CROWDING: f64 = 0.9;

/// How far the base reaches along each side from the tip of a round trailing edge, in chords.
const ROUND_BASE_LENGTH: f64 = 0.01;
/// How far the base reaches along each side from the tip of a sharp trailing edge, in chords.
const SHARP_BASE_LENGTH: f64 = 3e-4;
/// The rounding of an airfoil's coordinates is smoothed out over this length, in chords.
const SMOOTHING_LENGTH: f64 = 0.03;
/// That smoothing moves no point further than this, in chords.
const SMOOTHING_TOLERANCE: f64 = 2e-5;
/// Two points that are closer than this, in chords, are the same point.
const DUPLICATE_DISTANCE: f64 = 1e-6;
/// The thickness is kept above this fraction of the chord, so that no section is flat.
const MIN_THICKNESS: f64 = 1e-3;

/// The blade's section of unit chord, as a function of the station.
pub struct AirfoilBlend {
    /// The x and y of each point, as functions of the blend's variable.
    points: Vec<[HermiteFunction; 2]>,
    /// The relative thickness that those points have, as a function of the blend's variable.
    blended_thickness: HermiteFunction,
    /// The relative thickness that the blade should have, as a function of the station.
    thickness: HermiteFunction,
    /// Whether the blend's variable is the relative thickness, as windIO asks. That needs airfoils that get ever
    /// thinner toward the tip, and otherwise the variable is the station.
    is_by_thickness: bool,
}

/// An airfoil that the blade uses.
struct PlacedAirfoil<'a> {
    name: &'a str,
    station: Option<f64>,
    /// The thickness as a fraction of the chord.
    thickness: f64,
    /// The resampled points.
    points: Vec<Point>,
}

impl AirfoilBlend {
    /// Blends those of the `airfoils` that `shape` names. Fails if one is missing or invalid, or if their stations are
    /// needed and do not increase.
    pub fn new(airfoils: &[Airfoil], shape: &OuterShape, file: &Place) -> Result<Self> {
        let placed: Vec<PlacedAirfoil> = names_and_stations(shape)
            .into_iter()
            .map(|(name, station)| PlacedAirfoil::find(name, station, airfoils, file))
            .collect::<Result<_>>()?;
        let interpolate = |variables: &[f64], values: Vec<f64>| {
            let function = match values[..] {
                [constant] => HermiteFunction::monotone(&[0.0, 1.0], &[constant; 2]),
                _ => HermiteFunction::monotone(variables, &values),
            };
            let remedy = "List each with its place, rising from 0 to 1.";
            function.map_err(|_| file.error("the blade's airfoils are not placed along it", remedy))
        };
        // A missing station becomes NaN, so that interpolating over the stations fails.
        let stations: Vec<f64> = placed.iter().map(|airfoil| airfoil.station.unwrap_or(f64::NAN)).collect();
        let thickness = match &shape.rthick {
            Some(distribution) => distribution.interpolate("rthick", file)?,
            None => interpolate(&stations, placed.iter().map(|airfoil| airfoil.thickness).collect())?,
        };
        let by_thickness = in_order_of_thickness(&placed, stations.iter().any(|station| station.is_nan()));
        let is_by_thickness = by_thickness.is_some();
        let (variables, blended) = match by_thickness {
            Some(ordered) => (ordered.iter().map(|airfoil| airfoil.thickness).collect(), ordered),
            None => (stations, placed.iter().collect()),
        };
        let coordinate = |index: usize, axis: usize| {
            interpolate(&variables, blended.iter().map(|airfoil| airfoil.points[index][axis]).collect())
        };
        let points = (0..POINT_COUNT).map(|i| Ok([coordinate(i, 0)?, coordinate(i, 1)?])).collect::<Result<_>>()?;
        let blended_thickness = interpolate(&variables, blended.iter().map(|airfoil| airfoil.thickness).collect())?;
        Ok(Self { points, blended_thickness, thickness, is_by_thickness })
    }

    /// The section at `station`, scaled in y to the thickness there.
    ///
    /// The points run from the trailing end of the suction side, round the leading edge, and back across the base.
    pub fn at(&self, station: f64) -> Vec<Point> {
        let thickness = self.thickness.at(station).max(MIN_THICKNESS);
        let variable = if self.is_by_thickness { thickness } else { station };
        let y_scale = thickness / self.blended_thickness.at(variable);
        self.points.iter().map(|[x, y]| Point::new(x.at(variable), y.at(variable) * y_scale, 0.0)).collect()
    }
}

/// The name of each airfoil along the blade, with its station if that is given, in either version of the format.
fn names_and_stations(shape: &OuterShape) -> Vec<(&Spanned<String>, Option<f64>)> {
    match (&shape.airfoils, &shape.airfoil_position) {
        (Some(positions), _) => positions.iter().map(|position| (&position.name, position.spanwise_position)).collect(),
        (None, Some(positions)) if positions.grid.len() == positions.labels.len() => {
            positions.labels.iter().zip(positions.grid.iter().copied().map(Some)).collect()
        }
        _ => Vec::new(),
    }
}

/// The different airfoils from the tip to the root, or `None` if each is not thicker than the one before.
///
/// If the file `lacks_stations`, its order means nothing, and the airfoils are sorted.
fn in_order_of_thickness<'a>(
    placed: &'a [PlacedAirfoil<'a>],
    lacks_stations: bool,
) -> Option<Vec<&'a PlacedAirfoil<'a>>> {
    let mut distinct: Vec<&PlacedAirfoil> = placed.iter().rev().collect();
    distinct.dedup_by(|a, b| a.name == b.name);
    if lacks_stations {
        distinct.sort_by(|a, b| a.thickness.total_cmp(&b.thickness));
        distinct.dedup_by(|a, b| a.thickness == b.thickness);
    }
    distinct.is_sorted_by(|a, b| a.thickness < b.thickness).then_some(distinct)
}

impl<'a> PlacedAirfoil<'a> {
    /// Finds the airfoil called `name` and resamples it. Its thickness is measured unless the file states a valid one.
    fn find(name: &'a Spanned<String>, station: Option<f64>, airfoils: &[Airfoil], file: &Place) -> Result<Self> {
        let Some(airfoil) = airfoils.iter().find(|airfoil| airfoil.name.value == name.value) else {
            let nearest = nearest_word(&name.value, airfoils.iter().map(|airfoil| airfoil.name.value.as_str()));
            let remedy =
                nearest.map_or("Add it to `airfoils`.".into(), |nearest| format!("Did you mean \"{nearest}\"?"));
            return Err(place_of(name, file).error(format!("there is no airfoil \"{}\"", excerpt(&name.value)), remedy));
        };
        let points = airfoil
            .coordinates
            .as_ref()
            .filter(|xy| xy.x.len() == xy.y.len() && are_ordinary(&xy.x) && are_ordinary(&xy.y))
            .and_then(|xy| resample(xy.x.iter().zip(&xy.y).map(|(&x, &y)| Point::new(x, y, 0.0)).collect()));
        let points = points.ok_or_else(|| {
            let cause = format!("the coordinates of airfoil \"{}\" are no airfoil", excerpt(&name.value));
            let remedy = "Give as many x as y, in chords, from the trailing edge round the nose and back.";
            place_of(&airfoil.name, file).error(cause, remedy)
        })?;
        // A stated thickness above twice the chord cannot be a fraction of it, and is ignored.
        let stated = airfoil.rthick.or(airfoil.relative_thickness).filter(|&stated| stated > 0.0 && stated <= 2.0);
        let thickness = stated.unwrap_or_else(|| measure_thickness(&points).max(MIN_THICKNESS));
        Ok(Self { name: &name.value, station, thickness, points })
    }
}

/// The largest height of a resampled airfoil's suction side above the point of its pressure side that is nearest in x.
fn measure_thickness(points: &[Point]) -> f64 {
    let pressure_side = &points[SIDE_SEGMENTS..=2 * SIDE_SEGMENTS];
    let height = |upper: &Point| upper.y - polygon::extreme(pressure_side, |lower| -(lower.x - upper.x).abs()).y;
    points[1..SIDE_SEGMENTS].iter().map(height).fold(0.0, f64::max)
}

/// Resamples an airfoil to [`POINT_COUNT`] points on a spline through it, in the order of [`AirfoilBlend::at`].
///
/// The leading edge gets the index [`SIDE_SEGMENTS`]. Returns `None` if there are fewer than eight different points,
/// or if the chord is not about 1.
fn resample(points: Vec<Point>) -> Option<Vec<Point>> {
    let points = anticlockwise_loop(points)?;
    let trailing_edge = TrailingEdge::of(&points);
    let is_round = matches!(trailing_edge, TrailingEdge::Round(_));
    let smoothed = denoise(&trailing_edge.sides(&points), SMOOTHING_LENGTH, SMOOTHING_TOLERANCE);
    let curve = fair::through(&smoothed, &[], is_round).ok()?;

    // The curve's parameter is about its length. The two sides run from `start` to `end`, and the rest is the base.
    let length = curve.knots().end();
    let base_length = match trailing_edge {
        TrailingEdge::Round(_) => ROUND_BASE_LENGTH,
        TrailingEdge::Sharp(_) => SHARP_BASE_LENGTH,
        TrailingEdge::Blunt(..) => 0.0,
    };
    let (start, end) = (base_length, length - base_length);
    // The leading edge is the point that is nearest to one a thousand chords upstream.
    let far_upstream = nalgebra::center(&curve.point(start), &curve.point(end)) - Vector::x() * 1e3;
    let leading_edge = curve.closest(far_upstream);
    // A parabola takes 0, 1/2 and 1 to the start, the leading edge and the end, so the spacing has no jump.
    let parameter = |fraction: f64| {
        start + (end - start) * fraction + 4.0 * fraction * (1.0 - fraction) * (leading_edge - (start + end) / 2.0)
    };
    let spacing = cosine_spaced(SIDE_SEGMENTS, CROWDING);
    let suction_side = spacing.iter().map(|fraction| fraction / 2.0);
    let pressure_side = spacing[1..].iter().map(|fraction| 0.5 + fraction / 2.0);
    let sides = suction_side.chain(pressure_side).map(|fraction| curve.point(parameter(fraction)));
    let base = (1..BASE_SEGMENTS).map(|k| k as f64 / BASE_SEGMENTS as f64).map(|fraction| {
        if is_round {
            curve.point((end + 2.0 * base_length * fraction) % length)
        } else {
            curve.point(end).lerp(&curve.point(start), fraction)
        }
    });
    Some(sides.chain(base).chain([curve.point(start)]).collect())
}

/// The points as an anticlockwise loop with none repeated, or `None` if they cannot be an airfoil of unit chord:
/// there are fewer than eight, or their extent in x differs from 1 by over 20 %.
fn anticlockwise_loop(mut points: Vec<Point>) -> Option<Vec<Point>> {
    points.dedup_by(|a, b| (*a - *b).norm() < DUPLICATE_DISTANCE);
    if points.len() > 1 && (points[0] - points[points.len() - 1]).norm() < DUPLICATE_DISTANCE {
        points.pop();
    }
    let bounds: Bounds = points.iter().copied().collect();
    if points.len() < 8 || !(0.8..1.2).contains(&(bounds.max.x - bounds.min.x)) {
        return None;
    }
    if polygon::area_vector(&points).z < 0.0 {
        points.reverse();
    }
    Some(points)
}

/// The surface parameter u of each point of the blade's sections: its distance along the loop, averaged over them all.
pub fn mean_parameters(sections: &[Section]) -> Vec<f64> {
    let mut us = vec![0.0; POINT_COUNT];
    for section in sections {
        for (u, length) in us.iter_mut().zip(chord_lengths(&section.curves[0])) {
            *u += length / sections.len() as f64;
        }
    }
    us
}

/// Where the edges lie among the parameters `us`. On the blade a section's points are reversed, so its base is first.
pub fn edges(us: &[f64]) -> BladeEdges {
    BladeEdges { leading: [us[BASE_SEGMENTS + SIDE_SEGMENTS]; 2], trailing: [0.0, us[BASE_SEGMENTS]] }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_resampled_ellipse_keeps_its_shape_in_either_direction() {
        for sign in [1.0, -1.0] {
            let angles = (0..=200).map(|k| sign * f64::from(k) * std::f64::consts::TAU / 200.0);
            let points =
                resample(angles.map(|t| Point::new(0.5 + 0.5 * t.cos(), 0.2 * t.sin(), 0.0)).collect()).unwrap();
            assert_eq!((points.len(), points[0]), (POINT_COUNT, points[POINT_COUNT - 1]));
            assert!(points[SIDE_SEGMENTS].coords.norm() < 1e-4 && points[SIDE_SEGMENTS / 2].y > 0.0);
            assert!(points.iter().all(|point| ((point.x / 0.5 - 1.0).hypot(point.y / 0.2) - 1.0).abs() < 2e-4));
            assert!((measure_thickness(&points) - 0.4).abs() < 1e-3);
        }
    }

    #[test]
    fn coordinates_in_per_cent_are_refused() {
        let points = (0..20).map(f64::from).map(|t| Point::new(50.0 * t.cos(), 6.0 * t.sin(), 0.0));
        assert_eq!(resample(points.collect()), None);
    }
}
