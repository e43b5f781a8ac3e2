//! The patterns that close. N circuits, each k bands further round than the last, cover the part if k and N share no factor.

use std::f64::consts::TAU;

use crate::geometry::wrap_angle;
use crate::model::Pattern;

/// How many are listed.
const LISTED: usize = 12;

/// What a layer's pattern is chosen by.
#[derive(Debug, Clone, Copy)]
pub struct Wish {
    /// The fewest circuits that leave no gap.
    pub fewest: usize,
    pub circuits: Option<usize>,
    pub number: Option<usize>,
    /// A circuit's natural advance.
    pub natural_rad: f64,
    /// The shift that is as bad as half a per cent of overlap.
    pub bad_shift_rad: f64,
    /// Dwell can only add to the advance.
    pub only_adds: bool,
}

/// The least p with p k = ±1 (mod N). `None` if the circuits would meet before all N are wound.
pub fn number(skip: usize, circuits: usize) -> Option<usize> {
    let (mut rests, mut factors) = ([circuits as i64, (skip % circuits) as i64], [0_i64, 1]);
    while rests[1] != 0 {
        let quotient = rests[0] / rests[1];
        (rests, factors) =
            ([rests[1], rests[0] - quotient * rests[1]], [factors[1], factors[0] - quotient * factors[1]]);
    }
    (rests[0] == 1).then(|| (factors[0].unsigned_abs() as usize).max(1))
}

/// The pattern numbers that so many circuits can have, rising.
pub fn numbers(circuits: usize) -> impl Iterator<Item = usize> {
    (1..=(circuits / 2).max(1)).filter(move |&own| number(own, circuits).is_some())
}

/// The best that meets the wish, and then the best of other pattern numbers. Empty if none meets it.
pub fn ranked(wish: &Wish) -> Vec<Pattern> {
    let spare = (wish.fewest / 30).clamp(4, 16).max(wish.number.unwrap_or(0).min(wish.fewest));
    let counts = wish.circuits.map_or(wish.fewest..=wish.fewest + spare, |circuits| circuits..=circuits);
    let pattern = |(circuits, skip): (usize, usize)| {
        let shift = TAU * skip as f64 / circuits as f64 - wish.natural_rad;
        let shift_deg = if wish.only_adds { shift.rem_euclid(TAU) } else { wrap_angle(shift) }.to_degrees();
        Some(Pattern { circuits, number: number(skip, circuits)?, skip, shift_deg })
    };
    // A low number gives large diamonds, and few places where bands cross.
    let cost = |own: &Pattern| {
        let shift = own.shift_deg.abs().to_radians() / wish.bad_shift_rad;
        // Dwell only costs tape, while any other shift uses up a margin.
        let shift = if wish.only_adds { shift } else { shift + shift * shift / 2.0 };
        200.0 * own.circuits.saturating_sub(wish.fewest) as f64 / wish.fewest as f64 + shift + own.number as f64 / 6.0
    };
    let mut all: Vec<Pattern> =
        counts.flat_map(|circuits| (0..circuits).map(move |skip| (circuits, skip))).filter_map(pattern).collect();
    all.sort_by(|a, b| cost(a).total_cmp(&cost(b)));
    let mut listed: Vec<Pattern> =
        all.iter().copied().find(|own| wish.number.is_none_or(|number| number == own.number)).into_iter().collect();
    for own in all {
        if (1..LISTED).contains(&listed.len()) && listed.iter().all(|other| other.number != own.number) {
            listed.push(own);
        }
    }
    listed
}
