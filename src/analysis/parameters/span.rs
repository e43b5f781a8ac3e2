//! Chord, thickness, twist and area along a blade's span, measured on its surface.

use std::f64::consts::{PI, TAU};

use rayon::prelude::*;

use crate::geometry::spacing::{crowded, insert};
use crate::geometry::{CamberLine, Point, Vector, polygon};
use crate::model::{Part, Radial, Units};
use crate::text::significant;

/// Of one section. One that lies on a surface of revolution is measured unrolled.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SpanRow {
    /// Its mean radius or height; or, where those do not rise, its distance from the root.
    pub at: f64,
    /// From the middle of one edge to that of the other.
    pub chord: f64,
    /// The diameter of the largest circle within it.
    pub thickness: f64,
    /// Of the chord.
    pub twist_deg: f64,
    pub area: f64,
    pub is_given: bool,
}

impl SpanRow {
    /// At the given sections and between them, from the root. `None` if it is no blade.
    pub fn all(part: &Part) -> Option<Vec<Self>> {
        let ((surface, edges), stack) = (part.blade()?, part.sections.as_ref()?);
        let (camber_line, length) = (CamberLine::new(surface, edges), surface.v().end() - surface.v().start());
        let mut vs = vec![surface.v().start(), surface.v().end()];
        insert(&mut vs, stack.given.iter().copied(), 1e-9 * length);
        insert(&mut vs, crowded(48, 0.0).into_iter().map(|fraction| surface.v().at_fraction(fraction)), length / 120.0);
        let measured = |&v: &f64| Self {
            is_given: stack.given.contains(&v),
            ..Self::of(&camber_line, v, part.placement.radial, stack.twist_axes)
        };
        let mut rows: Vec<Self> = vs.par_iter().map(measured).collect();
        if !rows.is_sorted_by(|a, b| a.at < b.at) {
            rows.iter_mut().zip(&vs).for_each(|(row, v)| row.at = v - vs[0]);
        }
        // A file's chord may point either way along its axis.
        let middle = rows[rows.len() / 2].twist_deg;
        let back = if stack.twist_axes.is_none() { 180.0 * (middle / 180.0).round() } else { 0.0 };
        rows.iter_mut()
            .for_each(|row| row.twist_deg = middle - back + (row.twist_deg - middle + 180.0).rem_euclid(360.0) - 180.0);
        Some(rows)
    }

    fn of(camber_line: &CamberLine, v: f64, radial: Radial, twist_axes: Option<[Vector; 2]>) -> Self {
        let [first, second] = camber_line.sides(v);
        let [nose, tail] = [
            nalgebra::center(&first[0], &second[0]),
            nalgebra::center(&first[first.len() - 1], &second[second.len() - 1]),
        ];
        let round: Vec<Point> = first.into_iter().rev().chain(second).collect();
        let (area, centre) = (polygon::area_vector(&round), polygon::centroid(&round));
        let is_plane =
            round.iter().all(|point| (point - centre).dot(&area).abs() < 1e-4 * area.norm() * (tail - nose).norm());
        let axis = radial.axis();
        let usual = if radial == Radial::About(axis) {
            [axis.direction(), axis.direction().cross(&centre.coords).normalize()]
        } else {
            axis.across().map(|own| own.direction())
        };
        let [datum, toward] = twist_axes.unwrap_or(usual);
        let (chord, twist_rad, area, at) = if radial == Radial::About(axis) && !is_plane {
            let meridional = |point: Point| Vector::new(axis.coordinate(point), axis.radius(point), 0.0);
            let way = (meridional(tail) - meridional(nose)).try_normalize(0.0).unwrap_or_else(Vector::x);
            let turn_rad = |point: Point| (axis.angle_rad(point) - axis.angle_rad(centre) + PI).rem_euclid(TAU) - PI;
            let flat =
                |point: Point| Point::new(meridional(point).dot(&way), axis.radius(point) * turn_rad(point), 0.0);
            let (chord, sense) = (flat(tail) - flat(nose), toward.dot(&usual[1]).signum());
            let area = polygon::area_vector(&round.iter().map(|&point| flat(point)).collect::<Vec<_>>());
            (
                chord.norm(),
                (sense * chord.y).atan2(chord.x * way.x.signum()),
                area.norm(),
                (axis.radius(nose) + axis.radius(tail)) / 2.0,
            )
        } else {
            let at = if radial == Radial::About(axis) {
                centre.coords.dot(&area.normalize()).abs()
            } else {
                radial.of(centre)
            };
            ((tail - nose).norm(), (tail - nose).dot(&toward).atan2((tail - nose).dot(&datum)), area.norm(), at)
        };
        Self {
            at,
            chord,
            thickness: thickness(camber_line, v),
            twist_deg: twist_rad.to_degrees(),
            area,
            is_given: false,
        }
    }

    /// What `at` measures in these rows of the part.
    pub fn place_name(rows: &[Self], part: &Part) -> &'static str {
        match part.placement.radial {
            _ if rows.first().is_none_or(|root| root.at == 0.0) => "span",
            Radial::About(_) => "radius",
            Radial::Along(axis) => axis.letter(),
        }
    }

    /// Each with its name, its unit and its values.
    pub fn quantities(rows: &[Self], units: Units) -> [(&'static str, String, Vec<f64>); 4] {
        let values = |of: fn(&Self) -> f64| rows.iter().map(of).collect();
        [
            ("Chord", units.to_string(), values(|row| row.chord)),
            ("Thickness", units.to_string(), values(|row| row.thickness)),
            ("Twist", "°".into(), values(|row| row.twist_deg)),
            ("Area", format!("{units}²"), values(|row| row.area)),
        ]
    }

    pub fn csv(rows: &[Self]) -> String {
        let line = |row: &Self| {
            [row.at, row.chord, row.thickness, row.twist_deg, row.area].map(|value| significant(value, 7)).join(",")
                + "\n"
        };
        format!("at,chord,thickness,twist,area\n{}", rows.iter().map(line).collect::<String>())
    }
}

/// On a round root the circles grow to a sharp peak, so the rungs are taken again, close round the widest.
fn thickness(camber_line: &CamberLine, v: f64) -> f64 {
    let mut fractions = crowded(48, 0.3);
    let chords = camber_line.chords(v, &fractions);
    let widest = (1..chords.len() - 1).max_by(|&a, &b| chords[a].radius.total_cmp(&chords[b].radius)).unwrap_or(1);
    let (from, to) = (fractions[widest - 1], fractions[widest + 1]);
    fractions
        .splice(widest - 1..=widest + 1, crowded(48, 0.0).into_iter().map(|fraction| from + (to - from) * fraction));
    2.0 * camber_line.chords(v, &fractions).iter().map(|chord| chord.radius).fold(0.0, f64::max)
}
