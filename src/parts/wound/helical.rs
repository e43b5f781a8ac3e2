//! A helical layer: a geodesic where one turns in time, and friction where it would not.

use super::pass::{Node, Path};
use super::pattern::{self, Wish};
use super::plan::{self, MARGIN, Plan, Site};
use super::spec::{Closing, WindingSpec};
use super::turnaround::{Slip, Turn};
use crate::error::{Error, Result};
use crate::geometry::find_root;
use crate::model::Finding;
use crate::parts::common::positive;
use crate::text::{numbered, significant};

/// Tape that needs more slippage than this, and more than its friction, is not even shown.
const HOPELESS: f64 = 1.0;
/// How far short of the mandrel's end the tape may turn, in widths of the band.
const SET_BACKS: [f64; 16] = [0.0, 0.5, 1.0, 1.5, 2.0, 3.0, 4.0, 5.0, 6.0, 8.0, 10.0, 12.0, 15.0, 18.0, 22.0, 26.0];
/// Tape that is so many degrees off its angle has begun to turn.
const STRAY_DEG: f64 = 2.0;
/// In degrees.
const ANGLES: [f64; 2] = [0.5, 89.5];

/// What decides a pass, but for its angle.
#[derive(Debug, Clone, Copy)]
pub struct Aim<'a> {
    pub site: &'a Site<'a>,
    /// Without one, it turns where a geodesic does, or else as late as it can.
    pub turns: [Option<f64>; 2],
    pub slippage: Option<f64>,
    pub is_pinned: bool,
}

/// A pass with Clairaut's `c` at the equator.
pub struct PassShape {
    c: f64,
    turns: [Turn; 2],
    slips: [Slip; 2],
}

impl Aim<'_> {
    fn radius(&self) -> f64 {
        self.site.profile.ring(self.site.equator).radius
    }

    pub fn c_of(&self, angle_deg: f64) -> f64 {
        self.radius() * angle_deg.to_radians().sin()
    }

    fn turn(&self, c: f64, end: usize) -> Option<Turn> {
        let Site { profile, band, .. } = *self.site;
        let natural = self.site.at_radius(c, end).filter(|_| self.turns[end].is_none());
        if let Some(v) = self.turns[end].or(natural).or(self.is_pinned.then(|| self.site.limit(end))) {
            return self.turn_at(v, c, end, natural.is_some());
        }
        // Tape cannot turn on the flank of a pile that earlier layers left at the end, so it stops short of that.
        let mut best: Option<(f64, Turn)> = None;
        for widths in SET_BACKS {
            let v = profile.moved(self.site.limit(end), [1.0, -1.0][end] * widths * band.width);
            let Some(turn) = self.turn_at(v, c, end, false) else { break };
            let to_dwell = if self.site.bosses[end] { 0.0 } else { turn.ring.dwell_slippage() };
            let slip = turn.slip(c, 0.0).filter(|&slip| turn.turned_rad(slip).is_some());
            let slippage = slip.map_or(f64::INFINITY, |slip| slip.mean.abs().max(to_dwell));
            if slippage <= 1.01 * self.slippage.unwrap_or(MARGIN * band.friction) || self.site.number == 1 {
                return Some(turn);
            }
            best = best.filter(|(least, _)| *least <= slippage).or(Some((slippage, turn)));
        }
        best.map(|(_, turn)| turn)
    }

    /// `is_natural` if a geodesic turns at `v`.
    fn turn_at(&self, v: f64, c: f64, end: usize, is_natural: bool) -> Option<Turn> {
        let (Site { profile, equator, band, .. }, inward) = (*self.site, [1.0, -1.0][end]);
        let to = |other: f64| inward * (profile.length_at(other) - profile.length_at(v));
        let sine = if is_natural { 0.0 } else { c / self.radius() };
        let with_zone = |zone: f64| Turn::new(profile, [v, zone, equator], |v| self.site.swell.gain(v, sine));
        let zoned = |length: f64| {
            with_zone(if length < 0.999 * to(equator) { profile.moved(v, inward * length) } else { equator })
        };
        let room = to(self.site.part[end]);
        match () {
            _ if to(equator) < 1e-3 * band.width => None,
            _ if is_natural || (profile.ring(v).radius - c).abs() < 1e-6 * c => Some(zoned(room.max(self.radius()))),
            _ if self.is_pinned => Some(zoned(band.width)),
            _ => {
                // The part keeps its angle if the tape can turn beyond it. Else the turn begins as late as it can.
                let allowed = self.slippage.unwrap_or(MARGIN * band.friction);
                let beyond = (room > band.width && self.slippage.is_none()).then(|| zoned(room));
                let holds = |turn: &Turn| turn.slip(c, 0.0).is_some_and(|slip| slip.mean.abs() <= allowed);
                beyond.filter(holds).or_else(|| {
                    let whole = zoned(f64::INFINITY);
                    Some(whole.reach(c, allowed).map_or(whole, with_zone))
                })
            }
        }
    }

    pub fn shape(&self, c: f64) -> Option<PassShape> {
        let turns = [self.turn(c, 0)?, self.turn(c, 1)?];
        let shape = PassShape { c, slips: [turns[0].slip(c, 0.0)?, turns[1].slip(c, 0.0)?], turns };
        shape.advance_rad(shape.slips).map(|_| shape)
    }

    fn slippage_of(&self, shape: &PassShape) -> f64 {
        if self.is_pinned { 0.0 } else { shape.slips[0].mean.abs().max(shape.slips[1].mean.abs()) }
    }

    /// Whether a geodesic would run off the mandrel against the boss at both ends.
    fn misses_both_domes(&self, c: f64) -> bool {
        let misses =
            |end: usize| self.site.bosses[end] && self.turns[end].is_none() && self.site.at_radius(c, end).is_none();
        misses(0) && misses(1) && self.slippage.is_none() && !self.is_pinned
    }

    /// Where a pass turns, or begins to, while it is still within the part.
    fn strays(&self, shape: &PassShape, pass: &Path, end: usize) -> Option<f64> {
        let (site, turn, inward) = (self.site, &shape.turns[end], [1.0, -1.0][end]);
        let is_off = |node: &&Node| {
            let usual_rad = (shape.c / site.profile.ring(node.v()).radius.min(self.radius())).min(1.0).asin();
            inward * (turn.zone - node.v()) > 0.0 && node.heading.angle_rad > usual_rad + STRAY_DEG.to_radians()
        };
        let v = pass.0.iter().filter(is_off).map(|node| inward * node.v()).fold(inward * turn.v, f64::max) * inward;
        let within = inward * (site.profile.length_at(v) - site.profile.length_at(site.part[end]));
        (self.turns[end].is_none() && !site.bosses[end] && within > 2.0 * site.band.width).then_some(v)
    }

    /// The least and the greatest angle at which the tape holds.
    fn angles_in_words(&self) -> Option<String> {
        let holds = |angle: f64| {
            let (c, friction) = (self.c_of(angle), self.site.band.friction);
            !self.misses_both_domes(c) && self.shape(c).is_some_and(|shape| self.slippage_of(&shape) <= friction + 1e-6)
        };
        let good = (0..=22).rev().map(|k| 1.0 + 4.0 * f64::from(k)).find(|&angle| holds(angle))?;
        let [least, most] = ANGLES.map(|end| {
            let (mut inside, mut outside) = (if holds(end) { end } else { good }, end);
            while (inside - outside).abs() > 0.02 {
                let middle = (inside + outside) / 2.0;
                if holds(middle) { inside = middle } else { outside = middle }
            }
            10.0 * inside
        });
        Some(format!("from {}° to {}°", least.ceil() / 10.0, most.floor() / 10.0))
    }

    fn refusal(&self, cause: String, otherwise: &str) -> Error {
        Error::new(
            cause,
            match self.angles_in_words() {
                Some(angles) => format!("It can be wound at angles {angles}. {otherwise}"),
                None => format!("No angle holds. {otherwise}"),
            },
        )
    }
}

impl PassShape {
    /// That of a circuit with no dwell.
    fn advance_rad(&self, slips: [Slip; 2]) -> Option<f64> {
        Some(2.0 * (self.turns[0].turned_rad(slips[0])? + self.turns[1].turned_rad(slips[1])?))
    }

    fn tilted(&self, tilt: f64) -> Option<[Slip; 2]> {
        Some([self.turns[0].slip(self.c, tilt)?, self.turns[1].slip(self.c, tilt)?])
    }

    pub fn pass(&self, is_pinned: bool) -> Option<Path> {
        Some(
            self.turns[0].path(self.slips[0], is_pinned)?.then(&self.turns[1].path(self.slips[1], is_pinned)?.back().0),
        )
    }
}

pub fn plan(site: &Site, spec: &WindingSpec) -> Result<Plan> {
    let by_radius = spec.angle.is_some() || spec.end_turn_radius.is_some();
    let turns = site.turns(spec, by_radius)?;
    let mut site = *site;
    // A layer on part of the length has its angle in its own middle.
    let [from, to] = [0, 1].map(|end| turns[end].unwrap_or(site.limit(end)));
    if (spec.from.is_some() || spec.to.is_some()) && !(0.3..0.7).contains(&((site.equator - from) / (to - from))) {
        site.equator = (from + to) / 2.0;
    }
    let slippage = spec.slippage.map(|slippage| positive("slippage", slippage)).transpose()?;
    let aim = Aim { site: &site, turns, slippage, is_pinned: spec.pins };
    let c = match (spec.angle, spec.turn_radius.or(spec.end_turn_radius)) {
        (Some(angle), _) if (ANGLES[0]..=ANGLES[1]).contains(&angle.abs()) => aim.c_of(angle.abs()),
        (Some(angle), _) => {
            return Err(aim.refusal(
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
    let angle = significant((c / aim.radius()).min(1.0).asin().to_degrees(), 4);
    if aim.misses_both_domes(c) {
        return Err(aim.refusal(
            format!("at {angle}° the tape runs into the openings"),
            "With a `turn_radius` as well, friction turns it there.",
        ));
    }
    let shape = aim.shape(c).filter(|shape| aim.slippage_of(shape) <= HOPELESS.max(site.band.friction));
    let shape = shape.ok_or_else(|| {
        aim.refusal(
            format!("at {angle}° the tape cannot turn round on this mandrel"),
            if spec.pins {
                "Choose one of those."
            } else {
                "A longer `turnaround`, or `pins: true`, allows lower ones."
            },
        )
    })?;
    close(&aim, shape, spec)
}

/// Chooses the pattern, and changes the circuit until it advances by just that.
fn close(aim: &Aim, mut shape: PassShape, spec: &WindingSpec) -> Result<Plan> {
    let (site, profile, friction) = (aim.site, aim.site.profile, aim.site.band.friction);
    let lost = || Error::new("its path could not be traced", "Change its angle a little.");
    let own_rad = shape.advance_rad(shape.slips).ok_or_else(lost)?;
    let dwell_rad = plan::dwell_rad(spec)?.unwrap_or(0.0);
    let can_dwell =
        shape.turns.each_ref().map(|turn| aim.is_pinned || turn.ring.dwell_slippage() <= friction.max(1e-3));
    let usual = if can_dwell.contains(&true) {
        Closing::Dwell
    } else if friction > 0.0 {
        Closing::Friction
    } else {
        Closing::Angle
    };
    let closing = spec.close_by.unwrap_or(usual);
    // How far the advance moves from its own, for a tilt of the slippage or a change of the angle in degrees.
    let angle_deg = (shape.c / aim.radius()).asin().to_degrees();
    let shift = |by: f64| {
        match closing {
            Closing::Angle => aim.shape(aim.c_of(angle_deg + by)).and_then(|other| other.advance_rad(other.slips)),
            _ => shape.tilted(by).and_then(|slips| shape.advance_rad(slips)),
        }
        .map_or(f64::NAN, |advance| advance - own_rad)
    };
    let (unit, rate) = match closing {
        Closing::Dwell => (1.0, 0.7),
        Closing::Friction => (0.25 * friction.max(0.02), shift(1e-3) / 1e-3),
        Closing::Angle => (0.1, shift(1e-2) / 1e-2),
    };
    let wish = Wish {
        fewest: site.fewest(&shape.pass(aim.is_pinned).ok_or_else(lost)?),
        circuits: plan::circuits(spec)?,
        number: spec.pattern,
        natural_rad: own_rad + 2.0 * dwell_rad,
        bad_shift_rad: (unit * rate).abs().max(1e-6),
        only_adds: closing == Closing::Dwell,
    };
    let patterns = pattern::ranked(&wish);
    let Some(&chosen) = patterns.first() else {
        let circuits = wish.circuits.unwrap_or(wish.fewest);
        let possible = numbered("number", &pattern::numbers(circuits).take(12).collect::<Vec<_>>());
        return Err(Error::new(
            format!("no pattern of number {} closes", spec.pattern.unwrap_or(0)),
            format!("{circuits} circuits close with the {possible}."),
        ));
    };
    let wanted = chosen.shift_deg.to_radians();
    let solved = |scale: f64| find_root(|by| shift(by) - wanted, [0.0, scale * wanted / rate], 1e-8);
    let by = [1.3, 2.0, 5.0].into_iter().filter(|_| closing != Closing::Dwell).find_map(solved);
    let mut findings = Vec::new();
    match (closing, by) {
        (Closing::Friction, Some(by)) => shape.slips = shape.tilted(by).ok_or_else(lost)?,
        (Closing::Angle, Some(by)) => shape = aim.shape(aim.c_of(angle_deg + by)).ok_or_else(lost)?,
        (Closing::Dwell, _) => {}
        _ => findings.push(Finding::repair(site.say("closes its pattern by dwell, since nothing else reaches it"))),
    }
    let rest = if by.is_some() { 0.0 } else { wanted.rem_euclid(std::f64::consts::TAU) };
    let dwells =
        [0, 1].map(|end| dwell_rad + rest * if can_dwell[0] == can_dwell[1] { 0.5 } else { f64::from(can_dwell[end]) });
    let remedy = match () {
        _ if aim.slippage.is_some_and(|slippage| slippage > friction) => "lower its `slippage`".to_owned(),
        _ if (0..2).any(|end| dwells[end] > 0.0 && !can_dwell[end]) => {
            "dwell is no geodesic there, so do without it or hold the tape with `pins`".to_owned()
        }
        _ if by.is_some_and(|by| closing == Closing::Friction && by.abs() > friction / 2.0) => {
            "choose a `pattern` of less shift".to_owned()
        }
        _ if aim.slippage_of(&shape) > friction => {
            aim.angles_in_words().map_or_else(String::new, |angles| format!("wind it at an angle {angles}, or "))
                + if site.bosses == [true; 2] { "give it more room to turn" } else { "hold it with `pins: true`" }
        }
        _ if !aim.is_pinned && site.bosses != [true; 2] => {
            "ease the mandrel's shape there, or hold its ends with `pins: true`".to_owned()
        }
        _ => "change its angle, or ease the mandrel's shape there".to_owned(),
    };
    let pass = shape.pass(aim.is_pinned).ok_or_else(lost)?;
    let angle_deg = (shape.c / aim.radius()).asin().to_degrees();
    let strays = [0, 1].map(|end| aim.strays(&shape, &pass, end).filter(|_| spec.angle.is_some()));
    Ok(Plan {
        circuit: pass.circuit(profile, dwells, aim.is_pinned),
        pass,
        patterns,
        angle_deg,
        strays,
        remedy,
        findings,
    })
}
