//! A helical layer: finds its pass, chooses a pattern, and changes the circuit until that pattern closes.
//!
//! A circuit is one pass from end to end and one back, and its advance is the angle through which it turns the mandrel.
//! The pattern closes when that advance is a suitable whole number of band widths.

use std::f64::consts::TAU;

use super::context::LayerContext;
use super::helical_pass::{ANGLE_RANGE_DEG, HelicalPass, PassConstraints};
use super::pattern::{PatternRequest, pattern_numbers, ranked_patterns};
use super::plan::{LayerPlan, stated_circuits, stated_dwell_rad};
use crate::error::{Error, Result};
use crate::geometry::find_root;
use crate::model::{Finding, Pattern};
use crate::parts::common::positive;
use crate::parts::wound::spec::{Closing, WindingSpec};
use crate::text::{numbered, significant};

/// A pass that needs a larger slippage coefficient than this, and than the tape's friction, is refused. One that needs
/// less is built, so that the user can see where it slips.
const MAX_SHOWN_SLIPPAGE: f64 = 1.0;
/// When dwell closes the pattern, adding this angle is as undesirable as half a per cent of overlap.
const DWELL_SCALE_RAD: f64 = 0.7;

/// Plans a helical layer. If it cannot be wound, the error says at which angles it can.
pub fn plan(context: &LayerContext, spec: &WindingSpec) -> Result<LayerPlan> {
    // A turning radius alone only chooses the angle. With an angle or a second radius, it fixes the turning circles.
    let by_radius = spec.angle.is_some() || spec.end_turn_radius.is_some();
    let turning_circles = context.turning_circles(spec, by_radius)?;
    let mut context = *context;
    // A layer on part of the length has its angle in its own middle.
    let [from, to] = [0, 1].map(|end| turning_circles[end].unwrap_or(context.outermost_turn(end)));
    // Its middle is taken only if the equator lies outside the central 40 % of the layer.
    if (spec.from.is_some() || spec.to.is_some()) && !(0.3..0.7).contains(&((context.equator - from) / (to - from))) {
        context.equator = (from + to) / 2.0;
    }
    let slippage = spec.slippage.map(|slippage| positive("slippage", slippage)).transpose()?;
    let constraints = PassConstraints { context: &context, turning_circles, slippage, is_pinned: spec.pins };
    let c = match (spec.angle, spec.turn_radius.or(spec.end_turn_radius)) {
        (Some(angle), _) if (ANGLE_RANGE_DEG[0]..=ANGLE_RANGE_DEG[1]).contains(&angle.abs()) => {
            constraints.clairaut_constant(angle.abs())
        }
        (Some(angle), _) => {
            return Err(refusal(
                &constraints,
                format!("a helical layer cannot have an angle of {}°", significant(angle, 6)),
                "At 90° it is `Hoop()`.",
            ));
        }
        (None, Some(radius)) => (radius + spec.end_turn_radius.unwrap_or(radius)) / 2.0,
        (None, None) => {
            return Err(Error::new(
                "it has neither an angle nor a turning radius",
                "Give one, as in `Helical(angle: 30)`.",
            ));
        }
    };
    let angle = significant(constraints.angle_deg(c), 4);
    if constraints.misses_both_domes(c) {
        return Err(refusal(
            &constraints,
            format!("at {angle}° the tape runs into the openings"),
            "With a `turn_radius` as well, friction turns it there.",
        ));
    }
    let pass = constraints
        .solve(c)
        .filter(|pass| constraints.max_slippage(pass) <= MAX_SHOWN_SLIPPAGE.max(context.band.friction));
    let pass = pass.ok_or_else(|| {
        refusal(
            &constraints,
            format!("at {angle}° the tape cannot turn round on this mandrel"),
            if spec.pins {
                "Choose one of those."
            } else {
                "A longer `turnaround`, or `pins: true`, allows lower ones."
            },
        )
    })?;
    close_pattern(&constraints, pass, spec)
}

/// The error for an angle that cannot be wound. `otherwise` is a remedy besides changing the angle.
fn refusal(constraints: &PassConstraints, cause: String, otherwise: &str) -> Error {
    Error::new(
        cause,
        match constraints.feasible_angles() {
            Some(angles) => format!("It can be wound at angles {angles}. {otherwise}"),
            None => format!("No angle holds. {otherwise}"),
        },
    )
}

fn untraceable() -> Error {
    Error::new("its path could not be traced", "Change its angle a little.")
}

/// Changes the advance of a pass by one means. The amount is a tilt of the slippage, or degrees of winding angle.
struct AdvanceControl<'a> {
    constraints: &'a PassConstraints<'a>,
    pass: &'a HelicalPass,
    closing: Closing,
    /// The advance of a circuit of the unchanged pass, with no dwell.
    advance_rad: f64,
}

impl AdvanceControl<'_> {
    /// The pass whose winding angle is larger by `amount` degrees.
    fn steeper(&self, amount: f64) -> Option<HelicalPass> {
        self.constraints.solve(self.constraints.clairaut_constant(self.constraints.angle_deg(self.pass.c) + amount))
    }

    /// The change of the advance that `amount` makes. It is NaN if there is no such pass.
    fn shift_rad(&self, amount: f64) -> f64 {
        let advance_rad = match self.closing {
            Closing::Angle => self.steeper(amount).and_then(|pass| pass.advance_rad(pass.slippages)),
            _ => self.pass.tilted_slippages(amount).and_then(|slippages| self.pass.advance_rad(slippages)),
        };
        advance_rad.map_or(f64::NAN, |advance_rad| advance_rad - self.advance_rad)
    }

    /// The derivative of the shift by the amount.
    fn rate(&self) -> f64 {
        let step = if self.closing == Closing::Angle { 1e-2 } else { 1e-3 };
        self.shift_rad(step) / step
    }

    /// The shift that is as undesirable as half a per cent of overlap: that of a quarter of the friction, or of 0.1°.
    fn shift_scale_rad(&self) -> f64 {
        let shift_rad = match self.closing {
            Closing::Dwell => DWELL_SCALE_RAD,
            Closing::Friction => 0.25 * self.constraints.context.band.friction.max(0.02) * self.rate(),
            Closing::Angle => 0.1 * self.rate(),
        };
        shift_rad.abs().max(1e-6)
    }

    /// The amount that changes the advance by `shift_rad`. It is looked for within up to 5 times the linear estimate.
    fn amount_for(&self, shift_rad: f64) -> Option<f64> {
        let rate = self.rate();
        let residual = |amount: f64| self.shift_rad(amount) - shift_rad;
        [1.3, 2.0, 5.0].into_iter().find_map(|margin| find_root(residual, [0.0, margin * shift_rad / rate], 1e-8))
    }
}

/// Chooses the pattern, and changes the circuit until it advances by exactly what that pattern needs.
fn close_pattern(constraints: &PassConstraints, mut pass: HelicalPass, spec: &WindingSpec) -> Result<LayerPlan> {
    let PassConstraints { context, is_pinned, .. } = *constraints;
    let friction = context.band.friction;
    let advance_rad = pass.advance_rad(pass.slippages).ok_or_else(untraceable)?;
    let dwell_rad = stated_dwell_rad(spec)?.unwrap_or(0.0);
    let can_dwell =
        pass.halves.each_ref().map(|half| is_pinned || half.parallel.dwell_slippage() <= friction.max(1e-3));
    let default_closing = if can_dwell.contains(&true) {
        Closing::Dwell
    } else if friction > 0.0 {
        Closing::Friction
    } else {
        Closing::Angle
    };
    let closing = spec.close_by.unwrap_or(default_closing);
    let control = AdvanceControl { constraints, pass: &pass, closing, advance_rad };
    let patterns = patterns(&PatternRequest {
        min_circuits: context.min_circuits(&pass.path(is_pinned).ok_or_else(untraceable)?),
        circuits: stated_circuits(spec)?,
        number: spec.pattern,
        natural_advance_rad: advance_rad + 2.0 * dwell_rad,
        shift_scale_rad: control.shift_scale_rad(),
        only_adds: closing == Closing::Dwell,
    })?;

    let shift_rad = patterns[0].shift_deg.to_radians();
    let amount = if closing == Closing::Dwell { None } else { control.amount_for(shift_rad) };
    let mut findings = Vec::new();
    match (closing, amount) {
        (Closing::Friction, Some(tilt)) => pass.slippages = pass.tilted_slippages(tilt).ok_or_else(untraceable)?,
        (Closing::Angle, Some(degrees)) => pass = control.steeper(degrees).ok_or_else(untraceable)?,
        (Closing::Dwell, _) => {}
        _ => findings
            .push(Finding::repair(context.about_layer("closes its pattern by dwell, since nothing else reaches it"))),
    }
    // Dwell takes up what nothing else has, at the end where friction holds it, or else half at each end.
    let extra_dwell_rad = if amount.is_some() { 0.0 } else { shift_rad.rem_euclid(TAU) };
    let dwells_rad = [0, 1].map(|end| {
        dwell_rad + extra_dwell_rad * if can_dwell[0] == can_dwell[1] { 0.5 } else { f64::from(can_dwell[end]) }
    });

    let dwell_slips = (0..2).any(|end| dwells_rad[end] > 0.0 && !can_dwell[end]);
    let is_tilted_far = closing == Closing::Friction && amount.is_some_and(|tilt| tilt.abs() > friction / 2.0);
    let path = pass.path(is_pinned).ok_or_else(untraceable)?;
    Ok(LayerPlan {
        circuit: path.circuit(context.meridian, dwells_rad, is_pinned),
        patterns,
        angle_deg: constraints.angle_deg(pass.c),
        early_turns: [0, 1].map(|end| constraints.early_turn(&pass, &path, end).filter(|_| spec.angle.is_some())),
        remedy: remedy_for_slipping(constraints, &pass, dwell_slips, is_tilted_far),
        findings,
        pass: path,
    })
}

/// The patterns for `request`, from the best down. Fails if there is none, and lists the numbers that are possible.
fn patterns(request: &PatternRequest) -> Result<Vec<Pattern>> {
    let patterns = ranked_patterns(request);
    if patterns.is_empty() {
        let circuits = request.circuits.unwrap_or(request.min_circuits);
        let possible = numbered("number", &pattern_numbers(circuits).take(12).collect::<Vec<_>>());
        return Err(Error::new(
            format!("no pattern of number {} closes", request.number.unwrap_or(0)),
            format!("{circuits} circuits close with the {possible}."),
        ));
    };
    Ok(patterns)
}

/// What the user should change if the layer slips, by the likeliest cause.
fn remedy_for_slipping(
    constraints: &PassConstraints,
    pass: &HelicalPass,
    dwell_slips: bool,
    is_tilted_far: bool,
) -> String {
    let friction = constraints.context.band.friction;
    let has_two_domes = constraints.context.bosses == [true; 2];
    if constraints.slippage.is_some_and(|slippage| slippage > friction) {
        "lower its `slippage`".to_owned()
    } else if dwell_slips {
        "dwell is no geodesic there, so do without it or hold the tape with `pins`".to_owned()
    } else if is_tilted_far {
        "choose a `pattern` of less shift".to_owned()
    } else if constraints.max_slippage(pass) > friction {
        constraints.feasible_angles().map_or_else(String::new, |angles| format!("wind it at an angle {angles}, or "))
            + if has_two_domes { "give it more room to turn" } else { "hold it with `pins: true`" }
    } else if !constraints.is_pinned && !has_two_domes {
        "ease the mandrel's shape there, or hold its ends with `pins: true`".to_owned()
    } else {
        "change its angle, or ease the mandrel's shape there".to_owned()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::geometry::wrap_angle;
    use crate::parts::wound::planning::fixtures::{meridian, with_context};

    #[test]
    fn each_means_of_closing_makes_the_circuit_advance_by_a_whole_number_of_bands() {
        let ellipsoid = meridian(280.0, |v| [-120.0 * (v / 100.0 + 0.17).cos(), 50.0 * (v / 100.0 + 0.17).sin()]);
        for closing in [Closing::Dwell, Closing::Friction, Closing::Angle] {
            let spec = WindingSpec { angle: Some(30.0), close_by: Some(closing), ..WindingSpec::default() };
            let plan = with_context(&ellipsoid, true, |context| plan(context, &spec)).unwrap();
            let Pattern { circuits, skip, .. } = plan.patterns[0];
            let error_rad = wrap_angle(plan.circuit.last().rotation_rad() - TAU * skip as f64 / circuits as f64);
            assert!(error_rad.abs() < 1e-6 && plan.findings.is_empty(), "{closing:?}: {error_rad}");
            assert!(4.0 * circuits as f64 >= TAU * 50.0 * plan.angle_deg.to_radians().cos());
            assert!((plan.angle_deg - 30.0).abs() < if closing == Closing::Angle { 2.0 } else { 1e-9 });
        }
    }
}
