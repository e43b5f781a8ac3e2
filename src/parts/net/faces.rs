//! Interpolates each net by one face. Nets that share a border get the same curve there.

use std::sync::Arc;

use super::topology::{IndexGrid, SeamSide, connected, orient, seams};
use crate::error::{Error, Result};
use crate::geometry::{Border, Bounds, Interpolation, Point, Prominence, Scheme, chord_lengths, turning_angles, weld};
use crate::model::{Details, Face, Finding, Part};
use crate::read::Net;

/// Points closer together than this fraction of the part's size are one point.
const SAME_POINT: f64 = 1e-6;

/// The part whose faces pass through `nets`. It is a solid if they close.
pub fn interpolate_nets(name: &str, nets: &[Net], scheme: Scheme) -> Result<Part> {
    let points: Vec<Point> = nets.iter().flat_map(|net| &net.rows).flatten().copied().collect();
    let bounds: Bounds = points.iter().copied().collect();
    let mut findings = Vec::new();
    let mut grids = index_grids(nets, &weld(&points, SAME_POINT * bounds.diagonal()), &mut findings)?;
    let is_solid = orient(&mut grids, &points);
    if !is_solid && nets.len() > 1 {
        findings.push(Finding::assumption(
            "some borders of the blocks match no whole border of another, so the surface is taken as open",
        ));
    }
    let seams = seams(&grids);
    let mut faces = Vec::new();
    for (k, [along, across]) in interpolations(&grids, &seams, &points, scheme).into_iter().enumerate() {
        let rows: Vec<Vec<Point>> =
            grids[k].rows.iter().map(|row| row.iter().map(|&index| points[index]).collect()).collect();
        let surface = along.surface(&across, &rows).map_err(|error| Error::from(error).or_at(&nets[k].place))?;
        let is_shared = |border: &Border| {
            seams
                .iter()
                .any(|[a, b]| a.grid != b.grid && [a, b].iter().any(|side| side.grid == k && side.border == *border))
        };
        faces.push(Arc::new(Face { shared: Border::ALL.into_iter().filter(is_shared).collect(), ..surface.into() }));
    }
    Ok(Part { is_solid, points, findings, ..Part::new(name, Details::Net, faces) })
}

/// Cuts the indices of the `welded` points into one grid for each net, and drops repeated rows and columns.
fn index_grids(nets: &[Net], welded: &[usize], findings: &mut Vec<Finding>) -> Result<Vec<IndexGrid>> {
    let mut indices = welded.iter().copied();
    let mut grids = Vec::new();
    for net in nets {
        let grid = IndexGrid { rows: net.rows.iter().map(|row| indices.by_ref().take(row.len()).collect()).collect() };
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
    Ok(grids)
}

/// For each net, the interpolation along its rows and along its columns.
///
/// The nodes are mean chord lengths. All directions that seams tie together get the same nodes and corners, which is
/// why neighbouring faces meet exactly.
fn interpolations(
    grids: &[IndexGrid],
    seams: &[[SeamSide; 2]],
    points: &[Point],
    scheme: Scheme,
) -> Vec<[Interpolation; 2]> {
    // Direction 2 k is that of the rows of net k, and 2 k + 1 that of its columns.
    let direction = |side: &SeamSide| 2 * side.grid + usize::from(!side.border.runs_along_u());
    let edges: Vec<_> =
        seams.iter().map(|[a, b]| (direction(a), direction(b), a.is_reversed != b.is_reversed)).collect();
    let lines: Vec<Vec<Vec<usize>>> = grids.iter().flat_map(|grid| [grid.rows.clone(), grid.columns()]).collect();
    let interpolation = |direction: usize| {
        let mut linked: Vec<Vec<Point>> = Vec::new();
        for (other, is_reversed) in connected(direction, &edges) {
            let positions = |line: &Vec<usize>| {
                (0..line.len()).map(|i| points[line[if is_reversed { line.len() - 1 - i } else { i }]]).collect()
            };
            linked.extend(lines[other].iter().filter(|line| line.iter().any(|&index| index != line[0])).map(positions));
        }
        let mut nodes = vec![0.0; lines[direction][0].len()];
        for line in &linked {
            nodes.iter_mut().zip(chord_lengths(line)).for_each(|(node, length)| *node += length / linked.len() as f64);
        }
        let periodic =
            nodes.len() > 3 && linked.iter().all(|line| line[0] == line[line.len() - 1] && !has_corner(line, 0));
        let corners = (1..nodes.len() - 1).filter(|&i| linked.iter().all(|line| has_corner(line, i))).collect();
        Interpolation { scheme, nodes, periodic, corners }
    };
    (0..grids.len()).map(|k| [interpolation(2 * k), interpolation(2 * k + 1)]).collect()
}

/// Whether a line of points has a corner at the index `at`. That takes two points on each side to judge.
fn has_corner(line: &[Point], at: usize) -> bool {
    let segments = line.len() - 1;
    if line[0] != line[segments] && !(2..segments.saturating_sub(1)).contains(&at) {
        return false;
    }
    let index =
        |step: usize| if line[0] == line[segments] { (at + 2 * segments + step - 2) % segments } else { at + step - 2 };
    let turns = turning_angles(&[0, 1, 2, 3, 4].map(|step| line[index(step)]));
    Prominence::EXACT_POINTS.is_met(turns[1], turns[2], turns[3])
}
