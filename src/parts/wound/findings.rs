//! What a user must know of a wound layer: where it slips, bridges, leaves gaps or meets the boss.

use super::plan::{Plan, Site};
use crate::model::{Finding, Tape};
use crate::parts::common::place_of;
use crate::text::significant;

/// Slippage within this of the friction is rounding.
const SLACK: f64 = 2e-3;
/// A gap of less than this share of the band's width closes under tension.
const GAP: f64 = 0.05;

pub fn findings(site: &Site, plan: &Plan, tape: &Tape) -> Vec<Finding> {
    let mut findings = plan.findings.clone();
    let place = |point| place_of(tape, Some(site.stations), point);
    let per_cent = |fraction: f64| significant(100.0 * fraction, 2);
    let (friction, (slippage, worst)) = (site.band.friction, tape.max_of(|point| point.slippage.abs()));
    if slippage > friction + SLACK {
        let ((at, words), fraction) =
            (place(worst), per_cent(tape.fraction(|point| point.slippage.abs() > friction + SLACK)));
        let text = format!(
            "slips over {fraction} % of its length, most {words}: it needs a friction of {} and has {friction}; {}",
            significant(slippage, 3),
            plan.remedy
        );
        findings.push(Finding::defect(site.say(text), at));
    }
    let (lift, worst) = tape.max_of(|point| point.lift);
    if lift > 0.0 {
        let ((at, words), fraction) = (place(worst), per_cent(tape.fraction(|point| point.bridges)));
        let remedy = if site.number > 1 {
            "fill the hollow, stagger the ends of the layers under it, or raise its angle"
        } else {
            "fill the hollow, or raise its angle"
        };
        let text = format!(
            "bridges over {fraction} % of its length, and stands up to {} off the surface {words}; {remedy}",
            significant(lift, 2)
        );
        findings.push(Finding::defect(site.say(text), at));
    }
    let (gap, worst) =
        tape.max_of(|point| tape.gap(point).filter(|_| site.swell.keeps(point.heading.uv.y)).unwrap_or(0.0));
    if gap > GAP * tape.width {
        let enough = (plan.circuits() as f64 * worst.spacing / tape.width).ceil();
        let text = format!(
            "leaves gaps of up to {} between its bands {}; they need `circuits: {enough}` or more",
            significant(gap, 2),
            place(worst).1
        );
        findings.extend((!plan.patterns.is_empty()).then(|| Finding::defect(site.say(text), place(worst).0)));
    }
    let (profile, turns) = (site.profile, [plan.pass.0[0].v(), plan.pass.last().v()]);
    let past =
        |end: usize| tape.width / 2.0 - (profile.length_at(turns[end]) - profile.length_at(profile.ends()[end])).abs();
    let has_opening = |end: &usize| site.bosses[*end] && profile.ring(profile.ends()[*end]).radius > 0.01 * tape.width;
    if let Some(end) = (0..2)
        .filter(has_opening)
        .max_by(|&a, &b| past(a).total_cmp(&past(b)))
        .filter(|&end| past(end) > 0.01 * tape.width)
    {
        let clear = significant(profile.ring(site.limit(end)).radius + 0.005 * tape.width, 4);
        let text = format!(
            "runs {} past the opening, and piles against the boss; a `turn_radius` of {clear} or more clears it",
            significant(past(end), 2)
        );
        findings.push(Finding::repair(site.say(text)));
    }
    findings
}
