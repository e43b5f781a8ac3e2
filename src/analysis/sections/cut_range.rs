//! The values at which a kind of cut meets a model.

use super::cut::Cut;
use crate::error::Error;
use crate::geometry::{Point, Uv};
use crate::model::Part;
use crate::text::significant;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CutRange {
    pub min: f64,
    pub max: f64,
}

impl CutRange {
    /// From samples of the surfaces, so it may fall short by a little.
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a Part>, kind: Cut, whole_row: bool) -> Self {
        let (mut least, mut most) = (f64::INFINITY, f64::NEG_INFINITY);
        for part in parts {
            let mut samples: Vec<Point> =
                part.mesh().into_iter().flat_map(|facets| &facets.shapes).map(|shape| shape.point).collect();
            for surface in part.surfaces() {
                let us = surface.u().subdivided(1, 32);
                for v in (0..=16).map(|k| surface.v().at_fraction(f64::from(k) / 16.0)) {
                    samples.extend(us.iter().map(|&u| surface.point(Uv::new(u, v))));
                }
            }
            for value in part
                .turns(whole_row)
                .iter()
                .flat_map(|turn| samples.iter().map(move |point| kind.value_at(turn * point, part.placement.radial)))
            {
                (least, most) = (least.min(value), most.max(value));
            }
        }
        Self { min: least, max: most }
    }

    pub fn middle(&self) -> f64 {
        (self.min + self.max) / 2.0
    }

    pub fn contains(&self, cut: Cut) -> bool {
        let tolerance = 1e-3 * (self.max - self.min);
        let is_within = |value: f64| (self.min - tolerance..=self.max + tolerance).contains(&value);
        match cut {
            // A plane through the axis stands for two angles.
            Cut::Angle(degrees) => [0.0, 180.0].iter().any(|back| is_within(degrees.rem_euclid(180.0) - back)),
            _ => is_within(cut.value()),
        }
    }

    pub fn miss(&self, cut: Cut) -> Error {
        let [least, most] = [self.min, self.max].map(|value| significant(value, 5));
        Error::new(format!("the cut {cut} misses the model"), format!("Give a value from {least} to {most}."))
    }
}
