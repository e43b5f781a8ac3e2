//! The winding patterns that close.
//!
//! If each of N circuits starts k bands further round than the last, they cover the part exactly when k and N have no
//! common factor. After p circuits, where p k ≡ ±1 (mod N), a band lies beside the first. That p is the pattern number.

use std::f64::consts::TAU;

use crate::geometry::wrap_angle;
use crate::model::Pattern;

/// The largest number of patterns that are listed.
const MAX_LISTED: usize = 12;

/// What a layer's pattern is chosen by.
#[derive(Debug, Clone, Copy)]
pub struct PatternRequest {
    /// The fewest circuits that leave no gap.
    pub min_circuits: usize,
    /// The number of circuits, if the user states it.
    pub circuits: Option<usize>,
    /// The pattern number, if the user states it.
    pub number: Option<usize>,
    /// The angle by which a circuit advances round the axis before it is changed to close.
    pub natural_advance_rad: f64,
    /// The change of the advance that is as undesirable as half a per cent of overlap.
    pub shift_scale_rad: f64,
    /// Whether the advance can only be increased, as it is by dwell.
    pub only_adds: bool,
}

/// The pattern number of `circuits` that each advance by `skip` bands, by the extended Euclidean algorithm. Returns
/// `None` if they would repeat before all are wound.
fn pattern_number(skip: usize, circuits: usize) -> Option<usize> {
    let mut remainders = [circuits as i64, (skip % circuits) as i64];
    let mut factors = [0_i64, 1];
    while remainders[1] != 0 {
        let quotient = remainders[0] / remainders[1];
        remainders = [remainders[1], remainders[0] - quotient * remainders[1]];
        factors = [factors[1], factors[0] - quotient * factors[1]];
    }
    (remainders[0] == 1).then(|| (factors[0].unsigned_abs() as usize).max(1))
}

/// The pattern numbers that so many `circuits` can have, in increasing order.
pub fn pattern_numbers(circuits: usize) -> impl Iterator<Item = usize> {
    (1..=(circuits / 2).max(1)).filter(move |&number| pattern_number(number, circuits).is_some())
}

/// The best pattern that meets `request`, followed by the best of each of several other pattern numbers.
///
/// The list is empty if no pattern meets the request.
pub fn ranked_patterns(request: &PatternRequest) -> Vec<Pattern> {
    // A few more circuits than the fewest are tried, and enough more to reach a stated pattern number.
    let extra_circuits =
        (request.min_circuits / 30).clamp(4, 16).max(request.number.unwrap_or(0).min(request.min_circuits));
    let counts = request
        .circuits
        .map_or(request.min_circuits..=request.min_circuits + extra_circuits, |circuits| circuits..=circuits);
    let pattern = |(circuits, skip): (usize, usize)| {
        let shift = TAU * skip as f64 / circuits as f64 - request.natural_advance_rad;
        let shift_deg = if request.only_adds { shift.rem_euclid(TAU) } else { wrap_angle(shift) }.to_degrees();
        Some(Pattern { circuits, number: pattern_number(skip, circuits)?, skip, shift_deg })
    };
    let mut all: Vec<Pattern> =
        counts.flat_map(|circuits| (0..circuits).map(move |skip| (circuits, skip))).filter_map(pattern).collect();
    all.sort_by(|a, b| cost(a, request).total_cmp(&cost(b, request)));
    let best = all.iter().find(|pattern| request.number.is_none_or(|number| number == pattern.number));
    let mut listed = Vec::from_iter(best.copied());
    for pattern in all {
        if (1..MAX_LISTED).contains(&listed.len()) && listed.iter().all(|other| other.number != pattern.number) {
            listed.push(pattern);
        }
    }
    listed
}

/// How undesirable a pattern is, in units of half a per cent of overlap.
fn cost(pattern: &Pattern, request: &PatternRequest) -> f64 {
    let overlap = 200.0 * pattern.circuits.saturating_sub(request.min_circuits) as f64 / request.min_circuits as f64;
    let shift = pattern.shift_deg.abs().to_radians() / request.shift_scale_rad;
    // Dwell only costs tape, while any other shift uses up a margin of friction or of angle.
    let shift = if request.only_adds { shift } else { shift + shift * shift / 2.0 };
    // A low number gives large diamonds, and so few places where bands cross.
    overlap + shift + pattern.number as f64 / 6.0
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_pattern_number_is_the_first_circuit_to_lie_beside_the_start() {
        for circuits in 3..40 {
            for skip in 0..circuits {
                let by_search = (1..circuits).find(|p| [1, circuits - 1].contains(&(p * skip % circuits)));
                assert_eq!(pattern_number(skip, circuits), by_search, "{skip} of {circuits}");
            }
        }
    }

    #[test]
    fn every_listed_pattern_closes_with_its_shift() {
        let request = PatternRequest {
            min_circuits: 50,
            circuits: None,
            number: Some(5),
            natural_advance_rad: 20.0,
            shift_scale_rad: 0.1,
            only_adds: true,
        };
        let patterns = ranked_patterns(&request);
        assert_eq!((patterns[0].number, patterns.len()), (5, MAX_LISTED));
        for pattern in patterns {
            let bands = (20.0 + pattern.shift_deg.to_radians()).rem_euclid(TAU) / TAU * pattern.circuits as f64;
            assert!((bands - pattern.skip as f64).abs() < 1e-9 && pattern.shift_deg >= 0.0 && pattern.circuits >= 50);
        }
        assert!(ranked_patterns(&PatternRequest { circuits: Some(50), ..request }).is_empty());
    }
}
