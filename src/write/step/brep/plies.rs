//! The skins of a laminate's layers: its two interfaces, trimmed to the knot spans over which they differ.

use std::collections::BTreeMap;

use super::{BoundarySurface, SAME_POINT};
use crate::error::Result;
use crate::geometry::{Curve, Knots, Surface, Uv};

/// A knot of u and one of v, counted among the distinct ones. It also names the span that begins there.
type Node = [usize; 2];

/// A wall lower than this share of the size could not be told from an edge.
const LOWEST_WALL: f64 = 5e-5;

struct Layer<'a> {
    inner: &'a Surface,
    outer: Surface,
    breaks: [Vec<f64>; 2],
    tolerance: f64,
}

/// One for each island of the layer, which is about `thickness` thick.
pub fn skins([inner, outer]: [&Surface; 2], thickness: f64, size: f64) -> Result<Vec<Vec<BoundarySurface>>> {
    let (width, count) = (inner.u().control_count(), inner.control().len());
    let least = |k: usize| match k < width || k + width >= count || [0, width - 1].contains(&(k % width)) {
        true => (LOWEST_WALL * size).min(0.05 * thickness),
        false => SAME_POINT * size,
    };
    let pairs = inner.control().iter().zip(outer.control()).enumerate();
    let control = pairs.map(|(k, (below, own))| if (own - below).norm() > least(k) { *own } else { *below });
    let breaks = [inner.u(), inner.v()].map(Knots::breaks);
    let layer = Layer { inner, outer: outer.with_control(control.collect())?, breaks, tolerance: SAME_POINT * size };
    islands(layer.thick_spans()).iter().map(|island| layer.skin(island)).collect()
}

impl Layer<'_> {
    /// No two touch by a corner alone.
    fn thick_spans(&self) -> Vec<Node> {
        let (inner, [columns, rows]) = (self.inner, self.breaks.each_ref().map(|own| own.len() - 1));
        let differs = |k: usize| inner.control()[k] != self.outer.control()[k];
        let is_thick = |[i, j]: Node| {
            let mut rows = inner.v().weights(self.breaks[1][j]).map(|(row, _)| row * inner.u().control_count());
            rows.any(|row| inner.u().weights(self.breaks[0][i]).any(|(column, _)| differs(row + column)))
        };
        let span = |k: usize| [k % columns, k / columns];
        let mut thick: Vec<bool> = (0..columns * rows).map(|k| is_thick(span(k))).collect();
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

    fn is_open(&self, at: Uv) -> bool {
        (self.outer.point(at) - self.inner.point(at)).norm() > self.tolerance
    }

    /// Along one parameter.
    fn curve(&self, surface: &Surface, ends: [Node; 2]) -> Result<Curve> {
        let ([from, to], along) = (ends.map(|end| self.uv(end)), usize::from(ends[0][0] == ends[1][0]));
        let whole = if along == 0 { surface.curve_at_v(from.y) } else { surface.curve_at_u(from.x) };
        let own = whole.portion([from[along].min(to[along]), from[along].max(to[along])])?;
        Ok(if from[along] < to[along] { own } else { own.reversed() })
    }

    fn skin(&self, island: &[Node]) -> Result<Vec<BoundarySurface>> {
        let has_wall = |ends: [Node; 2]| self.is_open(nalgebra::center(&self.uv(ends[0]), &self.uv(ends[1])));
        let (mut sheets, mut loops) = (Vec::new(), [Vec::new(), Vec::new()]);
        for nodes in outlines(island) {
            let at = |k: usize| nodes[k % nodes.len()];
            let is_stop = |&k: &usize| {
                let (before, after) = (at(k + nodes.len() - 1), at(k + 1));
                let wall_ends =
                    (has_wall([before, at(k)]) || has_wall([at(k), after])) && !self.is_open(self.uv(at(k)));
                wall_ends || (before[0] != after[0] && before[1] != after[1])
            };
            let stops: Vec<usize> = (0..nodes.len()).filter(is_stop).collect();
            let (mut tops, mut bottoms) = (Vec::new(), Vec::new());
            for (&from, &to) in stops.iter().zip(stops.iter().cycle().skip(1)) {
                let (below, above) =
                    (self.curve(self.inner, [at(from), at(to)])?, self.curve(&self.outer, [at(from), at(to)])?);
                if has_wall([at(from), at(from + 1)]) {
                    sheets.push(BoundarySurface::Spline(Surface::ruled(&below, &above)?));
                }
                tops.push(above);
                bottoms.insert(0, below.reversed());
            }
            loops[0].push(tops);
            loops[1].push(bottoms);
        }
        let (least, most) = island.iter().fold((island[0], island[0]), |(least, most), own| {
            ([0, 1].map(|k| least[k].min(own[k])), [0, 1].map(|k| most[k].max(own[k])))
        });
        let domain = [self.uv(least), self.uv(most.map(|last| last + 1))];
        let surfaces = [self.outer.portion(domain)?, self.inner.portion(domain)?.flipped()?];
        Ok(surfaces
            .into_iter()
            .zip(loops)
            .map(|(surface, loops)| BoundarySurface::Trimmed { surface, loops })
            .chain(sheets)
            .collect())
    }
}

/// The groups of spans that share sides.
fn islands(spans: Vec<Node>) -> Vec<Vec<Node>> {
    let (mut left, mut islands) = (std::collections::BTreeSet::from_iter(spans), Vec::new());
    while let Some(first) = left.pop_first() {
        let (mut island, mut next) = (vec![first], 0);
        while let Some(&[i, j]) = island.get(next) {
            island.extend(
                [[i + 1, j], [i, j + 1], [i.wrapping_sub(1), j], [i, j.wrapping_sub(1)]]
                    .iter()
                    .filter_map(|beside| left.take(beside)),
            );
            next += 1;
        }
        islands.push(island);
    }
    islands
}

/// Anticlockwise round the island, and then clockwise round each hole.
fn outlines(island: &[Node]) -> Vec<Vec<Node>> {
    let mut links = std::collections::BTreeSet::new();
    for corners in island.iter().map(|&[i, j]| [[i, j], [i + 1, j], [i + 1, j + 1], [i, j + 1]]) {
        for (from, to) in (0..4).map(|k| (corners[k], corners[(k + 1) % 4])) {
            if !links.remove(&(to, from)) {
                links.insert((from, to));
            }
        }
    }
    let (mut next, mut outlines) = (BTreeMap::from_iter(links), Vec::new());
    while let Some((_, first)) = next.pop_first() {
        outlines.push(std::iter::successors(Some(first), |node| next.remove(node)).collect());
    }
    outlines
}
