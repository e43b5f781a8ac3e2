//! The range of values that a legend spans, and how it is chosen when the user gives none.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use super::field::{Field, FieldKind, FieldUnit};
use crate::text::{as_text, numbers, round_down, round_up};

/// The fraction of the area that a default range leaves out at each end.
const OUTLIER_FRACTION: f64 = 0.01;
/// A signed value belongs to a sharp edge if it is this many times the 10th or 90th percentile, whichever is larger.
const EDGE_FACTOR: f64 = 4.0;
/// The limit that is assumed for a [`FieldKind::Limited`] field whose layers state none, or state zero.
const FALLBACK_LIMIT: f64 = 0.05;

/// The values at the two ends of the legend, written `MIN,MAX`.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Range {
    /// The value at the lower end.
    pub min: f64,
    /// The value at the upper end, which is above `min`.
    pub max: f64,
}

impl Range {
    /// The range widened to multiples of a round step, of which it spans at most about eight.
    fn rounded_outward(min: f64, max: f64) -> Self {
        // A value that passes a multiple by less than this fraction of a step does not earn another step.
        const OVERSHOOT: f64 = 0.02;
        let step = round_up((max - min) / 8.0);
        Self { min: (min / step + OVERSHOOT).floor() * step, max: (max / step - OVERSHOOT).ceil() * step }
    }
}

impl FromStr for Range {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match numbers(text).unwrap_or_default()[..] {
            [min, max] if min < max => Ok(Self { min, max }),
            _ => Err(format!("\"{text}\" is not MIN,MAX with MIN below MAX")),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{},{}", self.min, self.max)
    }
}

as_text!(Range);

/// A range with round ends that suits the field's kind, from quantiles of its values weighted by area.
///
/// `samples` are pairs of value and area, sorted by value. `limit` is the tolerance or limit of a kind that has one.
/// Floors that scale with the model's `size` keep rounding noise from filling the range where a field is zero.
pub(crate) fn default_range(field: &Field, samples: &[(f64, f64)], size: f64, limit: Option<f64>) -> Range {
    let quantile = |fraction: f64| weighted_quantile(samples, fraction);
    let typical_value = if let FieldUnit::Length(power) = field.unit { size.powi(power) } else { 1.0 };
    match field.kind {
        FieldKind::Signed => {
            let bulk = (-quantile(0.1)).max(quantile(0.9));
            let off_edges: Vec<_> =
                samples.iter().copied().filter(|(value, _)| value.abs() <= EDGE_FACTOR * bulk).collect();
            let [low, high] = [OUTLIER_FRACTION, 1.0 - OUTLIER_FRACTION].map(|at| weighted_quantile(&off_edges, at));
            let max = (-low).max(high).max(1e-3 * typical_value);
            Range::rounded_outward(-max, max)
        }
        // Including the tolerance keeps mere noise pale.
        FieldKind::Deviation { .. } => {
            let max = (-quantile(0.001)).max(quantile(0.999)).max(limit.unwrap_or(0.0));
            Range::rounded_outward(-max, max)
        }
        // The range spans from one to four decades.
        FieldKind::Rate => {
            let max = round_up(quantile(0.98).max(0.1 * typical_value));
            Range { min: round_down(quantile(0.03).clamp(1e-4 * max, 0.1 * max)), max }
        }
        // A radius is infinite where a surface is flat, so the range stops at a hundred times the model's size.
        FieldKind::Magnitude => {
            let [low, high] = [OUTLIER_FRACTION, 0.95].map(quantile);
            let max = high.min(100.0 * typical_value);
            if high > 5.0 * low {
                Range { min: round_down(low.min(typical_value)), max: round_up(max) }
            } else {
                Range::rounded_outward(0.0, 1.25 * max)
            }
        }
        FieldKind::Bounded { min, max } => Range { min, max },
        FieldKind::Limited { .. } => {
            Range { min: 0.0, max: 2.0 * limit.filter(|limit| *limit > 0.0).unwrap_or(FALLBACK_LIMIT) }
        }
        // With a range of at least eight, every tick of the legend is a whole number.
        FieldKind::Count => Range { min: 0.0, max: samples.last().map_or(0.0, |(max, _)| *max).max(8.0) },
        FieldKind::Fault => Range::rounded_outward(0.0, quantile(1.0).max(1e-4 * typical_value)),
        FieldKind::Positive | FieldKind::Category => {
            Range::rounded_outward(0.0, quantile(1.0 - OUTLIER_FRACTION / 2.0).max(1e-9 * typical_value))
        }
    }
}

/// The lowest value at which the cumulative weight reaches `fraction` of the whole, or 0 if there are no samples.
///
/// `samples` are pairs of value and weight, sorted by value.
pub fn weighted_quantile(samples: &[(f64, f64)], fraction: f64) -> f64 {
    let mut remaining = fraction * samples.iter().map(|(_, weight)| weight).sum::<f64>();
    let reached = samples.iter().find(|(_, weight)| {
        remaining -= weight;
        remaining <= 0.0
    });
    reached.or(samples.last()).map_or(0.0, |(value, _)| *value)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn range_of(kind: FieldKind, values: impl Iterator<Item = f64>, limit: Option<f64>) -> [f64; 2] {
        let field = Field { kind, unit: FieldUnit::Length(1), ..Field::new("test", "Test", |_, _| None) };
        let samples: Vec<_> = values.map(|value| (value, 1.0)).collect();
        let Range { min, max } = default_range(&field, &samples, 1000.0, limit);
        [min, max]
    }

    #[test]
    fn a_quantile_counts_weight_and_not_samples() {
        let samples = [(1.0, 8.0), (2.0, 1.0), (3.0, 1.0)];
        assert_eq!([0.0, 0.8, 0.85, 1.0].map(|at| weighted_quantile(&samples, at)), [1.0, 1.0, 2.0, 3.0]);
    }

    #[test]
    fn a_peak_is_left_out_of_a_signed_range_but_not_of_a_fault() {
        let with_peak = || (0..200).map(|k| f64::from(k) / 10.0).chain([900.0; 5]);
        assert_eq!(range_of(FieldKind::Signed, with_peak(), None), [-20.0, 20.0]);
        assert_eq!(range_of(FieldKind::Fault, with_peak(), None), [0.0, 1000.0]);
    }

    #[test]
    fn a_field_that_is_zero_or_infinite_everywhere_still_has_a_range() {
        let deviation = FieldKind::Deviation { tolerance: |_| None };
        let limited = FieldKind::Limited { name: "", limit: |_| None };
        for kind in [FieldKind::Signed, FieldKind::Positive, FieldKind::Rate, FieldKind::Fault, deviation, limited] {
            let [min, max] = range_of(kind, [0.0; 9].into_iter(), Some(0.2));
            assert!(min < max && max.is_finite(), "{kind:?}");
        }
        assert!(range_of(FieldKind::Magnitude, [f64::INFINITY; 9].into_iter(), None)[1].is_finite());
        assert_eq!(range_of(limited, [0.0].into_iter(), Some(0.2)), [0.0, 0.4]);
    }
}
