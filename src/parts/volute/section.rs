//! The cross-sections of a volute in their own plane, where x runs outward from the base circle and y along the axis.
//!
//! u runs from the inner side over the top, and back underneath. A slot opens the loop at the inner side by its width.

use std::f64::consts::PI;

use crate::error::Result;
use crate::geometry::{Bounds, Curve, Knots, Point, Vector, find_root, polygon};
use crate::parts::common::Tables;
use crate::parts::mandrel::{Blend, CompatibleSections, DEFAULT_TOLERANCE, SectionShape, SectionStation, half_size};

/// The depth of the neck between a slot and a large section, as a fraction of the slot's width.
const NECK_DEPTH: f64 = 0.1;

/// The shapes of the scroll's sections and of the outlet, on common knots.
pub struct SectionShapes {
    knots: Knots,
    /// The change from shape to shape with the wrap angle. It is `None` if the scroll has one shape.
    blend: Option<Blend>,
    /// The wrap angle of the first shape, which also holds before that.
    first_deg: f64,
    /// The mirrored control points of the scroll's shapes, and last those of the outlet.
    rows: Vec<Vec<Vector>>,
}

impl SectionShapes {
    /// `stations` must be in order of their angles. Without an `outlet`, that is a circle of an arbitrary size.
    pub fn new(stations: &[SectionStation], outlet: Option<&SectionShape>, tables: &Tables) -> Result<Self> {
        let circle_radius = half_size(&stations[stations.len() - 1].section, tables)?;
        let circle = SectionShape::Circle { radius: circle_radius };
        // Any angle beyond 360° sorts the outlet last.
        let all = [stations, &[SectionStation::new(720.0, outlet.unwrap_or(&circle).clone())]].concat();
        // A shape that a law scales may be given far smaller than the outlet.
        let sizes = all.iter().map(|station| half_size(&station.section, tables)).collect::<Result<Vec<_>>>()?;
        let tolerance = (DEFAULT_TOLERANCE * circle_radius).max(2e-6 * sizes.into_iter().fold(0.0, f64::max));
        // Sections start at +x, so they are fitted mirrored to start on the inner side.
        let CompatibleSections { positions, knots, rows, .. } =
            CompatibleSections::new(&all, tables, Some(tolerance), -1.0)?;
        let count = stations.len();
        let blend = (count > 1).then(|| Blend::new(positions[..count].to_vec(), rows[..count].to_vec())).transpose()?;
        Ok(Self { knots, blend, first_deg: positions[0], rows })
    }

    /// The shape at a wrap angle. With a slot its u starts at the origin, and without one its innermost point has x =
    /// 0.
    pub fn at(&self, angle_deg: f64, has_slot: bool) -> Result<Curve> {
        let row = match &self.blend {
            Some(blend) => blend.at(angle_deg.max(self.first_deg)).collect(),
            None => self.rows[0].clone(),
        };
        self.curve_of(&row, has_slot)
    }

    /// The shape of the pipe's end, with its innermost point at x = 0.
    pub fn outlet(&self) -> Result<Curve> {
        self.curve_of(&self.rows[self.rows.len() - 1], false)
    }

    fn curve_of(&self, row: &[Vector], has_slot: bool) -> Result<Curve> {
        let curve =
            Curve::new(self.knots.clone(), row.iter().map(|point| Point::new(-point.x, point.y, 0.0)).collect())?;
        let origin = if has_slot { curve.control()[0] } else { Point::new(bounds(&curve).min.x, 0.0, 0.0) };
        Ok(curve.mapped(|point| point - origin.coords))
    }
}

fn polyline(section: &Curve) -> Vec<Point> {
    section.knots().subdivided(1, 720).into_iter().map(|u| section.point(u)).collect()
}

/// The bounding box of a section.
pub fn bounds(section: &Curve) -> Bounds {
    polyline(section).into_iter().collect()
}

/// The area of a section. An open one is closed by a straight line.
pub fn area(section: &Curve) -> f64 {
    -polygon::area_vector(&polyline(section)).z
}

/// The integral of dA/r over a section, to which the flow of a free vortex through it is proportional.
///
/// By Green's theorem it is the integral of ln r dy round the boundary.
pub fn area_over_radius(section: &Curve, base_radius: f64) -> f64 {
    let segment =
        |pair: &[Point]| (1.0 + (pair[0].x + pair[1].x) / (2.0 * base_radius)).max(1e-9).ln() * (pair[0].y - pair[1].y);
    polyline(section).windows(2).map(segment).sum()
}

/// One shape of section at any size, which grows out of the slot's mouth if there is a slot.
pub struct ScalableSection {
    shape: Curve,
    /// The width of the slot, or 0 if there is none.
    slot_width: f64,
    /// The scale at which the shape would be half as high as the slot is wide. Well below it, the section is a shallow
    /// bulge on the mouth.
    half_grown_scale: f64,
}

impl ScalableSection {
    /// `slot_width` is 0 if there is no slot.
    pub fn new(shape: Curve, slot_width: f64) -> Self {
        let bounds = bounds(&shape);
        Self { half_grown_scale: 0.5 * slot_width / (bounds.max.y - bounds.min.y), shape, slot_width }
    }

    /// The section at `scale`, which at 0 is the slot's mouth. A neck keeps the wall from leaving the mouth's corners
    /// along the base circle.
    pub fn at(&self, scale: f64) -> Result<Curve> {
        let grown = if self.slot_width > 0.0 { scale / (scale + self.half_grown_scale) } else { 1.0 };
        let moved = |(point, u): (&Point, f64)| {
            let neck = if u < 1.0 { NECK_DEPTH * self.slot_width * grown * (PI * u).sin() } else { 0.0 };
            Point::new(scale * point.x + neck, scale * grown * point.y + self.slot_width * (0.5 - u), 0.0)
        };
        Ok(Curve::new(
            self.shape.knots().clone(),
            self.shape.control().iter().zip(self.shape.knots().greville_abscissae()).map(moved).collect(),
        )?)
    }

    /// The scale at which the section's `measure` has the value `target`. The measure must start at 0 and increase.
    pub fn scale_for(&self, target: f64, measure: impl Fn(&Curve) -> f64) -> f64 {
        let residual = |scale: f64| {
            self.at(scale).map_or(f64::INFINITY, |section| measure(&section).max(0.0).sqrt() - target.sqrt())
        };
        let upper_bound =
            (0..80).map(|doubling| 2f64.powi(doubling)).find(|&scale| residual(scale) >= 0.0).unwrap_or(1.0);
        if target > 0.0 {
            find_root(residual, [0.0, upper_bound], 1e-7 * target.sqrt()).unwrap_or(upper_bound)
        } else {
            0.0
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// A circle of radius 10 that touches the base circle.
    fn circle() -> Curve {
        let station = SectionStation::new(360.0, SectionShape::Circle { radius: 10.0 });
        SectionShapes::new(&[station], None, &Tables::new()).unwrap().at(360.0, false).unwrap()
    }

    #[test]
    fn a_circle_has_the_closed_form_area_and_integral() {
        assert!((area(&circle()) / (100.0 * PI) - 1.0).abs() < 1e-4);
        let exact = 2.0 * PI * (60.0 - (60.0f64.powi(2) - 100.0).sqrt());
        assert!((area_over_radius(&circle(), 50.0) / exact - 1.0).abs() < 1e-4);
    }

    #[test]
    fn a_section_is_scaled_to_any_area_with_or_without_a_slot() {
        for (slot_width, target) in [(0.0, 50.0), (4.0, 0.5), (4.0, 5000.0)] {
            let section = ScalableSection::new(circle(), slot_width);
            assert!((area(&section.at(section.scale_for(target, area)).unwrap()) / target - 1.0).abs() < 1e-6);
        }
    }
}
