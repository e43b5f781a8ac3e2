//! From a layer's planned path to the courses of tape on the real surface, with the spacing between them.

use std::f64::consts::TAU;

use rayon::prelude::*;

use super::equivalent_body::GirthMap;
use super::planning::{LayerContext, LayerPlan, Path};
use super::relax::SampledPath;
use crate::geometry::{Point, WindingSurface};
use crate::model::{Course, TapePoint};

/// To slip less, a course may move sideways from its plan by about this fraction of the mandrel's radius.
const FREEDOM: f64 = 0.3;

/// Puts planned paths on the surface that a layer is wound on.
pub struct CourseMapper<'a> {
    pub context: &'a LayerContext<'a>,
    /// `None` on a body of revolution, where the plan needs no mapping.
    pub girth_map: Option<&'a GirthMap>,
    pub surface: &'a WindingSurface,
    /// The distance between the points of a mapped course.
    pub step: f64,
}

impl CourseMapper<'_> {
    /// The circuits of a layer that starts at the angle `start_rad`. On a body of revolution, one stands for all.
    pub fn circuits(&self, plan: &LayerPlan, start_rad: f64, is_pinned: bool) -> Vec<Course> {
        let count = plan.circuits();
        let starts: Vec<f64> = (0..if self.girth_map.is_some() { count } else { 1 })
            .map(|k| start_rad + plan.circuit.last().rotation_rad() * k as f64)
            .collect();
        let mut courses = self.courses(&plan.circuit, &starts, if plan.is_hoop() { 0.0 } else { FREEDOM }, is_pinned);
        let spacings: Vec<Vec<f64>> = match plan.patterns.first().filter(|_| courses.len() > 1) {
            Some(pattern) => {
                // The band that lies next to a circuit's is wound this many circuits later.
                let to_neighbour = (1..count).find(|k| k * pattern.skip % count == 1).unwrap_or(1);
                (0..count)
                    .into_par_iter()
                    .map(|k| self.spacings(&courses[k], &courses[(k + to_neighbour) % count]))
                    .collect()
            }
            None => vec![self.planned_spacings(plan, &courses[0])],
        };
        for (point, spacing) in courses.iter_mut().flat_map(|course| &mut course.0).zip(spacings.concat()) {
            point.spacing = spacing;
        }
        courses
    }

    /// The course of the `path` between two layers, from the angle `start_rad`. If it is pinned, it keeps to its plan.
    pub fn transition(&self, path: &Path, start_rad: f64, is_pinned: bool) -> Course {
        self.courses(path, &[start_rad], if is_pinned { 0.0 } else { FREEDOM }, false).remove(0)
    }

    /// One course of `path` from each of the angles `starts_rad`. `freedom` is how far they may leave it, in radii.
    fn courses(&self, path: &Path, starts_rad: &[f64], freedom: f64, is_pinned: bool) -> Vec<Course> {
        let meridian = self.context.meridian;
        let Some(girth_map) = self.girth_map else {
            return starts_rad.iter().map(|&start| path.course(meridian, start)).collect();
        };
        let sampled =
            SampledPath::new(meridian, path, self.step, freedom * meridian.parallel(self.context.equator).radius);
        let sampled = if is_pinned { sampled.pinned(meridian, self.context.band.width) } else { sampled };
        starts_rad
            .par_iter()
            .map(|&start| sampled.relaxed_course(girth_map, self.surface, start.rem_euclid(TAU)))
            .collect()
    }

    /// The spacing at each point of `course`, if the circuits of `plan` are spread evenly round a body of revolution.
    fn planned_spacings(&self, plan: &LayerPlan, course: &Course) -> Vec<f64> {
        let planned = &plan.circuit.0;
        let scale = plan.circuit.last().length / course.length();
        let spacing = |point: &TapePoint| {
            let index = planned.partition_point(|other| other.length < point.length * scale * (1.0 - 1e-12));
            planned[index.min(planned.len() - 1)].width_to_cover(self.context.meridian) / plan.circuits() as f64
        };
        course.0.iter().map(spacing).collect()
    }

    /// The distance from each point of `course` to its neighbour `other`, which has as many points.
    fn spacings(&self, course: &Course, other: &Course) -> Vec<f64> {
        let points: Vec<Point> = other.0.iter().map(|point| self.surface.jet(point.heading.uv).point).collect();
        let spacing = |(k, point): (usize, &TapePoint)| {
            let frame = self.surface.frame(point.heading.uv);
            let ahead = frame.direction(point.heading.angle_rad);
            let offset = |k: usize| points[k] - frame.jet.point;
            let abreast = (k as f64 - offset(k).dot(&ahead) / self.step).round().max(0.0) as usize;
            offset(abreast.min(points.len() - 1)).cross(&ahead).norm()
        };
        course.0.iter().enumerate().map(spacing).collect()
    }
}
