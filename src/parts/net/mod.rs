//! Surfaces through nets of points. Nets that share a border get the same curve there.

mod builder;

use std::collections::BTreeMap;
use std::f64::consts::TAU;
use std::sync::Arc;

use crate::error::{Error, Result};
use crate::geometry::{
    Border, Bounds, Curve, Interpolation, Point, Scheme, Surface, Triangle, Vector, chord_lengths, fair, weld,
};
use crate::model::{Axis, Details, Face, Finding, Part};
use crate::read::Net;

pub use builder::NetSpec;

/// Points closer than this share of the size are one point.
const SAME_POINT: f64 = 1e-6;

pub fn build(name: &str, nets: &[Net], scheme: Scheme) -> Result<Part> {
    let given: Vec<Point> = nets.iter().flat_map(|net| &net.rows).flatten().copied().collect();
    let bounds: Bounds = given.iter().copied().collect();
    let welded = weld(&given, SAME_POINT * bounds.diagonal());
    let mut ids = welded.iter().copied();
    let mut findings = Vec::new();
    let mut grids = Vec::new();
    for net in nets {
        let grid = Grid { rows: net.rows.iter().map(|row| ids.by_ref().take(row.len()).collect()).collect() };
        let cleaned = grid.without_repeats();
        if cleaned.rows.len() < 2 || cleaned.rows[0].len() < 2 {
            return Err(net.place.error(
                "a net has fewer than 2 by 2 distinct points",
                "Give at least two different rows of two points.",
            ));
        }
        if cleaned.rows != grid.rows && findings.is_empty() {
            findings.push(Finding::repair("merged repeated rows of points"));
        }
        grids.push(cleaned);
    }
    let is_solid = orient(&mut grids, &given);
    if !is_solid && nets.len() > 1 {
        findings.push(Finding::assumption(
            "some borders of the blocks match no whole border of another, so the surface is taken as open",
        ));
    }
    let seams = seams(&grids);
    let mut faces = Vec::new();
    for (k, [along, across]) in interpolations(&grids, &seams, &given, scheme).into_iter().enumerate() {
        let rows: Vec<Vec<Point>> = grids[k].rows.iter().map(|row| row.iter().map(|&id| given[id]).collect()).collect();
        let surface = along.surface(&across, &rows).map_err(|error| Error::from(error).or_at(&nets[k].place))?;
        let is_shared = |border: &Border| {
            seams
                .iter()
                .any(|[a, b]| a.grid != b.grid && [a, b].iter().any(|side| side.grid == k && side.border == *border))
        };
        faces.push(Arc::new(Face { shared: Border::ALL.into_iter().filter(is_shared).collect(), ..surface.into() }));
    }
    Ok(Part { is_solid, points: given, findings, ..Part::new(name, Details::Net, faces) })
}

/// The surface that a contour of (axial, radius) sweeps. Normals point away from the axis where the contour runs along it.
pub fn revolved(contour: &Curve, axis: Axis) -> Result<Surface> {
    let unit = axis.ring(0.0, 1.0);
    let angles = (0..unit.len()).map(|k| TAU * k as f64 / (unit.len() - 1) as f64).collect();
    let circle = Interpolation::periodic(Scheme::Cubic, angles).curve(&unit)?;
    let ring =
        |at: &Point| circle.control().iter().map(|point| point * at.y + axis.direction() * at.x).collect::<Vec<_>>();
    Ok(Surface::new(
        circle.knots().clone(),
        contour.knots().clone(),
        contour.control().iter().flat_map(ring).collect(),
    )?)
}

/// A net as the numbers of its welded points.
#[derive(Debug, Clone)]
struct Grid {
    rows: Vec<Vec<usize>>,
}

impl Grid {
    fn columns(&self) -> Vec<Vec<usize>> {
        (0..self.rows.first().map_or(0, Vec::len)).map(|i| self.rows.iter().map(|row| row[i]).collect()).collect()
    }

    fn without_repeats(&self) -> Self {
        let mut columns = Self { rows: self.columns() };
        columns.rows.dedup();
        let mut rows = columns.columns();
        rows.dedup();
        Self { rows }
    }

    /// In the direction of rising parameter.
    fn border(&self, border: Border) -> Vec<usize> {
        match border {
            Border::VStart => self.rows[0].clone(),
            Border::VEnd => self.rows[self.rows.len() - 1].clone(),
            Border::UStart => self.rows.iter().map(|row| row[0]).collect(),
            Border::UEnd => self.rows.iter().map(|row| row[row.len() - 1]).collect(),
        }
    }

    fn volume_from(&self, centre: Point, points: &[Point]) -> f64 {
        let cone =
            |ids: [usize; 3]| Triangle(ids.map(|id| points[id])).area_vector().dot(&(points[ids[0]] - centre)) / 3.0;
        let strip = |pair: &[Vec<usize>]| -> f64 {
            pair[0]
                .windows(2)
                .zip(pair[1].windows(2))
                .map(|(low, high)| cone([low[0], low[1], high[1]]) + cone([low[0], high[1], high[0]]))
                .sum()
        };
        self.rows.windows(2).map(strip).sum()
    }
}

/// One net's part in a seam.
#[derive(Debug, Clone, Copy)]
struct Side {
    grid: usize,
    border: Border,
    /// Its parameter runs against the seam's own direction.
    is_reversed: bool,
}

impl Side {
    /// Whether the way round its net, anticlockwise about the normal, follows the seam.
    fn follows_seam(self) -> bool {
        matches!(self.border, Border::VStart | Border::UEnd) != self.is_reversed
    }
}

/// The nets that meet along each border, poles left out.
fn borders(grids: &[Grid]) -> Vec<Vec<Side>> {
    let mut found: BTreeMap<Vec<usize>, Vec<Side>> = BTreeMap::new();
    for (grid, border) in (0..grids.len()).flat_map(|grid| Border::ALL.map(|border| (grid, border))) {
        let ids = grids[grid].border(border);
        let reversed: Vec<usize> = ids.iter().rev().copied().collect();
        if ids.iter().any(|&id| id != ids[0]) {
            let is_reversed = reversed < ids;
            found.entry(ids.min(reversed)).or_default().push(Side { grid, border, is_reversed });
        }
    }
    found.into_values().collect()
}

fn seams(grids: &[Grid]) -> Vec<[Side; 2]> {
    borders(grids).iter().flat_map(|sides| sides[1..].iter().map(|&other| [sides[0], other])).collect()
}

/// Everything that `links` join to `start`, each with whether an odd number of flipping links leads to it.
fn reach(start: usize, links: &[(usize, usize, bool)]) -> Vec<(usize, bool)> {
    let mut found = vec![(start, false)];
    let mut next = 0;
    while let Some(&(at, is_flipped)) = found.get(next) {
        for &(a, b, flips) in links.iter().filter(|(a, b, _)| *a == at || *b == at) {
            if found.iter().all(|&(known, _)| known != a + b - at) {
                found.push((a + b - at, is_flipped != flips));
            }
        }
        next += 1;
    }
    found
}

/// Turns nets so that neighbours agree and closed shells and tubes face outward. True if all are closed.
fn orient(grids: &mut [Grid], points: &[Point]) -> bool {
    let links: Vec<_> =
        seams(grids).iter().map(|[a, b]| (a.grid, b.grid, a.follows_seam() == b.follows_seam())).collect();
    let loose: Vec<usize> = borders(grids).iter().filter(|sides| sides.len() != 2).map(|sides| sides[0].grid).collect();
    let centre = Point::from(points.iter().map(|point| point.coords).sum::<Vector>() / points.len() as f64);
    let mut is_done = vec![false; grids.len()];
    while let Some(start) = is_done.iter().position(|done| !done) {
        let shell = reach(start, &links);
        let volume: f64 = shell
            .iter()
            .map(|&(k, is_flipped)| grids[k].volume_from(centre, points) * if is_flipped { -1.0 } else { 1.0 })
            .sum();
        let is_tube = |k: usize| links.iter().any(|&(a, b, _)| a == k && b == k);
        let faces_inward =
            volume < 0.0 && (shell.iter().all(|(k, _)| !loose.contains(k)) || shell.iter().any(|&(k, _)| is_tube(k)));
        for (k, is_flipped) in shell {
            is_done[k] = true;
            if is_flipped != faces_inward {
                grids[k].rows.reverse();
            }
        }
    }
    loose.is_empty()
}

/// For each net, how its rows and its columns are joined. Directions that seams link share their mean chord lengths.
fn interpolations(grids: &[Grid], seams: &[[Side; 2]], points: &[Point], scheme: Scheme) -> Vec<[Interpolation; 2]> {
    let direction = |side: &Side| 2 * side.grid + usize::from(!side.border.runs_along_u());
    let links: Vec<_> =
        seams.iter().map(|[a, b]| (direction(a), direction(b), a.is_reversed != b.is_reversed)).collect();
    let lines: Vec<Vec<Vec<usize>>> = grids.iter().flat_map(|grid| [grid.rows.clone(), grid.columns()]).collect();
    let joined = |own: usize| {
        let mut linked: Vec<Vec<Point>> = Vec::new();
        for (other, is_reversed) in reach(own, &links) {
            let positions = |line: &Vec<usize>| {
                (0..line.len()).map(|i| points[line[if is_reversed { line.len() - 1 - i } else { i }]]).collect()
            };
            linked.extend(lines[other].iter().filter(|line| line.iter().any(|&id| id != line[0])).map(positions));
        }
        let mut nodes = vec![0.0; lines[own][0].len()];
        for line in &linked {
            nodes.iter_mut().zip(chord_lengths(line)).for_each(|(node, length)| *node += length / linked.len() as f64);
        }
        let periodic =
            nodes.len() > 3 && linked.iter().all(|line| line[0] == line[line.len() - 1] && !has_corner(line, 0));
        let corners = (1..nodes.len() - 1).filter(|&i| linked.iter().all(|line| has_corner(line, i))).collect();
        Interpolation { scheme, nodes, periodic, corners }
    };
    (0..grids.len()).map(|k| [joined(2 * k), joined(2 * k + 1)]).collect()
}

/// Judged from the two points on each side, where the line has them.
fn has_corner(line: &[Point], at: usize) -> bool {
    let cells = line.len() - 1;
    if line[0] != line[cells] && !(2..cells.saturating_sub(1)).contains(&at) {
        return false;
    }
    let index = |step: usize| if line[0] == line[cells] { (at + 2 * cells + step - 2) % cells } else { at + step - 2 };
    let turns = fair::turns(&[0, 1, 2, 3, 4].map(|step| line[index(step)]));
    fair::is_corner(turns[1], turns[2], turns[3])
}
