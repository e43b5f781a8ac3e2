//! The range of values over which a kind of cut meets a model.

use super::cut::Cut;
use crate::error::Error;
use crate::geometry::{Point, Uv};
use crate::model::Part;
use crate::text::significant;

/// The lowest and the highest [value](Cut::value) at which a kind of cut meets a model.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CutRange {
    pub min: f64,
    pub max: f64,
}

impl CutRange {
    /// The range for cuts like `kind`. It is taken from samples of the surfaces, so it may fall a little short.
    pub fn of<'a>(parts: impl IntoIterator<Item = &'a Part>, kind: Cut, whole_row: bool) -> Self {
        let (mut min, mut max) = (f64::INFINITY, f64::NEG_INFINITY);
        for part in parts {
            let mut samples: Vec<Point> =
                part.mesh().into_iter().flat_map(|mesh| &mesh.shapes).map(|shape| shape.point).collect();
            for surface in part.surfaces() {
                let us = surface.u().subdivided(1, 32);
                for v in (0..=16).map(|k| surface.v().at_fraction(f64::from(k) / 16.0)) {
                    samples.extend(us.iter().map(|&u| surface.point(Uv::new(u, v))));
                }
            }
            for value in part.turns(whole_row).iter().flat_map(|rotation| {
                samples.iter().map(move |point| kind.value_at(rotation * point, part.placement.radial))
            }) {
                (min, max) = (min.min(value), max.max(value));
            }
        }
        Self { min, max }
    }

    /// The value halfway through the range.
    pub fn middle(&self) -> f64 {
        (self.min + self.max) / 2.0
    }

    /// Whether the cut meets the model, with an allowance for the sampling.
    pub fn contains(&self, cut: Cut) -> bool {
        let tolerance = 1e-3 * (self.max - self.min);
        let is_within = |value: f64| (self.min - tolerance..=self.max + tolerance).contains(&value);
        match cut {
            // A plane through the axis stands for two angles.
            Cut::Angle(degrees) => {
                [0.0, 180.0].iter().any(|half_turn| is_within(degrees.rem_euclid(180.0) - half_turn))
            }
            _ => is_within(cut.value()),
        }
    }

    /// The error for a cut that misses the model, which names the range.
    pub fn miss(&self, cut: Cut) -> Error {
        let [min, max] = [self.min, self.max].map(|value| significant(value, 5));
        Error::new(format!("the cut {cut} misses the model"), format!("Give a value from {min} to {max}."))
    }
}
