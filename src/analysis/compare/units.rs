//! Notices that a scan and its model are in different units.

use super::options::CompareOptions;
use crate::model::{Finding, Units};
use crate::text::significant;

/// The plausible radius of a scan divided by that of its part: from a small piece of it to the whole with some of its
/// fixture.
const LIKELY_RADIUS_RATIO: std::ops::RangeInclusive<f64> = 0.2..=1.7;

/// The factor that converts lengths from one unit to another.
fn factor(from: Units, to: Units) -> f64 {
    from.in_metres() / to.in_metres()
}

/// The factors that may take the scan to the model's units, the likeliest first.
///
/// `stated` are the units in the scan's file, and `ratio` is the scan's radius divided by the part's, before any
/// scaling.
pub fn scales(stated: Option<Units>, options: CompareOptions, ratio: f64) -> Vec<f64> {
    let expected = factor(options.scan_units.or(stated).unwrap_or(options.units), options.units);
    let mismatch = |scale: f64| (scale * ratio).ln().abs();
    // The model's units may be the ones that were assumed wrongly.
    let pairs = Units::ALL
        .into_iter()
        .flat_map(|other| [Some(factor(other, options.units)), stated.map(|from| factor(from, other))]);
    let mut scales: Vec<f64> = pairs
        .flatten()
        .filter(|&scale| {
            options.scan_units.is_none()
                && LIKELY_RADIUS_RATIO.contains(&(scale * ratio))
                && mismatch(scale) < mismatch(expected)
        })
        .collect();
    scales.sort_by(|&a, &b| mismatch(a).total_cmp(&mismatch(b)));
    scales.dedup();
    [vec![expected], scales].concat()
}

/// What to tell the user about the `scale` that was chosen, if anything.
pub fn finding(stated: Option<Units>, options: CompareOptions, scale: f64) -> Option<Finding> {
    let units = options.units;
    let known = options.scan_units.or(stated);
    let guessed = Units::ALL.into_iter().find(|&from| factor(from, units) == scale);
    Some(Finding::repair(match (known, guessed) {
        _ if scale == 1.0 && known.is_none_or(|known| known == units) => return None,
        (Some(known), _) if factor(known, units) == scale => format!("converted the scan from {known} to {units}"),
        (None, Some(guessed)) => format!(
            "by its size the scan is in other units than the model, so it was converted from {guessed} to {units}; --scan-units or the scan's `units` states them"
        ),
        _ => format!(
            "the scan fits the model only when it is scaled by {}, so the units of one of them are not as stated; check both",
            significant(scale, 6)
        ),
    }))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scan_a_thousand_times_too_small_may_be_in_metres_unless_its_units_are_given() {
        let options = CompareOptions { align: true, tolerance: None, scan_units: None, units: Units::Millimetre };
        assert_eq!(scales(None, options, 1e-3)[..2], [1.0, 1000.0]);
        assert_eq!(scales(None, CompareOptions { scan_units: Some(Units::Millimetre), ..options }, 1e-3), [1.0]);
    }
}
