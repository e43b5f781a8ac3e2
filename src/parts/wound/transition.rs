//! The tape from where one layer ends to where the next begins. Both places are turning circles.

use std::f64::consts::{FRAC_PI_2, PI};

use super::helical::Aim;
use super::pass::{Node, Path};
use super::plan::{MARGIN, Plan, Site};
use crate::geometry::spacing::look_up;
use crate::geometry::{Heading, TangentFrame, Uv};

/// A join that has not arrived after so many lengths of the mandrel is given up.
const LONGEST: f64 = 80.0;
/// Tape comes up to a hoop layer at no greater an angle, so that it gets there in few turns.
const APPROACH_DEG: f64 = 60.0;

/// A spiral if that holds. Else friction steers the tape onto a pass that turns where the next layer begins.
pub fn join(site: &Site, from: f64, next: &Plan, is_pinned: bool) -> Path {
    let direct = spiral(site, from, next.pass.0[0].v());
    if is_pinned || direct.slippage(site.profile) <= site.band.friction {
        return direct;
    }
    let guide = if next.patterns.is_empty() { approach(site, &next.pass) } else { Some(next.pass.clone()) };
    let steered = guide.and_then(|guide| steered(site, from, &guide));
    steered.filter(|own| own.slippage(site.profile) < direct.slippage(site.profile)).unwrap_or(direct)
}

fn spiral(site: &Site, from: f64, to: f64) -> Path {
    let (profile, friction) = (site.profile, site.band.friction.max(0.05));
    let (radius, length) =
        (profile.ring(from).radius.min(profile.ring(to).radius), profile.length_at(to) - profile.length_at(from));
    // On a cylinder this uses half the friction.
    let whole_rad = (PI * (length.abs() / (friction * radius)).sqrt()).clamp(PI, 40.0 * PI);
    let steps = (whole_rad / 0.1).max(2.0 * profile.between(from, to).len() as f64).ceil();
    let place = |fraction: f64| Uv::new(whole_rad * fraction, from + (to - from) * (1.0 - (PI * fraction).cos()) / 2.0);
    Path::through(profile, &(0..=steps as usize).map(|k| place(k as f64 / steps)).collect::<Vec<_>>())
}

/// A helical pass between the ends of a hoop layer.
fn approach(site: &Site, hoop: &Path) -> Option<Path> {
    let [from, to] = [hoop.0[0].v(), hoop.last().v()];
    let site = Site { equator: (from + to) / 2.0, part: [from, to], ..*site };
    let aim = Aim { site: &site, turns: [Some(from), Some(to)], slippage: None, is_pinned: false };
    let room =
        (site.profile.length_at(to) - site.profile.length_at(from)) / (4.0 * site.profile.ring(site.equator).radius);
    let least_deg = (1.0 / (1.0 + site.band.friction * room)).asin().to_degrees();
    aim.shape(aim.c_of(least_deg.max(APPROACH_DEG)))?.pass(false)
}

fn steered(site: &Site, from: f64, guide: &Path) -> Option<Path> {
    let (profile, ground) = (site.profile, &*site.profile.ground);
    let (vs, cs): (Vec<f64>, Vec<f64>) =
        guide.0.iter().map(|node| (node.v(), profile.ring(node.v()).radius * node.heading.angle_rad.sin())).unzip();
    let (range, least_c) = (vs[0]..=vs[vs.len() - 1], cs.iter().copied().fold(f64::INFINITY, f64::min));
    let c_of = |heading: Heading| profile.ring(heading.uv.y).radius * heading.angle_rad.sin();
    let lack =
        |heading: Heading| range.contains(&heading.uv.y).then(|| look_up(&vs, &cs, heading.uv.y) - c_of(heading));
    let (slippage, usual) =
        (MARGIN * site.band.friction, (profile.length() / profile.vs.len() as f64).max(site.band.width / 2.0));
    let mut path =
        Path(vec![Node { heading: Heading { uv: Uv::new(0.0, from), angle_rad: FRAC_PI_2 }, length: 0.0, bend: 0.0 }]);
    while path.last().length < LONGEST * profile.length() && path.0.len() < 100_000 {
        let Node { heading, length, .. } = *path.last();
        let (v, along) = (heading.uv.y, heading.angle_rad.cos());
        let inward = ((vs[0] + vs[vs.len() - 1]) / 2.0 - v).signum();
        let way = if along.abs() < 1e-9 { inward } else { along.signum() };
        // A greater c turns the tape sooner.
        let raise = match lack(heading) {
            Some(lack) => lack.signum(),
            None if way != inward => 1.0,
            None => (least_c - c_of(heading)).signum(),
        };
        let steer =
            |frame: &TangentFrame, angle_rad: f64| raise * way * slippage * frame.normal_curvature(angle_rad).max(0.0);
        let mut step = (0.08 * profile.ring(v).radius).min(usual / along.abs().max(1e-9));
        let mut next = ground.step(heading, step, steer);
        let crossing = lack(heading).zip(lack(next)).filter(|(before, after)| before * after <= 0.0 && before != after);
        if let Some((before, after)) = crossing {
            step *= (before / (before - after)).clamp(1e-3, 1.0);
            next = ground.step(heading, step, steer);
        }
        if !(profile.ends()[0]..=profile.ends()[1]).contains(&next.uv.y) || !(0.0..PI).contains(&next.angle_rad) {
            return None;
        }
        path.0.push(Node { heading: next, length: length + step, bend: steer(&ground.frame(next.uv), next.angle_rad) });
        if crossing.is_some() {
            return Some(following(path, guide));
        }
    }
    None
}

/// Goes on along a pass that it has come onto, and back, to the start of that pass.
fn following(path: Path, guide: &Path) -> Path {
    let (end, back) = (*path.last(), guide.back());
    let is_rising = end.heading.angle_rad < FRAC_PI_2;
    let own = if is_rising { guide } else { &back };
    let next = own.0.partition_point(|node| (node.v() <= end.v()) == is_rising).clamp(1, own.0.len() - 1);
    let [before, after] = [own.0[next - 1], own.0[next]];
    let fraction = ((end.v() - before.v()) / (after.v() - before.v())).clamp(0.0, 1.0);
    let uv = before.heading.uv.lerp(&after.heading.uv, fraction);
    let start = Node {
        heading: Heading { uv, ..end.heading },
        length: before.length + (after.length - before.length) * fraction,
        ..end
    };
    let path = path.then(&[&[start], &own.0[next..]].concat());
    if is_rising { path.then(&back.0) } else { path }
}
