//! The boundary of one layer of a laminated blade: its two interfaces, trimmed to the knot spans over which they
//! differ, and walls where those do not meet.
//!
//! The outline therefore follows the knot lines in steps, a little outside the true edge of the ply.

use std::collections::BTreeMap;

use super::topology::{BoundarySurface, SAME_POINT};
use crate::error::Result;
use crate::geometry::{Curve, Knots, Surface, Uv};

/// The indices of a distinct knot of u and one of v. They name a corner of the knot grid, and also the span that begins
/// there.
type Node = [usize; 2];

/// A wall lower than this fraction of the part's size could not be told from an edge, so it is closed up.
const MIN_WALL_HEIGHT: f64 = 5e-5;

/// A layer between two surfaces on the same knots.
struct Layer<'a> {
    inner: &'a Surface,
    outer: Surface,
    /// The distinct knots of u and of v.
    breaks: [Vec<f64>; 2],
    tolerance: f64,
}

/// The boundary of each separate piece of a layer that is about `thickness` thick. `size` is that of the part.
pub fn boundaries([inner, outer]: [&Surface; 2], thickness: f64, size: f64) -> Result<Vec<Vec<BoundarySurface>>> {
    // Control points that are nearly equal are made equal. On the border, where a wall would stand, the limit is wider.
    let (width, count) = (inner.u().control_count(), inner.control().len());
    let min_distance = |index: usize| {
        let is_on_border = index < width || index + width >= count || [0, width - 1].contains(&(index % width));
        if is_on_border { (MIN_WALL_HEIGHT * size).min(0.05 * thickness) } else { SAME_POINT * size }
    };
    let pairs = inner.control().iter().zip(outer.control()).enumerate();
    let control =
        pairs.map(|(index, (&below, &above))| if (above - below).norm() > min_distance(index) { above } else { below });
    let breaks = [inner.u(), inner.v()].map(Knots::breaks);
    let layer = Layer { inner, outer: outer.with_control(control.collect())?, breaks, tolerance: SAME_POINT * size };
    islands(layer.thick_spans()).iter().map(|island| layer.boundary(island)).collect()
}

impl Layer<'_> {
    /// The spans over which the two surfaces differ. No two touch by a corner alone, since that would not be a valid
    /// solid.
    fn thick_spans(&self) -> Vec<Node> {
        let (inner, [columns, rows]) = (self.inner, self.breaks.each_ref().map(|breaks| breaks.len() - 1));
        let differs = |k: usize| inner.control()[k] != self.outer.control()[k];
        let is_thick = |[i, j]: Node| {
            let mut rows = inner.v().weights(self.breaks[1][j]).map(|(row, _)| row * inner.u().control_count());
            rows.any(|row| inner.u().weights(self.breaks[0][i]).any(|(column, _)| differs(row + column)))
        };
        let span = |k: usize| [k % columns, k / columns];
        let mut thick: Vec<bool> = (0..columns * rows).map(|k| is_thick(span(k))).collect();
        // A block of two by two spans that is thick on one diagonal alone is filled in.
        let blocks = (0..columns * (rows - 1))
            .filter(|k| k % columns + 1 < columns)
            .map(|k| [k, k + 1, k + columns + 1, k + columns]);
        while let Some(block) = blocks.clone().find(|block| (0..3).all(|k| thick[block[k]] != thick[block[k + 1]])) {
            block.into_iter().for_each(|k| thick[k] = true);
        }
        (0..thick.len()).filter(|&k| thick[k]).map(span).collect()
    }

    fn uv(&self, [i, j]: Node) -> Uv {
        Uv::new(self.breaks[0][i], self.breaks[1][j])
    }

    /// Whether the two surfaces are apart at these parameters.
    fn has_thickness(&self, at: Uv) -> bool {
        (self.outer.point(at) - self.inner.point(at)).norm() > self.tolerance
    }

    /// The isoparametric curve of `surface` between two nodes on one knot line.
    fn curve(&self, surface: &Surface, ends: [Node; 2]) -> Result<Curve> {
        let ([from, to], along) = (ends.map(|end| self.uv(end)), usize::from(ends[0][0] == ends[1][0]));
        let whole = if along == 0 { surface.curve_at_v(from.y) } else { surface.curve_at_u(from.x) };
        let portion = whole.portion([from[along].min(to[along]), from[along].max(to[along])])?;
        Ok(if from[along] < to[along] { portion } else { portion.reversed() })
    }

    /// The two trimmed sides and the walls of one connected group of spans.
    fn boundary(&self, island: &[Node]) -> Result<Vec<BoundarySurface>> {
        let has_wall = |ends: [Node; 2]| self.has_thickness(nalgebra::center(&self.uv(ends[0]), &self.uv(ends[1])));
        let (mut walls, mut loops) = (Vec::new(), [Vec::new(), Vec::new()]);
        for nodes in outlines(island) {
            let at = |k: usize| nodes[k % nodes.len()];
            // The outline has a vertex where it turns, and where a wall runs out to a knife edge.
            let is_vertex = |&k: &usize| {
                let (before, after) = (at(k + nodes.len() - 1), at(k + 1));
                let wall_ends =
                    (has_wall([before, at(k)]) || has_wall([at(k), after])) && !self.has_thickness(self.uv(at(k)));
                wall_ends || (before[0] != after[0] && before[1] != after[1])
            };
            let vertices: Vec<usize> = (0..nodes.len()).filter(is_vertex).collect();
            let (mut tops, mut bottoms) = (Vec::new(), Vec::new());
            for (&from, &to) in vertices.iter().zip(vertices.iter().cycle().skip(1)) {
                let (below, above) =
                    (self.curve(self.inner, [at(from), at(to)])?, self.curve(&self.outer, [at(from), at(to)])?);
                if has_wall([at(from), at(from + 1)]) {
                    walls.push(BoundarySurface::Spline(Surface::ruled(&below, &above)?));
                }
                tops.push(above);
                bottoms.insert(0, below.reversed());
            }
            loops[0].push(tops);
            loops[1].push(bottoms);
        }
        let (min, max) = island.iter().fold((island[0], island[0]), |(min, max), span| {
            ([0, 1].map(|k| min[k].min(span[k])), [0, 1].map(|k| max[k].max(span[k])))
        });
        let domain = [self.uv(min), self.uv(max.map(|last| last + 1))];
        let surfaces = [self.outer.portion(domain)?, self.inner.portion(domain)?.flipped()?];
        Ok(surfaces
            .into_iter()
            .zip(loops)
            .map(|(surface, loops)| BoundarySurface::Trimmed { surface, loops })
            .chain(walls)
            .collect())
    }
}

/// The connected groups of spans, where spans are connected if they share a side.
fn islands(spans: Vec<Node>) -> Vec<Vec<Node>> {
    let (mut remaining, mut islands) = (std::collections::BTreeSet::from_iter(spans), Vec::new());
    while let Some(first) = remaining.pop_first() {
        let (mut island, mut next) = (vec![first], 0);
        while let Some(&[i, j]) = island.get(next) {
            island.extend(
                [[i + 1, j], [i, j + 1], [i.wrapping_sub(1), j], [i, j.wrapping_sub(1)]]
                    .iter()
                    .filter_map(|neighbour| remaining.take(neighbour)),
            );
            next += 1;
        }
        islands.push(island);
    }
    islands
}

/// The nodes anticlockwise round a group of spans, and then clockwise round each hole in it.
fn outlines(island: &[Node]) -> Vec<Vec<Node>> {
    // A side that two spans share is met once in each direction, and cancels.
    let mut sides = std::collections::BTreeSet::new();
    for corners in island.iter().map(|&[i, j]| [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]]) {
        for (from, to) in (0..4).map(|k| (corners[k], corners[(k + 1) % 4])) {
            if !sides.remove(&(to, from)) {
                sides.insert((from, to));
            }
        }
    }
    let (mut next, mut outlines) = (BTreeMap::from_iter(sides), Vec::new());
    while let Some((_, first)) = next.pop_first() {
        outlines.push(std::iter::successors(Some(first), |node| next.remove(node)).collect());
    }
    outlines
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_ring_of_spans_has_an_outline_and_a_hole() {
        let ring = (0..9).filter(|&k| k != 4).map(|k| [k % 3, k / 3]);
        let groups = islands(ring.chain([[5, 5]]).collect());
        assert_eq!(groups.iter().map(Vec::len).collect::<Vec<_>>(), [8, 1]);
        assert_eq!(outlines(&groups[0]).iter().map(Vec::len).collect::<Vec<_>>(), [12, 4]);
    }
}
