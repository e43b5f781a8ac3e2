//! Chord, thickness, twist and area along a blade's span, measured on its surface.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use crate::geometry::spacing::{cosine_spaced, insert};
use crate::geometry::{CamberLine, Point, Vector, polygon};
use crate::model::{Axis, Part, Radial, Units};
use crate::text::significant;

/// The parameters of a blade at one section. A section that lies on a surface of revolution is measured unrolled.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub struct SpanRow {
    /// The section's mean radius or height. If those do not increase along the blade, it is the distance from the root.
    pub at: f64,
    /// The distance from the middle of the leading edge to the middle of the trailing edge.
    pub chord: f64,
    /// The maximum thickness: the diameter of the largest circle within the section.
    pub thickness: f64,
    /// The angle of the chord line. On a blade about a machine axis it is measured from that axis.
    pub twist_deg: f64,
    /// The area of the section.
    pub area: f64,
    /// Whether the section is one of those that the blade was made from.
    pub is_given: bool,
}

impl SpanRow {
    /// Measures a blade from root to tip, at its given sections and about 48 more. Returns `None` if the part is no
    /// blade.
    pub fn all(part: &Part) -> Option<Vec<Self>> {
        let ((surface, edges), sections) = (part.blade()?, part.sections.as_ref()?);
        let camber_line = CamberLine::new(surface, edges);
        let length = surface.v().end() - surface.v().start();
        let mut vs = vec![surface.v().start(), surface.v().end()];
        insert(&mut vs, sections.given.iter().copied(), 1e-9 * length);
        // An evenly spaced section is left out if it would lie close beside a given one.
        insert(
            &mut vs,
            cosine_spaced(48, 0.0).into_iter().map(|fraction| surface.v().at_fraction(fraction)),
            length / 120.0,
        );
        let measured = |&v: &f64| Self {
            is_given: sections.given.contains(&v),
            ..Self::of(&camber_line, v, part.placement.radial, sections.twist_axes)
        };
        let mut rows: Vec<Self> = vs.par_iter().map(measured).collect();
        if !rows.is_sorted_by(|a, b| a.at < b.at) {
            rows.iter_mut().zip(&vs).for_each(|(row, v)| row.at = v - vs[0]);
        }
        // A file's chord may point either way along its axis, so the twist at mid-span is brought within ±90°. The
        // other rows follow it without a jump.
        let middle = rows[rows.len() / 2].twist_deg;
        let half_turns = if sections.twist_axes.is_none() { 180.0 * (middle / 180.0).round() } else { 0.0 };
        rows.iter_mut().for_each(|row| {
            row.twist_deg = middle - half_turns + (row.twist_deg - middle + 180.0).rem_euclid(360.0) - 180.0
        });
        Some(rows)
    }

    fn of(camber_line: &CamberLine, v: f64, radial: Radial, twist_axes: Option<[Vector; 2]>) -> Self {
        let outline = Outline::new(camber_line.sides(v));
        let thickness = max_thickness(camber_line, v);
        match radial {
            Radial::About(axis) if !outline.is_plane() => Self::unrolled(&outline, axis, twist_axes, thickness),
            _ => Self::in_plane(&outline, radial, twist_axes, thickness),
        }
    }

    /// Measures a section as it lies in space.
    fn in_plane(outline: &Outline, radial: Radial, twist_axes: Option<[Vector; 2]>, thickness: f64) -> Self {
        let (at, default_axes) = match radial {
            Radial::About(axis) => {
                let distance_of_plane = outline.centre.coords.dot(&outline.area.normalize()).abs();
                (distance_of_plane, [axis.direction(), tangential_direction(axis, outline.centre)])
            }
            Radial::Along(axis) => (axis.coordinate(outline.centre), axis.across().map(Axis::direction)),
        };
        let [datum, toward] = twist_axes.unwrap_or(default_axes);
        let chord = outline.trailing_edge - outline.leading_edge;
        let twist_deg = chord.dot(&toward).atan2(chord.dot(&datum)).to_degrees();
        Self { at, chord: chord.norm(), thickness, twist_deg, area: outline.area.norm(), is_given: false }
    }

    /// Measures a section on a surface of revolution, in the coordinates m (along its meridional chord) and rθ.
    fn unrolled(outline: &Outline, axis: Axis, twist_axes: Option<[Vector; 2]>, thickness: f64) -> Self {
        let Outline { leading_edge, trailing_edge, centre, .. } = *outline;
        let meridional = |point: Point| Vector::new(axis.coordinate(point), axis.radius(point), 0.0);
        let downstream =
            (meridional(trailing_edge) - meridional(leading_edge)).try_normalize(0.0).unwrap_or_else(Vector::x);
        let theta_rad = |point: Point| (axis.angle_rad(point) - axis.angle_rad(centre) + PI).rem_euclid(TAU) - PI;
        let flat =
            |point: Point| Point::new(meridional(point).dot(&downstream), axis.radius(point) * theta_rad(point), 0.0);

        let chord = flat(trailing_edge) - flat(leading_edge);
        let sense = twist_axes.map_or(1.0, |[_, toward]| toward.dot(&tangential_direction(axis, centre)).signum());
        let flat_outline: Vec<Point> = outline.points.iter().map(|&point| flat(point)).collect();
        Self {
            at: (axis.radius(leading_edge) + axis.radius(trailing_edge)) / 2.0,
            chord: chord.norm(),
            thickness,
            twist_deg: (sense * chord.y).atan2(chord.x * downstream.x.signum()).to_degrees(),
            area: polygon::area_vector(&flat_outline).norm(),
            is_given: false,
        }
    }

    /// What [`at`](Self::at) measures in these rows of `part`, as the label of a chart's axis.
    #[doc(hidden)]
    pub fn place_name(rows: &[Self], part: &Part) -> &'static str {
        match part.placement.radial {
            _ if rows.first().is_none_or(|root| root.at == 0.0) => "span",
            Radial::About(_) => "radius",
            Radial::Along(axis) => axis.letter(),
        }
    }

    /// The four measured quantities, each as its name, its unit, and its value in every row.
    #[doc(hidden)]
    pub fn quantities(rows: &[Self], units: Units) -> [(&'static str, String, Vec<f64>); 4] {
        let values = |of: fn(&Self) -> f64| rows.iter().map(of).collect();
        [
            ("Chord", units.to_string(), values(|row| row.chord)),
            ("Thickness", units.to_string(), values(|row| row.thickness)),
            ("Twist", "°".into(), values(|row| row.twist_deg)),
            ("Area", format!("{units}²"), values(|row| row.area)),
        ]
    }

    /// The rows as a CSV table with a header.
    pub fn csv(rows: &[Self]) -> String {
        let line = |row: &Self| {
            [row.at, row.chord, row.thickness, row.twist_deg, row.area].map(|value| significant(value, 7)).join(",")
                + "\n"
        };
        format!("at,chord,thickness,twist,area\n{}", rows.iter().map(line).collect::<String>())
    }
}

/// A blade section as a closed polygon.
struct Outline {
    points: Vec<Point>,
    leading_edge: Point,
    trailing_edge: Point,
    centre: Point,
    /// The vector area, which is normal to a plane section.
    area: Vector,
}

impl Outline {
    /// Joins two sides that both start at the leading edge. The edge of a blunt end is taken at its middle.
    fn new([first, second]: [Vec<Point>; 2]) -> Self {
        let leading_edge = nalgebra::center(&first[0], &second[0]);
        let trailing_edge = nalgebra::center(&first[first.len() - 1], &second[second.len() - 1]);
        let points: Vec<Point> = first.into_iter().rev().chain(second).collect();
        Self {
            leading_edge,
            trailing_edge,
            centre: polygon::centroid(&points),
            area: polygon::area_vector(&points),
            points,
        }
    }

    /// Whether every point lies within a ten-thousandth of the chord of one plane.
    fn is_plane(&self) -> bool {
        let limit = 1e-4 * self.area.norm() * (self.trailing_edge - self.leading_edge).norm();
        self.points.iter().all(|point| (point - self.centre).dot(&self.area).abs() < limit)
    }
}

/// The unit vector in which the angle about `axis` increases at a point.
fn tangential_direction(axis: Axis, point: Point) -> Vector {
    axis.direction().cross(&point.coords).normalize()
}

/// The diameter of the largest circle within the section at `v`.
///
/// In a round root the circles grow to a sharp peak, so they are sampled again, closely, round the largest of a first
/// pass.
fn max_thickness(camber_line: &CamberLine, v: f64) -> f64 {
    let mut fractions = cosine_spaced(48, 0.3);
    let chords = camber_line.chords(v, &fractions);
    let widest = (1..chords.len() - 1).max_by(|&a, &b| chords[a].radius.total_cmp(&chords[b].radius)).unwrap_or(1);
    let (from, to) = (fractions[widest - 1], fractions[widest + 1]);
    fractions.splice(
        widest - 1..=widest + 1,
        cosine_spaced(48, 0.0).into_iter().map(|fraction| from + (to - from) * fraction),
    );
    2.0 * camber_line.chords(v, &fractions).iter().map(|chord| chord.radius).fold(0.0, f64::max)
}
