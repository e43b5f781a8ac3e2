//! Winding one layer on the surface that those before it left.

use std::f64::consts::TAU;
use std::sync::Arc;

use rayon::prelude::*;

use super::courses::CourseMapper;
use super::equivalent_body::{self, GirthMap};
use super::findings::layer_findings;
use super::planning::{self, EndBuildUp, LayerContext, LayerPlan, MAX_CIRCUITS, MAX_HOOP_SLOPE, Meridian};
use super::spec::{Winding, WindingSpec};
use crate::error::{Error, Result};
use crate::geometry::{Uv, WindingSurface};
use crate::model::{Course, Fibres, Process, Tape};
use crate::parts::common::tape::{
    Band, MAX_POINTS, Substrate, TapeLayer, Topology, check_width, compute_stability, extent,
};
use crate::parts::mandrel::{Mandrel, MandrelShape};

/// A mandrel, with what has been worked out once for all its layers.
#[derive(Debug)]
pub struct WindingMandrel {
    pub mandrel: Mandrel,
    /// The grid on which the layers' thickness is counted.
    pub substrate: Substrate,
    /// The map from the equivalent body of revolution onto the mandrel, unless the mandrel is one itself.
    girth_map: Option<GirthMap>,
    /// The meridian with no layers on it.
    bare: Meridian,
    /// The v at which winding angles are stated.
    equator: f64,
    /// The v of the ends of the part, beyond which lie the domes or the turnaround zones.
    part_ends: [f64; 2],
    /// The girth and the length of the surface.
    extent: [f64; 2],
}

/// A finished layer, with what the next layer and the part's findings need to know of it.
#[derive(Debug)]
pub struct WoundLayer {
    pub built: TapeLayer,
    /// How far a hoop layer that states no ends stays short of the part's ends.
    pub set_back: f64,
    /// The axial position at each end where a helical layer leaves its angle, if that is within the part.
    pub early_turns: [Option<f64>; 2],
    /// Where the tape ends, on the body of revolution that it was planned on.
    end: Uv,
    is_pinned: bool,
}

/// The meridian on which the paths over `surface` are planned.
fn meridian_of(surface: &WindingSurface) -> Result<Meridian> {
    match surface {
        WindingSurface::Revolved(curve) => Ok(Meridian::new(curve.clone())),
        WindingSurface::Tube(surface) | WindingSurface::Sheet(surface) => equivalent_body::equivalent_meridian(surface),
    }
}

impl WindingMandrel {
    /// Prepares the `mandrel` of this `shape` for a tape of this `width`.
    pub fn new(mandrel: Mandrel, shape: &MandrelShape, width: f64) -> Result<Self> {
        let surface = &mandrel.surface;
        let extent = extent(surface);
        check_width(width, extent)?;
        let substrate =
            Substrate::new(surface, if shape.is_revolved() { Topology::Revolved } else { Topology::Tube }, width)?;
        let meridian = meridian_of(&substrate.winding_surface(&substrate.zero_heights())?)?;
        let equator = meridian.equator();

        // Unless the shape states its length, the part ends where the surface grows too steep for a hoop layer.
        let max_slope = MAX_HOOP_SLOPE + 1.5 * equivalent_body::max_axial_slope(surface, equator);
        let level_end = |end: f64| {
            let vs = meridian.indices_between(equator, end).into_iter().map(|k| meridian.vs[k]);
            vs.into_iter().find(|&v| equivalent_body::max_axial_slope(surface, v) > max_slope).unwrap_or(end)
        };
        // A cylinder of less than two band widths, as on a nearly spherical vessel, is too short to be the part.
        let stated = shape.length().filter(|&length| length > 2.0 * width);
        let part_ends = stated
            .map_or_else(|| meridian.ends().map(level_end), |length| [0.0, length].map(|at| mandrel.stations.v_at(at)));
        Ok(Self {
            girth_map: (!shape.is_revolved()).then(|| GirthMap::new(surface)),
            substrate,
            bare: meridian,
            equator,
            part_ends,
            extent,
            mandrel,
        })
    }

    /// Winds layer `number`, counted from 1, on the `previous` one.
    pub fn wind(
        &self,
        winding: &Winding,
        band: Band,
        number: usize,
        previous: Option<&WoundLayer>,
    ) -> Result<WoundLayer> {
        check_width(band.width, self.extent)?;
        let below = previous.map_or_else(|| self.substrate.zero_heights(), |previous| previous.built.top.clone());
        let surface = Arc::new(self.substrate.winding_surface(&below)?);
        let meridian = &meridian_of(&surface)?;
        let spec = winding.spec();
        let open_ends = [0, 1].map(|end| (!self.substrate.bosses[end]).then_some(self.part_ends[end]));
        let context = LayerContext {
            meridian,
            end_build_up: &EndBuildUp::new(meridian, &self.bare, self.equator, open_ends, band),
            stations: &self.mandrel.stations,
            equator: self.equator,
            part_ends: self.part_ends,
            bosses: self.substrate.bosses,
            band,
            number,
        };
        let plan = planning::plan_layer(&context, winding)?;

        let step = self.step(&plan, band)?;
        let mapper = CourseMapper { context: &context, girth_map: self.girth_map.as_ref(), surface: &surface, step };
        let (transition, start_rad) = previous.map(|previous| transition(&mapper, &plan, previous, spec.pins)).unzip();
        let start_rad = start_rad.unwrap_or(0.0);
        let mut courses = mapper.circuits(&plan, start_rad, spec.pins);
        courses.par_iter_mut().for_each(|course| compute_stability(course, &surface, band.width, band.thickness));

        let circuits = plan.circuits();
        let advance_rad = plan.circuit.last().rotation_rad();
        let tape = Tape {
            width: band.width,
            thickness: band.thickness,
            process: Process::Wound { friction: band.friction },
            repeats: circuits / courses.len(),
            surface,
            courses,
            advance_rad,
            transition,
            patterns: plan.patterns.clone(),
        };
        let findings = layer_findings(&context, &plan, &tape);
        Ok(WoundLayer {
            set_back: set_back(&context, &plan, spec),
            early_turns: plan.early_turns.map(|v| v.map(|v| self.mandrel.stations.at(v))),
            built: TapeLayer::new(&self.substrate, &below, tape, Fibres::new(plan.angle_deg, true), findings),
            end: Uv::new(start_rad + advance_rad * circuits as f64, plan.circuit.last().v()),
            is_pinned: spec.pins,
        })
    }

    /// The distance between the points of a course that resolves both the band and the mandrel's corners. Fails if the
    /// layer would need too many circuits or points.
    fn step(&self, plan: &LayerPlan, band: Band) -> Result<f64> {
        let length = plan.circuit.last().length * plan.circuits() as f64;
        if plan.circuits() > MAX_CIRCUITS || (self.girth_map.is_some() && length > MAX_POINTS * band.width) {
            return Err(Error::new("it needs too many circuits of so narrow a tape", "Wind a wider band."));
        }
        let surface = &self.mandrel.surface;
        let shapes = surface.shapes(&surface.u().breaks(), &[self.equator]);
        let corner_radius = 1.0 / shapes.iter().map(|shape| shape.k1).fold(1.0 / self.extent[0], f64::max);
        Ok((0.2 * corner_radius).clamp(band.width / 8.0, band.width / 2.0).max(length / MAX_POINTS))
    }
}

/// The course from the end of the `previous` layer to the start of `plan`, and the angle round the axis where it ends.
fn transition(mapper: &CourseMapper, plan: &LayerPlan, previous: &WoundLayer, has_pins: bool) -> (Course, f64) {
    let is_pinned = has_pins || previous.is_pinned;
    let band = mapper.context.band;
    let path = planning::transition_path(mapper.context, previous.end.y, plan, is_pinned);
    let mut course = mapper.transition(&path, previous.end.x, is_pinned);
    compute_stability(&mut course, mapper.surface, band.width, band.thickness);
    if is_pinned {
        course.0.iter_mut().for_each(|point| point.slippage = 0.0);
    }
    (course, (previous.end.x + path.last().rotation_rad()).rem_euclid(TAU))
}

/// How far a hoop layer stays short of the part's ends, at those ends that `spec` does not state.
///
/// It is 0 for a helical or a polar layer.
fn set_back(context: &LayerContext, plan: &LayerPlan, spec: &WindingSpec) -> f64 {
    let at_end = |end: usize| {
        let full = context.half_band_inside(context.part_ends[end], end);
        (context.meridian.length_at(plan.pass.end_vs()[end]) - context.meridian.length_at(full)).abs()
    };
    (0..2).filter(|&end| plan.is_hoop() && [spec.from, spec.to][end].is_none()).map(at_end).fold(0.0, f64::max)
}
