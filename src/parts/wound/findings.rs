//! What the user must know about wound layers: where they slip, bridge, leave gaps, meet the boss or end early.

use super::planning::{LayerContext, LayerPlan};
use crate::model::{Finding, Tape};
use crate::parts::common::tape::locate;
use crate::text::{numbered, significant};

/// Slippage that exceeds the friction by less than this is numerical error.
const SLIPPAGE_TOLERANCE: f64 = 2e-3;
/// A gap of less than this fraction of the band's width closes under tension.
const GAP_TOLERANCE: f64 = 0.05;

/// The findings about one layer, whose `tape` was wound by `plan`.
pub fn layer_findings(context: &LayerContext, plan: &LayerPlan, tape: &Tape) -> Vec<Finding> {
    let found = [
        slipping(context, plan, tape),
        bridging(context, tape),
        gaps(context, plan, tape),
        past_opening(context, plan),
    ];
    plan.findings.iter().cloned().chain(found.into_iter().flatten()).collect()
}

fn per_cent(fraction: f64) -> String {
    significant(100.0 * fraction, 2)
}

fn slipping(context: &LayerContext, plan: &LayerPlan, tape: &Tape) -> Option<Finding> {
    let friction = context.band.friction;
    let (slippage, worst) = tape.max_of(|point| point.slippage.abs());
    (slippage > friction + SLIPPAGE_TOLERANCE).then(|| {
        let (position, phrase) = locate(tape, Some(context.stations), worst);
        let fraction = per_cent(tape.fraction(|point| point.slippage.abs() > friction + SLIPPAGE_TOLERANCE));
        let text = format!(
            "slips over {fraction} % of its length, most {phrase}: it needs a friction of {} and has {friction}; {}",
            significant(slippage, 3),
            plan.remedy
        );
        Finding::defect(context.about_layer(text), position)
    })
}

fn bridging(context: &LayerContext, tape: &Tape) -> Option<Finding> {
    let (lift, worst) = tape.max_of(|point| point.bridging_height);
    (lift > 0.0).then(|| {
        let (position, phrase) = locate(tape, Some(context.stations), worst);
        let fraction = per_cent(tape.fraction(|point| point.bridges));
        let remedy = if context.number > 1 {
            "fill the hollow, stagger the ends of the layers under it, or raise its angle"
        } else {
            "fill the hollow, or raise its angle"
        };
        let text = format!(
            "bridges over {fraction} % of its length, and stands up to {} off the surface {phrase}; {remedy}",
            significant(lift, 2)
        );
        Finding::defect(context.about_layer(text), position)
    })
}

fn gaps(context: &LayerContext, plan: &LayerPlan, tape: &Tape) -> Option<Finding> {
    let (gap, worst) = tape
        .max_of(|point| tape.gap(point).filter(|_| context.end_build_up.must_cover(point.heading.uv.y)).unwrap_or(0.0));
    (gap > GAP_TOLERANCE * tape.width && !plan.is_hoop()).then(|| {
        let (position, phrase) = locate(tape, Some(context.stations), worst);
        let enough = (plan.circuits() as f64 * worst.spacing / tape.width).ceil();
        let gap = significant(gap, 2);
        let text =
            format!("leaves gaps of up to {gap} between its bands {phrase}; they need `circuits: {enough}` or more");
        Finding::defect(context.about_layer(text), position)
    })
}

/// Reports the end at which the band's edge runs furthest over a polar opening.
fn past_opening(context: &LayerContext, plan: &LayerPlan) -> Option<Finding> {
    let meridian = context.meridian;
    let width = context.band.width;
    let turns = plan.pass.end_vs();
    let ends = meridian.ends();
    let overrun = |end: usize| width / 2.0 - (meridian.length_at(turns[end]) - meridian.length_at(ends[end])).abs();
    // An opening or an overrun of less than 1 % of the band's width is negligible.
    let has_opening = |end: &usize| context.bosses[*end] && meridian.parallel(ends[*end]).radius > 0.01 * width;
    let end = (0..2).filter(has_opening).max_by(|&a, &b| overrun(a).total_cmp(&overrun(b)))?;
    (overrun(end) > 0.01 * width).then(|| {
        let clear = significant(meridian.parallel(context.outermost_turn(end)).radius + 0.005 * width, 4);
        let text = format!(
            "runs {} past the opening, and piles against the boss; a `turn_radius` of {clear} or more clears it",
            significant(overrun(end), 2)
        );
        Finding::repair(context.about_layer(text))
    })
}

/// Reports hoop layers that end more than a band's `width` short of the part's ends, from that distance for each layer.
pub fn hoop_set_backs(set_backs: Vec<f64>, width: f64) -> Option<Finding> {
    let first = set_backs.iter().position(|&set_back| set_back > width)? + 1;
    let max = significant(set_backs.into_iter().fold(0.0, f64::max), 2);
    Some(Finding::assumption(format!(
        "from layer {first} on, ended the hoop layers up to {max} short of the part's ends, where the layers under them drop off; `from` and `to` place them"
    )))
}

/// Reports helical layers that begin to turn within the part, from the axial position of that at each end of each
/// layer.
pub fn early_turns(positions: Vec<[Option<f64>; 2]>) -> Option<Finding> {
    let numbers: Vec<usize> = (1..=positions.len()).filter(|number| positions[number - 1] != [None; 2]).collect();
    let innermost = |end: usize, pick: fn(f64, f64) -> f64| {
        positions.iter().filter_map(|ends| ends[end]).reduce(pick).map(|at| significant(at, 3))
    };
    let range = match (innermost(0, f64::max), innermost(1, f64::min)) {
        (Some(from), Some(to)) => format!("from {from} to {to}"),
        (Some(from), None) => format!("from {from} on"),
        (None, to) => format!("up to {}", to?),
    };
    Some(Finding::assumption(format!(
        "the tape of {} turns within the part, and keeps its angle only {range} along the axis; longer turnaround ends or `pins: true` keep it further, and on a taper a lower angle does",
        numbered("layer", &numbers)
    )))
}
