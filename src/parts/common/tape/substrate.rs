//! What tape is laid on. Every layer rises along the same rays from the mandrel, so no lay-up can fold behind a pile.

use rayon::prelude::*;

use crate::error::Result;
use crate::geometry::spacing::{evenly_by, grade, insert, look_up, middles};
use crate::geometry::{Curve, Knots, Point, SortedLookup, Surface, Vector, WindingSurface, chord_lengths};
use crate::parts::common::normals::{Normals, fanned};

/// An end whose normal has this share along the axis is a dome's, and its opening holds a boss.
const DOMED: f64 = 0.5;
/// The finished body follows each layer's thickness within this share of it.
const FOLLOWED: f64 = 0.01;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Revolved,
    Tube,
    Sheet,
}

/// The height of a surface at each site, row by row. A body of revolution has one site in a row.
pub type Heights = Vec<f64>;

#[derive(Debug)]
pub struct Substrate {
    pub form: Form,
    /// Whether each end has a boss.
    pub bosses: [bool; 2],
    /// The sites of the heights.
    pub us: Vec<f64>,
    pub vs: Vec<f64>,
    /// The borders of the cells round those sites.
    pub u_borders: SortedLookup,
    pub v_borders: SortedLookup,
    pub cells: Vec<Cell>,
    rays: Normals,
    mandrel: Surface,
    /// The step between rows, in v.
    step: f64,
}

#[derive(Debug, Clone, Copy)]
pub struct Cell {
    /// The lengths of a unit of u and of v.
    pub scale: [f64; 2],
    /// Its area as a quadratic in the height.
    growth: [f64; 3],
}

impl Cell {
    /// The volume that a unit of height adds. Over a hollow too tight for it, some is always left.
    pub fn area(&self, height: f64) -> f64 {
        let [first, second, third] = self.growth;
        (first + (second + third * height) * height).max(0.05 * first).max(f64::MIN_POSITIVE.sqrt())
    }
}

fn length_of(curve: &Curve) -> f64 {
    let points: Vec<Point> = curve.knots().subdivided(2, 64).into_iter().map(|t| curve.point(t)).collect();
    chord_lengths(&points)[points.len() - 1]
}

/// The lengths of the longest lines of u and of v.
pub fn extent(surface: &Surface) -> [f64; 2] {
    let longest =
        |line: &dyn Fn(f64) -> Curve| (0..=8).map(|k| length_of(&line(f64::from(k) / 8.0))).fold(0.0, f64::max);
    [
        longest(&|fraction| surface.curve_at_v(surface.v().at_fraction(fraction))),
        longest(&|fraction| surface.curve_at_u(surface.u().at_fraction(fraction))),
    ]
}

/// Adds nodes until `count` cells of equal width would each hold about one.
pub fn filled(mut nodes: Vec<f64>, knots: &Knots, count: f64) -> Vec<f64> {
    let step = (knots.end() - knots.start()) / count;
    insert(&mut nodes, (1..count as usize).map(|k| knots.start() + step * k as f64), 0.4 * step);
    nodes
}

impl Substrate {
    /// It resolves the edge of a tape of this width.
    pub fn new(mandrel: &Surface, form: Form, width: f64) -> Result<Self> {
        let (per_band, most) = if form == Form::Revolved { (3.0, 2400.0) } else { (1.0, 300.0) };
        let count = (per_band * extent(mandrel)[1] / width).clamp(100.0, most).ceil();
        let bosses = [mandrel.v().start(), mandrel.v().end()].map(|v| {
            let end = mandrel.shape([mandrel.u().start(), v].into());
            form == Form::Revolved && end.normal.z.abs() > DOMED
        });
        let rays = rays(mandrel, &filled(fanned(mandrel), mandrel.v(), count), form, bosses)?;
        let (base, [start, end]) = (&rays.base, mandrel.domain());
        let (us, vs) = (if form == Form::Revolved { vec![start.x] } else { rays.us.clone() }, base.v().sites());
        let seam = (us[0] + us[us.len() - 1] - (end.x - start.x)) / 2.0;
        let [first, last] = if form == Form::Sheet { [start.x, end.x] } else { [seam, seam + (end.x - start.x)] };
        let u_borders = SortedLookup::new([vec![first], middles(&us), vec![last]].concat());
        let v_borders = SortedLookup::new([vec![start.y], middles(&vs), vec![end.y]].concat());
        let centres: Vec<f64> =
            middles(&u_borders).into_iter().map(|u| start.x + (u - start.x).rem_euclid(end.x - start.x)).collect();
        let [below, ways] = [base, &rays.spline].map(|surface| {
            let mut jets = Vec::new();
            surface
                .for_each_jet(&centres, &middles(&v_borders), |_, jet| jets.push((jet.point.coords, jet.du, jet.dv)));
            jets
        });
        let cell = |k: usize| {
            let ((_, du, dv), (ray, ray_du, ray_dv)) = (below[k], ways[k]);
            let (i, j) = (k % us.len(), k / us.len());
            let size = (u_borders[i + 1] - u_borders[i]) * (v_borders[j + 1] - v_borders[j]);
            let areas = [du.cross(&dv), du.cross(&ray_dv) + ray_du.cross(&dv), ray_du.cross(&ray_dv)];
            Cell { scale: [du.norm(), dv.norm()], growth: areas.map(|area| area.dot(&ray) * size) }
        };
        let cells = (0..below.len()).map(cell).collect();
        let step = (end.y - start.y) / count;
        Ok(Self { form, bosses, us, vs, u_borders, v_borders, cells, rays, mandrel: mandrel.clone(), step })
    }

    pub fn bare(&self) -> Heights {
        vec![0.0; self.cells.len()]
    }

    pub fn ground(&self, heights: &[f64]) -> Result<WindingSurface> {
        Ok(match self.form {
            Form::Tube => WindingSurface::Tube(self.rays.raised(heights)?),
            Form::Sheet => WindingSurface::Sheet(self.rays.raised(heights)?),
            Form::Revolved => {
                let [base, rays] = [&self.rays.base, &self.rays.spline].map(|surface| surface.curve_at_u(0.0));
                let raised = base
                    .control()
                    .iter()
                    .zip(rays.control())
                    .zip(heights)
                    .map(|((point, ray), height)| point + ray.coords * *height);
                WindingSurface::Revolved(Curve::new(
                    base.knots().clone(),
                    raised.map(|at| Point::new(at.z, at.x, 0.0)).collect(),
                )?)
            }
        })
    }

    /// The mandrel and the surface at each of `tops`, on no more knots than their layers need.
    pub fn interfaces(&self, tops: &[&Heights], thinnest: f64) -> Result<Vec<Surface>> {
        let (width, bare, knots) = (self.us.len(), self.bare(), self.mandrel.v());
        let all: Vec<&Heights> = [&bare].into_iter().chain(tops.iter().copied()).collect();
        let mut steps = vec![(knots.end() - knots.start()) / 100.0; self.vs.len()];
        for (pair, k) in all.windows(2).flat_map(|pair| (width..bare.len() - width).map(move |k| (pair, k))) {
            let ([before, own, after], j) = ([k - width, k, k + width].map(|k| pair[1][k] - pair[0][k]), k / width);
            let [first, second] = [self.vs[j] - self.vs[j - 1], self.vs[j + 1] - self.vs[j]];
            let bend = 2.0 * ((after - own) / second - (own - before) / first) / (first + second);
            steps[j] = steps[j].min((6.0 * FOLLOWED * (own + thinnest) / bend.abs()).sqrt().max(self.step));
        }
        grade(&self.vs, &mut steps, 0.3);
        let cells: Vec<f64> = steps.windows(2).map(|pair| pair[0].min(pair[1])).collect();
        let rays = rays(&self.mandrel, &evenly_by(&self.vs, &cells, &fanned(&self.mandrel)), self.form, self.bosses)?;
        let sites = rays.base.v().sites();
        let raised = |heights: &&Heights| {
            let columns: Vec<Vec<f64>> =
                (0..width).map(|i| heights[i..].iter().step_by(width).copied().collect()).collect();
            rays.raised(
                &sites
                    .iter()
                    .flat_map(|&v| columns.iter().map(move |column| look_up(&self.vs, column, v)))
                    .collect::<Vec<_>>(),
            )
        };
        all.par_iter().map(raised).collect()
    }
}

/// The normals, but turned along the axis toward a boss, so that the layers neither grow into it nor away from it.
fn rays(mandrel: &Surface, nodes: &[f64], form: Form, bosses: [bool; 2]) -> Result<Normals> {
    let normals = Normals::new(mandrel.refined(nodes)?, form != Form::Sheet)?;
    let (meridian, sites, knots) = (normals.spline.curve_at_u(0.0), normals.base.v().sites(), mandrel.v());
    // On a body of revolution v is about the length.
    let reach = (0.6 * mandrel.hull().max.x).min((knots.end() - knots.start()) / 2.0);
    let ends = [knots.start(), knots.end()].into_iter().zip(bosses).filter(|(_, has_boss)| *has_boss);
    let ends: Vec<(f64, f64)> = ends.map(|(v, _)| (v, meridian.point(v).x)).collect();
    normals.leaning(|row, own| {
        let fade = |end: f64| (1.0 - (sites[row] - end).abs() / reach).max(0.0).powi(3);
        let (lean, outward) =
            (ends.iter().map(|&(v, outward)| outward * fade(v)).sum::<f64>(), meridian.control()[row].x);
        if lean == 0.0 || outward.abs() < 1e-9 {
            Vector::zeros()
        } else {
            Vector::new(own.x, own.y, 0.0) * (-lean / outward)
        }
    })
}
