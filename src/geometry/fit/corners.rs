//! Finds the corners of a polyline: the points at which it turns far more than it does beside them.

use crate::geometry::primitives::Point;

/// The unsigned angle in radians by which a path turns at `at`.
pub(super) fn turning_angle(before: Point, at: Point, after: Point) -> f64 {
    let (incoming, outgoing) = (at - before, after - at);
    incoming.cross(&outgoing).norm().atan2(incoming.dot(&outgoing))
}

/// The unsigned angle in radians by which a closed polyline turns at each of its points.
pub fn turning_angles(points: &[Point]) -> Vec<f64> {
    let n = points.len();
    (0..n).map(|i| turning_angle(points[(i + n - 1) % n], points[i], points[(i + 1) % n])).collect()
}

/// How far a turn must stand out from the turns beside it to be a corner.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Prominence {
    /// The turn must be greater than this.
    pub min_turn_rad: f64,
    /// The turn must be greater than this many times each turn beside it.
    pub ratio: f64,
}

impl Prominence {
    /// For points that are exact but for rounding: no smooth curve gives a turn that stands out so far.
    pub const EXACT_POINTS: Self = Self { min_turn_rad: 8f64.to_radians(), ratio: 8.0 };

    /// Whether the turn `at_rad` stands out from the turns before and after it.
    pub fn is_met(&self, before_rad: f64, at_rad: f64, after_rad: f64) -> bool {
        at_rad > self.min_turn_rad && at_rad > self.ratio * before_rad.max(after_rad)
    }
}

/// When two consecutive points are both corners, as at a blunt trailing edge. Neither would stand out from the other.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct CornerPair {
    /// How far the smaller of the two turns must stand out from the turns beside the pair.
    pub prominence: Prominence,
    /// The two turns together must be greater than this.
    pub min_sum_rad: f64,
}

/// When a turn is so sharp that it is a corner whatever lies beside it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct SharpTurn {
    /// The turn must be greater than this.
    pub min_turn_rad: f64,
    /// The chords to the points this many places before and after must turn as much. More than 1 guards against noise.
    pub chord_steps: usize,
}

/// The rules by which corners are told from smooth bends. A point is a corner if any of the rules says so.
///
/// They judge by turning angles alone, so the result does not depend on scale or position. A round edge that has only
/// one or two points cannot be told from a corner. The default has no rules, and finds nothing.
#[derive(Debug, Clone, Copy, Default, PartialEq)]
pub struct CornerDetector {
    /// Whether the last point is joined to the first. The ends of an open polyline are never corners.
    pub is_closed: bool,
    /// The rule for a turn that stands out alone.
    pub single: Option<Prominence>,
    /// The rule for two consecutive turns that stand out together.
    pub pair: Option<CornerPair>,
    /// The rule for a turn that need not stand out.
    pub sharp: Option<SharpTurn>,
    /// Whether `single` and `pair` pass over a place toward which the turns grow from both sides, as at a round edge.
    pub spares_round_edges: bool,
    /// A point no further than this from the last one that was used is skipped, since noise would decide its turn.
    pub min_spacing: Option<f64>,
}

/// Turns grow toward a round edge if the nearer one is above this, and more than twice the one beyond it.
const MIN_GROWING_TURN_RAD: f64 = 4f64.to_radians();

impl CornerDetector {
    /// The rules for an open polyline from a drawing or a table. A turn of more than 40 degrees is always a corner.
    pub const OPEN_POLYLINE: Self = Self {
        is_closed: false,
        single: Some(Prominence::EXACT_POINTS),
        pair: None,
        sharp: Some(SharpTurn { min_turn_rad: 40f64.to_radians(), chord_steps: 1 }),
        spares_round_edges: false,
        min_spacing: None,
    };

    /// The indices of the corners, in increasing order. The last point of a closed polyline must not repeat the first.
    pub fn find(&self, points: &[Point]) -> Vec<usize> {
        let Some(min_spacing) = self.min_spacing else { return self.find_among_all(points) };
        let mut used: Vec<usize> = (0..points.len()).collect();
        used.dedup_by(|next, last| (points[*next] - points[*last]).norm() <= min_spacing);
        let spaced: Vec<Point> = used.iter().map(|&i| points[i]).collect();
        self.find_among_all(&spaced).into_iter().map(|k| used[k]).collect()
    }

    fn find_among_all(&self, points: &[Point]) -> Vec<usize> {
        let mut turns = turning_angles(points);
        if let ([first, .., last], false) = (&mut turns[..], self.is_closed) {
            (*first, *last) = (0.0, 0.0);
        }
        let count = points.len() as isize;
        let wrapped = |i: isize| (if (0..count).contains(&i) { i } else { i.rem_euclid(count) }) as usize;
        let turn = |i: isize| turns[wrapped(i)];
        let grows = |near: isize, far: isize| turn(near) > MIN_GROWING_TURN_RAD.max(2.0 * turn(far));
        let stands_out = |first: isize, last: isize, prominence: Prominence| {
            prominence.is_met(turn(first - 1), turn(first).min(turn(last)), turn(last + 1))
                && !(self.spares_round_edges && grows(first - 1, first - 2) && grows(last + 1, last + 2))
        };
        let starts_pair = |i: isize, rule: CornerPair| {
            turn(i) + turn(i + 1) > rule.min_sum_rad && stands_out(i, i + 1, rule.prominence)
        };
        let is_sharp = |i: isize, rule: SharpTurn| {
            let steps = rule.chord_steps as isize;
            let point = |k: isize| points[wrapped(k)];
            turn(i) > rule.min_turn_rad
                && turning_angle(point(i - steps), point(i), point(i + steps)) > rule.min_turn_rad
        };
        let is_corner = |&i: &isize| {
            self.sharp.is_some_and(|rule| is_sharp(i, rule))
                || self.single.is_some_and(|rule| stands_out(i, i, rule))
                || self.pair.is_some_and(|rule| starts_pair(i - 1, rule) || starts_pair(i, rule))
        };
        (0..count).filter(is_corner).map(wrapped).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::testing::{jittered, steps_of, xy};
    /// The open polyline of unit segments that turns by these angles at its inner points.
    fn turning_by(degrees: &[f64]) -> Vec<Point> {
        let mut points = vec![xy(-1.0, 0.0), xy(0.0, 0.0)];
        let mut heading_rad = 0.0;
        for turn in degrees {
            heading_rad += turn.to_radians();
            points.push(points[points.len() - 1] + xy(heading_rad.cos(), heading_rad.sin()).coords);
        }
        points
    }

    #[test]
    fn a_turn_is_a_corner_if_it_stands_out_or_is_sharp() {
        let find = |degrees: &[f64]| CornerDetector::OPEN_POLYLINE.find(&turning_by(degrees));
        assert_eq!(find(&[1.0, 1.0, 20.0, 1.0]), [3]);
        assert_eq!(find(&[30.0, 45.0, 30.0]), [2]);
        assert!(find(&[20.0; 5]).is_empty() && find(&[0.0, 5.0, 0.0]).is_empty() && find(&[]).is_empty());
    }

    #[test]
    fn a_blunt_edge_needs_the_pair_rule_and_a_round_edge_can_be_spared() {
        let prominence = Prominence::EXACT_POINTS;
        let single = CornerDetector { single: Some(prominence), ..CornerDetector::default() };
        let blunt = turning_by(&[0.0, 1.0, 85.0, 85.0, 1.0, 0.0]);
        assert!(single.find(&blunt).is_empty());
        assert_eq!(
            CornerDetector { pair: Some(CornerPair { prominence, min_sum_rad: 2.0 }), ..single }.find(&blunt),
            [3, 4]
        );
        let round = turning_by(&[1.0, 10.0, 120.0, 10.0, 1.0]);
        assert_eq!(single.find(&round), [3]);
        assert!(CornerDetector { spares_round_edges: true, ..single }.find(&round).is_empty());
    }

    #[test]
    fn spacing_hides_noise() {
        let line = jittered(&steps_of(500).map(|t| xy(t, 0.0)).collect::<Vec<_>>(), 1e-3);
        assert!(!CornerDetector::OPEN_POLYLINE.find(&line).is_empty());
        assert!(CornerDetector { min_spacing: Some(0.06), ..CornerDetector::OPEN_POLYLINE }.find(&line).is_empty());
    }
}
