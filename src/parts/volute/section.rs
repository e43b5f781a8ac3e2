//! A volute's section in its own plane: x outward from the base circle, and y along the axis.
//!
//! u runs from the inner side, over the top and back under. With a slot the loop is opened there, by the slot's width.

use std::f64::consts::PI;

use crate::error::Result;
use crate::geometry::{Bounds, Curve, Knots, Point, Vector, find_root, polygon};
use crate::parts::common::Tables;
use crate::parts::mandrel::{Blend, SectionShape, Sections, Station, TOLERANCE, reach};

/// The scroll's shapes and the outlet's, on common knots.
pub struct Shapes {
    knots: Knots,
    /// `None` if the scroll has one shape.
    blend: Option<Blend>,
    first_deg: f64,
    /// The scroll's, and then the outlet's.
    rows: Vec<Vec<Vector>>,
}

impl Shapes {
    /// The stations' angles rise. With no `outlet`, that is a circle of any size.
    pub fn new(stations: &[Station], outlet: Option<&SectionShape>, tables: &Tables) -> Result<Self> {
        let circle_radius = reach(&stations[stations.len() - 1].section, tables)?;
        let circle = SectionShape::Circle { radius: circle_radius };
        let all = [stations, &[Station { at: 720.0, section: outlet.unwrap_or(&circle).clone(), centre: (0.0, 0.0) }]]
            .concat();
        // A shape that a law scales may be given far smaller than the outlet.
        let reaches = all.iter().map(|station| reach(&station.section, tables)).collect::<Result<Vec<_>>>()?;
        let tolerance = (TOLERANCE * circle_radius).max(2e-6 * reaches.into_iter().fold(0.0, f64::max));
        // Mirrored, their u starts on the inner side.
        let Sections { places, knots, rows, .. } = Sections::new(&all, tables, Some(tolerance), -1.0)?;
        let count = stations.len();
        let blend = (count > 1).then(|| Blend::new(places[..count].to_vec(), rows[..count].to_vec())).transpose()?;
        Ok(Self { knots, blend, first_deg: places[0], rows })
    }

    /// With a slot, the start of u is at the origin. Without, the innermost point is at x = 0.
    pub fn at(&self, angle_deg: f64, has_slot: bool) -> Result<Curve> {
        self.placed(
            &self
                .blend
                .as_ref()
                .map_or_else(|| self.rows[0].clone(), |blend| blend.at(angle_deg.max(self.first_deg)).collect()),
            has_slot,
        )
    }

    pub fn outlet(&self) -> Result<Curve> {
        self.placed(&self.rows[self.rows.len() - 1], false)
    }

    fn placed(&self, row: &[Vector], has_slot: bool) -> Result<Curve> {
        let curve = Curve::new(self.knots.clone(), row.iter().map(|own| Point::new(-own.x, own.y, 0.0)).collect())?;
        let origin = if has_slot { curve.control()[0] } else { Point::new(bounds(&curve).min.x, 0.0, 0.0) };
        Ok(curve.mapped(|point| point - origin.coords))
    }
}

fn polyline(section: &Curve) -> Vec<Point> {
    section.knots().subdivided(1, 720).into_iter().map(|u| section.point(u)).collect()
}

pub fn bounds(section: &Curve) -> Bounds {
    polyline(section).into_iter().collect()
}

pub fn area(section: &Curve) -> f64 {
    -polygon::area_vector(&polyline(section)).z
}

/// The integral of dA/r, which by Green's theorem is that of ln r along the boundary.
pub fn flow(section: &Curve, base_radius: f64) -> f64 {
    let link =
        |pair: &[Point]| (1.0 + (pair[0].x + pair[1].x) / (2.0 * base_radius)).max(1e-9).ln() * (pair[0].y - pair[1].y);
    polyline(section).windows(2).map(link).sum()
}

/// One shape at any scale.
pub struct Family {
    shape: Curve,
    mouth: f64,
    /// The scale at which the shape is about half as high as the mouth.
    knee: f64,
}

impl Family {
    /// `mouth` is the slot's width, or 0.
    pub fn new(shape: Curve, mouth: f64) -> Self {
        let bounds = bounds(&shape);
        Self { knee: 0.5 * mouth / (bounds.max.y - bounds.min.y), shape, mouth }
    }

    /// At scale 0 it is the mouth. A neck keeps the wall from leaving the mouth's corners along the base circle.
    pub fn at(&self, scale: f64) -> Result<Curve> {
        let grown = if self.mouth > 0.0 { scale / (scale + self.knee) } else { 1.0 };
        let moved = |(point, u): (&Point, f64)| {
            let neck = if u < 1.0 { 0.1 * self.mouth * grown * (PI * u).sin() } else { 0.0 };
            Point::new(scale * point.x + neck, scale * grown * point.y + self.mouth * (0.5 - u), 0.0)
        };
        Ok(Curve::new(
            self.shape.knots().clone(),
            self.shape.control().iter().zip(self.shape.knots().sites()).map(moved).collect(),
        )?)
    }

    /// The scale at which `measure`, which is 0 at 0 and grows, has the `wanted` value.
    pub fn scale_for(&self, wanted: f64, measure: impl Fn(&Curve) -> f64) -> f64 {
        let miss = |scale: f64| {
            self.at(scale).map_or(f64::INFINITY, |section| measure(&section).max(0.0).sqrt() - wanted.sqrt())
        };
        let most = (0..80).map(|doubling| 2f64.powi(doubling)).find(|&scale| miss(scale) >= 0.0).unwrap_or(1.0);
        if wanted > 0.0 { find_root(miss, [0.0, most], 1e-7 * wanted.sqrt()).unwrap_or(most) } else { 0.0 }
    }
}
