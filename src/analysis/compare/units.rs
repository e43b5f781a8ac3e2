//! Noticing that a scan and its model are in different units.

use super::Options;
use crate::model::{Finding, Units};
use crate::text::significant;

/// The radius of a scan over that of its part: from a small piece of it to the whole with some of its fixture.
const LIKELY: std::ops::RangeInclusive<f64> = 0.2..=1.7;

fn between(from: Units, to: Units) -> f64 {
    from.in_metres() / to.in_metres()
}

/// The factors that may take the scan to the model's units, the likeliest first. `ratio` is that of their radii as they are.
pub fn scales(stated: Option<Units>, options: Options, ratio: f64) -> Vec<f64> {
    let expected = between(options.scan_units.or(stated).unwrap_or(options.units), options.units);
    let off = |scale: f64| (scale * ratio).ln().abs();
    // The model's units may be the ones that were assumed wrongly.
    let pairs = Units::ALL
        .into_iter()
        .flat_map(|other| [Some(between(other, options.units)), stated.map(|own| between(own, other))]);
    let mut scales: Vec<f64> = pairs
        .flatten()
        .filter(|&scale| {
            options.scan_units.is_none() && LIKELY.contains(&(scale * ratio)) && off(scale) < off(expected)
        })
        .collect();
    scales.sort_by(|&a, &b| off(a).total_cmp(&off(b)));
    scales.dedup();
    [vec![expected], scales].concat()
}

pub fn finding(stated: Option<Units>, options: Options, scale: f64) -> Option<Finding> {
    let (units, known) = (options.units, options.scan_units.or(stated));
    let guessed = Units::ALL.into_iter().find(|&own| between(own, units) == scale);
    Some(Finding::repair(match (known, guessed) {
        _ if scale == 1.0 && known.is_none_or(|known| known == units) => return None,
        (Some(known), _) if between(known, units) == scale => format!("converted the scan from {known} to {units}"),
        (None, Some(guessed)) => format!(
            "by its size the scan is in other units than the model, so it was converted from {guessed} to {units}; --scan-units or the scan's `units` states them"
        ),
        _ => format!(
            "the scan fits the model only when it is scaled by {}, so the units of one of them are not as stated; check both",
            significant(scale, 6)
        ),
    }))
}
