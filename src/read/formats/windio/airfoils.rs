//! The airfoils of a windIO blade on one set of points, and their blend at any place along it.

use serde_saphyr::Spanned;

use super::document::{Airfoil, OuterShape, are_ordinary, place_of};
use crate::error::{Place, Result};
use crate::geometry::spacing::crowded;
use crate::geometry::{
    BladeEdges, Bounds, HermiteFunction, Point, TrailingEdge, chord_lengths, denoise, fair, polygon,
};
use crate::read::data::Section;
use crate::text::{excerpt, nearest_word};

/// Cells on each side, and across the trailing edge.
const SIDE: usize = 60;
const BASE: usize = 4;
/// How far from its tip, in chords, the stretch of a round and of a sharp tail reaches that matches a blunt one's base.
const ROUND_BASE: f64 = 0.01;
const SHARP_BASE: f64 = 3e-4;

pub struct Blend {
    /// For each point, x and y by the key.
    points: Vec<[HermiteFunction; 2]>,
    /// By the share of the span.
    thickness: HermiteFunction,
    /// The thickness that the blend has, by the key.
    own_thickness: HermiteFunction,
    /// The key is the thickness, as windIO asks. Where that cannot tell two airfoils apart, it is the share of the span.
    is_by_thickness: bool,
}

struct Stated<'a> {
    name: &'a str,
    fraction: Option<f64>,
    thickness: f64,
    points: Vec<Point>,
}

impl Blend {
    pub fn new(airfoils: &[Airfoil], shape: &OuterShape, file: &Place) -> Result<Self> {
        let named: Vec<(&Spanned<String>, Option<f64>)> = match (&shape.airfoils, &shape.airfoil_position) {
            (Some(placed), _) => placed.iter().map(|own| (&own.name, own.spanwise_position)).collect(),
            (None, Some(own)) if own.grid.len() == own.labels.len() => {
                own.labels.iter().zip(own.grid.iter().copied().map(Some)).collect()
            }
            _ => Vec::new(),
        };
        let stated = named
            .into_iter()
            .map(|(name, fraction)| Stated::find(name, fraction, airfoils, file))
            .collect::<Result<Vec<_>>>()?;
        let unplaced = || {
            file.error("the blade's airfoils are not placed along it", "List each with its place, rising from 0 to 1.")
        };
        let law = |keys: &[f64], values: Vec<f64>| {
            match values[..] {
                [only] => HermiteFunction::monotone(&[0.0, 1.0], &[only; 2]),
                _ => HermiteFunction::monotone(keys, &values),
            }
            .map_err(|_| unplaced())
        };
        let fractions: Vec<f64> = stated.iter().map(|own| own.fraction.unwrap_or(f64::NAN)).collect();
        let thickness = match &shape.rthick {
            Some(own) => own.law("rthick", file, 1.0)?,
            None => law(&fractions, stated.iter().map(|own| own.thickness).collect())?,
        };
        let mut distinct: Vec<&Stated> = stated.iter().rev().collect();
        distinct.dedup_by(|a, b| a.name == b.name);
        if fractions.iter().any(|fraction| fraction.is_nan()) {
            distinct.sort_by(|a, b| a.thickness.total_cmp(&b.thickness));
            distinct.dedup_by(|a, b| a.thickness == b.thickness);
        }
        let is_by_thickness = distinct.windows(2).all(|pair| pair[0].thickness < pair[1].thickness);
        let (keys, rows) = if is_by_thickness {
            (distinct.iter().map(|own| own.thickness).collect(), distinct)
        } else {
            (fractions, stated.iter().collect())
        };
        let coordinate = |i: usize, axis: usize| law(&keys, rows.iter().map(|own| own.points[i][axis]).collect());
        let points =
            (0..=2 * SIDE + BASE).map(|i| Ok([coordinate(i, 0)?, coordinate(i, 1)?])).collect::<Result<_>>()?;
        Ok(Self {
            points,
            thickness,
            own_thickness: law(&keys, rows.iter().map(|own| own.thickness).collect())?,
            is_by_thickness,
        })
    }

    /// From the suction side's end, round the nose and across the base.
    pub fn at(&self, fraction: f64) -> Vec<Point> {
        let thickness = self.thickness.at(fraction).max(1e-3);
        let key = if self.is_by_thickness { thickness } else { fraction };
        let stretch = thickness / self.own_thickness.at(key);
        self.points.iter().map(|[x, y]| Point::new(x.at(key), y.at(key) * stretch, 0.0)).collect()
    }
}

impl<'a> Stated<'a> {
    fn find(name: &'a Spanned<String>, fraction: Option<f64>, airfoils: &[Airfoil], file: &Place) -> Result<Self> {
        let Some(airfoil) = airfoils.iter().find(|own| own.name.value == name.value) else {
            let near = nearest_word(&name.value, airfoils.iter().map(|own| own.name.value.as_str()));
            let remedy = near.map_or("Add it to `airfoils`.".into(), |near| format!("Did you mean \"{near}\"?"));
            return Err(place_of(name, file).error(format!("there is no airfoil \"{}\"", excerpt(&name.value)), remedy));
        };
        let coordinates = airfoil
            .coordinates
            .as_ref()
            .filter(|own| own.x.len() == own.y.len() && are_ordinary(&own.x) && are_ordinary(&own.y));
        let points = coordinates
            .and_then(|own| matched(own.x.iter().zip(&own.y).map(|(&x, &y)| Point::new(x, y, 0.0)).collect()));
        let points = points.ok_or_else(|| {
            let cause = format!("the coordinates of airfoil \"{}\" are no airfoil", excerpt(&name.value));
            place_of(&airfoil.name, file)
                .error(cause, "Give as many x as y, in chords, from the trailing edge round the nose and back.")
        })?;
        let measured = (1..SIDE)
            .map(|i| points[i].y - polygon::extreme(&points[SIDE..=2 * SIDE], |own| -(own.x - points[i].x).abs()).y)
            .fold(0.0, f64::max);
        let thickness = airfoil
            .rthick
            .or(airfoil.relative_thickness)
            .filter(|own| *own > 0.0 && *own <= 2.0)
            .unwrap_or(measured.max(1e-3));
        Ok(Self { name: &name.value, fraction, thickness, points })
    }
}

/// The airfoil at equal shares of each side's length, so that corner meets corner and nose meets nose.
fn matched(mut points: Vec<Point>) -> Option<Vec<Point>> {
    points.dedup_by(|a, b| (*a - *b).norm() < 1e-6);
    if points.len() > 1 && (points[0] - points[points.len() - 1]).norm() < 1e-6 {
        points.pop();
    }
    let bounds: Bounds = points.iter().copied().collect();
    if points.len() < 8 || !(0.8..1.2).contains(&(bounds.max.x - bounds.min.x)) {
        return None;
    }
    if polygon::area_vector(&points).z < 0.0 {
        points.reverse();
    }
    let tail = TrailingEdge::of(&points);
    let is_round = matches!(tail, TrailingEdge::Round(_));
    let curve = fair::through(&denoise(&tail.sides(&points), 0.03, 2e-5), &[], is_round).ok()?;
    let (length, trim) = (
        curve.knots().end(),
        if is_round {
            ROUND_BASE
        } else if matches!(tail, TrailingEdge::Sharp(_)) {
            SHARP_BASE
        } else {
            0.0
        },
    );
    let (first, last) = (trim, length - trim);
    let nose = curve.closest(nalgebra::center(&curve.point(first), &curve.point(last)) - nalgebra::Vector3::x() * 1e3);
    // A parabola through the three places keeps the spacing smooth round the nose.
    let place = |fraction: f64| {
        first + (last - first) * fraction + 4.0 * fraction * (1.0 - fraction) * (nose - (first + last) / 2.0)
    };
    let side = crowded(SIDE, 0.9);
    let fractions =
        side.iter().map(|fraction| fraction / 2.0).chain(side[1..].iter().map(|fraction| 0.5 + fraction / 2.0));
    let base = (1..BASE).map(|k| k as f64 / BASE as f64).map(|fraction| match is_round {
        true => curve.point((last + 2.0 * trim * fraction) % length),
        false => curve.point(last).lerp(&curve.point(first), fraction),
    });
    Some(fractions.map(|fraction| curve.point(place(fraction))).chain(base).chain([curve.point(first)]).collect())
}

/// For loops that are a [`Blend`]'s read backward: the u of each point, the index of the inner corner, and the edges.
pub fn parameters(sections: &[Section]) -> (Vec<f64>, usize, BladeEdges) {
    let mut nodes = vec![0.0; 2 * SIDE + BASE + 1];
    for section in sections {
        nodes
            .iter_mut()
            .zip(chord_lengths(&section.curves[0]))
            .for_each(|(node, length)| *node += length / sections.len() as f64);
    }
    let edges = BladeEdges { leading: [nodes[BASE + SIDE]; 2], trailing: [0.0, nodes[BASE]] };
    (nodes, BASE, edges)
}
