//! The surface that tape is put on, as a grid of heights over the mandrel.
//!
//! Every layer is offset along the same rays from the mandrel. Offsetting each from the one before it would fold in the
//! hollow behind a pile of tape.

use rayon::prelude::*;

use crate::error::Result;
use crate::geometry::spacing::{equidistribute, grade, insert, look_up, midpoints};
use crate::geometry::{Curve, Knots, Point, SortedLookup, Surface, Vector, WindingSurface, chord_lengths};
use crate::parts::common::layers::{NormalField, offset_nodes};

/// An end whose unit normal has more than this axial component belongs to a dome, and its opening holds a boss.
const DOME_NORMAL: f64 = 0.5;
/// The finished interfaces follow each layer's thickness to within this fraction of it.
const THICKNESS_TOLERANCE: f64 = 0.01;
/// The spacing of the finished interfaces' knots grows by at most this much for each unit of v.
const KNOT_GRADING: f64 = 0.3;

/// How a surface closes, which decides the shape of its grid.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Topology {
    /// A body of revolution. Its layers are the same all round, so its grid has one column.
    Revolved,
    /// Any other surface that is closed in u.
    Tube,
    /// An open surface.
    Panel,
}

/// The height over the mandrel at each grid point, row by row.
pub type Heights = Vec<f64>;

/// A mandrel or panel, with the grid on which the heights of its layers are kept.
#[derive(Debug)]
pub struct Substrate {
    /// How the surface closes.
    pub topology: Topology,
    /// Whether the start and the end of the mandrel have a polar boss, against which tape piles up.
    pub bosses: [bool; 2],
    /// The u of each column of the grid.
    pub us: Vec<f64>,
    /// The v of each row of the grid.
    pub vs: Vec<f64>,
    /// The u of the borders between the columns' cells, with one more at each end.
    pub u_borders: SortedLookup,
    /// The v of the borders between the rows' cells, with one more at each end.
    pub v_borders: SortedLookup,
    /// The cell round each grid point, row by row.
    pub cells: Vec<Cell>,
    /// The directions in which heights are measured.
    rays: NormalField,
    mandrel: Surface,
    /// The spacing of the rows in v. The finished interfaces need no closer knots.
    step: f64,
}

/// The patch of the mandrel round one grid point.
#[derive(Debug, Clone, Copy)]
pub struct Cell {
    /// The lengths on the mandrel of a unit of u and of a unit of v.
    pub scale: [f64; 2],
    /// The area as a quadratic in the height, from the constant term up.
    area_coefficients: [f64; 3],
}

impl Cell {
    /// The volume that a unit of height adds at `height`. It stays positive even over a hollow where the rays cross.
    pub fn area(&self, height: f64) -> f64 {
        let [first, second, third] = self.area_coefficients;
        (first + (second + third * height) * height).max(0.05 * first).max(f64::MIN_POSITIVE.sqrt())
    }
}

fn length_of(curve: &Curve) -> f64 {
    let points: Vec<Point> = curve.knots().subdivided(2, 64).into_iter().map(|t| curve.point(t)).collect();
    chord_lengths(&points)[points.len() - 1]
}

/// The lengths of the longest line of constant v and of constant u: the girth or width, and the length.
pub fn extent(surface: &Surface) -> [f64; 2] {
    let longest =
        |line: &dyn Fn(f64) -> Curve| (0..=8).map(|k| length_of(&line(f64::from(k) / 8.0))).fold(0.0, f64::max);
    [
        longest(&|fraction| surface.curve_at_v(surface.v().at_fraction(fraction))),
        longest(&|fraction| surface.curve_at_u(surface.u().at_fraction(fraction))),
    ]
}

/// Adds the borders of `count` equal cells to `nodes`, except where a node is already near.
pub fn with_even_nodes(mut nodes: Vec<f64>, knots: &Knots, count: f64) -> Vec<f64> {
    let step = (knots.end() - knots.start()) / count;
    insert(&mut nodes, (1..count as usize).map(|k| knots.start() + step * k as f64), 0.4 * step);
    nodes
}

impl Substrate {
    /// Lays a grid over `mandrel` that is fine enough to resolve the edge of a tape of this `width`.
    pub fn new(mandrel: &Surface, topology: Topology, width: f64) -> Result<Self> {
        // A grid of one column can afford more rows.
        let (rows_per_band, max_rows) = if topology == Topology::Revolved { (3.0, 2400.0) } else { (1.0, 300.0) };
        let row_count = (rows_per_band * extent(mandrel)[1] / width).clamp(100.0, max_rows).ceil();
        let bosses = [mandrel.v().start(), mandrel.v().end()].map(|v| {
            let end = mandrel.shape([mandrel.u().start(), v].into());
            topology == Topology::Revolved && end.normal.z.abs() > DOME_NORMAL
        });
        let rays =
            growth_rays(mandrel, &with_even_nodes(offset_nodes(mandrel), mandrel.v(), row_count), topology, bosses)?;

        let [start, end] = mandrel.domain();
        let us = if topology == Topology::Revolved { vec![start.x] } else { rays.us.clone() };
        let vs = rays.base.v().greville_abscissae();
        let seam = (us[0] + us[us.len() - 1] - (end.x - start.x)) / 2.0;
        let [first, last] =
            if topology == Topology::Panel { [start.x, end.x] } else { [seam, seam + (end.x - start.x)] };
        let u_borders = SortedLookup::new([vec![first], midpoints(&us), vec![last]].concat());
        let v_borders = SortedLookup::new([vec![start.y], midpoints(&vs), vec![end.y]].concat());
        let cells = cells(&rays, &u_borders, &v_borders, [start.x, end.x]);
        let step = (end.y - start.y) / row_count;
        Ok(Self { topology, bosses, us, vs, u_borders, v_borders, cells, rays, mandrel: mandrel.clone(), step })
    }

    /// The heights of the bare mandrel.
    pub fn zero_heights(&self) -> Heights {
        vec![0.0; self.cells.len()]
    }

    /// The surface at `heights`, on which the next layer's paths are traced.
    pub fn winding_surface(&self, heights: &[f64]) -> Result<WindingSurface> {
        Ok(match self.topology {
            Topology::Tube => WindingSurface::Tube(self.rays.offset(heights)?),
            Topology::Panel => WindingSurface::Sheet(self.rays.offset(heights)?),
            Topology::Revolved => {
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

    /// The interfaces of the finished body: the mandrel, and the surface at each of `tops`.
    ///
    /// They share their knots, and have no more than the thickness of the layers needs. `thinnest` is the thickness of
    /// the thinnest tape.
    pub fn interfaces(&self, tops: &[&Heights], thinnest: f64) -> Result<Vec<Surface>> {
        let width = self.us.len();
        let bare = self.zero_heights();
        let all: Vec<&Heights> = [&bare].into_iter().chain(tops.iter().copied()).collect();
        let rays = growth_rays(&self.mandrel, &self.interface_nodes(&all, thinnest), self.topology, self.bosses)?;
        let control_vs = rays.base.v().greville_abscissae();
        let interface = |heights: &&Heights| {
            let columns: Vec<Vec<f64>> =
                (0..width).map(|i| heights[i..].iter().step_by(width).copied().collect()).collect();
            let row = |&v: &f64| columns.iter().map(move |column| look_up(&self.vs, column, v));
            rays.offset(&control_vs.iter().flat_map(row).collect::<Vec<_>>())
        };
        all.par_iter().map(interface).collect()
    }

    /// Nodes in v that are close enough to follow the thickness between each two successive `interfaces`.
    fn interface_nodes(&self, interfaces: &[&Heights], thinnest: f64) -> Vec<f64> {
        let width = self.us.len();
        let knots = self.mandrel.v();
        let mut steps = vec![(knots.end() - knots.start()) / 100.0; self.vs.len()];
        for pair in interfaces.windows(2) {
            for k in width..self.cells.len() - width {
                let j = k / width;
                let [before, here, after] = [k - width, k, k + width].map(|k| pair[1][k] - pair[0][k]);
                let [first, second] = [self.vs[j] - self.vs[j - 1], self.vs[j + 1] - self.vs[j]];
                let second_derivative = 2.0 * ((after - here) / second - (here - before) / first) / (first + second);
                // Taking values as control points smooths them by h² f″/6.
                let step = (6.0 * THICKNESS_TOLERANCE * (here + thinnest) / second_derivative.abs()).sqrt();
                steps[j] = steps[j].min(step.max(self.step));
            }
        }
        grade(&self.vs, &mut steps, KNOT_GRADING);
        let cell_steps: Vec<f64> = steps.windows(2).map(|pair| pair[0].min(pair[1])).collect();
        equidistribute(&self.vs, &cell_steps, &offset_nodes(&self.mandrel))
    }
}

/// The cells between these borders, each measured at its centre. u is wrapped into the range from `start` to `end`.
fn cells(rays: &NormalField, u_borders: &[f64], v_borders: &[f64], [start, end]: [f64; 2]) -> Vec<Cell> {
    let us: Vec<f64> = midpoints(u_borders).into_iter().map(|u| start + (u - start).rem_euclid(end - start)).collect();
    let [base_jets, ray_jets] = [&rays.base, &rays.spline].map(|surface| {
        let mut jets = Vec::new();
        surface.for_each_jet(&us, &midpoints(v_borders), |_, jet| jets.push((jet.point.coords, jet.du, jet.dv)));
        jets
    });
    let cell = |k: usize| {
        let ((_, du, dv), (ray, ray_du, ray_dv)) = (base_jets[k], ray_jets[k]);
        let (i, j) = (k % us.len(), k / us.len());
        let size = (u_borders[i + 1] - u_borders[i]) * (v_borders[j + 1] - v_borders[j]);
        let areas = [du.cross(&dv), du.cross(&ray_dv) + ray_du.cross(&dv), ray_du.cross(&ray_dv)];
        Cell { scale: [du.norm(), dv.norm()], area_coefficients: areas.map(|area| area.dot(&ray) * size) }
    };
    (0..base_jets.len()).map(cell).collect()
}

/// The directions in which layers grow. They are the normals, but turn parallel to the axis toward a boss, so that the
/// layers neither grow into the boss nor away from it.
fn growth_rays(mandrel: &Surface, nodes: &[f64], topology: Topology, bosses: [bool; 2]) -> Result<NormalField> {
    let normals = NormalField::new(mandrel.resampled(nodes)?, topology != Topology::Panel)?;
    let meridian = normals.spline.curve_at_u(0.0);
    let row_vs = normals.base.v().greville_abscissae();
    let knots = mandrel.v();
    // The turn fades out over 0.6 of the radius. On a body of revolution, v is about the length along the meridian.
    let fade_length = (0.6 * mandrel.hull().max.x).min((knots.end() - knots.start()) / 2.0);
    let ends = [knots.start(), knots.end()].into_iter().zip(bosses).filter(|(_, has_boss)| *has_boss);
    let ends: Vec<(f64, f64)> = ends.map(|(v, _)| (v, meridian.point(v).x)).collect();
    normals.tilted(|row, ray| {
        let fade = |end: f64| (1.0 - (row_vs[row] - end).abs() / fade_length).max(0.0).powi(3);
        let radial_to_remove: f64 = ends.iter().map(|&(v, radial)| radial * fade(v)).sum();
        let radial = meridian.control()[row].x;
        if radial_to_remove == 0.0 || radial.abs() < 1e-9 {
            Vector::zeros()
        } else {
            Vector::new(ray.x, ray.y, 0.0) * (-radial_to_remove / radial)
        }
    })
}

#[cfg(test)]
pub(super) mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::geometry::{Interpolation, Scheme};
    use crate::model::Axis;
    use crate::parts::common::revolve;

    /// A cylinder about z, whose v is z.
    pub fn cylinder(radius: f64, length: f64) -> Surface {
        let ends = [0.0, length].map(|z| Point::new(z, radius, 0.0));
        revolve(&Interpolation::open(Scheme::Cubic, vec![0.0, length]).curve(&ends).unwrap(), Axis::Z).unwrap()
    }

    #[test]
    fn the_cells_add_up_to_the_area_of_the_offset_cylinder() {
        for topology in [Topology::Revolved, Topology::Tube] {
            let substrate = Substrate::new(&cylinder(10.0, 100.0), topology, 5.0).unwrap();
            assert_eq!(substrate.bosses, [false; 2]);
            for height in [0.0, 3.0] {
                let area: f64 = substrate.cells.iter().map(|cell| cell.area(height)).sum();
                assert!((area / (TAU * (10.0 + height) * 100.0) - 1.0).abs() < 1e-3);
            }
        }
    }
}
