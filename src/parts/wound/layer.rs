//! Winding one layer on the surface that those before it left.

use std::f64::consts::TAU;
use std::sync::Arc;

use rayon::prelude::*;

use super::end_build_up::Swell;
use super::equivalent_body::{self, Chart};
use super::meridian::Profile;
use super::pass::{self, Path};
use super::plan::{MAX_CIRCUITS, Plan, Site};
use super::relax::{Draft, planned};
use super::spec::Winding;
use super::{findings, helical, hoop, polar, transition};
use crate::error::{Error, Result};
use crate::geometry::{Point, Uv, WindingSurface};
use crate::model::{Course, Fibres, Process, Tape, TapePoint};
use crate::parts::common::stability::check_stability;
use crate::parts::common::substrate::{Form, Substrate, extent};
use crate::parts::common::{Band, MAX_POINTS, TapeLayer, check_width};
use crate::parts::mandrel::{Mandrel, MandrelShape};

/// A mandrel, ready for winding.
#[derive(Debug)]
pub struct Core {
    pub mandrel: Mandrel,
    pub substrate: Substrate,
    chart: Option<Chart>,
    bare: Profile,
    equator: f64,
    part: [f64; 2],
    extent: [f64; 2],
}

#[derive(Debug)]
pub struct Wound {
    pub coat: TapeLayer,
    /// How far a hoop layer that states no ends stays short of the part's.
    pub set_back: f64,
    /// Along the axis: where a helical layer leaves its angle within the part.
    pub strays: [Option<f64>; 2],
    /// Where its tape ends, on the planned body.
    end: Uv,
    is_pinned: bool,
}

fn profile_of(ground: &WindingSurface) -> Result<Profile> {
    match ground {
        WindingSurface::Revolved(meridian) => Ok(Profile::new(meridian.clone())),
        WindingSurface::Tube(surface) | WindingSurface::Sheet(surface) => equivalent_body::equivalent(surface),
    }
}

impl Core {
    pub fn new(mandrel: Mandrel, shape: &MandrelShape, width: f64) -> Result<Self> {
        let (surface, extent) = (&mandrel.surface, extent(&mandrel.surface));
        check_width(width, extent)?;
        let substrate = Substrate::new(surface, if shape.is_revolved() { Form::Revolved } else { Form::Tube }, width)?;
        let profile = profile_of(&substrate.ground(&substrate.bare())?)?;
        let equator = profile.equator();
        let steepest = hoop::LEVEL + 1.5 * equivalent_body::tilt(surface, equator);
        let level_end = |end: f64| {
            let vs = profile.between(equator, end).into_iter().map(|k| profile.vs[k]);
            vs.into_iter().find(|&v| equivalent_body::tilt(surface, v) > steepest).unwrap_or(end)
        };
        let stated = shape.length().filter(|&length| length > 2.0 * width);
        let part = stated
            .map_or_else(|| profile.ends().map(level_end), |length| [0.0, length].map(|at| mandrel.stations.v_at(at)));
        Ok(Self {
            chart: (!shape.is_revolved()).then(|| Chart::new(surface)),
            substrate,
            bare: profile,
            equator,
            part,
            extent,
            mandrel,
        })
    }

    /// `number` counts from 1.
    pub fn wind(&self, winding: &Winding, band: Band, number: usize, before: Option<&Wound>) -> Result<Wound> {
        check_width(band.width, self.extent)?;
        let below = before.map_or_else(|| self.substrate.bare(), |before| before.coat.top.clone());
        let ground = Arc::new(self.substrate.ground(&below)?);
        let (profile, spec) = (&profile_of(&ground)?, winding.spec());
        let open_ends = [0, 1].map(|end| (!self.substrate.bosses[end]).then_some(self.part[end]));
        let site = Site {
            profile,
            swell: &Swell::new(profile, &self.bare, self.equator, open_ends, band),
            stations: &self.mandrel.stations,
            equator: self.equator,
            part: self.part,
            bosses: self.substrate.bosses,
            band,
            number,
        };
        let plan = match winding {
            Winding::Hoop(spec) => hoop::plan(&site, spec),
            Winding::Helical(spec) => helical::plan(&site, spec),
            Winding::Polar(spec) => polar::plan(&site, spec),
        }?;
        let join = before
            .map(|before| (before.end.x, transition::join(&site, before.end.y, &plan, before.is_pinned || spec.pins)));
        let start_rad =
            join.as_ref().map_or(0.0, |(from_rad, path)| (from_rad + path.last().turned_rad()).rem_euclid(TAU));
        let (circuits, advance_rad) = (plan.circuits(), plan.circuit.last().turned_rad());
        let carrier =
            Carrier { site: &site, chart: self.chart.as_ref(), ground: &ground, step: self.step(&plan, band)? };
        let mut courses = carrier.circuits(&plan, start_rad, spec.pins);
        let is_join_pinned = spec.pins || before.is_some_and(|before| before.is_pinned);
        let mut join = join.map(|(from_rad, path)| {
            carrier.courses(&path, &[from_rad], if is_join_pinned { 0.0 } else { 0.3 }, false).remove(0)
        });
        courses
            .par_iter_mut()
            .chain(&mut join)
            .for_each(|course| check_stability(course, &ground, band.width, band.thickness));
        if is_join_pinned {
            join.iter_mut().flat_map(|join| &mut join.0).for_each(|point| point.slippage = 0.0);
        }
        let tape = Tape {
            width: band.width,
            thickness: band.thickness,
            process: Process::Wound { friction: band.friction },
            repeats: circuits / courses.len(),
            surface: ground,
            courses,
            advance_rad,
            transition: join,
            patterns: plan.patterns.clone(),
        };
        let findings = findings::findings(&site, &plan, &tape);
        let short =
            |end: usize, v: f64| (profile.length_at(v) - profile.length_at(site.within(self.part[end], end))).abs();
        let ends = [(spec.from, plan.pass.0[0].v()), (spec.to, plan.pass.last().v())];
        let set_backs =
            (0..2).filter(|&end| plan.patterns.is_empty() && ends[end].0.is_none()).map(|end| short(end, ends[end].1));
        Ok(Wound {
            set_back: set_backs.fold(0.0, f64::max),
            strays: plan.strays.map(|v| v.map(|v| self.mandrel.stations.at(v))),
            coat: TapeLayer::new(&self.substrate, &below, tape, Fibres::new(plan.angle_deg, true), findings),
            end: Uv::new(start_rad + advance_rad * circuits as f64, plan.circuit.last().v()),
            is_pinned: spec.pins,
        })
    }

    /// The step along a path that resolves the band and the mandrel's corners.
    fn step(&self, plan: &Plan, band: Band) -> Result<f64> {
        let length = plan.circuit.last().length * plan.circuits() as f64;
        if plan.circuits() > MAX_CIRCUITS || (self.chart.is_some() && length > MAX_POINTS * band.width) {
            return Err(Error::new("it needs too many circuits of so narrow a tape", "Wind a wider band."));
        }
        let surface = &self.mandrel.surface;
        let shapes = surface.shapes(&surface.u().breaks(), &[self.equator]);
        let corner = 1.0 / shapes.iter().map(|shape| shape.k1).fold(1.0 / self.extent[0], f64::max);
        Ok((0.2 * corner).clamp(band.width / 8.0, band.width / 2.0).max(length / MAX_POINTS))
    }
}

/// Puts planned paths on the real surface.
struct Carrier<'a> {
    site: &'a Site<'a>,
    chart: Option<&'a Chart>,
    ground: &'a WindingSurface,
    step: f64,
}

impl Carrier<'_> {
    /// One for each start. `freedom` is how far they may leave the plan, in radii.
    fn courses(&self, path: &Path, starts_rad: &[f64], freedom: f64, is_pinned: bool) -> Vec<Course> {
        let profile = self.site.profile;
        let Some(chart) = self.chart else {
            return starts_rad.iter().map(|&start| planned(profile, path, start)).collect();
        };
        let draft = Draft::new(profile, path, self.step, freedom * profile.ring(self.site.equator).radius);
        let draft = if is_pinned { draft.pinned(profile, self.site.band.width) } else { draft };
        starts_rad.par_iter().map(|&start| draft.course(chart, self.ground, start.rem_euclid(TAU))).collect()
    }

    /// On a body of revolution one stands for all.
    fn circuits(&self, plan: &Plan, start_rad: f64, is_pinned: bool) -> Vec<Course> {
        let (count, profile) = (plan.circuits(), self.site.profile);
        let starts: Vec<f64> = (0..if self.chart.is_some() { count } else { 1 })
            .map(|k| start_rad + plan.circuit.last().turned_rad() * k as f64)
            .collect();
        let mut courses =
            self.courses(&plan.circuit, &starts, if plan.patterns.is_empty() { 0.0 } else { 0.3 }, is_pinned);
        let spacings: Vec<Vec<f64>> = match plan.patterns.first().filter(|_| courses.len() > 1) {
            Some(pattern) => {
                let beside = (1..count).find(|k| k * pattern.skip % count == 1).unwrap_or(1);
                (0..count).into_par_iter().map(|k| self.spacings(&courses[k], &courses[(k + beside) % count])).collect()
            }
            None => {
                let (nodes, scale) = (&plan.circuit.0, plan.circuit.last().length / courses[0].length());
                let node = |length: f64| {
                    &nodes[nodes
                        .partition_point(|node| node.length < length * scale * (1.0 - 1e-12))
                        .min(nodes.len() - 1)]
                };
                vec![
                    courses[0]
                        .0
                        .iter()
                        .map(|point| pass::breadth(profile, node(point.length)) / count as f64)
                        .collect(),
                ]
            }
        };
        for (point, spacing) in courses.iter_mut().flat_map(|course| &mut course.0).zip(spacings.concat()) {
            point.spacing = spacing;
        }
        courses
    }

    /// How far `other` runs beside each point of a course. Their points match in number.
    fn spacings(&self, own: &Course, other: &Course) -> Vec<f64> {
        let points: Vec<Point> = other.0.iter().map(|point| self.ground.jet(point.heading.uv).point).collect();
        let spacing = |(k, point): (usize, &TapePoint)| {
            let frame = self.ground.frame(point.heading.uv);
            let (ahead, offset) = (frame.direction(point.heading.angle_rad), |k: usize| points[k] - frame.jet.point);
            let level = (k as f64 - offset(k).dot(&ahead) / self.step).round().max(0.0) as usize;
            offset(level.min(points.len() - 1)).cross(&ahead).norm()
        };
        own.0.iter().enumerate().map(spacing).collect()
    }
}
